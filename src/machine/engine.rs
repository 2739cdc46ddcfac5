//! The engine: a heap and a machine, and the start of an evaluation. `run` has the loop.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gc_arena::{Collect, Gc, Rootable};
use web_time::Instant;

use super::backtrace::Backtrace;
use super::report::Report;
use super::state::{Machine, Seat};
use crate::code::form::{Expr, Form};
use crate::expand::{files, globals, library, modules};
use crate::heap::Heap;
use crate::limits::{Activity, Quota};
use crate::options::Options;
use crate::port::os_string;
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
    pub(super) world: Gc<'gc, World<'gc>>,
    pub(super) machine: Machine<'gc>,
    /// One for each attached REPL.
    pub(super) seats: Vec<Option<Seat<'gc>>>,
}

pub struct Engine {
    pub heap: Heap<Rootable![Root<'_>]>,
    pub host: Rc<Host>,
    pub sharing: Sharing,
    /// Whether the next slice is only for trying one instruction again.
    pub(super) retrying: bool,
    /// Whether the live data was over the limit when that was last checked.
    pub(super) over_heap_limit: bool,
    /// After an interrupt the collector may be far behind, and the message and the prompt must not
    /// wait for it. So until the heap has this size, or the machine runs again, it gets no turn.
    pub(super) collector_waits_below: usize,
}

/// What an engine knows of others that take turns on its heap: see `guest`.
#[derive(Default)]
pub struct Sharing {
    pub scheduler: Option<Scheduler>,
    /// A guest's position among the seats.
    pub(super) seat: Option<usize>,
    pub(super) overrun_since: Option<Instant>,
}

/// Lets the other evaluations have their turns, and tells whether any had work to do.
pub type Scheduler = Rc<dyn Fn(&mut Engine, Activity) -> Result<bool, Failure>>;

/// What the host may allocate after an interrupt before it has to wait for the collector.
const ROOM_AFTER_INTERRUPT: usize = 64 << 10;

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
        interrupt: Arc<AtomicBool>,
        builtins: &'static [&'static [Builtin]],
    ) -> Self {
        let host = Rc::new(Host { options, builtins, interrupt, ..Host::default() });
        let heap =
            Heap::<Rootable![Root<'_>]>::new(host.gauges.clone(), host.options.limits.heap, |mc| {
                let world = World::new(mc, host.clone());
                let cx = Cx::new(mc, world);
                standard::install(cx, streams);
                cx.roots
                    .interaction
                    .set(cx, Some(globals::namespace_seeing(cx, globals::standard(cx))));
                Root { world, machine: Machine::new(cx), seats: Vec::new() }
            });
        let sharing = Sharing::default();
        Engine {
            heap,
            host,
            sharing,
            retrying: false,
            over_heap_limit: false,
            collector_waits_below: 0,
        }
    }

    /// Visits the heap.
    #[inline]
    pub fn enter<T>(&mut self, visit: impl for<'gc> FnOnce(Cx<'gc>, &mut Machine<'gc>) -> T) -> T {
        self.heap.visit(|mc, root| visit(Cx::new(mc, root.world), &mut root.machine))
    }

    /// Visits the heap to do something that can fail. That may allocate though no program ever runs,
    /// so the collector keeps pace here too.
    pub fn attempt<T>(
        &mut self,
        visit: impl for<'gc> FnOnce(Cx<'gc>, &mut Machine<'gc>) -> Outcome<'gc, T>,
    ) -> Result<T, Failure> {
        if self.heap.size().bytes >= self.collector_waits_below {
            self.keep_pace();
        }
        let outcome =
            self.enter(|cx, machine| visit(cx, machine).map_err(|fault| report(cx, fault)));
        outcome.map_err(|failure| self.acknowledge(failure))
    }

    /// Does `work` under the limits on work, time and output. If the caller is under them already,
    /// this is a part of that. Steps are counted anew for each evaluation.
    pub fn limited<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let opened = self.open_budget(self.host.options.limits.into())?;
        let outcome = work(self);
        if opened {
            self.host.budget.close();
        }
        outcome
    }

    /// Starts to hold the engine to `quota`. Returns false if it is held to one already.
    pub fn open_budget(&self, quota: Quota) -> Result<bool, Failure> {
        if self.host.budget.is_open() {
            return Ok(false);
        }
        self.host.budget.open(quota, &self.host.interrupt).map(|()| true).map_err(|error| {
            self.host.budget.close();
            let message = format!("cannot start a thread to keep the time limit: {error}");
            Box::new(Report::plain(FaultKind::Error, message))
        })
    }

    /// Reads `program` and gets ready to evaluate it. Nothing runs if it cannot be read.
    pub fn begin(&mut self, program: Program, scope: Scope) -> Result<(), Failure> {
        self.begin_call(|cx| {
            let source = match program {
                Program::File(path) if let Some(session) = reader::saved::open(cx, path)? => {
                    return call_internal(cx, "%open-session", vec![session.into()]);
                }
                Program::File(path) => files::read(cx, path)?,
                Program::Text { name, first_line, text } => {
                    Source::new(cx, Origin::Input(name.to_owned()), first_line, text.to_owned())
                }
            };
            let forms = modules::of_file(cx, reader::read_all(cx, source)?);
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
        self.host.budget.steps.set(self.host.options.limits.steps);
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

    /// An interrupt has done its job once it has ended an evaluation. One that ran out of memory
    /// may have left so much garbage that the next could not even be read. A budget that is
    /// used up must not fail the flush that follows.
    pub(super) fn acknowledge(&mut self, failure: Failure) -> Failure {
        match failure.kind {
            FaultKind::Interrupt => {
                self.host.interrupt.store(false, Ordering::Relaxed);
                self.collector_waits_below = self.heap.size().bytes + ROOM_AFTER_INTERRUPT;
            }
            FaultKind::HeapLimit => self.collect_fully(),
            kind if kind.is_end_of_budget() => self.host.budget.allow_cleanup(&self.host.interrupt),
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
    let file = file.map(|file| Str::new(cx, &*os_string::to_text(file)).into());
    let args = file.into_iter().chain([cx.list(forms)]).chain(cx.interaction().map(Value::from));
    call_internal(cx, if file.is_some() { "%eval-file" } else { "%eval-all" }, args.collect())
}

/// The call of a procedure of `(cekko internal)`.
fn call_internal<'gc>(
    cx: Cx<'gc>,
    name: &str,
    args: Vec<Value<'gc>>,
) -> Outcome<'gc, (Value<'gc>, Vec<Value<'gc>>)> {
    let driver = globals::internal(cx, name)?;
    let Some(driver) = driver.get().filter(|_| cx.unevaluated().next().is_none()) else {
        // The driver has just been loaded, and what it uses must be evaluated before it runs.
        let args = args.into_iter().map(|arg| Expr::constant(cx, arg)).collect();
        let call = Form::Call(Expr::new(cx, Form::Global(driver), None), args);
        return Ok((compile::top_level(cx, Expr::new(cx, call, None)).into(), Vec::new()));
    };
    Ok((driver, args))
}

/// The report on a fault that came up outside any evaluation.
pub fn report<'gc>(cx: Cx<'gc>, fault: Fault<'gc>) -> Failure {
    Box::new(Report::new(cx, fault.into_condition(cx).into(), Backtrace::new(cx)))
}
