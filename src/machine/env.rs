//! The E of CEK: the running procedure's slots.
//!
//! The slots of the frames in the active segment lie side by side in one array, and a callee's
//! frame starts inside its caller's, where the arguments were put. So a call copies nothing.
//!
//! Invariant: `base <= limit`, and the slots reach past `limit` by the widest frame there is.

use gc_arena::Collect;

use super::control::Control;
use super::slots::{DEEPEST, Slots, Window};
use crate::code::liveness;
use crate::value::{Cx, Value};

/// The highest `base` while the collector marks. It bounds the work of tracing the root. At other
/// times `base` may go up to [`DEEPEST`], so a recursion of some depth need freeze nothing.
pub const SHALLOW: usize = 16 * 1024;

/// The limits count only frozen frames, so one that is tighter than this rules out a deep segment.
pub const ROOMY: usize = 32 << 20;

/// A stack with more frozen bytes than this gains nothing from a deep active segment.
pub const STILL_GROWING: usize = 1 << 20;

/// How far `limit` is kept above `base`. A shallow stack thus has few slots to trace.
const HEADROOM: usize = 256;

#[derive(Collect, Default)]
#[collect(no_drop)]
pub struct Env<'gc> {
    pub slots: Slots<'gc>,
    /// Where the running procedure's frame starts.
    pub base: usize,
    /// The highest `base` that a call may use without asking for room.
    pub limit: usize,
    is_deep: bool,
}

impl<'gc> Env<'gc> {
    #[inline(always)]
    pub fn frame(&mut self) -> Window<'gc> {
        self.slots.base(self.base).window()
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
        self.slots.set_extent(self.limit + cx.host.widest_frame.get());
    }

    pub fn clear(&mut self, cx: Cx<'gc>) {
        self.base = 0;
        self.blank_from(cx, 0);
    }

    pub fn blank_running_frame(&mut self, cx: Cx<'gc>, control: Control<'gc>) {
        let (base, size) = (self.base, control.code().frame_size);
        self.blank_from(cx, base + size);
        liveness::blank_dead(control, &mut self.slots.used_mut()[base..][..size]);
    }

    fn blank_from(&mut self, cx: Cx<'gc>, top: usize) {
        self.limit = (self.base + HEADROOM).min(self.ceiling());
        self.make_room(cx, 0);
        self.slots.used_mut()[top..].fill(Value::BLANK);
    }
}
