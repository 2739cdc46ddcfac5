//! The live objects, counted by type.

use foldhash::HashMap;

use super::columns::{self, Align, grouped};
use super::edges::{bytes, type_name};
use super::reachable::Reachable;
use crate::heap::stats::{Bytes, TypeCount};
use crate::value::Outcome;

/// The name under which the report has what no value accounts for: the symbol table, the core
/// forms of code that has yet to be compiled, and the like.
const OTHER: &str = "(other)";

/// A count for each type that has a live object, largest first.
pub fn take<'gc>(reach: &Reachable<'gc>) -> Outcome<'gc, Vec<TypeCount>> {
    let mut totals = HashMap::<&str, (usize, usize)>::default();
    for (done, &object) in reach.objects().iter().enumerate() {
        reach.poll(done)?;
        let total = totals.entry(type_name(object)).or_default();
        *total = (total.0 + 1, total.1 + bytes(object));
    }
    let count =
        |(name, (objects, bytes)): (&str, _)| TypeCount { name: name.into(), objects, bytes };
    let mut census: Vec<_> = totals.into_iter().map(count).collect();
    census.sort_by(|a, b| b.bytes.cmp(&a.bytes).then_with(|| a.name.cmp(&b.name)));
    Ok(census)
}

/// The census as a table, with the change since the last report. A full collection must come
/// first, so that the heap's own count of bytes is the total.
pub fn report<'gc>(reach: &Reachable<'gc>) -> Outcome<'gc, String> {
    let mut census = take(reach)?;
    let objects = census.iter().map(|count| count.objects).sum();
    let counted = census.iter().map(|count| count.bytes).sum();
    let bytes = reach.cx.heap_bytes().max(counted);
    census.push(TypeCount { name: OTHER.into(), objects: 0, bytes: bytes - counted });
    census.push(TypeCount { name: "(total)".into(), objects, bytes });
    let last = reach.cx.host.gauges.last_census.replace(Some(census.clone()));
    Ok(match last {
        Some(last) => table_of_changes(census, &last),
        None => plain_table(&census),
    })
}

fn plain_table(census: &[TypeCount]) -> String {
    let heads = [("type", Align::Left), ("objects", Align::Right), ("bytes", Align::Right)];
    columns::table(heads, census.iter().map(cells))
}

fn table_of_changes(census: Vec<TypeCount>, last: &[TypeCount]) -> String {
    let mut before: HashMap<_, _> = last.iter().map(|it| (&*it.name, it)).collect();
    let earlier: Vec<_> = census.iter().map(|now| before.remove(&*now.name)).collect();
    let mut rows: Vec<_> = census.into_iter().zip(earlier).collect();

    // A type that has died out gets one more row, above the two that sum up.
    let gone = last.iter().filter(|it| before.contains_key(&*it.name));
    let gone = gone.map(|it| (TypeCount { name: it.name.clone(), objects: 0, bytes: 0 }, Some(it)));
    let end = rows.len() - 2;
    rows.splice(end..end, gone);

    let rows = rows.iter().map(|(now, before)| {
        let (objects, bytes) = before.map_or((0, 0), |it| (it.objects, it.bytes));
        let [name, objects_now, bytes_now] = cells(now);
        let more_objects = change(objects, now.objects, grouped);
        let more_bytes = change(bytes, now.bytes, |n| Bytes(n).to_string());
        [name, objects_now, more_objects, bytes_now, more_bytes]
    });
    let [objects, change, bytes] = ["objects", "change", "bytes"].map(|it| (it, Align::Right));
    columns::table([("type", Align::Left), objects, change, bytes, change], rows)
}

fn cells(count: &TypeCount) -> [String; 3] {
    let objects = if count.name == OTHER { String::new() } else { grouped(count.objects) };
    [count.name.clone(), objects, Bytes(count.bytes).to_string()]
}

fn change(before: usize, now: usize, show: fn(usize) -> String) -> String {
    let sign = if now > before { '+' } else { '-' };
    if now == before { String::new() } else { format!("{sign}{}", show(now.abs_diff(before))) }
}
