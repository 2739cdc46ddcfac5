//! Giving free memory back to the system.
//!
//! Left alone, mimalloc does that inside some later allocation, all at once. After a spike that
//! stops the program for a tenth of a second, and a program that waits never gets there. So a
//! thread does it instead, a second after a cycle has freed something.

#![allow(unsafe_code)]

use std::ffi::c_long;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, Thread};
use std::time::Duration;

use libmimalloc_sys as mi;

use super::pool;

const DELAY: Duration = Duration::from_secs(1);

/// `mi_option_purge_delay`, in milliseconds. The bindings have no name for it.
const PURGE_DELAY: mi::mi_option_t = 15;
const WEEKS: c_long = 2_000_000_000;

/// Whether the process runs on this allocator. A host that has the library's default features need not.
static IS_IN_USE: AtomicBool = AtomicBool::new(false);

/// Takes the giving back of memory over from mimalloc. The command calls this as it starts.
pub fn take_over_purging() {
    // SAFETY: an option is one word, which mimalloc reads when it next needs it.
    unsafe { mi::mi_option_set(PURGE_DELAY, WEEKS) };
    IS_IN_USE.store(true, Ordering::Relaxed);
}

pub fn is_in_use() -> bool {
    IS_IN_USE.load(Ordering::Relaxed)
}

pub fn release_now() {
    if is_in_use() {
        pool::purge();
        // SAFETY: these have no precondition. mimalloc would ignore a thread that it does not know.
        unsafe {
            mi::mi_thread_init();
            mi::mi_collect(true);
        }
    }
}

/// If there can be no further thread, only [`release_now`] gives anything back.
pub fn release_soon() {
    static PURGER: OnceLock<Option<Thread>> = OnceLock::new();
    let rounds = || loop {
        thread::park();
        thread::sleep(DELAY);
        release_now();
    };
    if is_in_use() {
        let start = || {
            Some(thread::Builder::new().stack_size(128 << 10).spawn(rounds).ok()?.thread().clone())
        };
        PURGER.get_or_init(start).iter().for_each(Thread::unpark);
    }
}
