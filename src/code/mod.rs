//! Programs after expansion: core forms, the instructions that they are compiled to, and the
//! closures and top-level variables that those refer to.

pub mod chunk;
mod closure;
pub mod form;
pub mod global;
pub mod instruction;
pub mod liveness;
pub mod namespace;
pub mod op;
pub mod outline;
pub mod scratch;
mod verify;

pub use chunk::Code;
pub use closure::{CaseLambda, Closure};
pub use global::Global;
pub use namespace::Namespace;
