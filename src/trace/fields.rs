//! Which objects get a box, and what is in it.
//!
//! Numbers, symbols and the library's own procedures are written in place. A closure's code, a
//! record's type and the segments of a continuation are folded into the object that owns them.

use super::frames::for_each_frozen_frame;
use super::step_filter::StepFilter;
use crate::code::Code;
use crate::inspect::abbreviate::{head, written};
use crate::inspect::edges::{self, Label};
use crate::machine::control::Control;
use crate::value::{Cx, Value};
use crate::view::View;

/// The most fields or frames of one object that are looked at.
const MAX_SEARCHED: usize = 512;

/// The most frames of a continuation that are listed.
const MAX_FRAMES: usize = 4;

#[derive(Clone, Copy)]
pub enum Part<'gc> {
    Strong(Label<'gc>, Value<'gc>),
    Weak(Label<'gc>, Value<'gc>),
    /// Something that is worth a field only if it has a box already, such as a constant in code.
    Incidental(Label<'gc>, Value<'gc>),
}

impl<'gc> Part<'gc> {
    pub fn strong(self) -> Option<Value<'gc>> {
        match self {
            Part::Strong(_, value) | Part::Incidental(_, value) => Some(value),
            Part::Weak(..) => None,
        }
    }
}

/// The kind of box that `value` gets, if it gets one.
pub fn kind(value: Value<'_>) -> Option<&'static str> {
    let is_users = |code: Code| code.span.is_some() && !code.is_builtin();
    Some(match value.view() {
        View::Pair(_) => "pair",
        View::Closure(it) if is_users(it.code()) || it.len() > 0 => "closure",
        View::CaseLambda(it) if it.clauses().any(|it| is_users(it.code())) => "case-lambda",
        View::Cell(_) => "variable",
        View::Continuation(_) => "continuation",
        View::Vector(_) => "vector",
        View::Str(_) => "string",
        View::Bytevector(_) => "bytevector",
        View::Record(_) => "record",
        View::Table(_) => "hash-table",
        View::Ephemeron(_) => "ephemeron",
        View::Parameter(_) => "parameter",
        View::Values(_) => "values",
        View::Condition(_) => "error",
        _ => return None,
    })
}

/// Whether the title of `value` can change while its fields do not.
pub fn has_changing_title(value: Value<'_>) -> bool {
    matches!(value.view(), View::Str(_) | View::Bytevector(_) | View::Table(_))
}

pub fn title<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> String {
    match value.view() {
        View::Closure(closure) => {
            let code = closure.code();
            let names = code.parameters.iter().map(|name| name.map_or("_", |it| it.name()));
            let mut names: Vec<_> = names.collect();
            if code.arity.min != code.arity.max {
                names.insert(code.arity.min, ".");
            }
            names.insert(0, code.name().map_or("λ", |name| name.name()));
            head(&format!("({})", names.join(" ")), 28)
        }
        View::CaseLambda(_) => value.procedure_name().unwrap_or_default().into(),
        View::Str(_) | View::Bytevector(_) => written(cx, value),
        View::Record(_) => edges::type_name(value).into(),
        View::Vector(vector) => format!("length {}", vector.len()),
        View::Table(table) => format!("size {}", table.len(cx)),
        _ => String::new(),
    }
}

/// The pending work of a continuation, newest first.
pub fn frames<'gc>(cx: Cx<'gc>, filter: &mut StepFilter, value: Value<'gc>) -> Vec<String> {
    let View::Continuation(continuation) = value.view() else { return Vec::new() };
    let mut frames = Vec::new();
    for_each_frozen_frame(continuation.frames, |control, slots| {
        frames.push(head(&filter.waiting_work(cx, control, slots).text, 28));
        frames.len() <= MAX_FRAMES
    });
    let last = if frames.len() > MAX_FRAMES { "..." } else { "halt" };
    frames.truncate(MAX_FRAMES);
    frames.push(last.into());
    frames
}

/// The constants in `code`, and in the procedures inside it.
pub fn for_each_constant<'gc>(code: Code<'gc>, mut visit: impl FnMut(Value<'gc>)) {
    let mut waiting = vec![code];
    while let Some(code) = waiting.pop() {
        for operand in code.ops().filter_map(edges::operand_of) {
            operand.to().map_or_else(|| visit(operand), |inner| waiting.push(inner));
        }
    }
}

/// The objects in the slots of a frame.
pub fn held<'gc>(
    control: Control<'gc>,
    slots: &[Value<'gc>],
) -> impl Iterator<Item = (Label<'gc>, Value<'gc>)> {
    let boxed = slots.iter().enumerate().filter(|&(_, &value)| kind(value).is_some());
    boxed.map(move |(slot, &value)| (Label::Local(control, slot), value))
}

pub fn parts<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> Vec<Part<'gc>> {
    let mut parts = Vec::new();
    match object.view() {
        View::Vector(vector) => {
            let items = vector.iter().take(MAX_SEARCHED).enumerate();
            parts.extend(items.map(|(index, item)| Part::Strong(Label::Index(index), item)));
        }
        View::Table(table) if table.len(cx) > MAX_SEARCHED => {}
        View::Continuation(continuation) => {
            let mut searched = 0..MAX_SEARCHED;
            for_each_frozen_frame(continuation.frames, |control, slots| {
                let part =
                    if control.code().is_builtin() { Part::Incidental } else { Part::Strong };
                parts.extend(held(control, slots).map(|(label, it)| part(label, it)));
                searched.next().is_some()
            });
        }
        _ => {
            edges::for_each_edge(cx, object, |label, value| match label {
                Label::Internal(_) => {}
                Label::Key if kind(value).is_none() => {}
                _ => parts.push(Part::Strong(label, value)),
            });
            edges::for_each_weak_entry(cx, object, |key, value| {
                parts.push(Part::Weak(Label::Key, key));
                parts.push(Part::Weak(Label::Part("value"), value));
            });
        }
    }
    if let View::Closure(closure) = object.view() {
        let label = Label::Part("constant");
        for_each_constant(closure.code(), |it| parts.push(Part::Incidental(label, it)));
    }
    parts
}
