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
        for name in defined_names(form, run_time_macros).unwrap_or_default() {
            let offered = globals::offered(cx, globals::libraries_seen(cx, namespace), name)?;
            if offered.is_some_and(is_nonstandard_macro) {
                globals::resolve(cx, namespace, name)?.assigned.set(true);
            }
        }
    }
    Ok(())
}

/// The names that `form` may define, going by its spelling.
fn defined_names(form: Value<'_>, macros_too: bool) -> Option<Vec<Symbol<'_>>> {
    let mut items = form.bare().items();
    let (definer, target) = (items.next()?.identifier_symbol()?.name(), items.next()?);
    let names = match definer {
        "define-record-type" => form,
        "define-values" => target,
        "define" => target.bare().to::<Pair>().map_or(target, Pair::car),
        "define-syntax" if macros_too => target,
        _ => return None,
    };
    Some(super::datum::parts_of(names).filter_map(Value::identifier_symbol).collect())
}

fn is_nonstandard_macro(global: Global<'_>) -> bool {
    let library = global.root().home.and_then(|home| home.builtin);
    let is_r7rs = matches!(global.name.name(), "import" | "define-library");
    library.is_some_and(|it| {
        !it.starts_with("scheme ") && !it.starts_with(super::catalog::DIALECTS) && !is_r7rs
    }) && global.get().is_some_and(Value::is::<Macro>)
}

impl<'gc> Expander<'gc> {
    /// Whether `global` holds a macro now, but may not when the code being expanded runs.
    pub(super) fn will_be_redefined(&self, global: Global<'gc>) -> bool {
        global.assigned.get() && !self.scopes.is_outermost() && is_nonstandard_macro(global)
    }
}
