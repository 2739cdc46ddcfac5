//! `--listen`: accepting clients, and sharing the time between them and the program.
//!
//! When the program gives way, each client that can go on gets a turn. While nobody is attached, all
//! that the program pays is a look at the doorbell after each slice.
//!
//! Invariant: a program with work to do runs for as long as the clients' last turns took together,
//! up to [`LONGEST_SHARE`], before it is asked to give way again.

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::os::unix::net::UnixListener;
use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::connection::{Connection, small_thread};
use super::protocol::{self, Kind};
use super::remote::{Need, Remote};
use super::socket::{self, SocketFile};
use crate::Dialect;
use crate::limits::Activity;
use crate::machine::engine::{self, Engine, Failure};
use crate::port::file_fault;
use crate::port::wait::TICK;
use crate::process::signals;
use crate::repl::Journal;
use crate::value::FaultKind;

const MOST_CLIENTS: usize = 32;

/// A client's turn. It begins no new entry after the first part of that.
const TURN: Duration = Duration::from_millis(25);
const EARLY_IN_TURN: Duration = Duration::from_millis(5);

const SHORTEST_SHARE: Duration = Duration::from_millis(5);
const LONGEST_SHARE: Duration = Duration::from_secs(1);

/// How long the end of the process waits for clients to take their last messages.
const FAREWELL: Duration = Duration::from_millis(500);

/// Listens until it is dropped.
pub struct Server {
    lobby: Arc<Lobby>,
    _file: SocketFile,
}

/// What the thread that accepts shares with the program's.
#[derive(Default)]
struct Lobby {
    connections: Mutex<Vec<Arc<Connection>>>,
    doorbell: Arc<AtomicBool>,
}

struct Schedule {
    lobby: Arc<Lobby>,
    dialect: Dialect,
    remotes: RefCell<Vec<Remote>>,
    /// Whether some client can go on at once, and whether one must be looked at now and then.
    any_working: Cell<bool>,
    any_sleeping: Cell<bool>,
    share_ends: Cell<Instant>,
    turn: RefCell<Option<Turn>>,
}

struct Turn {
    connection: Arc<Connection>,
    began: Instant,
    /// A signal is the program's business, so one more than this ends the turn.
    signals: usize,
}

