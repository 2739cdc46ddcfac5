//! `cekko attach`: the user's end. It has the terminal, the line editor and the history, and does
//! what the REPL in the program asks of it.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::protocol::{self, Hello, Kind, LARGEST, Message, VERSION, Welcome};
use super::socket;
use crate::Dialect;
use crate::cli::editor::{Answer, Backend, Editor, Question};
use crate::cli::repl::{TranscriptSettings, prompt};
use crate::cli::stdio::show;
use crate::cli::terminal;
use crate::machine::engine::Failure;
use crate::machine::report::Report;
use crate::options::Options;
use crate::port::cause;
use crate::port::wait::{self, Polled, TICK};
use crate::process::{signals, streams};
use crate::repl::console::Mode;
use crate::value::FaultKind;

const BLOCK: usize = 64 << 10;

/// How long a key may wait for a program that is busy in a builtin, or stopped.
const ANSWER_TIMEOUT: Duration = Duration::from_millis(300);

/// Returns the exit status.
pub fn run(path: &Path, transcript: &TranscriptSettings) -> Result<u8, Failure> {
    let failure = |verb: &str, error| {
        let message = format!("{verb} {}: {}", path.display(), cause(&error));
        Box::new(Report::plain(FaultKind::File, message))
    };
    let stream = socket::connect(path).map_err(|error| failure("cannot attach to", error))?;
    let mut link = Link::new(stream);
    link.converse(transcript.choice()).map_err(|error| failure("lost the connection to", error))
}

/// The connection to the program.
struct Link {
    stream: UnixStream,
    received: Vec<u8>,
    /// What came while the editor had the terminal.
    deferred: VecDeque<Message>,
    has_ended: bool,
    width: usize,
    questions: u64,
    /// Whether the last question has yet to be answered. No key waits for another meanwhile.
    is_behind: bool,
}

impl Link {
    fn new(stream: UnixStream) -> Self {
        let (received, deferred, has_ended, questions, is_behind) = Default::default();
        Link {
            stream,
            received,
            deferred,
            has_ended,
            width: terminal::width(),
            questions,
            is_behind,
        }
    }

    fn converse(&mut self, transcript: Option<bool>) -> io::Result<u8> {
        let (mode, styled) = (terminal::mode(), terminal::is_styled());
        let hello = Hello { version: VERSION, mode, width: self.width, styled, transcript };
        self.send(Kind::Hello, &protocol::json(&hello));

        let (mut output, mut errors) = (streams::output(), streams::error());
        let (mut editor, mut usual_prompt, mut request) = (None, "", None);
        while !signals::is_caught() {
            if signals::interrupt().swap(false, SeqCst) {
                self.send(Kind::Interrupt, &[]);
            }
            let Some(message) = self.next()? else {
                if self.wait(request.is_some()) {
                    request = request.filter(|&kind| !self.pass_on_input(kind, mode));
                }
                continue;
            };
            let text = || String::from_utf8_lossy(&message.body);
            match (message.kind, &mut editor) {
                (Kind::Hello, _) => {
                    let welcome: Welcome = message.greeting()?;
                    usual_prompt = prompt(welcome.transcript);
                    // Until the program has answered, Ctrl-C is the way to give up on it.
                    signals::survive_ctrl_c();
                    if mode == Mode::Entries {
                        editor = Some(editor_for(&welcome, usual_prompt)?);
                    }
                }
                (Kind::Output, _) => match output.write_all(&message.body) {
                    Err(error) if error.kind() == io::ErrorKind::BrokenPipe => return Ok(0),
                    Err(error) if error.kind() != io::ErrorKind::TimedOut => {
                        return Ok(crate::cli::outcome::after_writing("to <stdout>", Err(error)));
                    }
                    _ => {}
                },
                (Kind::Error, _) => _ = errors.write_all(&message.body),
                (Kind::Prompt | Kind::Ask, Some(editor)) => {
                    request = None;
                    let entry = match message.kind {
                        Kind::Prompt => editor.read(self),
                        _ => editor.ask(self, &text()),
                    };
                    self.send_entry(entry);
                }
                (Kind::Prompt | Kind::Ask | Kind::Read, _) => {
                    request = Some(message.kind);
                    // Emacs sends a region at once, which should not come back as a row of prompts.
                    if mode != Mode::Batch && !streams::input_is_ready() {
                        show(&if message.kind == Kind::Prompt {
                            usual_prompt.into()
                        } else {
                            text()
                        });
                    }
                }
                (Kind::Answer, _) => self.is_behind = false,
                (Kind::Exit, _) => {
                    let status = message.parse()?;
                    if mode == Mode::Batch && status == 1 {
                        signals::recall_ctrl_c();
                    }
                    return Ok(status);
                }
                _ => return Err(protocol::violation()),
            }
        }
        Ok(1)
    }

