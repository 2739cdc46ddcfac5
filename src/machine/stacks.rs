//! The stack as a list of places, for the profilers: what a backtrace shows, but as plain data and
//! in a time that does not grow with the depth.
//!
//! Of a deep stack only the two ends are read. The way down to a frozen stack's bottom is
//! remembered at *landmarks*, so that each segment is passed only once.
//!
//! A tail call leaves no frame. So that what a library then allocates still has the user's line, the
//! last such call is remembered for the place that its value returns to.
//!
//! Invariant: every address that is a key here is on the `walked` watchlist, so no other object has it.

use std::iter;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::control::Control;
use super::kont::{Kont, unpack};
use crate::code::Code;
use crate::code::chunk::Place;
use crate::heap::sites::{Frame, Stack};
use crate::heap::watch::Mark;
use crate::value::{Cx, Segment, Span, Symbol, Value};

/// How many frames are read at the outer end of a deep stack.
const OUTERMOST: usize = 48;

/// A frozen stack has a landmark after each so many bytes. The outermost frames are below the first.
const LANDMARK_BYTES: usize = 16 << 10;

/// The most characters of a form's operator that stand for a procedure without a name.
const OPERATOR_CHARS: usize = 30;

/// What a stack is called if all of it is cekko's own: the reader, the expander and the compiler.
const LOADING: &str = "(loading)";

/// Which line a frame is known by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Line {
    Definition,
    Current,
}

#[derive(Default)]
pub struct Stacks {
    /// By an address and a position in code, the frames that a control stands for. By the address of
    /// a landmark, the outermost frames below it.
    cache: HashMap<(usize, Option<usize>, Line), Stack>,
    /// By the address and position that it returns to, the last tail call into a library.
    tail_calls: HashMap<(usize, usize), TailCall>,
}

struct TailCall {
    from: (usize, usize),
    /// The address of the callee's source file.
    library: Option<usize>,
    frames: Stack,
}

fn address<'gc>(object: impl Into<Value<'gc>>) -> usize {
    object.into().address().unwrap_or_default()
}

fn key(control: Control<'_>) -> (usize, usize) {
    (address(control.code()), control.position())
}

fn library(code: Code<'_>) -> Option<usize> {
    code.span.filter(|span| span.source.is_builtin()).map(|span| address(span.source))
}

impl Stacks {
    /// The stack that consists of `builtin`, the `running` frames and those that wait in `kont`. Of
    /// these it reads the `innermost` ones, and the outermost.
    pub fn read<'gc>(
        &mut self,
        cx: Cx<'gc>,
        (builtin, running, kont): (Option<&str>, &[Control<'gc>], &Kont<'gc>),
        innermost: usize,
        line: Line,
    ) -> Stack {
        let active = |count| (0..count).rev().filter_map(|at| Some(kont.active.get(at)?.control));
        let waiting = active(kont.active.len()).chain(frozen(kont.frozen()));
        let mut controls = running.iter().copied().chain(waiting);
        let mut frames = Vec::from_iter(builtin.map(Frame::built_in));
        self.extend(cx, &mut frames, controls.by_ref().take(innermost), line);
        if controls.next().is_some() {
            self.extend(cx, &mut frames, active(kont.active.len().min(OUTERMOST)), line);
            frames
                .extend(kont.frozen().iter().flat_map(|&top| self.bottom(cx, top, line).to_vec()));
        }

        // What a built-in procedure calls within cekko is its own business.
        let built_in = frames.iter().take_while(|frame| frame.place.is_none());
        let called = built_in.last().filter(|frame| !frame.name.starts_with(['%', '(']));
        let mut seen = HashSet::default();
        let users = frames.iter().filter(|&frame| frame.place.is_some() && seen.insert(frame));
        let stack: Stack = called.into_iter().chain(users).cloned().collect();
        if stack.is_empty() { [Frame::built_in(LOADING)].into() } else { stack }
    }

