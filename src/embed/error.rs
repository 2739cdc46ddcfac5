//! What a host learns when something goes wrong.

use std::fmt;

use super::value::{Value, brief};
use crate::machine::engine::Failure;
use crate::machine::report::{self, Report};
use crate::value::FaultKind;

/// The result of anything that runs Scheme or converts a value.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an evaluation or a conversion failed.
///
/// It holds no Scheme value, so it can outlive its interpreter and go to another thread. It
/// displays on one line; [`report`](Self::report) has the whole story. If a host's procedure
/// failed, that procedure's error is the [`source`](std::error::Error::source).
///
/// ```
/// use cekko::{ErrorKind, Interpreter, Script};
///
/// let text = "(define (oldest items) (car items))\n(oldest '())";
/// let error = Interpreter::new().run(Script::named("queue.scm", text)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Type);
/// assert_eq!(error.message(), "car: expected a pair, got ()");
/// assert_eq!(error.to_string(), "queue.scm:1:24: car: expected a pair, got ()");
/// assert_eq!(error.location().map(|place| place.line), Some(1));
/// assert_eq!(error.backtrace()[0].procedure.as_deref(), Some("oldest"));
/// assert!(error.report().contains("^^^^^^^^^^^"));
/// ```
#[derive(Clone)]
pub struct Error(pub(crate) Failure);

/// What sort of thing went wrong.
///
/// No handler of a script's sees `OutputClosed`, `Panic`, `Interrupted`, `Exit`, or a limit other
/// than those on the heap and the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The script called `error` or `raise`, and nothing handled it.
    Raised,
    /// A value had the wrong type, for a procedure or for a conversion.
    Type,
    /// An index or a number was out of range, or data was too deep or too large to copy.
    Range,
    /// A procedure got the wrong number of arguments.
    Arity,
    /// A variable had no value.
    Unbound,
    /// Text was not well-formed data.
    Read,
    /// Data was not well-formed code.
    Syntax,
    /// A file or a stream could not be opened, read or written.
    Io,
    /// Whoever was reading the standard output has gone away, as `head` does.
    OutputClosed,
    /// The script asked for something that the host has not granted.
    Denied,
    /// A procedure of the host's returned an error.
    Host,
    /// A procedure of the host's panicked.
    Panic,
    /// A [`Handle`](crate::Handle) or a [`Task`](crate::Task) came from another interpreter.
    WrongInterpreter,
    /// A [`Task`](crate::Task) was resumed after it had ended.
    TaskFinished,
    /// The live data passed the heap limit.
    HeapLimit,
    /// The waiting calls passed the stack limit.
    StackLimit,
    /// The evaluation passed the step limit.
    StepLimit,
    /// The evaluation passed the limit on work.
    WorkLimit,
    /// The evaluation passed the time limit.
    TimeLimit,
    /// The evaluation passed the limit on output.
    OutputLimit,
    /// An [`Interrupter`](crate::Interrupter) stopped the evaluation.
    Interrupted,
    /// The script called `exit`, with this status. The host and the interpreter go on.
    Exit(i32),
}

/// A place in a script.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The path of the file, or the name of the text.
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
}

/// One place in a backtrace.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The procedure that was running there, if it has a name.
    pub procedure: Option<String>,
    /// The expression that had yet to return.
    pub location: Location,
    /// How many calls were waiting there: more than one in a recursion.
    pub calls: usize,
}

impl Error {
    /// The error for a conversion that got the wrong `value`. `noun` has its article.
    ///
    /// ```
    /// let error = cekko::Error::expected("a colour", &cekko::Value::Integer(7));
    /// assert_eq!(error.to_string(), "expected a colour, got 7");
    /// ```
    pub fn expected(noun: &str, value: &Value) -> Error {
        Error::plain(FaultKind::Type, format!("expected {noun}, got {}", brief(value)))
    }

    pub(super) fn out_of_range(noun: &str, value: &Value) -> Error {
        let mut error = Error::expected(noun, value);
        error.0.kind = FaultKind::Range;
        error
    }

    pub(super) fn plain(kind: FaultKind, message: String) -> Error {
        Error(Box::new(Report::plain(kind, message)))
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.0.kind {
            FaultKind::Type => ErrorKind::Type,
            FaultKind::Range => ErrorKind::Range,
            FaultKind::Arity => ErrorKind::Arity,
            FaultKind::Unbound => ErrorKind::Unbound,
            FaultKind::Read => ErrorKind::Read,
            FaultKind::Syntax => ErrorKind::Syntax,
            FaultKind::File => ErrorKind::Io,
            FaultKind::OutputClosed => ErrorKind::OutputClosed,
            FaultKind::Denied => ErrorKind::Denied,
            FaultKind::Host => ErrorKind::Host,
            FaultKind::Panic => ErrorKind::Panic,
            FaultKind::WrongHeap => ErrorKind::WrongInterpreter,
            FaultKind::TaskFinished => ErrorKind::TaskFinished,
            FaultKind::HeapLimit => ErrorKind::HeapLimit,
            FaultKind::StackLimit => ErrorKind::StackLimit,
            FaultKind::StepLimit => ErrorKind::StepLimit,
            FaultKind::WorkLimit => ErrorKind::WorkLimit,
            FaultKind::TimeLimit => ErrorKind::TimeLimit,
            FaultKind::OutputLimit => ErrorKind::OutputLimit,
            FaultKind::Interrupt => ErrorKind::Interrupted,
            FaultKind::Exit(status) => ErrorKind::Exit(status),
            _ => ErrorKind::Raised,
        }
    }

    /// What went wrong, and with which values.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong. Code that was given as a [`Value`] has no places.
    pub fn location(&self) -> Option<Location> {
        self.0.excerpt.as_ref().map(|excerpt| location(&excerpt.location))
    }

    /// How the script got there, innermost first: at most 40 places, with repeats folded.
    pub fn backtrace(&self) -> Vec<Frame> {
        let frame = |call: &report::Call| Frame {
            procedure: call.procedure.clone(),
            location: location(&call.location),
            calls: call.count,
        };
        self.0.calls.iter().map(frame).collect()
    }

    /// The error as the `cekko` command prints it, with the source line and a short backtrace.
    pub fn report(&self) -> String {
        self.0.to_string()
    }
}

fn location(place: &report::Location) -> Location {
    Location { file: place.file.clone(), line: place.line, column: place.column }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location() {
            Some(location) => write!(f, "{location}: {}", self.message()),
            None => f.write_str(self.message()),
        }
    }
}

/// This is what `unwrap` and a failing `main` show, so it is the report.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {}", self.kind(), self.0)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}
