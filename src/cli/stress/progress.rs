//! A line on the terminal that says what is being done. Anywhere else there is none.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use unicode_width::UnicodeWidthStr;

pub const INTERVAL: Duration = Duration::from_millis(250);

/// The line goes when this is dropped.
pub struct Progress {
    subject: String,
    started: Instant,
}

impl Progress {
    pub fn new(subject: String) -> Self {
        Progress { subject, started: Instant::now() }
    }

    pub fn show(&self, doing: &str) {
        draw(&format!("{}: {doing} ({} s)", self.subject, self.started.elapsed().as_secs()));
    }

    pub fn hide(&self) {
        draw("");
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}

/// Blanks write over the last line, which any terminal can do. A line that is too long loses its start.
fn draw(line: &str) {
    if !io::stderr().is_terminal() {
        return;
    }
    let width = terminal_size::terminal_size_of(io::stderr()).map_or(80, |it| usize::from(it.0.0));
    let mut ends = line.char_indices().map(|(at, _)| &line[at..]);
    let shown = ends.find(|end| end.width() < width).unwrap_or_default();
    let blanks = " ".repeat(width.saturating_sub(1 + shown.width()));
    let _ = io::stderr().write_all(format!("\r{shown}{blanks}\r").as_bytes());
}
