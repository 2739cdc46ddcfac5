//! Counts of bytes and of tracing work, which gc-arena does not keep.
//!
//! gc-arena counts objects. Here every object is assumed to be the size of a pair, and only the
//! surplus is counted, so a pair costs nothing to count.
//!
//! `Drop` and `Collect::trace` have no argument that could reach an interpreter, so the counts
//! are thread-local. Each heap swaps its own in while it is in use: see [`with_surplus`].

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

use gc_arena::Collect;

/// The size of a pair, header included.
pub const PAIR_BYTES: usize = 32;

const HEADER_BYTES: usize = 16;

thread_local! {
    static SURPLUS: Cell<isize> = const { Cell::new(0) };
    static SLOTS_TRACED: Cell<usize> = const { Cell::new(0) };
}

/// What the allocator spends on an object whose fields take `fields` bytes.
pub const fn object_bytes(fields: usize) -> usize {
    (HEADER_BYTES + fields).next_multiple_of(16)
}

/// Counts memory that an object has gained, or lost. [`Weight`] and [`Metered`] do both by themselves.
#[inline(always)]
pub fn add(bytes: isize) {
    if bytes != 0 {
        SURPLUS.set(SURPLUS.get() + bytes);
    }
}

/// The size of the heap now in use, which holds `objects` objects.
#[inline(always)]
pub fn heap_bytes(objects: usize) -> usize {
    (objects * PAIR_BYTES).wrapping_add_signed(SURPLUS.get())
}

/// Runs `work` with `surplus` as the count, and leaves the new count in it.
pub fn with_surplus<R>(surplus: &mut isize, work: impl FnOnce() -> R) -> R {
    struct Restore<'a>(&'a mut isize, isize);

    impl Drop for Restore<'_> {
        fn drop(&mut self) {
            *self.0 = SURPLUS.replace(self.1);
        }
    }

    let outer = SURPLUS.replace(*surplus);
    let _restore = Restore(surplus, outer);
    work()
}

/// Notes that tracing one object looked at this many slots.
#[inline]
pub fn count_traced(slots: usize) {
    SLOTS_TRACED.set(SLOTS_TRACED.get().wrapping_add(slots));
}

/// The slots looked at in large objects since the last call.
pub fn take_slots_traced() -> usize {
    SLOTS_TRACED.take()
}

/// Memory that an object owns outside its own allocation. It counts until it is dropped.
#[derive(Collect, Default)]
#[collect(require_static)]
pub struct Weight(Cell<usize>);

impl Weight {
    #[inline]
    pub fn new(bytes: usize) -> Self {
        add(bytes as isize);
        Weight(Cell::new(bytes))
    }

    #[inline]
    pub fn get(&self) -> usize {
        self.0.get()
    }

    #[inline]
    pub fn set(&self, bytes: usize) {
        add(bytes as isize - self.0.replace(bytes) as isize);
    }
}

impl Drop for Weight {
    #[inline]
    fn drop(&mut self) {
        self.set(0);
    }
}

/// A boxed slice that counts as part of the heap until it is dropped.
pub struct Metered<T>(Box<[T]>);

impl<T> Metered<T> {
    #[inline]
    pub fn new(elements: Box<[T]>) -> Self {
        let metered = Metered(elements);
        add(metered.weight() as isize);
        metered
    }

    #[inline]
    pub fn weight(&self) -> usize {
        size_of_val(&*self.0).next_multiple_of(16)
    }
}

impl<T> Drop for Metered<T> {
    #[inline]
    fn drop(&mut self) {
        add(-(self.weight() as isize));
    }
}

impl<T> Deref for Metered<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Metered<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
