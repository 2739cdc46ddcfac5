//! What is wrong with a text, before it is tied to a source.

use std::ops::Range;

use super::balance;
use crate::options::ReaderOptions;
use crate::value::{Fault, FaultKind, Source, Span};

/// Boxed, so that the lexer's results stay small.
pub struct Mistake(Box<Details>);

pub struct Details {
    pub problem: Problem,
    pub message: String,
    pub help: Option<String>,
    /// In bytes.
    pub place: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Problem {
    /// No further text could mend it.
    Malformed,
    /// A closing bracket with nothing open.
    Unopened,
    UnclosedList,
    UnclosedString,
    /// The text ends inside something else.
    Unfinished,
}

impl Mistake {
    #[cold]
    pub fn new(problem: Problem, place: Range<usize>, message: impl Into<String>) -> Self {
        Mistake(Box::new(Details { problem, message: message.into(), help: None, place }))
    }

    #[cold]
    pub fn malformed(place: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(Problem::Malformed, place, message)
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Whether the text ended too early.
    pub fn wants_more(&self) -> bool {
        !matches!(self.problem, Problem::Malformed | Problem::Unopened)
    }

    /// The fault for this mistake, found in `source` by reading from byte `start`.
    pub(super) fn in_source(self, source: Source, start: usize, options: ReaderOptions) -> Fault {
        let text = source.text().as_bytes();
        let mistake = balance::likely_cause(self, text, start, source.first_line, options);
        let (start, end) = (mistake.place.start as u32, mistake.place.end as u32);
        mistake.at(Span { source, start, end })
    }

    pub(super) fn at(self, span: Span) -> Fault {
        let fault = Fault::new(FaultKind::Read, self.0.message).at(span);
        self.0.help.into_iter().fold(fault, Fault::with_help)
    }
}

impl std::ops::Deref for Mistake {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

/// Why the parser stopped.
pub(super) enum Failure<'gc> {
    Mistake(Mistake),
    /// An interrupt or a limit.
    Fault(Fault<'gc>),
}

impl<'gc> Failure<'gc> {
    pub fn into_fault(self, place: impl FnOnce(Mistake) -> Fault<'gc>) -> Fault<'gc> {
        match self {
            Failure::Mistake(mistake) => place(mistake),
            Failure::Fault(fault) => fault,
        }
    }
}

impl From<Mistake> for Failure<'_> {
    fn from(mistake: Mistake) -> Self {
        Failure::Mistake(mistake)
    }
}

impl<'gc> From<Fault<'gc>> for Failure<'gc> {
    fn from(fault: Fault<'gc>) -> Self {
        Failure::Fault(fault)
    }
}
