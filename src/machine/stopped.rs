//! An evaluation that has stopped short, as data for the debugger.
//!
//! It is a continuation whose newest frame is the one that was running. That frame does not wait for
//! a call, so it has all of its slots, and a value that is returned to it lands beyond them.
//!
//! Invariant: the continuation is as safe for space as any other. The dead slots that the newest frames
//! still had are in copies beside it, which are only for looking at.

use super::control::Control;
use super::dispatch::frames::Frame;
use super::state::{Cause, Machine};
use super::{dispatch, kont, tail_calls};
use crate::code::{Code, liveness};
use crate::expand::catalog;
use crate::value::context::Dynamic;
use crate::value::{Continuation, Cx, Pair, Segment, Value};

/// How many of the newest frames are copied with their dead slots.
const MAX_COPIES: usize = 100;

/// The builtin that marks the list of [`Stopped::to_value`].
const MARK: &str = "%break";

#[derive(Clone, Copy)]
pub struct Stopped<'gc> {
    pub cause: Cause,
    continuation: Continuation<'gc>,
    /// A list of segments of one frame each, newest first.
    copies: Value<'gc>,
}

/// One frame of a stopped evaluation, or one that it has left by a tail call and remembers.
#[derive(Clone)]
pub struct Activation<'gc> {
    pub control: Control<'gc>,
    pub slots: Vec<Value<'gc>>,
    pub has_left: bool,
    /// The frames under it are the oldest so many of this segment, and the segments under that.
    under: (Segment<'gc>, usize),
}

impl<'gc> Stopped<'gc> {
    pub fn to_value(self, cx: Cx<'gc>) -> Value<'gc> {
        cx.cons(catalog::builtin(cx, MARK), cx.cons(self.continuation, self.copies))
    }

    pub fn from_value(value: Value<'gc>, cause: Cause) -> Option<Self> {
        let marked = value.to::<Pair>()?;
        marked.car().as_builtin().filter(|builtin| builtin.name == MARK)?;
        let parts = marked.cdr().to::<Pair>()?;
        Some(Stopped { cause, continuation: parts.car().to()?, copies: parts.cdr() })
    }

    /// The continuation and the copies in `value`, if [`Stopped::to_value`] has made it.
    pub fn parts_of(value: Value<'gc>) -> Option<impl Iterator<Item = Value<'gc>>> {
        let stopped = Self::from_value(value, Cause::Fault)?;
        Some([stopped.continuation.into()].into_iter().chain(stopped.copies.items()))
    }

    pub fn dynamic(self) -> Dynamic<'gc> {
        self.continuation.dynamic
    }

    /// The newest first, which is the one that was running.
    pub fn activations(self) -> impl Iterator<Item = Activation<'gc>> {
        let mut copies = self.copies.items().filter_map(Value::to).flat_map(kont::unpack);
        let segments = std::iter::successors(self.continuation.frames, |it| it.below());
        let frames = segments.flat_map(|segment| {
            let frames: Vec<_> = kont::unpack(segment).enumerate().collect();
            frames.into_iter().rev().map(move |(index, frame)| (frame, (segment, index)))
        });
        frames.flat_map(move |((control, slots), under)| {
            let slots: Vec<_> = copies.next().map_or_else(|| slots.collect(), |it| it.1.collect());
            let left = tail_calls::remembered(control, &slots)
                .map(move |(control, slots)| Activation { control, slots, has_left: true, under });
            left.chain([Activation { control, slots, has_left: false, under }])
        })
    }
}

impl<'gc> Activation<'gc> {
    /// The frames that wait for its value.
    pub fn callers(&self, cx: Cx<'gc>) -> Option<Segment<'gc>> {
        let (segment, count) = self.under;
        kont::unpack(segment).take(count).fold(segment.below(), |below, (control, slots)| {
            Some(kont::segment_of(cx, below, control, &slots.collect::<Vec<_>>()))
        })
    }

    /// The frames with which it goes on from `position`, whatever is returned to them.
    pub fn resumed_at(mut self, cx: Cx<'gc>, position: usize) -> Segment<'gc> {
        let code = self.control.code();
        self.slots.resize(code.frame_size, Value::BLANK);
        liveness::blank_dead(code, position, &mut self.slots);
        kont::segment_of(cx, self.callers(cx), Control::at(code, position), &self.slots)
    }

    /// The same for a call of `thunk`, which captures nothing, in its place.
    pub fn replaced_by(self, cx: Cx<'gc>, thunk: Code<'gc>) -> Segment<'gc> {
        dispatch::thread(cx, thunk);
        Activation { control: Control::start(thunk), slots: Vec::new(), ..self }.resumed_at(cx, 0)
    }
}

impl<'gc> Machine<'gc> {
    /// Says whether an evaluation that stops short is kept, and so whether `(break)` stops one.
    pub fn keep_stopped(&mut self, keep: bool) {
        self.keeps_stopped = keep;
    }

    pub fn has_stopped(&self) -> bool {
        self.stopped.is_some()
    }

    pub fn take_stopped(&mut self) -> Option<Stopped<'gc>> {
        self.stopped.take().and_then(|(value, cause)| Stopped::from_value(value, cause))
    }

    /// Moves the whole evaluation to the heap, which leaves the registers unfit to go on.
    pub(super) fn freeze_stopped(&mut self, cx: Cx<'gc>, cause: Cause) {
        let newest = [self.running()].into_iter().chain(self.active_frames()).take(MAX_COPIES);
        let copies =
            newest.map(|(control, slots)| kont::segment_of(cx, None, control, slots).into());
        let copies = cx.list(copies.collect::<Vec<Value>>());

        let top = self.env.base + self.control.code().frame_size;
        self.kont.active.push(Frame { control: self.control, base: self.env.base });
        let frames = self.kont.freeze(cx, &mut self.env, top);
        let stopped = Stopped { cause, continuation: Continuation::new(cx, frames), copies };
        self.stopped = Some((stopped.to_value(cx), cause));
    }
}
