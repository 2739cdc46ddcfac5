//! The side tables by which code can be shown as the expressions that it was compiled from.

use gc_arena::Collect;

use super::Global;
use super::chunk::Position;
use super::form::{Expr, Lambda, Variable};
use super::op::Slot;
use crate::heap::Mutable;
use crate::value::Value;

/// Which instructions evaluate which expression. Only code with no optimisation has one.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Outline<'gc> {
    /// Each expression comes before those inside it. An operand that is a constant or a plain
    /// variable needs no instruction of its own, and is not here.
    pub parts: Box<[Part<'gc>]>,
    pub slots: Box<[(Variable<'gc>, Slot)]>,
}

/// An expression, which the instructions in `from..to` evaluate.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Part<'gc> {
    pub expr: Expr<'gc>,
    /// Where its value is left, if that is needed later.
    pub slot: Option<Slot>,
    pub from: Position,
    pub to: Position,
}

/// What it takes to compile an inner procedure again, for the closures that it already has.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Recipe<'gc> {
    pub lambda: Lambda<'gc>,
    /// The variable by which it calls itself.
    pub itself: Option<Variable<'gc>>,
    /// What its closures hold, in order.
    pub captured: Box<[Variable<'gc>]>,
    /// The local procedures that it finds in private globals.
    pub closed: Box<[(Variable<'gc>, Global<'gc>)]>,
    /// If this is the recipe of deferred code: what the first call of any of its closures made.
    pub compiled: Mutable<Value<'gc>>,
}
