//! Brackets, looked at without building anything: where a datum ends, and which bracket or quote
//! is the likely cause when they do not balance.
//!
//! The parser notices an imbalance far from its cause. Indentation shows what the writer meant,
//! so the cause is taken to be the first place where the two disagree.

use super::error::{ErrorKind, ReadError};
use super::lexer::{Feed, Lexer, Shape, Token};
use super::spelling::straightened;
use crate::code::scratch::vec_footprint;
use crate::options::ReaderOptions;
use crate::port::encoding;
use crate::value::{Fault, Source, Span};

/// The longest text whose layout is examined. No limit can stop that.
const MAX_EXAMINED: usize = 512 << 10;

/// What [`skip_datum`] passed over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Skipped {
    Nothing,
    Datum,
    /// A datum with an error that no further text could mend.
    Flawed,
    Unfinished,
}

/// Whether `text` ends inside a datum or comment that more text could finish.
pub fn is_incomplete(text: &str, options: ReaderOptions) -> bool {
    let mut lexer = Lexer::new(text.as_bytes(), options);
    loop {
        match skip_datum(&mut lexer) {
            Skipped::Datum => {}
            skipped => return skipped == Skipped::Unfinished,
        }
    }
}

/// Passes over one datum, errors and all.
pub(super) fn skip_datum(lexer: &mut Lexer<impl Feed>) -> Skipped {
    let mut closers = Vec::new();
    // For each outermost quote, label or `#;` that awaits a datum: whether it discards it.
    let mut prefixes = Vec::new();
    let mut flawed = false;
    // Whether the parser may skip a bad token from here on.
    let mut lenient = false;
    loop {
        let token = lexer.token();
        lenient |= matches!(&lexer.feed.bytes()[lexer.start..lexer.at], b"#;" | b"cond-expand");
        match token {
            Ok(Token::End) if flawed => return Skipped::Flawed,
            Ok(Token::End) if closers.is_empty() && prefixes.is_empty() => return Skipped::Nothing,
            Ok(Token::End) => return Skipped::Unfinished,
            Err(error) if error.wants_more() && !flawed => return Skipped::Unfinished,
            Err(error) if error.kind == ErrorKind::Prefix && lenient => {
                prefixes.extend(closers.is_empty().then_some(false));
                continue;
            }
            Err(_) => flawed |= !lenient,
            Ok(Token::Open(shape)) => {
                closers.push(shape.closer());
                lexer.feed.weigh(vec_footprint(&closers));
            }
            Ok(Token::Close(closer)) => flawed |= closers.pop() != Some(closer),
            Ok(token @ (Token::Abbreviation(_) | Token::Label(_) | Token::DatumComment)) => {
                prefixes.extend(closers.is_empty().then_some(token == Token::DatumComment));
                continue;
            }
            Ok(_) => {}
        }
        if closers.is_empty() {
            match prefixes.iter().rposition(|&discards| discards) {
                _ if flawed => return Skipped::Flawed,
                Some(comment) => prefixes.truncate(comment),
                None => return Skipped::Datum,
            }
        }
    }
}

pub(super) fn unclosed(shape: Shape, start: usize) -> ReadError {
    let opener = shape.opener();
    let message = format!("this {opener} is never closed");
    ReadError::new(ErrorKind::UnclosedList, start..start + opener.len(), message)
}

/// The fault for `error`, which was found in `source` by reading from byte `start`.
pub(super) fn fault_in(
    source: Source,
    error: ReadError,
    start: usize,
    options: ReaderOptions,
) -> Fault {
    let error = likely_cause(error, source.text().as_bytes(), start, source.first_line, options);
    let (start, end) = (error.place.start as u32, error.place.end as u32);
    error.at(Span { source, start, end })
}

/// A better account of `error`, which was found by reading `text` from byte `start`.
pub(super) fn likely_cause(
    error: ReadError,
    text: &[u8],
    start: usize,
    first_line: usize,
    options: ReaderOptions,
) -> ReadError {
    if text.len() > MAX_EXAMINED {
        return error;
    }
    let tokens = || layout(text, start, first_line, options);
    let before = || tokens().take_while(|token| token.start <= error.place.start);
    let imbalance = match error.kind {
        ErrorKind::UnclosedList => missing_close(tokens(), text),
        ErrorKind::Unopened => early_close(before()),
        ErrorKind::UnclosedString => None,
        ErrorKind::Malformed | ErrorKind::Prefix | ErrorKind::Unfinished => return error,
    };
    let open_string = error.kind == ErrorKind::UnclosedString;
    let runaway = before()
        .filter(|token| token.token == Token::String)
        .find_map(|string| runaway_string(text, string.start, string.end, open_string));
    let last = || runaway_string(text, error.place.start, text.len(), false);
    runaway.or_else(|| open_string.then(last)?).or(imbalance).unwrap_or(error)
}

