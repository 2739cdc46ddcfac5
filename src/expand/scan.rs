//! What the first pass over a body leaves for the second.

use gc_arena::Collect;

use super::expander::Use;
use crate::code::Global;
use crate::code::form::{Expr, Variable};
use crate::value::Value;

/// What the first pass has found.
#[derive(Default, Collect)]
#[collect(no_drop)]
pub struct Scan<'gc> {
    pub(super) items: Vec<(Option<Target<'gc>>, Rest<'gc>)>,
    /// The forms that cannot be looked at until something has run, and what that is.
    pub(super) postponed: Option<(Obstacle<'gc>, Vec<Value<'gc>>)>,
    pub(super) in_expression: bool,
    /// The last definition, if no expression has followed it.
    pub(super) trailing: Option<Use<'gc>>,
}

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub(super) enum Obstacle<'gc> {
    /// An `import`, or a library's definition.
    Import,
    /// The top-level forms so far, since a macro's procedure may call what they define.
    Definitions,
    /// A use of a procedural macro, at this nesting. It may define anything.
    Macro(Use<'gc>, usize),
}

/// What the forms of a scan are.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub(super) enum Whole<'gc> {
    Body,
    Sequence,
    TopLevel(Value<'gc>),
}

impl Scan<'_> {
    /// For a definition that stands in the place of an expression.
    pub(super) fn in_expression() -> Self {
        Scan { in_expression: true, ..Scan::default() }
    }
}

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub(super) enum Target<'gc> {
    Local(Variable<'gc>),
    /// A second definition in one body assigns, as it does at top level.
    Again(Variable<'gc>),
    Global(Global<'gc>),
    /// A name whose definition takes effect only when it runs: see `conditional_definitions`.
    Conditional(Value<'gc>),
}

/// What is left for the second pass.
#[derive(Collect)]
#[collect(no_drop)]
pub(super) enum Rest<'gc> {
    Form(Value<'gc>),
    Procedure { whole: Value<'gc>, parameters: Value<'gc>, body: Vec<Value<'gc>> },
    Expanded(Expr<'gc>),
}
