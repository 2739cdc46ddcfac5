//! What was made after some moment and is still alive: `,mark`, `,since` and the text of `leaks?`.
//!
//! A mark is just an object. The heap is a list in order of age, so all that stands before the mark
//! is younger, and no object has to be held or even noted.

use foldhash::HashSet;

use super::columns::{self, Align, counted, grouped, printable};
use super::holdings::{self, Gain};
use super::reachable::Reachable;
use super::{sites, tracking};
use crate::heap::age;
use crate::heap::stats::Bytes;
use crate::port::Port;
use crate::value::{Cx, Fault, Outcome, Pair, Value};

/// How many rows a leak's description has at most.
const LEAK_ROWS: usize = 5;

/// Notes the present. A full collection must come first.
pub fn mark(cx: Cx<'_>) {
    cx.roots.mark.set(cx, cx.cons(cx.heap_bytes(), Value::NIL).to::<Pair>());
}

/// The addresses of the objects that were made after `mark`.
fn younger<'gc>(reach: &Reachable<'gc>, mark: Value<'gc>) -> Outcome<'gc, HashSet<usize>> {
    let all = age::newest_first(reach.cx.into()).map(|object| object.address());
    let young = all.take_while(|&address| Some(address) != mark.address()).enumerate();
    young.map(|(done, address)| reach.poll(done).map(|()| address)).collect()
}

fn gains<'gc>(
    reach: &Reachable<'gc>,
    wanted: &dyn Fn(Value<'gc>) -> bool,
) -> Outcome<'gc, Vec<Gain>> {
    Ok(holdings::gains(&[], &holdings::count(reach, wanted)?))
}

fn gains_after<'gc>(reach: &Reachable<'gc>, mark: Value<'gc>) -> Outcome<'gc, Vec<Gain>> {
    let young = younger(reach, mark)?;
    gains(reach, &|object| object != mark && object.address().is_some_and(|it| young.contains(&it)))
}

/// A table of the `most` largest gains since the last [`mark`]. A full collection must come first.
pub fn report<'gc>(reach: &Reachable<'gc>, most: usize) -> Outcome<'gc, String> {
    let (cx, live) = (reach.cx, reach.cx.heap_bytes());
    let Some(mark) = cx.roots.mark.get::<Pair>() else {
        return Err(Fault::error("there is no mark").with_help(",mark notes the present"));
    };
    let (own, mut shown): (Vec<_>, Vec<_>) =
        gains_after(reach, mark.into())?.into_iter().partition(Gain::is_the_interpreters);
    let rest = shown.split_off(most.min(shown.len()));
    let sum = |name: String, gains: &[Gain]| {
        let (bytes, objects) =
            gains.iter().fold((0, 0), |s, it| (s.0 + it.bytes, s.1 + it.objects));
        let row = [Bytes(bytes).to_string(), grouped(objects), String::new(), name, String::new()];
        (bytes > 0).then_some(row)
    };
    let rows = shown.iter().map(|gain| {
        let [kind, site, holder] = gain.cells();
        [Bytes(gain.bytes).to_string(), grouped(gain.objects), kind, holder, site]
    });
    let rest = sum(format!("({} more)", grouped(rest.len())), &rest);
    let rows = rows.chain(rest).chain(sum("(the interpreter)".into(), &own));

    use Align::{Left, Right};
    let made = (if shown.iter().any(|gain| gain.site.is_some()) { "made at" } else { "" }, Left);
    let heads = [("bytes", Right), ("objects", Right), ("type", Left), ("held by", Left), made];
    let mut text = columns::table(heads, rows);
    if let Some(largest) = shown.first() {
        text += &held_through(&largest.path(reach)?);
    }
    let before = mark.car().as_fixnum().unwrap_or_default() as usize;
    text += &format!("live data has gone from {} to {}; ", Bytes(before), Bytes(live));
    Ok(match tracking::is_on(cx) {
        true => format!("{text}the split by place is {}\n", sites::ESTIMATE),
        false => format!("{text},sites on records places\n"),
    })
}

pub fn held_through(path: &[String]) -> String {
    format!("held through {}\n", printable(&path.join(" > ")))
}

/// What `times` calls have left behind since `mark` was made. The live data has grown by `bytes`.
pub fn per_call<'gc>(
    reach: &Reachable<'gc>,
    mark: Value<'gc>,
    bytes: usize,
    times: usize,
) -> Outcome<'gc, String> {
    let mut found = gains_after(reach, mark)?;
    // A port is the one object that grows in place.
    if found.iter().map(|gain| gain.bytes).sum::<usize>() < bytes / 2 {
        found = gains(reach, &|object| object.is::<Port>())?;
    }
    let least = found.first().map_or(0, |largest| largest.bytes / 50);
    let mut text = format!("{} stay after each call\n", per_unit(bytes as f64 / times as f64));
    for gain in found.iter().take(LEAK_ROWS).filter(|gain| gain.bytes > least) {
        let [kind, site, _] = gain.cells();
        let made = if site.is_empty() { site } else { format!(", made at {site}") };
        text += &format!("{kind}{made}, {}", held_through(&gain.path(reach)?));
    }
    Ok(text.trim_end().into())
}

/// A number of bytes that may well be a fraction.
pub fn per_unit(bytes: f64) -> String {
    match bytes {
        ..0.995 => format!("{bytes:.2} bytes"),
        ..1023.5 => counted(bytes.round(), "byte"),
        _ => Bytes(bytes.round() as usize).to_string(),
    }
}
