//! What the first pass over a body leaves for the second.

use super::expander::Use;
use crate::code::Global;
use crate::code::form::{Expr, Variable};
use crate::value::Value;

/// What the first pass has found.
#[derive(Default)]
pub struct Scan<'gc> {
    pub(super) items: Vec<(Option<Target<'gc>>, Rest<'gc>)>,
    /// The forms that follow an `import`. They cannot be looked at until it has run.
    pub(super) postponed: Option<Vec<Value<'gc>>>,
    pub(super) in_expression: bool,
    /// The last definition, if no expression has followed it.
    pub(super) trailing: Option<Use<'gc>>,
}

impl Scan<'_> {
    /// For a definition that stands in the place of an expression.
    pub(super) fn in_expression() -> Self {
        Scan { in_expression: true, ..Scan::default() }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Target<'gc> {
    Local(Variable<'gc>),
    /// A second definition in one body assigns, as it does at top level.
    Again(Variable<'gc>),
    Global(Global<'gc>),
    /// A name whose definition takes effect only when it runs: see `conditional_definitions`.
    Conditional(Value<'gc>),
}

/// What is left for the second pass.
pub(super) enum Rest<'gc> {
    Form(Value<'gc>),
    Procedure { whole: Value<'gc>, parameters: Value<'gc>, body: Vec<Value<'gc>> },
    Expanded(Expr<'gc>),
}
