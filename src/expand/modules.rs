//! The libraries of R6RS and the modules of Guile, as `define-library` forms.

use super::expander::{Expander, Use};
use super::library::{option_name, worded};
use super::special;
use crate::syntax::Syntax;
use crate::value::{Cx, Outcome, Pair, Value};

fn form<'gc>(
    cx: Cx<'gc>,
    word: &str,
    operands: impl IntoIterator<Item = Value<'gc>>,
) -> Value<'gc> {
    cx.cons(cx.symbol(word), cx.list(Vec::from_iter(operands)))
}

fn define_library<'gc>(
    cx: Cx<'gc>,
    name: Value<'gc>,
    [exports, imports, body]: [Vec<Value<'gc>>; 3],
) -> Value<'gc> {
    let declarations =
        [form(cx, "export", exports), form(cx, "import", imports), form(cx, "begin", body)];
    cx.cons(special::keyword(cx, "define-library"), cx.cons(name, cx.list(declarations)))
}

pub(super) fn library<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc> {
    let (cx, operands) = (x.cx, x.operands(used, 3)?);
    let (Some(("export", specs)), Some(("import", imports))) =
        (worded(operands[1]), worded(operands[2]))
    else {
        return Err(x.malformed(used));
    };
    let exports = specs.into_iter().flat_map(|spec| match worded(spec) {
        Some(("rename", pairs)) => {
            pairs.iter().map(|it| form(cx, "rename", it.bare().items())).collect()
        }
        _ => vec![spec],
    });
    // As one form, the body's procedures can use the macros that it defines further down.
    let body = cx.cons(special::keyword(cx, "begin"), cx.list(operands[3..].iter().copied()));
    Ok(define_library(cx, operands[0], [exports.collect(), imports, vec![body]]))
}

/// The forms of a file, with each `define-module` and all that follows it as one library.
pub fn of_file<'gc>(cx: Cx<'gc>, mut forms: Vec<Value<'gc>>) -> Vec<Value<'gc>> {
    let is_header = |form: &Value<'gc>| {
        let word = form.bare().to::<Pair>().and_then(|it| it.car().identifier_symbol());
        word.is_some_and(|it| it.name() == "define-module")
    };
    let is_users_own = |form: &Value<'gc>| {
        worded(*form).is_some_and(|(word, operands)| {
            word.starts_with("define")
                && operands.first().is_some_and(|it| {
                    let name = it.bare().to::<Pair>().map_or(*it, Pair::car).identifier_symbol();
                    name.is_some_and(|it| it.name() == "define-module")
                })
        })
    };
    let Some(first) = forms.iter().position(is_header).filter(|_| !forms.iter().any(is_users_own))
    else {
        return forms;
    };
    let rest = forms.split_off(first);
    forms.extend(rest.chunk_by(|_, next| !is_header(next)).map(|it| module(cx, it[0], &it[1..])));
    forms
}

fn module<'gc>(cx: Cx<'gc>, header: Value<'gc>, forms: &[Value<'gc>]) -> Value<'gc> {
    let operands = worded(header).map(|(_, operands)| operands).unwrap_or_default();
    let (mut exports, mut imports, mut body) =
        (Vec::new(), vec![form(cx, "guile", [])], Vec::new());
    for &[option, value] in operands.array_windows() {
        match option_name(option) {
            Some("use-module" | "autoload") => imports.push(value),
            Some("export" | "export-syntax" | "re-export" | "replace") => {
                exports.extend(value.bare().items())
            }
            _ => {}
        }
    }
    for &each in forms {
        match worded(each) {
            Some(("export" | "export-syntax" | "export!" | "re-export", names)) => {
                exports.extend(names)
            }
            Some(("define-public" | "define*-public", operands)) => {
                let heads = std::iter::successors(operands.first().copied(), |it| {
                    it.bare().to().map(Pair::car)
                });
                exports.extend(heads.take(1000).last());
                body.push(each);
            }
            _ => body.push(each),
        }
    }
    let renamed = |spec: Value<'gc>| {
        spec.bare().to().map_or(spec, |it: Pair| form(cx, "rename", [it.car(), it.cdr()]))
    };
    let name = operands.first().copied().unwrap_or(Value::NIL);
    let library =
        define_library(cx, name, [exports.into_iter().map(renamed).collect(), imports, body]);
    header.span().map_or(library, |span| Syntax::new(cx, library, span).into())
}
