//! The signature of the call that is being typed, shown as a comment after the entry.

use unicode_width::UnicodeWidthStr;

use super::names::Names;
use super::outline::{Outline, Role};
use super::rows::Cursor;
use crate::repl::commands;

pub struct Hint(String);

/// Unlike a `String`, this is not inserted by the right arrow.
impl rustyline::hint::Hint for Hint {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

/// `outline` is of the text before the cursor, and `end` is where the whole entry ends.
pub fn signature(outline: &Outline, names: &Names, end: Cursor) -> Option<Hint> {
    let signatures = match outline.last_role()? {
        Role::Command => {
            let name = &outline.spelling(outline.pieces.len() - 1)[1..];
            vec![commands::find(name)?.usage()]
        }
        _ => outline.open.iter().rev().find_map(|list| {
            Some(names.signatures(outline.operator(list)?))
                .filter(|signatures| !signatures.is_empty())
        })?,
    };
    // As many of the signatures as fit, and at least the first, which then gets a line of its own.
    let hints = (1..=signatures.len()).rev().map(|count| signatures[..count].join(" "));
    let beside = hints.map(|hint| format!("  ; {hint}")).find(|hint| hint.width() < end.room());
    let below = || format!("{}; {}", if end.is_row_full() { "" } else { "\n" }, signatures[0]);
    // A name may have any character in it.
    Some(Hint(beside.unwrap_or_else(below).replace(|c: char| c.is_control() && c != '\n', " ")))
}
