//! What the emitter does only for the sake of the stepper, and of saved sessions.

use std::rc::Rc;

use gc_arena::Gc;

use super::emitter::{Dest, Emitter, Purpose, Unit};
use crate::code::Code;
use crate::code::form::{Expr, Form, Lambda, LambdaFields, Variable};
use crate::code::op::{Op, Transfer};
use crate::code::outline::Recipe;
use crate::code::scratch::Scratch;
use crate::compile::captures;
use crate::heap::Mutable;
use crate::value::{Cx, Value};

/// The code for `lambda`, made for another `purpose`, in the place of the procedure in `recipe`.
pub fn again<'gc>(
    scratch: &Rc<Scratch<'gc>>,
    lambda: Lambda<'gc>,
    recipe: &Recipe<'gc>,
    purpose: Purpose,
) -> Option<Code<'gc>> {
    let cx = scratch.cx;
    // The analysis needs a binding for each variable, so the free ones get a procedure round them.
    let parameters = recipe.captured.iter().copied().chain(recipe.itself).collect();
    let body = Expr::new(cx, Form::Lambda(lambda), None);
    let outer = LambdaFields { name: None, parameters, variadic: false, body, span: None };
    let mut captures =
        captures::analyse(scratch, Lambda::new(cx, outer), purpose == Purpose::Debugging).ok()?;
    captures.insert(lambda.identity(), recipe.captured.to_vec());
    Unit::new(scratch, captures, purpose).code(lambda, recipe.itself, &[], None)
}

/// Whether `lambda` may be stepped through or saved later. See `deoptimise`.
pub fn is_kept<'gc>(cx: Cx<'gc>, lambda: Lambda<'gc>) -> bool {
    let is_users = lambda.span.is_some() && !lambda.is_builtin();
    cx.host.sessions.expected.get() || (cx.options().compiler.keep_forms && is_users)
}

impl<'gc> Unit<'gc> {
    pub(super) fn recipe(
        &self,
        lambda: Lambda<'gc>,
        itself: Option<Variable<'gc>>,
        captured: &[Variable<'gc>],
    ) -> Option<Gc<'gc, Recipe<'gc>>> {
        is_kept(self.cx, lambda).then(|| {
            let free = self.captures[&lambda.identity()].iter();
            let closed = free.filter_map(|&name| Some((name, *self.closed.get(&name)?))).collect();
            let (captured, compiled) = (captured.into(), Mutable::new(Value::FALSE));
            self.cx.allocate(Recipe { lambda, itself, captured, closed, compiled })
        })
    }
}

impl<'gc> Emitter<'_, 'gc> {
    /// Emits `expr`, and notes in unoptimised code where its instructions lie.
    pub(super) fn outlined(&mut self, expr: Expr<'gc>, dest: Dest) {
        if self.unit.optimise {
            return self.form(expr, dest);
        }
        let [from, to] = self.new_labels();
        let slot = if let Dest::Slot(slot) = dest { Some(slot) } else { None };
        self.listing.parts.push((expr, slot, [from, to]));
        self.label(from);
        self.form(expr, dest);
        self.label(to);
    }

    /// Binding takes no instruction, since each value is computed in its variable's slot.
    /// Unoptimised code has one that does nothing, so that there is a transition to show.
    pub(super) fn mark_binding(&mut self, bindings: &[(Variable<'gc>, Expr<'gc>)]) {
        if !self.unit.optimise && bindings.iter().any(|(variable, _)| variable.name.is_some()) {
            self.emit(Op::Move(Transfer::default()));
        }
    }
}
