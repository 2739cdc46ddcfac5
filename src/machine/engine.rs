//! The engine: a heap and a machine, and the loop that gives them turns.

use std::path::Path;
use std::rc::Rc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use gc_arena::{Collect, Gc, Rootable};

use super::backtrace::Backtrace;
use super::heap_limit::Census;
use super::report::Report;
use super::{Fuel, Machine, ROUTER, Stop};
use crate::code::form::{Expr, Form};
use crate::expand::{files, globals, library};
use crate::heap::{Heap, Phase};
use crate::options::Options;
use crate::port::standard::{self, Streams};
use crate::value::builtin::Builtin;
use crate::value::context::{Host, World};
use crate::value::source::Origin;
use crate::value::{Cx, Fault, FaultKind, Outcome, Source, Str, Value};
use crate::{compile, reader};

/// Everything that is alive is reachable from here. The collector traces the root again after
/// each visit, so it holds only the machine's registers and one pointer.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Root<'gc> {
    world: Gc<'gc, World<'gc>>,
    machine: Machine<'gc>,
}

pub struct Engine {
    pub heap: Heap<Rootable![Root<'_>]>,
    pub host: Rc<Host>,
    /// Whether the next slice is only for trying one instruction again.
    retrying: bool,
    /// Whether the live data was over the limit when that was last checked.
    pub(super) over_heap_limit: bool,
}

/// How an evaluation stands after it has been given some steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    Paused,
    /// Its value waits in the machine.
    Finished,
}

pub type Failure = Box<Report>;

/// Text to evaluate.
pub enum Program<'a> {
    File(&'a Path),
    Text { name: &'a str, first_line: usize, text: &'a str },
}

/// What a program's `import` declarations mean.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// If the program starts with one, it sees only what it imports.
    Main,
    /// They add to what is visible.
    Interactive,
}

