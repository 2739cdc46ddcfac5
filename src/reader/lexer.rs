//! From bytes to tokens.
//!
//! Invariant: the lexer asks its feed for no byte that it does not need, so `read` never waits
//! for input beyond its datum. And it always moves forward, even past an error.

use std::borrow::Cow;

use super::collection::Collection;
use super::error::ReadError;
use super::spelling::{is_blank, is_delimiter, straightened};
use crate::options::{Brackets, Dots, ReaderOptions};
use crate::port::encoding;

/// Text that may still be arriving.
pub trait Feed {
    /// All that has arrived.
    fn bytes(&self) -> &[u8];

    /// Waits for more, and returns false if none will come.
    fn extend(&mut self) -> bool;

    /// Hears how many bytes the lexer's own buffer takes.
    fn weigh(&mut self, _: usize) {}
}

impl Feed for &[u8] {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }

    fn extend(&mut self) -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Open(Shape),
    /// `)`, `]` or `}`.
    Close(char),
    Dot,
    Abbreviation(Abbreviation),
    /// `#;`
    DatumComment,
    /// `#1=`
    Label(u32),
    /// `#1#`
    Reference(u32),
    Bool(bool),
    Char(char),
    /// Its characters are in [`Lexer::unescaped`].
    String,
    /// A symbol between bars. Its name is in [`Lexer::unescaped`].
    BarredSymbol,
    /// `#:name`, whose name is there too.
    Keyword,
    /// `#!optional` and its like, as MIT Scheme and Chez have them.
    Named(Named),
    /// A number or a symbol.
    Atom,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Named {
    Eof,
    Unspecified,
    /// It is read as the keyword of this name.
    Marker(&'static str),
}

/// What an opening bracket begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    List,
    SquareList,
    Vector,
    SquareVector,
    Bytevector,
    Collection(Collection),
}

impl Shape {
    pub fn opener(self) -> &'static str {
        match self {
            Shape::List => "(",
            Shape::SquareList => "[",
            Shape::Vector => "#(",
            Shape::SquareVector => "#[",
            Shape::Bytevector => "#u8(",
            Shape::Collection(collection) => collection.opener(),
        }
    }

    pub fn closer(self) -> char {
        match self.opener().as_bytes() {
            [.., b'['] => ']',
            [.., b'{'] => '}',
            _ => ')',
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Abbreviation {
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
    Syntax,
    Quasisyntax,
    Unsyntax,
    UnsyntaxSplicing,
}

impl Abbreviation {
    /// Those that the printer uses too.
    pub const PRINTED: [Self; 4] =
        [Self::Quote, Self::Quasiquote, Self::Unquote, Self::UnquoteSplicing];

    pub fn mark(self) -> &'static str {
        match self {
            Abbreviation::Quote => "'",
            Abbreviation::Quasiquote => "`",
            Abbreviation::Unquote => ",",
            Abbreviation::UnquoteSplicing => ",@",
            Abbreviation::Syntax => "#'",
            Abbreviation::Quasisyntax => "#`",
            Abbreviation::Unsyntax => "#,",
            Abbreviation::UnsyntaxSplicing => "#,@",
        }
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Abbreviation::Quote => "quote",
            Abbreviation::Quasiquote => "quasiquote",
            Abbreviation::Unquote => "unquote",
            Abbreviation::UnquoteSplicing => "unquote-splicing",
            Abbreviation::Syntax => "syntax",
            Abbreviation::Quasisyntax => "quasisyntax",
            Abbreviation::Unsyntax => "unsyntax",
            Abbreviation::UnsyntaxSplicing => "unsyntax-splicing",
        }
    }
}

pub struct Lexer<F> {
    pub feed: F,
    /// `fold_case` follows the directives that have been passed.
    pub options: ReaderOptions,
    /// Where the last token starts.
    pub start: usize,
    /// Where the last token ends.
    pub at: usize,
    /// Whether byte 0 is the first of a file, where any `#!` line is a comment.
    pub starts_file: bool,
    pub unescaped: String,
}

/// The bytes that are certain not to end an atom.
static IN_ATOM: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] =
            !matches!(byte, b'(' | b')' | b'[' | b']' | b'{' | b'}' | b'"' | b';' | b'|');
        byte += 1;
    }
    table
};

impl<F: Feed> Lexer<F> {
    pub fn new(feed: F, options: ReaderOptions) -> Self {
        Lexer { feed, options, start: 0, at: 0, starts_file: false, unescaped: String::new() }
    }

