//! Guesses from spelling, which keep one mistake from being reported as many, and keep silent about
//! a mistake that is made on purpose. A wrong guess can only hide a finding.

use crate::code::form::{Expr, Form};
use crate::code::{Global, Namespace};
use crate::expand::datum::parts_of;
use crate::expand::library::worded;
use crate::expand::{globals, suggest};
use crate::inspect::docs::{self, Sort};
use crate::value::{Cx, Outcome, Pair, Span, Symbol, Value};

/// What a dry run gives a name that should have been defined, perhaps as a macro.
pub fn unknown<'gc>() -> Value<'gc> {
    Value::EOF
}

/// The comment that hides the findings on its line.
const IGNORE: &str = "; check: ignore";

/// A name from a built-in library may have no value yet, because nothing has been evaluated.
pub fn is_unbound(global: Global<'_>) -> bool {
    let is_builtin = global.home.is_some_and(|home| home.builtin.is_some());
    global.get().is_none() && global.root() == global && !is_builtin
}

pub fn has_no_meaning(global: Global<'_>) -> bool {
    is_unbound(global) || global.get() == Some(unknown())
}

pub fn is_definer(word: &str) -> bool {
    word.starts_with("define")
        || ["def", "defn", "defun", "defvar", "defmacro", "defstruct"].contains(&word)
        || word.len() < 8 && strsim::osa_distance(word, "define") == 1
}

/// The names that `form` seems meant to define.
pub fn names_defined(form: Value<'_>) -> Vec<Symbol<'_>> {
    match worded(form).filter(|(word, _)| is_definer(word)) {
        Some((word, _)) if ["record", "struct", "values"].iter().any(|it| word.contains(it)) => {
            parts_of(form).filter_map(Value::identifier_symbol).skip(1).collect()
        }
        Some((_, operands)) => {
            let name =
                operands.first().and_then(|&head| parts_of(head).find(|it| !it.is::<Pair>()));
            name.and_then(Value::identifier_symbol).into_iter().collect()
        }
        None => Vec::new(),
    }
}

/// Gives some meaning to the names that `form`, which has failed, was to define.
pub fn define_names<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    namespace: Namespace<'gc>,
) -> Outcome<'gc, ()> {
    for name in names_defined(form) {
        let global = globals::resolve(cx, namespace, name)?;
        if is_unbound(global) {
            global.define(cx, unknown());
        }
    }
    Ok(())
}

/// Whether the unbound `operator` was meant as a keyword, so that `operands` are no expressions.
pub fn is_meant_as_syntax<'gc>(cx: Cx<'gc>, operator: Global<'gc>, operands: &[Expr<'gc>]) -> bool {
    let name = operator.name.name();
    let is_call = |expr: &Expr| matches!(expr.form(), Form::Call(..));
    let is_binding_list = |it: &Expr| matches!(it.form(), Form::Call(first, _) if is_call(first));
    let meant = || match suggest::library_with(cx, name) {
        Some(library) => docs::exported(cx, library, name),
        None => {
            docs::in_scope(cx, operator.home?, suggest::near_miss(cx, name, operator.home, None)?)
        }
    };
    is_definer(name)
        || name.split(['-', '*']).any(|part| ["let", "lambda", "case", "syntax"].contains(&part))
        || operands.iter().take(2).any(is_binding_list)
        || meant().is_some_and(|doc| doc.sort == Sort::Syntax)
}

/// Whether `operator` is like `test-error` or `assert-raises`, whose operands are meant to fail.
pub fn expects_error(operator: &str) -> bool {
    let Some((verb, rest)) = operator.split_once('-') else { return false };
    ["test", "check", "assert", "expect", "should"].contains(&verb)
        && ["error", "raise", "throw", "exception", "exn", "fail"]
            .iter()
            .any(|it| rest.contains(it))
}

pub fn is_ignored(place: Span<'_>) -> bool {
    place.split_line().1.trim_end().ends_with(IGNORE)
}
