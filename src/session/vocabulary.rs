//! The words of the format that stand for cekko's own enums. Saved files hold them, so they stay.

use crate::port::{Content, Standard};
use crate::value::table::{Equivalence, Strength};
use crate::value::{Cx, FaultKind, Value};

pub type Words<T> = &'static [(&'static str, T)];

pub const EQUIVALENCES: Words<Equivalence> = &[
    ("eq", Equivalence::Eq),
    ("eqv", Equivalence::Eqv),
    ("equal", Equivalence::Equal),
    ("string", Equivalence::String),
];

pub const STRENGTHS: Words<Strength> = &[("strong", Strength::Strong), ("weak", Strength::Weak)];

pub const CONTENTS: Words<Content> =
    &[("text", Content::Text), ("bytes", Content::Bytes), ("both", Content::Both)];

pub const STANDARD_PORTS: Words<Standard> =
    &[("input", Standard::Input), ("output", Standard::Output), ("error", Standard::Error)];

/// The kinds that a handler can catch.
pub const FAULTS: Words<FaultKind> = &[
    ("error", FaultKind::Error),
    ("type", FaultKind::Type),
    ("range", FaultKind::Range),
    ("arity", FaultKind::Arity),
    ("unbound", FaultKind::Unbound),
    ("read", FaultKind::Read),
    ("syntax", FaultKind::Syntax),
    ("file", FaultKind::File),
    ("denied", FaultKind::Denied),
    ("host", FaultKind::Host),
    ("heap-limit", FaultKind::HeapLimit),
    ("stack-limit", FaultKind::StackLimit),
];

/// The heads of the core forms. Any other list is a call.
pub const KEYWORDS: [&str; 8] =
    ["quote", "lambda", "if", "set!", "define", "begin", "let", "letrec*"];

/// The word for `meaning`, or else the first word.
pub fn word<'gc, T: PartialEq>(cx: Cx<'gc>, words: Words<T>, meaning: T) -> Value<'gc> {
    cx.symbol(words.iter().find(|it| it.1 == meaning).unwrap_or(&words[0]).0).into()
}

pub const FLAGS: [&str; 2] = ["--lazy", "--unhygienic"];

/// The dialect, and the flags that change what its forms mean.
pub fn language(cx: Cx<'_>) -> Vec<&'static str> {
    let (options, mut words) = (cx.options(), Vec::new());
    words.extend(dialect(cx).map(|dialect| ["--dialect", dialect]).into_iter().flatten());
    let flags = FLAGS.into_iter().zip([options.expander.lazy, options.expander.unhygienic]);
    words.extend(flags.filter_map(|(flag, is_set)| is_set.then_some(flag)));
    words
}

/// The name of the dialect, unless it is the standard one.
pub fn dialect(cx: Cx<'_>) -> Option<&'static str> {
    cx.options().expander.prelude.and(cx.options().dialect).map(|dialect| dialect.own)
}

/// Splits `name~2`, which is how a description tells apart variables of one name.
pub fn without_number(name: &str) -> &str {
    let numbered = name.rsplit_once('~').filter(|(_, number)| number.parse::<u64>().is_ok());
    numbered.map_or(name, |(name, _)| name)
}
