//! The signature of the call that is being typed, shown as a comment after the entry.

use unicode_width::UnicodeWidthStr;

use super::names::Names;
use super::outline::{Outline, Role};
use crate::cli::terminal;
use crate::repl::commands;

/// Room for the prompt, and for the cursor after the last column.
const SPARE_COLUMNS: usize = 4;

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

/// `outline` is of the text before the cursor.
pub fn signature(outline: &Outline, names: &Names) -> Option<Hint> {
    let signatures = match outline.last_role()? {
        Role::Command => {
            let name = &outline.spelling(outline.pieces.len() - 1)[1..];
            vec![commands::find(name)?.usage()]
        }
        _ => outline.open.iter().rev().find_map(|list| {
            let doc = names.doc(outline.operator(list)?)?;
            Some(doc.signatures).filter(|signatures| !signatures.is_empty())
        })?,
    };
    let room = terminal::width().saturating_sub(outline.last_line().width() + SPARE_COLUMNS);
    // As many of the signatures as fit, and at least the first, which then gets a line of its own.
    let hints = (1..=signatures.len()).rev().map(|count| signatures[..count].join(" "));
    let beside = hints.map(|hint| format!("  ; {hint}")).find(|hint| hint.width() <= room);
    Some(Hint(beside.unwrap_or_else(|| format!("\n; {}", signatures[0]))))
}
