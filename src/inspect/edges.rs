//! The heap as a graph: each object's type, size and labelled references.
//!
//! The nodes are values. A part that no value names, such as a shard of a hash table or a core
//! form, is folded into its owner. A [`Label`] is `Copy` and looks its name up only when it is
//! printed, so a walk over millions of objects allocates nothing for an edge.

use std::fmt;

use crate::code::Code;
use crate::code::chunk::Local;
use crate::code::form::{Expr, Form};
use crate::code::op::Op;
use crate::heap::meter::object_bytes;
use crate::machine::backtrace;
use crate::machine::control::Control;
use crate::machine::observe::frames_of;
use crate::syntax::Transformer;
use crate::syntax::rules::Template;
use crate::value::table::Strength;
use crate::value::{Cx, Kind, Shard, Symbol, Value};
use crate::view::View;

/// How one object refers to another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label<'gc> {
    Car,
    Cdr,
    Index(usize),
    /// A record's field, or a top-level name in its namespace.
    Name(Symbol<'gc>),
    /// A variable that a closure over this code captured, by its position.
    Captured(Code<'gc>, usize),
    /// A slot of a frame that stands at this control.
    Local(Control<'gc>, usize),
    /// A key of a hash table.
    Key,
    /// What a hash table holds under this key.
    Entry(Value<'gc>),
    /// From the key of a weak table's entry or of an ephemeron, to the value.
    WeakEntry,
    /// A part that the program can tell is there, such as the `value` of a variable.
    Part(&'static str),
    /// A part that only the interpreter uses, such as a procedure's `code`.
    Internal(&'static str),
}

impl<'gc> Label<'gc> {
    /// The name of the variable or field, if it has one in the source.
    pub fn name(self) -> Option<Symbol<'gc>> {
        match self {
            Label::Name(name) => Some(name),
            Label::Captured(code, index) if let Some(recipe) = code.recipe => {
                recipe.captured.get(index)?.name
            }
            Label::Captured(code, index) => {
                let slot = code.parameters.len() + 1 + index;
                let whole = code.locals.iter().filter(|local| usize::from(local.slot) == slot);
                whole.min_by_key(|local| local.from).map(|local| local.name)
            }
            Label::Local(control, slot) => local_in(control, slot).map(|it| it.name),
            _ => None,
        }
    }
}

/// The variable that a slot holds. An inlined call's parameter may share it, and is then passed over.
fn local_in(control: Control<'_>, slot: usize) -> Option<&Local<'_>> {
    let locals = control.code().locals_at(control.position());
    locals.filter(|local| usize::from(local.slot) == slot).max_by_key(|local| !local.depth)
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name().map(Symbol::name);
        match *self {
            Label::Car => f.write_str("car"),
            Label::Cdr => f.write_str("cdr"),
            Label::Index(index) => write!(f, "[{index}]"),
            Label::Name(_) | Label::Captured(..) => f.write_str(name.unwrap_or("a captured value")),
            Label::Local(control, slot) => {
                f.write_str(name.unwrap_or("a value"))?;
                let depth = local_in(control, slot).map_or(0, |it| it.depth);
                let place = control.place().outwards().find(|place| place.depth() <= depth);
                let procedure = place.and_then(|place| backtrace::procedure_at(control, place));
                procedure.map_or(Ok(()), |procedure| write!(f, " in {procedure}"))
            }
            Label::Key => f.write_str("key"),
            Label::Entry(key) => match key.view() {
                View::Symbol(symbol) => write!(f, "[{symbol}]"),
                View::Fixnum(n) => write!(f, "[{n}]"),
                View::Str(string) if string.text().len() <= 40 => write!(f, "[\"{string}\"]"),
                _ => f.write_str("entry"),
            },
            Label::WeakEntry => f.write_str("weak entry"),
            Label::Part(part) | Label::Internal(part) => f.write_str(part),
        }
    }
}

/// The type of `value` without an article. A record has the name of its own type.
pub fn type_name(value: Value<'_>) -> &str {
    match value.view() {
        View::Record(record) => record.record_type().plain_name(),
        View::Closure(_) => "closure",
        _ => {
            let noun = value.kind().map_or("immediate", Kind::noun);
            noun.strip_prefix("a ").or(noun.strip_prefix("an ")).unwrap_or(noun)
        }
    }
}

/// The memory that `value` takes by itself, which is none unless it is on the heap. It leaves out
/// the core forms of code and of macros.
pub fn bytes(value: Value<'_>) -> usize {
    fn own<T>(fields: &T) -> usize {
        object_bytes(size_of_val(fields))
    }

    match value.view() {
        View::Pair(it) => own(&**it),
        View::Symbol(it) => own(&**it) + it.weight(),
        View::Keyword(it) => bytes(it.symbol().into()),
        View::Str(it) => own(&**it) + it.text().weight(),
        View::Vector(it) => it.bytes(),
        View::Bytevector(it) => own(&**it) + it.weight(),
        View::BigNumber(it) => own(&**it) + it.get().heap_bytes(),
        View::Closure(it) => it.bytes(),
        View::CaseLambda(it) => it.bytes(),
        View::Parameter(it) => own(&**it),
        View::Continuation(it) => own(&**it),
        View::Values(it) => it.bytes(),
        View::Record(it) => it.bytes(),
        View::RecordType(it) => own(&**it) + size_of_val(&*it.fields),
        View::Condition(it) => own(&**it),
        View::Table(it) => {
            own(&**it) + it.directory().bytes() + it.shards().map(Shard::bytes).sum::<usize>()
        }
        View::Shard(it) => it.bytes(),
        View::Ephemeron(it) => own(&**it),
        View::Guardian(it) => own(&**it),
        View::Port(it) => own(&**it) + it.weight(),
        View::HostProcedure(it) => own(&**it) + it.shared_bytes(),
        View::Foreign(it) => own(&**it) + it.content.shared_bytes(),
        View::Cell(it) => own(&**it),
        View::Global(it) => own(&**it),
        View::Namespace(it) => own(&**it),
        View::Code(it) => it.bytes(),
        View::Segment(it) => it.bytes(),
        View::Source(it) if it.is_builtin() => own(&**it),
        View::Source(it) => own(&**it) + it.text().len(),
        View::Syntax(it) => own(&**it),
        View::Alias(it) => own(&**it),
        View::Macro(it) => own(&**it),
        _ if value.is_object() => object_bytes(size_of::<f64>()),
        _ => 0,
    }
}

/// Calls `visit` with each value that `object` holds strongly, immediate values included.
pub fn for_each_edge<'gc>(
    cx: Cx<'gc>,
    object: Value<'gc>,
    mut visit: impl FnMut(Label<'gc>, Value<'gc>),
) {
    use Label::{Captured, Index, Internal, Name, Part};
    match object.view() {
        View::Pair(pair) => {
            visit(Label::Car, pair.car());
            visit(Label::Cdr, pair.cdr());
        }
        View::Vector(it) => it.iter().enumerate().for_each(|(i, value)| visit(Index(i), value)),
        View::Values(it) => it.iter().enumerate().for_each(|(i, value)| visit(Index(i), value)),
        View::CaseLambda(it) => it.iter().for_each(|clause| visit(Part("clause"), clause)),
        View::Closure(closure) => {
            let code = closure.code();
            closure.iter().enumerate().for_each(|(i, value)| visit(Captured(code, i), value));
            visit(Internal("code"), code.into());
        }
        View::Record(record) => {
            let of = record.record_type();
            of.fields.iter().zip(record.iter()).for_each(|(&name, value)| visit(Name(name), value));
            visit(Internal("type"), of.into());
        }
        View::RecordType(of) => {
            of.fields.iter().chain([&of.name]).for_each(|&it| visit(Internal("name"), it.into()));
            of.parent.into_iter().for_each(|it| visit(Internal("parent"), it.into()));
        }
        View::Parameter(parameter) => {
            visit(Part("value"), parameter.outermost.get());
            visit(Part("converter"), parameter.converter.get());
        }
        View::Continuation(continuation) => {
            continuation.frames.into_iter().for_each(|it| visit(Part("frames"), it.into()));
            visit(Part("dynamic-wind"), continuation.dynamic.winders);
            visit(Part("exception handlers"), continuation.dynamic.handlers);
            visit(Part("parameterize"), continuation.dynamic.parameters);
        }
        View::Segment(segment) => {
            frames_of(segment).for_each(|(control, slots)| frame_edges(control, slots, &mut visit));
            segment.below().into_iter().for_each(|it| visit(Part("older frames"), it.into()));
        }
        View::Condition(condition) => {
            visit(Part("message"), condition.message.get());
            visit(Part("irritants"), condition.irritants.get());
            condition.span.into_iter().for_each(|it| visit(Internal("source"), it.source.into()));
        }
        View::Table(table) if table.strength == Strength::Strong => {
            for (key, value) in table.entries(cx) {
                visit(Label::Key, key);
                visit(Label::Entry(key), value);
            }
        }
        View::Guardian(entry) => {
            entry.entries().take(1).for_each(|next| visit(Part("next entry"), next.into()));
            if let (None, representative) = entry.parts() {
                visit(Part("not yet taken"), representative);
            }
        }
        View::Cell(cell) => visit(Part("value"), cell.get()),
        View::Global(global) => {
            global.get().into_iter().for_each(|value| visit(Part("value"), value));
            visit(Internal("name"), global.name.into());
            global.home.into_iter().for_each(|it| visit(Internal("environment"), it.into()));
            if global.root() != global {
                visit(Internal("import"), global.root().into());
            }
        }
        View::Namespace(namespace) => {
            namespace.bindings(cx).for_each(|(name, global)| visit(Name(name), global.into()));
            visit(Internal("imports"), namespace.fallbacks.get());
            visit(Internal("exports"), namespace.exports.get());
        }
        View::Code(code) => code_edges(code, &mut visit),
        View::Syntax(syntax) => {
            visit(Internal("datum"), syntax.datum);
            visit(Internal("source"), syntax.span.source.into());
        }
        View::Alias(alias) => {
            visit(Internal("name"), alias.original);
            visit(Internal("environment"), alias.home.namespace.into());
            alias.next.get().into_iter().for_each(|it| visit(Internal("name"), it.into()));
            alias.global.get().into_iter().for_each(|it| visit(Internal("variable"), it.into()));
        }
        View::Macro(keyword) => {
            visit(Internal("name"), keyword.name.into());
            keyword.procedure().into_iter().for_each(|it| visit(Part("procedure"), it.into()));
            let Transformer::Rules(rules) = keyword.transformer else { return };
            visit(Internal("environment"), rules.home.namespace.into());
            rules.operands.into_iter().for_each(|it| visit(Internal("pattern"), it));
            for rule in &rules.rules {
                visit(Internal("pattern"), rule.written);
                rule.inserted.iter().for_each(|&name| visit(Internal("name"), name));
                template_edges(rule.template, &mut visit);
            }
        }
        _ => {}
    }
}

/// Calls `visit` with each key and value of a weak table or an ephemeron. The value is alive if
/// both `object` and the key are.
pub fn for_each_weak_entry<'gc>(
    cx: Cx<'gc>,
    object: Value<'gc>,
    mut visit: impl FnMut(Value<'gc>, Value<'gc>),
) {
    match object.view() {
        View::Table(table) if table.strength == Strength::Weak => {
            table.entries(cx).for_each(|(key, value)| visit(key, value));
        }
        View::Guardian(it) if let (Some(object), value) = it.parts() => visit(object, value),
        View::Ephemeron(it) => it.get(cx).into_iter().for_each(|(key, value)| visit(key, value)),
        _ => {}
    }
}

fn frame_edges<'gc>(
    control: Control<'gc>,
    slots: impl Iterator<Item = Value<'gc>>,
    visit: &mut impl FnMut(Label<'gc>, Value<'gc>),
) {
    let filled = slots.enumerate().filter(|&(_, value)| value != Value::BLANK);
    filled.for_each(|(slot, value)| visit(Label::Local(control, slot), value));
    visit(Label::Internal("code"), control.code().into());
}

/// The constant, global, code or record type that an instruction names.
pub fn operand_of(op: Op<'_>) -> Option<Value<'_>> {
    use Op::*;
    match op {
        Const { k, .. } | ReturnK { k } | IfEqK { k, .. } => Some(k),
        GetGlobal { global, .. }
        | SetGlobal { global, .. }
        | Define { global, .. }
        | CallGlobal { global, .. }
        | TailCallGlobal { global, .. } => Some(global.into()),
        Closure { code, .. } => Some(code.into()),
        NewRecord { of, .. } | RecordRef { of, .. } | RecordSet { of, .. } => Some(of.into()),
        IfRecord { of, .. } => Some(of.into()),
        _ => None,
    }
}

fn code_edges<'gc>(code: Code<'gc>, visit: &mut impl FnMut(Label<'gc>, Value<'gc>)) {
    code.ops().filter_map(operand_of).for_each(|value| mention(value, visit));
    code.guards.iter().for_each(|guard| mention(guard.global.into(), visit));
    let kept = code.template.or(code.recipe.map(|recipe| recipe.lambda));
    kept.into_iter().for_each(|lambda| form_edges(lambda.body, visit));
    code.recipe.into_iter().for_each(|it| visit(Label::Internal("code"), it.compiled.get()));
    let names = code.locals.iter().map(|local| local.name).chain(code.name());
    names.for_each(|name| visit(Label::Internal("name"), name.into()));
    code.span.into_iter().for_each(|span| visit(Label::Internal("source"), span.source.into()));
}

fn mention<'gc>(value: Value<'gc>, visit: &mut impl FnMut(Label<'gc>, Value<'gc>)) {
    match value.view() {
        View::Global(global) => visit(Label::Name(global.name), value),
        View::Code(_) => visit(Label::Internal("code"), value),
        _ => visit(Label::Part("constant"), value),
    }
}

/// Calls `visit` with each constant and variable that a core form mentions.
pub fn form_edges<'gc>(expr: Expr<'gc>, visit: &mut impl FnMut(Label<'gc>, Value<'gc>)) {
    let mut waiting = vec![expr];
    while let Some(expr) = waiting.pop() {
        match *expr.form() {
            Form::Const(value) => mention(value, visit),
            Form::Global(global) | Form::SetGlobal(global, _) | Form::Define(global, _) => {
                mention(global.into(), visit);
            }
            _ => {}
        }
        expr.for_each_part(|part| waiting.push(part));
    }
}

fn template_edges<'gc>(template: Template<'gc>, visit: &mut impl FnMut(Label<'gc>, Value<'gc>)) {
    let mut waiting = vec![template];
    while let Some(template) = waiting.pop() {
        match template {
            Template::Datum(value) => visit(Label::Part("constant"), value),
            Template::List(parts) | Template::Vector(parts) => {
                waiting.extend(parts.items.iter().map(|item| item.template).chain([parts.tail]));
            }
            Template::Variable(_) | Template::Identifier(_) => {}
        }
    }
}
