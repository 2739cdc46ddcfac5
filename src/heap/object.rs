//! The one door through which objects enter the heap.
//!
//! Invariant: every `Gc` is made by [`Mutator::allocate`]. The byte count relies on that, and so do
//! ephemerons, which must hear when a key is traced.

#![allow(unsafe_code)]

use std::ptr;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc, Mutation};

use super::header::Address;
use super::{meter, weak};

/// A pointer to a heap object whose type can be forgotten and brought back.
pub trait Pointer<'gc> {
    fn erase(self) -> Gc<'gc, ()>;

    /// # Safety
    ///
    /// `erased` must have come from `erase` on this same type.
    unsafe fn restore(erased: Gc<'gc, ()>) -> Self;
}

impl<'gc, T: 'gc> Pointer<'gc> for Gc<'gc, T> {
    #[inline(always)]
    fn erase(self) -> Gc<'gc, ()> {
        Gc::erase(self)
    }

    #[inline(always)]
    unsafe fn restore(erased: Gc<'gc, ()>) -> Self {
        // SAFETY: the caller promises that the object is a `T`.
        unsafe { Gc::cast(erased) }
    }
}

/// The right to allocate and to assign, for the length of one visit to the heap.
#[derive(Clone, Copy)]
pub struct Mutator<'gc>(pub(super) &'gc Mutation<'gc>);

impl<'gc> From<&'gc Mutation<'gc>> for Mutator<'gc> {
    fn from(mutation: &'gc Mutation<'gc>) -> Self {
        Mutator(mutation)
    }
}

impl<'gc> Mutator<'gc> {
    /// Moves `fields` into the heap.
    #[inline(always)]
    pub fn allocate<T: Collect<'gc> + 'gc>(self, fields: T) -> Gc<'gc, T> {
        meter::add(Tracked::<T>::SURPLUS);
        // SAFETY: `Tracked` is transparent, and the collector keeps the real type in its header.
        unsafe { Gc::cast(Gc::new(self.0, Tracked(fields))) }
    }

    /// The objects on the heap, garbage included.
    #[inline(always)]
    pub fn objects(self) -> usize {
        self.0.metrics().total_gc_count()
    }

    /// Whether a weakly held `object` has been neither freed nor condemned.
    #[inline]
    pub fn is_alive(self, object: Gc<'gc, ()>) -> bool {
        Gc::downgrade(object).upgrade(self.0).is_some()
    }
}

/// An object as the collector sees it: its fields, with a report when it is traced or freed.
#[repr(transparent)]
struct Tracked<T>(T);

impl<T> Tracked<T> {
    const SURPLUS: isize =
        meter::object_bytes(size_of::<T>()) as isize - meter::PAIR_BYTES as isize;
}

impl<T> Drop for Tracked<T> {
    #[inline(always)]
    fn drop(&mut self) {
        meter::add(-Self::SURPLUS);
    }
}

/// What an object points to was mostly made just before it, and so lies just below it. Asking for
/// that memory now saves marking from waiting for it one object at a time.
#[inline(always)]
fn prefetch_older(object: Address) {
    for distance in [128, 192, 256, 320] {
        object.prefetch(distance);
    }
}

// SAFETY: all of `T` is traced, and `drop` reads no pointer.
unsafe impl<'gc, T: Collect<'gc>> Collect<'gc> for Tracked<T> {
    #[inline(always)]
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        prefetch_older(Address::of_fields(self));
        weak::object_traced(ptr::from_ref(self).addr(), cc);
        cc.trace(&self.0);
    }
}
