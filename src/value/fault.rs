//! A failure in Rust code, on its way to becoming a Scheme error.
//!
//! A message reads well with its irritants written after it: "expected a pair, got" and `()`.
//! The machine puts the name of the builtin that failed in front.

use std::fmt::Display;
use std::sync::Arc;

use gc_arena::Collect;

use super::{Span, Value};

/// The result of anything that can fail as Scheme sees it.
pub type Outcome<'gc, T = Value<'gc>> = Result<T, Fault<'gc>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Collect)]
#[collect(require_static)]
pub enum FaultKind {
    /// Raised by `error`, or none of the kinds below.
    Error,
    Type,
    Range,
    Arity,
    Unbound,
    Read,
    Syntax,
    File,
    /// The host has not granted what the program asked for.
    Denied,
    /// A procedure of the host's has returned an error.
    Host,
    /// One has panicked.
    Panic,
    /// The host has used a handle of another heap's.
    WrongHeap,
    /// The host has resumed a task that had ended.
    TaskFinished,
    HeapLimit,
    StackLimit,
    StepLimit,
    WorkLimit,
    TimeLimit,
    OutputLimit,
    Interrupt,
    /// Whoever read the standard output has gone away.
    OutputClosed,
    /// The program has ended itself with a message.
    Abort,
    Exit(i32),
}

impl FaultKind {
    /// Whether the program's handlers get to see a fault of this kind.
    fn is_catchable(self) -> bool {
        use FaultKind::{Abort, Exit, Interrupt, OutputClosed, Panic};
        !self.is_end_of_budget()
            && !matches!(self, Interrupt | OutputClosed | Panic | Abort | Exit(_))
    }

    pub fn is_end_of_budget(self) -> bool {
        use FaultKind::{OutputLimit, StepLimit, TimeLimit, WorkLimit};
        matches!(self, StepLimit | WorkLimit | TimeLimit | OutputLimit)
    }
}

/// The Rust error behind a fault of the host's.
pub type Cause = Arc<dyn std::error::Error + Send + Sync>;

/// Boxed, so that an [`Outcome`] comes back in registers.
pub struct Fault<'gc>(Box<Details<'gc>>);

pub struct Details<'gc> {
    pub kind: FaultKind,
    /// The procedure or form that complains.
    pub who: Option<String>,
    pub message: String,
    pub irritants: Vec<Value<'gc>>,
    pub span: Option<Span<'gc>>,
    pub help: Option<String>,
    pub cause: Option<Cause>,
    /// See [`Fault::unless_collection_helps`].
    pub retry: bool,
    /// Whether the program's handlers are passed over.
    pub fatal: bool,
}

impl<'gc> Fault<'gc> {
    #[cold]
    pub fn new(kind: FaultKind, message: impl Into<String>) -> Self {
        Fault(Box::new(Details {
            kind,
            who: None,
            message: message.into(),
            irritants: Vec::new(),
            span: None,
            help: None,
            cause: None,
            retry: false,
            fatal: !kind.is_catchable(),
        }))
    }

    #[cold]
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(FaultKind::Error, message)
    }

    /// `noun` has its article: "a pair".
    #[cold]
    pub fn expected(noun: &str, got: Value<'gc>) -> Self {
        Self::new(FaultKind::Type, format!("expected {noun}, got")).about(got)
    }

    #[cold]
    pub fn out_of_range(index: impl Display, len: usize) -> Self {
        Self::new(FaultKind::Range, format!("index {index} is out of range for length {len}"))
    }

    /// Adds a value to those shown after the message.
    pub fn about(mut self, irritant: impl Into<Value<'gc>>) -> Self {
        self.0.irritants.push(irritant.into());
        self
    }

    /// Says who complains, unless that is already known.
    pub fn by(mut self, who: &str) -> Self {
        self.0.who.get_or_insert_with(|| who.to_owned());
        self
    }

    /// Says where the fault is, unless that is already known.
    pub fn at(mut self, span: impl Into<Option<Span<'gc>>>) -> Self {
        self.0.span = self.0.span.or(span.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub fn caused_by(mut self, cause: Cause) -> Self {
        self.0.cause = Some(cause);
        self
    }

    /// Asks the machine for a full collection and one more try before it raises this. The
    /// builtin that fails so must have had no effect yet.
    pub fn unless_collection_helps(mut self) -> Self {
        self.0.retry = true;
        self
    }

    /// Keeps the program from catching this, whatever its kind.
    pub fn fatal(mut self) -> Self {
        self.0.fatal = true;
        self
    }

    pub fn into_details(self) -> Details<'gc> {
        *self.0
    }
}

impl<'gc> std::ops::Deref for Fault<'gc> {
    type Target = Details<'gc>;

    fn deref(&self) -> &Details<'gc> {
        &self.0
    }
}

impl std::fmt::Debug for Fault<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}: {} {:?}", self.kind, self.message, self.irritants)
    }
}
