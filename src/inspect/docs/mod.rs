//! What a name is for: its signatures and its doc, from wherever it was declared.
//!
//! Nothing is loaded or evaluated to find that out, so asking changes nothing.

mod comments;
mod doc;
mod lookup;
pub mod reference;

pub use doc::{Doc, Sort};
pub use lookup::{
    defined_at, exported, exports, in_scope, libraries, names_in_scope, of_clauses, of_value,
    public_libraries,
};
