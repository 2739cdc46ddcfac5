//! What can follow a `#`: vectors, booleans, labels, block comments and directives.

use super::collection::Collection;
use super::error::{ErrorKind, ReadError};
use super::lexer::{Abbreviation, Feed, Lexer, Named, Shape, Token};
use super::spelling::is_blank;
use crate::options::Brackets;
use crate::port::encoding;

impl<F: Feed> Lexer<F> {
    /// What follows a `#`. Comments and directives give no token.
    pub(super) fn after_hash(&mut self) -> Result<Option<Token>, ReadError> {
        let brackets = self.options.brackets;
        let collection = |collection| Token::Open(Shape::Collection(collection));
        let token = match self.peek() {
            _ if self.eat(b'(') => Token::Open(Shape::Vector),
            _ if brackets == Brackets::ListsAndVectors && self.eat(b'[') => {
                Token::Open(Shape::SquareVector)
            }
            _ if brackets == Brackets::Collections && self.eat(b'[') => {
                collection(Collection::Tuple)
            }
            _ if brackets == Brackets::Collections && self.eat(b'{') => {
                collection(Collection::Dictionary)
            }
            _ if self.eat(b';') => Token::DatumComment,
            _ if self.eat(b'\\') => Token::Char(self.character()?),
            _ if self.eat(b'|') => return self.block_comment().map(|()| None),
            _ if self.eat(b'!') => return self.directive(),
            _ if !self.options.liberal_symbols && self.eat(b':') => self.keyword()?,
            Some(mark @ (b'\'' | b'`' | b','))
                if !self.options.liberal_symbols && self.eat(mark) =>
            {
                Token::Abbreviation(match mark {
                    b'\'' => Abbreviation::Syntax,
                    b'`' => Abbreviation::Quasisyntax,
                    _ if self.eat(b'@') => Abbreviation::UnsyntaxSplicing,
                    _ => Abbreviation::Unsyntax,
                })
            }
            Some(b'&' | b'$' | b'{' | b'<' | b'>' | b'/') if !self.options.liberal_symbols => {
                return Err(self.foreign_mark());
            }
            Some(b'0'..=b'9') if !self.options.liberal_symbols => self.label()?,
            _ => {
                self.skip_atom();
                match &*self.lexeme().to_ascii_lowercase().into_bytes() {
                    b"#t" | b"#true" => Token::Bool(true),
                    b"#f" | b"#false" => Token::Bool(false),
                    b"#u8" | b"#vu8" if self.eat(b'(') => Token::Open(Shape::Bytevector),
                    b"#lang" => return self.language().map(|()| None),
                    [b'#', b'b' | b'o' | b'd' | b'x' | b'e' | b'i', ..] => Token::Atom,
                    _ if self.options.liberal_symbols => Token::Atom,
                    _ => return Err(self.foreign_syntax()),
                }
            }
        };
        Ok(Some(token))
    }

    fn label(&mut self) -> Result<Token, ReadError> {
        self.skip_while(|byte| byte.is_ascii_digit());
        match self.lexeme()[1..].parse() {
            Ok(number) if self.eat(b'=') => Ok(Token::Label(number)),
            Ok(number) if self.eat(b'#') => Ok(Token::Reference(number)),
            Ok(_) => {
                self.skip_atom();
                Err(self.foreign_syntax())
            }
            Err(_) => Err(self.error("the number of this label is too large")),
        }
    }

    fn block_comment(&mut self) -> Result<(), ReadError> {
        let mut depth = 1_usize;
        while depth > 0 {
            self.skip_while(|byte| byte != b'|' && byte != b'#');
            match self.next_char() {
                Some('|') if self.eat(b'#') => depth -= 1,
                Some('#') if self.eat(b'|') => depth += 1,
                Some(_) => {}
                None => {
                    let message = "this #| comment is never closed with |#";
                    return Err(ReadError::new(ErrorKind::Unfinished, self.opening(2), message));
                }
            }
        }
        Ok(())
    }

    fn directive(&mut self) -> Result<Option<Token>, ReadError> {
        let named = |named| Ok(Some(Token::Named(named)));
        self.skip_atom();
        match &*self.lexeme().to_ascii_lowercase() {
            "#!fold-case" => self.options.fold_case = true,
            "#!no-fold-case" => self.options.fold_case = false,
            "#!r7rs" | "#!r6rs" | "#!chezscheme" => {}
            "#!eof" => return named(Named::Eof),
            "#!unspecific" => return named(Named::Unspecified),
            "#!default" => return named(Named::Marker("!default")),
            "#!optional" => return named(Named::Marker("!optional")),
            "#!key" => return named(Named::Marker("key")),
            "#!rest" => return named(Named::Marker("rest")),
            word if word == "#!" || word.starts_with("#!/") => self.script_header(),
            _ if self.starts_file && self.in_header() => {
                self.skip_while(|byte| !matches!(byte, b'\n' | b'\r' | b'(' | b';'))
            }
            _ => return Err(self.foreign_syntax()),
        }
        Ok(None)
    }

    fn keyword(&mut self) -> Result<Token, ReadError> {
        if self.eat(b'|') {
            return self.quoted(b'|').map(|()| Token::Keyword);
        }
        self.skip_atom();
        let name = self.lexeme()[2..].to_owned();
        if name.is_empty() {
            return Err(self.error("a keyword needs a name after #:"));
        }
        self.unescaped = if self.options.fold_case { name.to_lowercase() } else { name };
        Ok(Token::Keyword)
    }

    /// Whether no more than blanks and one `#!` line come before the current token.
    fn in_header(&self) -> bool {
        let before = encoding::decode(&self.feed.bytes()[..self.start]);
        let before = before.trim_matches(is_blank);
        before.is_empty() || (before.starts_with("#!") && !before.contains('\n'))
    }

    /// Skips a `#!` line, and on to the `!#` that Guile wants a few lines after it. A `#!` that
    /// has its line to itself opens a comment of any length.
    fn script_header(&mut self) {
        self.skip_line();
        let most_lines = if self.lexeme().trim_end() == "#!" { usize::MAX } else { 8 };
        let mut end = self.at;
        let mut lines =
            self.feed.bytes()[end..].split_inclusive(|&byte| byte == b'\n').take(most_lines);
        let is_closed = lines.any(|line| {
            end += line.len();
            line.trim_ascii() == b"!#"
        });
        if is_closed {
            self.at = end;
        }
    }

    /// What follows `#lang`.
    fn language(&mut self) -> Result<(), ReadError> {
        self.skip_while(|byte| byte == b' ' || byte == b'\t');
        let name = self.at;
        self.skip_atom();
        if matches!(&self.feed.bytes()[name..self.at], b"sicp" | b"r7rs") {
            return Ok(());
        }
        Err(self
            .error(format!("{} is not a language that cekko runs", self.excerpt().trim_end()))
            .with_help("cekko accepts #lang sicp and #lang r7rs; plain Scheme needs no such line"))
    }
}
