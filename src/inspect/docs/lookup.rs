//! Finding the doc of a name, through imports and aliases.

use std::collections::BTreeSet;

use super::comments;
use super::doc::{Doc, Sort};
use crate::code::form::Lambda;
use crate::code::{Closure, Namespace};
use crate::expand::catalog::{self, Definition, Library};
use crate::expand::globals;
use crate::machine::report::Location;
use crate::printer;
use crate::syntax::Transformer;
use crate::value::builtin::Arity;
use crate::value::{Cx, Span, Symbol, Value};
use crate::view::View;

/// The most characters of a variable's value that its doc shows.
const SHOWN_CHARS: usize = 200;

/// The built-in libraries that users meet: the report's, the SRFIs, cekko's own, other
/// Schemes' and the dialects'.
pub fn libraries(cx: Cx<'_>) -> impl Iterator<Item = &'static Library> {
    let mut all: Vec<_> =
        catalog::libraries(cx).filter(|it| it.is_public() || is_dialect(it)).collect();
    all.sort_by_key(|library| {
        let (family, rest) = library.name.split_once(' ').unwrap_or_default();
        (
            is_dialect(library),
            ["rnrs", "ice-9"].contains(&family),
            family == "cekko",
            family,
            rest == "r5rs",
            rest.parse::<u32>().ok(),
            rest,
        )
    });
    all.into_iter()
}

fn is_dialect(library: &Library) -> bool {
    library.name.strip_prefix(catalog::DIALECTS).is_some_and(|name| name != "shared")
}

/// Those that a program may import.
pub fn public_libraries(cx: Cx<'_>) -> impl Iterator<Item = &'static Library> {
    libraries(cx).filter(|library| library.is_public())
}

/// The names that `library` exports, in order.
pub fn exports(library: &Library) -> Vec<&'static str> {
    BTreeSet::from_iter(library.exports()).into_iter().collect()
}

/// The `wanted` ones among the names that mean something in `namespace`, in order.
pub fn names_in_scope<'gc>(
    cx: Cx<'gc>,
    namespace: Namespace<'gc>,
    wanted: impl Fn(&str) -> bool,
) -> Vec<String> {
    let bound = namespace.bindings(cx).filter(|(_, global)| global.get().is_some());
    let seen = globals::libraries_seen(cx, namespace).flat_map(Library::exports);
    let seen = seen.filter(|name| !globals::is_withheld(cx, name));
    let names = bound.map(|(name, _)| name.name()).chain(seen.map(|name| -> &'gc str { name }));
    BTreeSet::from_iter(names.filter(|name| wanted(name))).into_iter().map(str::to_owned).collect()
}

/// The doc of what `name` means in `namespace`.
pub fn in_scope<'gc>(cx: Cx<'gc>, namespace: Namespace<'gc>, name: &str) -> Option<Doc> {
    let key = globals::key(cx, namespace, cx.symbol(name));
    let name = key.name();
    let Some(global) = namespace.find(cx, key) else {
        let mut seen =
            globals::libraries_seen(cx, namespace).filter(|_| !globals::is_withheld(cx, name));
        return exported(cx, seen.find(|library| library.export(name).is_some())?, name);
    };
    let root = global.root();
    let Some(home) = root.home.and_then(|home| catalog::library(cx, home.builtin?)) else {
        return Some(of_value(cx, name, global.get()?));
    };
    // The library that defines it may be one that users do not know of.
    let (inner, _) = definition(cx, home, root.name.name())?;
    let same = |library: &&'static Library| {
        let found = library.export(name).and_then(|it| definition(cx, library, it));
        found.is_some_and(|(other, _)| std::ptr::eq(other, inner))
    };
    let library = globals::libraries_seen(cx, namespace).find(same).unwrap_or(home);
    let doc = inside(cx, home, root.name.name())?.renamed(name);
    Some(Doc { origin: format!("from ({})", library.name), ..doc })
}

/// The doc of what `library` exports as `name`.
pub fn exported(cx: Cx<'_>, library: &'static Library, name: &str) -> Option<Doc> {
    let doc = inside(cx, library, library.export(name)?)?.renamed(name);
    Some(Doc { origin: format!("from ({})", library.name), ..doc })
}