    fn extend<'gc>(
        &mut self,
        cx: Cx<'gc>,
        frames: &mut Vec<Rc<Frame>>,
        controls: impl Iterator<Item = Control<'gc>>,
        line: Line,
    ) {
        let mut last = None;
        for control in controls {
            let callee = last.replace(control);
            if callee == Some(control) {
                continue;
            }
            // A library calls many things from one place, so there the callee must be the same.
            if line == Line::Current
                && let Some(above) = callee.and_then(|it| library(it.code()))
                && let Some(call) = self.tail_calls.get(&key(control))
                && (call.library == Some(above) || !control.code().is_builtin())
            {
                frames.extend_from_slice(&call.frames);
            }
            frames.extend_from_slice(&self.frames(cx, control, line));
        }
    }

    fn frames<'gc>(&mut self, cx: Cx<'gc>, control: Control<'gc>, line: Line) -> Stack {
        let (code, position) = key(control);
        let known = self.cache.entry((code, Some(position), line)).or_insert_with(|| {
            watch(cx, control.code().into());
            frames_at(control, line)
        });
        known.clone()
    }

    /// Notes that the user's code at `from` has just made a tail call to a library's `callee`.
    pub fn note_tail_call<'gc>(
        &mut self,
        cx: Cx<'gc>,
        from: Control<'gc>,
        callee: Code<'gc>,
        kont: &Kont<'gc>,
    ) {
        let active = kont.active.len().checked_sub(1).and_then(|top| kont.active.get(top));
        let frozen = || Some(unpack(kont.frozen()?).last()?.0);
        let Some(waiting) = active.map(|frame| frame.control).or_else(frozen) else { return };
        let call = (key(from), library(callee));
        if self.tail_calls.get(&key(waiting)).is_none_or(|it| (it.from, it.library) != call) {
            self.frames(cx, waiting, Line::Current);
            let frames = self.frames(cx, from, Line::Current);
            self.tail_calls
                .insert(key(waiting), TailCall { from: call.0, library: call.1, frames });
        }
    }

    /// The outermost frames of the frozen stack that ends with `top`.
    fn bottom<'gc>(&mut self, cx: Cx<'gc>, top: Segment<'gc>, line: Line) -> Stack {
        let key = |it: Segment<'gc>| (address(it), None, line);
        let (mut segment, mut passed) = (top, Vec::new());
        let bottom = loop {
            let level = |it: Segment| it.stack_bytes() / LANDMARK_BYTES;
            let Some(below) = segment.below().filter(|_| level(segment) > 0) else {
                let controls: Vec<_> = frozen(Some(segment)).collect();
                let (mut frames, skipped) = (Vec::new(), controls.len().saturating_sub(OUTERMOST));
                self.extend(cx, &mut frames, controls.into_iter().skip(skipped), line);
                break frames.into();
            };
            if level(below) < level(segment) {
                match self.cache.get(&key(segment)) {
                    Some(known) => break known.clone(),
                    None => passed.push(segment),
                }
            }
            segment = below;
        };
        for landmark in passed {
            watch(cx, landmark.into());
            self.cache.insert(key(landmark), Stack::clone(&bottom));
        }
        bottom
    }

    /// Forgets the code and the segments that have been freed.
    pub fn prune(&mut self, cx: Cx<'_>) {
        let mut freed = HashSet::default();
        cx.walked.poll(cx.into(), |it, mark| freed.extend((mark == Mark::Dropped).then_some(it)));
        if !freed.is_empty() {
            self.cache.retain(|(address, ..), _| !freed.contains(address));
            self.tail_calls.retain(|to, it| !freed.contains(&to.0) && !freed.contains(&it.from.0));
        }
    }
}

fn watch<'gc>(cx: Cx<'gc>, object: Value<'gc>) {
    object.pointer().into_iter().for_each(|object| cx.walked.add(cx.into(), object));
}

/// The controls of a frozen stack, newest first.
pub fn frozen(top: Option<Segment<'_>>) -> impl Iterator<Item = Control<'_>> {
    let (mut next, mut unpacked) = (top, Vec::new());
    iter::from_fn(move || {
        while unpacked.is_empty() {
            let segment = next?;
            next = segment.below();
            unpacked.extend(unpack(segment).map(|(control, _)| control));
        }
        unpacked.pop()
    })
}

/// The frame at `control`, after those of the calls that were inlined into it.
pub fn frames_at(control: Control<'_>, line: Line) -> Stack {
    let (code, mut frames, mut current) = (control.code(), Vec::new(), None);
    for Place { span, within } in control.place().outwards() {
        current = current.or(span.filter(|span| !span.source.is_builtin()));
        let (name, defined) = within.map_or((code.name(), code.span), |it| (it.callee, it.span));
        // `do` and a named `let` define their loop and call it in one form. It is no procedure to
        // the user, and counts as a part of the one around it.
        if within.is_some_and(|call| call.span == call.caller.span) {
            continue;
        }
        // What a record's constructor or accessor does is on the account of the line that calls it.
        if within.is_some() && defined.is_none() {
            current = None;
            continue;
        }
        let shown =
            current.take().filter(|_| line == Line::Current || defined.is_none()).or(defined);
        let place = match shown {
            _ if defined.is_some_and(|span| span.source.is_builtin()) => None,
            Some(span) => Some(format!("{}:{}", span.source.name(), span.line())),
            None if name.is_some() => Some("<eval>".into()),
            None => continue,
        };
        frames.push(Rc::new(Frame { name: title(name, defined), place }));
    }
    frames.into()
}

/// A procedure without a name is known by the start of its form, as in `(lambda ...)`.
fn title(name: Option<Symbol<'_>>, defined: Option<Span<'_>>) -> String {
    let Some(name) = name else {
        let text = defined.map_or("", Span::text).trim_start_matches(['(', '[']).chars();
        let operator = text.take_while(|&c| !c.is_whitespace() && !"()[]".contains(c));
        return format!("({} ...)", String::from_iter(operator.take(OPERATOR_CHARS)));
    };
    name.name().into()
}
