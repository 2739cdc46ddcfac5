//! The REPL of one client. It is the ordinary REPL, on a guest engine, with a console and standard
//! ports that stand for the client's.
//!
//! Invariant: nothing here waits. Where the client has yet to send or to read, the turn ends.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::rc::Rc;
use std::sync::Arc;

use corosensei::CoroutineResult;

use super::connection::Connection;
use super::coroutine::Coroutine;
use super::protocol::{self, Hello, Kind, LARGEST, VERSION, Welcome};
use crate::Dialect;
use crate::cli::repl::is_transcript;
use crate::cli::stdio::LEAST_WIDTH;
use crate::heap::stats::Bytes;
use crate::limits::Activity;
use crate::machine::engine::{Engine, Failure};
use crate::machine::guest::Guest;
use crate::port::standard::{self, Streams};
use crate::repl::console::{Console, Mode};
use crate::repl::{Journal, Pending, Repl};

const MOST_WIDTH: usize = 10_000;

/// What a REPL needs before its next turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Nothing,
    /// It sleeps, or waits for a file.
    Time,
    /// The client must send something, or read.
    News,
}

pub struct Remote {
    pub connection: Arc<Connection>,
    pub need: Need,
    guest: Guest,
    coroutine: Coroutine<Need, Result<u8, Failure>>,
    /// The heap is left here on its way to the guest engine, and on its way back.
    porch: Rc<RefCell<Engine>>,
    pending: Pending,
}

impl Remote {
    pub fn new(
        engine: &mut Engine,
        connection: Arc<Connection>,
        hello: Hello,
        dialect: Dialect,
    ) -> io::Result<Self> {
        let (guest, mut own) = engine.admit(Streams {
            input: Box::new(Input(connection.clone())),
            output: Box::new(Output(connection.clone(), Kind::Output)),
            error: Box::new(Output(connection.clone(), Kind::Error)),
            line_buffered: hello.mode != Mode::Batch,
        });
        let porch = Rc::new(RefCell::new(engine.stand_in()));
        let (client, shared) = (connection.clone(), porch.clone());
        let coroutine = Coroutine::new(move |suspender| {
            let pass_heap = move |own: &mut Engine| exchange_heaps(own, &shared);
            let console = Client { connection: client.clone(), hello, is_prompting: false };
            let pass = pass_heap.clone();
            own.sharing.scheduler = Some(Rc::new(move |own, activity| {
                end_turn(own, &client, activity, &|own, need| {
                    pass(own);
                    suspender.suspend(need);
                    pass(own);
                });
                Ok(true)
            }));
            pass_heap(&mut own);
            let ended = converse(&mut own, console, dialect);
            own.host.budget.close();
            let _ = own.attempt(|cx, _| standard::flush_standard(cx));
            pass_heap(&mut own);
            ended
        });
        let (need, pending) = (Need::Nothing, Pending::default());
        match coroutine {
            Ok(coroutine) => Ok(Remote { connection, need, guest, coroutine, porch, pending }),
            Err(error) => {
                engine.dismiss(guest);
                Err(error)
            }
        }
    }

    /// Runs the REPL until it gives way. If it ends instead, returns how.
    pub fn take_turn(&mut self, engine: &mut Engine) -> Option<Result<u8, Failure>> {
        let journal = Journal::kept_of(engine);
        journal.borrow_mut().exchange_pending(&mut self.pending);
        let result = engine.host_turn(&mut self.guest, |engine| {
            self.connection.begin_turn();
            exchange_heaps(engine, &self.porch);
            let result = self.coroutine.resume();
            exchange_heaps(engine, &self.porch);
            self.connection.end_turn();
            result
        });
        journal.borrow_mut().exchange_pending(&mut self.pending);
        match result {
            CoroutineResult::Yield(need) => self.need = need,
            CoroutineResult::Return(ended) => return Some(ended),
        }
        None
    }

    pub fn leave(self, engine: &mut Engine) {
        engine.dismiss(self.guest);
    }
}

fn exchange_heaps(engine: &mut Engine, porch: &RefCell<Engine>) {
    std::mem::swap(&mut engine.heap, &mut porch.borrow_mut().heap);
}

