//! The notations that a language's options or its library can ask for.

use std::fmt;

use super::sink::Sink;
use crate::code::Closure;
use crate::options::{Floats, Procedures};
use crate::reader;
use crate::reader::collection::Collection;
use crate::reader::lexer::Abbreviation;
use crate::value::{Cx, Pair, Record, Span, Symbol, Value};
use crate::view::View;

/// The text before and after the contents of a record that prints as a literal would.
///
/// Only built-in record types have a name that starts with `%`. The first field of these holds
/// the contents: a list, or a vector whose used length is in the second field.
pub(super) fn brackets<'gc>(cx: Cx<'gc>, record: Record<'gc>) -> Option<[&'static str; 2]> {
    match record.record_type().plain_name() {
        "%nothing" => Some([unspecified(cx), ""]),
        "%error" => Some(["#<error ", ">"]),
        name => Collection::named(name).map(|it| [it.opener(), it.closer()]),
    }
}

pub(super) fn unspecified(cx: Cx<'_>) -> &'static str {
    cx.options().printer.unspecified.unwrap_or("#<unspecified>")
}

/// The text before and after the `cdr` of a list that the reader makes of a shorter notation.
pub(super) fn shorthand<'gc>(cx: Cx<'gc>, list: Pair<'gc>) -> Option<[&'static str; 2]> {
    let options = cx.options();
    let head = || list.car().identifier_symbol().map(Symbol::name);
    if options.reader.brackets == crate::options::Brackets::Collections {
        return Collection::named(head()?).map(|it| [it.opener(), it.closer()]);
    }
    if !options.printer.abbreviations || !list.cdr().to::<Pair>()?.cdr().is_nil() {
        return None;
    }
    Abbreviation::PRINTED
        .into_iter()
        .find(|it| head() == Some(it.keyword()))
        .map(|it| [it.mark(), ""])
}

/// Where the program wrote `procedure`, unless it is built in.
fn place(procedure: Value<'_>) -> Option<Span<'_>> {
    procedure.to::<Closure>()?.code().span.filter(|span| !span.source.is_builtin())
}

/// The `lambda` form that a procedure was written as, or that its `define` stands for.
pub(super) fn source<'gc>(cx: Cx<'gc>, procedure: Value<'gc>) -> Option<Value<'gc>> {
    let form = reader::read_again(cx, place(procedure)?)?.bare().to::<Pair>()?;
    let operands = form.cdr().to::<Pair>()?;
    let lambda = match (form.car().identifier_symbol()?.name(), operands.car().bare().to()) {
        ("lambda", _) => form.into(),
        ("define", Some(head)) => {
            cx.list_onto([cx.symbol("lambda").into(), Pair::cdr(head)], operands.cdr())
        }
        _ => return None,
    };
    // Its cycles would have no labels, since those were looked for before it was read.
    super::labels::is_finite(cx, lambda).ok()?.then_some(lambda)
}

pub(super) fn procedure<'gc>(cx: Cx<'gc>, it: Value<'gc>, out: &mut dyn Sink) -> fmt::Result {
    let name = it.procedure_name();
    let is_own = || match it.view() {
        View::Closure(closure) => !closure.code().is_builtin(),
        View::CaseLambda(cases) => cases.clauses().any(|clause| !clause.code().is_builtin()),
        _ => false,
    };
    match cx.options().printer.procedures {
        Procedures::AfterColon => {
            let given = cx.notes().get(cx, it).and_then(Value::to).map(Symbol::name);
            write!(out, "#<procedure:{}>", given.or(name).unwrap_or_default())
        }
        Procedures::Closures if is_own() => opaque("closure", name, out),
        _ => opaque("procedure", name, out),
    }
}

pub(super) fn opaque(kind: &str, name: Option<&str>, out: &mut dyn Sink) -> fmt::Result {
    match name {
        Some(name) => write!(out, "#<{kind} {name}>"),
        None => write!(out, "#<{kind}>"),
    }
}

/// The text of `x`, unless it is that of the standard language.
pub(super) fn float(x: f64, style: Floats) -> Option<String> {
    Some(match style {
        Floats::Faithful => return None,
        Floats::Plain => x.to_string(),
        Floats::Rounded if x.is_infinite() => if x > 0.0 { "+Inf" } else { "-Inf" }.into(),
        Floats::Rounded => {
            let x = Some((x * 100.0).round() / 100.0).filter(|it| it.is_finite()).unwrap_or(x);
            match format!("{x:e}").split_once('e') {
                Some((digits, exponent)) if x.abs() >= 1e6 => format!("{digits}e+{exponent:0>2}"),
                _ => x.to_string(),
            }
        }
    })
}
