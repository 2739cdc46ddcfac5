//! The program's end of one connection. One thread reads the socket and another writes it, so the
//! thread that has the heap only ever touches the queues between them.
//!
//! Invariant: both queues are bounded, whatever the client does.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::os::unix::net::UnixStream;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::protocol::{self, Hello, Kind, LARGEST, Message};
use super::socket;
use crate::cli::editor::Question;
use crate::process::signals;

/// The most bytes that are read or written at once.
const BLOCK: usize = 64 << 10;

/// With more output than this in its queue, a client's evaluation gets no turn.
const BACKLOG: usize = 256 << 10;

/// A builtin cannot be paused, so the queue may grow to this. The builtin then waits for the client,
/// and so does the program: for [`STALL`] if nothing is taken, and for [`PATIENCE`] in a turn.
const MOST_OUTPUT: usize = 4 << 20;
const STALL: Duration = Duration::from_millis(200);
const PATIENCE: Duration = Duration::from_secs(2);

/// How long a new client may take to say hello.
const HELLO_TIMEOUT: Duration = Duration::from_secs(10);

pub struct Connection {
    state: Mutex<State>,
    output_changed: Condvar,
    /// Tells the program that some connection has news.
    doorbell: Arc<AtomicBool>,
}

#[derive(Default)]
pub struct State {
    /// The client's greeting, until a REPL is made for it.
    pub hello: Option<Hello>,
    pub input: VecDeque<u8>,
    /// Whether the input ends after what is in the queue.
    pub input_ends: bool,
    /// Whether input has been asked for, and has not come.
    pub awaits_input: bool,
    /// Whether the REPL has found no input in this turn.
    pub is_starved: bool,
    pub question: Option<(u64, Question)>,
    pub width: usize,
    /// Whether anything has happened since the client's last turn began.
    pub has_news: bool,
    /// Whether the client has gone, or has been sent its last message.
    pub is_closed: bool,
    output: VecDeque<u8>,
    is_sending: bool,
    has_turn: bool,
    is_interrupted: bool,
    /// How long the program has waited for the client since that last had a turn.
    waited: Duration,
    drops_output: bool,
}

/// The most stack that a connection's threads need.
pub fn small_thread() -> thread::Builder {
    thread::Builder::new().stack_size(256 << 10)
}

impl Connection {
    pub fn new(doorbell: Arc<AtomicBool>) -> Self {
        Connection { state: Mutex::default(), output_changed: Condvar::new(), doorbell }
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Carries messages both ways, until either end is done.
    pub fn serve(&self, stream: &UnixStream) {
        thread::scope(|scope| {
            let sender = small_thread().spawn_scoped(scope, || {
                let _ = self.send_all(stream);
                let _ = stream.shutdown(Shutdown::Both);
            });
            match sender.and_then(|_| self.receive_all(stream)) {
                Ok(()) => self.change(|state| state.output.clear()),
                Err(error) => self.close(1, Some(&format!("error: {error}"))),
            }
            self.change(|state| state.is_closed = true);
            self.interrupt();
        });
        let mut state = self.state();
        (state.input, state.output, state.is_sending) = Default::default();
    }

    fn receive_all(&self, mut stream: &UnixStream) -> io::Result<()> {
        socket::check_peer(stream)?;
        stream.set_read_timeout(Some(HELLO_TIMEOUT))?;
        let (mut bytes, mut block, mut is_greeted) = (Vec::new(), vec![0; BLOCK], false);
        loop {
            match stream.read(&mut block) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => return Ok(()),
                Ok(count) => bytes.extend(&block[..count]),
            }
            while let Some(message) = Message::take(&mut bytes)? {
                if std::mem::replace(&mut is_greeted, true) {
                    self.receive(message)?;
                } else {
                    let hello: Hello = message.greeting()?;
                    stream.set_read_timeout(None)?;
                    self.change(|state| (state.width, state.hello) = (hello.width, Some(hello)));
                }
            }
        }
    }

