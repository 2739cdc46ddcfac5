//! The slots of the active frames, in one flat array.
//!
//! A frame is a [`Window`] onto the array that is as wide as a [`Slot`] can count, so no access
//! needs a bounds check. Most of the array is therefore never touched, and stays unmapped.
//!
//! Invariant: all slots below `extent` are traced, and a slot is cleared when `extent` grows over
//! it. So none of them can hold a value that has been freed. The machine keeps its frames there.

#![allow(unsafe_code)]

use std::borrow::Borrow;
use std::ops::{Index, IndexMut};
use std::ptr::NonNull;
use std::slice;

use gc_arena::Collect;
use gc_arena::collect::Trace;

use crate::code::op::{Slot, Transfer};
use crate::value::Value;

/// The highest position at which a frame may start.
pub const DEEPEST: usize = 256 * 1024;

/// A window, and the longest run of slots that can start in it.
const WIDTH: usize = (1 << Slot::BITS) + (1 << u8::BITS);

type Array<'gc> = [Value<'gc>; DEEPEST + WIDTH];

pub struct Slots<'gc> {
    /// A box, held by a raw pointer because bases point into it too.
    values: NonNull<Array<'gc>>,
    extent: usize,
}

/// Where a frame starts: at most [`DEEPEST`] slots into the array. The machine keeps its bases
/// beside that array, and has one window open at a time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Base<'gc>(NonNull<Value<'gc>>);

/// One frame's view of the slots.
pub struct Window<'gc>(Base<'gc>);

impl Default for Slots<'_> {
    fn default() -> Self {
        // SAFETY: a word of zeros is the integer 0.
        let values = unsafe { Box::<Array>::new_zeroed().assume_init() };
        Slots { values: Box::leak(values).into(), extent: 0 }
    }
}

impl Drop for Slots<'_> {
    fn drop(&mut self) {
        // SAFETY: `default` leaked this box.
        drop(unsafe { Box::from_raw(self.values.as_ptr()) });
    }
}

impl<'gc> Slots<'gc> {
    #[inline(always)]
    pub fn base(&self, position: usize) -> Base<'gc> {
        assert!(position <= DEEPEST);
        // SAFETY: that is inside the array.
        Base(unsafe { self.values.cast().add(position) })
    }

    /// The inverse of [`Slots::base`].
    #[inline(always)]
    pub fn position(&self, base: Base<'gc>) -> usize {
        (base.0.addr().get() - self.values.addr().get()) / size_of::<Value>()
    }

    /// The slots that are in use or ready for use.
    #[inline]
    pub fn used(&self) -> &[Value<'gc>] {
        // SAFETY: the array is this one's own.
        unsafe { &self.values.as_ref()[..self.extent] }
    }

    #[inline]
    pub fn used_mut(&mut self) -> &mut [Value<'gc>] {
        // SAFETY: as in `used`.
        unsafe { &mut self.values.as_mut()[..self.extent] }
    }

    #[inline]
    pub fn set_extent(&mut self, extent: usize) {
        let old = std::mem::replace(&mut self.extent, extent);
        if extent > old {
            self.used_mut()[old..].fill(Value::BLANK);
        }
    }
}

impl<'gc> Base<'gc> {
    #[inline(always)]
    pub fn window(self) -> Window<'gc> {
        Window(self)
    }
}

impl<'gc> Window<'gc> {
    #[inline(always)]
    pub fn base(&self) -> Base<'gc> {
        self.0
    }

    /// The frame that starts at this one's slot `offset`, unless that is past `limit`.
    #[inline(always)]
    pub fn above(&self, offset: Slot, limit: Base<'gc>) -> Option<Self> {
        Some(self.address(offset)).filter(|&it| it <= limit.0).map(|it| Window(Base(it)))
    }

    #[inline(always)]
    fn address(&self, slot: Slot) -> NonNull<Value<'gc>> {
        // SAFETY: the array reaches a whole window past every base.
        unsafe { self.0.0.add(slot.into()) }
    }

    #[inline(always)]
    pub fn transfer(&mut self, Transfer { dst, src }: Transfer) {
        self[dst] = self[src];
    }

    /// Stores `values` in the slots from `first` on.
    #[inline(always)]
    pub fn fill(&mut self, first: Slot, values: impl Iterator<Item = Value<'gc>>) {
        let mut slot = first;
        for value in values {
            // There are few of them. A volatile store keeps the compiler from vectorising this.
            // SAFETY: as in `index`.
            unsafe { self.address(slot).write_volatile(value) };
            slot = slot.wrapping_add(1);
        }
    }

    /// `count` slots from `first` on.
    #[inline(always)]
    pub fn run(&self, first: Slot, count: u8) -> &[Value<'gc>] {
        // SAFETY: see `WIDTH`.
        unsafe { slice::from_raw_parts(self.address(first).as_ptr(), count.into()) }
    }
}

impl<'gc, S: Borrow<Slot>> Index<S> for Window<'gc> {
    type Output = Value<'gc>;

    #[inline(always)]
    fn index(&self, slot: S) -> &Value<'gc> {
        // SAFETY: the slot is in the array, and no other window is open.
        unsafe { self.address(*slot.borrow()).as_ref() }
    }
}

impl<'gc, S: Borrow<Slot>> IndexMut<S> for Window<'gc> {
    #[inline(always)]
    fn index_mut(&mut self, slot: S) -> &mut Value<'gc> {
        // SAFETY: as in `index`.
        unsafe { self.address(*slot.borrow()).as_mut() }
    }
}

// SAFETY: see the invariant. The slots are part of the root, so they need no barrier.
unsafe impl<'gc> Collect<'gc> for Slots<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(self.used());
    }
}

// SAFETY: a base points to no object.
unsafe impl<'gc> Collect<'gc> for Base<'gc> {
    const NEEDS_TRACE: bool = false;
}
