//! Keywords as values.
//!
//! A keyword where an expression is needed becomes a constant. What binds such a constant to a
//! name binds the name as a macro, so the alias is known before any code runs. A macro
//! that is passed to a procedure is found only when it is called: see `run_time_expansion`.

use crate::code::form::Variable;
use crate::expand::expander::Expander;
use crate::syntax::Macro;
use crate::value::{Outcome, Pair, Value};

impl<'gc> Expander<'gc> {
    /// Whether `form` is a `syntax-rules` form that may stand where a keyword does.
    pub(in crate::expand) fn is_anonymous_macro(&mut self, form: Value<'gc>) -> Outcome<'gc, bool> {
        match form.bare().to::<Pair>().map(Pair::car) {
            Some(head) if self.options.first_class_macros && !head.bare().is::<Pair>() => {
                self.is_keyword(head, "syntax-rules")
            }
            _ => Ok(false),
        }
    }

    pub(in crate::expand) fn anonymous_macro(
        &mut self,
        form: Value<'gc>,
    ) -> Outcome<'gc, Macro<'gc>> {
        self.transformer(self.cx.symbol("syntax-rules").into(), form)
    }

    /// Notes that calls of `variable` need no test for a macro.
    pub(in crate::expand) fn note_procedure(&mut self, variable: Variable<'gc>) {
        if self.options.first_class_macros {
            self.extensions.procedures.insert(variable);
        }
    }

    /// Whether defining a name as `value` defines a macro.
    pub(in crate::expand) fn is_macro_value(&mut self, value: Value<'gc>) -> Outcome<'gc, bool> {
        Ok(self.options.first_class_macros && self.keyword(value)?.is_some())
    }
}
