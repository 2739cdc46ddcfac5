//! From tokens to data.
//!
//! Each thing that has begun and not ended is a [`Frame`]. The elements of all open lists wait
//! on one stack, so no token costs more than a push, and nothing recurses.

use std::ops::Range;

use super::error::{ErrorKind, Failure, ReadError};
use super::labels::Labels;
use super::lexer::{Abbreviation, Feed, Lexer, Named, Shape, Token};
use super::metered::{Metered, WINDOW};
use super::{atom, balance};
use crate::code::scratch::{Scratch, vec_footprint};
use crate::options::ReaderOptions;
use crate::syntax::Syntax;
use crate::value::string::Text;
use crate::value::{
    Bytevector, Cell, Cx, Keyword, Outcome, Pair, Source, Span, Str, Value, Vector,
};

/// The forms of `source` from byte `start` on.
pub(super) fn forms<'gc>(
    cx: Cx<'gc>,
    source: Source<'gc>,
    start: usize,
    options: ReaderOptions,
) -> impl Iterator<Item = Outcome<'gc>> {
    let mut parser = Parser::over(cx, source, start..source.text().len(), options);
    std::iter::from_fn(move || {
        let form = parser.datum().transpose()?;
        Some(form.map_err(|failure| {
            failure.into_fault(|it| balance::fault_in(source, it, start, options))
        }))
    })
}

pub(super) struct Parser<'gc, F> {
    cx: Cx<'gc>,
    pub lexer: Lexer<Metered<'gc, F>>,
    /// What spans point into. Without it the data is plain.
    source: Option<Source<'gc>>,
    frames: Vec<Frame<'gc>>,
    elements: Vec<Value<'gc>>,
    labels: Labels<'gc>,
    /// How many labelled data are open. Nothing in one gets a span, so cycles are plain data.
    labelled: usize,
    tokens: usize,
}

struct Frame<'gc> {
    start: usize,
    awaits: Awaits<'gc>,
}

#[derive(Clone, Copy)]
enum Awaits<'gc> {
    /// Elements, which are stacked from `first` on, and a closing bracket.
    Elements {
        shape: Shape,
        first: usize,
    },
    /// The datum after a dot.
    Tail,
    /// The closing bracket, now that the datum after the dot has been read.
    Close {
        tail: Value<'gc>,
    },
    Abbreviated(Abbreviation),
    Labelled(Cell<'gc>),
    Commented,
}

impl<'gc> Parser<'gc, &'gc [u8]> {
    /// A parser for a `part` of `source`.
    pub fn over(
        cx: Cx<'gc>,
        source: Source<'gc>,
        part: Range<usize>,
        options: ReaderOptions,
    ) -> Self {
        let scratch = Scratch::exempt_if(cx, source.is_builtin());
        let text = &source.text().as_bytes()[..part.end];
        let mut lexer = Lexer::new(Metered::new(text, part.start, scratch), options);
        (lexer.at, lexer.starts_file) = (part.start, true);
        Parser::new(cx, lexer, Some(source))
    }
}

impl<'gc, F: Feed> Parser<'gc, F> {
    pub fn new(cx: Cx<'gc>, lexer: Lexer<Metered<'gc, F>>, source: Option<Source<'gc>>) -> Self {
        Parser {
            cx,
            lexer,
            source,
            frames: Vec::new(),
            elements: Vec::new(),
            labels: Labels::default(),
            labelled: 0,
            tokens: 0,
        }
    }

    /// The next datum, or `None` at the end of the text.
    pub fn datum(&mut self) -> Result<Option<Value<'gc>>, Failure<'gc>> {
        loop {
            let ended = match self.token()? {
                Ok(Token::End) => {
                    return self.frames.last().map_or(Ok(None), |it| Err(it.unfinished().into()));
                }
                Ok(token) => match self.take(token) {
                    Err(Failure::ReadError(error)) if token == Token::Atom => {
                        self.skip_after(error)
                    }
                    taken => taken,
                },
                Err(error) => self.skip_after(error),
            };
            if let Some((datum, start)) = ended?
                && let Some(outermost) = self.deliver(datum, start)?
            {
                self.labels.finish(self.cx)?;
                return Ok(Some(outermost));
            }
        }
    }

