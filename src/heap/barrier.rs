//! A field that can be assigned, and the write barrier that makes that safe.
//!
//! Marking relies on one invariant: no black object points to a white one. A write could break
//! it, so the barrier turns the stored object grey (Dijkstra's barrier). The other choice, to
//! turn the written object grey again, would trace a large vector anew after every write.

use std::cell::Cell;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc, GcWeak, Mutation};

use super::Cx;

/// A field of a heap object that can be assigned.
#[repr(transparent)]
pub struct Mutable<T>(Cell<T>);

impl<T: Copy> Mutable<T> {
    #[inline(always)]
    pub const fn new(content: T) -> Self {
        Mutable(Cell::new(content))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        self.0.get()
    }

    #[inline(always)]
    pub(super) fn as_ptr(&self) -> *const T {
        self.0.as_ptr()
    }

    /// Assigns the field, as if the object that holds it were black.
    #[inline(always)]
    pub fn set<'gc>(&self, cx: Cx<'gc>, content: T)
    where
        T: Collect<'gc>,
    {
        barrier(cx, None, &content);
        self.0.set(content);
    }

    /// Assigns the field. The barrier does nothing unless `holder` is black.
    ///
    /// # Safety
    ///
    /// The field must not be traced before `holder` is.
    #[inline(always)]
    pub(super) unsafe fn set_in<'gc>(&self, cx: Cx<'gc>, holder: Gc<'gc, ()>, content: T)
    where
        T: Collect<'gc>,
    {
        barrier(cx, Some(holder), &content);
        self.0.set(content);
    }
}

// SAFETY: the content is traced, and every write passes the barrier.
unsafe impl<'gc, T: Collect<'gc> + Copy> Collect<'gc> for Mutable<T> {
    #[inline(always)]
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(&self.get());
    }
}

/// Tells the collector that `holder`, or any object if it is `None`, now points to `content`.
#[inline(always)]
pub(super) fn barrier<'gc>(cx: Cx<'gc>, holder: Option<Gc<'gc, ()>>, content: &impl Collect<'gc>) {
    Barrier { mc: cx.mutation(), holder }.trace(content);
}

struct Barrier<'gc> {
    mc: &'gc Mutation<'gc>,
    holder: Option<Gc<'gc, ()>>,
}

impl<'gc> Trace<'gc> for Barrier<'gc> {
    #[inline(always)]
    fn trace_gc(&mut self, stored: Gc<'gc, ()>) {
        self.mc.forward_barrier(self.holder, stored);
    }

    fn trace_gc_weak(&mut self, stored: GcWeak<'gc, ()>) {
        self.mc.forward_barrier_weak(self.holder, stored);
    }
}
