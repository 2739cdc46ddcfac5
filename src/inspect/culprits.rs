//! Who has filled the heap, for the error at the heap limit.
//!
//! Memory is short then, so this does not number the objects as [`super::reachable`] does. It takes a
//! bit for every 16 bytes of the heap, and a few queues of fixed size. Each object counts for the first
//! holder that reaches it.
//!
//! The search is breadth first, so a chain of any length needs little room. What does not fit in the
//! queue is searched at once with another, so a wide vector or a large tree needs little too. Only a
//! graph that fills every queue loses some objects, and the sizes are then given as "at least".

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::address_map::AddressSet;
use super::edges::{Label, bytes, for_each_edge, for_each_weak_entry};
use super::holders::{Holder, Roots};
use super::shape::{Place, Shape, shared_label};
use crate::code::Global;
use crate::heap::stats::Bytes;
use crate::machine::Machine;
use crate::value::{Cx, Value};

const QUEUES: usize = 16;
const QUEUE_LEN: usize = 1 << 14;

const SHOWN_HOLDERS: usize = 3;

/// A holder is to blame if it has an eighth of the limit, or this much. If none has, the program
/// has asked for too much at once, and the place of the error says all.
const SURELY_LARGE: usize = 16 << 20;

struct Search<'a, 'gc> {
    cx: Cx<'gc>,
    roots: &'a Roots<'gc>,
    seen: AddressSet,
    queues: [VecDeque<(Value<'gc>, Place)>; QUEUES],
    shape: Shape<'gc>,
    has_lost_some: bool,
}

/// The notes for the report on a program that `machine` has stopped at the heap limit.
pub fn notes<'gc>(cx: Cx<'gc>, machine: &Machine<'gc>) -> Vec<String> {
    let roots = Roots::new(cx, None);
    let (seen, queues, shape) = Default::default();
    let mut search = Search { cx, roots: &roots, seen, queues, shape, has_lost_some: false };

    // A name's own value counts for it, whoever else refers to that.
    let mut own = roots.held.clone();
    own.retain(|&(_, root)| search.seen.insert(root));
    let mut turns: Vec<_> = own.chunk_by(|a, b| a.0 == b.0).map(|it| (it[0].0, it)).collect();
    turns.sort_by_key(|&(holder, _)| holder != Holder::Interpreter);
    turns.push((Holder::Calls, &[]));

    let (mut largest, mut bulk) = (Vec::new(), None);
    for (holder, held) in turns {
        search.shape = Shape::new();
        held.iter().for_each(|&(_, root)| search.start(0, Label::Key, root));
        if holder == Holder::Calls {
            search.calls(machine);
        }
        let bytes = search.shape.bytes();
        if largest.first().is_none_or(|&(_, most)| bytes > most) {
            bulk = search.shape.bulk(cx);
        }
        largest.push((holder, bytes));
        largest.sort_by_key(|&(_, bytes)| Reverse(bytes));
        largest.truncate(SHOWN_HOLDERS);
    }

    let (culprit, most) = largest[0];
    if most < SURELY_LARGE.min(cx.options().limits.heap / 8) || cx.host.must_stop_after(0) {
        return Vec::new();
    }
    largest.retain(|&(_, bytes)| bytes >= most / 50);
    let hedge = if search.has_lost_some { "at least " } else { "" };
    let shares = largest.iter().map(|&(holder, size)| format!("{holder} ({hedge}{})", Bytes(size)));
    let path = bulk.map(|(steps, end)| {
        let steps: String = steps.iter().map(|step| format!(" > {step}")).collect();
        format!("mostly in {culprit}{steps}: {end}")
    });
    [format!("held by {}", Vec::from_iter(shares).join(", "))].into_iter().chain(path).collect()
}

impl<'gc> Search<'_, 'gc> {
    /// The frames that are not on the heap are treated as a segment of those that are.
    fn calls(&mut self, machine: &Machine<'gc>) {
        let dynamic = self.cx.dynamic.get();
        let frames = machine.active_frames().chain([machine.running()]);
        let locals = frames.flat_map(|(control, slots)| {
            slots.iter().enumerate().map(move |(slot, &it)| (Label::Local(control, slot), it))
        });
        let others = [
            (Label::Part("frames"), machine.frozen_frames().map_or(Value::FALSE, Value::from)),
            (Label::Part("parameterize"), dynamic.parameters),
            (Label::Part("dynamic-wind"), dynamic.winders),
            (Label::Part("exception handlers"), dynamic.handlers),
        ];
        let place = self.shape.step(0, Label::Key, Value::FALSE);
        for (label, value) in locals.chain(others) {
            if self.seen.insert(value) {
                self.start(place, label, value);
            }
        }
    }

    fn start(&mut self, from: Place, label: Label<'gc>, root: Value<'gc>) {
        let place = self.shape.step(from, label, root);
        self.explore(0, root, place);
    }

    /// Counts `object` and all that is new beyond it, with the queues from `level` on.
    fn explore(&mut self, level: usize, object: Value<'gc>, place: Place) {
        let (cx, mut next) = (self.cx, Some((object, place)));
        while let Some((object, place)) = next.filter(|_| !cx.host.must_stop_after(0)) {
            self.shape.count(place, bytes(object));
            let covered = object.to::<Global>().is_some_and(|global| self.roots.cover(global));
            let shared = shared_label(cx, object);
            // Many elements must leave room for the link of the chain that their vector is in.
            let room = if shared.is_some() { QUEUE_LEN / 2 } else { QUEUE_LEN };
            let mut meet = |label, value| {
                let label = if label == Label::Key { label } else { shared.unwrap_or(label) };
                if !covered || matches!(label, Label::Internal(_)) {
                    self.meet(level, room, place, label, value);
                }
            };
            for_each_edge(cx, object, &mut meet);
            for_each_weak_entry(cx, object, |_, value| meet(Label::WeakEntry, value));
            next = self.queues[level].pop_front();
        }
    }

    fn meet(&mut self, level: usize, room: usize, from: Place, label: Label<'gc>, to: Value<'gc>) {
        let fits = self.queues[level].len() < room;
        if !fits && level + 1 == QUEUES {
            self.has_lost_some = true;
        } else if self.seen.insert(to) {
            let place = self.shape.step(from, label, to);
            match fits {
                true => self.queues[level].push_back((to, place)),
                false => self.explore(level + 1, to, place),
            }
        }
    }
}
