//! Control: the requests that steer the machine, and the dynamic environment.
//!
//! `dynamic-wind`, `parameterize` and `raise` are written in Scheme on top of these.

use super::declare::builtins;
use crate::code::CaseLambda;
use crate::value::builtin::{Action, Arity, Builtin, Request};
use crate::value::context::Dynamic;
use crate::value::{
    Continuation, Cx, Fault, FaultKind, Outcome, Pair, Parameter, Symbol, Value, Values,
};

const fn request(
    library: &'static str,
    (name, parameters): (&'static str, &'static str),
    arity: Arity,
    request: Request,
    doc: &'static str,
) -> Builtin {
    Builtin { name, library, parameters, doc, arity, action: Action::Request(request) }
}

#[rustfmt::skip]
pub static REQUESTS: &[Builtin] = &[
    request("scheme base", ("apply", " procedure argument . arguments"), Arity::at_least(2), Request::Apply,
        "Calls `procedure` with the arguments, of which the last is a list of further ones."),
    request("scheme base", ("call-with-current-continuation", " procedure"), Arity::exactly(1), Request::CallCc,
        "Calls `procedure` with the rest of the computation, as a procedure that can be called any number of times."),
    request("cekko gc", ("gc", ""), Arity::exactly(0), Request::Collect,
        "Runs a full collection, which frees everything that is unreachable."),
    request("cekko internal", ("%apply-values", " procedure values"), Arity::exactly(2), Request::ApplyValues,
        "Calls `procedure` with what `values` returned."),
    request("cekko internal", ("%resume", " continuation values"), Arity::exactly(2), Request::Resume,
        "Returns to `continuation` without running any winder."),
    request("cekko internal", ("%uncaught", " object"), Arity::exactly(1), Request::Uncaught,
        "Ends the evaluation with a report on `object`."),
    request("cekko internal", ("%call-alone", " thunk"), Arity::exactly(1), Request::CallAlone,
        "Calls `thunk` with no frame under it."),
    request("cekko internal", ("%break", ""), Arity::exactly(0), Request::Break,
        "Stops the evaluation, if a debugger is there to go on with it."),
    request("cekko internal", ("%remember-tail-call", ""), Arity::exactly(0), Request::RememberTailCall,
        "Notes for backtraces that the caller is about to make a tail call."),
];

builtins! {
    "scheme base" {
        "procedure?" (object) => |_, object: Value| object.is_procedure(), "Whether `object` can be called.";
        "values" (. objects) => Value::values, "Returns all of its arguments at once.";
    }
    "cekko internal" {
        "%case-lambda" (. clauses) => CaseLambda::new, "A procedure made of these clauses.";
        "%value-ref" (values index count who) => value_ref, "One of exactly `count` values.";
        "%expect-values" (values count or_more who) => expect_values, "`values`, if there are `count` of them.";
        "%dynamic" () => |cx| Continuation::new(cx, None), "The current dynamic environment.";
        "%set-dynamic!" (saved) => set_dynamic, "Goes back to a saved dynamic environment.";
        "%winders" ([of]) => winders, "The winders that are current, or those of a continuation.";
        "%set-winders!" (winders) => set_winders, "Replaces the list of winders.";
        "%handlers" () => handlers, "The list of exception handlers.";
        "%set-handlers!" (handlers) => set_handlers, "Replaces the list of exception handlers.";
        "%parameters" () => parameters, "The list of parameter bindings.";
        "%set-parameters!" (parameters) => set_parameters, "Replaces the list of parameter bindings.";
        "%frames-alone" (continuation) => frames_alone,
            "The frames of `continuation`, with no dynamic environment.";
        "%frames-here" (continuation) => frames_here,
            "The same with the current one.";
        "%bind-parameter!" (parameter value) => bind_parameter, "Binds `parameter` from now on.";
        "%make-parameter" (value converter) => Parameter::new, "A new parameter.";
        "%parameter-converter" (object) => converter, "A parameter's converter, `#t` if it has none, or `#f` for anything else.";
    }
}

