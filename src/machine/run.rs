//! The run loop: the machine and the collector take turns, and the limits are checked in between.
//!
//! No collection happens during a slice, so Rust code may hold values in its locals. Between slices
//! everything that is alive is in the machine's registers, where the collector finds it.

use web_time::Instant;

use super::engine::{Engine, Failure, Progress};
use super::fuel::Fuel;
use super::heap_limit::Census;
use super::state::{Machine, Stop};
use crate::heap::{Phase, resident};
use crate::limits::Activity;
use crate::value::Cx;

/// What a full collection counts as, besides a unit for each word that is alive. Increments count as
/// nothing: the allocation that calls for them has been counted.
const FULL_COLLECTION_WORK: usize = 20_000;

impl Engine {
    /// Goes on with the evaluation for about `steps` steps.
    pub fn resume(&mut self, steps: u64) -> Result<Progress, Failure> {
        let until = self.host.gauges.steps.get().saturating_add(steps);
        loop {
            let left = until.saturating_sub(self.host.gauges.steps.get());
            // An instruction that has asked for a collection gets its second try at once.
            if left == 0 && !self.retrying {
                return Ok(Progress::Paused);
            }
            if self.slice::<false>(left)? == Progress::Finished {
                return Ok(Progress::Finished);
            }
        }
    }

    /// Once round the loop. With `SINGLE`, the machine makes just one transition.
    pub fn slice<const SINGLE: bool>(&mut self, most_steps: u64) -> Result<Progress, Failure> {
        self.slice_by(most_steps, |cx, machine, fuel| match cx.host.gauges.probes.get() {
            Some(_) if !SINGLE => machine.run_sampled(cx, fuel),
            _ => machine.run::<SINGLE>(cx, fuel),
        })
    }

    /// Once round the loop, in which `run` runs the machine.
    pub(super) fn slice_by(
        &mut self,
        most_steps: u64,
        run: impl for<'gc> FnOnce(Cx<'gc>, &mut Machine<'gc>, &mut Fuel) -> Stop,
    ) -> Result<Progress, Failure> {
        // Run, until the fuel is spent.
        let stop = self.run_machine(most_steps, run);

        // Collect.
        let census = match stop {
            Stop::OutOfFuel => self.keep_pace(),
            Stop::Collect => {
                self.collect_fully();
                self.retrying = true;
                Census::Exact
            }
            Stop::Finished => {
                self.keep_pace();
                return Ok(Progress::Finished);
            }
            Stop::Failed(failure) => return Err(self.acknowledge(failure)),
        };

        // Let attached REPLs have their turns.
        self.give_way(Activity::Working)?;

        // Check the limits. To reach one raises an error in the program.
        match self.check_limits(census) {
            Some(Stop::Failed(failure)) => Err(self.acknowledge(failure)),
            _ => Ok(Progress::Paused),
        }
    }

    fn run_machine(
        &mut self,
        most_steps: u64,
        run: impl for<'gc> FnOnce(Cx<'gc>, &mut Machine<'gc>, &mut Fuel) -> Stop,
    ) -> Stop {
        let allowance = self.heap.allowance();
        let steps = match std::mem::take(&mut self.retrying) {
            true => 1,
            false => most_steps.min(self.host.budget.steps.left() + 1),
        };
        let steps = steps.min(allowance.steps.into()) as u32;
        let is_marking = self.heap.phase() == Phase::Marking;
        self.enter(|cx, machine| {
            machine.allow_depth(cx, !is_marking);
            let mut fuel = Fuel::new(steps, allowance.heap_bytes.max(cx.heap_bytes()));
            let stop = run(cx, machine, &mut fuel);
            cx.host.add_steps((i64::from(steps) - fuel.steps_left()) as u64);
            stop
        })
    }

    /// Gives the collector an increment if one is due, and more for as long as it is behind.
    pub fn keep_pace(&mut self) -> Census {
        self.collector_waits_below = 0;
        let census = if self.heap.is_due() { self.catch_up() } else { Census::None };
        self.heap.resume();
        census
    }

    fn catch_up(&mut self) -> Census {
        let before = self.host.gauges.collector.borrow().clone();
        let mut roots_are_ready = false;
        loop {
            let (started, phase) = (Instant::now(), self.heap.phase());
            roots_are_ready = roots_are_ready || (phase != Phase::Sweeping && self.prepare_roots());
            if roots_are_ready || phase == Phase::Sweeping {
                self.heap.increment(started);
            } else {
                self.heap.count_pause(0, phase, started);
            }
            if !self.heap.is_behind() || self.host.must_stop_after(0) {
                break;
            }
        }
        let mut stats = self.host.gauges.collector.borrow_mut();
        let waited = stats.total_pause - before.total_pause;
        stats.note_pause(waited);
        if self.host.gauges.pacing.get().is_the_programs {
            self.host.budget.work.overspend(stats.work - before.work);
        }
        if stats.cycles > before.cycles { Census::Rough } else { Census::None }
    }

    pub fn collect_fully(&mut self) {
        while !self.prepare_roots() {}
        self.heap.collect_fully(|| self.host.must_stop_after(0));
        // A sampled object that has died leaves its shell until the sampler lets go of it.
        if self.host.gauges.samples.borrow().is_some() {
            self.enter(|cx, machine| machine.sampler.get_or_insert_default().catch_up(cx));
            self.heap.collect_fully(|| self.host.must_stop_after(0));
        }
        resident::recover();
        self.host.budget.work.overspend((FULL_COLLECTION_WORK + self.heap.size().bytes / 8) as u64);
    }

    /// Hides from the collector what neither the program nor the host can use any more. A deep stack
    /// must go to the heap first, a piece at a time: this tells whether that is done.
    fn prepare_roots(&mut self) -> bool {
        self.enter(|cx, machine| {
            if machine.freeze_oldest(cx) {
                return false;
            }
            machine.blank_dead_slots(cx);
            cx.forget_released_pins();
            true
        })
    }

    fn check_limits(&mut self, census: Census) -> Option<Stop> {
        let stopped = self.enter(|cx, machine| machine.interrupt(cx, cx.check_limits().err()?));
        stopped.or_else(|| self.enforce_heap_limit(census))
    }
}
