//! One bounded part of a hash table.
//!
//! Invariant: in a weak shard, an entry's key and value are used only after
//! [`Cx::is_alive`] has passed the key. The value of a dead entry may already be freed.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc};
use hashbrown::HashTable;

use super::handle::handle;
use super::{Cx, Ephemeron, Value};
use crate::heap::barrier::barrier;
use crate::heap::meter::{self, Weight};
use crate::heap::weak;

handle! {
    /// A bounded part of a hash table.
    Shard(Gc<'gc, Fields<'gc>>)
}

/// What a `hashbrown` table of 512 buckets holds before it grows.
const CAPACITY: usize = 448;

/// Routing takes this many bits of a hash, from those that `hashbrown` does not use.
const MAX_DEPTH: u8 = 24;

pub(super) fn routing_bits(hash: u64) -> usize {
    (hash >> 32) as usize
}

/// Whether a table keeps its keys alive.
#[derive(Clone, Copy, PartialEq, Eq, Collect)]
#[collect(require_static)]
pub enum Strength {
    Strong,
    /// Each entry is an ephemeron: it lasts while something else keeps its key alive.
    Weak,
}

#[derive(Clone, Copy)]
pub(super) struct Entry<'gc> {
    pub hash: u64,
    pub key: Value<'gc>,
    pub value: Value<'gc>,
}

pub struct Fields<'gc> {
    entries: RefCell<HashTable<Entry<'gc>>>,
    strength: Strength,
    depth: Cell<u8>,
    /// How many snapshots its table had had when it was made.
    pub(super) epoch: u64,
    weight: Weight,
}

impl<'gc> Shard<'gc> {
    pub(super) fn new(cx: Cx<'gc>, strength: Strength, epoch: u64) -> Self {
        let (entries, depth, weight) = Default::default();
        Shard(cx.allocate(Fields { entries, strength, depth, epoch, weight }))
    }

    /// How many routing bits all entries share.
    pub(super) fn depth(self) -> u8 {
        self.depth.get()
    }

    pub fn bytes(self) -> usize {
        meter::object_bytes(size_of::<Fields>()) + self.weight.get()
    }

    #[inline]
    fn is_alive(self, cx: Cx<'gc>, entry: &Entry<'gc>) -> bool {
        self.strength == Strength::Strong || cx.is_alive(entry.key)
    }

    /// The write barrier for an entry. Were it to mark a weak entry, all that a program adds during
    /// a cycle would outlive that cycle. So it marks an ephemeron that stands in for the entry.
    #[inline]
    fn entry_barrier(self, cx: Cx<'gc>, key: Value<'gc>, value: Value<'gc>) {
        let holder = Some(Gc::erase(self.0));
        if self.strength == Strength::Strong {
            barrier(cx.into(), holder, &(key, value));
        } else if value.is_object() {
            barrier(cx.into(), holder, &Ephemeron::new(cx, key, value));
        } else {
            barrier(cx.into(), holder, &key.pointer().map(Gc::downgrade));
        }
    }

