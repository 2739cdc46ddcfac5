//! What the expander does only when a dialect's options ask for it.
//!
//! Each feature comes down to ordinary core forms, so the compiler and the machine know of none.
//!
//! | file                      | feature                                                 |
//! |---------------------------|---------------------------------------------------------|
//! | `literals`                | what constants and literal collections evaluate to      |
//! | `first_class_macros`      | keywords as values                                      |
//! | `conditional_definitions` | definitions in the place of expressions                 |
//! | `run_time_expansion`      | expanding, or failing to, when the form is evaluated    |
//! | `call_tracing`            | a pass that prints calls as they are made               |
//! | `call_by_need`            | a pass that evaluates arguments when they are first needed |

mod call_by_need;
mod call_tracing;
mod conditional_definitions;
mod first_class_macros;
mod literals;
pub mod run_time_expansion;

use super::expander::Expander;
use super::{catalog, globals};
use crate::code::Global;
use crate::code::form::{Expr, Form};
use crate::value::{Fault, Outcome};

impl<'gc> Expander<'gc> {
    /// Runs the passes that the options ask for over a whole top-level form.
    pub(super) fn extension_passes(&self, mut expr: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if self.options.debugging {
            expr = call_tracing::instrument(self, expr)?;
        }
        if self.options.lazy {
            expr = call_by_need::by_need(self, expr)?;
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
            && !self.extensions.defining.contains(&global.into())
    }
}
