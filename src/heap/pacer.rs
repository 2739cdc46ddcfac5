//! Pacing: when a cycle starts, how much of it each increment does, and when the program must wait.
//!
//! # The bound
//!
//! ```text
//! heap <= 1.5 x (1 + growth) x recent live data + 5 x min_sleep + one allocation
//! ```
//!
//! With the default settings that is 2.85 times the live data, 5 MB, and one allocation. *One
//! allocation* is all that one instruction makes, such as a call of `append` or the expansion of a
//! form, or one call of the host's. *Live* is what a cycle found to have been reachable at its start.
//!
//! The argument does not depend on what is allocated, or on what that costs to collect:
//!
//! 1. The heap has a *ceiling*, and the program gets no fuel while the heap is at or above it. It
//!    stops after the instruction that crosses the line, so the heap is over by one allocation at most.
//! 2. The end of a cycle sets the ceiling to 4/3 of the size at which the next is to start, plus
//!    `min_sleep`. That size is `1 + growth` times what survived, plus three times `min_sleep` at most.
//! 3. Survivors count as at most 9/8 of what was reachable. So garbage that a cycle happened to mark
//!    cannot raise the ceiling, and 4/3 of 9/8 is the 1.5.
//! 4. When live data shrinks, the ceiling follows by at least an eighth in each cycle. Hence *recent*.
//! 5. The wait ends: after a cycle during which the program has not run, all that is left is
//!    reachable, and so under the new ceiling.
//!
//! # Short pauses
//!
//! The rest is there so that the program seldom meets the ceiling. During a cycle, every byte that it
//! allocates adds to a debt of work, and does so the more steeply the less room is left. It may owe
//! what one allocation costs, and pays that off bit by bit. But it waits rather than owe more, so no
//! wait is longer than in proportion to what it has just allocated.
//!
//! The sweep is lazy: it frees only somewhat more than the program allocates. So most blocks are
//! used again at once, while they are still in the processor's cache.

use std::rc::Rc;

use super::meter::PAIR_BYTES;
use super::stats::{Gauges, Phase, Size};

/// The work that allocating a pair's worth of bytes costs during a cycle. Marking takes two
/// units for each live object, so the heap grows by a fifth of the live data meanwhile.
const SPEED: usize = 12;

/// A dead weak key leaves its shell and its entry, about this many bytes, to the next cycle.
const DEAD_KEY_BYTES: usize = 80;

/// A small heap is marked often for little gain. So it may grow by this multiple of the live data
/// as well, but by no more than this multiple of the least sleep.
const SMALL_HEAP_GROWTH: usize = 3;

/// An increment that has freed enough stops once it has done this fraction of its usual work.
const LAZY_FRACTION: usize = 24;

/// How far an increment may stretch to keep up with allocation.
const STRETCH: usize = 3;

/// gc-arena sweeps this many times as fast when it need not count, and so cannot be stopped, and
/// when the heap is small enough for the processor's caches.
pub const SHORT_SWEEP_SPEED: usize = 4;
const CACHED_BYTES: usize = 4 << 20;

const STEPS_ASLEEP: u32 = 4096;
const STEPS_AWAKE: u32 = 256;
const STEPS_IN_DEBT: u32 = 64;

/// A program that has stopped allocating still gets a cycle after this many steps for each live
/// object, so that what it has dropped goes back to the system.
const IDLE_STEPS_PER_OBJECT: u64 = 200;
const IDLE_STEPS: u64 = 20_000_000;

/// The work of each increment under stress, where there is one after every step.
const STRESS_INCREMENT: usize = 1000;

/// What the machine may do before the collector runs again.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub steps: u32,
    /// The size of the heap, in bytes, at which to stop early.
    pub heap_bytes: usize,
}

/// What one increment should do.
#[derive(Clone, Copy)]
pub struct Budget {
    pub most_work: usize,
    /// A sweep stops early once it has done this much, and the heap is down to `enough_bytes`.
    least_work: usize,
    enough_bytes: usize,
}

