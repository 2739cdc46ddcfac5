//! A Scheme that can be left running, and whose insides can be watched.
//!
//! cekko runs R7RS-small and five small dialects, on a heap that is collected in short
//! increments. This is the API for running it inside a Rust program.
//!
//! ```
//! use cekko::{Interpreter, sexp};
//!
//! let mut scheme = Interpreter::new();
//! scheme.define("hypot", |x: f64, y: f64| x.hypot(y))?;
//! scheme.run("(define (distance point) (apply hypot point))")?;
//! assert_eq!(scheme.call::<f64>("distance", ([3, 4],))?, 5.0);
//! assert_eq!(scheme.eval::<Vec<i64>>(sexp!((map square (iota {3}))))?, [0, 1, 4]);
//! # Ok::<(), cekko::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | choose a dialect, set limits, grant files | [`Builder`] |
//! | evaluate, call, read and set globals | [`Interpreter`] |
//! | write procedures in Rust | [`Interpreter::define`] |
//! | write one that calls back, or waits for the host | [`Coroutine`] |
//! | convert values | [`IntoScheme`], [`FromScheme`] |
//! | build code as data | [`Value`], [`sexp!`] |
//! | keep a Scheme value, or lend a Rust one | [`Handle`], [`Opaque`] |
//! | run a little at a time, or stop a script | [`Task`], [`Interrupter`] |
//!
//! The default `cli` feature builds the `cekko` command. A host turns it off with
//! `default-features = false`.

#![warn(missing_docs)]
#![cfg_attr(
    not(all(feature = "cli", unix)),
    allow(dead_code, unused_imports, reason = "the command's tools reach into every layer")
)]

mod builtins;
#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod code;
mod compile;
mod dialect;
mod embed;
mod expand;
#[cfg(fuzzing)]
pub mod fuzzing;
mod heap;
mod inspect;
mod limits;
mod machine;
mod number;
mod options;
#[cfg(feature = "playground")]
mod playground;
mod port;
mod printer;
#[cfg(feature = "process")]
mod process;
#[cfg(feature = "tools")]
mod profile;
mod reader;
#[cfg(feature = "tools")]
mod repl;
mod session;
mod syntax;
#[cfg(test)]
mod testing;
#[cfg(feature = "tools")]
mod trace;
mod value;
mod view;

pub use dialect::{Dialect, UnknownDialect};
pub use embed::{
    Arguments, Builder, Callee, Caller, Coroutine, Error, ErrorKind, Frame, FromScheme, Handle,
    HeapStats, HostFn, Interpreter, Interrupter, IntoScheme, Location, Number, Opaque,
    OutputBuffer, Result, Script, Task, Value, Variadic,
};

/// What [`sexp!`] expands to.
#[doc(hidden)]
pub mod __sexp {
    pub use crate::embed::sexp::{Token, datum, list, literal, vector};
}

/// The manual's examples run with the doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;
