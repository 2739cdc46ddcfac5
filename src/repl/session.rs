//! One sitting at the REPL: the engine, and what commands need to evaluate and print.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use super::console::{Console, Mode};
use super::debugger::state::{Debugger, Fate};
use super::debugger::watch::Watch;
use super::journal::Journal;
use super::results::{self, Extent};
use super::{input, output, transcript};
use crate::dialect::Dialect;
use crate::machine::engine::{self, Engine, Failure, Program, Scope};
use crate::port::standard;
use crate::value::{Fault, FaultKind};

/// What the REPL remembers between entries. It holds no engine, which is free for other work
/// whenever no entry runs.
pub struct State {
    pub console: Box<dyn Console>,
    pub dialect: Dialect,
    pub journal: Rc<RefCell<Journal>>,
    /// What `,backtrace` shows.
    pub last_failure: Option<Failure>,
    pub debugger: Debugger,
    /// What `,reload` loads.
    pub last_file: Option<PathBuf>,
    /// Whether the user has asked to leave.
    pub over: bool,
    /// The rest of the entry, while the console runs its evaluation.
    pub sequel: Option<Sequel>,
    transcript: bool,
    /// Whether the standard output turns all that it gets into comments.
    commenting_output: bool,
}

/// What an entry does with the outcome of its evaluation.
pub type Sequel = Box<dyn FnOnce(&mut Session, Result<(), Failure>) -> Result<(), Failure>>;

/// The REPL while it has the engine.
pub struct Session<'a> {
    pub engine: &'a mut Engine,
    pub state: &'a mut State,
}

impl State {
    pub fn new(
        engine: &mut Engine,
        console: Box<dyn Console>,
        dialect: Dialect,
        transcript: bool,
    ) -> Self {
        let commenting_output = transcript && console.mode() != Mode::Batch;
        if commenting_output {
            engine.enter(|cx, _| transcript::comment_out_output(cx));
        }
        State {
            journal: Journal::kept_of(engine),
            console,
            dialect,
            last_failure: None,
            debugger: Debugger::default(),
            last_file: None,
            over: false,
            sequel: None,
            transcript,
            commenting_output,
        }
    }
}

