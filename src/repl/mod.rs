//! The read-eval-print loop. It knows of no terminal, socket or process: see [`console`].
//!
//! Forms and commands are always read from the standard input port, so they share it with
//! `(read)`, and a pasted block runs just as a piped one does.

pub mod commands;
pub mod console;
mod debugger;
pub mod idle;
pub mod input;
mod journal;
mod output;
pub mod results;
mod session;
#[cfg(test)]
mod tests;
pub mod transcript;

use std::path::Path;

use crate::dialect::Dialect;
use crate::machine::engine::{Engine, Failure, Program, Scope};
use crate::port::standard;
use crate::value::FaultKind;
use console::Console;
use debugger::state::Fate;
use debugger::watch::Watch;
use input::Start;
pub use journal::{Journal, Pending};
use session::{Session, State};

/// A REPL, which borrows an engine for one entry at a time. A method fails only with what the
/// session cannot outlive, such as a call of `exit`.
pub struct Repl {
    state: State,
    /// Where in the input the latest entry began.
    position: u64,
    /// Whether any entry has failed, and the position in the input of the last that did.
    failed: bool,
    failed_at: Option<u64>,
}

impl Repl {
    /// In a `transcript` results and errors are comments.
    pub fn new(
        engine: &mut Engine,
        console: Box<dyn Console>,
        dialect: Dialect,
        transcript: bool,
    ) -> Self {
        let state = State::new(engine, console, dialect, transcript);
        Repl { state, position: 0, failed: false, failed_at: None }
    }

    /// Greets the user, and evaluates the file `init` if there is one.
    pub fn greet(&mut self, engine: &mut Engine, init: Option<&Path>) -> Result<(), Failure> {
        let mut session = Session { engine, state: &mut self.state };
        session.greet()?;
        let Some(file) = init else { return Ok(()) };
        let greeted = session.engine.limited(|it| it.run(Program::File(file), Scope::Interactive));
        let greeted = greeted.map(|()| session.succeeded());
        session.engine.enter(|_, machine| _ = machine.take_result());
        survive(&mut session, greeted).map(drop)
    }

    /// Greets a user who has attached to a running program.
    pub fn greet_guest(&mut self, engine: &mut Engine) -> Result<(), Failure> {
        let (version, process) = (env!("CARGO_PKG_VERSION"), std::process::id());
        Session { engine, state: &mut self.state }.remark(&format!(
            "cekko {version}, attached to process {process}, which (exit) would end.\n\
             Type ,help for help, and Ctrl-D to leave."
        ))
    }

    /// Runs `load`, which evaluates `file` if there is one.
    pub fn start(
        &mut self,
        engine: &mut Engine,
        file: Option<&Path>,
        load: impl FnOnce(&mut Engine) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.state.last_file = file.map(Path::to_owned);
        let mut session = Session { engine, state: &mut self.state };
        session.state.debugger.open(session.engine);
        let loaded = session.engine.limited(load).map(|()| session.succeeded());
        self.failed |= survive(&mut session, loaded)?;
        Ok(())
    }

    /// Reads one form or command, runs it and prints what came of it. Returns false once the
    /// session is over.
    pub fn run_entry(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        let Some(start) = input::next(engine, &mut *self.state.console)? else {
            return Ok(false);
        };
        self.enter(engine, |session| match start {
            Start::Form => form(session),
            Start::Command => commands::read_and_run(session),
        })
    }

    /// As [`Repl::run_entry`], for a whole program, which `begin` gets the engine ready for.
    #[cfg(feature = "playground")]
    pub fn run_program(
        &mut self,
        engine: &mut Engine,
        begin: impl FnOnce(&mut Engine) -> Result<(), Failure>,
    ) -> Result<bool, Failure> {
        self.enter(engine, |it| begin(it.engine).and_then(|()| it.conclude(Watch::default())))
    }

    fn enter(
        &mut self,
        engine: &mut Engine,
        entry: impl FnOnce(&mut Session) -> Result<(), Failure>,
    ) -> Result<bool, Failure> {
        self.position = engine.attempt(|cx, _| Ok(standard::standard_input(cx)?.position()))?;
        engine.open_budget(engine.host.options.limits.into())?;
        self.state.debugger.open(engine);
        let outcome = entry(&mut Session { engine, state: &mut self.state });
        if self.is_evaluating() { Ok(true) } else { self.end_entry(engine, outcome) }
    }

    /// Whether the entry has left its evaluation for the console to run. That must give the outcome to
    /// [`Repl::end_entry`].
    pub fn is_evaluating(&self) -> bool {
        self.state.sequel.is_some()
    }

    pub fn end_entry(
        &mut self,
        engine: &mut Engine,
        mut outcome: Result<(), Failure>,
    ) -> Result<bool, Failure> {
        let (mut session, position) = (Session { engine, state: &mut self.state }, self.position);
        if let Some(sequel) = session.state.sequel.take() {
            outcome = sequel(&mut session, outcome);
        }
        session.engine.host.budget.close();
        // Input that cannot be got past, such as a form larger than the heap, would fail for ever.
        if outcome.as_ref().is_err_and(|failure| {
            !matches!(failure.kind, FaultKind::Interrupt | FaultKind::TimeLimit)
        }) && self.failed_at.replace(position) == Some(position)
        {
            if !session.is_interactive() {
                return Ok(false);
            }
            input::recover(session.engine, session.state.console.mode(), true)?;
        }
        self.failed |= survive(&mut session, outcome)?;
        Ok(!self.state.over)
    }

    pub fn has_failed(&self) -> bool {
        self.failed
    }
}

fn form(session: &mut Session) -> Result<(), Failure> {
    if input::begin_form(session.engine, session.state.console.mode())? {
        session.conclude(Watch::default())?;
    }
    Ok(())
}

/// Reports a failure that the session outlives, and tells whether there was one.
fn survive(session: &mut Session, outcome: Result<(), Failure>) -> Result<bool, Failure> {
    session.state.journal.borrow_mut().abandon();
    let fate =
        session.state.debugger.close(session.engine, outcome.as_ref().err().map(|it| it.kind));
    let Err(failure) = outcome else { return Ok(false) };
    if matches!(failure.kind, FaultKind::Exit(_) | FaultKind::Abort | FaultKind::OutputClosed) {
        return Err(failure);
    }
    if failure.kind == FaultKind::Interrupt && session.state.console.is_closed() {
        return Err(failure);
    }
    let has_failed = fate != Fate::Paused;
    session.report(failure, fate)?;
    Ok(has_failed)
}
