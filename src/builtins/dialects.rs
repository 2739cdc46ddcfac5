//! What the dialects' libraries, and the code that the expander's options make, need from Rust.

use super::declare::builtins;
use crate::code::{CaseLambda, Closure, Global, Namespace};
use crate::compile;
use crate::expand::extensions::run_time_expansion;
use crate::syntax::{Macro, Syntax};
use crate::value::equal::{equal_by, eqv};
use crate::value::{Cx, Fault, FaultKind, Outcome, Record, Symbol, Value};

builtins! {
    "cekko internal" {
        "%bound?" (variable) => |_, variable: Global| variable.get().is_some(), "Whether a top-level variable has a value.";
        "%holds-macro?" (variable) => |_, variable: Global| variable.get().is_some_and(Value::is::<Macro>), "Whether a top-level name is a macro.";
        "%holds?" (variable object) => holds, "Whether a top-level variable has this value.";
        "%macro?" (object) => |_, object: Value| object.is::<Macro>(), "Whether `object` is a macro or a special form.";
        "%compile-within" (form scopes environment) => compile_within, "A procedure that returns one that evaluates `form` in local scopes.";
        "%forms-run-once?" () => |cx: Cx| cx.options().expander.forms_run_once, "Whether a continuation never leads back to an earlier top-level form.";
        "%source-text" (syntax) => |_, syntax: Syntax| syntax.span.text().to_owned(), "The text that `syntax` was read from.";

        "%takes-thunks?" (object) => |_, object| takes_thunks(object), "Whether `object` is a procedure that the program wrote.";
        "%evaluated?" (object) => |_, object| !is_thunk(object), "Whether `object` is anything but a thunk.";
        "%small-number?" (object) => |_, object: Value| object.as_fixnum().is_some() || object.as_float().is_some(), "Whether `object` is a small integer or a float.";

        "%constant?" (object) => is_constant, "Whether `object` is part of an immutable constant.";
        "%name!" (object name) => give_name, "Gives a procedure the name that it prints with, unless it has one, and returns `object`.";
        "%eqv-ignoring-case?" (a b) => |_, a, b| eqv_ignoring_case(a, b), "As `eqv?`, but the case of symbols does not count.";
        "%equal-ignoring-case?" (a b) => equal_ignoring_case, "As `equal?`, but the case of symbols does not count.";
        "%keyword?" (object) => |_, object: Value| object.to::<Symbol>().is_some_and(Symbol::is_keyword), "Whether `object` is a symbol such as `:a`.";
        "%float-remainder" (a b) => float_remainder, "The remainder of two floats, with the sign of `a`.";
        "%abort" (message) => abort, "Ends the program with `message` and status 1.";
    }
}

fn holds<'gc>(_: Cx<'gc>, variable: Global<'gc>, object: Value<'gc>) -> bool {
    variable.get() == Some(object)
}

fn compile_within<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    scopes: Value<'gc>,
    environment: Namespace<'gc>,
) -> Outcome<'gc, Closure<'gc>> {
    Ok(compile::top_level(cx, run_time_expansion::expand_within(cx, form, scopes, environment)?))
}

fn takes_thunks(object: Value<'_>) -> bool {
    let object = object.untraced();
    let closure = object.to::<Closure>().or_else(|| object.to::<CaseLambda>()?.clauses().next());
    closure.and_then(|closure| closure.code().span).is_some_and(|span| !span.source.is_builtin())
}

fn is_thunk(object: Value<'_>) -> bool {
    object.to::<Record>().is_some_and(|record| record.record_type().name.name() == "<%thunk>")
}

fn is_constant<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> bool {
    cx.notes().get(cx, object) == Some(Value::TRUE)
}

/// The name that a procedure was compiled with has lost its case, so `name` may replace that.
fn give_name<'gc>(cx: Cx<'gc>, object: Value<'gc>, name: Symbol<'gc>) -> Value<'gc> {
    let is_free = || object.procedure_name().is_none_or(|own| own == name.folded(cx).name());
    if object.is::<Closure>() && is_free() && cx.notes().get(cx, object).is_none() {
        cx.notes().set(cx, object, name.into());
    }
    object
}

fn eqv_ignoring_case<'gc>(a: Value<'gc>, b: Value<'gc>) -> bool {
    let alike = |(a, b): (Symbol, Symbol)| a.name().eq_ignore_ascii_case(b.name());
    eqv(a, b) || a.to().zip(b.to()).is_some_and(alike)
}

fn equal_ignoring_case<'gc>(cx: Cx<'gc>, a: Value<'gc>, b: Value<'gc>) -> Outcome<'gc, bool> {
    equal_by(cx, a, b, eqv_ignoring_case)
}

fn float_remainder<'gc>(_: Cx<'gc>, a: Value<'gc>, b: Value<'gc>) -> Option<f64> {
    Some(a.as_float()? % b.as_float()?)
}

fn abort(_: Cx<'_>, message: String) -> Outcome<'_> {
    Err(Fault::new(FaultKind::Abort, message))
}