    /// The next token after any blanks, comments and directives.
    #[inline]
    pub fn token(&mut self) -> Result<Token, ReadError> {
        loop {
            self.skip_blanks();
            self.start = self.at;
            let Some(c) = self.next_char() else { return Ok(Token::End) };
            return Ok(match c {
                '(' => Token::Open(Shape::List),
                ')' => Token::Close(c),
                '[' | ']' | '{' | '}' if self.ends_atom(c) => self.bracket(c),
                '\'' => Token::Abbreviation(Abbreviation::Quote),
                '`' => Token::Abbreviation(Abbreviation::Quasiquote),
                ',' if self.eat(b'@') => Token::Abbreviation(Abbreviation::UnquoteSplicing),
                ',' => Token::Abbreviation(Abbreviation::Unquote),
                '"' => self.quoted(b'"').map(|()| Token::String)?,
                '|' if self.ends_atom(c) => self.quoted(b'|').map(|()| Token::BarredSymbol)?,
                '#' => match self.after_hash()? {
                    Some(token) => token,
                    None => continue,
                },
                _ if c.is_control() || straightened(c).is_some() => return Err(self.unexpected(c)),
                _ => {
                    self.skip_atom();
                    match (c == '.' && self.at == self.start + 1).then_some(self.options.dots) {
                        Some(Dots::Pairs) => Token::Dot,
                        Some(Dots::Ignored) => continue,
                        Some(Dots::Symbols) | None => Token::Atom,
                    }
                }
            });
        }
    }

    fn bracket(&self, c: char) -> Token {
        match (c, self.options.brackets) {
            ('[', Brackets::Interchangeable) => Token::Open(Shape::List),
            (']', Brackets::Interchangeable) => Token::Close(')'),
            ('[', Brackets::Collections) => Token::Open(Shape::Collection(Collection::Vector)),
            ('[', _) => Token::Open(Shape::SquareList),
            ('{', _) => Token::Open(Shape::Collection(Collection::Map)),
            _ => Token::Close(c),
        }
    }

    /// Whether `c` ends a number or a symbol, under the options.
    #[inline]
    pub(super) fn ends_atom(&self, c: char) -> bool {
        match c {
            '[' | ']' => self.options.brackets != Brackets::Letters,
            '{' | '}' => self.options.brackets == Brackets::Collections,
            '|' => !self.options.liberal_symbols,
            _ => is_delimiter(c),
        }
    }

    /// The last token as it was written.
    #[inline]
    pub fn lexeme(&self) -> Cow<'_, str> {
        encoding::decode(&self.feed.bytes()[self.start..self.at])
    }

    /// Passes over blanks and line comments.
    #[inline]
    pub(super) fn skip_blanks(&mut self) {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\n'));
            match self.peek_char() {
                Some((';', _)) => self.skip_line(),
                Some((c, size)) if is_blank(c) => self.at += size,
                _ => return,
            }
        }
    }

    #[cold]
    fn unexpected(&self, c: char) -> ReadError {
        match straightened(c) {
            Some(plain) => self
                .error(format!("a curly quote {c} stands where Scheme needs {plain}"))
                .with_help("word processors and web pages curl quotes; retype them"),
            None => self.error(format!("unexpected control character U+{:04X}", u32::from(c))),
        }
    }

    /// An error in the current token.
    pub(super) fn error(&self, message: impl Into<String>) -> ReadError {
        ReadError::malformed(self.start..self.at, message)
    }

    /// The first `len` bytes of the current token.
    pub(super) fn opening(&self, len: usize) -> std::ops::Range<usize> {
        self.start..self.start + len
    }

    /// The current token, cut to a length that suits a message.
    pub(super) fn excerpt(&self) -> String {
        let lexeme = self.lexeme();
        match lexeme.char_indices().nth(40) {
            Some((cut, _)) => format!("{}...", &lexeme[..cut]),
            None => lexeme.into_owned(),
        }
    }

    #[inline]
    pub(super) fn skip_atom(&mut self) {
        loop {
            self.skip_while(|byte| IN_ATOM[usize::from(byte)]);
            match self.peek_char() {
                Some((' ' | ')', _)) => return,
                Some((c, size)) if !self.ends_atom(c) => self.at += size,
                _ => return,
            }
        }
    }

    pub(super) fn skip_line(&mut self) {
        self.skip_while(|byte| byte != b'\n' && byte != b'\r');
    }

    #[inline]
    pub(super) fn skip_while(&mut self, mut skip: impl FnMut(u8) -> bool) {
        loop {
            let rest = &self.feed.bytes()[self.at..];
            let stop = rest.iter().position(|&byte| !skip(byte));
            self.at += stop.unwrap_or(rest.len());
            if stop.is_some() || !self.feed.extend() {
                return;
            }
        }
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        if self.at == self.feed.bytes().len() {
            self.feed.extend();
        }
        self.feed.bytes().get(self.at).copied()
    }

    /// Passes over the next byte if it is `expected`.
    pub(super) fn eat(&mut self, expected: u8) -> bool {
        let found = self.peek() == Some(expected);
        self.at += usize::from(found);
        found
    }

    /// The next character, and its size in bytes.
    #[inline]
    pub(super) fn peek_char(&mut self) -> Option<(char, usize)> {
        match self.feed.bytes().get(self.at) {
            Some(&byte) if byte.is_ascii() => Some((byte.into(), 1)),
            _ => self.wait_for_char(),
        }
    }

    #[cold]
    fn wait_for_char(&mut self) -> Option<(char, usize)> {
        while encoding::is_partial(&self.feed.bytes()[self.at..]) && self.feed.extend() {}
        encoding::first_char(&self.feed.bytes()[self.at..])
    }

    #[inline]
    pub(super) fn next_char(&mut self) -> Option<char> {
        let (c, size) = self.peek_char()?;
        self.at += size;
        Some(c)
    }
}
