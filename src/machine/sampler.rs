//! The samples that the profilers take, of time and of allocation. `sampled_run` says when.

use std::sync::atomic::Ordering;
use std::time::Duration;

use fastrand::Rng;

use super::control::Control;
use super::dispatch::probes;
#[cfg(target_family = "wasm")]
pub use super::dispatch::probes::NEXT_TICK;
pub use super::dispatch::probes::TICKS;
use super::kont::Kont;
use super::stacks::{Line, Stacks};
use crate::code::op::Op;
use crate::heap::age;
use crate::heap::sites::{Frame, Sample, Stack, Tally};
use crate::heap::stats::{Probes, Size};
use crate::heap::watch::Mark;
use crate::value::Cx;

/// The mean number of routines between a tick and its sample.
const MEAN_HOPS: u32 = 8192;

/// The usual mean number of bytes between two samples.
pub const USUAL_GAP: usize = 64 << 10;

/// Each evaluation begins by sampling every allocation, so many times. Then the gap is a pair's
/// size, and doubles after every few hundred samples.
const EXACT_SAMPLES: usize = 1000;
const SAMPLES_PER_DOUBLING: usize = 250;

/// The most objects that are remembered of those that one instruction makes.
const OBJECTS_PER_SAMPLE: usize = 64;

/// How many of the innermost frames a sample reads. Those of allocation come far more often.
const TIMED_FRAMES: usize = 400;
const TRACKED_FRAMES: usize = 80;

const COLLECTOR: &str = "(collector)";

pub struct Sampler {
    /// Ticks by stack, while time is profiled.
    pub time: Option<Tally>,
    /// Bytes by stack, while allocation is profiled. The live objects' sites are in the `Gauges`.
    pub allocated: Option<Tally>,
    pub widest_gap: usize,
    /// The samples of allocation since the evaluation began.
    taken: usize,
    /// The ticks that wait for their sample.
    unplaced: u32,
    /// The collector's figures when the machine last ran.
    cycles: u64,
    paused: Duration,
    stacks: Stacks,
    random: Rng,
}

impl Default for Sampler {
    fn default() -> Self {
        let (time, allocated, taken, unplaced, cycles, paused, stacks) = Default::default();
        let (widest_gap, random) = (USUAL_GAP, Rng::with_seed(1));
        Sampler { time, allocated, widest_gap, taken, unplaced, cycles, paused, stacks, random }
    }
}

fn take_ticks() -> u32 {
    if probes::has_ticked() { TICKS.swap(0, Ordering::Relaxed) } else { 0 }
}

impl Sampler {
    /// Accounts for what has happened since the machine last ran.
    pub fn catch_up(&mut self, cx: Cx<'_>) {
        let stats = cx.host.gauges.collector.borrow();
        let has_collected = std::mem::replace(&mut self.paused, stats.total_pause) < self.paused;
        match (take_ticks(), &mut self.time) {
            (ticks @ 1.., Some(time)) if has_collected => {
                time.add([Frame::built_in(COLLECTOR)].into(), ticks.into(), &mut self.random);
            }
            (ticks, _) => self.unplaced += ticks,
        }
        if std::mem::replace(&mut self.cycles, stats.cycles) < stats.cycles {
            self.stacks.prune(cx);
            self.prune(cx);
        }
    }

    pub(super) fn begin_evaluation(&mut self) {
        self.taken = 0;
    }

    /// Takes the ticks so far as having fallen among ordinary instructions.
    #[inline]
    pub(super) fn defer_ticks(&mut self) {
        self.unplaced += take_ticks();
    }

    /// After how many routines the ticks that wait are to be placed, if that is within `most`.
    #[inline]
    pub(super) fn draw_hops(&mut self, most: u32) -> Option<u32> {
        (self.unplaced > 0).then(|| self.random.u32(1..=MEAN_HOPS)).filter(|&hops| hops <= most)
    }

    /// The size of the heap at which the next allocation is to be sampled.
    pub(super) fn draw_line(&mut self, cx: Cx<'_>) -> usize {
        if cx.host.gauges.probes.get() != Some(Probes::Allocations) {
            return usize::MAX;
        }
        cx.heap_bytes() + (-self.gap() * (1.0 - self.random.f64()).ln()) as usize
    }

