//! The machine's state, and its slow paths.

use gc_arena::Collect;

use super::call::{self, Position};
use super::dispatch;
use super::env::{self, Env};
use super::fuel::Fuel;
use super::kont::Kont;
use super::registers::Flow;
use super::report::Report;

use super::control::Control;
use crate::code::instruction::Router;
use crate::code::op::Op;
use crate::value::context::Dynamic;
use crate::value::{Cx, Fault, Value};

/// What an interpreter's code must be threaded with, for a machine to run it.
pub const ROUTER: Router = Router(dispatch::route);

#[derive(Collect)]
#[collect(no_drop)]
pub struct Machine<'gc> {
    pub(super) control: Control<'gc>,
    pub(super) env: Env<'gc>,
    pub(super) kont: Kont<'gc>,
    /// The arguments of a call that is being made the long way.
    pub(super) args: Vec<Value<'gc>>,
    /// The procedure that the next run begins by calling, with `args`.
    pub(super) starting: Option<Value<'gc>>,
    /// The value of the last evaluation, until it is taken.
    pub(super) result: Value<'gc>,
    /// The instruction that is being tried again after a collection.
    pub(super) retrying: Option<Control<'gc>>,
}

/// Why the machine has returned.
pub enum Stop {
    OutOfFuel,
    /// It wants a full collection before it goes on.
    Collect,
    Finished,
    Failed(Box<Report>),
}

/// What is left to do after a slow path: go on, or return.
pub(super) type Next<'gc> = Result<Option<Stop>, Fault<'gc>>;

impl<'gc> Machine<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        let env = Env::default();
        let kont = Kont::new(cx, &env);
        Machine {
            control: kont.bottom(),
            env,
            kont,
            args: Vec::new(),
            starting: None,
            result: Value::UNSPECIFIED,
            retrying: None,
        }
    }

    /// Gives up any evaluation, and gets ready to call `procedure`.
    pub fn start(&mut self, cx: Cx<'gc>, procedure: Value<'gc>, args: &[Value<'gc>]) {
        self.reset(cx);
        self.args.extend(args);
        self.starting = Some(procedure);
    }

    /// Lets go of everything that the last evaluation held.
    pub fn reset(&mut self, cx: Cx<'gc>) {
        self.kont.replace(None);
        self.control = self.kont.bottom();
        self.env.clear(cx);
        self.args = Vec::new();
        (self.starting, self.retrying, self.result) = (None, None, Value::UNSPECIFIED);
        cx.dynamic.set(cx, Dynamic::EMPTY);
    }

    pub fn take_result(&mut self) -> Value<'gc> {
        std::mem::replace(&mut self.result, Value::UNSPECIFIED)
    }

    /// Runs until the fuel is spent or the evaluation ends. With `SINGLE`, makes one transition.
    pub fn run<const SINGLE: bool>(&mut self, cx: Cx<'gc>, fuel: &mut Fuel) -> Stop {
        let mut next = self
            .starting
            .take()
            .map_or(Ok(None), |callee| self.call(cx, callee, Position::Tail, fuel));
        loop {
            match next {
                Ok(Some(stop)) => return stop,
                Err(fault) => next = self.fail(cx, fault, fuel),
                Ok(None) if fuel.is_spent(cx) => break,
                Ok(None) => {
                    next = match self.take_turn::<SINGLE>(cx, fuel) {
                        Ok(Flow::Help) => self.help(cx, fuel),
                        outcome => outcome.map(|_| None),
                    };
                    if SINGLE && matches!(next, Ok(None)) {
                        break;
                    }
                }
            }
        }
        self.retrying = None;
        Stop::OutOfFuel
    }

    /// Carries out the instruction just fetched, which its arm in `step` could not.
    #[inline(always)]
    fn help(&mut self, cx: Cx<'gc>, fuel: &mut Fuel) -> Next<'gc> {
        let mut env = self.env.frame();
        let op = self.control.fetched();
        let position = match op {
            Op::Call { base, .. } | Op::CallGlobal { base, .. } => Position::Waiting(base),
            _ => Position::Tail,
        };
        match op {
            Op::Call { argc, callee, last, .. } | Op::TailCall { argc, callee, last } => {
                let callee = env[callee];
                env.transfer(last);
                self.call_from_slots(cx, callee, argc, position, fuel)
            }
            Op::CallGlobal { argc, last, global, .. }
            | Op::TailCallGlobal { argc, last, global } => {
                env.transfer(last);
                let callee = global.get().ok_or_else(|| self.unbound(cx, global))?;
                call::remember_entry(cx, global, callee, argc);
                self.call_from_slots(cx, callee, argc, position, fuel)
            }
            Op::GetGlobal { global, .. } | Op::SetGlobal { global, .. }
                if global.get().is_none() =>
            {
                Err(self.unbound(cx, global))
            }
            // Others may need to hear of the new value.
            Op::SetGlobal { a, global } | Op::Define { a, global } => {
                global.define(cx, env[a]);
                Ok(None)
            }
            Op::GetCell { a, .. } => Err(self.undefined(a)),
            _ => Ok(self.underflow(cx)),
        }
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
        let frame = self.kont.pop();
        (self.control, self.env.base) = (frame.control, self.env.slots.position(frame.base));
    }

    /// Lets the active segment grow deep, or keeps it shallow. See [`env::SHALLOW`].
    pub fn allow_depth(&mut self, cx: Cx<'gc>, deep: bool) {
        let limits = cx.options().limits;
        let is_roomy = limits.stack.min(limits.heap) >= env::ROOMY;
        self.env.allow_depth(deep && is_roomy && self.kont.bytes() < env::STILL_GROWING);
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
