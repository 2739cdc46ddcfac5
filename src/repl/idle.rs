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
    cycles: u8,
}

impl IdleCollection {
    pub const NONE: IdleCollection = IdleCollection { ticks: 0, cycles: 0 };

    /// A cycle under way keeps what it has marked, so a fresh one must follow it.
    pub fn new(engine: &Engine) -> Self {
        let cycles = if engine.heap.phase() == Phase::Sleeping { 1 } else { 2 };
        IdleCollection { ticks: IDLE_TICKS, cycles }
    }

    pub fn is_pending(&self) -> bool {
        self.cycles > 0
    }

    /// How long to wait for input before the next call of [`advance`](Self::advance).
    pub fn wait(&self) -> Duration {
        if self.is_pending() && self.ticks == 0 { Duration::ZERO } else { TICK }
    }

    /// Does one increment at most, so that a key never waits for longer than that.
    pub fn advance(&mut self, engine: &mut Engine) {
        if self.ticks > 0 {
            self.ticks -= 1;
        } else if self.is_pending() && engine.heap.increment(Instant::now()) {
            self.cycles -= 1;
            if !self.is_pending() {
                allocator::release_now();
            }
        }
    }
}
