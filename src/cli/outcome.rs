//! How a command ends: its results, its diagnostics and its exit status.

use crate::process::streams::complain;
use std::io::{self, Write};

use super::gc_stats;
use super::settings::Settings;
use crate::Interpreter;
use crate::machine::engine::Failure;
use crate::port::{cause, standard};
use crate::printer::{self, Style};
use crate::process::exit;
use crate::repl::results::shown_values;
use crate::value::{Cx, Outcome, Value};

/// Ends a program's run, with the collector's reports, and returns the exit status.
pub fn finish(mut interpreter: Interpreter, ended: Result<u8, Failure>, settings: &Settings) -> u8 {
    let status = exit::finish(interpreter.engine(), ended);
    let status = status.max(settings.collector.close_log(interpreter.engine()));
    if settings.gc_stats {
        // A further signal would cut the last collection short.
        interpreter.interrupter().withdraw();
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

/// The exit status of a command that has tried to write `what` to the standard output. A reader
/// that has gone away has had all that it wanted.
pub fn after_writing(what: &str, written: io::Result<()>) -> u8 {
    match written.and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format_args!("error: cannot write {what}: {}", cause(&error)));
            1
        }
        _ => 0,
    }
}
