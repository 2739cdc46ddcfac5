//! How far the machine may run before it must return.

use crate::value::Cx;

/// A step is a call of a procedure or a turn of a loop. The heap's size is checked after each
/// instruction that can allocate any amount, and after every thousand or so of the others.
#[derive(Clone, Copy)]
pub struct Fuel {
    pub(super) steps: i64,
    heap_bytes: usize,
}

impl Fuel {
    /// Fuel for `steps` steps, or until the heap has grown to `heap_bytes`.
    pub fn new(steps: u32, heap_bytes: usize) -> Self {
        Fuel { steps: steps.into(), heap_bytes }
    }

    /// The same, but spent at the latest when the heap has grown to `heap_bytes`.
    pub(super) fn up_to(self, heap_bytes: usize) -> Self {
        Fuel { heap_bytes: heap_bytes.min(self.heap_bytes), ..self }
    }

    pub fn steps_left(&self) -> i64 {
        self.steps
    }

    #[inline(always)]
    pub(super) fn heap_is_full(&self, cx: Cx<'_>) -> bool {
        cx.heap_bytes() > self.heap_bytes
    }

    #[inline]
    pub(super) fn is_spent(&self, cx: Cx<'_>) -> bool {
        self.steps <= 0 || self.heap_is_full(cx)
    }
}
