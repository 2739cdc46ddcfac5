//! Collecting while the REPL waits, so that a big evaluation's garbage does not stay for days.

use std::time::{Duration, Instant};

use crate::heap::{Phase, allocator};
use crate::machine::engine::Engine;

/// How long input must stay away before the collector starts. A program that feeds the REPL one
/// form at a time should not set off a cycle with each.
pub const IDLE_DELAY: Duration = Duration::from_millis(50);

/// The collection that is still to be done in one wait.
pub struct IdleCollection {
    cycles: u8,
}

impl IdleCollection {
    pub const NONE: IdleCollection = IdleCollection { cycles: 0 };

    /// A cycle under way keeps what it has marked, so a fresh one must follow it.
    pub fn new(engine: &Engine) -> Self {
        IdleCollection { cycles: if engine.heap.phase() == Phase::Sleeping { 1 } else { 2 } }
    }

    pub fn is_pending(&self) -> bool {
        self.cycles > 0
    }

    /// Does one increment, so that a key never waits for longer than that.
    pub fn advance(&mut self, engine: &mut Engine) {
        if engine.heap.increment(Instant::now()) {
            self.cycles -= 1;
            if !self.is_pending() {
                allocator::release_free_memory();
            }
        }
    }
}
