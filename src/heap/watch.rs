//! Watching what the collector does to chosen objects, at no cost while none is chosen.
//!
//! A hook in the write barrier or in `drop` would be paid for by every program. Instead the list
//! points weakly at each object. It can then read the object's mark, and tell when the sweep has
//! dropped it. The collector keeps the memory of a dropped object while a weak pointer to it
//! remains, so no two objects on the list ever have the same address.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::ptr;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Finalization, Gc, GcWeak, Mutation};

use super::age::Listed;
use super::barrier::barrier;
use super::object::Mutator;

#[derive(Default)]
pub struct Watchlist<'gc>(RefCell<Vec<GcWeak<'gc, ()>>>);

/// What the collector's header says of an object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Unmarked,
    /// Grey or black.
    Marked,
    Dropped,
}

impl<'gc> Watchlist<'gc> {
    /// Starts to watch `object`. If it is on the list already, it is reported twice.
    pub fn add(&self, mutator: Mutator<'gc>, object: Gc<'gc, ()>) {
        let weak = Gc::downgrade(object);
        barrier(mutator, None, &weak);
        self.0.borrow_mut().push(weak);
    }

    /// As [`Watchlist::add`], for an object that has been made during this visit to the heap.
    pub fn add_listed(&self, mutator: Mutator<'gc>, object: Listed<'gc>) {
        self.add(mutator, object.0);
    }

    /// Stops watching the objects whose addresses are not `wanted`.
    pub fn retain(&self, mut wanted: impl FnMut(usize) -> bool) {
        let mut list = self.0.borrow_mut();
        list.retain(|object| wanted(object.as_ptr().addr()));
        list.shrink_to_fit();
    }

    /// Calls `visit` with the address and mark of each object, in the order in which they were
    /// added. One that has been dropped is reported once, and leaves the list.
    pub fn poll(&self, mutator: Mutator<'gc>, mut visit: impl FnMut(usize, Mark)) {
        const _: () = assert!(size_of::<Mutation>() == size_of::<Finalization>());
        // SAFETY: both types are transparent wrappers of the arena's context, and gc-arena itself
        // casts the one to the other. This one is only shown to `is_dead`, which reads a header.
        let fc = unsafe { &*ptr::from_ref(mutator.0).cast::<Finalization<'gc>>() };
        self.0.borrow_mut().retain(|object| {
            let mark = match object.is_dead(fc) {
                _ if object.is_dropped() => Mark::Dropped,
                true => Mark::Unmarked,
                false => Mark::Marked,
            };
            visit(object.as_ptr().addr(), mark);
            mark != Mark::Dropped
        });
    }
}

// SAFETY: each pointer is traced, and has passed the barrier.
unsafe impl<'gc> Collect<'gc> for Watchlist<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(&*self.0.borrow());
    }
}
