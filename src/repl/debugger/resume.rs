//! The ways to go on with a stopped computation. Each makes a continuation and changes nothing, so one
//! that is refused costs the user nothing.

use super::call_site::{self, Destination};
use super::frame::{self, Frame};
use super::scope::gone;
use crate::code::form::{Expr, Form};
use crate::code::op::{Op, Slot};
use crate::code::{CaseLambda, Closure, liveness};
use crate::compile;
use crate::machine::Cause;
use crate::machine::backtrace::{recent_writes, value_in};
use crate::machine::stopped::{Activation, Stopped};
use crate::value::context::Dynamic;
use crate::value::{Cx, Fault, Outcome, Segment, Symbol, Value};

/// A value, and the frames and the dynamic environment to return it to.
pub struct Resumption<'gc> {
    pub frames: Option<Segment<'gc>>,
    pub dynamic: Dynamic<'gc>,
    pub value: Value<'gc>,
}

fn with_no_value<'gc>(frames: Segment<'gc>, dynamic: Dynamic<'gc>) -> Resumption<'gc> {
    Resumption { frames: Some(frames), dynamic, value: Value::UNSPECIFIED }
}

/// Goes on just where it stopped. An instruction that has failed or was interrupted runs again.
pub fn go_on<'gc>(cx: Cx<'gc>, stopped: Stopped<'gc>) -> Resumption<'gc> {
    let running = stopped.activations().next().expect("the running frame is always kept");
    let is_past = matches!(stopped.cause, Cause::Fault | Cause::Pause);
    let position = running.control.position().saturating_sub(is_past.into());
    with_no_value(running.resumed_at(cx, position), stopped.dynamic())
}

/// Makes `value` that of the call which `frame` is making.
pub fn give<'gc>(
    cx: Cx<'gc>,
    frame: Frame<'gc>,
    value: Value<'gc>,
) -> Outcome<'gc, Resumption<'gc>> {
    let (destination, dynamic) = (destination(&frame)?, frame.dynamic());
    let mut activation = frame.activation;
    let Destination::Here { slot, next } = destination else {
        return Ok(Resumption { frames: activation.callers(cx), dynamic, value });
    };
    activation.slots.resize(activation.control.code().frame_size, Value::BLANK);
    slot.into_iter().for_each(|slot| activation.slots[usize::from(slot)] = value);
    Ok(with_no_value(activation.resumed_at(cx, next), dynamic))
}

/// Where the value goes of the call which `frame` is making.
pub fn destination<'gc>(frame: &Frame<'gc>) -> Outcome<'gc, Destination> {
    let (control, cause) = (frame.activation.control, frame.stopped.cause);
    let (code, fetched) = (control.code(), control.position().saturating_sub(1));
    let is_running = frame.newer == 0;
    let call = if frame.callee_is_inlined() {
        call_site::action_from(code, slow_path(frame)?)
    } else if is_running && cause == Cause::Pause {
        call_site::action_from(code, fetched)
    } else {
        Some(fetched).filter(|_| !is_running || cause != Cause::Interrupt)
    };
    call.and_then(|call| call_site::destination(code, call)).ok_or_else(|| {
        Fault::error("this frame is not making a call")
            .with_help(",up selects the frame that called it")
    })
}

/// The code that makes in full the inlined call of `frame`.
fn slow_path<'gc>(frame: &Frame<'gc>) -> Outcome<'gc, usize> {
    guard(frame).map(|(slow_path, _)| slow_path).ok_or_else(|| {
        Fault::error("this frame's call has been optimised away")
            .with_help("select another frame, or run the program with --debug")
    })
}

fn guard(frame: &Frame<'_>) -> Option<(usize, bool)> {
    let control = frame.activation.control;
    call_site::guard_of(control.code(), control.position().checked_sub(1)?, frame.place)
}

/// Makes the call of `frame` again. If that is the innermost, and would only fail again because it is
/// a procedure around it that has been redefined, calls that procedure again and gives its name.
pub fn retry<'gc>(
    cx: Cx<'gc>,
    frame: Frame<'gc>,
    is_innermost: bool,
) -> Outcome<'gc, (Resumption<'gc>, Option<Symbol<'gc>>)> {
    let stopped = frame.stopped;
    if is_innermost && !is_mended(&frame) {
        let (mut frames, mut turn) = (frame::all(stopped).peekable(), 0);
        while let Some(inner) = frames.next() {
            cx.poll_at(turn)?;
            turn += 1;
            let name = inner.procedure();
            if inner.place.within.is_some() {
                let has_failed = |caller: &&Frame| guard(caller).is_some_and(|(_, failed)| failed);
                let Some(caller) = frames.peek().filter(has_failed) else { continue };
                return Ok((call_again(cx, caller)?, name));
            } else if let Some(new) = redefinition(cx, &inner) {
                let dynamic = Frame { place: Default::default(), ..inner.clone() }.dynamic();
                return Ok((with_no_value(restart(cx, inner.activation, new)?, dynamic), name));
            }
        }
    }
    let goes_on = is_innermost && stopped.cause != Cause::Raise && has_fetched(stopped);
    Ok((if goes_on { go_on(cx, stopped) } else { call_again(cx, &frame)? }, None))
}

/// A call that `call/cc` makes can fail when no instruction is running.
fn has_fetched(stopped: Stopped<'_>) -> bool {
    stopped.cause != Cause::Fault
        || stopped.activations().take(1).all(|it| it.control.position() > 0)
}

