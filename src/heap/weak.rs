//! Ephemerons: a key that is held weakly, and a value that is held only while the key lives.
//!
//! Tracing an ephemeron, or a weak shard, marks neither key nor value; it only joins a queue.
//! When marking runs dry, [`Undecided::decide`] takes a batch from that queue. If an entry's
//! key is marked, its value is marked too. If not, the value waits under the key's address, and
//! is marked if that key is ever traced. Each entry is looked at once, so the work is linear and
//! can be spread over any number of increments.
//!
//! A guardian's entry is such an entry too, and joins a second queue. When all else is decided, those
//! whose keys are still unmarked are condemned. Only then are their values marked, so that objects
//! which hold each other come back together.
//!
//! Invariant: sweeping starts only when the queues are empty. By then the value of every entry
//! with a marked key is marked. The value of any other entry is never read again, because
//! `Mutator::is_alive` fails for its key.

#![allow(unsafe_code)]

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::{mem, ptr};

use gc_arena::collect::Trace;
use gc_arena::{Finalization, Gc, Mutation};

use super::blocks::Blocks;
use super::meter;

/// The most values that are marked in one go, of those that wait for one key.
const WOKEN_AT_ONCE: usize = 64;

thread_local! {
    /// The state of the heap that is being collected.
    static UNDECIDED: RefCell<Undecided> = RefCell::default();
    /// Whether any value waits for a key, or marking is being watched. Tracing reads this for
    /// every object.
    static WAITING: Cell<bool> = const { Cell::new(false) };
}

/// An object with weak entries: an ephemeron, or a part of a weak table.
pub trait Entries<'gc> {
    /// Calls `visit` with each key that is an object, and its value if that is one too.
    fn for_each(&self, visit: &mut dyn FnMut(Gc<'gc, ()>, Option<Gc<'gc, ()>>));
}

/// A guardian's entry, whose value is kept even if its key dies.
pub trait Ward<'gc>: Entries<'gc> {
    /// Hears that the key is dead and that the value has been marked. It must hold that from now on.
    fn release(&self, mutation: &'gc Mutation<'gc>);
}

/// What tracing found out about one entry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Traced {
    /// The key died in an earlier cycle. The holder must forget the entry.
    Broken,
    /// The entry's fate depends on the key's. The holder must call [`decide_later`].
    Undecided,
    Done,
}

pub fn trace_entry<'gc>(
    key: Option<Gc<'gc, ()>>,
    value: Option<Gc<'gc, ()>>,
    cc: &mut impl Trace<'gc>,
) -> Traced {
    let Some(key) = key.map(Gc::downgrade) else {
        cc.trace(&value);
        return Traced::Done;
    };
    if key.is_dropped() {
        return Traced::Broken;
    }
    cc.trace_gc_weak(key);
    Traced::Undecided
}

/// A marked object that has undecided entries.
enum Holder {
    Object(*const dyn Entries<'static>),
    /// A key for which more values wait, from this entry of `waiting` on.
    Key((usize, usize)),
}

/// # Safety
///
/// `holder` must be an object of the heap that is being marked, and the collector must be tracing it.
pub unsafe fn decide_later<'gc>(holder: &dyn Entries<'gc>) {
    // SAFETY: only the lifetimes change, and `decide` brings them back.
    let holder = Holder::Object(unsafe {
        mem::transmute::<&dyn Entries<'gc>, *const dyn Entries<'static>>(holder)
    });
    UNDECIDED.with_borrow_mut(|undecided| undecided.queue.push(holder));
}

/// # Safety
///
/// As for [`decide_later`], which this does too.
pub unsafe fn judge_later<'gc>(ward: &dyn Ward<'gc>) {
    // SAFETY: the caller promises this. Only the lifetimes change, and `judge` brings them back.
    let ward = unsafe {
        decide_later(ward);
        mem::transmute::<&dyn Ward<'gc>, *const dyn Ward<'static>>(ward)
    };
    UNDECIDED.with_borrow_mut(|undecided| undecided.wards.push(ward));
}

/// Marks the values that wait for the object at `address`.
#[inline(always)]
pub(super) fn object_traced<'gc>(address: usize, cc: &mut impl Trace<'gc>) {
    #[cold]
    #[inline(never)]
    fn wake<'gc>(key: usize, cc: &mut dyn Trace<'gc>) {
        UNDECIDED.with_borrow_mut(|undecided| {
            undecided.traced.iter_mut().for_each(|traced| traced.push(key));
            undecided.wake((key, 0), |value| cc.trace_gc(value));
        });
    }

    if WAITING.get() {
        wake(address, cc);
    }
}

