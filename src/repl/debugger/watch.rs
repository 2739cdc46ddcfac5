//! Running an evaluation until it reaches a breakpoint or the end of a step, and printing its calls.
//!
//! Each of the user's procedures that it enters is swapped for a twin that is compiled for debugging.
//! So there is no need for `--debug` to see every call, and afterwards all runs as fast as before.

use super::breakpoint::{self, BREAK, Breakpoint, STEP};
use super::frame::Frame;
use crate::code::Code;
use crate::code::op::Op;
use crate::compile::{Purpose, deoptimise};
use crate::inspect::call_trace;
use crate::machine::Machine;
use crate::machine::backtrace::shown;
use crate::machine::engine::{Engine, Failure};
use crate::machine::watch::Counted;
use crate::port::standard;
use crate::repl::output;
use crate::value::pin::Pin;
use crate::value::table::{Equivalence, Strength};
use crate::value::{Bytevector, Cx, Outcome, Table, Value, Vector};

const MAX_VALUE_CHARS: usize = 200;

/// Where an evaluation is to stop, apart from breakpoints.
#[derive(Default)]
pub enum Goal {
    #[default]
    End,
    /// At the next step.
    Step,
    /// At the next step in this frame, or else once it has returned.
    StepIn(Target),
    /// At the first step after this frame has returned.
    Return(Target),
}

/// A frame, by what outlasts a visit to the heap.
pub struct Target {
    /// How many frames wait under it, and how many inlined calls it is inside.
    depth: usize,
    inlined: u8,
    code: Pin,
}

impl Target {
    pub fn of<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>) -> Self {
        let mut callers = Counted::default();
        callers.move_to(frame.activation.callers(cx));
        let code = Pin::new(cx, frame.activation.control.code().into());
        Target { depth: callers.depth(), inlined: frame.place.depth(), code }
    }
}

#[derive(Default)]
pub struct Watch {
    goal: Goal,
    /// Whether it goes on from a pause, and so must not pause again at once.
    is_leaving: bool,
    /// For `,trace`: the depth of each call that has been printed and has not returned.
    traced: Option<Vec<usize>>,
}

/// What a watch needs from the heap, for the length of a slice.
struct Tables<'gc> {
    /// By code, its twin and its marks.
    twins: Table<'gc>,
    marks: Table<'gc>,
    latest: Option<(Code<'gc>, Bytevector<'gc>)>,
    frozen: Counted<'gc>,
}

impl Watch {
    pub fn until(goal: Goal, is_leaving: bool) -> Self {
        Watch { goal, is_leaving, traced: None }
    }

    pub fn tracing() -> Self {
        Watch { traced: Some(Vec::new()), ..Watch::default() }
    }

    /// Whether there is anything to look out for.
    pub fn is_needed(&self, breakpoints: &[Breakpoint]) -> bool {
        !breakpoints.is_empty() || self.traced.is_some() || !matches!(self.goal, Goal::End)
    }

    /// Finishes the evaluation that `engine` has begun. What it prints has `margin` before each line.
    pub fn finish(
        mut self,
        engine: &mut Engine,
        breakpoints: &[Breakpoint],
        margin: &str,
    ) -> Result<(), Failure> {
        if !self.is_needed(breakpoints) {
            return engine.finish();
        }
        let (mut count, pin) = engine.enter(|cx, _| {
            let table = || Table::new(cx, Equivalence::Eqv, Strength::Weak).into();
            (0, Pin::new(cx, Vector::new(cx, &[table(), table(), Value::FALSE]).into()))
        });
        engine.finish_watched(|cx, slice| {
            let kept = pin.get(cx).and_then(Value::to::<Vector>).expect("the pin holds a vector");
            let table =
                |index| kept.get(index).and_then(Value::to).expect("it starts with two tables");
            let frozen = Counted { frames: kept.get(2).and_then(Value::to), count };
            let mut tables = Tables { twins: table(0), marks: table(1), latest: None, frozen };
            let stop = slice.run(|machine| {
                let marks = tables.marks_here(cx, machine, breakpoints);
                let print = |text: &str| {
                    output::write_lines(cx, text, margin, margin)?;
                    standard::pass_on_output(cx)
                };
                if let Some(open) = &mut self.traced {
                    trace(cx, machine, &mut tables.frozen, open).map_or(Ok(()), |it| print(&it))?;
                }
                self.pauses(cx, machine, &mut tables.frozen, marks, print)
            });
            kept.set(cx, 2, tables.frozen.frames.map_or(Value::FALSE, Value::from));
            count = tables.frozen.count;
            stop
        })
    }

