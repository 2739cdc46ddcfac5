//! The debugger's commands.

use super::files;
use crate::machine::Cause;
use crate::machine::backtrace::{shown, value_in};
use crate::machine::engine::Failure;
use crate::reader;
use crate::repl::debugger::breakpoint::Breakpoint;
use crate::repl::debugger::frame::Frame;
use crate::repl::debugger::resume::{self, Resumption};
use crate::repl::debugger::scope;
use crate::repl::debugger::state::Kept;
use crate::repl::debugger::watch::{Goal, Target, Watch};
use crate::repl::input;
use crate::repl::session::Session;
use crate::value::context::Dynamic;
use crate::value::{Continuation, Cx, Fault, Outcome, Value};

/// The fewest characters of a value that `,locals` has room for.
const LEAST_VALUE_CHARS: usize = 20;

/// Looks at the selected frame.
fn with_frame<T>(
    session: &mut Session,
    look: impl for<'gc> FnOnce(Cx<'gc>, Frame<'gc>) -> Outcome<'gc, T>,
) -> Result<T, Failure> {
    session.engine.attempt(|cx, _| {
        let kept = session.state.debugger.kept()?;
        look(cx, kept.frame(cx, kept.selected)?)
    })
}

pub fn frame(session: &mut Session, number: &str) -> Result<(), Failure> {
    select(session, number, |selected, number| Some(number.unwrap_or(selected)))
}

pub fn up(session: &mut Session, count: &str) -> Result<(), Failure> {
    select(session, count, |selected, count| Some(selected.saturating_add(count.unwrap_or(1))))
}

pub fn down(session: &mut Session, count: &str) -> Result<(), Failure> {
    select(session, count, |selected, count| selected.checked_sub(count.unwrap_or(1)))
}

fn select(
    session: &mut Session,
    argument: &str,
    choose: fn(usize, Option<usize>) -> Option<usize>,
) -> Result<(), Failure> {
    let Ok(given) = (!argument.is_empty()).then(|| argument.parse()).transpose() else {
        return Err(session.error(format!("expected a number from 0 up, got {argument}")));
    };
    let (number, text) = session.engine.attempt(|cx, _| {
        let kept = session.state.debugger.kept()?;
        let number = choose(kept.selected, given)
            .ok_or_else(|| Fault::error("there is no such frame: the innermost is 0"))?;
        Ok((number, kept.frame(cx, number)?.describe(number)))
    })?;
    session.state.debugger.kept.iter_mut().for_each(|kept| kept.selected = number);
    session.say(&text)
}

pub fn locals(session: &mut Session, _: &str) -> Result<(), Failure> {
    let width = session.width();
    let lines = with_frame(session, |cx, frame| {
        let lines = scope::variables(cx, &frame).into_iter().map(|(name, slot)| {
            let room = width.saturating_sub(name.name().len() + 6).max(LEAST_VALUE_CHARS);
            match value_in(slot) {
                Some(value) => format!("{name} = {}", shown(cx, value, room)),
                None => format!("{name} was no longer needed"),
            }
        });
        Ok(lines.collect::<Vec<_>>().join("\n"))
    })?;
    session.say(if lines.is_empty() { "This frame has no variables." } else { &lines })
}

pub fn evaluate(session: &mut Session, form: &str) -> Result<(), Failure> {
    evaluate_in_frame(session, form)?;
    session.show_result()
}

/// The form has the frame's parameters, but not its handlers. It cannot take the place of the stopped
/// computation, whatever becomes of it.
fn evaluate_in_frame(session: &mut Session, text: &str) -> Result<(), Failure> {
    session.engine.host.budget.steps.set(session.engine.host.options.limits.steps);
    session.engine.attempt(|cx, machine| {
        let kept = session.state.debugger.kept()?;
        let frame = kept.frame(cx, kept.selected)?;
        let [form] = reader::read_all(cx, input::source(cx, text))?[..] else {
            return Err(Fault::error("expected one expression"));
        };
        machine.start(cx, scope::evaluation(cx, &frame, form)?, &[]);
        machine.keep_stopped(false);
        cx.dynamic.set(cx, Dynamic { parameters: frame.dynamic().parameters, ..Dynamic::EMPTY });
        Ok(())
    })?;
    session.engine.finish()?;
    session.engine.enter(|_, machine| machine.keep_stopped(true));
    Ok(())
}

pub fn give(session: &mut Session, form: &str) -> Result<(), Failure> {
    with_frame(session, |_, frame| resume::destination(&frame))?;
    evaluate_in_frame(session, form)?;
    go(session, |cx, kept, value| {
        Ok((resume::give(cx, kept.frame(cx, kept.selected)?, value)?, Watch::default(), None))
    })
}

