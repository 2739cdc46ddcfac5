//! Holding a program to the heap limit.
//!
//! The limit is on live data, which only a collection can tell from garbage. A cycle that runs
//! beside the program keeps some of what dies meanwhile, so it can only raise a suspicion, and a
//! full collection has the last word. A program that stays well under the limit never meets one.

use super::engine::Engine;
use super::state::Stop;
use crate::heap::resident;
use crate::limits::Activity;

/// What a collection has just found out about the live data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Census {
    None,
    /// An incremental cycle has ended.
    Rough,
    /// A full collection has run.
    Exact,
}

impl Engine {
    fn live_bytes(&self) -> usize {
        self.host.gauges.collector.borrow().live_bytes
    }

    /// The size of the heap, garbage included, at which no cycle under way is waited for. It is
    /// close once the program is over the limit, so that each further attempt adds little.
    fn overdue_bytes(&self) -> usize {
        let limit = self.host.options.limits.heap;
        let margin = if self.over_heap_limit { limit / 16 } else { limit / 3 };
        limit.max(self.live_bytes()).saturating_add(margin).saturating_add(256 << 10)
    }

    /// Raises an error in the program if its live data is over the limit. The first can always be
    /// caught. A program that catches it and goes on growing is stopped for good.
    pub(super) fn enforce_heap_limit(&mut self, census: Census) -> Option<Stop> {
        let limit = self.host.options.limits.heap;
        let suspect = census == Census::Rough && self.live_bytes() > limit;
        let mut has_room = true;
        if suspect || self.heap.size().bytes > self.overdue_bytes() || resident::is_short() {
            let was_short = resident::is_short();
            self.collect_fully();
            has_room = !was_short || resident::recover();
        } else if census == Census::None {
            return None;
        }
        // If an attached REPL has asked for too much, it is the one to fail.
        if self.live_bytes() > limit {
            match self.give_way(Activity::OutOfMemory) {
                Ok(false) => {}
                Ok(true) => self.collect_fully(),
                Err(exit) => return Some(Stop::Failed(exit)),
            }
        }
        let excess = self.live_bytes().saturating_sub(limit);
        let warned = std::mem::replace(&mut self.over_heap_limit, excess > 0);
        if excess == 0 && has_room {
            return None;
        }
        let fatal = warned && excess > limit / 2 + (1 << 20);
        self.enter(|cx, machine| {
            let fault = cx.heap_exhausted();
            machine.interrupt(cx, if fatal { fault.fatal() } else { fault })
        })
    }
}