    fn pauses<'gc>(
        &mut self,
        cx: Cx<'gc>,
        machine: &Machine<'gc>,
        frozen: &mut Counted<'gc>,
        marks: u8,
        print: impl Fn(&str) -> Outcome<'gc, ()>,
    ) -> Outcome<'gc, bool> {
        if std::mem::take(&mut self.is_leaving) {
            return Ok(false);
        }
        if let Goal::StepIn(target) | Goal::Return(target) = &self.goal
            && machine.waiting(frozen) < target.depth
        {
            if let (Goal::Return(_), Some(value)) = (&self.goal, returned(machine)) {
                print(&format!("returned {}", shown(cx, value, MAX_VALUE_CHARS)))?;
            }
            self.goal = Goal::Step;
        }
        if marks & BREAK != 0 {
            self.goal = Goal::Step;
        }
        let (control, _) = machine.running();
        let (code, place) = (control.code(), || control.code().places[control.position()]);
        Ok(marks & STEP != 0
            && match &self.goal {
                Goal::End => false,
                Goal::Step => true,
                Goal::StepIn(target) | Goal::Return(target)
                    if machine.depth(frozen) > target.depth =>
                {
                    false
                }
                Goal::Return(target) => {
                    target.code.get(cx) == Some(code.into()) && place().depth() < target.inlined
                }
                // A tail call stays in the frame if it goes to a loop inside the same procedure.
                Goal::StepIn(target) => {
                    let own = target.code.get(cx).and_then(Value::to::<Code>);
                    let is_inside =
                        own.and_then(|own| own.span).zip(place().span).is_some_and(|(own, it)| {
                            own.source == it.source && (own.start..own.end).contains(&it.start)
                        });
                    is_inside || own == Some(code) && place().depth() <= target.inlined
                }
            })
    }
}

impl<'gc> Tables<'gc> {
    /// The marks of the next instruction, after a procedure that has just been entered has been swapped.
    fn marks_here(
        &mut self,
        cx: Cx<'gc>,
        machine: &mut Machine<'gc>,
        breakpoints: &[Breakpoint],
    ) -> u8 {
        let (control, _) = machine.running();
        let mut code = control.code();
        if code.span.is_none_or(|span| span.source.is_builtin()) {
            return 0;
        }
        if control.position() == 0 && !code.is_debuggable && code.outline.is_none() {
            let known = self.twins.get(cx, code.into()).and_then(Value::to);
            let twin = known.unwrap_or_else(|| {
                let twin = deoptimise::recompile(cx, code, Purpose::Debugging).unwrap_or(code);
                self.twins.set(cx, code.into(), twin.into());
                twin
            });
            machine.enter_instead(cx, twin);
            code = twin;
        }
        let known = self.latest.filter(|it| it.0 == code).map(|it| it.1);
        let marks = known.or_else(|| self.marks.get(cx, code.into())?.to()).unwrap_or_else(|| {
            let marks = Bytevector::new(cx, breakpoint::marks(cx, code, breakpoints));
            self.marks.set(cx, code.into(), marks.into());
            marks
        });
        self.latest = Some((code, marks));
        marks.bytes()[control.position()]
    }
}

/// The value that a call has just returned to the running frame.
fn returned<'gc>(machine: &Machine<'gc>) -> Option<Value<'gc>> {
    let (control, slots) = machine.running();
    match (control.position() > 0).then(|| control.fetched())? {
        Op::Call { base, .. } | Op::CallGlobal { base, .. } => {
            slots.get(usize::from(base)).copied()
        }
        _ => None,
    }
}

/// The line to print, if a named procedure of the user's has just been entered or has just returned.
fn trace<'gc>(
    cx: Cx<'gc>,
    machine: &Machine<'gc>,
    frozen: &mut Counted<'gc>,
    open: &mut Vec<usize>,
) -> Option<String> {
    let waiting = machine.waiting(frozen);
    let still_open = open.partition_point(|&depth| depth <= waiting);
    if let Some(&outermost) = open.get(still_open) {
        // A continuation may have left several at once, and then those have no result.
        open.truncate(still_open);
        let value = returned(machine).filter(|_| outermost == waiting + 1)?;
        return Some(call_trace::result(cx, still_open, value));
    }
    let (control, slots) = machine.running();
    let code = control.code();
    let name = code.name().filter(|_| control.position() == 0 && !code.is_builtin())?;
    let depth = machine.depth(frozen);
    if open.last() != Some(&depth) {
        open.push(depth);
    }
    let (required, rest) = slots[1..=code.parameters.len()].split_at(code.arity.min);
    let arguments = required.iter().copied().chain(rest.iter().flat_map(|rest| rest.items()));
    Some(call_trace::call(cx, open.len() - 1, name.into(), arguments))
}
