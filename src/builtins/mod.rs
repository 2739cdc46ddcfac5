//! Procedures written in Rust, one topic a file.
//!
//! A builtin never calls a Scheme procedure. Those that must, such as `map`, are written in
//! Scheme, under `src/scheme`.

pub mod convert;
pub mod declare;
pub mod sequence;

mod bytevectors;
mod case;
mod chars;
mod collector;
mod conditions;
mod control;
mod debugging;
mod dialects;
mod ephemerons;
mod equivalence;
mod evaluation;
mod files;
mod format;
mod input;
mod inspection;
mod lists;
mod macros;
mod numbers;
pub mod output;
mod pairs;
pub mod ports;
mod process;
mod records;
mod regexps;
mod representations;
mod sessions;
mod strings;
mod sublists;
mod symbols;
mod system;
mod tables;
mod time;
mod vectors;

use crate::value::builtin::Builtin;

/// Every builtin, by topic.
#[rustfmt::skip]
pub static ALL: &[&[Builtin]] = &[
    bytevectors::BUILTINS,
    case::BUILTINS,
    chars::BUILTINS,
    collector::BUILTINS,
    conditions::BUILTINS,
    control::BUILTINS,
    control::REQUESTS,
    debugging::BUILTINS,
    dialects::BUILTINS,
    evaluation::BUILTINS,
    macros::BUILTINS,
    regexps::BUILTINS,
    representations::BUILTINS,
    system::BUILTINS,
    equivalence::BUILTINS,
    files::BUILTINS,
    format::BUILTINS,
    input::BUILTINS,
    inspection::BUILTINS,
    output::BUILTINS,
    ports::BUILTINS,
    process::BUILTINS,
    time::BUILTINS,
    lists::BUILTINS,
    pairs::BUILTINS,
    strings::BUILTINS,
    symbols::BUILTINS,
    vectors::BUILTINS,
    ephemerons::BUILTINS,
    sublists::BUILTINS,
    tables::BUILTINS,
    numbers::arithmetic::BUILTINS,
    numbers::bit_fields::BUILTINS,
    numbers::bits::BUILTINS,
    numbers::comparison::BUILTINS,
    numbers::complex::BUILTINS,
    numbers::conversion::BUILTINS,
    numbers::division::BUILTINS,
    numbers::predicates::BUILTINS,
    numbers::random::BUILTINS,
    numbers::transcendental::BUILTINS,
    records::BUILTINS,
    sessions::BUILTINS,
];
