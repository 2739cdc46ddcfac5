//! What is wrong with a text, before it is tied to a source.

use std::ops::Range;

use crate::value::{Fault, FaultKind, Span};

/// Boxed, so that the lexer's results stay small.
pub struct ReadError(Box<Details>);

pub struct Details {
    pub kind: ErrorKind,
    pub message: String,
    pub help: Option<String>,
    /// In bytes.
    pub place: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ErrorKind {
    /// No further text could mend it.
    Malformed,
    /// Another Scheme's prefix, such as `#'`, which is malformed along with the datum after it.
    Prefix,
    /// A closing bracket with nothing open.
    Unopened,
    UnclosedList,
    UnclosedString,
    /// The text ends inside something else.
    Unfinished,
}

impl ReadError {
    #[cold]
    pub fn new(kind: ErrorKind, place: Range<usize>, message: impl Into<String>) -> Self {
        ReadError(Box::new(Details { kind, message: message.into(), help: None, place }))
    }

    #[cold]
    pub fn malformed(place: Range<usize>, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, place, message)
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Whether the text ended too early.
    pub fn wants_more(&self) -> bool {
        !matches!(self.kind, ErrorKind::Malformed | ErrorKind::Prefix | ErrorKind::Unopened)
    }

    pub(super) fn at(self, span: Span) -> Fault {
        let fault = Fault::new(FaultKind::Read, self.0.message).at(span);
        self.0.help.into_iter().fold(fault, Fault::with_help)
    }
}

impl std::ops::Deref for ReadError {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

/// Why the parser stopped.
pub(super) enum Failure<'gc> {
    ReadError(ReadError),
    /// An interrupt or a limit.
    Fault(Fault<'gc>),
}

impl<'gc> Failure<'gc> {
    pub fn into_fault(self, place: impl FnOnce(ReadError) -> Fault<'gc>) -> Fault<'gc> {
        match self {
            Failure::ReadError(error) => place(error),
            Failure::Fault(fault) => fault,
        }
    }
}

impl From<ReadError> for Failure<'_> {
    fn from(error: ReadError) -> Self {
        Failure::ReadError(error)
    }
}

impl<'gc> From<Fault<'gc>> for Failure<'gc> {
    fn from(fault: Fault<'gc>) -> Self {
        Failure::Fault(fault)
    }
}