impl Budget {
    pub fn of(work: usize) -> Self {
        Budget { most_work: work, least_work: work, enough_bytes: 0 }
    }

    pub fn is_met(self, work: usize, size: Size) -> bool {
        work >= self.most_work || (work >= self.least_work && size.bytes <= self.enough_bytes)
    }
}

/// What a cycle has left.
pub struct Survivors {
    pub all: Size,
    pub reachable_bytes: usize,
    pub dead_keys: usize,
    /// Whether some survive only because a guardian hands them back.
    pub has_wards: bool,
}

#[derive(Default)]
pub struct Pacer {
    gauges: Rc<Gauges>,
    /// The limit on live data.
    limit: usize,
    /// What the last cycle counts as having left, and the step count when it ended.
    live: Size,
    slept_at: u64,
    /// The size of the heap when the last cycle ended, and what was left of its ceiling.
    slept_with: usize,
    inherited_ceiling: usize,
    /// The size of the heap after the last increment.
    last_bytes: usize,
    debt: usize,
    /// The most that the program may owe and still run.
    credit: usize,
    /// The size that the sweep should have brought the heap down to by now.
    goal: usize,
    /// No increment is due while the heap is smaller than this. See `stepping`.
    held_below: usize,
}

impl Pacer {
    pub fn new(gauges: Rc<Gauges>, limit: usize) -> Self {
        Pacer { gauges, limit, ..Pacer::default() }
    }

    /// The size at which the next cycle starts. Near the heap limit that is sooner, so that
    /// the limit is checked in time.
    fn trigger(&self) -> usize {
        let pacing = self.gauges.pacing.get();
        let extra = self.live.bytes.min(pacing.min_sleep) * SMALL_HEAP_GROWTH;
        let growth = (self.live.bytes as f64 * pacing.growth) as usize + extra;
        let room = self.limit.saturating_sub(self.live.bytes).max(self.limit / 16);
        self.live.bytes.saturating_add(growth.max(pacing.min_sleep).min(room))
    }

    /// The room that a cycle gets, if it starts with a heap of `bytes`.
    fn headroom(&self, bytes: usize) -> usize {
        (bytes / 3).saturating_add(self.gauges.pacing.get().min_sleep).max(PAIR_BYTES * 128)
    }

    /// Just after live data has shrunk, the heap is still over the trigger. The next cycle then gets
    /// its room too, as far as the old ceiling goes, which spares the program one long wait.
    pub fn ceiling(&self) -> usize {
        let above = |bytes: usize| bytes.saturating_add(self.headroom(bytes));
        above(self.trigger()).max(above(self.slept_with).min(self.inherited_ceiling))
    }

    /// [`SPEED`], until half of the headroom is gone. From then on it doubles whenever the rest is
    /// halved, so that a cycle which is dear to mark still ends in time.
    fn speed(&self, size: Size) -> usize {
        let half = self.headroom(self.trigger().max(self.slept_with)) / 2;
        SPEED.max(
            SPEED.saturating_mul(half) / self.ceiling().saturating_sub(size.bytes).max(half / 64),
        )
    }

    /// A miss in the cache takes one unit of work in a sweep, and two in marking. So that both
    /// take as long at worst, a sweep's increments come in two shares.
    fn shares(phase: Phase) -> usize {
        if phase == Phase::Sweeping { 2 } else { 1 }
    }

    fn increment(&self, phase: Phase) -> usize {
        let pacing = self.gauges.pacing.get();
        if pacing.stress { STRESS_INCREMENT } else { pacing.increment / Self::shares(phase) }
    }

    pub fn is_due(&self, phase: Phase, size: Size) -> bool {
        let idle = IDLE_STEPS + IDLE_STEPS_PER_OBJECT * self.live.objects as u64;
        size.bytes >= self.held_below
            && (phase != Phase::Sleeping
                || size.bytes >= self.trigger()
                || self.gauges.steps.get() - self.slept_at > idle
                || self.gauges.pacing.get().stress)
    }

