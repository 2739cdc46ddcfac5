//! Where text falls on the terminal's rows.
//!
//! rustyline counts rows for itself, and goes up by its count to draw the entry again. If the
//! terminal has made fewer, earlier output is erased. The two differ over a full row: the terminal
//! wraps only at the next character, but rustyline at once, if the cursor or a hint is there.
//! They also differ over tabs and control characters.

use std::sync::LazyLock;

use rustyline::GraphemeClusterMode;
use unicode_segmentation::UnicodeSegmentation;

pub const TAB_STOP: usize = 8;

/// Terminals differ over the width of an emoji, and this is rustyline's guess at ours.
static WIDTHS: LazyLock<GraphemeClusterMode> = LazyLock::new(GraphemeClusterMode::from_env);

/// A place in the entry, as rustyline counts it. A full row has `column == width`.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub row: usize,
    pub column: usize,
    pub width: usize,
}

impl Cursor {
    pub fn new(width: usize) -> Self {
        Cursor { row: 0, column: 0, width }
    }

    pub fn is_row_full(self) -> bool {
        self.column == self.width
    }

    /// The columns that are left in the row that the next character goes on.
    pub fn room(self) -> usize {
        self.width - self.column % self.width
    }

    /// Moves past `text`, and returns what to send for the terminal to do the same.
    pub fn advance(&mut self, text: &str) -> String {
        let mut sent = String::with_capacity(text.len());
        for grapheme in text.graphemes(true) {
            let columns = match grapheme {
                "\n" => {
                    (self.row, self.column) = (self.row + 1, 0);
                    0
                }
                "\t" => TAB_STOP - self.column % TAB_STOP,
                _ if grapheme.starts_with(char::is_control) => continue,
                _ => WIDTHS.width(grapheme).into(),
            };
            let wraps = self.column + columns > self.width;
            let skipped = if wraps { self.width.saturating_sub(self.column) } else { 0 };
            self.row += usize::from(wraps);
            self.column = if wraps { columns } else { self.column + columns };
            match grapheme {
                "\t" => sent += &" ".repeat(skipped + columns),
                _ => sent += grapheme,
            }
        }
        sent
    }

    /// What to send before `rest`, at a place where rustyline takes a full row to have wrapped.
    pub fn settle(&mut self, rest: &str) -> &'static str {
        if !self.is_row_full() {
            return "";
        }
        (self.row, self.column) = (self.row + 1, 0);
        if rest.starts_with('\n') { " " } else { "" }
    }
}
