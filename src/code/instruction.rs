//! An instruction as it lies in code: what it does, and the routine that does it.
//!
//! The machine runs *threaded code*, in which each instruction holds the address of its routine.
//! Only `machine::dispatch` follows these addresses.

use std::cell::Cell;
use std::ptr;

use super::op::{Op, Opcode};

/// The address of a function of `machine::dispatch`, which alone knows its type.
#[derive(Clone, Copy)]
pub struct Routine(pub *const ());

/// The routines that code is threaded with.
pub struct Routines {
    /// The one for an instruction, by its kind and that of the next.
    pub of: fn(Opcode, Option<Opcode>) -> Routine,
    /// Goes to the instruction's target, and does not look at its `op`.
    pub redirect: Routine,
    /// Counts a unit of work, and then does what the instruction says. It is there only if work is
    /// limited, so that it costs other programs nothing.
    pub metered: Option<Routine>,
    /// Stands after the last instruction, and never runs.
    pub end: Routine,
}

pub struct Instruction<'gc> {
    /// Where its jump lands. Working that out from the offset would hold up every loop.
    target: Cell<*const Instruction<'gc>>,
    routine: Cell<Routine>,
    op: Op<'gc>,
}

impl<'gc> Instruction<'gc> {
    pub(super) fn new(op: Op<'gc>) -> Self {
        Instruction { target: ptr::null::<Self>().into(), routine: Routine(ptr::null()).into(), op }
    }

    #[inline(always)]
    pub fn op(&self) -> &Op<'gc> {
        &self.op
    }

    #[inline(always)]
    pub fn routine(&self) -> Routine {
        self.routine.get()
    }

    #[inline(always)]
    pub fn target(&self) -> *const Self {
        self.target.get()
    }

    pub(super) fn link(&self, routine: Routine, target: *const Self) {
        self.routine.set(routine);
        self.target.set(target);
    }
}