    fn receive(&self, message: Message) -> io::Result<()> {
        match message.kind {
            Kind::Input if self.state().input.len() + message.body.len() > LARGEST => {
                return Err(io::Error::other("the client sent more input than was asked for"));
            }
            Kind::Input => self.change(|state| {
                state.input.extend(message.body);
                state.awaits_input = false;
            }),
            Kind::End => self.change(|it| (it.input_ends, it.awaits_input) = (true, false)),
            Kind::Interrupt => self.interrupt(),
            Kind::Width => self.state().width = message.parse()?,
            Kind::Question => {
                let question = message.parse()?;
                self.change(|state| state.question = Some(question));
            }
            _ => return Err(protocol::violation()),
        }
        Ok(())
    }

    fn send_all(&self, mut stream: &UnixStream) -> io::Result<()> {
        loop {
            let mut state = self.state();
            state.is_sending = false;
            let is_idle = |state: &mut State| state.output.is_empty() && !state.is_closed;
            let mut state = (self.output_changed.wait_while(state, is_idle))
                .unwrap_or_else(PoisonError::into_inner);
            let len = state.output.len();
            if len == 0 {
                return Ok(());
            }
            let block = Vec::from_iter(state.output.drain(..len.min(BLOCK)));
            state.is_sending = true;
            if len > BACKLOG && state.output.len() <= BACKLOG {
                self.announce(&mut state);
            } else if state.output.is_empty() {
                state.output.shrink_to(BLOCK);
            }
            drop(state);
            self.output_changed.notify_all();
            stream.write_all(&block)?;
        }
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state();
        change(&mut state);
        self.announce(&mut state);
        self.output_changed.notify_all();
    }

    fn announce(&self, state: &mut State) {
        state.has_news = true;
        self.doorbell.store(true, SeqCst);
    }

    /// Stops the client's evaluation. The interrupt flag is the client's only during its turn.
    pub fn interrupt(&self) {
        self.change(|state| {
            state.is_interrupted = true;
            signals::interrupt().fetch_or(state.has_turn, SeqCst);
        });
    }

    pub fn begin_turn(&self) {
        let mut state = self.state();
        (state.has_turn, state.has_news) = (true, false);
        (state.waited, state.drops_output) = (Duration::ZERO, false);
        signals::interrupt().fetch_or(state.is_interrupted || state.is_closed, SeqCst);
    }

    pub fn end_turn(&self) {
        let mut state = self.state();
        state.has_turn = false;
        state.is_interrupted &= signals::interrupt().load(SeqCst);
    }

    pub fn is_backed_up(&self) -> bool {
        let state = self.state();
        state.output.len() > BACKLOG && !state.is_closed
    }

    /// Whether all that was for the client has been handed to the system.
    pub fn is_drained(&self) -> bool {
        let state = self.state();
        state.output.is_empty() && !state.is_sending
    }

    /// Queues a message of the REPL's own. It sends few of them before it looks at the backlog.
    pub fn send(&self, kind: Kind, body: &[u8]) {
        let mut state = self.state();
        if !state.is_closed {
            state.awaits_input |= matches!(kind, Kind::Prompt | Kind::Read | Kind::Ask);
            state.output.extend(protocol::encode(kind, &body[..body.len().min(LARGEST)]));
            self.output_changed.notify_all();
        }
    }

    /// Queues what an evaluation writes. If there is no room, the evaluation is stopped.
    pub fn write(&self, kind: Kind, bytes: &[u8]) {
        let is_full = |it: &mut State| it.output.len() > MOST_OUTPUT && !it.is_closed;
        let mut state = self.state();
        if state.drops_output {
            return;
        }
        if is_full(&mut state) {
            let (started, most) = (Instant::now(), PATIENCE.saturating_sub(state.waited));
            (state, _) = (self.output_changed.wait_timeout_while(state, most.min(STALL), is_full))
                .unwrap_or_else(PoisonError::into_inner);
            state.waited += started.elapsed();
        }
        state.drops_output = is_full(&mut state);
        if state.drops_output {
            drop(state);
            self.send(Kind::Error, b"\nwarning: output was dropped, since it was not being read\n");
            self.interrupt();
        } else {
            drop(state);
            self.send(kind, bytes);
        }
    }

    /// Sends the last message, after a `reason` if there is one.
    pub fn close(&self, status: u8, reason: Option<&str>) {
        if let Some(reason) = reason {
            self.send(Kind::Error, format!("{reason}\n").as_bytes());
        }
        self.send(Kind::Exit, &protocol::json(&status));
        self.change(|state| state.is_closed = true);
    }
}