    pub fn is_behind(&self, phase: Phase, size: Size) -> bool {
        let is_collecting = phase != Phase::Sleeping || size.bytes >= self.trigger();
        is_collecting && (self.is_at_ceiling(size) || self.debt > self.credit)
    }

    /// A program that has just made something large is likely to do so again, so that must fit too.
    fn is_at_ceiling(&self, size: Size) -> bool {
        size.bytes + self.gauges.latest_allocation.get() >= self.ceiling()
    }

    pub fn allowance(&self, phase: Phase, size: Size) -> Allowance {
        if self.gauges.pacing.get().stress {
            return Allowance { steps: 1, heap_bytes: 0 };
        }
        if phase == Phase::Sleeping {
            return Allowance { steps: STEPS_ASLEEP, heap_bytes: self.trigger() };
        }
        let (increment, share) = (self.increment(phase), Self::shares(phase) as u32);
        let steps = if self.debt > increment { STEPS_IN_DEBT } else { STEPS_AWAKE } / share;
        let paid_for = (increment / self.speed(size)).saturating_mul(PAIR_BYTES);
        Allowance { steps, heap_bytes: size.bytes.saturating_add(paid_for).min(self.ceiling()) }
    }

    /// Charges for what has been allocated, and returns the work that the coming increment should do.
    pub fn budget(&mut self, phase: Phase, size: Size) -> Budget {
        if phase == Phase::Sleeping {
            self.last_bytes = self.trigger().max(self.slept_with);
        }
        let usual = self.increment(phase);
        let grown = size.bytes.saturating_sub(self.last_bytes);
        if grown > 0 {
            let charge = (grown / PAIR_BYTES).saturating_mul(self.speed(size));
            self.credit = self.debt.max(charge).max(usual.saturating_mul(STRETCH));
            self.debt = self.debt.saturating_add(charge);
        }
        self.goal = match phase {
            Phase::Sweeping => self.goal.saturating_sub(grown / 2),
            _ => size.bytes,
        };
        let most_work = self.debt.clamp(usual, usual.saturating_mul(STRETCH));
        if self.gauges.pacing.get().stress || self.is_at_ceiling(size) {
            return Budget::of(most_work);
        }
        Budget { most_work, least_work: usual / LAZY_FRACTION, enough_bytes: self.goal }
    }

    pub fn paid(&mut self, work: usize, phase: Phase, size: Size) {
        let is_ahead = phase == Phase::Sweeping && size.bytes <= self.goal;
        self.debt = if is_ahead { 0 } else { self.debt.saturating_sub(work) };
        self.goal = self.goal.min(size.bytes);
        self.last_bytes = size.bytes;
    }

    /// The most objects that may be swept in one go, in a heap of this size.
    pub fn short_sweep(&self, size: Size) -> usize {
        let pacing = self.gauges.pacing.get();
        let is_small = size.bytes <= CACHED_BYTES && !pacing.stress;
        if is_small { pacing.increment.saturating_mul(STRETCH * SHORT_SWEEP_SPEED) } else { 0 }
    }

    /// Notes that a cycle has ended, with a heap of this `size`.
    pub fn sleep(&mut self, survivors: Survivors, size: Size) {
        let Survivors { all, reachable_bytes, dead_keys, has_wards } = survivors;
        self.inherited_ceiling = self.ceiling() / 8 * 7;
        let mut bytes = all.bytes.min(reachable_bytes + reachable_bytes / 8);
        if has_wards {
            // They are the last cycle's garbage. If they earned a longer sleep, there would be ever more.
            bytes = self.live.bytes.clamp(bytes / 2, bytes);
        }
        self.live = Size { bytes: bytes.saturating_sub(dead_keys * DEAD_KEY_BYTES), ..all };
        (self.slept_at, self.slept_with, self.debt) = (self.gauges.steps.get(), size.bytes, 0);
    }

    /// Starts no increment until the heap has `bytes`, or has reached the limit.
    pub fn hold_below(&mut self, bytes: usize) {
        self.held_below = bytes.min(self.limit);
    }
}
