//! What the REPL needs from the place where its user is.
//!
//! Entries are read from the engine's standard input port, and results go to its standard output
//! port, so a program and the REPL share their buffers. A [`Console`] is all the rest.

use crate::machine::engine::{Engine, Failure};

/// How input arrives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// From a program, which wants no prompt and only results.
    Batch,
    /// From a person, a line at a time.
    Lines,
    /// From a person with an editor, which hands over whole entries.
    Entries,
}

pub trait Console {
    fn mode(&self) -> Mode;

    /// Prompts for more text, and adds it to the standard input port. Returns false at the end of
    /// the input. The engine is idle meanwhile, and may be used to collect or to look up names.
    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure>;

    /// Reads the answer to a command's question, which is no part of the history.
    fn ask(&mut self, engine: &mut Engine, prompt: &str) -> Result<Option<String>, Failure>;

    /// Whether the session must end now, as when the user has hung up. It interrupts the
    /// evaluation first.
    fn is_closed(&self) -> bool;

    /// Shows a diagnostic, and ends its line.
    fn warn(&mut self, text: &str);

    /// Hears of a failure that is about to be shown.
    fn note_failure(&mut self, _: &Failure) {}

    /// The columns that there are just now.
    fn width(&self) -> usize;

    /// Whether the console cannot wait, and so runs evaluations itself, a slice at a time. See
    /// [`Repl::is_evaluating`](super::Repl::is_evaluating).
    fn runs_slices(&self) -> bool {
        false
    }

    /// Whether text may have escape sequences for colour and style.
    fn is_styled(&self) -> bool;
}
