//! Prefetching for the sweep of a large heap.
//!
//! The sweep follows a linked list. Once memory has been used again that list is out of address order, and
//! the sweep waits for one object after another. So every few hundredth object is remembered, which cuts
//! the list into *stretches*. Just ahead of the sweep, several of those are walked side by side. Their waits
//! overlap, and the sweep finds its objects in the cache. The walk also notes the survivors, as the
//! next sweep's stretches.
//!
//! Invariant: during a sweep, the objects that it has yet to reach are the `lead` that have been walked, and
//! then those of `ahead`, from back to front. So only objects that are on the list are ever read. Between
//! sweeps `next` is the whole list, but for what was made after the last [`Lookahead::note`].

#![allow(unsafe_code)]

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use super::header::Address;

/// The objects that a stretch should have, and the stretches that are walked side by side.
pub const STRETCH: usize = 256;
const ABREAST: usize = 16;

/// One builtin can make a stretch of any length. It is walked this many objects at a time.
const LONGEST_WALK: usize = 4 * STRETCH;

/// The bytes below an object at which the next one's header is, and a later one's if they are in order.
const PREFETCHES: [usize; 2] = [16, 272];

#[derive(Clone, Copy)]
struct Stretch {
    newest: Address,
    len: usize,
}

#[derive(Default)]
pub struct Lookahead {
    /// In both, the oldest stretch is at the front.
    next: VecDeque<Stretch>,
    ahead: VecDeque<Stretch>,
    lead: usize,
    /// The objects on the list, less those made after the last note.
    known: usize,
}

/// A walk along one stretch.
#[derive(Clone, Copy, Default)]
struct Walk {
    at: Option<Address>,
    len: usize,
    first_survivor: Option<Address>,
    survivors: usize,
}

impl Lookahead {
    /// Whether enough has been made for a stretch, in a heap of this many `objects`.
    pub fn is_due(&self, objects: usize) -> bool {
        objects - self.known >= STRETCH
    }

    /// # Safety
    ///
    /// The heap must have this many `objects`, and `newest` must have just been made.
    pub unsafe fn note(&mut self, newest: Address, objects: usize) {
        self.next.push_back(Stretch { newest, len: objects - self.known });
        self.known = objects;
    }

    /// # Safety
    ///
    /// A sweep must be about to start, with no object made after the last note. Each part of it must then
    /// come between [`Lookahead::cover`] and [`Lookahead::forget`], for as long as this exists.
    pub unsafe fn start_sweep(&mut self) {
        debug_assert!(self.lead == 0 && self.ahead.is_empty());
        self.ahead = std::mem::take(&mut self.next);
    }

    /// Walks as far as a sweep of this many `objects` will go.
    pub fn cover(&mut self, objects: usize) {
        while self.lead < objects && !self.ahead.is_empty() {
            self.walk();
        }
        self.lead = self.lead.saturating_sub(objects);
    }

    pub fn forget(&mut self, freed_objects: usize) {
        self.known -= freed_objects;
    }

    fn walk(&mut self) {
        let (mut walks, mut count, mut rest) = ([Walk::default(); ABREAST], 0, 0);
        while count < ABREAST
            && rest == 0
            && let Some(Stretch { newest, len }) = self.ahead.pop_back()
        {
            rest = len.saturating_sub(LONGEST_WALK);
            walks[count] = Walk { at: Some(newest), len: len - rest, ..Walk::default() };
            (count, self.lead) = (count + 1, self.lead + len - rest);
        }
        let walks = &mut walks[..count];
        for step in 0..walks.iter().map(|walk| walk.len).max().unwrap_or(0) {
            // SAFETY: see the invariant.
            walks.iter_mut().filter(|walk| step < walk.len).for_each(|walk| unsafe { walk.step() });
        }
        let end = walks.last().and_then(|walk| walk.at);
        self.ahead.extend(end.filter(|_| rest > 0).map(|newest| Stretch { newest, len: rest }));
        assert_eq!(end, self.ahead.back().map(|it| it.newest), "the stretches must join up");
        walks.iter().filter(|walk| walk.survivors > 0).for_each(|walk| self.keep_survivors(walk));
    }

    /// They are older than all that is in `next`, and follow it on the list.
    fn keep_survivors(&mut self, &Walk { first_survivor, survivors: len, .. }: &Walk) {
        match (self.next.front_mut(), first_survivor) {
            (Some(newer), _) if newer.len + len <= STRETCH * 3 / 2 => newer.len += len,
            (_, Some(newest)) => self.next.push_front(Stretch { newest, len }),
            _ => {}
        }
    }
}

impl Walk {
    /// # Safety
    ///
    /// The object that it is at must be on the list.
    #[inline(always)]
    unsafe fn step(&mut self) {
        // SAFETY: the caller promises that.
        let header = unsafe { self.at.expect("a stretch is within the list").read() };
        header.older.inspect(|older| PREFETCHES.into_iter().for_each(|it| older.prefetch(it)));
        self.first_survivor =
            select_unpredictable(self.survivors == 0, self.at, self.first_survivor);
        self.survivors += usize::from(header.stays);
        self.at = header.older;
    }
}
