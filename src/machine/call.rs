//! Calls that trap: those of anything but a compiled closure with just the right number of
//! parameters, and of that too when the active segment is full.
//!
//! The arguments are in `Machine::args`. The registers stay the caller's until a closure is
//! entered or a value is delivered, so a fault on the way is reported at the call.

use super::control::Control;
use super::dispatch;
use super::dispatch::frames::Frame;
use super::fuel::Fuel;
use super::state::{Cause, Machine, Next, Stop};
use crate::code::global::Entry;
use crate::code::op::Slot;
use crate::code::{CaseLambda, Closure, Global};
use crate::compile;
use crate::expand::globals;
use crate::heap::stats::Bytes;
use crate::value::builtin::{Action, Arity, Request};
use crate::value::foreign::Reply;
use crate::value::{Continuation, Cx, Fault, FaultKind, Outcome, Value, Values};
use crate::view::View;

/// How far past the stack limit a handler for that error may go.
const STACK_GRACE: usize = 1 << 20;

/// The most arguments that the buffer keeps room for between calls.
const KEPT_ARGUMENTS: usize = 1024;

/// The work that a call which traps counts as, besides a unit for each argument.
const TRAP_WORK: usize = 4;

/// Where a call stands in its caller.
#[derive(Clone, Copy)]
pub enum Position {
    Tail,
    /// The caller waits for the result in this slot, at which the callee's frame starts.
    Waiting(Slot),
}

/// Lets the next such call through `global` go straight to its code.
pub fn remember_entry<'gc>(cx: Cx<'gc>, global: Global<'gc>, callee: Value<'gc>, argc: u8) {
    let closure = callee.to().or_else(|| clause_for(callee.to()?, argc.into()));
    if let Some(entry) = closure.and_then(|closure| Entry::of(closure.into(), argc)) {
        global.remember_entry(cx, entry);
    }
}

fn clause_for(cases: CaseLambda<'_>, argc: usize) -> Option<Closure<'_>> {
    cases.clauses().find(|clause| clause.code().arity.accepts(argc))
}

/// A procedure of `(cekko internal)` that the machine itself needs to call.
pub fn internal<'gc>(cx: Cx<'gc>, name: &str) -> Outcome<'gc> {
    let global = globals::internal(cx, name)?;
    if global.get().is_none() {
        compile::define_builtin_procedures(cx);
    }
    global
        .get()
        .ok_or_else(|| Fault::error(format!("{name} is missing from the built-in libraries")))
}

