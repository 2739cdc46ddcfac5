//! Undoing optimisation, so that a procedure which is already in use can be stepped through.
//!
//! Invariant: the unoptimised version of some code takes its arguments and its closure in the same
//! slots. So a call that has just entered the one may go on in the other.

use std::rc::Rc;

use super::emit::{self, Purpose};
use super::letrec;
use crate::code::Code;
use crate::code::form::{Expr, Form, Lambda, Variable};
use crate::code::outline::Recipe;
use crate::code::scratch::Scratch;
use crate::value::{Cx, Outcome};

/// `code` compiled again for stepping or for debugging, if its form has been kept.
pub fn recompile<'gc>(cx: Cx<'gc>, code: Code<'gc>, purpose: Purpose) -> Option<Code<'gc>> {
    let scratch = &Rc::new(Scratch::new(cx));
    if let Some(lambda) = code.template {
        let (body, template) = match purpose {
            Purpose::Stepping => (without_kept_frame(lambda), None),
            _ => (lambda.body, Some(lambda)),
        };
        let body = letrec::lower(scratch, body).ok()?;
        return emit::procedure(scratch, lambda.with_body(cx, body), template, purpose).ok();
    }
    let recipe = code.recipe?;
    let mut body = body_of(scratch, &recipe).ok()?;
    if code.deferred {
        body = letrec::lower(scratch, body).ok()?;
    }
    emit::again(scratch, recipe.lambda.with_body(cx, body), &recipe, purpose)
}

/// The body of the procedure in `recipe`, with no jumps and no guards.
pub fn body_of<'gc>(scratch: &Scratch<'gc>, recipe: &Recipe<'gc>) -> Outcome<'gc, Expr<'gc>> {
    scratch.finish(restore(scratch, recipe, recipe.lambda.body))
}

/// The body of `lambda` without the binding that `top_level` may have put round it.
fn without_kept_frame(lambda: Lambda<'_>) -> Expr<'_> {
    match lambda.body.form() {
        Form::Let(bindings, body)
            if let [(result, value)] = **bindings
                && result.name.is_none()
                && !result.assigned.get()
                && body.as_local() == Some(result) =>
        {
            value
        }
        _ => lambda.body,
    }
}

/// Turns jumps, and the bodies of top-level procedures, back into calls.
fn restore<'gc>(scratch: &Scratch<'gc>, recipe: &Recipe<'gc>, expr: Expr<'gc>) -> Expr<'gc> {
    let cx = scratch.cx;
    let restore_parts = |expr: Expr<'gc>| {
        scratch.visit(expr, || expr.map_parts(cx, |part| restore(scratch, recipe, part)))
    };
    let call_of = |body: Expr<'gc>| match body.form() {
        Form::Inlined(inlined) => inlined.as_ref().guard.as_ref(),
        _ => None,
    };
    let call = |global, args| Form::Call(expr.with(cx, Form::Global(global)), args);
    let form = match expr.form() {
        Form::Local(name) if let Some(it) = recipe.closed.iter().find(|it| it.0 == *name) => {
            Form::Global(it.1)
        }
        Form::Inlined(_) if let Some((global, args)) = call_of(expr) => call(*global, args.clone()),
        // The inliner has bound those arguments that were not atoms.
        Form::Let(bound, body)
            if let Some((global, args)) = call_of(*body)
                && body.span() == expr.span()
                && only_passes_on(bound, args) =>
        {
            let value = |arg: &Expr<'gc>| bound.iter().find(|it| Some(it.0) == arg.as_local());
            call(*global, args.iter().map(|arg| value(arg).map_or(*arg, |it| it.1)).collect())
        }
        Form::Labels(labels, body) => Form::Fix(labels.clone(), *body),
        Form::Jump(label, args) => Form::Call(label.read(cx, expr.span()), args.clone()),
        _ => return restore_parts(expr),
    };
    restore_parts(expr.with(cx, form))
}

/// Whether `args` read each of the `bound` variables once, in order.
fn only_passes_on<'gc>(bound: &[(Variable<'gc>, Expr<'gc>)], args: &[Expr<'gc>]) -> bool {
    let variables = || bound.iter().map(|&(variable, _)| variable);
    let read = args.iter().filter_map(|arg| arg.as_local());
    read.filter(|&read| variables().any(|variable| variable == read)).eq(variables())
}
