//! Syntax colour, and the bracket that matches the one at the cursor.
//!
//! Only the terminal's basic colours are used, so that they suit its background.

use super::names::Names;
use super::outline::{Outline, Role, is_number};

const KEYWORD: &str = "35";
const CONSTANT: &str = "36";
const STRING: &str = "32";
const COMMAND: &str = "1";
const MISTAKE: &str = "31";
/// For comments and hints.
pub const FAINT: &str = "2";
const MATCHED: &str = "7";

/// The text in runs, each with its colour if it has one.
pub fn runs<'a>(
    outline: &Outline<'a>,
    cursor: Option<usize>,
    names: &Names,
) -> Vec<(&'a str, Option<&'static str>)> {
    let matched = cursor.and_then(|cursor| partner_at(outline, cursor));
    let (mut runs, mut copied) = (Vec::new(), 0);
    for (position, piece) in outline.pieces.iter().enumerate() {
        let spelling = outline.spelling(position);
        let is_first = position > 0 && outline.pieces[position - 1].role == Role::Open;
        let is_keyword = || names.is_keyword(spelling);
        let colour = match piece.role {
            _ if matched == Some(position) => Some(MATCHED),
            Role::Unfinished if spelling.starts_with("#|") => Some(FAINT),
            Role::String | Role::Unfinished => Some(STRING),
            Role::Constant => Some(CONSTANT),
            Role::Atom if is_number(spelling) => Some(CONSTANT),
            Role::Atom if is_first && is_keyword() => Some(KEYWORD),
            Role::Command => Some(COMMAND),
            Role::Mistake => Some(MISTAKE),
            _ => None,
        };
        runs.extend([(&outline.text[copied..piece.place.start], Some(FAINT)), (spelling, colour)]);
        copied = piece.place.end;
    }
    runs.push((&outline.text[copied..], Some(FAINT)));
    runs
}

/// The partner of the closing bracket before the cursor, or else of the bracket under it.
fn partner_at(outline: &Outline, cursor: usize) -> Option<usize> {
    let pieces = || outline.pieces.iter();
    let before = pieces().find(|piece| piece.role == Role::Close && piece.place.end == cursor);
    before.or_else(|| pieces().find(|piece| piece.place.contains(&cursor)))?.partner
}

pub fn painted(text: String, colour: Option<&str>) -> String {
    match colour.filter(|_| !text.trim().is_empty()) {
        Some(colour) => format!("\x1b[{colour}m{text}\x1b[0m"),
        None => text,
    }
}
