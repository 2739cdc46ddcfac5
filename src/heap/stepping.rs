//! Running the collector an object at a time, for someone who is watching.
//!
//! The work is that of any increment. Only the pacer is set aside.

use gc_arena::arena::Root;
use gc_arena::{Collect, Rootable};

use super::collector::Heap;
use super::pacer::Budget;
use super::stats::Phase;

/// How far the heap may grow before the pacer takes over again, so that limits still hold.
const SLACK: usize = 8 << 20;

impl<R> Heap<R>
where
    R: for<'a> Rootable<'a>,
    for<'a> Root<'a, R>: Collect<'a> + Sized,
{
    /// Keeps the pacer from starting increments, unless the heap grows by a great deal.
    pub fn hold(&mut self) {
        self.pacer.hold_below(self.size().bytes + SLACK);
    }

    /// Hands the collector back to the pacer.
    pub fn release(&mut self) {
        self.pacer.hold_below(0);
    }

    /// Marks or sweeps about `objects` objects, and returns the addresses of those that it traced.
    /// If the collector is asleep, this starts a cycle.
    pub fn nudge(&mut self, objects: usize) -> Vec<usize> {
        if self.phase() == Phase::Sleeping {
            self.advance(Budget::of(0));
        }
        *self.arena.traced() = Some(Vec::new());
        self.advance(Budget::of(objects));
        self.arena.traced().take().unwrap_or_default()
    }
}
