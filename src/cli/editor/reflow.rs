//! A change of width on a terminal that wraps its lines anew.
//!
//! To draw the entry again, rustyline goes up by the rows that it had at the old width. If it now
//! has fewer, that erases earlier output, and if more, it leaves some behind. So the entry is
//! first replaced by as many blank rows as rustyline expects.

use std::env;

use super::rows::Cursor;

/// What is on the screen: the prompt and the entry up to the cursor, and the rest with its hint.
pub struct Drawn {
    pub width: usize,
    pub before: String,
    pub after: String,
}

/// There is no way to ask a terminal, so these are the ones that are known by their variables.
pub fn terminal_reflows() -> bool {
    let name = env::var("TERM").unwrap_or_default();
    let variables = ["TMUX", "VTE_VERSION", "KONSOLE_VERSION", "TERM_PROGRAM", "WT_SESSION"];
    ["tmux", "kitty", "alacritty", "foot", "ghostty"].iter().any(|known| name.contains(known))
        || variables.iter().any(|variable| env::var_os(variable).is_some())
}

impl Drawn {
    /// What to send now that the terminal has this width.
    pub fn blank_rows(&self, width: usize) -> String {
        let (old_cursor, old_end) = self.rows(self.width);
        let mut cursor = Cursor::new(width);
        cursor.advance(&self.before);
        let up = |rows| "\x1b[A".repeat(rows);
        format!("{}\r\x1b[J{}{}", up(cursor.row), "\n".repeat(old_end), up(old_end - old_cursor))
    }

    /// The rows of the cursor and of the end, as rustyline has counted them.
    fn rows(&self, width: usize) -> (usize, usize) {
        let mut place = Cursor::new(width);
        let mut row_after = |text| {
            place.advance(text);
            place.settle("");
            place.row
        };
        (row_after(&self.before), row_after(&self.after))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_entry_gives_way_to_the_rows_that_it_had() {
        let drawn = |width| Drawn { width, before: "x".repeat(25), after: "\n; hint".into() };
        assert_eq!(drawn(10).blank_rows(80), "\r\x1b[J\n\n\n\x1b[A");
        assert_eq!(drawn(80).blank_rows(10), "\x1b[A\x1b[A\r\x1b[J\n\x1b[A");
    }
}
