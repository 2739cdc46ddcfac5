//! How a command ends: its results, its diagnostics and its exit status.

use super::diagnostic::complain;
use super::gc_stats;
use super::settings::Settings;
use crate::Interpreter;
use crate::machine::engine::Failure;
use crate::port::standard;
use crate::printer::{self, Style};
use crate::repl::results::shown_values;
use crate::value::{Cx, FaultKind, Outcome, Value};

/// The exit status of a program that was interrupted.
const INTERRUPTED: u8 = 130;

/// Flushes every port, reports whatever went wrong, and returns the exit status.
pub fn finish(mut interpreter: Interpreter, ended: Result<u8, Failure>, settings: &Settings) -> u8 {
    let flushed = interpreter.engine().attempt(|cx, _| standard::flush_all(cx));
    let status = match (ended, flushed) {
        (Ok(status), Ok(())) => status,
        (Err(failure), Ok(())) | (Ok(_), Err(failure)) => conclude(&failure),
        (Err(failure), Err(flush)) if failure.message.ends_with(&flush.message) => {
            conclude(&failure)
        }
        (Err(failure), Err(flush)) => conclude(&failure).max(conclude(&flush)),
    };
    let status = status.max(settings.collector.close_log(interpreter.engine()));
    if settings.gc_stats {
        gc_stats::print(interpreter.engine());
    }
    // The system takes the heap back faster than a sweep could.
    std::mem::forget(interpreter);
    status
}

/// Writes each of the values in `result` on a line of its own, unless it is unspecified.
pub fn write_values<'gc>(cx: Cx<'gc>, result: Value<'gc>) -> Outcome<'gc, ()> {
    for value in shown_values(result) {
        let mut text = String::from(if standard::at_line_start(cx) { "" } else { "\n" });
        printer::print(cx, value, Style::Write, &mut text)?;
        standard::write_standard(cx, &(text + "\n"))?;
    }
    standard::flush_standard(cx)
}

/// Says why the program has ended, if there is something to say, and returns its exit status.
pub fn conclude(failure: &Failure) -> u8 {
    match failure.kind {
        FaultKind::Exit(status) => return status as u8,
        FaultKind::OutputClosed => return 0,
        _ => complain(failure),
    }
    if failure.kind == FaultKind::Interrupt { INTERRUPTED } else { 1 }
}