/// One heap's ephemerons whose fate this cycle has yet to settle.
#[derive(Default)]
pub(super) struct Undecided {
    queue: Blocks<Holder>,
    wards: Blocks<*const dyn Ward<'static>>,
    condemned: Blocks<*const dyn Ward<'static>>,
    /// Addresses of an unmarked key and of a value that lives if it does.
    waiting: BTreeSet<(usize, usize)>,
    /// While marking is watched, the address of each object that is traced. It is here to share
    /// the one test that tracing makes.
    pub traced: Option<Vec<usize>>,
    /// The entries whose keys were unmarked when they were looked at, less those woken since.
    dead_keys: usize,
    /// Whether a guardian has got an object back.
    pub has_released: bool,
}

impl Undecided {
    /// Runs `mark`.
    ///
    /// # Safety
    ///
    /// Since it was made, this must have served one marking of one heap, which `mark` goes on with.
    pub unsafe fn while_marking<R>(&mut self, mark: impl FnOnce() -> R) -> R {
        let outer = WAITING.replace(!self.waiting.is_empty() || self.traced.is_some());
        UNDECIDED.with_borrow_mut(|current| mem::swap(current, self));
        let result = mark();
        UNDECIDED.with_borrow_mut(|current| mem::swap(current, self));
        WAITING.set(outer);
        result
    }

    pub fn all_decided(&self) -> bool {
        self.queue.is_empty() && self.wards.is_empty() && self.condemned.is_empty()
    }

    /// How many weak keys may have died in this cycle.
    pub fn dead_keys(&self) -> usize {
        self.dead_keys
    }

    /// Counts the work of one search of the waiting values.
    fn count_search(&self) {
        meter::count_traced(2 * (self.waiting.len() + 1).ilog2() as usize);
    }

    /// Gives `mark` some of the values that wait for one key, and queues the key for the rest.
    fn wake<'gc>(&mut self, first: (usize, usize), mark: impl FnMut(Gc<'gc, ()>)) {
        self.count_search();
        let mut entries = self.waiting.range(first..=(first.0, usize::MAX));
        let values = entries.by_ref().take(WOKEN_AT_ONCE).map(|&(_, value)| {
            meter::count_traced(1);
            self.dead_keys = self.dead_keys.saturating_sub(1);
            // SAFETY: `decide` took the address from an object of this heap during this marking,
            // and marking frees nothing.
            unsafe { Gc::from_ptr(ptr::with_exposed_provenance(value)) }
        });
        values.for_each(mark);
        if let Some(&next) = entries.next() {
            self.queue.push(Holder::Key(next));
        }
    }

    /// Looks at the entries of one queued holder.
    ///
    /// # Safety
    ///
    /// As for [`Undecided::while_marking`]: `fc` must be of that same marking.
    pub unsafe fn decide<'gc>(&mut self, fc: &Finalization<'gc>) {
        let Some(holder) = self.queue.pop() else { return };
        let mut decide_entry = |key: Gc<'gc, ()>, value: Option<Gc<'gc, ()>>| {
            meter::count_traced(4);
            let is_dead = Gc::is_dead(fc, key);
            self.dead_keys += usize::from(is_dead);
            let Some(value) = value else { return };
            if is_dead {
                self.count_search();
                self.waiting
                    .insert((Gc::as_ptr(key).addr(), Gc::as_ptr(value).expose_provenance()));
            } else {
                Gc::resurrect(fc, value);
            }
        };
        match holder {
            Holder::Object(holder) => {
                // SAFETY: the object queued itself during this marking, which frees nothing.
                let holder = unsafe {
                    &*mem::transmute::<*const dyn Entries<'static>, *const dyn Entries<'gc>>(holder)
                };
                holder.for_each(&mut decide_entry);
            }
            Holder::Key(next) => self.wake(next, |value| Gc::resurrect(fc, value)),
        }
    }

    /// Whether only the guardians' entries are left.
    pub fn has_only_wards(&self) -> bool {
        self.queue.is_empty()
    }

    /// Looks at one guardian's entry, or releases one if all have been looked at.
    ///
    /// # Safety
    ///
    /// As for [`Undecided::decide`].
    pub unsafe fn judge<'gc>(&mut self, fc: &'gc Finalization<'gc>) {
        let is_releasing = self.wards.is_empty();
        let Some(queued) = self.wards.pop().or_else(|| self.condemned.pop()) else { return };
        // SAFETY: the object queued itself during this marking, which frees nothing.
        let ward =
            unsafe { &*mem::transmute::<*const dyn Ward<'static>, *const dyn Ward<'gc>>(queued) };
        meter::count_traced(4);
        ward.for_each(&mut |key, value| match is_releasing {
            true => value.into_iter().for_each(|value| Gc::resurrect(fc, value)),
            false if Gc::is_dead(fc, key) => self.condemned.push(queued),
            false => {}
        });
        if is_releasing {
            ward.release(fc);
            self.has_released = true;
        }
    }

    /// Once marking is over, forgets one of the values that waited in vain. Returns whether there
    /// was one. To drop them all at once would be a long pause.
    pub fn forget_one(&mut self) -> bool {
        self.waiting.pop_first().is_some()
    }
}
