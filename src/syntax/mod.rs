//! Programs before expansion: syntax objects, identifiers and macros.

mod object;
pub mod rules;

pub use object::{Alias, Macro, Syntax, Transformer};
pub use rules::Home;
