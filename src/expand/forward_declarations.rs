//! Forward declarations, which let a file redefine a built-in macro that R7RS does not have, such
//! as `assert`.
//!
//! The author of `(define (assert ok) ...)` may not know of the macro, and may call the procedure
//! from one that is defined above it. So a file's definitions are looked over before it runs. Inside
//! a procedure, a use of such a name is then a call, unless the name still holds a macro when the
//! call is reached.

use super::expander::{Expander, options_in};
use super::globals;
use crate::code::{Global, Namespace};
use crate::syntax::Macro;
use crate::value::{Cx, Outcome, Pair, Symbol, Value};

/// Marks the nonstandard macros that `forms`, which are about to run in `namespace`, will redefine.
pub fn declare<'gc>(
    cx: Cx<'gc>,
    forms: impl Iterator<Item = Value<'gc>>,
    namespace: Namespace<'gc>,
) -> Outcome<'gc, ()> {
    let run_time_macros = options_in(cx, namespace).run_time_macros;
    for (index, form) in forms.enumerate() {
        cx.poll_at(index)?;
        let Some(name) = defined_name(form, run_time_macros) else { continue };
        let offered = globals::offered(cx, globals::libraries_seen(cx, namespace), name)?;
        if offered.is_some_and(is_nonstandard_macro) {
            globals::resolve(cx, namespace, name)?.assigned.set(true);
        }
    }
    Ok(())
}

/// The name that `form` defines, going by its spelling.
fn defined_name(form: Value<'_>, macros_too: bool) -> Option<Symbol<'_>> {
    let mut items = form.bare().items();
    let (definer, target) = (items.next()?.identifier_symbol()?, items.next()?);
    let defines = definer.name() == "define" || macros_too && definer.name() == "define-syntax";
    target.bare().to::<Pair>().map_or(target, Pair::car).identifier_symbol().filter(|_| defines)
}

fn is_nonstandard_macro(global: Global<'_>) -> bool {
    let library = global.root().home.and_then(|home| home.builtin);
    matches!(library, Some("cekko classic" | "cekko compat" | "srfi 8"))
        && global.get().is_some_and(Value::is::<Macro>)
}

impl<'gc> Expander<'gc> {
    /// Whether `global` holds a macro now, but may not when the code being expanded runs.
    pub(super) fn will_be_redefined(&self, global: Global<'gc>) -> bool {
        global.assigned.get() && !self.scopes.is_outermost() && is_nonstandard_macro(global)
    }
}