fn value_ref<'gc>(
    _: Cx<'gc>,
    values: Value<'gc>,
    index: usize,
    count: usize,
    who: Symbol<'gc>,
) -> Outcome<'gc> {
    values.one_of(count, index).ok_or_else(|| wrong_count(values, count, false, who))
}

fn expect_values<'gc>(
    _: Cx<'gc>,
    values: Value<'gc>,
    count: usize,
    or_more: Value<'gc>,
    who: Symbol<'gc>,
) -> Outcome<'gc> {
    let (got, or_more) = (count_of(values), or_more.is_true());
    let fits = got == count || or_more && got > count;
    if fits { Ok(values) } else { Err(wrong_count(values, count, or_more, who)) }
}

fn count_of(values: Value<'_>) -> usize {
    values.to::<Values>().map_or(1, |values| values.len())
}

#[cold]
fn wrong_count<'gc>(values: Value<'gc>, count: usize, or_more: bool, who: Symbol) -> Fault<'gc> {
    let least = if or_more { "at least " } else { "" };
    let noun = if count == 1 { "value" } else { "values" };
    let message = format!("expected {least}{count} {noun}, got {}", count_of(values));
    Fault::new(FaultKind::Arity, message).by(who.name())
}

fn frames_alone<'gc>(cx: Cx<'gc>, of: Continuation<'gc>) -> Continuation<'gc> {
    Continuation::within(cx, of.frames, Dynamic::EMPTY)
}

fn frames_here<'gc>(cx: Cx<'gc>, of: Continuation<'gc>) -> Continuation<'gc> {
    Continuation::new(cx, of.frames)
}

fn set_dynamic<'gc>(cx: Cx<'gc>, saved: Continuation<'gc>) {
    cx.dynamic.set(cx, saved.dynamic);
}

fn winders<'gc>(cx: Cx<'gc>, of: Option<Continuation<'gc>>) -> Value<'gc> {
    of.map_or(cx.dynamic.get(), |continuation| continuation.dynamic).winders
}

fn set_winders<'gc>(cx: Cx<'gc>, winders: Value<'gc>) {
    cx.dynamic.set(cx, Dynamic { winders, ..cx.dynamic.get() });
}

fn handlers(cx: Cx<'_>) -> Value<'_> {
    cx.dynamic.get().handlers
}

fn set_handlers<'gc>(cx: Cx<'gc>, handlers: Value<'gc>) {
    cx.dynamic.set(cx, Dynamic { handlers, ..cx.dynamic.get() });
}

fn parameters(cx: Cx<'_>) -> Value<'_> {
    cx.dynamic.get().parameters
}

fn set_parameters<'gc>(cx: Cx<'gc>, parameters: Value<'gc>) {
    cx.dynamic.set(cx, Dynamic { parameters, ..cx.dynamic.get() });
}

/// The new list leaves out any older binding of `parameter`, so a recursion that binds one
/// parameter at every level does not make the others slow to find.
fn bind_parameter<'gc>(cx: Cx<'gc>, parameter: Parameter<'gc>, value: Value<'gc>) {
    let old = parameters(cx);
    cx.host.budget.work.overspend(old.pairs().count() as u64);
    let is_stale =
        |link: &Pair<'gc>| link.car().to::<Pair>().is_some_and(|it| it.car() == parameter.into());
    let others = match old.pairs().find(is_stale) {
        Some(stale) => old
            .pairs()
            .take_while(|&link| link != stale)
            .fold(stale.cdr(), |rest, link| cx.cons(link.car(), rest)),
        None => old,
    };
    set_parameters(cx, cx.cons(cx.cons(parameter, value), others));
}

fn converter<'gc>(_: Cx<'gc>, object: Value<'gc>) -> Option<Value<'gc>> {
    let converter = object.to::<Parameter>()?.converter.get();
    Some(if converter.is_true() { converter } else { Value::TRUE })
}