impl<'gc> Machine<'gc> {
    /// Makes a call whose arguments are in their slots.
    #[inline(always)]
    pub(super) fn call_from_slots(
        &mut self,
        cx: Cx<'gc>,
        callee: Value<'gc>,
        argc: u8,
        position: Position,
        fuel: &mut Fuel,
    ) -> Next<'gc> {
        let base = if let Position::Waiting(base) = position { base.into() } else { 0 };
        let args = &self.env.frame()[base + 1..][..argc.into()];
        // The commonest of these calls can do without a copy of its arguments.
        if let Some(builtin) = callee.as_builtin()
            && let Action::Compute(_) = builtin.action
            && builtin.arity.accepts(args.len())
        {
            fuel.steps -= 1;
            let value = builtin.compute(cx, args)?;
            self.deliver(value, position);
            return Ok(None);
        }
        self.args.clear();
        self.args.extend_from_slice(args);
        self.call(cx, callee, position, fuel)
    }

    pub(super) fn call(
        &mut self,
        cx: Cx<'gc>,
        callee: Value<'gc>,
        position: Position,
        fuel: &mut Fuel,
    ) -> Next<'gc> {
        fuel.steps -= 1;
        let next = self.apply(cx, callee, position);
        cx.host.budget.work.overspend((TRAP_WORK + self.args.len()) as u64);
        self.args.clear();
        self.args.shrink_to(KEPT_ARGUMENTS);
        next
    }

    #[inline]
    fn apply(&mut self, cx: Cx<'gc>, mut callee: Value<'gc>, mut position: Position) -> Next<'gc> {
        loop {
            let argc = self.args.len();
            if let Some(closure) = callee.to() {
                return self.enter(cx, closure, position).map(|()| None);
            }
            let Some(builtin) = callee.as_builtin() else {
                match self.other_callee(cx, callee, position)? {
                    Some(instead) => callee = instead,
                    None => return Ok(None),
                }
                continue;
            };
            if !builtin.arity.accepts(argc) {
                return Err(wrong_count(callee, builtin.arity, argc));
            }
            let Action::Request(request) = builtin.action else {
                self.deliver(builtin.compute(cx, &self.args)?, position);
                return Ok(None);
            };
            match request {
                Request::Apply => {
                    // A list that holds `apply` and itself would keep this loop going for ever.
                    callee = self.spread_last_argument(cx).map_err(|fault| fault.by("apply"))?;
                    if callee.as_builtin().is_some_and(|it| std::ptr::eq(it, builtin)) {
                        cx.count_steps(1)?;
                    }
                }
                Request::ApplyValues => {
                    let values = self.args[1];
                    callee = self.args[0];
                    self.args.clear();
                    match values.to::<Values>() {
                        Some(values) => self.args.extend(values.iter()),
                        None => self.args.push(values),
                    }
                }
                Request::CallCc => {
                    callee = self.args[0];
                    if !callee.is_procedure() {
                        return Err(Fault::expected("a procedure", callee).by(builtin.name));
                    }
                    self.args[0] = self.capture(cx, position)?.into();
                    // The caller's frame has gone to the heap, so a fault must not find it here too.
                    (self.control, position) = (self.kont.active.bottom(), Position::Tail);
                }
                Request::CallAlone => {
                    callee = self.args.remove(0);
                    self.kont.replace(None);
                    (self.control, self.env.base) = (self.kont.active.bottom(), 0);
                    position = Position::Tail;
                }
                Request::Resume => {
                    let continuation = self.args[0]
                        .to()
                        .ok_or_else(|| Fault::expected("a continuation", self.args[0]))?;
                    self.reinstate(cx, continuation, self.args[1]);
                    return Ok(None);
                }
                Request::Uncaught => {
                    return Ok(Some(self.uncaught(cx, self.args[0], Cause::Raise)));
                }
                Request::Break => {
                    self.deliver(Value::UNSPECIFIED, position);
                    return Ok(self.keeps_stopped.then(|| self.pause(cx, Cause::Break)));
                }
                Request::RememberTailCall => {
                    let frozen_bytes = self.kont.bytes();
                    self.remember_tail_call(cx);
                    return self.check_stack(cx, frozen_bytes).map(|()| None);
                }
                Request::Collect => {
                    self.deliver(Value::UNSPECIFIED, position);
                    return Ok(Some(Stop::Collect));
                }
            }
        }
    }

    /// Makes the call, or returns the procedure to call in its place.
    fn other_callee(
        &mut self,
        cx: Cx<'gc>,
        callee: Value<'gc>,
        position: Position,
    ) -> Outcome<'gc, Option<Value<'gc>>> {
        let argc = self.args.len();
        match callee.view() {
            View::CaseLambda(cases) => match clause_for(cases, argc) {
                Some(clause) => return Ok(Some(clause.into())),
                None => return Err(no_clause(cases, argc)),
            },
            View::Parameter(parameter) if argc == 0 => self.deliver(parameter.get(cx), position),
            View::Parameter(_) => return Err(wrong_count(callee, Arity::exactly(0), argc)),
            View::HostProcedure(procedure) => {
                let host = procedure.callable();
                if !host.arity().accepts(argc) {
                    return Err(wrong_count(callee, host.arity(), argc));
                }
                match host.call(cx, &self.args).map_err(|fault| fault.by(host.name()))? {
                    Reply::Value(value) => self.deliver(value, position),
                    Reply::Call(name, args) => {
                        self.args = args;
                        return internal(cx, name).map(Some);
                    }
                }
            }
            View::Continuation(continuation) => {
                let values = Value::values(cx, &self.args);
                if continuation.dynamic.winders != cx.dynamic.get().winders {
                    self.args = vec![callee, values];
                    return internal(cx, "%rewind-and-resume").map(Some);
                }
                self.reinstate(cx, continuation, values);
            }
            View::Macro(keyword) => {
                let message =
                    format!("{} is a macro, but was not yet one when this was read", keyword.name);
                return Err(Fault::new(FaultKind::Syntax, message)
                    .with_help("define a macro before the code that uses it"));
            }
            _ => return Err(Fault::expected("a procedure to call", callee)),
        }
        Ok(None)
    }

    /// Turns the arguments of `apply` into those of its procedure, and returns that.
    fn spread_last_argument(&mut self, cx: Cx<'gc>) -> Outcome<'gc> {
        let callee = self.args.remove(0);
        if let Some(list) = self.args.pop() {
            let mut pairs = list.pairs();
            for pair in cx.until_interrupted(&mut pairs) {
                if self.args.len() == self.args.capacity() {
                    cx.grow(&mut self.args, 1)?;
                }
                self.args.push(pair.car());
            }
            cx.check_interrupt()?;
            pairs.expect_proper(list)?;
        }
        Ok(callee)
    }

    fn enter(
        &mut self,
        cx: Cx<'gc>,
        closure: Closure<'gc>,
        position: Position,
    ) -> Outcome<'gc, ()> {
        let mut code = closure.code();
        let arity = code.arity;
        if !arity.accepts(self.args.len()) {
            return Err(wrong_count(closure.into(), arity, self.args.len()));
        }
        if code.deferred {
            code = cx.unbilled(|| compile::ensure_compiled(cx, closure))?;
        }
        dispatch::thread(cx, code);
        if arity.min != arity.max {
            let mut reversed = self.args.drain(arity.min..).rev().enumerate();
            let rest = reversed.try_fold(Value::NIL, |rest, (turn, argument)| {
                cx.poll_at(turn).map(|()| cx.cons(argument, rest))
            })?;
            drop(reversed);
            self.args.push(rest);
        }

        let mut base = self.env.base;
        if let Position::Waiting(offset) = position {
            base += usize::from(offset);
            self.kont.active.push(Frame { control: self.control, base: self.env.base });
        }
        let frozen_bytes = self.kont.bytes();
        if base > self.env.ceiling() {
            self.kont.freeze(cx, &mut self.env, base);
            base = 0;
        }
        self.env.base = base;
        self.env.make_room(cx, base);
        let frame = self.env.frame();
        frame[0] = closure.into();
        frame[1..=self.args.len()].copy_from_slice(&self.args);
        self.control = Control::start(code);
        self.check_stack(cx, frozen_bytes)
    }

    #[inline(always)]
    fn deliver(&mut self, value: Value<'gc>, position: Position) {
        match position {
            Position::Waiting(slot) => self.env.frame()[usize::from(slot)] = value,
            Position::Tail => self.resume(value),
        }
    }

    /// The continuation of the call being made. The machine is then in tail position above it.
    pub(super) fn capture(
        &mut self,
        cx: Cx<'gc>,
        position: Position,
    ) -> Outcome<'gc, Continuation<'gc>> {
        let frozen_bytes = self.kont.bytes();
        let mut top = self.env.base;
        if let Position::Waiting(offset) = position {
            self.kont.active.push(Frame { control: self.control, base: self.env.base });
            top += usize::from(offset);
        }
        let frames = self.kont.freeze(cx, &mut self.env, top);
        self.check_stack(cx, frozen_bytes).map(|()| Continuation::new(cx, frames))
    }

    fn reinstate(&mut self, cx: Cx<'gc>, continuation: Continuation<'gc>, values: Value<'gc>) {
        cx.dynamic.set(cx, continuation.dynamic);
        self.kont.replace(continuation.frames);
        self.env.base = 0;
        self.kont.thaw(cx, &mut self.env);
        self.resume(values);
    }

    /// Fails if the frozen frames, which took `before` bytes, have just grown past the limit.
    /// Handlers may use a little more. If they do not stop at that, the error cannot be caught.
    #[inline]
    fn check_stack(&self, cx: Cx<'gc>, before: usize) -> Outcome<'gc, ()> {
        let (bytes, limit) = (self.kont.bytes(), cx.options().limits.stack);
        let exhausted = bytes.saturating_sub(limit) > STACK_GRACE;
        if bytes <= limit || (before > limit && !exhausted) {
            return Ok(());
        }
        let message =
            format!("stack overflow: the stack is limited to {} (--max-stack)", Bytes(limit));
        let fault = Fault::new(FaultKind::StackLimit, message);
        Err(if exhausted { fault.fatal() } else { fault })
    }
}

fn name_of(procedure: Value<'_>) -> &str {
    procedure.procedure_name().unwrap_or("#<procedure>")
}

#[cold]
fn no_clause(cases: CaseLambda<'_>, argc: usize) -> Fault<'_> {
    let arities = cases.clauses().map(|clause| clause.code().arity);
    match arities.reduce(|a, b| Arity { min: a.min.min(b.min), max: a.max.max(b.max) }) {
        Some(range) if !range.accepts(argc) => wrong_count(cases.into(), range, argc),
        _ => Fault::new(FaultKind::Arity, format!("no clause takes {}", Arity::exactly(argc)))
            .by(name_of(cases.into())),
    }
}

#[cold]
fn wrong_count(callee: Value<'_>, arity: Arity, argc: usize) -> Fault<'_> {
    let (name, message) = (name_of(callee), format!("expected {arity}, got {argc}"));
    let fault = Fault::new(FaultKind::Arity, message).by(name);
    match callee.to::<Closure>().and_then(|closure| closure.code().span) {
        Some(span) if !span.source.is_builtin() => {
            fault.with_help(format!("it is defined at {}:{}", span.source.name(), span.line()))
        }
        _ => fault,
    }
}
