//! How far a new line is indented, by the rules that Emacs has taught Schemers to expect.
//!
//! The first line of an entry starts after the prompt, and the others at the left edge. So that
//! the entry lines up on the screen, they get a `margin` as wide as the prompt.

use unicode_width::UnicodeWidthStr;

use super::outline::{List, Outline, Role};
use crate::options::ReaderOptions;

/// How many operands come before the body of a form that has one.
fn operands_before_body(operator: &str) -> Option<usize> {
    Some(match operator {
        "begin" | "case-lambda" | "delay" | "delay-force" => 0,
        "case" | "guard" | "lambda" | "parameterize" | "syntax-rules" | "unless" | "when" => 1,
        "and-let*" | "fluid-let" | "stream-lambda" | "test-group" => 1,
        "do" | "receive" | "stream-let" => 2,
        _ if operator.starts_with("def") || operator.starts_with("let") => 1,
        _ if operator.starts_with("call") || operator.starts_with("with-") => 0,
        _ => return None,
    })
}

/// The indentation of a line that begins where `outline` ends.
pub fn next_line(outline: &Outline, margin: usize) -> usize {
    // Spaces in a string would change it.
    if outline.last_role() == Some(Role::Unfinished) {
        return 0;
    }
    outline.open.last().map_or(margin, |list| inside(outline, list, margin))
}

fn inside(outline: &Outline, list: &List, margin: usize) -> usize {
    let start = |piece: usize| outline.pieces[piece].place.start;
    let column = |piece| match outline.text[..start(piece)].rsplit_once('\n') {
        Some((_, line)) => line.width(),
        None => margin + outline.text[..start(piece)].width(),
    };
    let bracket = column(list.bracket);
    let Some(operator) = outline.operator(list) else {
        return bracket + outline.spelling(list.bracket).len();
    };
    let first_operand = list.elements.get(1).copied();
    let beside_operator =
        first_operand.filter(|&it| !outline.text[start(list.bracket)..start(it)].contains('\n'));
    let is_named = first_operand.is_some_and(|it| outline.pieces[it].role == Role::Atom);
    let before_body =
        if operator == "let" && is_named { Some(2) } else { operands_before_body(operator) };
    match (before_body, beside_operator) {
        (Some(count), _) if list.elements.len() > count => bracket + 2,
        (_, Some(operand)) => column(operand),
        (Some(_), None) => bracket + 4,
        (None, None) => bracket + 1,
    }
}

/// `entry` as it would stand in a file. Text that was pasted never had a margin.
pub fn without_margin(entry: &str, options: ReaderOptions, margin: usize) -> String {
    let outline = Outline::new(entry, options);
    let in_a_piece = |at: usize| {
        let next = outline.pieces.partition_point(|piece| piece.place.end <= at);
        outline.pieces.get(next).is_some_and(|piece| piece.place.start <= at)
    };
    let line_ends = entry.match_indices('\n').map(|(at, _)| at).filter(|&at| !in_a_piece(at));
    let indented = " ".repeat(margin + 1);
    let (mut text, mut copied) = (String::new(), 0);
    for at in line_ends {
        if !entry[at + 1..].starts_with(&indented) {
            return entry.to_owned();
        }
        text += &entry[copied..=at];
        copied = at + 1 + margin;
    }
    text + &entry[copied..]
}
