//! A paste that comes as plain keys, from a terminal that does not bracket it.
//!
//! rustyline draws the whole entry again after each key, which is quadratic in a long paste. So
//! keys that come faster than anyone types are taken as they are, with no indentation, colour or
//! hint, and rustyline then only echoes them. While the system holds yet more input, they are not
//! even echoed, but gathered and inserted at once.
//!
//! Invariant: a key is held back only if another is sure to follow, and never ends a form.

use std::time::{Duration, Instant};

use super::outline::{Outline, Role};
use crate::options::ReaderOptions;
use crate::reader::lexer::{Lexer, Token};

/// An entry of fewer bytes is cheap to draw.
const LONG_ENTRY: usize = 200;

/// Keys that are closer than this were not typed.
const PASTE_GAP: Duration = Duration::from_millis(10);

/// rustyline reads this much ahead, and does not tell what it holds. So for this many keys after
/// the system's input has run dry, a longer gap is put down to drawing.
const READ_AHEAD: usize = 1024;
const DRAWING_GAP: Duration = Duration::from_millis(400);

#[derive(Default)]
pub struct Paste {
    last_key: Option<Instant>,
    read_ahead: usize,
    is_under_way: bool,
    held: Option<Held>,
}

/// What to do with a key.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Typed,
    Pasted,
    Held,
    /// Insert this text, which ends with the key.
    Release(String),
}

/// The entry with the keys that are held back, and how far its brackets have been counted.
struct Held {
    text: String,
    shown: usize,
    scanned: usize,
    depth: usize,
}

impl Paste {
    pub fn is_under_way(&self) -> bool {
        self.is_under_way
    }

    /// Takes a key, which is `None` if it is no text or the cursor is not at the end of `entry`.
    /// `more` tells whether the system holds further input.
    pub fn key(
        &mut self,
        key: Option<char>,
        entry: &str,
        more: bool,
        options: ReaderOptions,
    ) -> Verdict {
        let (was_under_way, had_more) = (self.is_under_way, self.read_ahead == READ_AHEAD);
        let gap = if self.read_ahead > 0 { DRAWING_GAP } else { PASTE_GAP };
        let is_fast = self.last_key.replace(Instant::now()).is_some_and(|it| it.elapsed() < gap);
        self.read_ahead = match (more, is_fast) {
            (true, _) => READ_AHEAD,
            (false, true) => self.read_ahead.saturating_sub(1),
            (false, false) => 0,
        };
        // The spaces that begin a pasted line must not come on top of our own.
        let can_start = || entry.len() > LONG_ENTRY && !entry.ends_with(' ');
        self.is_under_way =
            key.is_some() && (more || is_fast) && (self.is_under_way || can_start());

        // Outside brackets this is tried once a line, since it looks at the whole entry.
        let is_time = !was_under_way || !had_more || entry.ends_with(['\n', '(']);
        if self.held.is_none() && self.is_under_way && more && is_time {
            self.held = Held::new(entry, options);
        }
        let Some(mut held) = self.held.take() else {
            return if self.is_under_way { Verdict::Pasted } else { Verdict::Typed };
        };
        held.text.extend(key);
        let ends_form = matches!(key, Some(')' | ']' | '}')) && held.scan(options);
        if more && key.is_some() && !ends_form {
            self.held = Some(held);
            return Verdict::Held;
        }
        Verdict::Release(held.text.split_off(held.shown))
    }

    /// Forgets the keys that are held back.
    pub fn abandon(&mut self) {
        (self.held, self.is_under_way) = (None, false);
    }
}

impl Held {
    /// There is none outside brackets, where any Enter may end the entry.
    fn new(entry: &str, options: ReaderOptions) -> Option<Self> {
        let outline = Outline::new(entry, options);
        // The last token may not be whole yet, so counting goes on from its start.
        let last = outline.pieces.last()?;
        let scanned = match last.role {
            Role::Open | Role::Close => last.place.end,
            _ => last.place.start,
        };
        let depth = outline.open.len();
        (depth > 0).then(|| Held { text: entry.to_owned(), shown: entry.len(), scanned, depth })
    }

    /// Counts the new brackets, and tells whether the last has closed.
    fn scan(&mut self, options: ReaderOptions) -> bool {
        let mut lexer = Lexer::new(self.text.as_bytes(), options);
        lexer.at = self.scanned;
        loop {
            match lexer.token() {
                Ok(Token::End) => return false,
                Ok(Token::Open(_)) => self.depth += 1,
                Ok(Token::Close(_)) if self.depth == 1 => return true,
                Ok(Token::Close(_)) => self.depth -= 1,
                Err(mistake) if mistake.wants_more() => return false,
                _ => {}
            }
            self.scanned = lexer.at;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_are_held_until_the_form_ends() {
        let entry = format!("(list (a{}", " b".repeat(LONG_ENTRY));
        let rest = "c) \")\" #\\) ; )\n #| ) |# |)| #(1))";
        let (mut paste, options) = (Paste::default(), ReaderOptions::default());
        let verdicts =
            Vec::from_iter(rest.chars().map(|c| paste.key(Some(c), &entry, true, options)));
        let (last, earlier) = verdicts.split_last().unwrap();
        assert!(earlier.iter().all(|verdict| *verdict == Verdict::Held), "{verdicts:?}");
        assert_eq!(*last, Verdict::Release(rest.into()));
    }
}
