//! A field that can be assigned, and the write barrier that makes that safe.
//!
//! Marking relies on one invariant: no black object points to a white one. A write could break
//! it, so the barrier turns the stored object grey (Dijkstra's barrier). The other choice, to
//! turn the written object grey again, would trace a large vector anew after every write.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc, GcWeak};

use super::object::Mutator;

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

    /// Assigns the field, as if the object that holds it were black.
    #[inline(always)]
    pub fn set<'gc>(&self, mutator: impl Into<Mutator<'gc>>, content: T)
    where
        T: Collect<'gc>,
    {
        barrier(mutator.into(), None, &content);
        self.0.set(content);
    }

    /// Assigns a field of `holder`. The barrier does nothing unless that is black.
    #[inline(always)]
    pub fn set_in<'gc, H>(&self, mutator: impl Into<Mutator<'gc>>, holder: Gc<'gc, H>, content: T)
    where
        T: Collect<'gc>,
    {
        let offset = ptr::from_ref(self).addr().wrapping_sub(Gc::as_ptr(holder).addr());
        assert!(offset < size_of::<H>(), "the field is of another object");
        // SAFETY: the field lies inside `holder`, and so is traced with it.
        unsafe { self.set_under(mutator.into(), Gc::erase(holder), content) }
    }

    /// Like [`Mutable::set_in`], for a field that lies anywhere.
    ///
    /// # Safety
    ///
    /// The field must not be traced before `holder` is.
    #[inline(always)]
    pub unsafe fn set_under<'gc>(&self, mutator: Mutator<'gc>, holder: Gc<'gc, ()>, content: T)
    where
        T: Collect<'gc>,
    {
        barrier(mutator, Some(holder), &content);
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
pub fn barrier<'gc>(
    mutator: Mutator<'gc>,
    holder: Option<Gc<'gc, ()>>,
    content: &impl Collect<'gc>,
) {
    Barrier { mutator, holder }.trace(content);
}

struct Barrier<'gc> {
    mutator: Mutator<'gc>,
    holder: Option<Gc<'gc, ()>>,
}

impl<'gc> Trace<'gc> for Barrier<'gc> {
    #[inline(always)]
    fn trace_gc(&mut self, stored: Gc<'gc, ()>) {
        self.mutator.0.forward_barrier(self.holder, stored);
    }

    fn trace_gc_weak(&mut self, stored: GcWeak<'gc, ()>) {
        self.mutator.0.forward_barrier_weak(self.holder, stored);
    }
}
