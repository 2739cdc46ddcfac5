//! Hash tables, strong and weak.
//!
//! A table is a directory of [`Shard`]s (extendible hashing). A full shard splits in two, so no
//! insertion rehashes more than one shard, and the collector traces one shard at a time. Two
//! sparse halves merge again, so a table that has been emptied is small.
//!
//! A walk sees the table as it was when the walk began. It keeps the directory of that time, and
//! the table copies that, and each shard, before it first changes them (copy on write).
//!
//! Invariant: the directory's length is a power of two, and a shard of depth `d` fills every
//! slot whose index agrees with its entries' routing bits in the low `d` bits.

use std::cell::Cell;

use gc_arena::{Collect, Gc};

use super::context::Root;
use super::equal::{equal, eqv, eqv_hash, words};
use super::equal_hash::{equal_hash, polled_equal_hash};
use super::handle::handle;
pub use super::shard::Strength;
use super::shard::{Entry, Shard, routing_bits};
use super::{BigNumber, Cx, Outcome, Value, Vector};
use crate::heap::Mutable;

handle!(Table(Gc<'gc, Fields<'gc>>));

/// When two keys are the same key.
#[derive(Clone, Copy, PartialEq, Eq, Collect)]
#[collect(require_static)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
    /// `string=?`, which on strings is `equal?`.
    String,
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Fields<'gc> {
    pub equivalence: Equivalence,
    pub strength: Strength,
    directory: Mutable<Vector<'gc>>,
    /// The number of entries, in a strong table.
    count: Cell<usize>,
    /// The number of snapshots so far. A shard from an earlier epoch may be part of one.
    epoch: Cell<u64>,
    shares_directory: Cell<bool>,
}

impl<'gc> Table<'gc> {
    pub fn new(cx: Cx<'gc>, equivalence: Equivalence, strength: Strength) -> Self {
        let shard = Shard::new(cx, strength, 0).into();
        let directory = Mutable::new(Vector::new(cx, &[shard]));
        let (count, epoch, shares_directory) = Default::default();
        Table(cx.allocate(Fields {
            equivalence,
            strength,
            directory,
            count,
            epoch,
            shares_directory,
        }))
    }

    pub fn clear(self, cx: Cx<'gc>) {
        self.directory.set(cx, Self::new(cx, self.equivalence, self.strength).directory.get());
        self.count.set(0);
    }

    pub fn len(self, cx: Cx<'gc>) -> usize {
        match self.strength {
            Strength::Strong => self.count.get(),
            Strength::Weak => {
                let len = self.shards().map(|shard| shard.entries(cx).len()).sum();
                cx.host.budget.work.overspend(len as u64);
                len
            }
        }
    }

