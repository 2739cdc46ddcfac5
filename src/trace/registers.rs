//! The three registers, as the person who wrote the program thinks of them.

use super::Viewpoint;
use super::record::{Binding, Frame, Kontinuation, Registers, Work};
use super::residue::{Point, Residue};
use super::scene::Scene;
use super::spelling::abridged;
use super::viewpoint::is_driver;
use crate::code::Code;
use crate::code::form::Form;
use crate::machine::Machine;
use crate::machine::control::Control;
use crate::machine::observe::frames_of;
use crate::value::{Cell, Cx, Segment, Value};

/// The most frames that are listed, and the most variables of each.
const MAX_FRAMES: usize = 12;
const MAX_VARIABLES: usize = 24;
const MAX_VALUE_CHARS: usize = 48;

/// Whether a frame is the program's doing. The oldest may only note which file is running.
fn is_programs(frame: Control<'_>, is_oldest: bool) -> bool {
    let is_internal = || frame.code().name().is_some_and(|name| name.name().starts_with('%'));
    !(is_driver(frame.code()) || is_oldest && frame.code().is_builtin() && is_internal())
}

/// Calls `visit` with the frames that wait on the program's behalf, newest first, until it
/// returns false.
pub(super) fn for_each_frame<'gc>(
    machine: &Machine<'gc>,
    mut visit: impl FnMut(Control<'gc>, &[Value<'gc>]) -> bool,
) {
    let oldest = machine.height().checked_sub(1).filter(|_| machine.frozen_frames().is_none());
    let active = machine.active_frames().enumerate();
    let mut active =
        active.filter(|&(at, (it, _))| is_programs(it, Some(at) == oldest)).map(|it| it.1);
    if active.all(|(control, slots)| visit(control, slots)) {
        for_each_frozen_frame(machine.frozen_frames(), visit);
    }
}

pub(super) fn for_each_frozen_frame<'gc>(
    newest: Option<Segment<'gc>>,
    mut visit: impl FnMut(Control<'gc>, &[Value<'gc>]) -> bool,
) {
    for segment in std::iter::successors(newest, |segment| segment.below()) {
        let frames = frames_of(segment).enumerate();
        let frames =
            frames.filter(|(at, (it, _))| is_programs(*it, *at == 0 && segment.below().is_none()));
        let frames: Vec<_> =
            frames.map(|(_, (control, it))| (control, Vec::from_iter(it))).collect();
        if !frames.iter().rev().all(|(control, slots)| visit(*control, slots)) {
            return;
        }
    }
}

/// A variable as the program sees it: an assigned one holds the value in its cell.
pub(super) fn binding<'gc>(
    cx: Cx<'gc>,
    scene: Option<&Scene>,
    name: &str,
    held: Value<'gc>,
) -> Binding {
    let value = held.to::<Cell>().map_or(held, |cell| cell.get());
    Binding {
        name: name.into(),
        value: (value != Value::BLANK).then(|| abridged(cx, value, MAX_VALUE_CHARS)),
        object: scene.and_then(|scene| scene.id_of(held)),
        global: false,
    }
}

impl Viewpoint {
    pub fn registers<'gc>(
        &mut self,
        cx: Cx<'gc>,
        machine: &Machine<'gc>,
        scene: Option<&Scene>,
    ) -> Registers {
        let (control, slots) = machine.running();
        let Some(point) = self.point(cx, control.code(), control.position(), slots) else {
            return Registers::default();
        };
        Registers {
            control: Some(self.work(point.code, point.running())),
            environment: [locals(point, scene), globals(point, scene)].concat(),
            kontinuation: self.kontinuation(cx, machine, scene),
        }
    }

    /// A run of frames that are stepped over counts as one.
    fn kontinuation<'gc>(
        &mut self,
        cx: Cx<'gc>,
        machine: &Machine<'gc>,
        scene: Option<&Scene>,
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
                let environment = point.map_or(Vec::new(), |point| locals(point, scene));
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

    fn work(&mut self, code: Code<'_>, residue: Residue<'_>) -> Work {
        let Residue { before, focus, after, span } = residue;
        Work {
            focus: [before.len(), before.len() + focus.len()],
            text: before + &focus + &after,
            at: span.map(|span| self.place(span)),
            procedure: self.name(code),
        }
    }
}

/// The variables in scope, outermost first, without those that an inner one hides.
fn locals(point: Point<'_, '_>, scene: Option<&Scene>) -> Vec<Binding> {
    let mut locals: Vec<_> = point.code.locals_at(point.position + 1).collect();
    locals.sort_by_key(|local| local.slot);
    locals.drain(..locals.len().saturating_sub(MAX_VARIABLES));
    let is_hidden = |at: usize| locals[at + 1..].iter().any(|it| it.name == locals[at].name);
    let visible = (0..locals.len()).filter(|&at| !is_hidden(at)).map(|at| locals[at]);
    let held = |slot| point.slot(slot).unwrap_or(Value::BLANK);
    visible.map(|it| binding(point.cx, scene, it.name.name(), held(it.slot))).collect()
}

/// The top-level variables that the running code mentions, but for plain procedures.
fn globals(point: Point<'_, '_>, scene: Option<&Scene>) -> Vec<Binding> {
    let mut bindings: Vec<Binding> = Vec::new();
    for part in &point.outline.parts {
        if let Form::Global(global) | Form::SetGlobal(global, _) = part.expr.form()
            && let Some(value) =
                global.get().filter(|it| !it.is_procedure() || global.assigned.get())
            && global.root().home.is_none_or(|home| home.builtin.is_none())
            && bindings.len() < MAX_VARIABLES
            && bindings.iter().all(|known| known.name != global.name.name())
        {
            let binding = binding(point.cx, scene, global.name.name(), value);
            bindings.push(Binding { global: true, ..binding });
        }
    }
    bindings
}
