//! Where the printer's text goes. A sink stops the printer by failing.

use std::fmt::{self, Write};

use crate::code::scratch::Scratch;
use crate::number::Number;
use crate::value::{Cx, Fault, Outcome};

/// What a place in the text is to the layout.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Just after an opening bracket.
    Begin,
    /// Just before a space between two parts.
    Gap,
    /// Just after a closing bracket.
    End,
}

pub(super) trait Sink: Write {
    /// Finding the digits of one number can take longer than all the rest, so the sink decides.
    fn number(&mut self, number: &Number) -> fmt::Result {
        write!(self, "{number}")
    }

    /// Hears of the structure of the text, for those that lay it out.
    fn mark(&mut self, _: Role) {}
}

/// Any writer as a sink.
pub(super) struct Plain<W>(pub W);

impl<W: Write> Write for Plain<W> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.0.write_str(text)
    }
}

impl<W: Write> Sink for Plain<W> {}

const POLL_BYTES: usize = 16 << 10;

/// A small value that shares its parts can print for ever, so a line's worth of text is a step.
const BYTES_PER_STEP: usize = 64;

/// Looks for Ctrl-C and the limits after every so much text.
pub(super) struct Polled<'gc, S> {
    cx: Cx<'gc>,
    scratch: Scratch<'gc>,
    inner: S,
    until_poll: usize,
    fault: Option<Fault<'gc>>,
}

impl<'gc, S> Polled<'gc, S> {
    pub fn new(cx: Cx<'gc>, inner: S) -> Self {
        Polled { cx, scratch: Scratch::new(cx), inner, until_poll: POLL_BYTES, fault: None }
    }

    /// The inner sink, or the reason why the printer stopped.
    pub fn finish(self, printed: fmt::Result) -> Outcome<'gc, S> {
        match printed {
            Ok(()) => {
                self.cx.host.budget.work.overspend((POLL_BYTES - self.until_poll) as u64 / 4);
                Ok(self.inner)
            }
            Err(fmt::Error) => Err(self.fault.unwrap_or_else(|| Fault::error("cannot print"))),
        }
    }

    fn stop(&mut self, fault: Fault<'gc>) -> fmt::Error {
        self.fault = Some(fault);
        fmt::Error
    }
}

impl<S: Sink> Polled<'_, S> {
    fn write_in_parts(&mut self, mut text: &str) -> fmt::Result {
        while !text.is_empty() {
            let checked =
                self.cx.count_bytes(text.len().min(POLL_BYTES)).and_then(|()| self.scratch.check());
            checked.map_err(|fault| self.stop(fault))?;
            let (part, rest) = text.split_at(text.floor_char_boundary(POLL_BYTES));
            self.inner.write_str(part)?;
            text = rest;
        }
        Ok(())
    }
}

impl<S: Sink> Write for Polled<'_, S> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.until_poll = self.until_poll.saturating_sub(text.len());
        if self.until_poll == 0 {
            self.until_poll = POLL_BYTES;
            let counted = self.cx.count_steps((POLL_BYTES / BYTES_PER_STEP) as u64);
            counted.map_err(|fault| self.stop(fault))?;
            return self.write_in_parts(text);
        }
        self.inner.write_str(text)
    }
}

impl<S: Sink> Sink for Polled<'_, S> {
    fn number(&mut self, number: &Number) -> fmt::Result {
        match number.to_text(10, self.cx) {
            Ok(text) => self.write_str(&text),
            // Earlier text has been passed on, so a second try would repeat it.
            Err(fault) if fault.retry => Err(self.stop(self.cx.heap_exhausted())),
            Err(fault) => Err(self.stop(fault)),
        }
    }

    fn mark(&mut self, role: Role) {
        self.inner.mark(role);
    }
}

/// Fails at the first character that it has no room for.
pub(super) struct Limited {
    pub text: String,
    pub room: usize,
}

impl Write for Limited {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(c);
        }
        Ok(())
    }
}

impl Sink for Limited {
    fn number(&mut self, number: &Number) -> fmt::Result {
        const QUICK_BYTES: usize = 4 << 10;
        if number.heap_bytes() <= QUICK_BYTES {
            return write!(self, "{number}");
        }
        let digits = (number.heap_bytes() * 8) as f64 * std::f64::consts::LOG10_2;
        write!(self, "#<number of about {:.0}000 digits>", digits / 1000.0)
    }
}
