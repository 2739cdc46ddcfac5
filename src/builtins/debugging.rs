//! The Rust half of `trace`, `untrace` and `pp`, which are in `cekko/debug.sld`, and what the
//! debugger's `,in` needs to reach a variable.

use super::declare::builtins;
use crate::code::{CaseLambda, Closure, Global, Namespace};
use crate::inspect::call_trace;
use crate::machine::{observe, tail_calls};
use crate::port::standard;
use crate::value::{Cell, Continuation, Cx, Outcome, Span, Value};

builtins! {
    "cekko internal" {
        "%variables-holding" (procedure) => variables_holding, "The top-level variables by which the program calls `procedure`.";
        "%traced-variables" () => |cx| list_of(cx, variables(cx, |value| value.untraced() != value)), "The top-level variables that hold a traced procedure.";
        "%variable-name" (variable) => name_of, "The name of a top-level variable.";
        "%variable-value" (variable) => |_, variable| Global::get(variable), "The value of a top-level variable.";
        "%variable-define!" (variable value) => |cx, variable, value| Global::define(variable, cx, value), "Redefines a top-level variable.";
        "%untraced" (object) => |_, object| Value::untraced(object), "The procedure that `object` traces, or else `object`.";
        "%returns-to?" (continuation procedure) => returns_to, "Whether the newest frame of `continuation` is one of `procedure`.";
        "%show-call" (depth name arguments) => show_call, "Prints a traced call.";
        "%show-result" (depth result) => |cx, depth, result| show(cx, call_trace::result(cx, depth, result)), "Prints what a traced call has returned.";
        "%procedure-source" (object) => |_, object| source(object), "The text that a procedure was written as, or `#f`.";
        "%cell-ref" (cell) => cell_ref, "The value of a local variable that is assigned.";
        "%cell-set!" (cell value) => |cx, cell, value| Cell::set(cell, cx, value), "Assigns it.";
    }
}

/// The program's variables with a `wanted` value, by name. One that is imported from a library of the
/// program's stands for the library's own, through which its recursive calls go.
fn variables<'gc>(cx: Cx<'gc>, wanted: impl Fn(Value<'gc>) -> bool) -> Vec<Global<'gc>> {
    let libraries = cx.libraries().entries(cx).filter_map(|(_, inside)| inside.to::<Namespace>());
    let all = cx.interaction().into_iter().chain(libraries).flat_map(|it| it.bindings(cx));
    let mut found = Vec::new();
    for (_, global) in all.filter(|(_, global)| global.get().is_some_and(&wanted)) {
        let is_builtin = |it: &Global| it.home.is_some_and(|home| home.builtin.is_some());
        let global = [global.root(), global].into_iter().find(|it| !is_builtin(it));
        found.extend(global.filter(|global| !found.contains(global)));
    }
    found.sort_by_key(|global| global.name.name());
    found
}

fn name_of<'gc>(_: Cx<'gc>, variable: Global<'gc>) -> Value<'gc> {
    variable.name.into()
}

fn cell_ref<'gc>(_: Cx<'gc>, cell: Cell<'gc>) -> Value<'gc> {
    cell.get()
}

fn list_of<'gc>(cx: Cx<'gc>, variables: Vec<Global<'gc>>) -> Value<'gc> {
    cx.list(variables.into_iter().map(Value::from))
}

/// A result's name, such as `$1`, is no name by which it is called.
fn variables_holding<'gc>(cx: Cx<'gc>, procedure: Value<'gc>) -> Value<'gc> {
    let mut found = variables(cx, |value| value == procedure);
    found.retain(|global| !matches!(global.name.name().as_bytes(), [b'$', b'1'..=b'9']));
    list_of(cx, found)
}

fn returns_to<'gc>(_: Cx<'gc>, continuation: Continuation<'gc>, procedure: Closure<'gc>) -> bool {
    let mut segments = std::iter::successors(continuation.frames, |segment| segment.below());
    let newest = segments.find_map(|segment| {
        observe::frames_of(segment).map(|it| it.0).filter(|&it| !tail_calls::is_history(it)).last()
    });
    newest.is_some_and(|control| control.code() == procedure.code())
}

fn show_call<'gc>(
    cx: Cx<'gc>,
    depth: usize,
    name: Value<'gc>,
    arguments: Value<'gc>,
) -> Outcome<'gc, ()> {
    show(cx, call_trace::call(cx, depth, name, arguments.items()))
}

/// The line goes past any port that the program has made current, whose text it must not change.
fn show(cx: Cx<'_>, line: String) -> Outcome<'_, ()> {
    let start = if standard::at_line_start(cx) { "" } else { "\n" };
    standard::write_standard(cx, &format!("{start}{line}\n"))?;
    standard::pass_on_output(cx)
}

fn source(procedure: Value<'_>) -> Option<String> {
    let procedure = procedure.untraced();
    if let Some(closure) = procedure.to::<Closure>() {
        return text(closure.code().span?, "");
    }
    let spans: Option<Vec<_>> =
        procedure.to::<CaseLambda>()?.clauses().map(|clause| clause.code().span).collect();
    match spans?[..] {
        // A macro has made the clauses, and its use is all the source that there is.
        [first, second, ..] if first == second => text(first, ""),
        ref spans => {
            let clauses = spans.iter().map(|&span| Some(format!("\n  {}", text(span, "  ")?)));
            Some(format!("(case-lambda{})", clauses.collect::<Option<String>>()?))
        }
    }
}

/// The text at `span`, moved to the left as a whole so that its later lines start with `margin`.
fn text(span: Span<'_>, margin: &str) -> Option<String> {
    let mut lines = span.text().lines();
    let first = lines.next()?;
    let blanks = |line: &str| line.bytes().take_while(|&byte| byte == b' ').count();
    let filled = lines.clone().filter(|line| !line.trim().is_empty());
    let shift =
        filled.map(|line| blanks(line).saturating_sub(1)).fold(span.column() - 1, usize::min);
    let later = lines.map(|line| format!("\n{margin}{}", &line[blanks(line).min(shift)..]));
    Some(first.to_owned() + &later.collect::<String>())
}
