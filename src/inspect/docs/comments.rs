//! The docs of definitions that are written in Scheme.
//!
//! The comment above a definition is its doc, and the form itself gives its signatures. Where
//! that would mislead, as the patterns of a recursive macro do, the comment begins with lines
//! that spell them out: `;; (cond clause ...)`.

use super::doc::{Doc, Sort};
use crate::expand::library::worded;
use crate::value::source::Origin;
use crate::value::{Cx, Pair, Source, Span, Str, Value};
use crate::{printer, reader};

/// More than any signature needs.
const LONGEST: usize = 300;

/// The doc of `name`, whose definition starts at `start` in `text`. If that only gives a new name
/// to something, `doc_of` is asked about the old one.
pub(super) fn doc(
    cx: Cx<'_>,
    name: &str,
    file: &'static str,
    text: &'static str,
    start: usize,
    doc_of: impl Fn(&str) -> Option<Doc>,
) -> Option<Doc> {
    let source = Source::new(cx, Origin::Builtin(file), 1, &text[start..]);
    let (word, parts) = worded(reader::read_first(cx, source).ok()??)?;
    let mut doc = match (word, &parts[..]) {
        ("define-record-type", _) => of_record(cx, name, &parts),
        ("define", [head, ..]) if head.bare().is::<Pair>() => {
            Doc::new(name, Sort::Procedure, [operands(cx, head.bare().to::<Pair>()?.cdr())], "")
        }
        (_, &[_, value]) => match value.identifier_symbol() {
            Some(other) => doc_of(other.name())?.renamed(name),
            None => of_expression(cx, name, value),
        },
        _ => Doc::plain(name, Sort::Variable, ""),
    };
    let is_signature = |line: &&str| {
        line.strip_prefix('(').and_then(|line| line.split([' ', ')']).next()) == Some(name)
    };
    let (signatures, prose): (Vec<_>, Vec<_>) =
        comment_lines(text, start).into_iter().partition(is_signature);
    if !signatures.is_empty() {
        doc.signatures = signatures.into_iter().map(str::to_owned).collect();
        doc.sort = if doc.sort == Sort::Variable { Sort::Procedure } else { doc.sort };
    }
    if !prose.is_empty() && (word != "define-record-type" || doc.text.is_empty()) {
        doc.text = joined(&prose);
    }
    Some(doc)
}

fn of_expression<'gc>(cx: Cx<'gc>, name: &str, expression: Value<'gc>) -> Doc {
    let (word, parts) = worded(expression).unwrap_or_default();
    let first = |clause: &Value<'gc>| Some(clause.bare().to::<Pair>()?.car());
    let (sort, lists): (_, Vec<_>) = match word {
        "lambda" => (Sort::Procedure, parts.into_iter().take(1).collect()),
        "case-lambda" => (Sort::Procedure, parts.iter().filter_map(first).collect()),
        "syntax-rules" => {
            let patterns = parts.iter().filter(|rule| !is_refusal(**rule)).filter_map(first);
            (Sort::Syntax, patterns.filter_map(|it| Some(it.bare().to::<Pair>()?.cdr())).collect())
        }
        _ => (Sort::Variable, Vec::new()),
    };
    Doc::new(name, sort, merged(lists.into_iter().map(|it| operands(cx, it))), "")
}

/// Whether a macro's rule is only there to report a mistake.
fn is_refusal(rule: Value<'_>) -> bool {
    let template = rule.bare().items().nth(1);
    matches!(template.and_then(worded), Some(("syntax-error", _)))
}

/// Joins ` a` and ` a b` into ` a [b]`.
fn merged(all: impl Iterator<Item = String>) -> Vec<String> {
    let mut merged: Vec<String> = Vec::new();
    let mut previous = None;
    for operands in all {
        let added = previous.as_ref().and_then(|it| operands.strip_prefix(it)?.strip_prefix(' '));
        match (merged.last_mut(), added) {
            (Some(last), Some(added)) if !added.contains([' ', '(']) => {
                *last += &format!(" [{added}]")
            }
            _ => merged.push(operands.clone()),
        }
        previous = Some(operands);
    }
    // The cases before one that takes any number of arguments are there for speed.
    let covers_first = |last: &String| last.contains(" . ") && !merged[0].contains('[');
    if merged.last().is_some_and(covers_first) {
        merged.drain(..merged.len() - 1);
    }
    merged
}

/// One of the procedures that a record type defines. The comment is about the type as a whole,
/// so it serves only for the constructor.
fn of_record<'gc>(cx: Cx<'gc>, name: &str, parts: &[Value<'gc>]) -> Doc {
    let is_it = |form: &Value| form.identifier_symbol().is_some_and(|it| it.name() == name);
    let noun = parts.first().and_then(|it| it.identifier_symbol()).map_or("record", |it| it.name());
    let noun = noun.trim_matches(['<', '>']);
    let procedure =
        |operands: String, text: String| Doc::new(name, Sort::Procedure, [operands], &text);
    for (position, part) in parts.iter().enumerate().skip(1) {
        let items: Vec<_> = part.bare().items().collect();
        let field = items.first().and_then(|it| it.identifier_symbol()).map_or("", |it| it.name());
        match (position, items.iter().position(is_it)) {
            (1, Some(0)) => {
                return procedure(operands(cx, cx.list(items[1..].iter().copied())), String::new());
            }
            (2, _) if is_it(part) => {
                return procedure(
                    " object".into(),
                    format!("Whether `object` is of the type {noun}."),
                );
            }
            (3.., Some(1)) => {
                return procedure(format!(" {noun}"), format!("The {field} field of `{noun}`."));
            }
            (3.., Some(2)) => {
                return procedure(
                    format!(" {noun} value"),
                    format!("Sets the {field} field of `{noun}`."),
                );
            }
            _ => {}
        }
    }
    Doc::plain(name, Sort::Variable, "")
}

/// A list of parameters or patterns as it follows a name in a signature.
pub(super) fn operands<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> String {
    let text = printer::brief(cx, cx.cons(Value::NIL, list), LONGEST);
    let text = text.trim_start_matches("(()");
    text.strip_suffix(')').unwrap_or(text).to_owned()
}

/// The lines of the comment that ends on the line before byte `start`.
fn comment_lines(text: &str, start: usize) -> Vec<&str> {
    let above = text[..start].rsplit_once('\n').map_or("", |(above, _)| above);
    let lines = above.rsplit('\n').map_while(|line| line.trim().strip_prefix(';'));
    let mut lines: Vec<_> = lines.map(|line| line.trim_start_matches(';').trim()).collect();
    lines.reverse();
    lines
}

fn joined(lines: &[&str]) -> String {
    lines.iter().flat_map(|line| line.split_whitespace()).collect::<Vec<_>>().join(" ")
}

pub(super) fn comment_above(text: &str, start: usize) -> String {
    joined(&comment_lines(text, start))
}

/// The string that begins the body of the procedure at `span`, as is the custom in Guile.
pub(super) fn docstring<'gc>(cx: Cx<'gc>, span: Span<'gc>) -> Option<String> {
    let source = Source::new(cx, span.source.origin.clone(), 1, span.text().to_owned());
    match worded(reader::read_first(cx, source).ok()??)?.1[..] {
        [_, first, _, ..] => Some(first.bare().to::<Str>()?.to_string()),
        _ => None,
    }
}
