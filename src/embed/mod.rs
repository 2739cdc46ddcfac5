//! Running Scheme from Rust.
//!
//! This is the public API, around `machine::engine`. No heap
//! pointer leaves this module: data crosses as a copy (`value`, `transfer`), and anything with an
//! identity as a counted reference (`handle`).

mod builder;
mod convert;
mod error;
mod handle;
mod interpreter;
mod monitor;
mod output;
mod procedure;
mod script;
pub mod sexp;
#[cfg(feature = "process")]
mod standalone;
mod task;
mod transfer;
mod value;

pub use builder::Builder;
pub use convert::{FromScheme, IntoScheme};
pub use error::{Error, ErrorKind, Frame, Location, Result};
pub use handle::{Handle, Opaque};
pub use interpreter::Interpreter;
pub use monitor::{HeapStats, Interrupter};
pub use output::OutputBuffer;
pub use procedure::{Arguments, Callee, HostFn, Variadic};
pub use script::Script;
pub use task::Task;
pub use value::{Number, Value};
