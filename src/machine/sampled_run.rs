//! The machine's run while a profiler is on: when it takes a sample.
//!
//! **Time.** A clock ticks. A tick that falls in a builtin or a trap goes to just that instruction.
//! Other instructions have no probe, and the places at which the machine can notice a tick are not
//! typical of them. So it goes on for a random number of routines first, and samples there.
//!
//! **Allocation.** A line is drawn a random number of bytes above the heap's size, and the
//! instruction that crosses it is sampled. Both distances have no memory, so they can be drawn
//! afresh whenever the machine stops for another reason.

use super::call::Position;
use super::dispatch;
use super::dispatch::probes::{self, Halt};
use super::fuel::Fuel;
use super::kont::FRAME_HEADER;
use super::sampler::Sampler;
use super::state::{Machine, Next, Stop};
use crate::code::Code;
use crate::value::{Cx, Value};

/// Gives `code` the probes that are now called for, or takes them away.
pub fn reprobe<'gc>(cx: Cx<'gc>, code: Code<'gc>) {
    if code.is_threaded() {
        dispatch::rethread(cx, code);
    }
}

impl<'gc> Machine<'gc> {
    /// As [`Machine::run`].
    #[inline(never)]
    pub(super) fn run_sampled(&mut self, cx: Cx<'gc>, fuel: &mut Fuel) -> Stop {
        let mut sampler = self.sampler.take().unwrap_or_default();
        sampler.catch_up(cx);
        let mut next = self.starting.take().map_or(Ok(None), |callee| {
            sampler.begin_evaluation();
            self.call(cx, callee, Position::Tail, fuel)
        });
        let stop = loop {
            next = match next {
                Ok(Some(stop)) => break stop,
                Err(fault) => self.fail(cx, fault, fuel),
                Ok(None) if fuel.is_spent(cx) => {
                    self.retrying = None;
                    break Stop::OutOfFuel;
                }
                Ok(None) => self.run_to_line(cx, &mut sampler, fuel),
            };
        };
        sampler.defer_ticks();
        self.sampler = Some(sampler);
        self.drop_idle_sampler(cx);
        stop
    }

    /// The size of the waiting frames that are still active, and of those on the heap.
    pub fn stack_bytes(&self) -> (usize, usize) {
        let words = self.env.base + FRAME_HEADER * self.kont.active.len();
        (words * size_of::<Value>(), self.kont.bytes())
    }

    /// With nothing to watch for, there is no sampler.
    pub fn drop_idle_sampler(&mut self, cx: Cx<'gc>) {
        if cx.host.gauges.probes.get().is_none() {
            self.sampler = None;
            cx.walked.retain(|_| false);
        }
    }

    /// Runs until the heap crosses a new line, or there is some other reason to stop.
    fn run_to_line(&mut self, cx: Cx<'gc>, sampler: &mut Sampler, all: &mut Fuel) -> Next<'gc> {
        let line = sampler.draw_line(cx);
        let (mut fuel, mut next) = (all.up_to(line), Ok(None));
        while matches!(next, Ok(None)) && !fuel.is_spent(cx) {
            sampler.defer_ticks();
            let state = (&mut self.control, &mut self.env, &mut self.kont.active);
            match probes::run(cx, state, &mut fuel, |most| sampler.draw_hops(most)) {
                Err(fault) => next = Err(fault),
                Ok(Halt::Other) => {}
                Ok(Halt::Arrived) => sampler.place_ticks(cx, self.control, &self.kont),
                Ok(Halt::Caught(before)) => {
                    sampler.blame(cx, [self.control; 2], &self.kont, before, line);
                }
                Ok(Halt::Trap) => {
                    sampler.defer_ticks();
                    let (control, before) = (self.control, cx.heap_size());
                    next = self.trap(cx, &mut fuel);
                    sampler.note_tail_call(cx, [control, self.control], &self.kont);
                    if probes::has_ticked() || cx.heap_bytes() > line {
                        sampler.blame(cx, [control, self.control], &self.kont, before, line);
                    }
                }
            }
        }
        all.steps = fuel.steps;
        next
    }
}
