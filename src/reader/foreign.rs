//! The `#` syntaxes of other Schemes. Each is an error, but the lexer passes over just as much as
//! that Scheme would read, so that the parser can skip it where it is not meant for cekko.

use super::error::{ErrorKind, ReadError};
use super::lexer::{Feed, Lexer};

impl<F: Feed> Lexer<F> {
    /// Passes over what begins with a `#` and the punctuation mark that comes next.
    pub(super) fn foreign_mark(&mut self) -> ReadError {
        let mark = self.next_char();
        let first_line = match mark {
            // Guile's symbols and Chez's generated ones.
            Some('{') => {
                self.skip_on_line_past(b'}');
                self.eat(b'#');
                self.at
            }
            // Gauche's regular expressions, with their flag.
            Some('/') => {
                self.skip_on_line_past(b'/');
                self.skip_atom();
                self.at
            }
            Some('<') if self.eat(b'<') || self.eat(b'#') => self.skip_here_document(),
            Some('<') => {
                self.skip_atom();
                self.at
            }
            // Chicken's blocks of C.
            Some('>') => {
                while self.next_char().is_some_and(|c| c != '<' || !self.eat(b'#')) {}
                self.start + 2
            }
            _ => return self.unknown_syntax(ErrorKind::Prefix),
        };
        let end = std::mem::replace(&mut self.at, first_line);
        let error = self.unknown_syntax(ErrorKind::Malformed);
        self.at = end;
        error
    }

    /// The error for the `#` and the word that have just been passed.
    pub(super) fn foreign_syntax(&mut self) -> ReadError {
        let is_attached = matches!(self.peek(), Some(b'(' | b'[' | b'"' | b'|'));
        let is_prefix = match &self.feed.bytes()[self.start + 1..self.at] {
            [b'!' | b'%', ..] => false,
            b"ci" | b"cs" | [b'+', ..] => true,
            _ => is_attached,
        };
        self.unknown_syntax(if is_prefix { ErrorKind::Prefix } else { ErrorKind::Malformed })
    }

    fn skip_on_line_past(&mut self, closer: u8) {
        let mut escaped = false;
        self.skip_while(|byte| {
            let goes_on = byte != b'\n' && (escaped || byte != closer);
            escaped = !escaped && byte == b'\\';
            goes_on
        });
        self.eat(closer);
    }

    /// The rest of this line is a tag, and the text ends with the next line that is the same.
    /// Returns where the tag ends.
    fn skip_here_document(&mut self) -> usize {
        let start = self.at;
        self.skip_line();
        let tag = start..self.at;
        while self.eat(b'\r') | self.eat(b'\n') {
            let line = self.at;
            self.skip_line();
            if self.feed.bytes()[line..self.at] == self.feed.bytes()[tag.clone()] {
                break;
            }
        }
        tag.end
    }

    fn unknown_syntax(&self, kind: ErrorKind) -> ReadError {
        let error =
            ReadError::new(kind, self.start..self.at, format!("unknown syntax {}", self.excerpt()));
        match self.feed.bytes()[self.start..self.at] {
            [b'#', b'<', ..] => error.with_help("an object that prints as #<...> cannot be read"),
            _ => error,
        }
    }
}
