//! Driving the real machine one instruction at a time, and recording each transition.

use std::collections::VecDeque;

use super::capture::Capture;
use super::explanation;
use super::object_graph::ObjectGraph;
use super::record::{Ending, Record, Registers, Rule, Step, VERSION};
use super::redex::{Callee, Redex};
use super::schedule::Schedule;
use super::step_filter::StepFilter;
use super::transition::Transition;
use crate::compile::{Purpose, deoptimise};
use crate::inspect::columns::counted;
use crate::machine::engine::{Engine, Failure, Progress};
use crate::port::standard;
use crate::value::FaultKind;

/// The steps after which a trace in text is cut, unless the user says otherwise.
pub const TEXT_STEPS: u64 = 1000;

/// The same for a page.
pub const PAGE_STEPS: u64 = 10_000;

/// The part of a run that is shown.
#[derive(Clone, Copy)]
pub struct Window {
    /// The first step.
    pub from: u64,
    /// How many steps; at least one.
    pub steps: u64,
    /// Whether the built-in libraries are stepped through.
    pub library: bool,
}

/// A trace of the evaluation that an engine has begun.
pub struct Stepper {
    filter: StepFilter,
    /// The first and last steps to record.
    first: u64,
    last: u64,
    /// The number of the next transition. Getting to the first expression is number 0.
    number: u64,
    registers: Registers,
    /// The collections that had ended when the pacer was last held back.
    cycles: Option<u64>,
    /// Both are there if the heap is watched.
    graph: Option<ObjectGraph>,
    schedule: Option<Schedule>,
    output: Option<Capture>,
    ready: VecDeque<Record>,
    ended: Option<Result<Progress, Failure>>,
}

impl Stepper {
    pub fn new(window: Window) -> Self {
        Stepper {
            filter: StepFilter::new(window.library),
            first: window.from,
            last: window.from.max(1).saturating_add(window.steps - 1),
            number: 0,
            registers: Registers::default(),
            cycles: None,
            graph: None,
            schedule: None,
            output: None,
            ready: VecDeque::new(),
            ended: None,
        }
    }

    /// Records the heap too, and runs the collector by `schedule`.
    pub fn watch_heap(&mut self, schedule: Schedule) {
        self.schedule = Some(schedule);
    }

    /// Records what the program writes to `output`.
    pub fn watch_output(&mut self, output: Capture) {
        self.output = Some(output);
    }

    pub fn next(&mut self, engine: &mut Engine) -> Option<Record> {
        while self.ready.is_empty() && self.ended.is_none() {
            self.advance(engine);
        }
        self.ready.pop_front()
    }

    /// The whole trace of `program`, from its header on.
    pub fn records(
        &mut self,
        engine: &mut Engine,
        program: String,
    ) -> impl Iterator<Item = Record> {
        let header = Record::Trace { version: VERSION, program };
        std::iter::once(header).chain(std::iter::from_fn(|| self.next(engine)))
    }

    /// Gives the collector back to the pacer, and gives up an evaluation that has not finished.
    pub fn close(self, engine: &mut Engine) -> Result<Progress, Failure> {
        engine.heap.release();
        let ended = self.ended.unwrap_or(Ok(Progress::Paused));
        if let Ok(Progress::Paused) = ended {
            engine.enter(|cx, machine| machine.reset(cx));
        }
        ended
    }

    fn advance(&mut self, engine: &mut Engine) {
        if self.number > self.last {
            let (last, next) = (self.last, self.number);
            let message = format!(
                "the trace is cut after step {last}: see the rest with --from {next}, \
                 or more at once with --steps N"
            );
            return self.end(Ending::Cut, message, Ok(Progress::Paused));
        }
        // The pacer steps in only if the heap grows by a great deal between two collections.
        let cycles = engine.host.gauges.collector.borrow().cycles;
        if self.cycles.replace(cycles) != Some(cycles) {
            engine.heap.hold();
        }
        if self.number == self.first && self.schedule.is_some() {
            // Whatever the pacer had started has not been watched.
            engine.collect_fully();
            self.graph = Some(ObjectGraph::default());
        }
        let mut transition = Transition::default();
        let outcome = self.make(engine, &mut transition);
        match outcome {
            Ok(Progress::Paused) => {
                self.record_transition(engine, &transition);
                self.collect(engine, Schedule::after_step);
            }
            Ok(Progress::Finished) => {
                self.record_transition(engine, &transition);
                if self.graph.is_some() {
                    engine.enter(|_, machine| _ = machine.take_result());
                    self.collect(engine, Schedule::at_end);
                }
                let message =
                    format!("the program has ended after {}", counted(self.number - 1, "step"));
                self.end(Ending::Finished, message, outcome);
            }
            Err(failure) => self.record_failure(engine, transition, failure),
        }
    }