/// Returns the status that the client should end with.
fn converse(engine: &mut Engine, client: Client, dialect: Dialect) -> Result<u8, Failure> {
    let (mode, connection) = (client.hello.mode, client.connection.clone());
    let transcript = is_transcript(client.hello.transcript, dialect);
    let welcome = Welcome { version: VERSION, dialect: dialect.to_string(), transcript };
    connection.send(Kind::Hello, &protocol::json(&welcome));
    let mut repl = Repl::new(engine, Box::new(client), dialect, transcript);
    repl.greet_guest(engine)?;
    while repl.run_entry(engine)? {
        // An entry that begins early in a turn is likely to end in it, with the program standing still.
        engine.give_way(Activity::BetweenEntries)?;
    }
    Ok((mode == Mode::Batch && repl.has_failed()).into())
}

/// Suspends the REPL, and again for as long as the client is behind with its reading.
fn end_turn(
    engine: &mut Engine,
    connection: &Connection,
    activity: Activity,
    suspend: &dyn Fn(&mut Engine, Need),
) {
    let most = LARGEST.min((engine.host.options.limits.heap / 8).max(256 << 10));
    let is_reading = engine.host.turn.given_up.take().is_some();
    let unread =
        engine.enter(|cx, _| standard::standard_input(cx).map_or(0, |it| it.unread().len()));
    if is_reading && unread > most {
        connection.close(1, Some(&format!("error: an entry may have {} at most", Bytes(most))));
    }
    let is_starved = std::mem::take(&mut connection.state().is_starved);
    let need = match activity {
        Activity::Waiting if is_starved => Need::News,
        Activity::Waiting => Need::Time,
        _ => Need::Nothing,
    };
    suspend(engine, need);
    while connection.is_backed_up() {
        suspend(engine, Need::News);
    }
}

struct Client {
    connection: Arc<Connection>,
    hello: Hello,
    is_prompting: bool,
}

impl Client {
    /// Asks for input, and answers the editor's questions until that comes.
    fn request(&mut self, engine: &mut Engine, kind: Kind, prompt: &str) -> Result<(), Failure> {
        let has_input = || {
            let state = self.connection.state();
            !state.input.is_empty() || state.input_ends || state.is_closed
        };
        // After an interrupt that came too late, the editor is showing its prompt already.
        let is_showing = self.mode() == Mode::Entries && self.is_prompting;
        if !has_input() && !is_showing {
            self.connection.send(kind, prompt.as_bytes());
        }
        self.is_prompting = true;
        while !has_input() {
            engine.attempt(|cx, _| cx.check_interrupt())?;
            let question = self.connection.state().question.take();
            if let Some((number, question)) = question {
                let answer = protocol::json(&(number, question.answer(engine)));
                self.connection.send(Kind::Answer, &answer);
            }
            self.connection.state().is_starved = true;
            engine.give_way(Activity::Waiting)?;
        }
        self.is_prompting = false;
        Ok(())
    }
}

impl Console for Client {
    fn mode(&self) -> Mode {
        self.hello.mode
    }

    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        self.request(engine, Kind::Prompt, "")?;
        if self.mode() != Mode::Entries {
            return engine
                .waiting(|it| it.attempt(|cx, _| standard::standard_input(cx)?.fetch_text(cx)));
        }
        let entry = Vec::from(std::mem::take(&mut self.connection.state().input));
        let text = String::from_utf8_lossy(&entry);
        engine.attempt(|cx, _| standard::standard_input(cx)?.supply(cx, &text))?;
        Ok(!entry.is_empty())
    }

    fn ask(&mut self, engine: &mut Engine, prompt: &str) -> Result<Option<String>, Failure> {
        if engine.attempt(|cx, _| Ok(standard::standard_input(cx)?.unread().is_empty()))? {
            self.request(engine, Kind::Ask, prompt)?;
        }
        engine.waiting(|engine| engine.attempt(|cx, _| standard::read_line(cx)))
    }

    fn is_closed(&self) -> bool {
        self.connection.state().is_closed
    }

    fn warn(&mut self, text: &str) {
        self.connection.send(Kind::Error, format!("{text}\n").as_bytes());
    }

    fn width(&self) -> usize {
        self.connection.state().width.clamp(LEAST_WIDTH, MOST_WIDTH)
    }

    fn is_styled(&self) -> bool {
        self.hello.styled
    }
}

struct Input(Arc<Connection>);

impl Read for Input {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut state = self.0.state();
        if !state.input.is_empty() {
            return state.input.read(into);
        }
        if state.is_closed || std::mem::take(&mut state.input_ends) {
            return Ok(0);
        }
        state.is_starved = true;
        if !state.awaits_input {
            drop(state);
            self.0.send(Kind::Read, &[]);
        }
        Err(io::ErrorKind::Interrupted.into())
    }
}

/// A write never fails, since the program may have been given the port and outlive the client.
struct Output(Arc<Connection>, Kind);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(self.1, bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
