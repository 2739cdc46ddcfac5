//! The beginning of a value's text, laid out, for a value that may be huge.

use std::fmt::{self, Write};

use super::labels::Labels;
use super::pretty::Outline;
use super::sink::{Limited, Role, Sink};
use super::style::Style;
use super::walk::Printer;
use crate::number::Number;
use crate::value::{Cx, Outcome, Value};

/// As [`super::pretty`], but of the first `max_chars` characters only, and with whether that left
/// anything out. The work depends on `max_chars`, not on the value.
pub fn pretty_head<'gc>(
    cx: Cx<'gc>,
    value: Value<'gc>,
    width: usize,
    max_chars: usize,
) -> Outcome<'gc, (String, bool)> {
    let labels = Labels::find_within(value, max_chars);
    let mut head = Head { outline: Outline::default(), room: max_chars, depth: 0, cut: false };
    if Printer::new(cx, Style::Write, labels, &mut head).run(value).is_err() {
        head.cut = true;
        let _ = head.outline.write_str("...");
        (0..head.depth).for_each(|_| head.outline.mark(Role::End));
    }
    Ok((head.outline.laid_out(cx, width)?, head.cut))
}

/// Fails at the first text that it has no room for.
struct Head {
    outline: Outline,
    room: usize,
    /// The groups that are open.
    depth: usize,
    cut: bool,
}

impl Write for Head {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let mut part = Limited { text: String::new(), room: self.room };
        let fitted = part.write_str(text);
        self.room = part.room;
        // Half of a short word would only mislead.
        if fitted.is_ok() || part.text.len() > 40 || text == " " {
            self.outline.write_str(if text == " " { text } else { &part.text })?;
        }
        fitted
    }
}

impl Sink for Head {
    fn number(&mut self, number: &Number) -> fmt::Result {
        let mut digits = Limited { text: String::new(), room: usize::MAX };
        digits.number(number)?;
        self.cut |= digits.text.starts_with("#<");
        self.write_str(&digits.text)
    }

    fn mark(&mut self, role: Role) {
        self.depth = self.depth + usize::from(role == Role::Begin) - usize::from(role == Role::End);
        self.outline.mark(role);
    }
}
