//! The K of CEK: the frames that wait for a result.
//!
//! The newest frames are *active*: their slots are still in the environment's array. Below them
//! is a chain of *frozen* segments on the heap. Freezing serves three needs: recursion is limited
//! only by memory, `call/cc` copies each frame once however deep the stack is, and the collector
//! takes a deep stack in small pieces.
//!
//! A frozen segment is small and is thawed whole. So a loop across a segment's edge copies
//! little, and a frame that has been resumed is not kept alive by its old neighbours.
//!
//! In a segment, each frame is its code, its position and size, and then its slots.

use std::ops::Range;

use gc_arena::Collect;

use super::control::Control;
use super::dispatch;
use super::dispatch::frames::{Frame, Frames};
use super::env::{Env, SHALLOW};
use crate::code::chunk::Description;
use crate::code::form::{Expr, Lambda};
use crate::code::op::{Op, Slot};
use crate::code::{Code, liveness};
use crate::value::{Cx, Segment, Value};

/// A segment takes no further frame once it would have more slots than this.
const FROZEN_SLOTS: usize = 32;

/// The slots of a frozen frame that come before its own.
pub(super) const FRAME_HEADER: usize = 2;

#[derive(Collect)]
#[collect(no_drop)]
pub struct Kont<'gc> {
    pub(super) active: Frames<'gc>,
    frozen: Option<Segment<'gc>>,
    /// An empty buffer for `freeze` to pack frames in.
    scratch: Vec<Value<'gc>>,
}

impl<'gc> Kont<'gc> {
    pub fn new(cx: Cx<'gc>, env: &mut Env<'gc>) -> Self {
        let nothing = Lambda::thunk(cx, Expr::constant(cx, Value::UNSPECIFIED));
        let underflow = Code::new(cx, vec![Op::Underflow], Description::of(nothing));
        dispatch::thread(cx, underflow);
        Kont { active: Frames::new(underflow, env), frozen: None, scratch: Vec::new() }
    }

    /// The size of the frozen frames. The active ones are few.
    pub fn bytes(&self) -> usize {
        self.frozen.map_or(0, Segment::stack_bytes)
    }

