//! From a fault to a Scheme exception, or to the report that ends the evaluation.

use super::backtrace::Backtrace;
use super::call::{Position, internal};
use super::control::Control;
use super::fuel::Fuel;
use super::report::Report;
use super::state::{Cause, Machine, Next, Stop};
use crate::code::Global;
use crate::code::op::Slot;
use crate::expand::suggest;
use crate::heap::stats::Bytes;
use crate::value::{Cx, Fault, FaultKind, Span, Value};

impl<'gc> Machine<'gc> {
    /// Raises a fault that comes from outside the program, such as an interrupt, at the point
    /// where it has stopped. Returns how the evaluation ends, unless a handler takes over.
    pub fn interrupt(&mut self, cx: Cx<'gc>, fault: Fault<'gc>) -> Option<Stop> {
        let mut next = Err(fault);
        loop {
            match next {
                Ok(stop) => {
                    self.stopped.iter_mut().for_each(|(_, cause)| *cause = Cause::Interrupt);
                    return stop;
                }
                Err(fault) => next = self.fail(cx, fault, &mut Fuel::new(1, usize::MAX)),
            }
        }
    }

    /// Calls `raise` as if the instruction that failed had done so.
    #[cold]
    pub(super) fn fail(&mut self, cx: Cx<'gc>, fault: Fault<'gc>, fuel: &mut Fuel) -> Next<'gc> {
        if cx.host.turn.given_up.get().is_some() && self.control.position() > 0 {
            self.control = self.control.rewound();
            return Ok(Some(Stop::OutOfFuel));
        }
        if fault.retry
            && self.control.position() > 0
            && self.retrying.replace(self.control) != Some(self.control)
        {
            self.control = self.control.rewound();
            return Ok(Some(Stop::Collect));
        }
        self.retrying = None;
        let unhandled = fault.fatal || cx.dynamic.get().handlers.is_nil();
        let condition = fault.into_condition(cx).into();
        if unhandled {
            return Ok(Some(self.uncaught(cx, condition, Cause::Fault)));
        }
        let raise = internal(cx, "raise").map_err(Fault::fatal)?;
        self.args = vec![condition];
        self.call(cx, raise, Position::Waiting(self.control.code().frame_size as Slot), fuel)
    }

    /// Ends the evaluation for the debugger, which can go on with it. There is no message.
    #[cold]
    pub(super) fn pause(&mut self, cx: Cx<'gc>, cause: Cause) -> Stop {
        self.uncaught(cx, Fault::new(FaultKind::Interrupt, "").into_condition(cx).into(), cause)
    }

    /// Ends the evaluation because nothing handles `raised`.
    #[cold]
    pub(super) fn uncaught(&mut self, cx: Cx<'gc>, raised: Value<'gc>, cause: Cause) -> Stop {
        if cause == Cause::Pause {
            self.control = Control::at(self.control.code(), self.control.position() + 1);
        }
        let mut backtrace = Backtrace::new(cx);
        let running = &self.env.slots()[self.env.base..];
        backtrace.add(self.control, running);
        let unseen = self.kont.for_each_frame(cx, &self.env, |at, slots| backtrace.add(at, slots));
        let mut report = Report::new(cx, raised, backtrace);
        if report.kind == FaultKind::HeapLimit {
            report.notes = (self.culprits.0)(cx, self);
        }
        if unseen > 0 {
            report.help = Some(format!("{} more of waiting calls are not counted", Bytes(unseen)));
        }
        let has_room = cx.host.gauges.collector.borrow().live_bytes <= cx.options().limits.heap;
        if self.keeps_stopped && has_room && is_worth_keeping(report.kind) {
            self.freeze_stopped(cx, cause);
        }
        self.reset(cx);
        Stop::Failed(Box::new(report))
    }

    #[cold]
    pub(super) fn unbound(&self, cx: Cx<'gc>, global: Global<'gc>) -> Fault<'gc> {
        let span = self.control.place().span.filter(|span| !span.source.is_builtin());
        let fault = Fault::new(FaultKind::Unbound, "unbound variable:").about(global.name);
        let fault = fault.at(span.map(|span| narrowed(span, global.name.name())));
        match suggest::advice(cx, global.name, global.home, span) {
            Some(advice) => fault.with_help(advice),
            None => fault,
        }
    }

    #[cold]
    pub(super) fn undefined(&self, slot: Slot) -> Fault<'gc> {
        let fault = Fault::new(FaultKind::Unbound, "variable used before its definition:");
        let locals = self.control.code().locals_at(self.control.position());
        locals
            .filter(|local| local.slot == slot)
            .last()
            .into_iter()
            .fold(fault, |fault, local| fault.about(local.name))
    }
}

/// An evaluation that has run out of memory must give it back. The limit on work stops one at no
/// known point, and after the others the program is over.
fn is_worth_keeping(kind: FaultKind) -> bool {
    use FaultKind::{Abort, Exit, HeapLimit, OutputClosed, StackLimit, WorkLimit};
    !matches!(kind, HeapLimit | StackLimit | WorkLimit | Abort | Exit(_) | OutputClosed)
}

/// The operator of the call at `span`, if that is `name`. Otherwise the span itself.
fn narrowed<'gc>(span: Span<'gc>, name: &str) -> Span<'gc> {
    let after = span.text().get(1..).and_then(|text| text.strip_prefix(name));
    match after.and_then(|after| after.chars().next()) {
        Some(' ' | '\n' | ')') => {
            Span { start: span.start + 1, end: span.start + 1 + name.len() as u32, ..span }
        }
        _ => span,
    }
}
