//! Finding leaks from a program. `cekko/gc.sld` wraps most of these: it collects first, and passes
//! its continuation as `calls`, which is how the waiting frames come to be among the roots.

use super::declare::builtins;
use super::output::with_output;
use crate::inspect::edges::Label;
use crate::inspect::holders::Holder;
use crate::inspect::reachable::Reachable;
use crate::inspect::{census, dot, growth, path, retained, sites, snapshot, tracking};
use crate::port::{Content, os_string};
use crate::value::{Continuation, Cx, Outcome, Str, Value};

builtins! {
    "cekko gc" {
        "write-heap-graph" (object [port] [most]) => write_heap_graph,
            "Writes `object` as boxes and arrows, in Graphviz's DOT. It draws the nearest `most` objects, or 500.";
    }
    "cekko internal" {
        "%heap-census" (calls) => heap_census, "The list for `heap-census`.";
        "%heap-retained" (calls) => heap_retained, "The list for `heap-retained`.";
        "%heap-path" (calls object) => heap_path, "The list for `heap-path`.";
        "%heap-report" (calls) => |cx, calls| census::report(&Reachable::new(cx, Some(calls))?),
            "The text of `show-heap`.";
        "%retained-report" (calls [most]) => retained_report, "The text of `show-retained`.";
        "%write-heap-snapshot" (calls file) => write_heap_snapshot, "The work of `write-heap-snapshot`.";
        "%why-report" (calls object) => |cx, calls, it| path::report(&Reachable::new(cx, Some(calls))?, it),
            "The text of `show-why`.";
        "%sites-report" (calls most) => |cx, calls, most| sites::report(&Reachable::new(cx, Some(calls))?, most),
            "The text of `show-sites`.";
        "%track-allocations!" (calls on) => track_allocations, "Switches tracking, and tells whether it was on.";
        "%leak-report" (calls mark bytes times) => leak_report, "The text of `leaks?`.";
        "%live-bytes" () => |cx: Cx<'_>| cx.host.gauges.collector.borrow().live_bytes, "What survived the last cycle.";
        "%billed-bytes" () => billed_bytes, "All that the program has allocated, without what it took to compile it.";
    }
}

fn write_heap_graph<'gc>(
    cx: Cx<'gc>,
    object: Value<'gc>,
    port: Option<Value<'gc>>,
    most: Option<usize>,
) -> Outcome<'gc, ()> {
    let drawing = dot::draw(cx, object, most.unwrap_or(dot::USUAL_OBJECTS))?;
    with_output(cx, port, Content::Text, |output| output.write(cx, drawing.to_string().as_bytes()))
}

fn track_allocations<'gc>(
    cx: Cx<'gc>,
    calls: Continuation<'gc>,
    on: Value<'gc>,
) -> Outcome<'gc, bool> {
    let was_on = tracking::is_on(cx);
    tracking::switch(cx, Some(calls), on.is_true()).map(|()| was_on)
}

fn leak_report<'gc>(
    cx: Cx<'gc>,
    calls: Continuation<'gc>,
    mark: Value<'gc>,
    bytes: usize,
    times: usize,
) -> Outcome<'gc, String> {
    growth::per_call(&Reachable::new(cx, Some(calls))?, mark, bytes, times)
}

fn billed_bytes(cx: Cx<'_>) -> usize {
    let gauges = &cx.host.gauges;
    let all = gauges.collector.borrow().freed_bytes as usize + cx.heap_bytes();
    all.saturating_sub(gauges.unbilled_bytes.get())
}

fn write_heap_snapshot<'gc>(
    cx: Cx<'gc>,
    calls: Continuation<'gc>,
    file: String,
) -> Outcome<'gc, ()> {
    let written = snapshot::write(cx, Some(calls), os_string::from_text(&file).as_ref());
    written.map(drop).map_err(|fault| fault.by("write-heap-snapshot"))
}

fn heap_census<'gc>(cx: Cx<'gc>, calls: Continuation<'gc>) -> Outcome<'gc> {
    let census = census::take(&Reachable::new(cx, Some(calls))?)?;
    let rows = census.iter().map(|it| {
        [cx.symbol(&it.name.replace(' ', "-")).into(), it.objects.into(), it.bytes.into()]
    });
    Ok(cx.list(rows.map(|row: [Value; 3]| cx.list(row))))
}

fn heap_retained<'gc>(cx: Cx<'gc>, calls: Continuation<'gc>) -> Outcome<'gc> {
    let shares = retained::shares(&Reachable::new(cx, Some(calls))?)?;
    Ok(cx.list(shares.iter().map(|share| {
        let who = match share.group.holders() {
            (&[only], _) => holder(cx, only),
            (several, more) => {
                let others = more.then(|| Str::new(cx, "others").into());
                cx.list(several.iter().map(|&it| holder(cx, it)).chain(others))
            }
        };
        cx.list([who, share.objects.into(), share.bytes.into()])
    })))
}

fn retained_report<'gc>(
    cx: Cx<'gc>,
    calls: Continuation<'gc>,
    most: Option<usize>,
) -> Outcome<'gc, String> {
    retained::report(&Reachable::new(cx, Some(calls))?, most.unwrap_or(retained::USUAL_ROWS))
}

fn heap_path<'gc>(cx: Cx<'gc>, calls: Continuation<'gc>, object: Value<'gc>) -> Outcome<'gc> {
    let Some(path) = path::find(&Reachable::new(cx, Some(calls))?, object)? else {
        return Ok(Value::FALSE);
    };
    let runs = path.runs.iter().map(|run| match run.times {
        1 => step(cx, run.pattern[0]),
        times => cx.cons(times, cx.list(run.pattern.iter().map(|&label| step(cx, label)))),
    });
    Ok(cx.cons(holder(cx, path.holder), cx.list(runs)))
}

fn holder<'gc>(cx: Cx<'gc>, holder: Holder<'gc>) -> Value<'gc> {
    match holder {
        Holder::Name { name, library: None } => name.into(),
        _ => Str::new(cx, &*holder.to_string()).into(),
    }
}

fn step<'gc>(cx: Cx<'gc>, label: Label<'gc>) -> Value<'gc> {
    match (label, label.name()) {
        (_, Some(name)) => name.into(),
        (Label::Index(index), _) => index.into(),
        (Label::Car | Label::Cdr, _) => cx.symbol(&label.to_string()).into(),
        _ => Str::new(cx, &*path::describe(cx, label)).into(),
    }
}
