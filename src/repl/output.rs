//! The REPL's own text, as whole lines among whatever the program has printed.

use crate::port::standard;
use crate::value::{Cx, Outcome};

/// Writes `text` as whole lines, the first after `first` and the others after `later`.
pub fn write_lines<'gc>(cx: Cx<'gc>, text: &str, first: &str, later: &str) -> Outcome<'gc, ()> {
    end_line(cx)?;
    for (number, line) in text.split('\n').enumerate() {
        let margin = if number == 0 { first } else { later };
        [margin, line, "\n"].iter().try_for_each(|part| standard::write_standard(cx, part))?;
    }
    Ok(())
}

pub fn end_line(cx: Cx<'_>) -> Outcome<'_, ()> {
    if standard::at_line_start(cx) { Ok(()) } else { standard::write_standard(cx, "\n") }
}
