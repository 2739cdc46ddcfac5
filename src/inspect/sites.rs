//! Where the live objects were made, from the samples that `machine/sampler.rs` has taken.
//!
//! A sample stands for as many objects as the inverse of its chance of being taken. It is weighed by
//! its object's present size, so a sum over samples estimates live bytes.

use std::collections::BTreeMap;
use std::iter;
use std::rc::Rc;

use super::columns::{self, Align, grouped, printable};
use super::edges::{bytes, type_name};
use super::owners::Owners;
use super::reachable::{Number, Reachable};
use super::tracking;
use crate::heap::sites::{Frame, Stack, Tally};
use crate::heap::stats::Bytes;
use crate::machine::observe::frames_of;
use crate::machine::stacks::{Line, frames_at};
use crate::value::{Fault, Outcome, Segment, Shard, Table, Value};

pub const ESTIMATE: &str = "estimated by sampling";

/// A sampled object, or a sampled part of one.
pub struct Sampled {
    pub object: Number,
    pub stack: Stack,
    /// What it stands for.
    pub objects: f64,
    pub bytes: f64,
}

impl Sampled {
    /// The innermost of the user's lines, or else the part of cekko that made it.
    pub fn site(&self) -> &Rc<Frame> {
        self.stack.iter().find(|frame| frame.place.is_some()).unwrap_or(&self.stack[0])
    }
}

/// `object` and its parts that were allocated apart from it, each with its size.
pub fn parts(object: Value<'_>) -> impl Iterator<Item = (Value<'_>, usize)> {
    let shards = move || object.to::<Table>().into_iter().flat_map(Table::shards);
    let own = bytes(object) - shards().map(Shard::bytes).sum::<usize>();
    iter::once((object, own)).chain(shards().map(|shard| (shard.into(), shard.bytes())))
}

/// The samples among the live objects and parts that are `wanted`.
pub fn sampled<'gc>(
    reach: &Reachable<'gc>,
    wanted: &dyn Fn(Value<'gc>) -> bool,
) -> Outcome<'gc, Vec<Sampled>> {
    let (samples, mut found) = (reach.cx.host.gauges.samples.borrow(), Vec::new());
    let Some(samples) = &*samples else { return Ok(found) };
    for (object, &whole) in (0..).zip(reach.objects()) {
        reach.poll(object as usize)?;
        for (part, size) in parts(whole) {
            let sample = part.address().and_then(|address| samples.0.get(&address));
            let Some(sample) = sample.filter(|_| wanted(part)) else { continue };
            let stack = part.to().and_then(waiting_line).unwrap_or_else(|| sample.stack.clone());
            let objects = if part == whole { sample.objects } else { 0.0 };
            found.push(Sampled { object, stack, objects, bytes: sample.objects * size as f64 });
        }
    }
    Ok(found)
}

/// Frames are moved to the heap wherever the program happens to be. What made them is the call that
/// they wait for.
pub fn waiting_line(segment: Segment<'_>) -> Option<Stack> {
    let stacks = frames_of(segment).map(|(control, _)| frames_at(control, Line::Current));
    stacks.filter(|stack| stack.iter().any(|frame| frame.place.is_some())).last()
}

/// Live bytes by the stack that made them.
pub fn tally<'gc>(reach: &Reachable<'gc>) -> Outcome<'gc, Tally> {
    let mut tally = Tally::default();
    for sample in sampled(reach, &|_| true)? {
        *tally.0.entry(sample.stack).or_default() += sample.bytes;
    }
    Ok(tally)
}

/// A table of the `most` places that made most of the live bytes.
pub fn report<'gc>(reach: &Reachable<'gc>, most: usize) -> Outcome<'gc, String> {
    if !tracking::is_on(reach.cx) {
        return Err(Fault::error("allocations are not being tracked").with_help(
            "start with --track-allocations, or switch it on: ,sites on or (track-allocations! #t)",
        ));
    }
    let mut sites = BTreeMap::<Rc<Frame>, (f64, BTreeMap<&str, f64>)>::new();
    for sample in sampled(reach, &|_| true)?.iter().filter(|it| it.site().place.is_some()) {
        let (objects, types) = sites.entry(sample.site().clone()).or_default();
        *objects += sample.objects;
        *types.entry(type_name(reach.object(sample.object))).or_default() += sample.bytes;
    }
    let mut sites = Vec::from_iter(sites.iter().map(|(site, (objects, types))| {
        let largest = types.iter().max_by(|a, b| a.1.total_cmp(b.1)).map_or("", |it| it.0);
        (types.values().sum::<f64>() as usize, objects.round() as usize, largest, site)
    }));
    sites.sort_by_key(|site| std::cmp::Reverse(site.0));
    let known: usize = sites.iter().map(|site| site.0).sum();
    let rest = sites.split_off(most.min(sites.len()));
    let rows = sites.iter().map(|&(bytes, objects, largest, site)| {
        let texts = [largest, site.place.as_deref().unwrap_or_default(), &site.name];
        let [largest, place, name] = texts.map(printable);
        [Bytes(bytes).to_string(), grouped(objects), largest, place, name]
    });
    let rest = (!rest.is_empty()).then(|| {
        let (bytes, objects) = rest.iter().fold((0, 0), |sum, it| (sum.0 + it.0, sum.1 + it.1));
        let more = format!("({} more)", grouped(rest.len()));
        [Bytes(bytes).to_string(), grouped(objects), String::new(), more, String::new()]
    });

    use Align::{Left, Right};
    let heads =
        [("bytes", Right), ("objects", Right), ("mostly", Left), ("made at", Left), ("in", Left)];
    Ok(format!(
        "{}{} by these lines, {ESTIMATE}; {} live in all\n",
        columns::table(heads, rows.chain(rest)),
        Bytes(known),
        Bytes(reach.cx.heap_bytes()),
    ))
}

/// A line on where `object` was made, if that is tracked. If it has not been sampled, the nearest
/// object that has, of its type and with its holders, stands in for it.
pub fn made_at<'gc>(
    reach: &Reachable<'gc>,
    owners: &Owners<'gc>,
    object: Number,
) -> Outcome<'gc, String> {
    if !tracking::is_on(reach.cx) {
        return Ok(String::new());
    }
    let class = |it: Number| (owners.of(it), type_name(reach.object(it)));
    let samples = sampled(reach, &|_| true)?;
    let alike = samples.iter().filter(|it| class(it.object) == class(object));
    let Some(sample) = alike.min_by_key(|it| it.object.abs_diff(object)) else {
        return Ok(
            "made at an unknown place: it was not sampled, or is older than the tracking\n".into()
        );
    };
    let site = sample.site();
    let place = match &site.place {
        Some(place) => printable(&format!("at {place}, in {}", site.name)),
        None => "by the interpreter".into(),
    };
    Ok(match sample.object == object {
        true => format!("made {place}\n"),
        false => format!("probably made {place}: it was not sampled, but one like it was\n"),
    })
}