    /// A failure shows when the socket is next read, after whatever the program last said.
    fn send(&mut self, kind: Kind, body: &[u8]) {
        let _ = self.stream.write_all(&protocol::encode(kind, body));
    }

    fn send_input(&mut self, bytes: &[u8]) {
        let width = terminal::width();
        if std::mem::replace(&mut self.width, width) != width {
            self.send(Kind::Width, &protocol::json(&width));
        }
        self.send(if bytes.is_empty() { Kind::End } else { Kind::Input }, bytes);
    }

    fn send_entry(&mut self, entry: Option<String>) {
        match entry {
            Some(entry) if entry.len() >= LARGEST => {
                streams::complain(&"error: the entry is too long to send");
                self.send_input(b"\n");
            }
            entry => self.send_input(entry.map(|it| it + "\n").unwrap_or_default().as_bytes()),
        }
    }

    /// Answers a request with what the standard input has. Returns false if that is nothing yet.
    fn pass_on_input(&mut self, request: Kind, mode: Mode) -> bool {
        let mut block = vec![0; BLOCK];
        let count = match Polled::new(io::stdin()).read(&mut block) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return false,
            read => read.unwrap_or(0),
        };
        if count == 0 && request == Kind::Prompt && mode != Mode::Batch {
            show("\n");
        }
        self.send_input(&block[..count]);
        true
    }

    /// Waits a moment for the program, and tells whether the standard input is ready, if `wanted`.
    fn wait(&mut self, wanted: bool) -> bool {
        let stdin = io::stdin();
        let mut both =
            [PollFd::new(&self.stream, PollFlags::IN), PollFd::new(&stdin, PollFlags::IN)];
        let _ = poll(&mut both[..1 + usize::from(wanted)], Timespec::try_from(TICK).ok().as_ref());
        !both[1].revents().is_empty()
    }

    fn next(&mut self) -> io::Result<Option<Message>> {
        self.deferred.pop_front().map_or_else(|| self.receive(Duration::ZERO), |it| Ok(Some(it)))
    }

    fn receive(&mut self, patience: Duration) -> io::Result<Option<Message>> {
        if let Some(message) = Message::take(&mut self.received)? {
            return Ok(Some(message));
        }
        if wait::can_read_within(&self.stream, patience) {
            let mut block = vec![0; BLOCK];
            match self.stream.read(&mut block) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(0) | Err(_) => return Err(io::Error::other("the program has ended")),
                Ok(count) => self.received.extend(&block[..count]),
            }
        }
        Message::take(&mut self.received)
    }

    /// While the editor has the terminal: returns an answer if one comes, and keeps all else.
    fn receive_answer(&mut self, patience: Duration) -> Option<(u64, Answer)> {
        match self.receive(patience) {
            Ok(Some(message)) if message.kind == Kind::Answer => {
                self.is_behind = false;
                return message.parse().ok();
            }
            Ok(Some(message)) => {
                self.has_ended |= message.kind == Kind::Exit;
                self.deferred.push_back(message);
            }
            Ok(None) => {}
            Err(_) => self.has_ended = true,
        }
        None
    }
}

impl Backend for Link {
    fn answer(&mut self, question: &Question) -> Answer {
        if self.is_behind {
            return Answer::default();
        }
        (self.questions, self.is_behind) = (self.questions + 1, true);
        self.send(Kind::Question, &protocol::json(&(self.questions, question)));
        let started = Instant::now();
        while !self.has_ended && started.elapsed() < ANSWER_TIMEOUT {
            match self.receive_answer(TICK) {
                Some((number, answer)) if number == self.questions => return answer,
                _ => {}
            }
        }
        Answer::default()
    }

    fn patience(&self) -> Duration {
        TICK
    }

    fn idle(&mut self, _: &dyn Fn() -> bool) {
        // What the program writes to this client's port waits for the entry, and so must be bounded.
        if self.deferred.len() < 1000 {
            self.receive_answer(Duration::ZERO);
        }
    }

    fn has_ended(&self) -> bool {
        self.has_ended
    }
}

fn editor_for(welcome: &Welcome, prompt: &'static str) -> io::Result<Editor> {
    let mut options = Options::default();
    welcome.dialect.parse::<Dialect>().unwrap_or_default().apply(&mut options);
    Editor::new(options.reader, prompt).map_err(io::Error::other)
}
