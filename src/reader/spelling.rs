//! How characters and symbols are spelled. The printer shares these facts with the lexer, so
//! what one writes the other reads.

use crate::number::{Literal, ParseError};

/// The names that R7RS gives to characters.
pub const CHARACTER_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// Names from other Schemes, which are read and never written.
pub(super) fn other_character_names() -> impl Iterator<Item = (&'static str, char)> {
    const ASCII: &str = "nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si \
        dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fs gs rs us sp";
    #[rustfmt::skip]
    const OTHERS: [(&str, char); 8] = [
        ("altmode", '\x1b'), ("del", '\x7f'), ("linefeed", '\n'), ("nl", '\n'), ("np", '\x0c'),
        ("page", '\x0c'), ("rubout", '\x7f'), ("vtab", '\x0b'),
    ];
    ASCII.split(' ').zip('\0'..).chain(OTHERS)
}

/// The letters that follow a backslash in a string or between bars, and what they stand for.
pub const ESCAPES: [(char, char); 5] =
    [('a', '\x07'), ('b', '\x08'), ('t', '\t'), ('n', '\n'), ('r', '\r')];

/// One more escape, for a language that lists it.
pub const NULL_ESCAPE: (char, char) = ('0', '\0');

/// Whether `c` only separates tokens. Besides Unicode's spaces, that is the zero-width space and
/// byte-order mark that come with pasted text, and the Ctrl-Z that ends a DOS file.
#[inline]
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}' | '\x1a')
}

/// Whether `c` ends a number or a symbol.
#[inline]
pub fn is_delimiter(c: char) -> bool {
    matches!(c, '(' | ')' | '[' | ']' | '"' | ';' | '|') || is_blank(c) || c.is_control()
}

/// The quote that a word processor has replaced with `c`, if it is a curly one.
pub(super) fn straightened(c: char) -> Option<char> {
    match c {
        '“' | '”' | '„' | '‟' => Some('"'),
        '‘' | '’' | '‚' | '‛' => Some('\''),
        _ => None,
    }
}

/// Whether `token` begins as some number does.
#[inline]
pub(super) fn may_be_number(token: &[u8]) -> bool {
    matches!(token, [b'0'..=b'9' | b'#', ..] | [b'+' | b'-' | b'.', _, ..])
}

/// Whether a symbol must be written between bars to be read back, here or by another Scheme.
pub fn needs_bars(name: &str) -> bool {
    let Some(first) = name.chars().next() else { return true };
    let starts = |prefix: &str| name.get(1..6).is_some_and(|it| it.eq_ignore_ascii_case(prefix));
    name == "."
        || first == '#'
        || straightened(first).is_some()
        || name.contains(|c| is_delimiter(c) || matches!(c, '\'' | '`' | ',' | '\\'))
        || matches!(first, '+' | '-') && (starts("inf.0") || starts("nan.0"))
        || may_be_number(name.as_bytes())
            && !matches!(Literal::scan(name, 10), Err(ParseError::NotANumber))
}
