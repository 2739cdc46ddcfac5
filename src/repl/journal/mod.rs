//! The source of the session's definitions, for `,save`.
//!
//! The expander tells of each top-level form and the names that it defines, so forms that come
//! from a file, from a macro or in a dialect all count.
//!
//! Invariant: only the latest source of each name is kept, so redefining costs no memory.

mod entries;
mod names;
mod script;

pub use entries::{Journal, Pending};
pub use names::value_of;
pub use script::script;
