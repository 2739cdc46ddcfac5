//! How a program's end becomes the process's: the last flush, the message and the exit status.

use super::signals;
use super::streams::complain;
use crate::machine::engine::{Engine, Failure};
use crate::port::standard;
use crate::value::FaultKind;

/// The exit status of a program that was interrupted, and what a shell makes of SIGINT.
const INTERRUPTED: u8 = 130;

/// Flushes every port, reports whatever went wrong, and returns the exit status.
pub fn finish(engine: &mut Engine, ended: Result<u8, Failure>) -> u8 {
    if ended
        .as_ref()
        .is_err_and(|failure| matches!(failure.kind, FaultKind::Interrupt | FaultKind::TimeLimit))
    {
        signals::note_stopped();
    }
    match (ended, engine.attempt(|cx, _| standard::drain_all(cx, &signals::write_timeout))) {
        (Ok(status), Ok(())) => status,
        (Err(failure), Ok(())) | (Ok(_), Err(failure)) => conclude(&failure),
        (Err(failure), Err(flush)) if failure.message.ends_with(&flush.message) => {
            conclude(&failure)
        }
        (Err(failure), Err(flush)) => conclude(&failure).max(conclude(&flush)),
    }
}

/// Says why the program has ended, if there is something to say, and returns its exit status.
pub fn conclude(failure: &Failure) -> u8 {
    match failure.kind {
        FaultKind::Exit(status) => return status as u8,
        FaultKind::OutputClosed => return 0,
        FaultKind::Interrupt if signals::is_terminated() => {}
        _ => complain(failure),
    }
    if failure.kind == FaultKind::Interrupt { INTERRUPTED } else { 1 }
}