impl Server {
    pub fn start(engine: &mut Engine, path: &Path, dialect: Dialect) -> Result<Self, Failure> {
        let lobby = Arc::new(Lobby::default());
        let listening = socket::listen(path).and_then(|(listener, file)| {
            let lobby = lobby.clone();
            small_thread().spawn(move || lobby.accept_all(&listener)).map(|_| file)
        });
        let file = listening.map_err(|error| {
            engine.enter(|cx, _| engine::report(cx, file_fault("listen on", path, &error)))
        })?;
        // A client may want to save definitions that were made before it came.
        Journal::kept_of(engine);

        let schedule = Rc::new(Schedule {
            lobby: lobby.clone(),
            dialect,
            remotes: RefCell::default(),
            any_working: false.into(),
            any_sleeping: false.into(),
            share_ends: Instant::now().into(),
            turn: RefCell::default(),
        });
        let referee = schedule.clone();
        engine.host.turn.referee.get_or_init(|| Box::new(move |it| referee.is_over(it)));
        engine.sharing.scheduler = Some(Rc::new(move |engine, it| schedule.give_turns(engine, it)));
        Ok(Server { lobby, _file: file })
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let (connections, started) = (self.lobby.connections().clone(), Instant::now());
        connections.iter().for_each(|it| it.close(1, Some("error: the program has ended")));
        while !connections.iter().all(|it| it.is_drained()) && started.elapsed() < FAREWELL {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

impl Lobby {
    fn connections(&self) -> MutexGuard<'_, Vec<Arc<Connection>>> {
        self.connections.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn accept_all(self: Arc<Self>, listener: &UnixListener) {
        for stream in listener.incoming() {
            // The program may have used up the descriptors for now.
            let Ok(mut stream) = stream.inspect_err(|_| thread::sleep(TICK)) else { continue };
            if self.connections().len() >= MOST_CLIENTS {
                let reason = format!("error: {MOST_CLIENTS} clients are attached already\n");
                let refusal = [(Kind::Error, reason.as_bytes()), (Kind::Exit, b"1")];
                let _ = stream.write_all(&refusal.map(|it| protocol::encode(it.0, it.1)).concat());
                continue;
            }
            let connection = Arc::new(Connection::new(self.doorbell.clone()));
            self.connections().push(connection.clone());
            let (lobby, served) = (self.clone(), connection.clone());
            let spawned = small_thread().spawn(move || {
                served.serve(&stream);
                lobby.forget(&served);
            });
            if spawned.is_err() {
                self.forget(&connection);
            }
        }
    }

    fn forget(&self, connection: &Arc<Connection>) {
        self.connections().retain(|it| !Arc::ptr_eq(it, connection));
    }
}

impl Schedule {
    fn is_over(&self, activity: Activity) -> bool {
        if let Some(turn) = &*self.turn.borrow() {
            let length = match activity {
                Activity::Working => TURN,
                Activity::BetweenEntries => EARLY_IN_TURN,
                Activity::Waiting => return true,
                Activity::OutOfMemory => return false,
            };
            return turn.began.elapsed() >= length
                || turn.connection.is_backed_up()
                || turn.signals != signals::count();
        }
        let is_wanted = self.lobby.doorbell.load(SeqCst) || self.any_working.get();
        (is_wanted && activity == Activity::Waiting)
            || ((is_wanted || self.any_sleeping.get())
                && (activity == Activity::OutOfMemory || Instant::now() >= self.share_ends.get()))
    }

    /// Gives one turn to each client that can use it, and tells whether any had work to do.
    fn give_turns(&self, engine: &mut Engine, activity: Activity) -> Result<bool, Failure> {
        let (mut remotes, began) = (self.remotes.borrow_mut(), Instant::now());
        let had_news = self.lobby.doorbell.swap(false, SeqCst);
        self.admit(engine, &mut remotes);
        let mut outcome = Ok(());
        for mut remote in std::mem::take(&mut *remotes) {
            if activity == Activity::OutOfMemory && remote.need != Need::News {
                remote.connection.send(Kind::Error, b"warning: the program needs the memory\n");
                remote.connection.interrupt();
            }
            let is_ready = remote.need != Need::News || remote.connection.state().has_news;
            match (is_ready && outcome.is_ok()).then(|| self.give_turn(engine, &mut remote)) {
                Some(Some(ended)) => {
                    outcome = see_off(&remote.connection, ended);
                    remote.leave(engine);
                }
                _ => remotes.push(remote),
            }
        }
        let was_working =
            self.any_working.replace(remotes.iter().any(|it| it.need == Need::Nothing));
        self.any_sleeping.set(remotes.iter().any(|it| it.need == Need::Time));
        self.share_ends.set(Instant::now() + began.elapsed().clamp(SHORTEST_SHARE, LONGEST_SHARE));
        outcome.map(|()| had_news || was_working || self.any_working.get())
    }

    /// Makes a REPL for each client that has said hello.
    fn admit(&self, engine: &mut Engine, remotes: &mut Vec<Remote>) {
        let connections = self.lobby.connections().clone();
        for connection in connections {
            let Some(hello) = connection.state().hello.take() else { continue };
            match Remote::new(engine, connection.clone(), hello, self.dialect) {
                Ok(remote) => remotes.push(remote),
                Err(error) => connection.close(1, Some(&format!("error: cannot attach: {error}"))),
            }
        }
    }

    fn give_turn(&self, engine: &mut Engine, remote: &mut Remote) -> Option<Result<u8, Failure>> {
        let (connection, signals) = (remote.connection.clone(), signals::count());
        self.turn.replace(Some(Turn { connection, began: Instant::now(), signals }));
        let ended = remote.take_turn(engine);
        self.turn.take();
        signals::interrupt().fetch_or(signals != signals::count(), SeqCst);
        ended
    }
}

/// Tells a client how its REPL has ended. A call of `exit` is passed on, and ends the program too.
fn see_off(connection: &Connection, ended: Result<u8, Failure>) -> Result<(), Failure> {
    match ended {
        Ok(status) => connection.close(status, None),
        Err(failure) if let FaultKind::Exit(status) = failure.kind => {
            connection.close(status as u8, None);
            return Err(failure);
        }
        Err(failure) => connection.close(1, Some(&failure.to_string())),
    }
    Ok(())
}