impl Session<'_> {
    pub fn mode(&self) -> Mode {
        self.state.console.mode()
    }

    pub fn is_interactive(&self) -> bool {
        self.mode() != Mode::Batch
    }

    /// The next line of the entry that is being read.
    pub fn line(&mut self) -> Result<Option<String>, Failure> {
        input::line(self.engine, self.state.console.mode())
    }

    pub fn greet(&mut self) -> Result<(), Failure> {
        if !self.is_interactive() {
            return Ok(());
        }
        let version = env!("CARGO_PKG_VERSION");
        let dialect = match self.state.dialect {
            Dialect::Standard => String::new(),
            other => format!(" ({other})"),
        };
        self.say(&format!("cekko {version}{dialect}. Type ,help for help, and Ctrl-D to leave."))
    }

    /// Gets ready to evaluate `text`, for a command that drives the engine itself.
    pub fn begin(&mut self, text: &str) -> Result<(), Failure> {
        self.engine.begin(Program::Text { name: "<repl>", first_line: 1, text }, Scope::Interactive)
    }

    /// Evaluates `text`. Its value waits in the machine, for `take_result` or `show_result`.
    pub fn evaluate(&mut self, text: &str) -> Result<(), Failure> {
        self.begin(text)?;
        self.finish().map(|()| self.succeeded())
    }

    /// Runs the evaluation that has been begun to its end, or to a breakpoint.
    pub fn finish(&mut self) -> Result<(), Failure> {
        self.finish_under(Watch::default())
    }

    /// Ends an entry by finishing its evaluation and showing the result.
    pub fn conclude(&mut self, watch: Watch) -> Result<(), Failure> {
        let show: Sequel = Box::new(|session, ran| ran.and_then(|()| session.show_result()));
        self.conclude_with(watch, show)
    }

    /// The same with any `sequel`. If the console runs the evaluation, this returns at once.
    pub fn conclude_with(&mut self, watch: Watch, sequel: Sequel) -> Result<(), Failure> {
        if self.state.console.runs_slices() && !watch.is_needed(&self.state.debugger.breakpoints) {
            self.state.sequel = Some(sequel);
            return Ok(());
        }
        let outcome = self.finish_under(watch);
        sequel(self, outcome)
    }

    fn finish_under(&mut self, watch: Watch) -> Result<(), Failure> {
        let margin = self.margin();
        watch.finish(self.engine, &self.state.debugger.breakpoints, margin)
    }

    /// Notes that the last evaluation ran to its end, so that its definitions count.
    pub fn succeeded(&mut self) {
        self.state.journal.borrow_mut().confirm();
    }

    /// Takes the value that waits in the machine, and shows it as the result of a form.
    pub fn show_result(&mut self) -> Result<(), Failure> {
        let extent = if self.is_interactive() { Extent::Screenful } else { Extent::Line };
        self.show(extent, true)
    }

    /// Takes the value that waits in the machine and shows it. If `named`, it becomes `$1`.
    pub fn show(&mut self, extent: Extent, named: bool) -> Result<(), Failure> {
        self.succeeded();
        let (arrow, indent) = if self.state.transcript { ("=> ", "   ") } else { ("", "") };
        let (width, margin) = (self.width().saturating_sub(arrow.len()), self.margin());
        let (first, later) = (format!("{margin}{arrow}"), format!("{margin}{indent}"));
        let cut = self.engine.attempt(|cx, machine| {
            let values = results::shown_values(machine.take_result());
            if named {
                values.iter().try_for_each(|&value| results::name(cx, value))?;
            }
            let mut any_cut = false;
            for value in values {
                let (text, cut) = results::text(cx, value, extent, width)?;
                output::write_lines(cx, &text, &first, &later)?;
                any_cut |= cut;
            }
            standard::flush_standard(cx).map(|()| any_cut)
        })?;
        let note = "cut short; ,print shows all of it";
        match (cut, self.state.transcript) {
            (false, _) => Ok(()),
            (true, true) => self.say(note),
            (true, false) => self.say(&format!("; {note}")),
        }
    }

    /// Writes `text` as whole lines on the standard output.
    pub fn say(&mut self, text: &str) -> Result<(), Failure> {
        let margin = self.margin();
        self.engine.attempt(|cx, _| {
            output::write_lines(cx, text.trim_end(), margin, margin)?;
            standard::flush_standard(cx)
        })
    }

    /// Says `text` to a person. A program at the end of a pipe wants only results.
    pub fn remark(&mut self, text: &str) -> Result<(), Failure> {
        if self.is_interactive() {
            return self.say(text);
        }
        self.engine.attempt(|cx, _| standard::flush_standard(cx))
    }

    /// What the session itself must put before each line that it writes.
    fn margin(&self) -> &'static str {
        if self.state.transcript && !self.state.commenting_output {
            transcript::COMMENT
        } else {
            ""
        }
    }

    /// Shows `prompt` if a person is there, and reads a line. Gives `None` at the end of input.
    pub fn ask(&mut self, prompt: &str) -> Result<Option<String>, Failure> {
        self.engine.attempt(|cx, _| standard::flush_standard(cx))?;
        self.state.console.ask(self.engine, prompt)
    }

    /// The columns that output should keep within.
    pub fn width(&self) -> usize {
        self.state.console.width()
            - if self.state.transcript { transcript::COMMENT.len() } else { 0 }
    }

    /// A failure for a command to return.
    pub fn error(&mut self, message: impl Into<String>) -> Failure {
        self.engine.enter(|cx, _| engine::report(cx, Fault::error(message)))
    }

    /// Tells of a failure, after all output that came before it.
    pub fn report(&mut self, failure: Failure, fate: Fate) -> Result<(), Failure> {
        if fate == Fate::Paused {
            self.state.last_failure = Some(failure);
            let frame = self
                .engine
                .attempt(|cx, _| Ok(self.state.debugger.kept()?.frame(cx, 0)?.describe(0)));
            return self
                .say(&frame.map_or("Stopped.".into(), |frame| format!("Stopped in {frame}")));
        }
        input::recover(
            self.engine,
            self.state.console.mode(),
            failure.kind == FaultKind::Interrupt,
        )?;
        self.state.console.note_failure(&failure);
        self.warn(&failure.to_string());
        if fate == Fate::PassedOver {
            self.warn("note: the earlier computation is still the stopped one; ,abort drops it");
        }
        // A mistyped command should not cost the backtrace that the user was after, and its numbers
        // must stay those of the stopped computation's frames.
        let is_news =
            fate == Fate::Kept || failure.excerpt.is_some() && self.state.debugger.kept.is_none();
        if is_news || self.state.last_failure.is_none() {
            self.state.last_failure = Some(failure);
        }
        Ok(())
    }

    pub fn warn(&mut self, text: &str) {
        let margin = if self.state.transcript { transcript::COMMENT } else { "" };
        self.state.console.warn(&format!("{margin}{}", text.replace('\n', &format!("\n{margin}"))));
    }
}