    /// Goes on after an error: a constant takes the place of a bad token, and the end of the text
    /// closes the innermost list. Returns the outermost datum, if that ends it.
    #[cold]
    pub fn recover(&mut self) -> Outcome<'gc, Option<Value<'gc>>> {
        let ended = match self.frames.last().map(|frame| frame.awaits) {
            _ if self.lexer.start < self.lexer.at => Ok((Value::UNSPECIFIED, self.lexer.start)),
            Some(Awaits::Elements { shape, .. }) => self.close(shape.closer()),
            _ => {
                self.frames.pop();
                return Ok(None);
            }
        };
        match ended {
            Ok((datum, start)) => Ok(self.deliver(datum, start).unwrap_or_default()),
            Err(Failure::ReadError(_)) => Ok(None),
            Err(Failure::Fault(fault)) => Err(fault),
        }
    }

    /// The next token, unless a limit stops the reader.
    #[inline]
    fn token(&mut self) -> Outcome<'gc, Result<Token, ReadError>> {
        self.tokens += 1;
        if self.tokens.is_multiple_of(4096) {
            let stacks = vec_footprint(&self.frames) + vec_footprint(&self.elements);
            self.lexer.feed.scratch.set_held(stacks + self.labels.footprint());
        }
        let (before, token) = (self.lexer.at, self.lexer.token());
        self.lexer.feed.take_fault()?;
        self.lexer.feed.scratch.spend(1 + (self.lexer.at - before) / 16).map(|()| token)
    }

    /// Acts on one token. If it ends a datum, returns that and where it starts.
    #[inline]
    fn take(&mut self, token: Token) -> Result<Option<(Value<'gc>, usize)>, Failure<'gc>> {
        let (cx, start) = (self.cx, self.lexer.start);
        let whole = |datum: Value<'gc>| Ok(Some((datum, start)));
        let awaits = match token {
            Token::Atom => return whole(atom::value(cx, &self.lexer)?),
            Token::Bool(b) => return whole(b.into()),
            Token::Char(c) => return whole(c.into()),
            Token::String => return whole(self.string()?.into()),
            Token::Keyword => return whole(Keyword::new(cx, &self.lexer.unescaped).into()),
            Token::Named(Named::Marker(name)) => return whole(Keyword::new(cx, name).into()),
            Token::Named(Named::Eof) => return whole(Value::EOF),
            Token::Named(Named::Unspecified) => return whole(Value::UNSPECIFIED),
            Token::BarredSymbol => return whole(cx.symbol(&self.lexer.unescaped).into()),
            Token::Reference(number) => {
                let undefined = || self.lexer.error(format!("no #{number}= comes before this"));
                return whole(self.labels.get(number).ok_or_else(undefined)?);
            }
            Token::Close(closer) => return Ok(Some(self.close(closer)?)),
            Token::End => return Ok(None),
            Token::Open(shape) => Awaits::Elements { shape, first: self.elements.len() },
            Token::Dot => self.dot()?,
            Token::Abbreviation(abbreviation) => Awaits::Abbreviated(abbreviation),
            Token::DatumComment => Awaits::Commented,
            Token::Label(number) => {
                self.labelled += 1;
                Awaits::Labelled(self.labels.begin(cx, number))
            }
        };
        self.frames.push(Frame { start, awaits });
        Ok(None)
    }

    /// Goes on after a bad token that may be meant for another Scheme, by skipping the rest of the
    /// `#;` comment or `cond-expand` clause around it. Such a clause becomes its requirement and
    /// the error, which the expander raises if it takes the clause.
    #[cold]
    fn skip_after(
        &mut self,
        error: ReadError,
    ) -> Result<Option<(Value<'gc>, usize)>, Failure<'gc>> {
        let Some(index) = self.skippable_frame().filter(|_| !error.wants_more()) else {
            return Err(error.into());
        };
        let (mut open, mut first_dropped) = (0_usize, self.elements.len());
        for frame in &self.frames[index..] {
            match frame.awaits {
                Awaits::Elements { first, .. } => {
                    (open, first_dropped) = (open + 1, first_dropped.min(first));
                }
                Awaits::Labelled(placeholder) => {
                    placeholder.set(self.cx, Value::UNSPECIFIED);
                    self.labelled -= 1;
                }
                _ => {}
            }
        }
        // The data that are still to be skipped, of which the first is inside `open` brackets.
        let mut owed = usize::from(open > 0 || error.kind == ErrorKind::Prefix);
        while owed > 0 {
            match self.token()? {
                Ok(Token::End) => return Err(self.frames[index].unfinished().into()),
                Err(other) if other.wants_more() => return Err(other.into()),
                Err(other) if other.kind == ErrorKind::Prefix => continue,
                Ok(Token::Abbreviation(_) | Token::Label(_)) => continue,
                Ok(Token::DatumComment) => {
                    owed += usize::from(open == 0);
                    continue;
                }
                Ok(Token::Open(_)) => open += 1,
                Ok(Token::Close(_)) if open == 0 => return Err(error.into()),
                Ok(Token::Close(_)) => open -= 1,
                _ => {}
            }
            owed -= usize::from(open == 0);
        }
        let Frame { start, awaits } = self.frames[index];
        let clause = self.source.filter(|_| !matches!(awaits, Awaits::Commented)).map(|source| {
            let span =
                Span { source, start: error.place.start as u32, end: error.place.end as u32 };
            let error = error.at(span).into_condition(self.cx).into();
            let clause = self.cx.list([self.elements[first_dropped], error]);
            self.labels.note(clause, 2);
            (clause, start)
        });
        self.frames.truncate(index);
        self.elements.truncate(first_dropped);
        Ok(clause)
    }

    /// The innermost `#;`, or in source text `cond-expand` clause whose requirement has been read.
    fn skippable_frame(&self) -> Option<usize> {
        let first_of = |frame: &Frame| match frame.awaits {
            Awaits::Elements { first, .. } => Some(first),
            _ => None,
        };
        let is_cond_expand =
            |head: Value| head.identifier_symbol().is_some_and(|it| it.name() == "cond-expand");
        let mut end = self.elements.len();
        (0..self.frames.len()).rfind(|&index| {
            let Some(first) = first_of(&self.frames[index]) else {
                return matches!(self.frames[index].awaits, Awaits::Commented);
            };
            let has_requirement = first < std::mem::replace(&mut end, first);
            let head = self.frames[..index].last().and_then(first_of).filter(|&head| head < first);
            has_requirement
                && self.source.is_some()
                && head.is_some_and(|head| is_cond_expand(self.elements[head]))
        })
    }

    fn string(&self) -> Outcome<'gc, Str<'gc>> {
        let text = &*self.lexer.unescaped;
        if text.len() < WINDOW {
            return Ok(Str::new(self.cx, text));
        }
        let bytes =
            if text.is_ascii() { text.len() } else { text.chars().count() * size_of::<char>() };
        self.cx.reserve(bytes, 1)?;
        self.lexer.feed.scratch.hold(bytes)?;
        Ok(Str::new(self.cx, Text::copy_of(self.cx, text)?))
    }

    fn dot(&self) -> Result<Awaits<'gc>, ReadError> {
        match self.frames.last().map(|frame| frame.awaits) {
            Some(Awaits::Elements { shape: Shape::List | Shape::SquareList, first })
                if first < self.elements.len() =>
            {
                Ok(Awaits::Tail)
            }
            _ => Err(self
                .lexer
                .error("unexpected dot")
                .with_help("a dot belongs before the last datum of a list, as in (a b . c)")),
        }
    }

    /// Ends the innermost list or vector.
    #[inline]
    fn close(&mut self, closer: char) -> Result<(Value<'gc>, usize), Failure<'gc>> {
        let mut tail = Value::NIL;
        let (shape, first, start) = loop {
            match self.frames.pop() {
                Some(Frame { start, awaits: Awaits::Elements { shape, first } }) => {
                    break (shape, first, start);
                }
                Some(Frame { awaits: Awaits::Close { tail: datum }, .. }) => tail = datum,
                Some(frame) => return Err(frame.lacks_datum(ErrorKind::Malformed).into()),
                None => {
                    let message = format!("this {closer} closes nothing");
                    return Err(ReadError::new(
                        ErrorKind::Unopened,
                        self.lexer.opening(1),
                        message,
                    )
                    .into());
                }
            }
        };
        if closer != shape.closer() {
            let (expected, opener) = (shape.closer(), shape.opener());
            let message = format!("expected {expected} to close {opener}, got {closer}");
            return Err(self.lexer.error(message).into());
        }
        let elements = &self.elements[first..];
        let datum = match shape {
            Shape::List | Shape::SquareList => self.list(elements, tail)?,
            Shape::Collection(collection) => {
                self.cx.cons(self.cx.symbol(collection.name()), self.list(elements, Value::NIL)?)
            }
            Shape::Vector | Shape::SquareVector => Vector::new(self.cx, elements).into(),
            Shape::Bytevector => {
                let bytes: Box<[u8]> = elements.iter().filter_map(|&it| as_byte(it)).collect();
                Bytevector::new(self.cx, bytes).into()
            }
        };
        self.labels.note(datum, elements.len());
        self.elements.truncate(first);
        Ok((datum, start))
    }

    #[inline]
    fn list(&self, elements: &[Value<'gc>], tail: Value<'gc>) -> Outcome<'gc> {
        elements.rchunks(4096).try_fold(tail, |tail, part| {
            self.lexer.feed.scratch.spend(part.len())?;
            Ok(self.cx.list_onto(part.iter().copied(), tail))
        })
    }

    /// Gives a datum to the frames that await it. Returns it if there are none.
    #[inline]
    fn deliver(
        &mut self,
        mut datum: Value<'gc>,
        mut start: usize,
    ) -> Result<Option<Value<'gc>>, ReadError> {
        let end = self.lexer.at;
        loop {
            let located = self.locate(datum, start, end);
            let Some(frame) = self.frames.last_mut() else { return Ok(Some(located)) };
            match frame.awaits {
                Awaits::Elements { shape: Shape::Bytevector, .. } if as_byte(datum).is_none() => {
                    let message = "a bytevector holds only exact integers from 0 to 255";
                    return Err(ReadError::malformed(start..end, message));
                }
                Awaits::Elements { .. } => self.elements.push(located),
                Awaits::Tail => {
                    // A list after the dot goes on with the spine, which has no spans.
                    let in_spine = datum.is::<Pair>() || datum.is_nil();
                    frame.awaits = Awaits::Close { tail: if in_spine { datum } else { located } };
                }
                Awaits::Close { .. } => {
                    return Err(ReadError::malformed(
                        start..end,
                        "only one datum may follow a dot",
                    ));
                }
                Awaits::Commented => drop(self.frames.pop()),
                Awaits::Abbreviated(abbreviation) => {
                    start = frame.start;
                    self.frames.pop();
                    datum = self.spell_out(abbreviation, start, located);
                    continue;
                }
                Awaits::Labelled(placeholder) => {
                    start = frame.start;
                    if datum == placeholder.into() {
                        return Err(ReadError::malformed(
                            start..end,
                            "this label labels only itself",
                        ));
                    }
                    self.frames.pop();
                    self.labelled -= 1;
                    placeholder.set(self.cx, datum);
                    continue;
                }
            }
            return Ok(None);
        }
    }

    /// Turns `'datum`, which is at `start`, into `(quote datum)`.
    fn spell_out(&mut self, mark: Abbreviation, start: usize, datum: Value<'gc>) -> Value<'gc> {
        let keyword =
            self.locate(self.cx.symbol(mark.keyword()).into(), start, start + mark.mark().len());
        let list = self.cx.list([keyword, datum]);
        self.labels.note(list, 2);
        list
    }

    #[inline]
    fn locate(&self, datum: Value<'gc>, start: usize, end: usize) -> Value<'gc> {
        match self.source {
            Some(source) if self.labelled == 0 => {
                let span = Span { source, start: start as u32, end: end as u32 };
                Syntax::new(self.cx, datum, span).into()
            }
            _ => datum,
        }
    }
}

impl Frame<'_> {
    /// The error of ending the text while this is the innermost frame.
    fn unfinished(&self) -> ReadError {
        match self.awaits {
            Awaits::Elements { shape, .. } => balance::unclosed(shape, self.start),
            Awaits::Close { .. } => {
                let message = "the list with this dot is never closed";
                ReadError::new(ErrorKind::UnclosedList, self.start..self.start + 1, message)
            }
            _ => self.lacks_datum(ErrorKind::Unfinished),
        }
    }

    fn lacks_datum(&self, kind: ErrorKind) -> ReadError {
        let (what, len) = match self.awaits {
            Awaits::Abbreviated(abbreviation) => {
                (abbreviation.keyword(), abbreviation.mark().len())
            }
            Awaits::Labelled(_) => ("label", 1),
            Awaits::Commented => ("#;", 2),
            _ => ("dot", 1),
        };
        let message = format!("a datum must follow this {what}");
        ReadError::new(kind, self.start..self.start + len, message)
    }
}

fn as_byte(element: Value<'_>) -> Option<u8> {
    element.bare().as_fixnum()?.try_into().ok()
}