    /// Makes one transition, and goes on to the start of the next.
    fn make(&mut self, engine: &mut Engine, it: &mut Transition) -> Result<Progress, Failure> {
        *it = loop {
            match engine.enter(|cx, machine| self.filter.begin(cx, machine)) {
                Some(transition) => break transition,
                None => engine.slice::<true>(1)?,
            };
        };
        match &it.redex {
            Some(Redex::Call { callee: Callee::Collect, .. }) => {
                self.collect(engine, Schedule::on_request)
            }
            // There is no heap to show after an exit, so the last cycle comes before it.
            Some(Redex::Call { callee, name, .. })
                if name == "exit" && *callee != Callee::Shown =>
            {
                self.collect(engine, Schedule::at_end)
            }
            _ => {}
        }
        while engine.slice::<true>(1)? == Progress::Paused {
            let is_done = engine.enter(|cx, machine| {
                let (control, _) = machine.running();
                let code = control.code();
                if control.position() == 0
                    && code.outline.is_none()
                    && self.filter.shows(code)
                    && let Some(twin) = deoptimise::recompile(cx, code, Purpose::Stepping)
                {
                    machine.enter_instead(cx, twin);
                }
                let delivered = self.filter.follow(cx, machine, it);
                if let Some((graph, value)) = self.graph.as_mut().zip(delivered) {
                    graph.add_temporary(cx, &mut self.filter, value);
                }
                self.filter.is_between_steps(cx, machine)
            });
            if is_done {
                return Ok(Progress::Paused);
            }
        }
        Ok(Progress::Finished)
    }

    fn record_transition(&mut self, engine: &mut Engine, transition: &Transition) {
        // The sentence for the first step needs the registers of the one before it.
        if self.number + 1 >= self.first {
            let before = std::mem::take(&mut self.registers);
            let mut step = self.observe(engine, self.number, Rule::Start);
            (step.rule, step.says) = transition.explain(&before, &step.registers);
            step.at = before.control.and_then(|control| control.at);
            if let Some((change, schedule)) = step.heap.as_mut().zip(self.schedule.as_mut()) {
                schedule.attribute_to_barrier(engine, change);
                step.says += &explanation::side_effects(step.rule, change);
            }
            self.publish(engine, step);
        }
        self.number += 1;
    }

    /// The machine has been reset by now, so the step shows the registers that it started from.
    fn record_failure(
        &mut self,
        engine: &mut Engine,
        mut transition: Transition,
        failure: Failure,
    ) {
        self.graph = None;
        if transition.is_complete() {
            self.record_transition(engine, &std::mem::take(&mut transition));
        }
        let (rule, ending, says) = match failure.kind {
            FaultKind::Exit(status) => {
                (Rule::Exit, Ending::Exit, format!("The program exits with status {status}."))
            }
            _ => (Rule::Error, Ending::Error, transition.failed(&failure.message)),
        };
        let registers = std::mem::take(&mut self.registers);
        let at = registers.control.as_ref().and_then(|control| control.at);
        let (step, output, heap) = (self.number, String::new(), None);
        self.publish(engine, Step { step, rule, says, at, registers, output, heap });
        let message = match ending {
            Ending::Exit => format!("the program has exited after {}", counted(step, "step")),
            _ => failure.to_string(),
        };
        self.end(ending, message, Err(failure));
    }

    /// Gives the collector steps for as long as `wanted` says that it should have another.
    fn collect(
        &mut self,
        engine: &mut Engine,
        wanted: fn(&mut Schedule, &Engine, &ObjectGraph) -> bool,
    ) {
        while let Some((schedule, graph)) = self.schedule.as_mut().zip(self.graph.as_mut())
            && wanted(schedule, engine, graph)
        {
            let rule = schedule.collect(engine, graph);
            let mut step = self.observe(engine, self.number.saturating_sub(1), rule);
            if let Some((change, graph)) = step.heap.as_ref().zip(self.graph.as_ref()) {
                step.says = explanation::collected(rule, change, graph);
            }
            self.publish(engine, step);
        }
    }

    fn observe(&mut self, engine: &mut Engine, step: u64, rule: Rule) -> Step {
        let phase = engine.heap.phase();
        let heap = engine.enter(|cx, machine| {
            let heap = self.graph.as_mut().map(|graph| {
                graph.scan_roots(cx, &mut self.filter, machine);
                graph.poll(cx, phase);
                graph.take_change(cx, phase)
            });
            // Within a tail call, the variables have already been overwritten.
            if !rule.is_collectors() || self.filter.is_between_steps(cx, machine) {
                self.registers = self.filter.registers(cx, machine, self.graph.as_ref());
            }
            heap
        });
        let (says, output) = Default::default();
        Step { step, rule, says, at: None, registers: self.registers.clone(), output, heap }
    }

    fn publish(&mut self, engine: &mut Engine, mut step: Step) {
        if step.step < self.first && !matches!(step.rule, Rule::Error | Rule::Exit) {
            return;
        }
        if let Some(output) = &self.output {
            // A failure to write comes up again when the ports are closed.
            engine.enter(|cx, _| _ = standard::flush_standard(cx));
            step.output = output.take();
        }
        self.ready.extend(self.filter.new_sources().iter().cloned().map(Record::Source));
        self.ready.push_back(Record::Step(Box::new(step)));
    }

    fn end(&mut self, outcome: Ending, message: String, ended: Result<Progress, Failure>) {
        self.ready.push_back(Record::End { outcome, message });
        self.ended = Some(ended);
    }
}
