//! The three registers, as the person who wrote the program thinks of them.

use super::evaluation_context::{EvaluationContext, ProgramPoint};
use super::frames::for_each_frame;
use super::object_graph::{ObjectGraph, binding};
use super::record::{Binding, Frame, Kontinuation, Registers, Work};
use super::step_filter::StepFilter;
use crate::code::Code;
use crate::code::form::Form;
use crate::machine::Machine;
use crate::machine::control::Control;
use crate::value::{Cx, Value};

/// The most frames that are listed, and the most variables of each.
const MAX_FRAMES: usize = 12;
const MAX_VARIABLES: usize = 24;

impl StepFilter {
    pub fn registers<'gc>(
        &mut self,
        cx: Cx<'gc>,
        machine: &Machine<'gc>,
        graph: Option<&ObjectGraph>,
    ) -> Registers {
        let (control, slots) = machine.running();
        let Some(point) = self.point(cx, control.code(), control.position(), slots) else {
            return Registers::default();
        };
        Registers {
            control: Some(self.work(point.code, point.running())),
            environment: [locals(point, graph), globals(point, graph)].concat(),
            kontinuation: self.kontinuation(cx, machine, graph),
        }
    }

    /// A run of frames that are stepped over counts as one.
    fn kontinuation<'gc>(
        &mut self,
        cx: Cx<'gc>,
        machine: &Machine<'gc>,
        graph: Option<&ObjectGraph>,
    ) -> Kontinuation {
        let mut kontinuation = Kontinuation::default();
        let mut in_library = false;
        for_each_frame(machine, |control, slots| {
            let point = self.point(cx, control.code(), control.position() - 1, slots);
            if std::mem::replace(&mut in_library, point.is_none()) && point.is_none() {
                return true;
            }
            kontinuation.depth += 1;
            if kontinuation.depth <= MAX_FRAMES {
                let environment = point.map_or(Vec::new(), |point| locals(point, graph));
                let work = self.waiting_work(cx, control, slots);
                kontinuation.frames.push(Frame { work, environment });
            }
            true
        });
        kontinuation
    }

    pub(super) fn waiting_work<'gc>(
        &mut self,
        cx: Cx<'gc>,
        control: Control<'gc>,
        slots: &[Value<'gc>],
    ) -> Work {
        let code = control.code();
        if let Some(point) = self.point(cx, code, control.position() - 1, slots) {
            return self.work(code, point.waiting());
        }
        let procedure = self.name(code);
        Work { text: format!("_ in {procedure}"), focus: [0, 1], at: None, procedure }
    }

    fn work(&mut self, code: Code<'_>, context: EvaluationContext<'_>) -> Work {
        let EvaluationContext { before, focus, after, span } = context;
        Work {
            focus: [before.len(), before.len() + focus.len()],
            text: before + &focus + &after,
            at: span.map(|span| self.place(span)),
            procedure: self.name(code),
        }
    }
}

/// The variables in scope, outermost first, without those that an inner one hides.
fn locals(point: ProgramPoint<'_, '_>, graph: Option<&ObjectGraph>) -> Vec<Binding> {
    let mut locals: Vec<_> = point.code.locals_at(point.position + 1).collect();
    locals.sort_by_key(|local| local.slot);
    locals.drain(..locals.len().saturating_sub(MAX_VARIABLES));
    let is_hidden = |at: usize| locals[at + 1..].iter().any(|it| it.name == locals[at].name);
    let visible = (0..locals.len()).filter(|&at| !is_hidden(at)).map(|at| locals[at]);
    let held = |slot| point.slot(slot).unwrap_or(Value::BLANK);
    visible.map(|it| binding(point.cx, graph, it.name.name(), held(it.slot))).collect()
}

/// The top-level variables that the running code mentions, but for plain procedures.
fn globals(point: ProgramPoint<'_, '_>, graph: Option<&ObjectGraph>) -> Vec<Binding> {
    let mut bindings: Vec<Binding> = Vec::new();
    for part in &point.outline.parts {
        if let Form::Global(global) | Form::SetGlobal(global, _) = part.expr.form()
            && let Some(value) =
                global.get().filter(|it| !it.is_procedure() || global.assigned.get())
            && global.root().home.is_none_or(|home| home.builtin.is_none())
            && bindings.len() < MAX_VARIABLES
            && bindings.iter().all(|known| known.name != global.name.name())
        {
            let binding = binding(point.cx, graph, global.name.name(), value);
            bindings.push(Binding { global: true, ..binding });
        }
    }
    bindings
}