    pub fn frozen(&self) -> Option<Segment<'gc>> {
        self.frozen
    }

    /// Makes `frozen` the whole continuation.
    pub fn replace(&mut self, frozen: Option<Segment<'gc>>) {
        self.active.clear();
        self.frozen = frozen;
    }

    /// The active frame at `index` with the range of its slots. The newest ends at `top`.
    #[inline]
    fn span(&self, index: usize, top: usize) -> (Control<'gc>, Range<usize>) {
        let frame = self.active.get(index).expect("the index is that of an active frame");
        (frame.control, frame.base..self.active.get(index + 1).map_or(top, |next| next.base))
    }

    /// The active frames with their slots, newest first.
    pub fn frames<'a>(
        &'a self,
        env: &'a Env<'gc>,
    ) -> impl Iterator<Item = (Control<'gc>, &'a [Value<'gc>])> {
        let spans = (0..self.active.len()).rev().map(|index| self.span(index, env.base));
        spans.map(|(control, span)| (control, &env.slots()[span]))
    }

    pub fn blank_dead_slots(&self, env: &mut Env<'gc>) {
        for index in 0..self.active.len() {
            let (control, span) = self.span(index, env.base);
            liveness::blank_dead(control.code(), control.position(), &mut env.slots_mut()[span]);
        }
    }

    /// Moves the active frames, whose slots end at `top`, to the heap. Returns the continuation.
    pub fn freeze(&mut self, cx: Cx<'gc>, env: &mut Env<'gc>, top: usize) -> Option<Segment<'gc>> {
        self.pack(cx, env, self.active.len(), top);
        env.base = 0;
        self.replace(self.frozen);
        self.frozen
    }

    /// A frozen copy of the continuation, with the `running` frame on top. Nothing is moved.
    pub fn copy(
        &mut self,
        cx: Cx<'gc>,
        env: &mut Env<'gc>,
        running: Option<Control<'gc>>,
    ) -> Option<Segment<'gc>> {
        let (frozen, mut top) = (self.frozen, env.base);
        if let Some(control) = running {
            self.active.push(Frame { control, base: env.base });
            top += control.code().frame_size;
        }
        self.pack(cx, env, self.active.len(), top);
        running.inspect(|_| _ = self.active.pop());
        std::mem::replace(&mut self.frozen, frozen)
    }

    /// Moves the oldest active frames to the heap, and slides the rest down in their place. The
    /// running frame has `running` slots.
    pub fn freeze_oldest(&mut self, cx: Cx<'gc>, env: &mut Env<'gc>, running: usize) {
        let bases = (0..).map_while(|index| self.active.get(index)).map(|frame| frame.base);
        let count = bases.take_while(|&base| base < SHALLOW / 2).count();
        self.pack(cx, env, count, env.base);
        let freed = self.active.get(count).map_or(env.base, |kept| kept.base);
        self.active.drop_oldest(count, freed);
        let kept = freed..env.base + running;
        env.slots_mut().copy_within(kept, 0);
        env.base -= freed;
    }

    /// Adds copies of the active frames before `end` to the frozen ones.
    #[inline]
    fn pack(&mut self, cx: Cx<'gc>, env: &mut Env<'gc>, end: usize, top: usize) {
        for index in 0..end {
            let (control, span) = self.span(index, top);
            if self.scratch.len() + FRAME_HEADER + span.len() > FROZEN_SLOTS {
                self.seal(cx);
            }
            self.scratch.extend(header(control, span.len()));
            let slots = &mut env.slots_mut()[span];
            liveness::blank_dead(control.code(), control.position(), slots);
            self.scratch.extend_from_slice(slots);
        }
        self.seal(cx);
    }

    /// Makes a segment of the frames that have been packed.
    #[inline]
    fn seal(&mut self, cx: Cx<'gc>) {
        if !self.scratch.is_empty() {
            self.frozen = Some(Segment::new(cx, self.frozen, &self.scratch));
            self.scratch.clear();
        }
    }

    /// Makes the newest frozen segment active, and puts `env.base` just above its frames.
    /// Returns whether there was one.
    pub fn thaw(&mut self, cx: Cx<'gc>, env: &mut Env<'gc>) -> bool {
        let Some(segment) = self.frozen else { return false };
        self.replace(segment.below());
        env.make_room(cx, segment.len());
        let mut base = 0;
        for (control, slots) in unpack(segment) {
            self.active.push(Frame { control, base });
            let size = slots.len();
            env.slots_mut()[base..][..size]
                .iter_mut()
                .zip(slots)
                .for_each(|(slot, value)| *slot = value);
            base += size;
        }
        env.base = base;
        true
    }

    /// Calls `visit` with each waiting frame and its slots, newest first. After Ctrl-C, passes
    /// over the middle of a stack that is too deep to walk in time, and returns its size.
    pub fn for_each_frame(
        &self,
        cx: Cx<'gc>,
        env: &Env<'gc>,
        mut visit: impl FnMut(Control<'gc>, &[Value<'gc>]),
    ) -> usize {
        const QUICK_BYTES: usize = 1 << 20;
        let mut passed_over = 0;
        self.frames(env).for_each(|(control, slots)| visit(control, slots));
        let (mut frames, mut slots) = (Vec::new(), Vec::new());
        for segment in std::iter::successors(self.frozen, |segment| segment.below()) {
            if let Some(below) = segment.below()
                && self.bytes() - segment.stack_bytes() > QUICK_BYTES
                && cx.is_interrupted()
            {
                passed_over += segment.stack_bytes() - below.stack_bytes();
                continue;
            }
            frames.extend(unpack(segment));
            while let Some((control, values)) = frames.pop() {
                slots.clear();
                slots.extend(values);
                visit(control, &slots);
            }
        }
        passed_over
    }
}

#[inline(always)]
fn header(control: Control<'_>, size: usize) -> [Value<'_>; FRAME_HEADER] {
    [control.code().into(), Value::from(control.position() << Slot::BITS | size)]
}

/// A segment of one frame, with all of its `slots`.
pub fn segment_of<'gc>(
    cx: Cx<'gc>,
    below: Option<Segment<'gc>>,
    control: Control<'gc>,
    slots: &[Value<'gc>],
) -> Segment<'gc> {
    Segment::new(cx, below, &[&header(control, slots.len()), slots].concat())
}

/// The frames of a frozen segment with their slots, oldest first.
pub fn unpack<'gc>(
    segment: Segment<'gc>,
) -> impl Iterator<Item = (Control<'gc>, impl ExactSizeIterator<Item = Value<'gc>>)> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let code = segment.get(start)?.to::<Code>()?;
        let packed = segment.get(start + 1)?.as_fixnum()? as usize;
        let size = usize::from(packed as Slot);
        let slots = segment.part(start + FRAME_HEADER..start + FRAME_HEADER + size);
        start += FRAME_HEADER + size;
        Some((Control::at(code, packed >> Slot::BITS), slots))
    })
}
