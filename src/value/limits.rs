//! How Rust code answers to Ctrl-C, to the limits and to the sandbox.
//!
//! The machine looks at them only between slices. So a builtin whose time grows with its data must
//! count that as work, which is also how it hears of an interrupt. `bulk` has the usual loops.

use super::{Cx, Fault, FaultKind, Outcome};
use crate::heap::resident;
use crate::heap::stats::Bytes;
use crate::limits::Activity;
use crate::options::Grants;

/// The bytes that are copied, compared or hashed for one unit of work.
const BYTES_PER_UNIT: usize = 16;

/// What a step costs that is not the machine's, such as one of the expander or the printer.
const WORK_PER_STEP: u64 = 16;

impl<'gc> Cx<'gc> {
    /// Counts a unit of work, and tells whether the evaluation is to stop: for Ctrl-C, or because it
    /// is out of time or work.
    #[inline(always)]
    pub fn is_interrupted(self) -> bool {
        self.host.must_stop_after(1)
    }

    /// Like [`Cx::is_interrupted`], but fails with the reason.
    #[inline(always)]
    pub fn check_interrupt(self) -> Outcome<'gc, ()> {
        self.count_work(1)
    }

    /// Like [`Cx::check_interrupt`], for any amount of work.
    #[inline(always)]
    pub fn count_work(self, units: usize) -> Outcome<'gc, ()> {
        if self.host.must_stop_after(units as u64) { Err(self.interruption()) } else { Ok(()) }
    }

    /// Counts the work of one quick pass over this many bytes.
    #[inline(always)]
    pub fn count_bytes(self, bytes: usize) -> Outcome<'gc, ()> {
        self.count_work(bytes / BYTES_PER_UNIT)
    }

    /// Counts `steps` steps of Rust code, and polls.
    pub fn count_steps(self, steps: u64) -> Outcome<'gc, ()> {
        self.host.add_steps(steps);
        self.host.budget.work.overspend(steps * WORK_PER_STEP);
        self.check_limits().and_then(|()| self.poll())
    }

    /// Fails for Ctrl-C, or if the evaluation is out of steps, time or work. This counts as no work.
    pub fn check_limits(self) -> Outcome<'gc, ()> {
        if self.host.budget.steps.is_overspent() {
            let limit = self.options().limits.steps.unwrap_or_default();
            let message = format!("the program took more than {limit} steps (--max-steps)");
            return Err(Fault::new(FaultKind::StepLimit, message).by(""));
        }
        self.count_work(0)
    }

    #[cold]
    #[inline(never)]
    fn interruption(self) -> Fault<'gc> {
        let (budget, limits) = (&self.host.budget, self.options().limits);
        let fault = if budget.work.is_overspent() {
            let limit = limits.work.unwrap_or_default();
            Fault::new(
                FaultKind::WorkLimit,
                format!("the program did more than {limit} units of work (--max-work)"),
            )
        } else if budget.is_out_of_time() {
            Fault::new(FaultKind::TimeLimit, limits.out_of_time())
        } else {
            Fault::new(FaultKind::Interrupt, "interrupted")
        };
        fault.by("")
    }

    /// Called now and then by Rust code that allocates as it goes. Fails as
    /// [`Cx::check_interrupt`] does, or if that code has allocated far past the heap limit.
    #[inline]
    pub fn poll(self) -> Outcome<'gc, ()> {
        self.host.budget.work.overspend(1);
        self.poll_while_waiting()
    }

    /// Like [`Cx::poll`], but counts no work: how often a stream keeps us waiting is up to chance.
    #[inline]
    pub fn poll_while_waiting(self) -> Outcome<'gc, ()> {
        self.count_work(0)?;
        if self.heap_bytes() > self.most_heap_bytes() || resident::is_short() {
            Err(self.heap_exhausted())
        } else {
            Ok(())
        }
    }

    /// Fails if it is another evaluation's turn. The machine then calls the builtin again later, so
    /// that must have had no effect yet. Code that the machine did not call uses `Engine::waiting`.
    pub fn give_way(self, activity: Activity) -> Outcome<'gc, ()> {
        if !self.host.turn.is_over(activity) {
            return Ok(());
        }
        self.host.turn.given_up.set(Some(activity));
        Err(Fault::error("the wait was given up"))
    }

    /// Counts one turn of a loop, and polls on one in every few thousand.
    #[inline(always)]
    pub fn poll_at(self, turn: usize) -> Outcome<'gc, ()> {
        self.host.budget.work.overspend(1);
        if turn % 4096 == 4095 { self.poll() } else { Ok(()) }
    }

    /// Garbage counts here, since nothing can be collected before the caller returns. A session
    /// whose definitions are over the limit must still be able to read the form that drops them.
    #[inline]
    fn most_heap_bytes(self) -> usize {
        let live = self.host.gauges.collector.borrow().live_bytes;
        (self.options().limits.heap.saturating_mul(3) / 2).max(live) + (16 << 20)
    }

    /// Checks that there is room for `count` things of `size` bytes each. A builtin calls this
    /// before it has any effect, because it may be run again after a collection.
    #[inline]
    pub fn reserve(self, count: usize, size: usize) -> Outcome<'gc, ()> {
        const TRIFLE: usize = 16 << 10;
        let bytes = count.saturating_mul(size);
        let limit = self.options().limits.heap;
        if bytes < TRIFLE {
            return Ok(());
        }
        if bytes.saturating_add(self.heap_bytes()) <= limit && resident::has_room_for(bytes) {
            self.host.gauges.latest_allocation.update(|largest| largest.max(bytes));
            return Ok(());
        }
        let fault = self.heap_exhausted();
        Err(if bytes > limit { fault } else { fault.unless_collection_helps() })
    }

    /// Makes room for `more` elements in a buffer that may grow without end. It doubles while there
    /// is room for that, and otherwise takes an eighth more.
    pub fn grow<T>(self, buffer: &mut Vec<T>, more: usize) -> Outcome<'gc, ()> {
        let needed = buffer.len().saturating_add(more);
        if needed <= buffer.capacity() {
            return Ok(());
        }
        let most = (self.options().limits.heap.saturating_add(1 << 20)) / size_of::<T>();
        for capacity in [buffer.capacity() * 2, buffer.capacity() / 8 * 9].map(|it| it.max(needed))
        {
            if capacity <= most && buffer.try_reserve_exact(capacity - buffer.len()).is_ok() {
                return Ok(());
            }
        }
        Err(self.heap_exhausted())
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
