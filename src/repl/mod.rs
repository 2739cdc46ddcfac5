//! The read-eval-print loop.
//!
//! Forms and commands are always read from the standard input port, so they share it with
//! `(read)`, and a pasted block runs just as a piped one does. The `console` refills that port:
//! from the stream, or from the line `editor`.

mod commands;
mod console;
mod editor;
mod idle;
mod journal;
mod results;
mod session;
mod transcript;

use std::path::Path;

use clap::Args;

use crate::Dialect;
use crate::machine::engine::{Engine, Failure};
use crate::port::standard;
use crate::value::FaultKind;
use console::Start;
use session::Session;

#[derive(Args)]
pub struct ReplSettings {
    /// Show no prompt, and print results and errors as comments (the default for heist)
    #[arg(long, help_heading = "REPL", overrides_with = "no_transcript")]
    transcript: bool,

    /// Show a prompt and plain results, in any dialect
    #[arg(long, help_heading = "REPL", overrides_with = "transcript")]
    no_transcript: bool,
}

/// Runs `load`, which evaluates `file` if there is one, and then the REPL. Returns the exit status.
pub fn run(
    engine: &mut Engine,
    settings: &ReplSettings,
    dialect: Dialect,
    file: Option<&Path>,
    load: impl FnOnce(&mut Engine) -> Result<(), Failure>,
) -> Result<u8, Failure> {
    let transcript = settings.transcript || (dialect == Dialect::Heist && !settings.no_transcript);
    let mut session = Session::new(engine, dialect, transcript);
    session.last_file = file.filter(|&file| file != "-").map(Path::to_owned);
    let loaded = session.greet().and_then(|()| load(session.engine)).map(|()| session.succeeded());
    let mut failed = survive(&mut session, loaded)?;
    let mut failed_at = None;
    while !session.over
        && let Some(start) = session.console.next(session.engine)?
    {
        let position =
            session.engine.attempt(|cx, _| Ok(standard::standard_input(cx)?.position()))?;
        let outcome = match start {
            Start::Form => form(&mut session),
            Start::Command => commands::read_and_run(&mut session),
        };
        // Input that cannot be got past, such as a form larger than the heap, would fail for ever.
        if outcome.as_ref().is_err_and(|failure| failure.kind != FaultKind::Interrupt)
            && failed_at.replace(position) == Some(position)
        {
            if !session.console.is_interactive() {
                return Ok(1);
            }
            session.console.recover(session.engine, true)?;
        }
        failed |= survive(&mut session, outcome)?;
    }
    Ok((failed && !session.console.is_interactive()).into())
}

fn form(session: &mut Session) -> Result<(), Failure> {
    if session.console.begin_form(session.engine)? {
        session.engine.finish()?;
        session.show_result()?;
    }
    Ok(())
}

/// Reports a failure that the session outlives, and tells whether there was one.
fn survive(session: &mut Session, outcome: Result<(), Failure>) -> Result<bool, Failure> {
    session.journal.borrow_mut().abandon();
    let Err(failure) = outcome else { return Ok(false) };
    if matches!(failure.kind, FaultKind::Exit(_) | FaultKind::Abort | FaultKind::OutputClosed) {
        return Err(failure);
    }
    session.report(failure)?;
    Ok(true)
}
