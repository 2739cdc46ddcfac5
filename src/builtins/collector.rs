//! What a program can ask of the collector. `gc` itself is a request, in `control`.

use super::declare::builtins;
use crate::heap::resident;
use crate::heap::stats::Pacing;
use crate::value::{Cx, Fault, Outcome, Symbol, Value};

builtins! {
    "cekko gc" {
        "gc-stats" () => gc_stats, "An association list of the collector's figures. The live ones are as of the last cycle, so call `gc` first for exact ones.";
        "gc-pacing" () => gc_pacing, "An association list of the collector's settings: `growth`, `min-sleep` and `increment`.";
        "set-gc-pacing!" (setting value) => set_gc_pacing, "Changes the `setting` that `gc-pacing` shows under that name.";
    }
}

fn gc_stats(cx: Cx<'_>) -> Value<'_> {
    let stats = cx.host.gauges.collector.borrow().clone();
    let (objects, bytes) = (cx.heap_objects(), cx.heap_bytes());
    let (live_objects, live_bytes) =
        if stats.cycles == 0 { (objects, bytes) } else { (stats.live_objects, stats.live_bytes) };
    let count = |n: u64| Value::integer(cx, n as i64);
    let milliseconds = |time: std::time::Duration| Value::float(cx, time.as_nanos() as f64 / 1e6);
    let figures = [
        ("live-objects", live_objects.into()),
        ("live-bytes", live_bytes.into()),
        ("reachable-bytes", if stats.cycles == 0 { bytes } else { stats.reachable_bytes }.into()),
        ("heap-objects", objects.into()),
        ("heap-bytes", bytes.into()),
        ("resident-bytes", resident::bytes().map_or(Value::FALSE, Value::from)),
        ("peak-bytes", stats.peak_bytes.max(bytes).into()),
        ("allocated-bytes", count(stats.freed_bytes + bytes as u64)),
        ("cycles", count(stats.cycles)),
        ("increments", count(stats.increments)),
        ("most-work", stats.most_work.into()),
        ("total-pause-ms", milliseconds(stats.total_pause)),
        ("longest-pause-ms", milliseconds(stats.longest_pause)),
    ];
    cx.list(figures.map(|(name, figure)| cx.cons(cx.symbol(name), figure)))
}

fn gc_pacing(cx: Cx<'_>) -> Value<'_> {
    let pacing = cx.host.gauges.pacing.get();
    let settings = [
        ("growth", Value::float(cx, pacing.growth)),
        ("min-sleep", pacing.min_sleep.into()),
        ("increment", pacing.increment.into()),
    ];
    cx.list(settings.map(|(name, value)| cx.cons(cx.symbol(name), value)))
}

fn set_gc_pacing<'gc>(cx: Cx<'gc>, setting: Symbol<'gc>, value: Value<'gc>) -> Outcome<'gc, ()> {
    let mut pacing = cx.host.gauges.pacing.get();
    let count = value.as_fixnum().and_then(|n| n.try_into().ok());
    let real = value.as_number().and_then(|number| Some(number.as_real()?.to_float()));
    let expected = |noun| Fault::expected(noun, value);
    match setting.name() {
        "growth" => pacing.growth = Pacing::check_growth(real).map_err(expected)?,
        "min-sleep" => pacing.min_sleep = count.ok_or_else(|| expected("a number of bytes"))?,
        "increment" => pacing.increment = Pacing::check_increment(count).map_err(expected)?,
        _ => return Err(Fault::expected("growth, min-sleep or increment", setting.into())),
    }
    cx.host.gauges.pacing.set(Pacing { is_the_programs: true, ..pacing });
    Ok(())
}