/// Whether the frame's own instruction has failed for a top-level name that now has a fit value.
fn is_mended(frame: &Frame<'_>) -> bool {
    let Activation { control, slots, .. } = &frame.activation;
    if slots.len() < control.code().frame_size || control.position() == 0 {
        return false;
    }
    match control.fetched() {
        Op::GetGlobal { global, .. } | Op::SetGlobal { global, .. } => global.get().is_some(),
        // A builtin's failure, or one that is in the library, says nothing about the name.
        Op::CallGlobal { global, argc, .. } | Op::TailCallGlobal { global, argc, .. } => {
            let fits =
                |it: Closure| !it.code().is_builtin() && it.code().arity.accepts(argc.into());
            frame.stopped.cause != Cause::Break
                && global.get().is_some_and(|it| clauses(it).any(fits))
        }
        _ => false,
    }
}

fn clauses(procedure: Value<'_>) -> impl Iterator<Item = Closure<'_>> {
    let procedure = procedure.untraced();
    procedure.to().into_iter().chain(procedure.to().into_iter().flat_map(CaseLambda::clauses))
}

/// What the name of the frame's procedure holds now, if that is a top-level one.
fn definition<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>) -> Option<Value<'gc>> {
    let code = frame.activation.control.code();
    let name = code.name().filter(|_| code.template.is_some())?;
    let value = frame.namespace(cx).ok()?.find(cx, name)?.get()?;
    (value.procedure_name() == Some(name.name())).then_some(value)
}

fn redefinition<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>) -> Option<Value<'gc>> {
    let span = frame.activation.control.code().span;
    definition(cx, frame).filter(|&value| clauses(value).all(|it| it.code().span != span))
}

fn call_again<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>) -> Outcome<'gc, Resumption<'gc>> {
    let Activation { control, slots, has_left, .. } = &frame.activation;
    let from = if frame.callee_is_inlined() {
        slow_path(frame)?
    } else if *has_left {
        control.position()
    } else if slots.len() >= control.code().frame_size {
        // Its own instruction has failed, and the frames above it have looked for a handler.
        control.position().saturating_sub(1)
    } else {
        return call_callee_again(cx, frame);
    };
    let is_read = liveness::is_read(control.code());
    let is_overwritten = |slot| {
        frame.callee_is_inlined()
            && !control.fetched().falls_through()
            && recent_writes(*control).iter().any(|&(_, written)| written == slot)
    };
    let is_lost = |slot| frame::slot(&frame.activation, slot).is_none() || is_overwritten(slot);
    if (0..control.code().frame_size as Slot).any(|slot| is_read(from, slot) && is_lost(slot)) {
        return Err(no_arguments(Fault::error("the call's arguments are gone")));
    }
    Ok(with_no_value(frame.activation.clone().resumed_at(cx, from), frame.dynamic()))
}

/// The arguments of a call that is under way are its callee's parameters. If that has made a tail call,
/// it is as good to make that one again.
fn call_callee_again<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>) -> Outcome<'gc, Resumption<'gc>> {
    let newer = frame.stopped.activations().take(frame.newer).enumerate();
    let (newer, activation) = newer
        .filter(|(_, it)| it.control.code().span.is_some())
        .last()
        .ok_or_else(|| no_arguments(Fault::error("the call's arguments are gone")))?;
    let span = activation.control.code().span.unwrap_or(frame.span);
    let callee = Frame { activation, newer, place: Default::default(), span, ..*frame };
    let named = match frame.activation.control.fetched() {
        Op::CallGlobal { global, .. } => global.get(),
        _ => None,
    };
    let procedure = definition(cx, &callee)
        .or(named.filter(|&it| clauses(it).any(|it| it.code().span == Some(span))))
        .or_else(|| parameter(&callee.activation, 0))
        .ok_or_else(|| no_arguments(Fault::error("the procedure that was called is gone")))?;
    Ok(with_no_value(restart(cx, callee.activation, procedure)?, frame.dynamic()))
}

/// What the slot of a parameter holds, unless a tail call's argument has been put there.
fn parameter<'gc>(activation: &Activation<'gc>, slot: Slot) -> Option<Value<'gc>> {
    let code = activation.control.code();
    let is_overwritten = recent_writes(activation.control).into_iter().any(|(at, written)| {
        written == slot && !matches!(call_site::written(code, at as usize), Op::NewCell { .. })
    });
    frame::slot(activation, slot).filter(|_| !is_overwritten).and_then(value_in)
}

/// The frames that call `procedure` in the place of `activation`, with the same arguments.
fn restart<'gc>(
    cx: Cx<'gc>,
    activation: Activation<'gc>,
    procedure: Value<'gc>,
) -> Outcome<'gc, Segment<'gc>> {
    let (code, mut arguments) = (activation.control.code(), Vec::new());
    for (name, slot) in code.parameters.iter().zip(1..) {
        let lost = || no_arguments(gone(name.unwrap_or_else(|| cx.symbol("an argument"))));
        arguments.push(parameter(&activation, slot).ok_or_else(lost)?);
    }
    if let Some(rest) = arguments.pop_if(|_| code.arity.min != code.arity.max) {
        arguments.extend(rest.list_to_vec()?);
    }
    let arguments = arguments.into_iter().map(|it| Expr::constant(cx, it)).collect();
    let call = Expr::new(cx, Form::Call(Expr::constant(cx, procedure), arguments), None);
    Ok(activation.replaced_by(cx, compile::ensure_compiled(cx, compile::top_level(cx, call))?))
}

fn no_arguments(fault: Fault<'_>) -> Fault<'_> {
    fault
        .by("cannot call again")
        .with_help(",return can give the call a value, and --debug keeps every variable")
}
