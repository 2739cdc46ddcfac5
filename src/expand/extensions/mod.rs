//! What the expander does only when [`ExpanderOptions`] ask for it.
//!
//! Each feature comes down to ordinary core forms, so the compiler and the machine know of none.
//!
//! | file       | feature                                                          |
//! |------------|------------------------------------------------------------------|
//! | `literal`  | what constants and literal collections evaluate to               |
//! | `keywords` | keywords as values                                               |
//! | `stray`    | definitions in the place of expressions                          |
//! | `late`     | expanding, or failing to, when the form is evaluated             |
//! | `debug`    | a pass over core forms that prints calls as they are made        |
//! | `lazy`     | a pass over core forms that evaluates arguments when first needed |

mod debug;
mod keywords;
pub mod late;
mod lazy;
mod literal;
mod stray;

use foldhash::HashSet;

use super::{Expander, catalog, globals};
use crate::code::form::{Expr, Form};
use crate::code::{Global, Namespace};
use crate::options::ExpanderOptions;
use crate::value::{Cx, Fault, Outcome, Value};
use crate::view::View;

/// What these features keep track of while one top-level form is expanded.
#[derive(Default)]
pub struct State<'gc> {
    /// The globals that the form defines.
    pub defining: HashSet<Value<'gc>>,
    /// For each open body, innermost last.
    strays: Vec<Vec<stray::Stray<'gc>>>,
    /// Whether the nesting limit has been passed, which no enclosing form may recover from.
    pub too_deep: bool,
}

/// The options for code in `namespace`. A library does not see the prelude, so it is written in
/// the standard language even when the program is not.
pub fn options_in<'gc>(cx: Cx<'gc>, namespace: Namespace<'gc>) -> ExpanderOptions {
    let all = cx.options().expander;
    let sees = |name| globals::libraries_seen(cx, namespace).any(|library| library.name == name);
    if namespace.builtin.is_some() {
        ExpanderOptions::default()
    } else if all.prelude.is_none_or(sees) {
        all
    } else {
        let ExpanderOptions { unhygienic, lazy, no_continuations, .. } = all;
        ExpanderOptions { unhygienic, lazy, no_continuations, ..ExpanderOptions::default() }
    }
}

impl<'gc> Expander<'gc> {
    /// Runs the passes that the options ask for over a whole top-level form.
    pub(super) fn optional_passes(&self, mut expr: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if self.options.debugging {
            expr = debug::instrument(self, expr)?;
        }
        if self.options.lazy {
            expr = lazy::by_need(self, expr)?;
        }
        Ok(expr)
    }

    /// The global that `name` means inside the prelude.
    fn in_prelude(&self, name: &str) -> Outcome<'gc, Global<'gc>> {
        let prelude = self.options.prelude.and_then(|name| catalog::library(self.cx, name));
        let prelude = prelude.ok_or_else(|| Fault::error("the dialect's library is missing"))?;
        globals::resolve(self.cx, globals::inside(self.cx, prelude), self.cx.symbol(name))
    }

    fn call_prelude<const N: usize>(
        &self,
        name: &str,
        args: [Expr<'gc>; N],
    ) -> Outcome<'gc, Expr<'gc>> {
        Ok(self.make(Form::Call(self.make(Form::Global(self.in_prelude(name)?)), args.into())))
    }

    /// Whether `global` means a part of the language itself, and can be trusted to go on doing so.
    /// A name from a further library may well be one that the program is about to define.
    fn is_primitive(&self, global: Global<'gc>) -> bool {
        let is_core = |library: &str| {
            global.root() == global
                || library.starts_with("scheme ")
                || library.starts_with(catalog::DIALECTS)
        };
        global.root().home.and_then(|home| home.builtin).is_some_and(is_core)
            && !global.assigned.get()
            && !self.optional.defining.contains(&global.into())
    }
}

/// `form` and all that it is made of. A pair or a vector comes only once, so a cycle ends.
fn parts_of<'gc>(form: Value<'gc>) -> impl Iterator<Item = Value<'gc>> {
    let mut waiting = vec![form];
    let mut seen = HashSet::default();
    std::iter::from_fn(move || {
        loop {
            let part = waiting.pop()?.bare();
            match part.view() {
                View::Pair(_) | View::Vector(_) if !seen.insert(part) => continue,
                View::Pair(pair) => waiting.extend([pair.cdr(), pair.car()]),
                View::Vector(vector) => waiting.extend(vector.iter()),
                _ => {}
            }
            return Some(part);
        }
    })
}
