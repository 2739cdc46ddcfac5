//! The C of CEK: a piece of code, and a position in it.
//!
//! The position is a pointer, so that fetching an instruction is one load with no bounds check.
//!
//! Invariant: the cursor points at an instruction of `code`, or just past the last one when that
//! one has been fetched. Since the last never falls through, nothing is fetched from there.

#![allow(unsafe_code)]

use std::ptr::NonNull;

use gc_arena::Collect;
use gc_arena::collect::Trace;

use crate::code::Code;
use crate::code::chunk::Place;
use crate::code::instruction::{Instruction, Routine};
use crate::code::op::Op;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Control<'gc> {
    code: Code<'gc>,
    next: Cursor<'gc>,
}

/// The position of a [`Control`], while the machine has taken that apart to run it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cursor<'gc>(NonNull<Instruction<'gc>>);

impl<'gc> Control<'gc> {
    #[inline(always)]
    pub fn start(code: Code<'gc>) -> Self {
        Control { code, next: Cursor(NonNull::from(&*code.instructions).cast()) }
    }

    /// The inverse of [`Control::position`].
    #[inline]
    pub fn at(code: Code<'gc>, position: usize) -> Self {
        assert!(position <= code.instructions.len());
        // SAFETY: the result is inside the instructions, or just past them.
        Control { code, next: Cursor(unsafe { Self::start(code).next.0.add(position) }) }
    }

    #[inline(always)]
    pub fn cursor(self) -> Cursor<'gc> {
        self.next
    }

    /// This code at `cursor`, which must have come from it.
    #[inline(always)]
    pub fn moved_to(self, cursor: Cursor<'gc>) -> Self {
        debug_assert!(
            self.code.instructions.as_ptr_range().contains(&cursor.0.as_ptr().cast_const())
                || self.code.instructions.as_ptr_range().end == cursor.0.as_ptr()
        );
        Control { next: cursor, ..self }
    }

    /// Takes the code of `other`, and returns its cursor. [`Control::moved_to`] must follow.
    #[inline(always)]
    pub fn switch_to(&mut self, other: Self) -> Cursor<'gc> {
        self.code = other.code;
        other.next
    }

    #[inline(always)]
    pub fn code(self) -> Code<'gc> {
        self.code
    }

    /// The position of the next instruction.
    #[inline(always)]
    pub fn position(self) -> usize {
        // SAFETY: both point into one array, and the start is first.
        unsafe { self.next.0.offset_from_unsigned(Self::start(self.code).next.0) }
    }

    /// The instruction just fetched.
    #[inline]
    pub fn fetched(self) -> Op<'gc> {
        self.code.instructions[self.position() - 1].op.get()
    }

    /// The start of the slow path of the instruction just fetched.
    #[inline]
    pub fn on_slow_path(self) -> Self {
        Self::at(self.code, self.code.slow_paths[self.position() - 1] as usize)
    }

    /// The control that will fetch the last instruction again.
    pub fn rewound(self) -> Self {
        Self::at(self.code, self.position() - 1)
    }

    /// Where the instruction just fetched came from. Before the first, that is the procedure.
    pub fn place(self) -> Place<'gc> {
        let fetched = self.position().checked_sub(1).and_then(|at| self.code.places.get(at));
        fetched.copied().unwrap_or(Place { span: self.code.span, within: None })
    }
}

impl<'gc> Cursor<'gc> {
    /// Moves past the next instruction, and returns it. The reference must not be used after a
    /// change to a global, which may rewrite the instruction.
    #[inline(always)]
    pub fn fetch(&mut self) -> &'gc Op<'gc> {
        // SAFETY: see the invariant. The code lives for as long as this visit to the heap.
        unsafe {
            let op = &*self.0.as_ref().op.as_ptr();
            self.0 = self.0.add(1);
            op
        }
    }

    /// The routine of the next instruction.
    #[inline(always)]
    pub fn routine(self) -> Routine {
        // SAFETY: as in `fetch`.
        unsafe { self.0.as_ref().routine.get() }
    }

    /// Takes the jump of the instruction just fetched, which must have one.
    #[inline(always)]
    pub fn jump(&mut self) {
        // SAFETY: an instruction has been fetched, so there is one before this position.
        self.0 = unsafe { self.0.sub(1).as_ref().target.get() };
    }
}

// SAFETY: `next` points into `code`, which is traced.
unsafe impl<'gc> Collect<'gc> for Control<'gc> {
    #[inline]
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(&self.code);
    }
}