/// Follows `name` through the imports of `library` to the library that defines it, and gives its
/// name there.
pub(super) fn definition<'a>(
    cx: Cx<'_>,
    library: &'static Library,
    name: &'a str,
) -> Option<(&'static Library, &'a str)> {
    if library.definition(name).is_some() {
        return Some((library, name));
    }
    let mut imports = library.imports().filter_map(|it| catalog::library(cx, it));
    let (import, inner) = imports.find_map(|import| Some((import, import.export(name)?)))?;
    definition(cx, import, inner)
}

/// The doc of what `name` means inside `library`.
fn inside(cx: Cx<'_>, library: &'static Library, name: &str) -> Option<Doc> {
    let (home, inner) = definition(cx, library, name)?;
    let doc = match home.definition(inner)? {
        Definition::Builtin(it) => Doc::new(inner, Sort::Procedure, [it.parameters], it.doc),
        Definition::Special(it) => {
            let operands = it.shape.strip_suffix(')').map(|shape| &shape[1 + inner.len()..]);
            Doc::new(inner, Sort::Syntax, operands, it.doc)
        }
        Definition::Written { file, text, start } => {
            comments::doc(cx, inner, file, text, start, |alias| inside(cx, home, alias))?
        }
    };
    Some(doc.renamed(name))
}

/// The doc of one of the user's own definitions.
pub fn of_value<'gc>(cx: Cx<'gc>, name: &str, value: Value<'gc>) -> Doc {
    let procedure = |clauses: Vec<Closure<'gc>>| {
        let operands = clauses.iter().map(|clause| {
            parameters(clause.code().parameters.iter().copied(), clause.code().arity)
        });
        let span = clauses.first().and_then(|first| first.code().span);
        (Doc::new(name, Sort::Procedure, operands, ""), span)
    };
    let (mut doc, span) = match value.view() {
        View::Closure(closure) => procedure(vec![closure]),
        View::CaseLambda(cases) => procedure(cases.clauses().collect()),
        View::Builtin(it) => (Doc::new(name, Sort::Procedure, [it.parameters], it.doc), None),
        View::Macro(keyword) => {
            let patterns: Vec<_> = match keyword.transformer {
                Transformer::Rules(rules) => rules.rules.iter().map(|rule| rule.written).collect(),
                _ => Vec::new(),
            };
            let operands = patterns.iter().map(|&it| comments::operands(cx, it));
            (Doc::new(name, Sort::Syntax, operands, ""), None)
        }
        _ if value.is_procedure() => (Doc::plain(name, Sort::Procedure, ""), None),
        _ => {
            let text = format!("Its value is {}", printer::brief(cx, value, SHOWN_CHARS));
            (Doc::plain(name, Sort::Variable, &text), None)
        }
    };
    doc.origin = "defined in this session".into();
    match span.filter(|span| !span.source.is_builtin()) {
        Some(span) => defined_at(cx, doc, span),
        None => doc,
    }
}

/// The doc of a definition that has not run: of a procedure with these clauses, or else a variable.
pub fn of_clauses(name: &str, clauses: &[Lambda<'_>]) -> Doc {
    let sort = if clauses.is_empty() { Sort::Variable } else { Sort::Procedure };
    let operands = clauses.iter().map(|clause| {
        parameters(clause.parameters.iter().map(|parameter| parameter.name), clause.arity())
    });
    Doc::new(name, sort, operands, "")
}

/// `doc`, with the place and the comment of the definition at `span`.
pub fn defined_at<'gc>(cx: Cx<'gc>, doc: Doc, span: Span<'gc>) -> Doc {
    let Location { file, line, .. } = Location::of(span);
    let above = || comments::comment_above(span.source.text(), span.start as usize);
    let text = comments::docstring(cx, span).unwrap_or_else(above);
    Doc { origin: format!("defined at {file}:{line}"), text, ..doc }
}

fn parameters<'gc>(names: impl Iterator<Item = Option<Symbol<'gc>>>, arity: Arity) -> String {
    let word = |(position, name): (usize, Option<Symbol>)| {
        let dot = if position == arity.min { " ." } else { "" };
        format!("{dot} {}", name.map_or("_", Symbol::name))
    };
    names.enumerate().map(word).collect()
}
