//! Handles: the typed pointers that convert to and from a [`Value`](super::Value).
//!
//! Invariant: each [`Kind`] has one handle type. `handle!` sees to that, and a value's tag can then
//! be trusted to name the type of its object.

#![allow(unsafe_code)]

use gc_arena::Gc;

use super::kind::Kind;

/// A `Copy` pointer to a heap object of one kind, which compares by identity.
///
/// # Safety
///
/// No other type may have the same `KIND`, and `restore` must undo `erase`.
pub unsafe trait Handle<'gc>: Copy {
    const KIND: Kind;

    fn erase(self) -> Gc<'gc, ()>;

    /// # Safety
    ///
    /// `erased` must have come from `erase` on this same type.
    unsafe fn restore(erased: Gc<'gc, ()>) -> Self;
}

/// Claiming a kind twice makes two conflicting implementations of this, which do not compile.
#[allow(dead_code, reason = "it is there to be implemented")]
pub trait Claimed<const KIND: u8> {}

/// Defines the handle for the [`Kind`] of the same name: `handle!(Pair(Gc<'gc, Fields<'gc>>));`
macro_rules! handle {
    ($(#[$doc:meta])* $name:ident($pointer:ty)) => {
        $(#[$doc])*
        #[derive(Clone, Copy, gc_arena::Collect)]
        #[collect(no_drop)]
        pub struct $name<'gc>($pointer);

        #[allow(unsafe_code)]
        const _: () = {
            use gc_arena::Gc;
            use $crate::heap::object::Pointer;
            use $crate::value::handle::{Claimed, Handle};
            use $crate::value::{Kind, Value};

            impl Claimed<{ Kind::$name as u8 }> for Kind {}

            // SAFETY: the kind has just been claimed, and both methods forward to the pointer.
            unsafe impl<'gc> Handle<'gc> for $name<'gc> {
                const KIND: Kind = Kind::$name;

                #[inline(always)]
                fn erase(self) -> Gc<'gc, ()> {
                    Pointer::erase(self.0)
                }

                #[inline(always)]
                unsafe fn restore(erased: Gc<'gc, ()>) -> Self {
                    // SAFETY: the caller's promise holds for the inner pointer too.
                    $name(unsafe { Pointer::restore(erased) })
                }
            }

            impl<'gc> std::ops::Deref for $name<'gc> {
                type Target = $pointer;

                #[inline(always)]
                fn deref(&self) -> &$pointer {
                    &self.0
                }
            }

            impl<'gc> From<$name<'gc>> for Value<'gc> {
                #[inline(always)]
                fn from(handle: $name<'gc>) -> Self {
                    Value::from_object(handle)
                }
            }

            impl PartialEq for $name<'_> {
                #[inline(always)]
                fn eq(&self, other: &Self) -> bool {
                    Gc::ptr_eq(self.erase(), other.erase())
                }
            }

            impl Eq for $name<'_> {}

            impl std::fmt::Debug for $name<'_> {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    Value::from(*self).fmt(f)
                }
            }
        };
    };
}

pub(crate) use handle;
