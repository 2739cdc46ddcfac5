//! The C of CEK: a piece of code, and a position in it.

use gc_arena::Collect;

use crate::code::Code;
use crate::code::chunk::Place;
use crate::code::op::Op;

#[derive(Clone, Copy, PartialEq, Eq, Collect)]
#[collect(no_drop)]
pub struct Control<'gc> {
    code: Code<'gc>,
    position: usize,
}

impl<'gc> Control<'gc> {
    pub fn start(code: Code<'gc>) -> Self {
        Self::at(code, 0)
    }

    pub fn at(code: Code<'gc>, position: usize) -> Self {
        Control { code, position }
    }

    pub fn code(self) -> Code<'gc> {
        self.code
    }

    /// The position of the next instruction.
    pub fn position(self) -> usize {
        self.position
    }

    /// The instruction just fetched.
    #[inline]
    pub fn fetched(self) -> Op<'gc> {
        *self.code.instructions()[self.position - 1].op()
    }

    /// The start of the slow path of the instruction just fetched.
    #[inline]
    pub fn slow_path(self) -> Self {
        Self::at(self.code, self.code.slow_paths[self.position - 1] as usize)
    }

    /// The control that will fetch the last instruction again.
    pub fn rewound(self) -> Self {
        Self::at(self.code, self.position - 1)
    }

    /// Where the instruction just fetched came from. Before the first, that is the procedure.
    pub fn place(self) -> Place<'gc> {
        let fetched = self.position.checked_sub(1).and_then(|at| self.code.places.get(at));
        fetched.copied().unwrap_or(Place { span: self.code.span, within: None })
    }
}
