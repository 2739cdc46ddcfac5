//! How Rust code answers to the limits and to the sandbox.

use super::{Cx, Fault, FaultKind, Outcome};
use crate::heap::stats::Bytes;
use crate::options::Grants;

impl<'gc> Cx<'gc> {
    /// Checks that there is room for `count` things of `size` bytes each. A builtin calls this
    /// before it has any effect, because it may be run again after a collection.
    #[inline]
    pub fn reserve(self, count: usize, size: usize) -> Outcome<'gc, ()> {
        const TRIFLE: usize = 16 << 10;
        let bytes = count.saturating_mul(size);
        let limit = self.options().limits.heap;
        if bytes < TRIFLE || bytes.saturating_add(self.heap_bytes()) <= limit {
            return Ok(());
        }
        let fault = self.heap_exhausted();
        Err(if bytes > limit { fault } else { fault.unless_collection_helps() })
    }

    /// Called now and then by Rust code that may run for long. Fails if the user has pressed
    /// Ctrl-C, or if that code has allocated far past the heap limit.
    #[inline]
    pub fn poll(self) -> Outcome<'gc, ()> {
        // Garbage counts here, since nothing can be collected before the caller returns. A session
        // whose definitions are over the limit must still be able to read the form that drops them.
        let live = self.host.gauges.collector.borrow().live_bytes;
        let ceiling = (self.options().limits.heap.saturating_mul(3) / 2).max(live) + (16 << 20);
        self.check_interrupt()?;
        if self.heap_bytes() > ceiling { Err(self.heap_exhausted()) } else { Ok(()) }
    }

    /// Polls on one turn of a loop in every few thousand, and never on a short loop.
    #[inline(always)]
    pub fn poll_at(self, turn: usize) -> Outcome<'gc, ()> {
        if turn % 4096 == 4095 { self.poll() } else { Ok(()) }
    }

    /// Counts `steps` steps, and fails if that passes the step limit or [`Cx::poll`] fails.
    pub fn count_steps(self, steps: u64) -> Outcome<'gc, ()> {
        let taken = &self.host.gauges.steps;
        taken.set(taken.get() + steps);
        if self.host.last_step.get().is_some_and(|last| taken.get() > last) {
            let limit = self.options().limits.steps.unwrap_or_default();
            let message = format!("the program took more than {limit} steps (--max-steps)");
            return Err(Fault::new(FaultKind::StepLimit, message).by(""));
        }
        self.poll()
    }

    #[cold]
    pub fn heap_exhausted(self) -> Fault<'gc> {
        let limit = Bytes(self.options().limits.heap);
        Fault::new(
            FaultKind::HeapLimit,
            format!("out of memory: the heap is limited to {limit} (--max-heap)"),
        )
    }

    /// Fails unless the host has granted access to `what`.
    pub fn require(self, granted: fn(&Grants) -> bool, what: &str) -> Outcome<'gc, ()> {
        if granted(&self.options().grants) {
            return Ok(());
        }
        Err(Fault::new(FaultKind::Denied, format!("the sandbox gives no access to {what}")))
    }
}
