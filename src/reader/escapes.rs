//! The tokens that have escapes: strings, symbols between bars, and characters.

use super::error::{ErrorKind, ReadError};
use super::lexer::{Feed, Lexer};
use super::metered::WINDOW;
use super::spelling::{CHARACTER_NAMES, ESCAPES, NULL_ESCAPE, is_blank, other_character_names};
use crate::code::scratch::footprint;
use crate::port::encoding;

impl<F: Feed> Lexer<F> {
    /// Reads up to the closing `quote`, into `unescaped`. A bad escape is reported only then, so
    /// that whoever goes on does not take the rest of the string for code.
    pub(super) fn quoted(&mut self, quote: u8) -> Result<(), ReadError> {
        self.unescaped.clear();
        let mut outcome = Ok(());
        loop {
            let (run, mut len) = (self.at, 0);
            // A long run is copied in parts, which end between characters.
            self.skip_while(|byte| {
                len += 1;
                let goes_on = len < WINDOW || byte & 0xC0 == 0x80 && len < WINDOW + 4;
                goes_on && byte != quote && byte != b'\\' && byte != b'\r'
            });
            self.feed.weigh(footprint::<u8>(self.unescaped.len(), self.unescaped.capacity()));
            self.unescaped += &encoding::decode(&self.feed.bytes()[run..self.at]);
            match self.next_char() {
                Some('\\') => outcome = outcome.and(self.escape()),
                Some('\r') => {
                    self.eat(b'\n');
                    self.unescaped.push('\n');
                }
                Some(c) if c == char::from(quote) => return outcome,
                Some(c) => self.unescaped.push(c),
                None => {
                    let (kind, message) = match quote {
                        b'"' => (ErrorKind::UnclosedString, "this string is never closed"),
                        _ => (ErrorKind::Unfinished, "this | is never closed"),
                    };
                    return Err(ReadError::new(kind, self.opening(1), message));
                }
            }
        }
    }

    /// What follows a backslash.
    fn escape(&mut self) -> Result<(), ReadError> {
        let start = self.at - 1;
        if let Some(letters) = self.options.only_escapes {
            return self.listed_escape(start, letters);
        }
        let indented = self.skip_indentation();
        if self.eat(b'\r') | self.eat(b'\n') {
            self.skip_indentation();
            return Ok(());
        }
        let letter = if indented { Some(' ') } else { self.next_char() };
        let meant = match letter {
            None => return Ok(()),
            Some(c @ ('"' | '\\' | '|' | '\'')) => c,
            Some('x' | 'X') => self.hex_escape(start)?,
            Some(c) => ESCAPES.iter().find(|it| it.0 == c).map(|it| it.1).ok_or_else(|| {
                ReadError::malformed(start..self.at, format!("unknown escape \\{c}"))
                    .with_help("write \\\\ for a backslash, or \\x41; for a character by its code")
            })?,
        };
        self.unescaped.push(meant);
        Ok(())
    }

    /// What follows a backslash, in a language that allows only these `letters` there.
    fn listed_escape(&mut self, start: usize, letters: &str) -> Result<(), ReadError> {
        let Some(c) = self.next_char() else { return Ok(()) };
        if !letters.contains(c) {
            let all: Vec<_> = letters.chars().map(|letter| format!("\\{letter}")).collect();
            let message = format!("unknown escape \\{}", c.escape_debug());
            let help = format!("the escapes are {}", all.join(" "));
            return Err(ReadError::malformed(start..self.at, message).with_help(help));
        }
        let meant = ESCAPES.iter().chain([&NULL_ESCAPE]).find(|it| it.0 == c);
        self.unescaped.push(meant.map_or(c, |it| it.1));
        Ok(())
    }

    /// Passes over blanks within a line, and tells whether there were any.
    fn skip_indentation(&mut self) -> bool {
        let start = self.at;
        while let Some((c, size)) = self.peek_char()
            && is_blank(c)
            && !matches!(c, '\n' | '\r')
        {
            self.at += size;
        }
        self.at > start
    }

    fn hex_escape(&mut self, start: usize) -> Result<char, ReadError> {
        let first = self.at;
        self.skip_while(|byte| byte.is_ascii_hexdigit());
        let c = from_hex(&encoding::decode(&self.feed.bytes()[first..self.at]));
        // Guile writes two digits and no semicolon.
        let digits = self.at - first;
        if digits == 0 || !(self.eat(b';') || digits == 2) {
            let message = "a \\x escape needs hexadecimal digits and a semicolon, as in \\x41;";
            return Err(ReadError::malformed(start..self.at, message));
        }
        c.ok_or_else(|| ReadError::malformed(start..self.at, NO_SUCH_CODE))
    }

    /// What follows `#\`.
    pub(super) fn character(&mut self) -> Result<char, ReadError> {
        let Some(first) = self.next_char() else {
            let message = "the text ends where #\\ needs a character";
            return Err(ReadError::new(ErrorKind::Unfinished, self.opening(2), message));
        };
        let after_first = self.at;
        if !self.ends_atom(first) {
            self.skip_atom();
        }
        if let Some(names) = self.options.only_characters {
            let written = &self.lexeme()[2..];
            if !names.contains(&written) && written.len() > 1 {
                let help = format!("a character is ASCII, or one of #\\{}", names.join(" #\\"));
                return Err(self
                    .error(format!("unknown character {}", self.excerpt()))
                    .with_help(help));
            }
        }
        if self.at == after_first {
            return Ok(first);
        }
        // R5RS programs write `#\Space`, and no two names differ only in case.
        let name = self.lexeme()[2..].to_ascii_lowercase();
        let mut names = CHARACTER_NAMES.into_iter().chain(other_character_names());
        match (names.find(|it| it.0 == name), name.strip_prefix('x')) {
            (Some((_, c)), _) => Ok(c),
            (_, Some(digits)) if digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                from_hex(digits).ok_or_else(|| self.error(NO_SUCH_CODE))
            }
            _ => Err(self.error(format!("unknown character name {}", self.excerpt()))),
        }
    }
}

const NO_SUCH_CODE: &str = "no Unicode character has this code";

fn from_hex(digits: &str) -> Option<char> {
    u32::from_str_radix(digits, 16).ok().and_then(char::from_u32)
}