    /// Puts the ticks that wait on the account of the routine that is about to run.
    pub(super) fn place_ticks<'gc>(&mut self, cx: Cx<'gc>, next: Control<'gc>, kont: &Kont<'gc>) {
        let second = probes::is_at_pair(next) && self.random.bool();
        let running = [Control::at(next.code(), next.position() + 1 + usize::from(second))];
        let ticks = std::mem::take(&mut self.unplaced);
        if let Some(time) = &mut self.time {
            let state = (None, &running[..], kont);
            let stack = self.stacks.read(cx, state, TIMED_FRAMES, Line::Definition);
            time.add(stack, ticks.into(), &mut self.random);
        }
    }

    /// Notes the line of the trap at `control`, if that was a tail call into a library.
    #[inline]
    pub(super) fn note_tail_call<'gc>(
        &mut self,
        cx: Cx<'gc>,
        [control, now]: [Control<'gc>; 2],
        kont: &Kont<'gc>,
    ) {
        if cx.host.gauges.probes.get() == Some(Probes::Allocations)
            && now.position() == 0
            && matches!(control.fetched(), Op::TailCall { .. } | Op::TailCallGlobal { .. })
            && now.code().is_builtin()
            && !control.code().is_builtin()
        {
            self.stacks.note_tail_call(cx, control, now.code(), kont);
        }
    }

    /// Samples the instruction that has just run at `control`, for a tick or for crossing `line`.
    #[cold]
    pub(super) fn blame<'gc>(
        &mut self,
        cx: Cx<'gc>,
        [control, now]: [Control<'gc>; 2],
        kont: &Kont<'gc>,
        before: Size,
        line: usize,
    ) {
        let (ticks, after) = (take_ticks(), cx.heap_size());
        let builtin = match control.fetched() {
            Op::Builtin1 { builtin, .. }
            | Op::Builtin2 { builtin, .. }
            | Op::BuiltinN { builtin, .. } => Some(builtin),
            Op::CallGlobal { global, .. } | Op::TailCallGlobal { global, .. } => {
                global.get().and_then(|callee| callee.as_builtin())
            }
            _ => None,
        };
        // A trap may have entered a procedure, which is not to blame, or returned to one.
        let running = &[control, now][..if now.position() == 0 { 1 } else { 2 }];
        let state = (builtin.map(|it| it.name), running, kont);
        if let Some(time) = self.time.as_mut().filter(|_| ticks > 0) {
            let stack = self.stacks.read(cx, state, TIMED_FRAMES, Line::Definition);
            time.add(stack, ticks.into(), &mut self.random);
        }
        if (before.bytes..after.bytes).contains(&line) {
            let stack = self.stacks.read(cx, state, TRACKED_FRAMES, Line::Current);
            self.record(cx, stack, after.objects - before.objects, after.bytes - before.bytes);
        }
    }

    /// The mean number of bytes up to the next sample.
    fn gap(&self) -> f64 {
        let doublings = self.taken.checked_sub(EXACT_SAMPLES).map(|it| it / SAMPLES_PER_DOUBLING);
        doublings.map_or(0, |it| self.widest_gap.min(32 << it.min(20))) as f64
    }

    /// Notes that `stack` has made the newest `objects`, and that the heap grew by `bytes`.
    fn record(&mut self, cx: Cx<'_>, stack: Stack, objects: usize, bytes: usize) {
        let chance = -(-(bytes as f64) / self.gap()).exp_m1();
        self.taken += 1;
        if let Some(allocated) = &mut self.allocated {
            allocated.add(stack.clone(), bytes as f64 / chance, &mut self.random);
        }
        let mut samples = cx.host.gauges.samples.borrow_mut();
        let Some(table) = samples.as_mut().filter(|_| objects > 0) else { return };

        // The newest is mostly the instruction's result, so it is always among them.
        let stride = objects.div_ceil(OBJECTS_PER_SAMPLE);
        let (offset, bytes) = (self.random.usize(..stride), bytes as f64 / objects as f64);
        let made = cx.unbilled(|| age::newest_first(cx.into())).take(objects).enumerate();
        for (index, object) in made.filter(|(index, _)| *index == 0 || index % stride == offset) {
            let objects = if index == 0 { 1.0 } else { stride as f64 } / chance;
            cx.sampled.add_listed(cx.into(), object);
            table.0.insert(object.address(), Sample { stack: stack.clone(), objects, bytes });
        }
        if table.is_full() {
            drop(samples);
            self.prune(cx);
        }
    }

    /// Forgets the sampled objects that have been freed, and thins the rest if they are too many.
    fn prune(&mut self, cx: Cx<'_>) {
        let Some(table) = &mut *cx.host.gauges.samples.borrow_mut() else { return };
        let was_full = table.is_full();
        cx.sampled.poll(cx.into(), |address, mark| {
            if mark == Mark::Dropped {
                table.0.remove(&address);
            }
        });
        if was_full {
            table.thin(&mut self.random);
            cx.sampled.retain(|address| table.0.contains_key(&address));
        }
    }
}
