//! The last few tail calls, which code that is compiled for debugging remembers.
//!
//! Just before a tail call, such code has its frame copied into a *history frame*, which lies under
//! it in the continuation and only passes a value on. The callee's own tail calls go into the same one.
//!
//! Invariant: no history frame is made on top of another, and each holds at most [`KEPT`] copies.
//! So a loop still runs in constant space.

use super::control::Control;
use super::kont;
use crate::code::op::Op;
use crate::value::Value;

pub(super) const KEPT: usize = 8;

/// A history frame has the list of copies in one slot, and waits for a value in the next.
pub(super) const COPIES: usize = 1;
pub(super) const RESULT: usize = 2;

pub fn is_history(control: Control<'_>) -> bool {
    control.code().is_debuggable && matches!(control.code().op(0), Some(Op::Underflow))
}

/// The frames that this one remembers, newest first. Only a history frame has any.
pub fn remembered<'gc>(
    control: Control<'gc>,
    slots: &[Value<'gc>],
) -> impl Iterator<Item = (Control<'gc>, Vec<Value<'gc>>)> + use<'gc> {
    let copies = slots.get(COPIES).filter(|_| is_history(control)).copied();
    let copies = copies.into_iter().flat_map(Value::items).filter_map(Value::to);
    copies.flat_map(kont::unpack).map(|(control, slots)| (control, slots.collect()))
}

/// Whether this frame's tail call has failed. The copy under it still has its variables.
pub fn is_remembered(control: Control<'_>) -> bool {
    control.code().is_debuggable
        && control.position() > 0
        && matches!(control.fetched(), Op::TailCall { .. } | Op::TailCallGlobal { .. })
}
