//! What is said about an error that nothing caught. A report holds only text, so it outlives the
//! values that it is about.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::backtrace::Backtrace;
use crate::printer;
use crate::value::fault::Cause;
use crate::value::{Condition, Cx, FaultKind, Span, Str, Symbol, Value};

/// The most characters of one irritant, and the most irritants, in a message.
const MAX_IRRITANT_CHARS: usize = 300;
const MAX_IRRITANTS: usize = 20;

/// The most characters of a source line that are shown on each side of the place.
const MAX_CONTEXT_CHARS: usize = 100;

/// The most calls that the short backtrace shows.
const SHOWN_CALLS: usize = 8;

#[derive(Clone, Debug)]
pub struct Report {
    pub kind: FaultKind,
    pub message: String,
    pub excerpt: Option<Excerpt>,
    pub help: Option<String>,
    /// Further lines on the cause.
    pub notes: Vec<String>,
    pub cause: Option<Cause>,
    /// Innermost first.
    pub calls: Vec<Call>,
    /// The calls that are left out before the last.
    pub omitted: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// A line of source, in three parts of which the middle is to blame.
#[derive(Clone, Debug)]
pub struct Excerpt {
    pub location: Location,
    before: String,
    pub blamed: String,
    after: String,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub procedure: Option<String>,
    pub location: Location,
    pub count: usize,
    /// The number of the innermost one's frame.
    pub number: usize,
    pub has_left: bool,
    pub locals: Vec<(String, Option<String>)>,
}

impl Report {
    pub fn new<'gc>(cx: Cx<'gc>, raised: Value<'gc>, backtrace: Backtrace<'gc>) -> Self {
        let condition = raised.to::<Condition>();
        let span = condition.and_then(|it| it.span).filter(|span| !span.source.is_builtin());
        let calls = backtrace.calls.iter().map(|call| Call {
            procedure: call.procedure.map(|name| name.to_string()),
            location: Location::of(call.span),
            count: call.count,
            number: call.number,
            has_left: call.has_left,
            locals: call.locals.clone(),
        });
        Report {
            kind: condition.map_or(FaultKind::Error, |it| it.kind),
            message: describe(cx, raised),
            excerpt: span.or(backtrace.calls.first().map(|call| call.span)).map(Excerpt::of),
            help: condition.and_then(|it| it.help.as_deref().map(str::to_owned)),
            notes: Vec::new(),
            cause: condition.and_then(|it| it.cause.clone()),
            calls: calls.collect(),
            omitted: backtrace.omitted,
        }
    }

    /// A report with no place.
    pub fn plain(kind: FaultKind, message: String) -> Self {
        let (excerpt, help, notes, cause, calls, omitted) = Default::default();
        Report { kind, message, excerpt, help, notes, cause, calls, omitted }
    }

    /// The calls on one line, innermost first. One that only repeats the excerpt says nothing.
    fn trail(&self) -> Option<String> {
        let same_line = |a: &Call, b: &Call| {
            (&a.procedure, &a.location.file, a.location.line)
                == (&b.procedure, &b.location.file, b.location.line)
        };
        let folded = self.calls.chunk_by(same_line).map(|calls| Call {
            count: calls.iter().map(|call| call.count).sum(),
            ..calls[0].clone()
        });
        let calls: Vec<_> = folded.collect();
        if let ([only], Some(excerpt)) = (&calls[..], &self.excerpt)
            && only.procedure.is_none()
            && only.location.file == excerpt.location.file
        {
            return None;
        }
        let (last, inner) = calls.split_last()?;
        let (shown, hidden) = inner.split_at(inner.len().min(SHOWN_CALLS - 1));
        let hidden = self.omitted + hidden.iter().map(|call| call.count).sum::<usize>();
        let mut parts: Vec<_> = shown.iter().map(Call::to_string).collect();
        parts.extend((hidden > 0).then(|| format!("{hidden} more calls")));
        parts.push(last.to_string());
        let preposition = if self.calls[0].procedure.is_some() { "in" } else { "at" };
        Some(format!("{preposition} {}", parts.join(", from ")))
    }
}

