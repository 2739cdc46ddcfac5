//! Breakpoints, and the instructions at which a watched evaluation may stop.
//!
//! A step stops just before a call is made or a value is returned, when the operands have their values.
//! A breakpoint is a name or a line, and changes no code. So it outlives a redefinition.

use std::fmt;
use std::path::{Component, Path, PathBuf};

use super::call_site::{action_from, is_same_place, written};
use crate::code::op::Op;
use crate::code::{Closure, Code};
use crate::expand::{files, globals};
use crate::machine::report::Location;
use crate::value::{Cx, Fault, Outcome, Source, Value};

/// A step may end before this instruction.
pub const STEP: u8 = 1;
/// A breakpoint is reached here, and the evaluation stops where the next step would.
pub const BREAK: u8 = 2;

#[derive(Clone, PartialEq, Eq)]
pub enum Breakpoint {
    Procedure(String),
    Line(PathBuf, usize),
}

impl fmt::Display for Breakpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Breakpoint::Procedure(name) => f.write_str(name),
            Breakpoint::Line(file, line) => write!(f, "{}:{line}", file.display()),
        }
    }
}

impl Breakpoint {
    pub fn parse(cx: Cx<'_>, text: &str, path: fn(&str) -> PathBuf) -> Self {
        match text.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse().ok()?))) {
            Some((file, line)) if !file.is_empty() => {
                let parts = path(file);
                Breakpoint::Line(
                    parts.components().filter(|&it| it != Component::CurDir).collect(),
                    line,
                )
            }
            _ => {
                let name = cx.symbol(text);
                let name = cx.interaction().map_or(name, |it| globals::key(cx, it, name));
                Breakpoint::Procedure(name.to_string())
            }
        }
    }

    /// Fails if it could never be reached. Otherwise says where it is.
    pub fn check<'gc>(&self, cx: Cx<'gc>) -> Outcome<'gc, String> {
        match self {
            Breakpoint::Procedure(name) => {
                if let Some(namespace) = cx.interaction() {
                    globals::resolve(cx, namespace, cx.symbol(name))?;
                    crate::compile::define_builtin_procedures(cx);
                }
                let Some(value) = value_of(cx, name) else {
                    return Ok(format!(
                        "any procedure named {name}; there is none at top level yet"
                    ));
                };
                let first =
                    value.to::<crate::code::CaseLambda>().and_then(|it| it.clauses().next());
                match first.or(value.to()).and_then(|closure: Closure| closure.code().span) {
                    Some(span) if !span.source.is_builtin() => {
                        Ok(format!("{name}, at {}", Location::of(span)))
                    }
                    _ => Err(Fault::error(format!(
                        "{name} is not one of the program's own procedures"
                    ))),
                }
            }
            Breakpoint::Line(file, line) => {
                let source = loaded(cx).find(|&source| is_file(source, file));
                let source = source.map_or_else(|| files::open(cx, file), Ok)?;
                let text = line
                    .checked_sub(source.first_line)
                    .and_then(|it| source.text().lines().nth(it));
                match text.map(str::trim) {
                    None => Err(Fault::error(format!("{} has no line {line}", file.display()))),
                    Some(text) if text.is_empty() || text.starts_with(';') => {
                        Err(Fault::error(format!("there is no code at {self}")))
                    }
                    Some(_) => Ok(self.to_string()),
                }
            }
        }
    }

    /// Marks the instructions of `code` at which it is reached.
    fn mark<'gc>(&self, cx: Cx<'gc>, code: Code<'gc>, marks: &mut [u8]) {
        match self {
            Breakpoint::Procedure(name) => {
                let is_named =
                    |it: Option<crate::value::Symbol>| it.is_some_and(|it| it.name() == name);
                let held = value_of(cx, name).and_then(Value::to::<Closure>);
                if is_named(code.name()) || held.is_some_and(|it| it.code().span == code.span) {
                    marks[0] |= BREAK;
                }
                // Code that was already running has not been compiled again, and may have it inlined.
                let inlined = |at: usize| code.places[at].outwards().filter_map(|it| it.within);
                mark_arrivals(code, marks, |at| inlined(at).any(|call| is_named(call.callee)));
            }
            Breakpoint::Line(file, line) => {
                // Each instruction's line would take a pass over the text to find.
                let mut known = None;
                let mut is_on_line = |span: crate::value::Span<'gc>| {
                    let (_, range) = match known.take_if(|(source, _)| *source == span.source) {
                        Some(same) => known.insert(same),
                        None => known.insert((span.source, bytes_of(span.source, file, *line))),
                    };
                    range.contains(&(span.start as usize))
                };
                if code.name().is_some() && code.span.is_some_and(&mut is_on_line) {
                    marks[0] |= BREAK;
                } else if !only_defines(code) {
                    mark_arrivals(code, marks, |at| {
                        !matches!(written(code, at), Op::Jump { .. })
                            && code.places[at].span.is_some_and(&mut is_on_line)
                    });
                }
            }
        }
    }
}