pub fn retry(session: &mut Session, _: &str) -> Result<(), Failure> {
    go(session, |cx, kept, _| {
        let (resumption, redefined) =
            resume::retry(cx, kept.frame(cx, kept.selected)?, kept.selected == 0)?;
        let is_leaving = kept.cause == Cause::Pause && kept.selected == 0 && redefined.is_none();
        let remark =
            redefined.map(|name| format!("Calling {name} again, with its new definition."));
        Ok((resumption, Watch::until(Goal::End, is_leaving), remark))
    })
}

pub fn go_on(session: &mut Session, _: &str) -> Result<(), Failure> {
    step(session, |_, _| Ok(Goal::End))
}

pub fn next(session: &mut Session, _: &str) -> Result<(), Failure> {
    step(session, |cx, kept| Ok(Goal::StepIn(Target::of(cx, &kept.frame(cx, kept.selected)?))))
}

pub fn into(session: &mut Session, form: &str) -> Result<(), Failure> {
    if form.is_empty() {
        return step(session, |_, _| Ok(Goal::Step));
    }
    session.begin(form)?;
    session.conclude(Watch::until(Goal::Step, false))
}

pub fn finish(session: &mut Session, _: &str) -> Result<(), Failure> {
    step(session, |cx, kept| Ok(Goal::Return(Target::of(cx, &kept.frame(cx, kept.selected)?))))
}

fn step(
    session: &mut Session,
    goal: impl for<'gc> FnOnce(Cx<'gc>, &Kept) -> Outcome<'gc, Goal>,
) -> Result<(), Failure> {
    go(session, |cx, kept, _| {
        if kept.has_failed {
            return Err(Fault::error("the computation has stopped at an error").with_help(
                ",return EXPR gives the failed call a value, and ,retry makes it again",
            ));
        }
        let watch = Watch::until(goal(cx, kept)?, kept.cause == Cause::Pause);
        Ok((resume::go_on(cx, kept.stopped(cx)), watch, None))
    })
}

/// Goes on as `plan` says, which gets the value that waits in the machine and may have a remark to make.
fn go(
    session: &mut Session,
    plan: impl for<'gc> FnOnce(
        Cx<'gc>,
        &Kept,
        Value<'gc>,
    ) -> Outcome<'gc, (Resumption<'gc>, Watch, Option<String>)>,
) -> Result<(), Failure> {
    session.engine.host.budget.steps.set(session.engine.host.options.limits.steps);
    let (watch, remark) = session.engine.attempt(|cx, machine| {
        let kept = session.state.debugger.kept()?;
        let (Resumption { frames, dynamic, value }, watch, remark) =
            plan(cx, kept, machine.take_result())?;
        cx.dynamic.set(cx, dynamic);
        machine.start(cx, Continuation::new(cx, frames).into(), &[value]);
        // The call starts from inside the extents where it stopped. So it enters none, and runs the
        // `after` thunks of just those that it leaves.
        cx.dynamic.set(cx, kept.stopped(cx).dynamic());
        session.state.debugger.release(cx);
        Ok((watch, remark))
    })?;
    remark.map_or(Ok(()), |remark| session.remark(&remark))?;
    session.conclude(watch)
}

pub fn abort(session: &mut Session, _: &str) -> Result<(), Failure> {
    session.engine.attempt(|cx, _| {
        session.state.debugger.kept()?;
        session.state.debugger.release(cx);
        Ok(())
    })
}

pub fn set_breakpoint(session: &mut Session, place: &str) -> Result<(), Failure> {
    if place.is_empty() {
        let all: Vec<_> =
            session.state.debugger.breakpoints.iter().map(|it| it.to_string()).collect();
        return session.say(&if all.is_empty() {
            "There is no breakpoint.".into()
        } else {
            all.join("\n")
        });
    }
    let (breakpoint, found) = session.engine.attempt(|cx, _| {
        let breakpoint = Breakpoint::parse(cx, place, files::path);
        breakpoint.check(cx).map(|found| (breakpoint, found))
    })?;
    let breakpoints = &mut session.state.debugger.breakpoints;
    breakpoints.retain(|other| *other != breakpoint);
    breakpoints.push(breakpoint);
    session.remark(&format!("Breakpoint on {found}."))
}

pub fn remove_breakpoint(session: &mut Session, place: &str) -> Result<(), Failure> {
    let breakpoint = session.engine.enter(|cx, _| Breakpoint::parse(cx, place, files::path));
    let breakpoints = &mut session.state.debugger.breakpoints;
    if !place.is_empty() && !breakpoints.contains(&breakpoint) {
        return Err(session.error(format!("there is no breakpoint on {place}")));
    }
    breakpoints.retain(|other| !place.is_empty() && *other != breakpoint);
    Ok(())
}

pub fn trace(session: &mut Session, form: &str) -> Result<(), Failure> {
    session.begin(form)?;
    session.conclude(Watch::tracing())
}
