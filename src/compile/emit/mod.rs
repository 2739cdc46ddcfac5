//! Core forms to instructions. Every intermediate result gets a slot here, which is what makes
//! the code A-normal.
//!
//! Each expression is compiled for a destination (Dybvig, Hieb and Butler, 1990), so a result is
//! computed where it is wanted and a test jumps without making a boolean.

mod call;
mod closure;
mod emitter;
mod outline;
mod primitive;
mod select;

use std::rc::Rc;

use super::captures;
use crate::code::Code;
use crate::code::form::Lambda;
use crate::code::scratch::Scratch;
use crate::value::{Fault, FaultKind, Outcome};
pub use emitter::Purpose;
use emitter::{MAX_FRAME, Unit};
pub use outline::{again, is_kept};

/// The code for `lambda`, which has no free variables.
pub fn procedure<'gc>(
    scratch: &Rc<Scratch<'gc>>,
    lambda: Lambda<'gc>,
    template: Option<Lambda<'gc>>,
    purpose: Purpose,
) -> Outcome<'gc, Code<'gc>> {
    let captures = captures::analyse(scratch, lambda, purpose == Purpose::Debugging)?;
    let mut unit = Unit::new(scratch, captures, purpose);
    scratch.finish(unit.code(lambda, None, &[], template))?.ok_or_else(|| too_large(lambda))
}

pub fn too_large(lambda: Lambda<'_>) -> Fault<'_> {
    let message = format!("this procedure needs more than {MAX_FRAME} variables at once");
    Fault::new(FaultKind::Syntax, message).at(lambda.span).by("")
}
