//! Pacing: when a cycle starts, and how much of it each increment does.
//!
//! The collector sleeps until the heap has grown by a fraction of the live data. From then on
//! every byte allocated adds to a debt of work, so the cycle ends before the heap has grown much
//! more. A debt that is too large for one increment is carried to the next.
//!
//! The sweep is lazy: it frees only somewhat more than the program allocates. So most blocks are
//! used again at once, while they are still in the processor's cache.

use std::rc::Rc;

use super::meter::PAIR_BYTES;
use super::stats::{Gauges, Phase, Size};

/// The work that allocating a pair's worth of bytes costs during a cycle. Marking takes two
/// units for each live object, so the heap grows by a fifth of the live data meanwhile.
const SPEED: usize = 12;

/// Weak entries cost far more to mark than pairs do. So that no program can outrun the collector,
/// the speed doubles each time that a cycle has let the heap grow by a quarter, up to this often.
const MOST_DOUBLINGS: usize = 4;

/// A dead weak key leaves its shell and its entry, about this many bytes, to the next cycle.
const DEAD_KEY_BYTES: usize = 80;

/// A small heap is marked often for little gain. So it may grow by this multiple of the live data
/// as well, but by no more than this multiple of the least sleep.
const SMALL_HEAP_GROWTH: usize = 3;

/// An increment that has freed enough stops once it has done this fraction of its usual work.
const LAZY_FRACTION: usize = 24;

/// How far an increment may stretch to keep up with ordinary allocation.
const STRETCH: usize = 3;

/// How far it may stretch when one large allocation follows another.
const STRETCH_FOR_LARGE: usize = 48;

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

/// What the machine may do before the collector gets its next turn.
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
    pub least_work: usize,
    pub enough_bytes: usize,
}

impl Budget {
    pub fn of(work: usize) -> Self {
        Budget { most_work: work, least_work: work, enough_bytes: 0 }
    }
}

pub struct Pacer {
    gauges: Rc<Gauges>,
    limit: usize,
    /// What survived the last cycle, and the step count when it ended.
    live: Size,
    slept_at: u64,
    /// The size of the heap when this cycle began, and after its last increment.
    woke_at: usize,
    last_bytes: usize,
    /// The bytes allocated while this cycle has been marking.
    allocated: usize,
    debt: usize,
    /// The size that the sweep should have brought the heap down to by now.
    goal: usize,
}

impl Pacer {
    pub fn new(gauges: Rc<Gauges>, limit: usize) -> Self {
        let (live, slept_at, woke_at, last_bytes, allocated, debt, goal) = Default::default();
        Pacer { gauges, limit, live, slept_at, woke_at, last_bytes, allocated, debt, goal }
    }

    /// A miss in the cache takes one unit of work in a sweep, and two in marking. So that both
    /// take as long at worst, a sweep's increments come in two shares.
    fn shares(phase: Phase) -> usize {
        if phase == Phase::Sweeping { 2 } else { 1 }
    }

    fn increment(&self, phase: Phase) -> usize {
        self.gauges.pacing.get().increment / Self::shares(phase)
    }

    fn speed(&self) -> usize {
        SPEED << (self.allocated / (self.woke_at / 4 + 1)).min(MOST_DOUBLINGS)
    }

    /// The size at which the next cycle starts. Near the heap limit that is sooner, so that
    /// the limit is checked in time.
    fn wake_bytes(&self) -> usize {
        let pacing = self.gauges.pacing.get();
        let limit = self.limit;
        let extra = self.live.bytes.min(pacing.min_sleep) * SMALL_HEAP_GROWTH;
        let growth = (self.live.bytes as f64 * pacing.growth) as usize + extra;
        let growth = growth.max(pacing.min_sleep);
        let room = limit.saturating_sub(self.live.bytes).max(limit / 16);
        if pacing.stress { 0 } else { self.live.bytes.saturating_add(growth.min(room)) }
    }

    pub fn should_wake(&self, size: Size) -> bool {
        let idle = IDLE_STEPS + IDLE_STEPS_PER_OBJECT * self.live.objects as u64;
        size.bytes >= self.wake_bytes() || self.gauges.steps.get() - self.slept_at > idle
    }

    pub fn allowance(&self, phase: Phase, size: Size) -> Allowance {
        let pacing = self.gauges.pacing.get();
        if pacing.stress {
            return Allowance { steps: 1, heap_bytes: 0 };
        }
        if phase == Phase::Sleeping {
            return Allowance { steps: STEPS_ASLEEP, heap_bytes: self.wake_bytes() };
        }
        let (increment, share) = (self.increment(phase), Self::shares(phase) as u32);
        let steps = if self.debt > increment { STEPS_IN_DEBT } else { STEPS_AWAKE } / share;
        let pairs = increment / self.speed();
        Allowance { steps, heap_bytes: size.bytes.saturating_add(pairs.saturating_mul(PAIR_BYTES)) }
    }

    /// The work that the coming increment should do.
    pub fn budget(&mut self, phase: Phase, size: Size) -> Budget {
        let pacing = self.gauges.pacing.get();
        if phase == Phase::Sleeping {
            (self.woke_at, self.last_bytes) = (size.bytes, size.bytes);
            (self.allocated, self.debt) = (0, 0);
        }
        let carried = self.debt;
        let grown = size.bytes.saturating_sub(self.last_bytes);
        let fresh = grown / PAIR_BYTES * SPEED;
        self.debt += grown / PAIR_BYTES * self.speed();
        if phase == Phase::Sweeping {
            self.goal = self.goal.saturating_sub(grown / 2);
        } else {
            (self.allocated, self.goal) = (self.allocated + grown, size.bytes);
        }

        // One large allocation is paid for bit by bit. A run of them leaves no steps to do that
        // in, so each then pays its own way: within a bound, until the heap gets out of hand.
        let stretched = |times: usize| pacing.increment.saturating_mul(times);
        let out_of_hand = size.bytes > self.woke_at * 2 + (64 << 20);
        let for_large = fresh.min(carried).min(if out_of_hand {
            usize::MAX
        } else {
            stretched(STRETCH_FOR_LARGE)
        });
        let usual = if pacing.stress { STRESS_INCREMENT } else { self.increment(phase) };
        let most_work = self.debt.clamp(usual, usual.saturating_mul(STRETCH)).max(for_large);
        if pacing.stress {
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

    /// Notes that a cycle has ended, and what survived it.
    pub fn sleep(&mut self, live: Size, dead_keys: usize) {
        self.live = Size { bytes: live.bytes.saturating_sub(dead_keys * DEAD_KEY_BYTES), ..live };
        self.slept_at = self.gauges.steps.get();
    }
}
