//! Reading the header that gc-arena puts just below each object's fields. It has no call for this,
//! which is why its version is pinned.

#![allow(unsafe_code)]

use std::ptr::NonNull;

use gc_arena::Gc;

#[repr(C)]
struct Header {
    older: Option<Address>,
    /// The address of the type's functions, with the colour in its low bits.
    tagged: usize,
}

/// Both bits are clear if the object is white, and has no weak pointer that would keep its shell.
const COLOUR: usize = 0b11;

/// Where an object's fields are. This keeps nothing alive.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(transparent)]
pub struct Address(NonNull<()>);

/// What the header says just now.
#[derive(Clone, Copy)]
pub struct Reading {
    /// The object that was made before this one. The sweep follows these links.
    pub older: Option<Address>,
    /// During a sweep: whether that will leave this object on the list.
    pub stays: bool,
}

impl Address {
    /// This is good only for [`Address::prefetch`].
    #[inline(always)]
    pub fn of_fields<T>(fields: &T) -> Self {
        Address(NonNull::from_ref(fields).cast())
    }

    #[inline(always)]
    pub fn of(object: Gc<'_, ()>) -> Self {
        // SAFETY: a `Gc` is never null.
        Address(unsafe { NonNull::new_unchecked(Gc::as_ptr(object).cast_mut()) })
    }

    /// # Safety
    ///
    /// The object must not have been freed.
    #[inline(always)]
    pub unsafe fn read(self) -> Reading {
        // SAFETY: every object has a header. `age::newest_first` checks which word is which.
        let Header { older, tagged } = unsafe { self.0.cast::<Header>().sub(1).read() };
        Reading { older, stays: tagged & COLOUR != 0 }
    }

    /// # Safety
    ///
    /// The object must be of this visit's heap, and must not have been freed.
    #[inline(always)]
    pub unsafe fn object<'gc>(self) -> Gc<'gc, ()> {
        // SAFETY: the caller promises that.
        unsafe { Gc::from_ptr(self.0.as_ptr()) }
    }

    /// Asks the processor to fetch what lies `distance` bytes below the fields.
    #[inline(always)]
    pub fn prefetch(self, distance: usize) {
        let _address = self.0.as_ptr().cast::<i8>().wrapping_sub(distance);
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch is only a hint, and may name any address.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address);
        }
    }
}
