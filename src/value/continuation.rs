//! Frozen continuations.
//!
//! A [`Segment`] holds a few frames and points to the segment below it. It never changes, so
//! any number of continuations can share it. Its slots are laid out by `machine::kont`.

use gc_arena::{Collect, Gc};

use super::context::Dynamic;
use super::handle::handle;
use super::row::Row;
use super::{Cx, Value};
use crate::heap::meter;

handle!(Continuation(Gc<'gc, Fields<'gc>>));

handle! {
    /// A few frozen frames of a continuation.
    Segment(Row<'gc, Link<'gc>>)
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Fields<'gc> {
    pub frames: Option<Segment<'gc>>,
    pub dynamic: Dynamic<'gc>,
}

impl<'gc> Continuation<'gc> {
    /// A continuation that returns to `frames` in the current dynamic environment.
    pub fn new(cx: Cx<'gc>, frames: Option<Segment<'gc>>) -> Self {
        Self::within(cx, frames, cx.dynamic.get())
    }

    pub fn within(cx: Cx<'gc>, frames: Option<Segment<'gc>>, dynamic: Dynamic<'gc>) -> Self {
        Continuation(cx.allocate(Fields { frames, dynamic }))
    }
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Link<'gc> {
    below: Option<Segment<'gc>>,
    stack_bytes: usize,
}

impl<'gc> Segment<'gc> {
    pub fn new(cx: Cx<'gc>, below: Option<Self>, slots: &[Value<'gc>]) -> Self {
        let own_bytes = meter::object_bytes(size_of::<Link>() + size_of_val(slots));
        let link = Link { below, stack_bytes: below.map_or(0, Self::stack_bytes) + own_bytes };
        Segment(Row::new(cx, link, slots.len(), |i| slots[i]))
    }

    pub fn below(self) -> Option<Self> {
        self.head().below
    }

    /// The size of this segment and all below it.
    pub fn stack_bytes(self) -> usize {
        self.head().stack_bytes
    }
}