impl Engine {
    pub fn new(
        options: Options,
        streams: Streams,
        builtins: &'static [&'static [Builtin]],
    ) -> Self {
        let host = Rc::new(Host { options, builtins, router: ROUTER, ..Host::default() });
        let heap =
            Heap::<Rootable![Root<'_>]>::new(host.gauges.clone(), host.options.limits.heap, |mc| {
                let world = World::new(mc, host.clone());
                let cx = Cx::new(mc, world);
                standard::install(cx, streams);
                cx.roots
                    .interaction
                    .set(cx, Some(globals::namespace_seeing(cx, globals::standard(cx))));
                Root { world, machine: Machine::new(cx) }
            });
        Engine { heap, host, retrying: false, over_heap_limit: false }
    }

    /// Visits the heap.
    #[inline]
    pub fn enter<T>(&mut self, visit: impl for<'gc> FnOnce(Cx<'gc>, &mut Machine<'gc>) -> T) -> T {
        self.heap.visit(|mc, root| visit(Cx::new(mc, root.world), &mut root.machine))
    }

    /// Visits the heap to do something that can fail.
    pub fn attempt<T>(
        &mut self,
        visit: impl for<'gc> FnOnce(Cx<'gc>, &mut Machine<'gc>) -> Outcome<'gc, T>,
    ) -> Result<T, Failure> {
        let outcome =
            self.enter(|cx, machine| visit(cx, machine).map_err(|fault| report(cx, fault)));
        outcome.map_err(|failure| self.acknowledge(failure))
    }

    /// Reads `program` and gets ready to evaluate it. Nothing runs if it cannot be read.
    pub fn begin(&mut self, program: Program, scope: Scope) -> Result<(), Failure> {
        self.begin_call(|cx| {
            let source = match program {
                Program::File(path) => files::read(cx, path)?,
                Program::Text { name, first_line, text } => {
                    Source::new(cx, Origin::Input(name.to_owned()), first_line, text.to_owned())
                }
            };
            let forms = reader::read_all(cx, source)?;
            if scope == Scope::Main && library::declares_imports(cx, &forms) {
                cx.roots.interaction.set(cx, Some(library::program_namespace(cx)));
            }
            evaluation(cx, forms, source.path())
        })
    }

    /// Gets ready to call a procedure, which `prepare` gives with its arguments.
    pub fn begin_call(
        &mut self,
        prepare: impl for<'gc> FnOnce(Cx<'gc>) -> Outcome<'gc, (Value<'gc>, Vec<Value<'gc>>)>,
    ) -> Result<(), Failure> {
        let now = self.host.gauges.steps.get();
        self.host
            .last_step
            .set(self.host.options.limits.steps.map(|limit| now.saturating_add(limit)));
        self.attempt(|cx, machine| {
            prepare(cx).map(|(procedure, args)| machine.start(cx, procedure, &args))
        })
    }

    /// Evaluates `program` to its end. Its value waits in the machine.
    pub fn run(&mut self, program: Program, scope: Scope) -> Result<(), Failure> {
        self.begin(program, scope)?;
        self.finish()
    }

    pub fn finish(&mut self) -> Result<(), Failure> {
        self.resume(u64::MAX).map(drop)
    }

    /// Goes on with the evaluation for about `steps` steps: a slice of the machine, then an
    /// increment of the collector if one is due, and so on.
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

    /// One turn each for the machine and the collector. With `SINGLE`, the machine's turn is one
    /// transition.
    pub fn slice<const SINGLE: bool>(&mut self, most_steps: u64) -> Result<Progress, Failure> {
        let allowance = self.heap.allowance();
        let now = self.host.gauges.steps.get();
        let to_limit = self
            .host
            .last_step
            .get()
            .map_or(u64::MAX, |last| last.saturating_sub(now).saturating_add(1));
        let steps = if std::mem::take(&mut self.retrying) { 1 } else { most_steps.min(to_limit) };
        let steps = steps.min(allowance.steps.into()) as u32;

        let is_marking = self.heap.phase() == Phase::Marking;
        let stop = self.enter(|cx, machine| {
            machine.allow_depth(cx, !is_marking);
            let mut fuel = Fuel::new(steps, allowance.heap_bytes.max(cx.heap_bytes()));
            let stop = machine.run::<SINGLE>(cx, &mut fuel);
            let counted = cx.count_steps((i64::from(steps) - fuel.steps_left()) as u64);
            match (stop, counted) {
                (Stop::OutOfFuel | Stop::Collect, Err(fault)) if fault.fatal => {
                    machine.interrupt(cx, fault).unwrap_or(Stop::OutOfFuel)
                }
                (stop, _) => stop,
            }
        });
        let census = match stop {
            Stop::Failed(failure) => return Err(self.acknowledge(failure)),
            Stop::Finished => {
                self.collect_if_due();
                return Ok(Progress::Finished);
            }
            Stop::Collect => {
                self.collect_fully();
                self.retrying = true;
                Census::Exact
            }
            Stop::OutOfFuel if self.collect_if_due() => Census::Rough,
            Stop::OutOfFuel => Census::None,
        };
        self.enforce_heap_limit(census).map_err(|failure| self.acknowledge(failure))?;
        Ok(Progress::Paused)
    }

    /// Gives the collector an increment if it wants one, and tells whether that ended a cycle.
    pub fn collect_if_due(&mut self) -> bool {
        if !self.heap.is_due() {
            return false;
        }
        let started = Instant::now();
        if self.heap.phase() != Phase::Sweeping {
            if self.enter(|cx, machine| machine.freeze_oldest(cx)) {
                self.heap.count_pause(0, self.heap.phase(), started);
                return false;
            }
            self.let_go();
        }
        self.heap.increment(started)
    }

    pub fn collect_fully(&mut self) {
        // Frames count as live data only once they are on the heap.
        while self.enter(|cx, machine| machine.freeze_oldest(cx)) {}
        self.let_go();
        self.heap.collect_fully(|| self.host.interrupt.load(Ordering::Relaxed));
    }

    /// Hides from the collector what neither the program nor the host can use any more.
    fn let_go(&mut self) {
        self.enter(|cx, machine| {
            machine.blank_dead_slots(cx);
            cx.forget_released_pins();
        });
    }

    /// An interrupt has done its job once it has ended an evaluation. One that ran out of memory
    /// may have left so much garbage that the next could not even be read. One that ran out
    /// of steps must not fail whatever is printed before the next begins.
    fn acknowledge(&mut self, failure: Failure) -> Failure {
        match failure.kind {
            FaultKind::Interrupt => self.host.interrupt.store(false, Ordering::Relaxed),
            FaultKind::HeapLimit => self.collect_fully(),
            FaultKind::StepLimit => self.host.last_step.set(None),
            _ => {}
        }
        failure
    }
}

/// The call that evaluates `forms` in the main environment. They are from `file`, if any.
pub fn evaluation<'gc>(
    cx: Cx<'gc>,
    forms: Vec<Value<'gc>>,
    file: Option<&Path>,
) -> Outcome<'gc, (Value<'gc>, Vec<Value<'gc>>)> {
    if let Some(namespace) = cx.interaction() {
        crate::expand::forward_declarations::declare(cx, forms.iter().copied(), namespace)?;
    }
    let file = file.map(|file| Str::new(cx, &*file.to_string_lossy()).into());
    let driver = globals::internal(cx, if file.is_some() { "%eval-file" } else { "%eval-all" })?;
    let args = file.into_iter().chain([cx.list(forms)]).chain(cx.interaction().map(Value::from));
    let Some(driver) = driver.get().filter(|_| cx.unevaluated().next().is_none()) else {
        // The driver has just been loaded, and what it uses must be evaluated before it runs.
        let args = args.map(|arg| Expr::constant(cx, arg)).collect();
        let call = Form::Call(Expr::new(cx, Form::Global(driver), None), args);
        return Ok((compile::top_level(cx, Expr::new(cx, call, None)).into(), Vec::new()));
    };
    Ok((driver, args.collect()))
}

/// The report on a fault that came up outside any evaluation.
pub fn report<'gc>(cx: Cx<'gc>, fault: Fault<'gc>) -> Failure {
    Box::new(Report::new(cx, fault.into_condition(cx).into(), Backtrace::new(cx)))
}
