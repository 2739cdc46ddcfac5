//! Switching the recording of allocation sites on and off, also while a program runs.
//!
//! Invariant: code has probes only while a profile is taken or sites are recorded.

use super::reachable::Reachable;
use crate::heap::sites::Samples;
use crate::heap::stats::Probes;
use crate::machine::sampled_run::reprobe;
use crate::value::{Continuation, Cx, Outcome};

pub fn is_on(cx: Cx<'_>) -> bool {
    cx.host.gauges.samples.borrow().is_some()
}

/// To switch it off forgets what was recorded. `calls` is the continuation of the program that asks.
pub fn switch<'gc>(cx: Cx<'gc>, calls: Option<Continuation<'gc>>, on: bool) -> Outcome<'gc, ()> {
    if on != is_on(cx) {
        cx.host.gauges.samples.replace(on.then(Samples::default));
        cx.sampled.retain(|_| false);
    }
    place_probes(cx, calls)
}

/// Gives all code the probes that are now called for. If this is interrupted some code keeps its old
/// ones, which changes nothing in what it does.
pub fn place_probes<'gc>(cx: Cx<'gc>, calls: Option<Continuation<'gc>>) -> Outcome<'gc, ()> {
    let gauges = &cx.host.gauges;
    let wanted = if is_on(cx) { Some(Probes::Allocations) } else { gauges.profiling.get() };
    if gauges.probes.replace(wanted) != wanted {
        let reach = Reachable::new(cx, calls)?;
        reach.objects().iter().filter_map(|it| it.to()).for_each(|code| reprobe(cx, code));
    }
    Ok(())
}
