//! The machine's state, all of which the collector can see.

use gc_arena::Collect;

use super::control::Control;
use super::env::{self, Env};
use super::kont::Kont;
use super::report::Report;
use super::sampler::Sampler;
use crate::code::Code;
use crate::value::context::Dynamic;
use crate::value::{Cx, Fault, Value};

/// The limits count only frozen frames, so one that is tighter than this rules out a deep segment.
const ROOMY: usize = 32 << 20;

/// A stack with more frozen bytes than this gains nothing from a deep active segment.
const STILL_GROWING: usize = 1 << 20;

#[derive(Collect)]
#[collect(no_drop)]
pub struct Machine<'gc> {
    pub(super) control: Control<'gc>,
    pub(super) env: Env<'gc>,
    pub(super) kont: Kont<'gc>,
    /// The arguments of a call that has trapped.
    pub(super) args: Vec<Value<'gc>>,
    /// The procedure that the next run begins by calling, with `args`.
    pub(super) starting: Option<Value<'gc>>,
    pub culprits: Culprits,
    /// The value of the last evaluation, until it is taken.
    pub(super) result: Value<'gc>,
    /// The instruction that is being tried again after a collection.
    pub(super) retrying: Option<Control<'gc>>,
    /// What the profilers have found, while one is on.
    #[collect(require_static)]
    pub sampler: Option<Box<Sampler>>,
    /// The last evaluation, if it stopped short while a debugger wanted it, until it is taken.
    pub(super) stopped: Option<(Value<'gc>, Cause)>,
    pub(super) keeps_stopped: bool,
    /// The code of the frames that remember tail calls.
    pub(super) history_code: Option<Code<'gc>>,
}

/// The state of an evaluation whose turn it is not.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Seat<'gc> {
    pub(super) machine: Machine<'gc>,
    pub(super) dynamic: Dynamic<'gc>,
    pub(super) ports: [Value<'gc>; 3],
    /// Whether the machine is about to call again a builtin that gave way.
    pub(super) is_in_builtin: bool,
}

/// Says who has filled the heap. That takes a view of it as a graph, which the machine lacks.
#[derive(Collect)]
#[collect(require_static)]
pub struct Culprits(pub for<'gc> fn(Cx<'gc>, &Machine<'gc>) -> Vec<String>);

/// Why the machine has returned.
pub enum Stop {
    OutOfFuel,
    /// It wants a full collection before it goes on.
    Collect,
    Finished,
    Failed(Box<Report>),
}

/// What the running frame was doing when an evaluation stopped short.
#[derive(Clone, Copy, PartialEq, Eq, Collect)]
#[collect(require_static)]
pub enum Cause {
    /// The instruction just fetched has failed, or was interrupted.
    Fault,
    /// It has found no handler for something that was raised.
    Raise,
    /// It was between two instructions.
    Interrupt,
    /// It has just returned from `(break)`.
    Break,
    /// The debugger has stopped it before the next instruction, which counts as its place.
    Pause,
}

/// What is left to do after a trap: go on, or return.
pub(super) type Next<'gc> = Result<Option<Stop>, Fault<'gc>>;

impl<'gc> Machine<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        let mut env = Env::default();
        let kont = Kont::new(cx, &mut env);
        Machine {
            control: kont.active.bottom(),
            env,
            kont,
            args: Vec::new(),
            starting: None,
            culprits: Culprits(|_, _| Vec::new()),
            result: Value::UNSPECIFIED,
            retrying: None,
            stopped: None,
            keeps_stopped: false,
            history_code: None,
            sampler: None,
        }
    }

    /// Gives up any evaluation, and gets ready to call `procedure`.
    pub fn start(&mut self, cx: Cx<'gc>, procedure: Value<'gc>, args: &[Value<'gc>]) {
        self.reset(cx);
        self.stopped = None;
        self.args.extend(args);
        self.starting = Some(procedure);
    }

    /// Lets go of everything that the last evaluation held.
    pub fn reset(&mut self, cx: Cx<'gc>) {
        self.kont.replace(None);
        self.control = self.kont.active.bottom();
        self.env.clear(cx);
        self.args = Vec::new();
        (self.starting, self.retrying, self.result) = (None, None, Value::UNSPECIFIED);
        cx.dynamic.set(cx, Dynamic::EMPTY);
    }

    pub fn take_result(&mut self) -> Value<'gc> {
        std::mem::replace(&mut self.result, Value::UNSPECIFIED)
    }

    /// The active segment has no frame left to return to.
    pub(super) fn underflow(&mut self, cx: Cx<'gc>) -> Option<Stop> {
        let value = self.env.frame()[0];
        if self.kont.thaw(cx, &mut self.env) {
            self.resume(value);
            return None;
        }
        self.reset(cx);
        self.result = value;
        Some(Stop::Finished)
    }

    /// Returns `value` from the running procedure to the frame that waits for it.
    pub(super) fn resume(&mut self, value: Value<'gc>) {
        self.env.frame()[0] = value;
        let frame = self.kont.active.pop();
        (self.control, self.env.base) = (frame.control, frame.base);
    }

    /// Lets the active segment grow deep, or keeps it shallow. See [`env::SHALLOW`].
    pub fn allow_depth(&mut self, cx: Cx<'gc>, deep: bool) {
        let limits = cx.options().limits;
        let is_roomy = limits.stack.min(limits.heap) >= ROOMY;
        self.env.allow_depth(deep && is_roomy && self.kont.bytes() < STILL_GROWING);
    }

    /// Freezes the oldest part of the active segment if that is too deep for the collector to
    /// trace in one go, and tells whether it was.
    pub fn freeze_oldest(&mut self, cx: Cx<'gc>) -> bool {
        let too_deep = self.env.base > env::SHALLOW;
        if too_deep {
            self.kont.freeze_oldest(cx, &mut self.env, self.control.code().frame_size);
        }
        too_deep
    }

    /// Empties every slot that will not be read again, so that the collector sees only what the
    /// program can still use. Doing this before an increment costs the calls themselves nothing.
    pub fn blank_dead_slots(&mut self, cx: Cx<'gc>) {
        self.kont.blank_dead_slots(&mut self.env);
        self.env.blank_running_frame(cx, self.control);
    }
}
