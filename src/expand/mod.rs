//! The expander: syntax in, core forms out.
//!
//! Hygiene is by renaming (Clinger and Rees, 1991): see [`crate::syntax::Alias`] and `resolve`.
//!
//! It works by recursive descent. `expander` holds the state, and the other files add methods to
//! that for their own forms, which call `expression` and `body` for their parts. Start reading at
//! `expression`, then `dispatch`, then `body`.

mod binding;
mod body;
pub mod catalog;
pub mod datum;
mod definition;
mod dispatch;
mod expander;
mod expression;
pub mod extensions;
pub mod features;
pub mod files;
pub mod forward_declarations;
pub mod globals;
pub mod hosted;
pub mod library;
pub mod modules;
pub mod notes;
pub mod other_schemes;
pub mod procedural;
mod quasiquote;
mod record;
mod resolve;
mod rules;
mod scan;
mod scope;
pub mod special;
pub mod suggest;
pub mod suspension;
mod syntax_case;

use std::cell::RefCell;
use std::rc::Rc;

use crate::code::Namespace;
use crate::code::form::Expr;
use crate::value::{Cx, Outcome, Value};
use expander::Expander;
pub use expander::options_in;
use notes::Notes;
pub use rules::macro_of;
pub use scope::Meaning;

/// Expands one top-level form. Macro definitions take effect at once.
pub fn expand<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    namespace: Namespace<'gc>,
) -> Outcome<'gc, Expr<'gc>> {
    let mut expander = Expander::new(cx, namespace);
    let expr = expander.top_level(form)?;
    expander.conclude(expr)
}

/// Expands a top-level form that will not run, and goes on after a mistake: see [`notes`].
pub fn expand_noting<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    namespace: Namespace<'gc>,
    notes: &Rc<RefCell<Notes<'gc>>>,
) -> Outcome<'gc, Expr<'gc>> {
    Expander { notes: Some(notes.clone()), ..Expander::new(cx, namespace) }.top_level(form)
}

/// Expands a form that is only to be looked at, so a macro definition has no effect. The second
/// expression runs its procedural macros, and gives the [`suspension::Suspension`] that then has all of it.
pub fn preview<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    namespace: Namespace<'gc>,
) -> Outcome<'gc, (Expr<'gc>, Expr<'gc>)> {
    let mut expander = Expander::new(cx, namespace);
    expander.only_preview();
    let expr = expander.top_level(form)?;
    Ok((expr, expander.call_with_suspensions("%resume-all", expr)?))
}
