//! How the machine gets from one transition to the next, quickly.
//!
//! `routines` has the threaded code, which works on `registers` and `frames`. `probes` stand in for
//! some routines while a profiler is on.

#![allow(unsafe_code)]

pub mod frames;
pub mod probes;
pub mod registers;
mod routines;

use crate::code::Code;
use crate::value::Cx;
pub use routines::run;
use routines::{METERED, ROUTINES};

/// Makes `code` ready to be entered. The environment must then make room for its frame.
#[inline]
pub fn thread<'gc>(cx: Cx<'gc>, code: Code<'gc>) {
    if !code.is_threaded() {
        rethread(cx, code);
    }
}

/// Gives `code` the routines that the limits and the profilers now call for.
pub fn rethread<'gc>(cx: Cx<'gc>, code: Code<'gc>) {
    let is_metered = cx.options().limits.work.is_some();
    let plain = if is_metered { &METERED } else { &ROUTINES };
    let probed = cx.host.gauges.probes.get().map(|it| probes::routines(it, is_metered));
    // SAFETY: these are this folder's routines.
    unsafe { code.thread(cx, probed.unwrap_or(plain)) };
}
