//! The objects in order of age.
//!
//! gc-arena links every object to the one made before it, in order to sweep them. So that list tells
//! what an instruction has just made, or what is younger than a given object, and allocation need
//! do nothing for it.

#![allow(unsafe_code)]

use std::iter;

use gc_arena::Gc;

use super::header::Address;
use super::object::Mutator;

/// An object on the list. It may be garbage, so nothing but its address and header is of use.
#[derive(Clone, Copy)]
pub struct Listed<'gc>(pub(super) Gc<'gc, ()>);

impl Listed<'_> {
    pub fn address(self) -> usize {
        Gc::as_ptr(self.0).addr()
    }

    fn older(self) -> Option<Self> {
        // SAFETY: no object on the list is freed during a visit to the heap.
        unsafe { Address::of(self.0).read().older.map(|older| Listed(older.object())) }
    }
}

/// Every object on the heap, garbage included. This makes two small objects of its own.
pub fn newest_first(mutator: Mutator<'_>) -> impl Iterator<Item = Listed<'_>> {
    let [first, second] = [0_u8, 0].map(|it| Listed(Gc::erase(mutator.allocate(it))));
    let link = second.older().map(Listed::address);
    assert_eq!(link, Some(first.address()), "gc-arena's headers have another layout");
    iter::successors(first.older(), |object| object.older())
}
