//! Running the host's code from inside the machine, whatever becomes of it.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};

use super::Error;
use crate::port::standard;
use crate::value::{Cx, Fault, FaultKind, Outcome};

pub type AnyError = Box<dyn std::error::Error + Send + Sync>;

/// Turns an error or a panic into a fault.
pub fn guarded<T>(cx: Cx<'_>, run: impl FnOnce() -> Result<T, AnyError>) -> Outcome<'_, T> {
    // What the host prints must come after what the script has printed.
    standard::pass_on_output(cx)?;
    panic::catch_unwind(AssertUnwindSafe(|| run().map_err(raised)))
        .unwrap_or_else(|payload| Err(Fault::new(FaultKind::Panic, panic_message(&*payload))))
}

/// A failed conversion reads as a builtin's complaint would. Anything else is the host's own,
/// so an `exit` in an interpreter that the closure ran does not end this one.
fn raised<'gc>(error: AnyError) -> Fault<'gc> {
    match error.downcast_ref::<Error>() {
        Some(Error(it)) if matches!(it.kind, FaultKind::Type | FaultKind::Range) => {
            Fault::new(it.kind, it.message.clone())
        }
        _ => Fault::new(FaultKind::Host, error.to_string()).caused_by(error.into()),
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    match text.or(payload.downcast_ref::<&str>().copied()) {
        Some(text) => format!("panicked: {text}"),
        None => "panicked".into(),
    }
}
