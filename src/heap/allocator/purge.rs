//! Giving free memory back to the system.
//!
//! Left alone, mimalloc does that inside some later allocation, all at once. After a spike that
//! stops the program for a tenth of a second, and a program that waits never gets there. So a
//! thread does it instead.

use std::ffi::c_long;
use std::thread;
use std::time::Duration;

use libmimalloc_sys as mi;

const ROUND: Duration = Duration::from_secs(1);

/// `mi_option_purge_delay`, in milliseconds. The bindings have no name for it.
const PURGE_DELAY: mi::mi_option_t = 15;
const WEEKS: c_long = 2_000_000_000;

pub fn release_free_memory() {
    // SAFETY: this has no precondition.
    unsafe { mi::mi_collect(true) }
}

/// If there can be no further thread, mimalloc goes on as it would.
pub fn start_janitor() {
    let rounds = || {
        loop {
            thread::sleep(ROUND);
            // mimalloc ignores the request from a thread that has never allocated.
            // SAFETY: this has no precondition.
            unsafe { mi::mi_thread_init() };
            release_free_memory();
        }
    };
    // SAFETY: an option may be set while no other thread runs.
    let set_delay = |delay| unsafe { mi::mi_option_set(PURGE_DELAY, delay) };
    set_delay(WEEKS);
    if thread::Builder::new().stack_size(128 << 10).spawn(rounds).is_err() {
        set_delay(ROUND.as_millis() as c_long);
    }
}
