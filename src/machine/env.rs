//! The E of CEK: the running procedure's slots.
//!
//! The slots of the frames in the active segment lie side by side in one array, and a callee's
//! frame starts inside its caller's, where the arguments were put. So a call copies nothing.
//!
//! Invariant: the slots reach past `limit` by the widest frame there is, and never move.

use gc_arena::Collect;

use super::control::Control;
use crate::code::liveness;
use crate::code::op::Slot;
use crate::value::{Cx, Value};

/// The highest `base` while the collector marks. It bounds the work of tracing the root.
pub const SHALLOW: usize = 16 * 1024;

/// The highest `base` at other times, so that a recursion of some depth need freeze nothing.
pub const DEEPEST: usize = 256 * 1024;

/// How far `limit` is kept above `base`. A shallow stack thus has few slots to trace.
const HEADROOM: usize = 256;

#[derive(Collect)]
#[collect(no_drop)]
pub struct Env<'gc> {
    /// Most of its capacity is never touched, and so takes no memory.
    slots: Vec<Value<'gc>>,
    /// Where the running procedure's frame starts.
    pub base: usize,
    limit: usize,
    is_deep: bool,
}

impl Default for Env<'_> {
    fn default() -> Self {
        let slots = Vec::with_capacity(DEEPEST + (1 << Slot::BITS));
        Env { slots, base: 0, limit: 0, is_deep: false }
    }
}

impl<'gc> Env<'gc> {
    /// The slots that are in use or ready for use.
    #[inline]
    pub fn slots(&self) -> &[Value<'gc>] {
        &self.slots
    }

    #[inline]
    pub fn slots_mut(&mut self) -> &mut [Value<'gc>] {
        &mut self.slots
    }

    #[inline]
    pub fn slots_mut_ptr(&mut self) -> *mut Value<'gc> {
        self.slots.as_mut_ptr()
    }

    /// The slots from the running procedure's first on.
    #[inline]
    pub fn frame(&mut self) -> &mut [Value<'gc>] {
        &mut self.slots[self.base..]
    }

    /// The highest `base` that a call may use without asking for room.
    #[inline]
    pub fn limit(&self) -> usize {
        self.limit
    }

    /// The `base` above which the active segment is frozen.
    #[inline]
    pub fn ceiling(&self) -> usize {
        if self.is_deep { DEEPEST } else { SHALLOW }
    }

    /// A segment that is deep already stays so, until it has been frozen bit by bit.
    pub fn allow_depth(&mut self, deep: bool) {
        self.is_deep = deep || self.base > SHALLOW;
        self.limit = self.limit.min(self.ceiling());
    }

    /// Makes room for a frame of any code at `base`, which is at most the ceiling.
    #[inline]
    pub fn make_room(&mut self, cx: Cx<'gc>, base: usize) {
        if base > self.limit {
            self.limit = (base * 2).min(self.ceiling());
        }
        self.slots.resize(self.limit.max(base) + cx.host.widest_frame.get(), Value::BLANK);
    }

    pub fn clear(&mut self, cx: Cx<'gc>) {
        self.base = 0;
        self.blank_from(cx, 0);
    }

    pub fn blank_running_frame(&mut self, cx: Cx<'gc>, control: Control<'gc>) {
        let size = control.code().frame_size;
        self.blank_from(cx, self.base + size);
        liveness::blank_dead(control.code(), control.position(), &mut self.frame()[..size]);
    }

    fn blank_from(&mut self, cx: Cx<'gc>, top: usize) {
        self.limit = (self.base + HEADROOM).min(self.ceiling());
        self.make_room(cx, self.base);
        self.slots[top..].fill(Value::BLANK);
    }
}
