//! Following the machine through one transition, an instruction at a time.
//!
//! Instructions that only move values between slots are no transitions of the textbook machine,
//! so they go with the one after them. A transition thus has three parts: such preparations, the
//! instruction that matters, and whatever runs unseen before the program's own code is back.

use super::evaluation_context::ProgramPoint;
use super::redex::{Callee, Redex, is_tail_call, maker};
use super::step_filter::StepFilter;
use super::step_filter::is_driver;
use crate::code::Code;
use crate::code::form::Form;
use crate::code::op::{Access, Op};
use crate::inspect::abbreviate::{listed, written};
use crate::machine::Machine;
use crate::value::{Cx, Value};

/// How the program's own code got control back.
pub enum Arrival {
    /// A procedure was called, as this says.
    Called(String),
    Returned(String),
    /// The code of a lazy argument was entered.
    Forced,
    NextForm,
}

/// A transition that is under way.
#[derive(Default)]
pub struct Transition {
    pub redex: Option<Redex>,
    /// The value that the call or return has delivered.
    pub value: Option<String>,
    /// The value of the top-level form that has ended meanwhile.
    pub form_value: Option<String>,
    pub arrival: Option<Arrival>,
    /// Whether code that is stepped over has run since `value` was delivered.
    pub went_on_unseen: bool,
    /// The frozen part of the stack, and the height above that at which `value` is delivered.
    delivery: Option<(Option<usize>, isize)>,
    /// The procedure on whose behalf unseen code is running.
    library: Option<String>,
    in_driver: bool,
    /// The height of the stack at `arrival`, and whether a call that is no step has gone above it.
    arrival_height: usize,
    in_plumbing: bool,
}

fn stack(machine: &Machine<'_>) -> (Option<usize>, isize) {
    (machine.frozen_frames().and_then(|it| Value::from(it).address()), machine.height() as isize)
}

/// The value that has just been returned to the running frame.
fn received<'gc>(machine: &Machine<'gc>) -> Option<Value<'gc>> {
    let (control, slots) = machine.running();
    let mut accesses = Vec::new();
    match control.position().checked_sub(1) {
        Some(call) => control.code().op(call)?.accesses(&mut accesses),
        None if matches!(control.code().op(0)?, Op::Underflow) => accesses.push(Access::Write(0)),
        None => {}
    }
    let Access::Write(slot) = accesses.pop()? else { return None };
    // A collection may have emptied the slot, if nothing reads it.
    slots.get(usize::from(slot)).map(|&it| if it == Value::BLANK { Value::UNSPECIFIED } else { it })
}

impl StepFilter {
    fn next<'a, 'gc>(
        &self,
        cx: Cx<'gc>,
        machine: &'a Machine<'gc>,
    ) -> Option<ProgramPoint<'a, 'gc>> {
        let (control, slots) = machine.running();
        self.point(cx, control.code(), control.position(), slots)
    }

    /// Whether the machine stands between two transitions. Before a tail call that is ahead of
    /// the preparations, which overwrite the variables.
    pub fn is_between_steps<'gc>(&mut self, cx: Cx<'gc>, machine: &Machine<'gc>) -> bool {
        let Some(point) = self.next(cx, machine) else { return false };
        let prepares_tail_call = point.enclosing().next().is_some_and(|part| {
            matches!(part.expr.form(), Form::Call(..))
                && point.code.op(part.to as usize - 1).is_some_and(is_tail_call)
        });
        prepares_tail_call
            || matches!(point.code.op(point.position), Some(Op::Closure { .. }))
            || self.is_transition(point)
    }

    /// The transition that the next instruction makes, unless that is only a preparation.
    pub fn begin<'gc>(&mut self, cx: Cx<'gc>, machine: &Machine<'gc>) -> Option<Transition> {
        let Some(point) = self.next(cx, machine) else { return Some(Transition::default()) };
        let redex = self.is_transition(point).then(|| self.redex(point))?;
        let (frozen, height) = stack(machine);
        let (delivery, library) = match &redex {
            Some(Redex::Call { callee: Callee::Continuation, .. }) => (None, None),
            Some(Redex::Call { tail, name, .. }) => {
                (Some((frozen, height - isize::from(*tail))), Some(name.clone()))
            }
            Some(Redex::Return { .. }) => (Some((frozen, height - 1)), None),
            _ => (None, None),
        };
        Some(Transition { redex, delivery, library, ..Transition::default() })
    }

    /// Notes where an instruction has left the machine. Returns a value that it has delivered,
    /// if that is of interest to the program.
    pub fn follow<'gc>(
        &mut self,
        cx: Cx<'gc>,
        machine: &Machine<'gc>,
        it: &mut Transition,
    ) -> Option<Value<'gc>> {
        let (control, slots) = machine.running();
        let code = control.code();
        let at_bottom = matches!(code.op(0), Some(Op::Underflow));
        let (frozen, height) = stack(machine);
        let mut delivered = None;
        if it.delivery.is_some_and(|at| at.0 == frozen && (at_bottom || height <= at.1)) {
            delivered = received(machine);
            it.value = delivered.map(|value| written(cx, value));
            (it.delivery, it.library) = (None, None);
        }
        if self.next(cx, machine).is_some() {
            let has_slow_pathed = std::mem::take(&mut it.in_plumbing);
            if it.arrival.is_some() && !(has_slow_pathed && control.position() == 0) {
                return delivered;
            }

            (it.delivery, it.arrival_height) = (None, machine.height());
            it.arrival = Some(if control.position() > 0 {
                delivered = delivered.or(received(machine));
                Arrival::Returned(delivered.map_or(String::new(), |value| written(cx, value)))
            } else if has_slow_pathed {
                Arrival::Forced
            } else if it.in_driver && code.name().is_none() && code.parameters.is_empty() {
                self.note_form(code);
                Arrival::NextForm
            } else {
                Arrival::Called(entry(cx, code, slots))
            });
        } else if is_driver(code) || (at_bottom && frozen.is_none()) {
            if !std::mem::replace(&mut it.in_driver, true) && it.went_on_unseen {
                delivered = delivered.or(received(machine));
                it.form_value = delivered.map(|value| written(cx, value));
            }
            // The form before had nothing left but to return.
            it.arrival = None;
        } else if it.arrival.is_some() && machine.height() > it.arrival_height {
            it.in_plumbing = true;
            self.note_helper(code, "a delayed value");
        } else if code.span.is_some() {
            (it.in_driver, it.arrival) = (false, None);
            it.went_on_unseen |= it.delivery.is_none();
            let library = it.library.get_or_insert_with(|| self.name(code));
            self.note_helper(code, library);
        }
        delivered
    }
}

/// The call that has just entered `code`.
fn entry<'gc>(cx: Cx<'gc>, code: Code<'gc>, slots: &[Value<'gc>]) -> String {
    let args = slots.iter().skip(1).take(code.parameters.len());
    let procedure = match (code.name(), code.span) {
        _ if let Some(form) = maker(code) => format!("the closure for {form}"),
        (None, Some(span)) => format!("the procedure on line {}", span.line()),
        (name, _) => name.map_or("a procedure".into(), |name| name.to_string()),
    };
    match listed(args.map(|&arg| written(cx, arg))) {
        args if args.is_empty() => procedure,
        args => format!("{procedure} with {args}"),
    }
}
