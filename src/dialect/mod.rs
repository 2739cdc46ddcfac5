//! Dialects: five small Lisps that run on the same machine as the standard language.
//!
//! A dialect is a choice of options for the reader, the printer and the expander, and a library
//! under `src/scheme/cekko/dialect` whose names hide the standard ones. This is the only module
//! that knows one dialect from another.

mod detect;
mod names;
mod options;

pub use names::{Dialect, UnknownDialect};
