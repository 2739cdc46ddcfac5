//! The REPL's console on the process's own streams: a pipe, a dumb terminal or the line editor.

use std::io::{self, IsTerminal, Write};

use super::editor::{Backend, Editor, Local};
use super::keeping::Keeper;
use super::terminal;
use crate::machine::engine::{Engine, Failure};
use crate::port::{standard, wait};
use crate::process::signals;
use crate::process::streams::{self, complain};
use crate::repl::console::{Console, Mode};
use crate::repl::idle::IdleCollection;
use crate::repl::transcript::COMMENT;
use crate::value::FaultKind;

/// Output is laid out for at least this many columns.
pub const LEAST_WIDTH: usize = 20;

pub struct Stdio {
    input: Input,
    keeper: Option<Keeper>,
    /// What to say before the next prompt.
    pub news: Vec<String>,
    margin: &'static str,
}

enum Input {
    /// Nobody is there to be prompted.
    Pipe,
    /// The same, but the end of the input is not that of the session, which waits for clients.
    Server,
    /// The terminal, or Emacs, does the editing and sends whole lines.
    Dumb {
        prompt: &'static str,
    },
    Editing(Box<Editor>),
}

impl Stdio {
    /// With `may_serve`, a REPL that has no terminal waits for clients.
    pub fn new(
        engine: &Engine,
        prompt: &'static str,
        may_serve: bool,
        keeper: Option<Keeper>,
    ) -> Self {
        let input = match terminal::mode() {
            Mode::Batch if may_serve => Input::Server,
            Mode::Batch => Input::Pipe,
            Mode::Entries if let Ok(editor) = Editor::new(engine.host.options.reader, prompt) => {
                Input::Editing(Box::new(editor))
            }
            _ => Input::Dumb { prompt },
        };
        let margin = if prompt.is_empty() { COMMENT } else { "" };
        Stdio { input, keeper, news: Vec::new(), margin }
    }
}

impl Console for Stdio {
    fn mode(&self) -> Mode {
        match self.input {
            Input::Pipe | Input::Server => Mode::Batch,
            Input::Dumb { .. } => Mode::Lines,
            Input::Editing(_) => Mode::Entries,
        }
    }

    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        let news = std::mem::take(&mut self.news)
            .into_iter()
            .chain(self.keeper.iter().flat_map(Keeper::take_news));
        news.for_each(|it| it.lines().for_each(|line| complain(&format!("{}{line}", self.margin))));
        let (collection, keeper) = (IdleCollection::new(engine), self.keeper.as_ref());
        let mut idle = Local { engine, collection, keeper, outcome: Ok(()) };
        match &mut self.input {
            Input::Editing(editor) => {
                let entry = editor.read(&mut idle);
                let Some(entry) = idle.outcome.map(|()| entry)? else { return Ok(false) };
                let entry = entry + "\n";
                engine.attempt(|cx, _| standard::standard_input(cx)?.supply(cx, &entry))?;
                return Ok(true);
            }
            // Emacs sends a region at once, which should not come back as a row of prompts.
            Input::Dumb { prompt } if !streams::input_is_ready() => show(prompt),
            _ => {}
        }
        let has_chores = keeper.is_some() || idle.engine.sharing.scheduler.is_some();
        while (idle.collection.is_pending() || has_chores)
            && !wait::can_read_within(io::stdin(), idle.patience())
        {
            idle.engine.attempt(|cx, _| cx.check_interrupt())?;
            idle.idle(&streams::input_is_ready);
            std::mem::replace(&mut idle.outcome, Ok(()))?;
        }
        let more = (idle.engine)
            .waiting(|it| it.attempt(|cx, _| standard::standard_input(cx)?.fetch_text(cx)));
        // `nohup` leaves an input that cannot be read.
        let has_ended = more.as_ref().map_or_else(|it| it.kind == FaultKind::File, |more| !more);
        while has_ended && matches!(self.input, Input::Server) && !self.is_closed() {
            std::thread::sleep(idle.patience());
            idle.idle(&|| false);
            std::mem::replace(&mut idle.outcome, Ok(()))?;
        }
        let more = more?;
        if !more && self.mode() != Mode::Batch {
            show("\n");
        }
        Ok(more)
    }

    fn ask(&mut self, engine: &mut Engine, prompt: &str) -> Result<Option<String>, Failure> {
        let waits =
            engine.attempt(|cx, _| Ok(standard::standard_input(cx)?.unread().is_empty()))?;
        match &mut self.input {
            // The command may be watching the heap, so the collector rests.
            Input::Editing(editor) if waits => {
                let collection = IdleCollection::NONE;
                let mut idle = Local { engine, collection, keeper: None, outcome: Ok(()) };
                let answer = editor.ask(&mut idle, prompt);
                return idle.outcome.map(|()| answer);
            }
            Input::Dumb { .. } => show(prompt),
            _ => {}
        }
        engine.waiting(|engine| engine.attempt(|cx, _| standard::read_line(cx)))
    }

    fn is_closed(&self) -> bool {
        signals::is_caught()
    }

    fn warn(&mut self, text: &str) {
        complain(&text);
    }

    fn width(&self) -> usize {
        terminal::width().max(LEAST_WIDTH)
    }

    fn is_styled(&self) -> bool {
        terminal::is_styled()
    }
}

/// Puts `text` before the user's eyes, and not into output that has been redirected. It goes past
/// the port, for which the user's Enter leaves the cursor at the start of a line.
pub fn show(text: &str) {
    let screen: &mut dyn Write =
        if io::stdout().is_terminal() { &mut streams::output() } else { &mut streams::error() };
    let _ = screen.write_all(text.as_bytes());
}
