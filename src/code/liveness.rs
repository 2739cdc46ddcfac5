//! Which slots a piece of code may still read. This is what makes the machine safe for space.
//!
//! It is the usual backward flow analysis, done when the collector or `call/cc` first meets a
//! frame of the code. Most code is never met.

use super::Code;
use super::op::{Access, Op, Slot};
use crate::value::Value;

/// Slots above this are never blanked, which keeps the analysis linear in the size of the code.
const TRACKED_SLOTS: usize = 1024;

const BITS: usize = u64::BITS as usize;

fn words(code: Code<'_>) -> usize {
    code.frame_size.min(TRACKED_SLOTS).div_ceil(BITS)
}

/// Empties those of a frame's `slots` that are not read from `position` on.
#[inline]
pub fn blank_dead<'gc>(code: Code<'gc>, position: usize, slots: &mut [Value<'gc>]) {
    let words = words(code);
    let live = &code.liveness.get_or_init(|| kept(code))[position * words..][..words];
    for (slots, &live) in slots.chunks_mut(BITS).zip(live) {
        for (bit, slot) in slots.iter_mut().enumerate() {
            *slot = if live >> bit & 1 == 1 { *slot } else { Value::BLANK };
        }
    }
}

#[cold]
fn kept(code: Code<'_>) -> Box<[u64]> {
    match code.is_debuggable {
        true => vec![u64::MAX; code.instructions().len() * words(code)].into(),
        false => analyse(code),
    }
}

/// A test of whether a slot may be read from a position on.
pub fn is_read(code: Code<'_>) -> impl Fn(usize, Slot) -> bool + use<> {
    let (live, words) = (analyse(code), words(code));
    move |position, slot| {
        let word = live[position * words..][..words].get(usize::from(slot) / BITS);
        word.is_none_or(|word| word >> (usize::from(slot) % BITS) & 1 == 1)
    }
}

/// For each position, and for the one past the end, the set of slots that are live there.
///
/// One backward pass settles code without loops. What is live at a loop's head is then carried
/// round, outer loops first, so that deeply nested loops do not each cost a pass.
#[cold]
fn analyse(code: Code<'_>) -> Box<[u64]> {
    let mut flow = Flow::new(code);
    for position in (0..flow.ops.len()).rev() {
        flow.update(position);
    }
    let edges = (0..flow.ops.len()).flat_map(|from| {
        flow.successors(from).chain(flow.slow_paths(from)).map(move |to| (to, from))
    });
    let mut edges: Vec<_> = edges.collect();
    let mut stale: Vec<_> = edges.iter().filter(|(to, from)| to <= from).map(|it| it.1).collect();
    edges.sort_unstable();
    while let Some(position) = stale.pop() {
        if flow.update(position) {
            let into = &edges[edges.partition_point(|&(to, _)| to < position)..];
            stale.extend(into.iter().take_while(|it| it.0 == position).map(|it| it.1));
        }
    }
    flow.live.into()
}

struct Flow<'gc> {
    code: Code<'gc>,
    ops: Vec<Op<'gc>>,
    /// Pairs of a guard's position and its slow path's, in order.
    guards: Vec<(usize, usize)>,
    live: Vec<u64>,
    accesses: Vec<Access>,
}

impl<'gc> Flow<'gc> {
    fn new(code: Code<'gc>) -> Self {
        let ops: Vec<_> = code.ops().collect();
        let guards = code.guards.iter().map(|it| (it.at as usize, it.slow_path as usize)).collect();
        let live = vec![0; (ops.len() + 1) * words(code)];
        Flow { code, ops, guards, live, accesses: Vec::new() }
    }

    /// Where control may go after the instruction at `position`.
    fn successors(&self, position: usize) -> impl Iterator<Item = usize> {
        let op = self.ops[position];
        op.falls_through().then_some(position + 1).into_iter().chain(op.target(position))
    }

    /// Where it may go instead of running that instruction.
    fn slow_paths(&self, position: usize) -> impl Iterator<Item = usize> {
        let own = self.code.slow_paths.get(position).filter(|&&slow_path| slow_path != 0);
        let guards = &self.guards[self.guards.partition_point(|&(at, _)| at < position)..];
        let guarded = guards.iter().take_while(move |it| it.0 == position).map(|it| it.1);
        own.map(|&slow_path| slow_path as usize).into_iter().chain(guarded)
    }

    /// Works out anew what is live at `position`, and tells whether that has changed.
    fn update(&mut self, position: usize) -> bool {
        let words = words(self.code);
        let set = &mut [0; TRACKED_SLOTS / BITS][..words];
        let join = |set: &mut [u64], other: usize| {
            set.iter_mut().zip(&self.live[other * words..]).for_each(|(word, more)| *word |= more);
        };
        self.accesses.clear();
        self.ops[position].accesses(&mut self.accesses);
        self.successors(position).for_each(|next| join(set, next));
        for &access in self.accesses.iter().rev() {
            let (Access::Read(slot) | Access::Write(slot)) = access;
            let Some(word) = set.get_mut(usize::from(slot) / BITS) else { continue };
            let bit = 1 << (usize::from(slot) % BITS);
            *word = if let Access::Read(_) = access { *word | bit } else { *word & !bit };
        }
        self.slow_paths(position).for_each(|slow_path| join(set, slow_path));
        let known = &mut self.live[position * words..][..words];
        let changed = known != set;
        known.copy_from_slice(set);
        changed
    }
}