    #[inline]
    fn selector(
        self,
        cx: Cx<'gc>,
        hash: u64,
        matches: impl Fn(Value<'gc>) -> bool,
    ) -> impl Fn(&Entry<'gc>) -> bool {
        move |entry| entry.hash == hash && self.is_alive(cx, entry) && matches(entry.key)
    }

    #[inline]
    pub(super) fn find(
        self,
        cx: Cx<'gc>,
        hash: u64,
        matches: impl Fn(Value<'gc>) -> bool,
    ) -> Option<(Value<'gc>, Value<'gc>)> {
        let entries = self.entries.borrow();
        entries.find(hash, self.selector(cx, hash, matches)).map(|entry| (entry.key, entry.value))
    }

    /// Gives an existing entry a new value, and tells whether there was one.
    pub(super) fn update(
        self,
        cx: Cx<'gc>,
        hash: u64,
        matches: impl Fn(Value<'gc>) -> bool,
        value: Value<'gc>,
    ) -> bool {
        let mut entries = self.entries.borrow_mut();
        let Some(entry) = entries.find_mut(hash, self.selector(cx, hash, matches)) else {
            return false;
        };
        self.entry_barrier(cx, entry.key, value);
        entry.value = value;
        true
    }

    pub(super) fn add(self, cx: Cx<'gc>, entry: Entry<'gc>) {
        self.entry_barrier(cx, entry.key, entry.value);
        let mut entries = self.entries.borrow_mut();
        entries.insert_unique(entry.hash, entry, |entry| entry.hash);
        self.weight.set(entries.allocation_size());
    }

    pub(super) fn remove(
        self,
        cx: Cx<'gc>,
        hash: u64,
        matches: impl Fn(Value<'gc>) -> bool,
    ) -> Option<Value<'gc>> {
        let mut entries = self.entries.borrow_mut();
        let (entry, _) = entries.find_entry(hash, self.selector(cx, hash, matches)).ok()?.remove();
        self.trim(&mut entries);
        Some(entry.value)
    }

    pub fn entries(self, cx: Cx<'gc>) -> Vec<(Value<'gc>, Value<'gc>)> {
        let entries = self.entries.borrow();
        let alive = entries.iter().filter(|entry| self.is_alive(cx, entry));
        alive.map(|entry| (entry.key, entry.value)).collect()
    }

    /// A full shard splits, unless its keys collide so badly that a split would move few of
    /// them. It then just grows, and the directory is spared a doubling.
    pub(super) fn should_split(self) -> bool {
        let entries = self.entries.borrow();
        let len = entries.len();
        if len < CAPACITY || !len.is_multiple_of(CAPACITY) || self.depth() == MAX_DEPTH {
            return false;
        }
        let moving = entries.iter().filter(|entry| self.moves_in_split(entry)).count();
        moving.min(len - moving) > len / 8
    }

    fn moves_in_split(self, entry: &Entry<'gc>) -> bool {
        routing_bits(entry.hash) >> self.depth() & 1 == 1
    }

    /// Moves the entries whose next routing bit is set to a new shard. That shard is white, so
    /// they need no barrier.
    pub(super) fn split_off(self, cx: Cx<'gc>) -> Self {
        let sibling = Self::new(cx, self.strength, self.epoch);
        for shard in [self, sibling] {
            shard.weight.set(self.entries.borrow().allocation_size());
        }
        sibling.entries.replace(HashTable::with_capacity(CAPACITY));
        for entry in self.entries.replace(HashTable::with_capacity(CAPACITY)) {
            let home = if self.moves_in_split(&entry) { sibling } else { self };
            home.entries.borrow_mut().insert_unique(entry.hash, entry, |entry| entry.hash);
        }
        sibling.depth.set(self.depth() + 1);
        self.depth.set(self.depth() + 1);
        sibling
    }

    /// Whether it has so few entries that it should merge with a sibling that has as few.
    #[inline]
    pub(super) fn is_sparse(self) -> bool {
        self.depth() > 0 && self.entries.borrow().len() < CAPACITY / 8
    }

    /// A shard with the same entries. It is white, so they need no barrier.
    pub(super) fn copy(self, cx: Cx<'gc>, epoch: u64) -> Self {
        let copy = Self::new(cx, self.strength, epoch);
        copy.entries.replace(self.entries.borrow().clone());
        copy.depth.set(self.depth());
        copy.weight.set(self.weight.get());
        copy
    }

    /// Undoes a split.
    pub(super) fn absorb(self, cx: Cx<'gc>, sibling: Self) {
        let entries = sibling.entries.borrow();
        let alive = entries.iter().filter(|entry| self.is_alive(cx, entry));
        alive.for_each(|&entry| self.add(cx, entry));
        self.depth.set(self.depth() - 1);
    }
}

impl<'gc> Fields<'gc> {
    /// Gives back the room of a shard that has lost most of its entries.
    fn trim(&self, entries: &mut HashTable<Entry<'gc>>) {
        // `capacity` would not do: it leaves out the buckets that removals have spoilt.
        let buckets = entries.allocation_size() / size_of::<Entry>();
        if buckets > 8 && entries.len() * 8 < buckets {
            entries.shrink_to(entries.len() * 2, |entry| entry.hash);
            self.weight.set(entries.allocation_size());
        }
    }
}

impl<'gc> weak::Entries<'gc> for Fields<'gc> {
    fn for_each(&self, visit: &mut dyn FnMut(Gc<'gc, ()>, Option<Gc<'gc, ()>>)) {
        for Entry { key, value, .. } in self.entries.borrow().iter() {
            key.pointer().into_iter().for_each(|key| visit(key, value.pointer()));
        }
    }
}

// SAFETY: a strong shard traces every entry, and every write passes the barrier. A weak shard
// traces its keys weakly and leaves its values to `weak`, which marks those of live keys.
unsafe impl<'gc> Collect<'gc> for Fields<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        let mut entries = self.entries.borrow_mut();
        meter::count_traced(entries.len() * 2);
        if self.strength == Strength::Strong {
            entries.iter().for_each(|entry| cc.trace(&(entry.key, entry.value)));
            return;
        }
        let mut undecided = false;
        entries.retain(|entry| {
            let outcome = weak::trace_entry(entry.key.pointer(), entry.value.pointer(), cc);
            undecided |= outcome == weak::Traced::Undecided;
            outcome != weak::Traced::Broken
        });
        self.trim(&mut entries);
        if undecided {
            // SAFETY: these fields are only ever made on the heap.
            unsafe { weak::decide_later(self) };
        }
    }
}
