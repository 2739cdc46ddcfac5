//! An instruction as it lies in code: what it does, and the routine that does it.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr::NonNull;

use super::op::{Op, Opcode};

/// The address of a function of `machine::thread`, which alone knows its type.
#[derive(Clone, Copy)]
pub struct Routine(pub *const ());

/// Chooses the routine for an instruction, by its kind and that of the next one.
#[derive(Clone, Copy)]
pub struct Router(pub fn(Opcode, Option<Opcode>) -> Routine);

/// For a heap that has no machine.
impl Default for Router {
    fn default() -> Self {
        Router(|_, _| Routine(std::ptr::null()))
    }
}

pub struct Instruction<'gc> {
    /// Where its jump lands. Working that out from the offset would hold up every loop.
    pub target: Cell<NonNull<Instruction<'gc>>>,
    pub routine: Cell<Routine>,
    pub op: Cell<Op<'gc>>,
}

impl Router {
    pub(super) fn thread<'gc>(self, ops: &[Op<'gc>]) -> Vec<Instruction<'gc>> {
        let unlinked = |&op| Instruction {
            target: NonNull::dangling().into(),
            routine: Routine(std::ptr::null()).into(),
            op: Cell::new(op),
        };
        let instructions: Vec<_> = ops.iter().map(unlinked).collect();
        (0..ops.len()).for_each(|at| self.link(&instructions, at));
        instructions
    }

    /// Replaces one instruction. The routine of the one before it may have covered it too.
    pub(super) fn rewrite<'gc>(self, instructions: &[Instruction<'gc>], at: usize, op: Op<'gc>) {
        instructions[at].op.set(op);
        (at.saturating_sub(1)..=at).for_each(|at| self.link(instructions, at));
    }

    fn link(self, instructions: &[Instruction<'_>], at: usize) {
        let Instruction { target, routine, op } = &instructions[at];
        let next = instructions.get(at + 1).map(|next| next.op.get().into());
        routine.set(self.0(op.get().into(), next));
        if let Some(offset) = op.get().offset() {
            let position = (at + 1).wrapping_add_signed(offset as isize);
            assert!(position < instructions.len(), "a jump leaves its code");
            // SAFETY: that is inside the instructions.
            target.set(unsafe { NonNull::from(instructions).cast().add(position) });
        }
    }
}
