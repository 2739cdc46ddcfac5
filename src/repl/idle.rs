//! Collecting while the REPL waits, so that a big evaluation's garbage does not stay for days.

use web_time::{Duration, Instant};

use crate::heap::{Phase, resident};
use crate::limits::Activity;
use crate::machine::engine::{Engine, Failure};
use crate::port::wait::TICK;

/// How many waits of one tick must be in vain before the collector starts. A program that feeds the
/// REPL one form at a time should not set off a cycle with each.
const IDLE_TICKS: u8 = 3;

/// The collection that is still to be done in one wait for input.
pub struct IdleCollection {
    ticks: u8,
    /// The collector's count of cycles at which the work is done. Any visit to the heap may end one.
    goal: Option<u64>,
    collects: bool,
    /// Whether an attached REPL has just had work to do, and so may have more.
    has_busy_guests: bool,
}

impl IdleCollection {
    pub const NONE: IdleCollection =
        IdleCollection { ticks: 0, goal: None, collects: false, has_busy_guests: false };

    /// A cycle under way keeps what it has marked, so a fresh one must follow it.
    pub fn new(engine: &Engine) -> Self {
        let cycles = if engine.heap.phase() == Phase::Sleeping { 1 } else { 2 };
        let goal = Some(cycles_so_far(engine) + cycles);
        IdleCollection { ticks: IDLE_TICKS, goal, collects: true, has_busy_guests: false }
    }

    pub fn has_busy_guests(&self) -> bool {
        self.has_busy_guests
    }

    pub fn is_pending(&self) -> bool {
        self.goal.is_some()
    }

    /// How long to wait for input before the next call of [`advance`](Self::advance).
    pub fn wait(&self) -> Duration {
        if self.has_busy_guests || (self.is_pending() && self.ticks == 0) {
            Duration::ZERO
        } else {
            TICK
        }
    }

    /// Gives attached REPLs their turns, or else does one increment at most, so that a key never
    /// waits for longer than that. Fails if one of those REPLs has called `exit`.
    pub fn advance(&mut self, engine: &mut Engine) -> Result<(), Failure> {
        self.has_busy_guests = engine.give_way(Activity::Waiting)?;
        if self.has_busy_guests {
            if self.collects {
                *self = IdleCollection { has_busy_guests: true, ..Self::new(engine) };
            }
        } else if self.ticks > 0 {
            self.ticks -= 1;
        } else if self.goal.take_if(|goal| cycles_so_far(engine) >= *goal).is_some() {
            resident::release_now();
        } else if self.is_pending() {
            engine.heap.increment(Instant::now());
        }
        Ok(())
    }
}

fn cycles_so_far(engine: &Engine) -> u64 {
    engine.host.gauges.collector.borrow().cycles
}
