//! The report of `--gc-stats`.

use crate::heap::resident;
use crate::heap::stats::Bytes;
use crate::machine::engine::Engine;
use crate::process::streams::complain;

pub fn print(engine: &mut Engine) {
    let resident = resident::bytes().map_or("unknown".into(), |bytes| Bytes(bytes).to_string());
    let during = engine.host.gauges.collector.borrow().clone();
    engine.collect_fully();
    let after = engine.host.gauges.collector.borrow();
    let milliseconds = |time: std::time::Duration| time.as_secs_f64() * 1e3;
    complain(&format_args!(
        "live objects:   {}\nlive bytes:     {}\npeak heap:      {}\nresident:       {resident}\n\
         allocated:      {}\n\
         cycles:         {}\nincrements:     {}\ntotal pause:    {:.3} ms\nlongest pause:  {:.3} ms",
        after.live_objects,
        after.live_bytes,
        Bytes(after.peak_bytes),
        Bytes(after.freed_bytes as usize + after.live_bytes),
        during.cycles,
        during.increments,
        milliseconds(during.total_pause),
        milliseconds(during.longest_pause),
    ));
}
