//! The Rust half of procedural macros. The other is in `internal/expansion.scm` and `cekko/syntax.sld`.
//!
//! An argument `current` is the use of a macro that is being expanded, or `#f`.

use super::declare::builtins;
use crate::code::Closure;
use crate::code::scratch::Scratch;
use crate::compile;
use crate::expand::suspension::Suspension;
use crate::expand::{datum, procedural};
use crate::syntax::{Macro, Syntax};
use crate::value::{Cx, Fault, FaultKind, Outcome, Value};

builtins! {
    "cekko syntax" {
        "identifier?" (object) => |_, object: Value| object.identifier_symbol().is_some(),
            "Whether `object` is a symbol, or the syntax of one.";
        "syntax->datum" (form) => |cx, form| datum::strip(&Scratch::new(cx), form),
            "`form` as plain data, with a symbol for each identifier.";
        "datum->syntax" (identifier datum) => procedural::in_context,
            "`datum` as a form whose names mean what they would if they stood beside `identifier`.";
    }
    "cekko internal" {
        "%work-of" (suspension) => work_of, "A procedure that does what a suspended expansion waits for.";
        "%resume-expansion" (suspension result) => |cx, it, result| Suspension::resume(it, cx, result),
            "Goes on with an expansion, and returns the suspensions that this makes.";
        "%match-rule" (rule form current) => match_rule, "What the variables of a pattern match, or `#f`.";
        "%apply-rules" (rules operands current) => apply_rules, "The form that a template makes.";
        "%rename" (identifier current) => procedural::rename, "`identifier`, as the macro inserts it.";
        "%temporary" (current) => temporary, "A new identifier.";
        "%free-identifier=?" (a b current) => free_identifier_equal, "Whether two identifiers mean the same.";
        "%bound-identifier=?" (a b current) => bound_identifier_equal, "Whether one would capture the other.";
        "%unwrap" (form) => |_, form| Value::bare(form), "`form` without its outermost place.";
        "%place-like" (form model) => place_like, "`form` with the place of `model`.";
        "%syntax-fault" (who message form culprit) => syntax_fault, "Raises a syntax error about `form`.";
    }
}

fn work_of<'gc>(cx: Cx<'gc>, suspension: Suspension<'gc>) -> Outcome<'gc, Closure<'gc>> {
    suspension.work(cx).map(|work| compile::top_level(cx, work))
}

fn match_rule<'gc>(
    cx: Cx<'gc>,
    rule: Macro<'gc>,
    form: Value<'gc>,
    current: Value<'gc>,
) -> Outcome<'gc, Option<Value<'gc>>> {
    procedural::matches(cx, rule, form, current.to())
}

fn apply_rules<'gc>(
    cx: Cx<'gc>,
    rules: Macro<'gc>,
    operands: Value<'gc>,
    current: Value<'gc>,
) -> Outcome<'gc> {
    procedural::fill(cx, rules, operands, current.to())
}

fn temporary<'gc>(cx: Cx<'gc>, current: Value<'gc>) -> Outcome<'gc> {
    procedural::temporary(cx, current.to())
}

fn free_identifier_equal<'gc>(
    cx: Cx<'gc>,
    a: Value<'gc>,
    b: Value<'gc>,
    current: Value<'gc>,
) -> Outcome<'gc, bool> {
    procedural::mean_the_same(cx, a, b, current.to()).map_err(|it| it.by("free-identifier=?"))
}

fn bound_identifier_equal<'gc>(
    _: Cx<'gc>,
    a: Value<'gc>,
    b: Value<'gc>,
    current: Value<'gc>,
) -> Outcome<'gc, bool> {
    procedural::bind_the_same(a, b, current.to()).map_err(|it| it.by("bound-identifier=?"))
}

fn place_like<'gc>(cx: Cx<'gc>, form: Value<'gc>, model: Value<'gc>) -> Value<'gc> {
    model.span().map_or(form, |span| Syntax::new(cx, form, span).into())
}

fn syntax_fault<'gc>(
    _: Cx<'gc>,
    who: String,
    message: String,
    form: Value<'gc>,
    culprit: Value<'gc>,
) -> Outcome<'gc> {
    Err(Fault::new(FaultKind::Syntax, message)
        .at(culprit.span())
        .at(form.span())
        .about(culprit)
        .by(&who))
}