/// A token and its place on the page.
#[derive(Clone, Copy)]
struct Placed {
    token: Token,
    start: usize,
    end: usize,
    line: usize,
    column: usize,
    /// The column of the first token on its line.
    indentation: usize,
}

impl Placed {
    fn leads_line(&self) -> bool {
        self.column == self.indentation
    }
}

/// The tokens of `text` from byte `start`, up to the first that is malformed.
fn layout(
    text: &[u8],
    start: usize,
    mut line: usize,
    options: ReaderOptions,
) -> impl Iterator<Item = Placed> {
    let mut lexer = Lexer::new(text, options);
    (lexer.at, lexer.starts_file) = (start, true);
    let (mut measured, mut column, mut first_on_line) = (0, 0, None);
    std::iter::from_fn(move || {
        let token = lexer.token().ok().filter(|&token| token != Token::End)?;
        for c in encoding::decode(&text[measured..lexer.start]).chars() {
            match c {
                '\n' => (line, column, first_on_line) = (line + 1, 0, None),
                '\t' => column = column / 8 * 8 + 8,
                _ => column += 1,
            }
        }
        measured = lexer.start;
        let indentation = *first_on_line.get_or_insert(column);
        Some(Placed { token, start: lexer.start, end: lexer.at, line, column, indentation })
    })
}

/// In the datum that never ends, the first list that holds a line indented as if it did not.
fn missing_close(tokens: impl Iterator<Item = Placed>, text: &[u8]) -> Option<ReadError> {
    let mut open = Vec::new();
    let mut suspect = None;
    for placed in tokens {
        if let Token::Close(_) = placed.token {
            open.pop();
            suspect.take_if(|_| open.is_empty());
            continue;
        }
        if let Some((shape, start, margin)) = open.last_mut()
            && placed.leads_line()
        {
            // A bracket that ends its line lets its first element set the margin.
            let margin: usize = *Option::get_or_insert(margin, placed.column.saturating_sub(1));
            if placed.column <= margin {
                suspect.get_or_insert((*shape, *start, placed.line));
            }
        }
        if let Token::Open(shape) = placed.token {
            open.push((shape, placed.start, margin(placed, text)));
        }
    }
    let (shape, start, line) = suspect?;
    let closer = shape.closer();
    let help = format!("by the indentation, a {closer} is missing before line {line}");
    Some(unclosed(shape, start).with_help(help))
}

/// The column that the elements of `list` are expected to be to the right of, if its own line
/// tells. A `lambda` often hangs: its body is indented from the start of the line.
fn margin(list: Placed, text: &[u8]) -> Option<usize> {
    match &text[list.end..] {
        [b'\n' | b'\r', ..] => None,
        rest if rest.starts_with(b"lambda") => Some(list.indentation),
        _ => Some(list.column),
    }
}

/// Since the last form at the left edge, the first bracket that closes a list although the next
/// line is indented as a part of that list.
fn early_close(tokens: impl Iterator<Item = Placed>) -> Option<ReadError> {
    let mut open = Vec::new();
    let mut just_closed: Option<(Placed, Placed)> = None;
    let mut suspect = None;
    for placed in tokens {
        let previous = just_closed.take();
        if let Token::Close(_) = placed.token {
            just_closed = open.pop().map(|list| (list, placed));
            continue;
        }
        if placed.column == 0 && open.is_empty() {
            suspect = None;
        } else if let Some((list, close)) = previous
            && placed.leads_line()
            && list.leads_line()
            && placed.column > list.column
        {
            suspect.get_or_insert((list.line, close, placed.line));
        }
        if let Token::Open(_) = placed.token {
            open.push(placed);
        }
    }
    let (first, Placed { token: Token::Close(closer), start, end, .. }, next) = suspect? else {
        return None;
    };
    let help = format!(
        "it ends the list from line {first}, but line {next} is indented as a part of that"
    );
    let message = format!("this line has one {closer} too many");
    Some(ReadError::new(ErrorKind::Unopened, start..end, message).with_help(help))
}

/// Blames the string from `start` to `end` if it looks as if it should have ended on its first
/// line: that line has a lone curly quote or, if some quote is known to be `missing`, ends like code.
fn runaway_string(text: &[u8], start: usize, end: usize, missing: bool) -> Option<ReadError> {
    let string = &text[start..end];
    let line_end = memchr::memchr(b'\n', string).or((end == text.len()).then_some(string.len()))?;
    let line = encoding::decode(&string[..line_end]);
    let curly: Vec<char> = line.chars().filter(|&c| straightened(c) == Some('"')).collect();
    let help = match curly.last().filter(|_| curly.len() % 2 == 1) {
        Some(curly) => format!("the curly quote {curly} does not end a string; retype it as \""),
        None if missing && line.trim_end().ends_with(')') => {
            "it runs on to the next \", which was probably meant to begin another".into()
        }
        None => return None,
    };
    let message = "this string is never closed";
    Some(ReadError::new(ErrorKind::UnclosedString, start..start + 1, message).with_help(help))
}