/// The message of an error object with its irritants, or what else was raised.
pub fn describe<'gc>(cx: Cx<'gc>, raised: Value<'gc>) -> String {
    let brief = |value| printer::brief(cx, value, MAX_IRRITANT_CHARS);
    let Some(condition) = raised.to::<Condition>() else {
        return format!("uncaught exception: {}", brief(raised));
    };
    let mut irritants = condition.irritants.get().items().peekable();
    let mut text = match condition.message.get().to::<Str>() {
        Some(message) => message.to_string(),
        // `(error 'who "message" irritant ...)`, as R6RS has it. `who` may be `#f`.
        None => match irritants.next_if(|next| next.is::<Str>()).and_then(Value::to::<Str>) {
            Some(message) if condition.message.get() == Value::FALSE => message.to_string(),
            Some(message) if condition.message.get().is::<Symbol>() => {
                format!("{}: {message}", brief(condition.message.get()).trim_end_matches(':'))
            }
            Some(message) => format!("{} {message}", brief(condition.message.get())),
            None => brief(condition.message.get()),
        },
    };
    for irritant in irritants.by_ref().take(MAX_IRRITANTS) {
        let gap = if text.is_empty() || text.ends_with(' ') { "" } else { " " };
        let _ = write!(text, "{gap}{}", brief(irritant));
    }
    text + if irritants.next().is_some() { " ..." } else { "" }
}

impl Location {
    pub fn of(span: Span<'_>) -> Self {
        Location { file: span.source.name().into_owned(), line: span.line(), column: span.column() }
    }
}

impl Excerpt {
    pub fn of(span: Span<'_>) -> Self {
        let (before, rest) = span.split_line();
        let (blamed, after) = rest.split_at(span.text().len().min(rest.len()));
        let skipped = before.chars().count().saturating_sub(MAX_CONTEXT_CHARS);
        let cut = |text: &str| text.chars().nth(MAX_CONTEXT_CHARS).is_some();
        let head = |text: &str| visible(text.chars().take(MAX_CONTEXT_CHARS));
        Excerpt {
            location: Location::of(span),
            before: if skipped > 0 { "..." } else { "" }.to_owned()
                + &visible(before.chars().skip(skipped)),
            blamed: head(blamed),
            after: if cut(blamed) {
                "...".into()
            } else {
                head(after) + if cut(after) { "..." } else { "" }
            },
        }
    }
}

/// Text whose width on a terminal can be counted, and which cannot steer the terminal.
fn visible(text: impl Iterator<Item = char>) -> String {
    text.map(|c| if c.is_control() { ' ' } else { c }).collect()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// The line after its number, and under it the marks.
impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Excerpt { location: Location { line, .. }, before, blamed, after } = self;
        let margin = " ".repeat(line.to_string().len());
        let (indent, marks) = (" ".repeat(before.width()), "^".repeat(blamed.width().max(1)));
        write!(f, "{line} | {before}{blamed}{after}\n{margin} | {indent}{marks}")
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Location { file, line, .. } = &self.location;
        match &self.procedure {
            Some(name) => write!(f, "{name} ({file}:{line})")?,
            None => write!(f, "{file}:{line}")?,
        }
        if self.count > 1 { write!(f, " {} times", self.count) } else { Ok(()) }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error: {}", self.message)?;
        let number = self.excerpt.as_ref().map_or(" ".into(), |it| it.location.line.to_string());
        let margin = " ".repeat(number.len());
        if let Some(excerpt) = &self.excerpt {
            write!(f, "\n{margin}--> {}\n{margin} |\n{excerpt}", excerpt.location)?;
        }
        let help = self.help.as_ref().map(|help| format!("help: {help}"));
        let notes = self.notes.iter().map(|note| visible(note.chars()));
        help.into_iter()
            .chain(self.trail())
            .chain(notes)
            .try_for_each(|note| write!(f, "\n{margin} = {note}"))
    }
}