/// For each position in `code`, its [`STEP`] and [`BREAK`] bits.
pub fn marks<'gc>(cx: Cx<'gc>, code: Code<'gc>, breakpoints: &[Breakpoint]) -> Vec<u8> {
    let mut marks = vec![0; code.instructions().len()];
    for (at, &place) in code.places.iter().enumerate() {
        let follows = |before| {
            is_same_place(code.places[before], place) && written(code, before).falls_through()
        };
        let is_users = place.span.is_some_and(|span| !span.source.is_builtin());
        if is_users && !at.checked_sub(1).is_some_and(follows) && action_from(code, at).is_some() {
            marks[at] = STEP;
        }
    }
    // The instruction that a slow path stands in for has had its stop.
    for &slow_path in code.slow_paths.iter().filter(|&&it| it != 0) {
        marks[slow_path as usize] = 0;
    }
    breakpoints.iter().for_each(|breakpoint| breakpoint.mark(cx, code, &mut marks));
    marks
}

/// Marks the first instruction that `is_inside` on each path from the start, so that an evaluation
/// stops once when it comes there and not for each call.
fn mark_arrivals(code: Code<'_>, marks: &mut [u8], mut is_inside: impl FnMut(usize) -> bool) {
    let (mut seen, mut waiting) = (vec![false; code.places.len()], vec![0]);
    while let Some(at) = waiting.pop() {
        let Some(op) = code.op(at).filter(|_| !std::mem::replace(&mut seen[at], true)) else {
            continue;
        };
        if is_inside(at) {
            marks[at] |= BREAK;
        } else {
            waiting.extend(op.target(at).into_iter().chain(op.falls_through().then_some(at + 1)));
        }
    }
}

/// Whether `code` is a top-level form that defines a procedure. Its line means the procedure.
fn only_defines(code: Code<'_>) -> bool {
    matches!((code.op(0), code.op(1)), (Some(Op::Const { k, .. }), Some(Op::Define { .. })) if k.is_procedure())
}

fn value_of<'gc>(cx: Cx<'gc>, name: &str) -> Option<Value<'gc>> {
    cx.interaction()?.find(cx, cx.symbol(name))?.get().map(Value::untraced)
}

/// The sources of the procedures at top level and in the program's libraries.
fn loaded<'gc>(cx: Cx<'gc>) -> impl Iterator<Item = Source<'gc>> {
    let libraries = cx.libraries().entries(cx).filter_map(|(_, inside)| inside.to());
    let bindings =
        cx.interaction().into_iter().chain(libraries).flat_map(move |it| it.bindings(cx));
    bindings.filter_map(|(_, global)| Some(global.get()?.to::<Closure>()?.code().span?.source))
}

/// The user may name a file by the end of its path, or by another path to it.
fn is_file(source: Source<'_>, file: &Path) -> bool {
    source.path().is_some_and(|path| {
        path.ends_with(file)
            || path.file_name() == file.file_name()
                && path
                    .canonicalize()
                    .is_ok_and(|path| file.canonicalize().is_ok_and(|it| it == path))
    })
}

/// The bytes of `source` that are on this line of this file.
fn bytes_of(source: Source<'_>, file: &Path, line: usize) -> std::ops::Range<usize> {
    if !is_file(source, file) {
        return 0..0;
    }
    let mut lengths = source.text().split_inclusive('\n').map(str::len);
    let start = lengths.by_ref().take(line.saturating_sub(source.first_line)).sum();
    start..start + lengths.next().unwrap_or(0)
}
