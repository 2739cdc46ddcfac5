//! An emergency reserve of address space, for a process under `ulimit -v`.
//!
//! Rust aborts when an allocation fails, and the heap limit cannot foresee every failure: free room
//! may be in pieces, and a builtin has buffers of its own. So some room is held back, untouched. The
//! allocation that fails gets it, and the program then gets the usual error.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicPtr};

use libmimalloc_sys as mi;

use crate::options::address_space_limit;

static RESERVE: AtomicPtr<c_void> = AtomicPtr::new(ptr::null_mut());
static IS_DRAWN_ON: AtomicBool = AtomicBool::new(false);

/// Whether an allocation has needed the reserve since it was last refilled.
#[inline]
pub fn is_drawn_on() -> bool {
    IS_DRAWN_ON.load(Relaxed)
}

/// Holds room back if it is not held already. Returns false if there is not enough.
pub fn refill() -> bool {
    IS_DRAWN_ON.store(false, Relaxed);
    let Some(limit) = address_space_limit().filter(|_| RESERVE.load(Relaxed).is_null()) else {
        return true;
    };
    // SAFETY: this takes any size.
    let reserve = unsafe { mi::mi_malloc((limit / 8).min(1 << 30)) };
    RESERVE.store(reserve, Relaxed);
    !reserve.is_null()
}

/// What `allocate` gives, if need be with the reserve. Null means no memory.
#[inline(always)]
pub fn drawing_on(allocate: impl Fn() -> *mut c_void) -> *mut u8 {
    let block = allocate();
    if block.is_null() && draw() { allocate() } else { block }.cast()
}

#[cold]
fn draw() -> bool {
    let reserve = RESERVE.swap(ptr::null_mut(), Relaxed);
    IS_DRAWN_ON.fetch_or(!reserve.is_null(), Relaxed);
    // SAFETY: the reserve came from mimalloc, and only this thread has it now. Null is allowed.
    unsafe { mi::mi_free(reserve) };
    !reserve.is_null()
}
