//! The active frames of the continuation.
//!
//! They are stored as the addresses that a return loads into its registers. All other code sees
//! positions, which are checked on the way in.
//!
//! Invariant: the first frame is a sentinel that runs [`Op::Underflow`], so that a return needs no
//! test. Every frame's code is threaded, and each waiting frame starts above the one before it.

use gc_arena::Collect;

use crate::code::Code;
use crate::code::instruction::Instruction;
use crate::code::op::Op;
use crate::machine::control::Control;
use crate::machine::env::{DEEPEST, Env};
use crate::value::Value;

/// Where to go on when a call returns.
#[derive(Clone, Copy)]
pub struct Frame<'gc> {
    pub control: Control<'gc>,
    /// Where its slots start in the environment.
    pub base: usize,
}

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub(super) struct Saved<'gc> {
    pub code: Code<'gc>,
    #[collect(require_static)]
    pub instruction: *const (),
    #[collect(require_static)]
    pub slots: *mut (),
}

impl<'gc> Saved<'gc> {
    #[inline(always)]
    pub fn new(frame: Frame<'gc>, origin: *mut ()) -> Self {
        let (code, position) = (frame.control.code(), frame.control.position());
        assert!(
            code.is_threaded() && position < code.instructions().len() && frame.base <= DEEPEST
        );
        let instruction = code.instructions().as_ptr().wrapping_add(position).cast();
        Saved { code, instruction, slots: origin.cast::<Value>().wrapping_add(frame.base).cast() }
    }

    #[inline(always)]
    pub fn frame(self, origin: *mut ()) -> Frame<'gc> {
        let offset = self.instruction.addr() - self.code.instructions().as_ptr().addr();
        let control = Control::at(self.code, offset / size_of::<Instruction>());
        Frame { control, base: (self.slots.addr() - origin.addr()) / size_of::<Value>() }
    }
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Frames<'gc> {
    pub(super) saved: Vec<Saved<'gc>>,
    pub(super) sentinel: Saved<'gc>,
}

impl<'gc> Frames<'gc> {
    pub fn new(underflow: Code<'gc>, env: &mut Env<'gc>) -> Self {
        assert!(matches!(underflow.op(0), Some(Op::Underflow)));
        let frame = Frame { control: Control::start(underflow), base: 0 };
        let sentinel = Saved::new(frame, env.slots_mut_ptr().cast());
        Frames { saved: vec![sentinel], sentinel }
    }

    /// What the lowest waiting frame returns to.
    pub fn bottom(&self) -> Control<'gc> {
        Control::start(self.sentinel.code)
    }

    /// How many frames wait.
    #[inline]
    pub fn len(&self) -> usize {
        self.saved.len() - 1
    }

    /// The waiting frame at `index`, counting from the oldest.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Frame<'gc>> {
        self.saved.get(index + 1).map(|saved| saved.frame(self.sentinel.slots))
    }

    #[inline]
    pub fn push(&mut self, frame: Frame<'gc>) {
        assert!(frame.base >= self.len(), "a frame starts no higher than its caller's");
        self.saved.push(Saved::new(frame, self.sentinel.slots));
    }

    /// The newest frame, or the sentinel if none waits.
    #[inline]
    pub fn pop(&mut self) -> Frame<'gc> {
        let newest = if self.len() > 0 { self.saved.pop() } else { None };
        newest.unwrap_or(self.sentinel).frame(self.sentinel.slots)
    }

    pub fn clear(&mut self) {
        self.saved.truncate(1);
    }

    /// Drops the oldest `count` frames, and moves the others down by `slots`.
    pub fn drop_oldest(&mut self, count: usize, slots: usize) {
        let origin = self.sentinel.slots;
        self.saved.drain(1..=count);
        for (index, saved) in self.saved[1..].iter_mut().enumerate() {
            assert!(saved.frame(origin).base >= index + slots);
            saved.slots = saved.slots.cast::<Value>().wrapping_sub(slots).cast();
        }
    }
}
