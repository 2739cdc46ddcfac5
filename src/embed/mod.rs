//! Running Scheme from Rust.
//!
//! This is the public API, around `machine::engine`. No heap
//! pointer leaves this module: data crosses as a copy (`value`, `transfer`), and anything with an
//! identity as a counted reference (`handle`).

mod arguments;
mod builder;
mod convert;
mod coroutine;
mod error;
mod guard;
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

pub use arguments::{Arguments, Variadic};
pub use builder::Builder;
pub use convert::{FromScheme, IntoScheme};
pub use coroutine::{Caller, Coroutine};
pub use error::{Error, ErrorKind, Frame, Location, Result};
pub use handle::{Handle, Opaque};
pub use interpreter::Interpreter;
pub use monitor::{HeapStats, Interrupter};
pub use output::OutputBuffer;
pub use procedure::{Callee, HostFn};
pub use script::Script;
pub use task::Task;
pub use value::{Number, Value};