    #[inline]
    pub fn get(self, cx: Cx<'gc>, key: Value<'gc>) -> Option<Value<'gc>> {
        self.get_hashed(cx, self.hash(key), key)
    }

    pub fn set(self, cx: Cx<'gc>, key: Value<'gc>, value: Value<'gc>) {
        self.set_hashed(cx, self.hash(key), key, value);
    }

    /// The hash that the methods below need. A key may be of any size, so this polls.
    #[inline]
    pub fn polled_hash(self, cx: Cx<'gc>, key: Value<'gc>) -> Outcome<'gc, u64> {
        match self.equivalence {
            Equivalence::Eq | Equivalence::Eqv => key
                .to::<BigNumber>()
                .map_or(Ok(()), |_| cx.count_work(words(key)))
                .map(|()| eqv_hash(key)),
            Equivalence::Equal | Equivalence::String => {
                polled_equal_hash(key, |work| cx.count_work(work).and_then(|()| cx.poll()))
            }
        }
    }

    #[inline]
    pub fn get_hashed(self, cx: Cx<'gc>, hash: u64, key: Value<'gc>) -> Option<Value<'gc>> {
        self.find(cx, hash, self.matcher(key)).map(|(_, value)| value)
    }

    pub fn set_hashed(self, cx: Cx<'gc>, hash: u64, key: Value<'gc>, value: Value<'gc>) {
        if !self.shard_to_change(cx, hash).update(cx, hash, self.matcher(key), value) {
            self.add(cx, hash, key, value);
        }
    }

    pub fn remove(self, cx: Cx<'gc>, key: Value<'gc>) -> Option<Value<'gc>> {
        self.remove_hashed(cx, self.hash(key), key)
    }

    pub fn remove_hashed(self, cx: Cx<'gc>, hash: u64, key: Value<'gc>) -> Option<Value<'gc>> {
        let shard = self.shard_to_change(cx, hash);
        let value = shard.remove(cx, hash, self.matcher(key))?;
        self.count.set(self.count.get().wrapping_sub(1));
        while shard.is_sparse() && self.merge(cx, shard, hash) {}
        Some(value)
    }

    /// The keys and their values, in no particular order.
    pub fn entries(self, cx: Cx<'gc>) -> impl Iterator<Item = (Value<'gc>, Value<'gc>)> {
        self.shards().flat_map(move |shard| shard.entries(cx))
    }

    /// The entry with this hash whose key passes `matches`.
    #[inline]
    pub fn find(
        self,
        cx: Cx<'gc>,
        hash: u64,
        matches: impl Fn(Value<'gc>) -> bool,
    ) -> Option<(Value<'gc>, Value<'gc>)> {
        self.shard_for(hash).find(cx, hash, matches)
    }

    /// Adds an entry for a key that the table does not hold.
    pub fn add(self, cx: Cx<'gc>, hash: u64, key: Value<'gc>, value: Value<'gc>) {
        let shard = self.shard_to_change(cx, hash);
        if shard.should_split() {
            self.split(cx, shard, hash);
        }
        self.shard_for(hash).add(cx, Entry { hash, key, value });
        self.count.set(self.count.get().wrapping_add(1));
    }

    pub fn directory(self) -> Vector<'gc> {
        self.directory.get()
    }

    /// A directory that goes on holding the entries of this moment, whatever is done to the table.
    /// One of a single shard is not kept from changes, so read that at once.
    pub fn snapshot(self) -> Vector<'gc> {
        if self.directory().len() > 1 {
            self.epoch.update(|epoch| epoch + 1);
            self.shares_directory.set(true);
        }
        self.directory()
    }

    /// Each shard once: at the first slot that it fills.
    pub fn shards(self) -> impl Iterator<Item = Shard<'gc>> {
        let directory = self.directory();
        (0..directory.len()).filter_map(move |slot| first_at(directory, slot))
    }

    #[inline]
    fn shard_for(self, hash: u64) -> Shard<'gc> {
        let directory = self.directory();
        let slot = directory.get(routing_bits(hash) & (directory.len() - 1));
        slot.and_then(Value::to).expect("every slot of a directory holds a shard")
    }

    #[inline]
    fn shard_to_change(self, cx: Cx<'gc>, hash: u64) -> Shard<'gc> {
        let shard = self.shard_for(hash);
        if shard.epoch == self.epoch.get() { shard } else { self.unshare(cx, shard, hash) }
    }

    #[cold]
    fn unshare(self, cx: Cx<'gc>, shard: Shard<'gc>, hash: u64) -> Shard<'gc> {
        if self.shares_directory.take() {
            let old = self.directory();
            let same = |index| old.get(index).unwrap_or(Value::BLANK);
            self.directory.set(cx, Vector::from_fn(cx, old.len(), same));
        }
        let copy = shard.copy(cx, self.epoch.get());
        self.route(cx, routing_bits(hash), 1 << shard.depth(), copy);
        copy
    }

    fn split(self, cx: Cx<'gc>, shard: Shard<'gc>, hash: u64) {
        let bit = 1 << shard.depth();
        let old = self.directory();
        if old.len() == bit {
            let doubled = |index| old.get(index % bit).unwrap_or(Value::BLANK);
            self.directory.set(cx, Vector::from_fn(cx, bit * 2, doubled));
        }
        let sibling = shard.split_off(cx);
        self.route(cx, routing_bits(hash) | bit, bit * 2, sibling);
    }

    /// Merges the sibling of `shard` into it, if that is sparse too. Tells whether it did.
    fn merge(self, cx: Cx<'gc>, shard: Shard<'gc>, hash: u64) -> bool {
        let bit = 1 << (shard.depth() - 1);
        let (directory, other) = (self.directory(), routing_bits(hash) ^ bit);
        let sibling = directory.get(other % (bit * 2)).and_then(Value::to::<Shard>);
        let Some(sibling) = sibling.filter(|it| it.depth() == shard.depth() && it.is_sparse())
        else {
            return false;
        };
        shard.absorb(cx, sibling);
        self.route(cx, other, bit * 2, shard);
        if directory.part(0..bit).eq(directory.part(bit..directory.len())) {
            let halved = |index| directory.get(index).unwrap_or(Value::BLANK);
            self.directory.set(cx, Vector::from_fn(cx, bit, halved));
        }
        true
    }

    /// Puts `shard` in each slot whose index is the same as `routing`, modulo `stride`.
    fn route(self, cx: Cx<'gc>, routing: usize, stride: usize, shard: Shard<'gc>) {
        let directory = self.directory();
        for index in (routing % stride..directory.len()).step_by(stride) {
            directory.set(cx, index, shard.into());
        }
    }

    #[inline]
    fn hash(self, key: Value<'gc>) -> u64 {
        match self.equivalence {
            Equivalence::Eq | Equivalence::Eqv => eqv_hash(key),
            Equivalence::Equal | Equivalence::String => equal_hash(key),
        }
    }

    #[inline]
    fn matcher(self, key: Value<'gc>) -> impl Fn(Value<'gc>) -> bool {
        move |other| match self.equivalence {
            Equivalence::Eq => key == other,
            Equivalence::Eqv => eqv(key, other),
            Equivalence::Equal | Equivalence::String => equal(key, other),
        }
    }
}

/// The shard at `slot` of `directory`, if that is the first slot that it fills.
pub fn first_at(directory: Vector<'_>, slot: usize) -> Option<Shard<'_>> {
    directory.get(slot)?.to::<Shard>().filter(|shard| slot >> shard.depth() == 0)
}

impl<'gc> Root<'gc> {
    /// The table that this root holds, which is made when it is first needed.
    #[inline]
    pub fn table(&self, cx: Cx<'gc>, equivalence: Equivalence, strength: Strength) -> Table<'gc> {
        self.get_or_init(cx, || Table::new(cx, equivalence, strength))
    }
}

impl<'gc> Cx<'gc> {
    /// The interned symbols, as the keys of a weak table.
    #[inline]
    pub(super) fn symbols(self) -> Table<'gc> {
        self.roots.symbols.table(self, Equivalence::Eqv, Strength::Weak)
    }

    /// What a dialect knows about some objects: that a constant is immutable, or the name that a
    /// procedure was first bound to.
    pub fn notes(self) -> Table<'gc> {
        self.roots.notes.table(self, Equivalence::Eq, Strength::Weak)
    }
}
