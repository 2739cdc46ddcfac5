//! The structure of an entry that is still being typed, as the reader's own lexer sees it.

use std::ops::Range;

use crate::options::ReaderOptions;
use crate::reader::lexer::{Lexer, Token};
use crate::repl::commands::{self, Argument};
use crate::repl::input::blank_len;

pub struct Outline<'a> {
    pub text: &'a str,
    /// Whatever lies between them is blank or a comment.
    pub pieces: Vec<Piece>,
    /// The lists that are open at the end, outermost first.
    pub open: Vec<List>,
}

pub struct Piece {
    pub role: Role,
    pub place: Range<usize>,
    /// For a bracket, the position among the pieces of the one that matches it.
    pub partner: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Open,
    Close,
    /// A quote or the like, which needs a datum after it.
    Prefix,
    /// A symbol or a number.
    Atom,
    String,
    /// A boolean or a character.
    Constant,
    /// A string, a block comment or the like that has not ended.
    Unfinished,
    Mistake,
    /// A comma and a command's name.
    Command,
    /// The rest of a command's line, if that is not Scheme.
    Argument(Argument),
}

pub struct List {
    /// Positions among the pieces: of the bracket, and of the start of each element.
    pub bracket: usize,
    pub elements: Vec<usize>,
    /// Whether it is quoted, or inside a list that is.
    pub quoted: bool,
}

impl<'a> Outline<'a> {
    pub fn new(text: &'a str, options: ReaderOptions) -> Self {
        let mut outline = Outline { text, pieces: Vec::new(), open: Vec::new() };
        let mut lexer = Lexer::new(text.as_bytes(), options);
        loop {
            if outline.open.is_empty() && outline.last_role() != Some(Role::Prefix) {
                let start = lexer.at + blank_len(&text.as_bytes()[lexer.at..]);
                if text[start..].starts_with(',') {
                    lexer.at = outline.command(start);
                    continue;
                }
            }
            let role = match lexer.token() {
                Ok(Token::End) => return outline,
                Ok(Token::Open(_)) => Role::Open,
                Ok(Token::Close(_)) => Role::Close,
                Ok(Token::Abbreviation(_) | Token::DatumComment | Token::Label(_)) => Role::Prefix,
                Ok(Token::String) => Role::String,
                Ok(Token::Bool(_) | Token::Char(_)) => Role::Constant,
                Ok(_) => Role::Atom,
                Err(mistake) if mistake.wants_more() => Role::Unfinished,
                Err(_) => Role::Mistake,
            };
            lexer.at = text.ceil_char_boundary(lexer.at);
            outline.push(role, lexer.start..lexer.at);
        }
    }

    /// Adds the command at `start`, and returns where Scheme text goes on.
    fn command(&mut self, start: usize) -> usize {
        let line = self.text[start..].lines().next().unwrap_or_default();
        let name_end = start + line.find(char::is_whitespace).unwrap_or(line.len());
        let line_end = start + line.len();
        self.push(Role::Command, start..name_end);
        match commands::find(&self.text[start + 1..name_end]).map(|command| command.argument) {
            Some(Argument::Form(_)) => return name_end,
            _ if name_end == line_end => {}
            argument => {
                let start = line_end - self.text[name_end..line_end].trim_start().len();
                self.push(Role::Argument(argument.unwrap_or(Argument::Nothing)), start..line_end);
            }
        }
        line_end
    }

    fn push(&mut self, role: Role, place: Range<usize>) {
        let here = self.pieces.len();
        let prefix = self.pieces.last().filter(|last| last.role == Role::Prefix);
        let prefix = prefix.map(|prefix| &self.text[prefix.place.clone()]);
        let mut piece = Piece { role, place, partner: None };
        if role == Role::Close {
            match self.open.pop() {
                Some(list) => {
                    piece.partner = Some(list.bracket);
                    self.pieces[list.bracket].partner = Some(here);
                }
                None => piece.role = Role::Mistake,
            }
        } else if let (Some(list), None) = (self.open.last_mut(), prefix) {
            list.elements.push(here);
        }
        if role == Role::Open {
            let inside_quoted = self.open.last().is_some_and(|list| list.quoted);
            let quoted = prefix.map_or(inside_quoted, |prefix| prefix == "'");
            self.open.push(List { bracket: here, elements: Vec::new(), quoted });
        }
        self.pieces.push(piece);
    }

    pub fn last_role(&self) -> Option<Role> {
        self.pieces.last().map(|piece| piece.role)
    }

    pub fn is_complete(&self) -> bool {
        self.open.is_empty() && !matches!(self.last_role(), Some(Role::Prefix | Role::Unfinished))
    }

    /// The text of the piece at this position.
    pub fn spelling(&self, position: usize) -> &'a str {
        &self.text[self.pieces[position].place.clone()]
    }

    /// The name that `list` begins with, if it may be a call or a special form.
    pub fn operator(&self, list: &List) -> Option<&'a str> {
        let &first = list.elements.first()?;
        let is_code = !list.quoted && matches!(self.spelling(list.bracket), "(" | "[");
        let is_name = self.pieces[first].role == Role::Atom && !is_number(self.spelling(first));
        (is_code && is_name).then(|| self.spelling(first))
    }
}

/// Whether an atom is spelled as a number is.
pub fn is_number(atom: &str) -> bool {
    crate::number::Literal::scan(atom, 10).is_ok()
}
