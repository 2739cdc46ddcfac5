//! Collecting while the REPL waits, so that a big evaluation's garbage does not stay for days.

use std::time::{Duration, Instant};

use crate::heap::{Phase, allocator};
use crate::machine::engine::Engine;
use crate::port::wait::TICK;

/// How many waits of one tick must be in vain before the collector starts. A program that feeds the
/// REPL one form at a time should not set off a cycle with each.
const IDLE_TICKS: u8 = 3;

/// The collection that is still to be done in one wait for input.
pub struct IdleCollection {
    ticks: u8,
    /// The collector's count of cycles at which the work is done. Any visit to the heap may end one.
    goal: Option<u64>,
}

impl IdleCollection {
    pub const NONE: IdleCollection = IdleCollection { ticks: 0, goal: None };

    /// A cycle under way keeps what it has marked, so a fresh one must follow it.
    pub fn new(engine: &Engine) -> Self {
        let cycles = if engine.heap.phase() == Phase::Sleeping { 1 } else { 2 };
        IdleCollection { ticks: IDLE_TICKS, goal: Some(cycles_so_far(engine) + cycles) }
    }

    pub fn is_pending(&self) -> bool {
        self.goal.is_some()
    }

    /// How long to wait for input before the next call of [`advance`](Self::advance).
    pub fn wait(&self) -> Duration {
        if self.is_pending() && self.ticks == 0 { Duration::ZERO } else { TICK }
    }

    /// Does one increment at most, so that a key never waits for longer than that.
    pub fn advance(&mut self, engine: &mut Engine) {
        if self.ticks > 0 {
            self.ticks -= 1;
        } else if self.goal.take_if(|goal| cycles_so_far(engine) >= *goal).is_some() {
            allocator::release_now();
        } else if self.is_pending() {
            engine.heap.increment(Instant::now());
        }
    }
}

fn cycles_so_far(engine: &Engine) -> u64 {
    engine.host.gauges.collector.borrow().cycles
}
