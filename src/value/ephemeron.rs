//! Ephemerons: a key that is held weakly, and a value that is held only while the key lives.
//! `heap::weak` has the algorithm.

#![allow(unsafe_code)]

use std::cell::Cell;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc};

use super::context::Cx;
use super::handle::handle;
use super::word::Value;
use crate::heap::barrier::barrier;
use crate::heap::weak::{self, Traced};

handle!(Ephemeron(Gc<'gc, Fields<'gc>>));

pub struct Fields<'gc> {
    entry: Cell<Option<(Value<'gc>, Value<'gc>)>>,
}

impl<'gc> Ephemeron<'gc> {
    pub fn new(cx: Cx<'gc>, key: Value<'gc>, value: Value<'gc>) -> Self {
        Ephemeron(cx.allocate(Fields { entry: Cell::new(Some((key, value))) }))
    }

    pub fn broken(cx: Cx<'gc>) -> Self {
        Ephemeron(cx.allocate(Fields { entry: Cell::new(None) }))
    }

    /// Gives the ephemeron another entry, which outlives the cycle that is under way.
    pub fn set(self, cx: Cx<'gc>, key: Value<'gc>, value: Value<'gc>) {
        barrier(cx.into(), None, &(key, value));
        self.entry.set(Some((key, value)));
    }

    /// The key and the value, unless the key has died.
    pub fn get(self, cx: Cx<'gc>) -> Option<(Value<'gc>, Value<'gc>)> {
        self.entry.get().filter(|&(key, _)| cx.is_alive(key))
    }
}

impl<'gc> weak::Entries<'gc> for Fields<'gc> {
    fn for_each(&self, visit: &mut dyn FnMut(Gc<'gc, ()>, Option<Gc<'gc, ()>>)) {
        if let Some((key, value)) = self.entry.get() {
            key.pointer().into_iter().for_each(|key| visit(key, value.pointer()));
        }
    }
}

// SAFETY: the value is read only while the key is alive, and `weak` has marked it by then. One
// write forgets a dead entry, and the other passes the barrier.
unsafe impl<'gc> Collect<'gc> for Fields<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        let Some((key, value)) = self.entry.get() else { return };
        match weak::trace_entry(key.pointer(), value.pointer(), cc) {
            Traced::Broken => self.entry.set(None),
            // SAFETY: these fields are only ever made on the heap.
            Traced::Undecided => unsafe { weak::decide_later(self) },
            Traced::Done => {}
        }
    }
}
