//! The compiler: core forms in, A-normal code out.
//!
//! A top-level procedure is compiled at its first call. By then the procedures that it uses have
//! been defined, so they can be inlined, and code that never runs costs nothing.
//!
//! | pass       | what it does                                                    |
//! |------------|-----------------------------------------------------------------|
//! | `letrec`   | sorts definitions into plain bindings and groups of procedures  |
//! | `inline`   | puts the bodies of small procedures in the place of their calls |
//! | `values`   | on the way, turns `let-values` into `let`                       |
//! | `contify`  | turns procedures that are only jumped to, such as loops, into labels |
//! | `captures` | finds the variables that each closure needs                     |
//! | `emit`     | gives each variable and intermediate result a slot, and selects instructions |
//! | `assemble` | tidies the jumps, and lays the instructions out                 |

mod assemble;
mod captures;
mod contify;
pub mod deoptimise;
mod emit;
mod inline;
mod letrec;
mod tail;
mod values;

use std::rc::Rc;

use crate::code::chunk::Description;
use crate::code::form::{Expr, Form, Lambda, Variable, with_stack};
use crate::code::namespace::Unevaluated;
use crate::code::op::Op;
use crate::code::scratch::Scratch;
use crate::code::{CaseLambda, Closure, Code};
use crate::value::{Cx, Outcome, Value};
pub use emit::Purpose;

/// A procedure that stands deeper than this in a top-level form is compiled along with the form.
const MAX_DEFERRED_DEPTH: usize = 64;

/// A procedure of no arguments that evaluates a top-level form.
pub fn top_level<'gc>(cx: Cx<'gc>, form: Expr<'gc>) -> Closure<'gc> {
    let mut body =
        if cx.options().compiler.unoptimised { form } else { defer_procedures(cx, form, 0) };
    // A form from a file keeps its frame, so that a backtrace can end with it. One that is given
    // to `eval` has no place, and is evaluated in tail position.
    if body.span().is_some() && !cx.options().compiler.unoptimised {
        let result = Variable::new(cx, None);
        body = body.with(cx, Form::Let([(result, body)].into(), result.read(cx, body.span())));
    }
    let thunk = deferred(cx, Lambda::thunk(cx, body));

    let mut prologue = define_builtin_procedures(cx);
    if prologue.is_empty() {
        return thunk;
    }
    prologue.push(Expr::new(cx, Form::Call(Expr::constant(cx, thunk), [].into()), None));
    deferred(cx, Lambda::thunk(cx, Expr::sequence(cx, prologue, None)))
}

/// Gives their values to the built-in procedures that have been expanded since the last call.
/// Returns the other built-in definitions that have yet to run, which only the machine can do.
/// They stay on the list until they have, in case the evaluation is interrupted.
pub fn define_builtin_procedures(cx: Cx<'_>) -> Vec<Expr<'_>> {
    let pending: Vec<_> = cx.unevaluated().collect();
    cx.roots.unevaluated.set::<Unevaluated>(cx, None);
    let mut definitions = Vec::new();
    for it in pending.into_iter().rev().filter(|it| it.global.get().is_none()) {
        let value = defer_procedures(cx, it.value, 0);
        let known = match value.form() {
            Form::Const(constant) => Some(*constant),
            Form::Global(other) => other.get(),
            _ => None,
        };
        if let Some(known) = known {
            it.global.define(cx, known);
        } else {
            cx.evaluate_later(it.global, value);
            definitions.push(Expr::new(cx, Form::Define(it.global, value), None));
        }
    }
    definitions
}

/// Replaces each procedure that is outside all local scopes with a closure to be compiled later.
fn defer_procedures<'gc>(cx: Cx<'gc>, expr: Expr<'gc>, depth: usize) -> Expr<'gc> {
    let expr = match expr.form() {
        Form::Lambda(lambda) => return expr.with(cx, Form::Const(deferred(cx, *lambda).into())),
        Form::Define(..) | Form::Seq(..) | Form::Call(..) if depth < MAX_DEFERRED_DEPTH => {
            with_stack(|| expr.map_parts(cx, |part| defer_procedures(cx, part, depth + 1)))
        }
        _ => return expr,
    };
    match expr.form() {
        Form::Call(callee, clauses) if callee.is_builtin("%case-lambda") => {
            let clauses: Vec<_> =
                clauses.iter().filter_map(|clause| clause.as_constant()).collect();
            expr.with(cx, Form::Const(CaseLambda::new(cx, &clauses).into()))
        }
        _ => expr,
    }
}

fn deferred<'gc>(cx: Cx<'gc>, lambda: Lambda<'gc>) -> Closure<'gc> {
    let description = Description { template: Some(lambda), ..Description::of(lambda) };
    Closure::closed(cx, deferred_code(cx, description))
}

/// Code that is compiled at its first call, from the template or the recipe in `description`.
pub fn deferred_code<'gc>(cx: Cx<'gc>, description: Description<'gc>) -> Code<'gc> {
    // The machine compiles deferred code before it enters it, so this instruction never runs.
    let never = Op::ReturnK { k: Value::UNSPECIFIED };
    Code::new(cx, vec![never], Description { deferred: true, ..description })
}

/// The code of `closure`, which is compiled now if that was deferred.
pub fn ensure_compiled<'gc>(cx: Cx<'gc>, closure: Closure<'gc>) -> Outcome<'gc, Code<'gc>> {
    let old = closure.code();
    let lambda = old.template.or(old.recipe.map(|recipe| recipe.lambda));
    let Some(lambda) = lambda.filter(|_| old.deferred) else { return Ok(old) };
    let compiled = old.recipe.and_then(|recipe| recipe.compiled.get().to());
    let code = compiled.map_or_else(|| compile(cx, closure, lambda), Ok)?;
    closure.set_code(cx, code);
    Ok(code)
}

fn compile<'gc>(
    cx: Cx<'gc>,
    closure: Closure<'gc>,
    lambda: Lambda<'gc>,
) -> Outcome<'gc, Code<'gc>> {
    let options = cx.options().compiler;
    let scratch = &Rc::new(Scratch::exempt_if(cx, lambda.is_builtin()));
    let purpose = match lambda.is_builtin() {
        true if options.unoptimised_library => Purpose::Stepping,
        false if options.unoptimised => Purpose::Stepping,
        false if options.debug || options.keep_forms && breaks(scratch, lambda.body) => {
            Purpose::Debugging
        }
        _ => Purpose::Speed,
    };
    let mut lowered = lambda.with_body(cx, letrec::lower(scratch, lambda.body)?);
    if purpose == Purpose::Speed {
        lowered = inline::procedure(scratch, lowered, closure)?;
        lowered = lowered.with_body(cx, contify::find(scratch, lowered.body)?);
    }
    if let Some(recipe) = closure.code().recipe {
        let code = scratch.finish(emit::again(scratch, lowered, &recipe, purpose))?;
        let code = code.ok_or_else(|| emit::too_large(lambda))?;
        recipe.compiled.set(cx, code.into());
        return Ok(code);
    }
    let template = (inline::is_small(lambda) || emit::is_kept(cx, lambda)).then_some(lambda);
    let code = emit::procedure(scratch, lowered, template, purpose)?;
    code.always_returns.set(Some(tail::always_returns(closure.into())));
    Ok(code)
}

/// Whether `(break)` stands anywhere in `expr`.
fn breaks<'gc>(scratch: &Scratch<'gc>, expr: Expr<'gc>) -> bool {
    let mut found = expr.is_break();
    scratch.visit((), || expr.for_each_part(|part| found = found || breaks(scratch, part)));
    found
}
