//! A `syntax-rules` form, parsed. Pattern variables are numbered from left to right.

use gc_arena::{Collect, Gc};

use crate::code::Namespace;
use crate::heap::meter::Weight;
use crate::value::Value;

/// Where an identifier is to be looked up: among the outermost `depth` local scopes, and then
/// in a namespace.
#[derive(Clone, Copy, PartialEq, Collect)]
#[collect(no_drop)]
pub struct Home<'gc> {
    pub namespace: Namespace<'gc>,
    pub depth: usize,
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Rules<'gc> {
    pub rules: Box<[Rule<'gc>]>,
    pub home: Home<'gc>,
    /// What followed `syntax-rules`, if the session may be saved.
    pub operands: Option<Value<'gc>>,
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Rule<'gc> {
    /// The pattern as it was written, for messages.
    pub written: Value<'gc>,
    /// The pattern for what follows the macro's name.
    pub pattern: Pattern<'gc>,
    pub template: Template<'gc>,
    /// The identifiers that the template inserts.
    pub inserted: Box<[Value<'gc>]>,
}

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub enum Pattern<'gc> {
    Wildcard,
    Variable,
    Literal(Value<'gc>),
    Datum(Value<'gc>),
    List(Gc<'gc, Sequence<PatternItem<'gc>, Pattern<'gc>>>),
    Vector(Gc<'gc, Sequence<PatternItem<'gc>, Pattern<'gc>>>),
}

/// The items of a list or vector, and what stands after its dot.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Sequence<Item, Tail> {
    pub items: Box<[Item]>,
    pub tail: Tail,
    _weight: Weight,
}

impl<Item, Tail> Sequence<Item, Tail> {
    pub fn new(items: Vec<Item>, tail: Tail) -> Self {
        Sequence { _weight: Weight::new(size_of_val(&*items)), items: items.into(), tail }
    }
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct PatternItem<'gc> {
    pub pattern: Pattern<'gc>,
    /// If an ellipsis follows, the number of variables in the pattern.
    pub repeated: Option<usize>,
}

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub enum Template<'gc> {
    Variable(Occurrence),
    /// A position in [`Rule::inserted`].
    Identifier(usize),
    Datum(Value<'gc>),
    List(Gc<'gc, Sequence<TemplateItem<'gc>, Template<'gc>>>),
    Vector(Gc<'gc, Sequence<TemplateItem<'gc>, Template<'gc>>>),
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct TemplateItem<'gc> {
    pub template: Template<'gc>,
    /// For each ellipsis that follows, outermost first, the variables that it steps through.
    pub ellipses: Box<[Box<[Occurrence]>]>,
}

/// A pattern variable in a template. Of the ellipses around it, counted from the outside, those
/// from `first_level` on step through it.
#[derive(Clone, Copy, Collect)]
#[collect(require_static)]
pub struct Occurrence {
    pub variable: usize,
    pub first_level: usize,
}
