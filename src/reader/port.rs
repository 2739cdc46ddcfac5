//! Reading from a port, whose text arrives bit by bit.
//!
//! Nothing is consumed until a datum or an error has been read to its end, so an interrupt
//! leaves the port where it was.

use std::ops::Range;

use super::balance::{self, Skipped};
use super::error::{Failure, ReadError};
use super::file::with_plain_line_ends;
use super::lexer::{Feed, Lexer};
use super::metered::Metered;
use super::parser::{Parser, forms};
use crate::code::scratch::Scratch;
use crate::options::ReaderOptions;
use crate::port::{Endpoint, Input, encoding};
use crate::value::source::Origin;
use crate::value::{Cx, Fault, Outcome, Source, Span, Value};

/// The most bytes of a line that are kept on either side of what a source is made for.
const CONTEXT: usize = 256;

/// The unread part of a port. To the lexer a fault looks like the end of the text; whoever ran
/// the lexer finds it here afterwards.
pub(super) struct Unread<'a, 'gc> {
    pub cx: Cx<'gc>,
    pub input: &'a mut Input,
    pub fault: Option<Fault<'gc>>,
}

impl Feed for Unread<'_, '_> {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self.input.unread()
    }

    fn extend(&mut self) -> bool {
        self.fault.is_none()
            && self.input.fetch_text(self.cx).unwrap_or_else(|fault| {
                self.fault = Some(fault);
                false
            })
    }
}

fn options_of(cx: Cx<'_>, input: &Input) -> ReaderOptions {
    let mut options = cx.options().reader;
    options.fold_case = input.fold_case.unwrap_or(options.fold_case);
    options
}

impl<'a, 'gc> Lexer<Metered<'gc, Unread<'a, 'gc>>> {
    fn on_port(cx: Cx<'gc>, input: &'a mut Input) -> Self {
        let options = options_of(cx, input);
        Lexer::new(Metered::new(Unread { cx, input, fault: None }, 0, Scratch::new(cx)), options)
    }

    /// Leaves the directives with the port, and returns the number of bytes passed.
    fn finish(mut self) -> Outcome<'gc, usize> {
        self.feed.take_fault()?;
        self.feed.inner.fault.map_or(Ok(()), Err)?;
        self.feed.inner.input.fold_case = Some(self.options.fold_case);
        Ok(self.at)
    }
}

/// The next datum as plain data, or the end-of-file object.
pub fn read_datum<'gc>(cx: Cx<'gc>, input: &mut Input) -> Outcome<'gc> {
    let mut parser = Parser::new(cx, Lexer::on_port(cx, input), None);
    let datum = match parser.datum() {
        Ok(datum) => Ok(datum),
        Err(Failure::ReadError(error)) => Err(error),
        Err(Failure::Fault(fault)) => return Err(fault),
    };
    let len = parser.lexer.finish()?;
    let datum = datum.map_err(|error| fault_on_port(cx, input, len, error));
    input.consume(len);
    Ok(datum?.unwrap_or_else(|| {
        input.consume_end();
        Value::EOF
    }))
}

/// The next form with spans into a small source of its own, or `None` at the end of the input.
///
/// A form with an error is consumed whole, so that its parts are not taken for forms. The rest
/// of its line goes too if that is blank, so that a `(read-line)` gets the line after it.
pub fn read_form<'gc>(cx: Cx<'gc>, input: &mut Input) -> Outcome<'gc, Option<Value<'gc>>> {
    let options = options_of(cx, input);
    let mut lexer = Lexer::on_port(cx, input);
    let skipped = balance::skip_datum(&mut lexer);
    let len = lexer.finish()?;
    if skipped == Skipped::Nothing {
        input.consume(len);
        input.consume_end();
        return Ok(None);
    }
    let span = excerpt(cx, input, 0..len);
    input.consume(len);
    let rest = input.unread();
    let blanks = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t' | b'\r')).count();
    match rest.get(blanks) {
        Some(b'\n') => input.consume(blanks + 1),
        Some(b';') => input.consume(memchr::memchr(b'\n', rest).map_or(0, |end| end + 1)),
        _ => {}
    }
    forms(cx, span.source, span.start as usize, options).next().transpose()
}

/// The fault for an error in the first `len` unread bytes.
fn fault_on_port<'gc>(cx: Cx<'gc>, input: &mut Input, len: usize, error: ReadError) -> Fault<'gc> {
    let (line, options) = (input.line(), options_of(cx, input));
    let error = balance::likely_cause(error, &input.unread()[..len], 0, line, options);
    let span = excerpt(cx, input, error.place.clone());
    error.at(span)
}

/// Copies the lines around a part of the unread bytes into a source, and gives that part's span.
fn excerpt<'gc>(cx: Cx<'gc>, input: &mut Input, part: Range<usize>) -> Span<'gc> {
    let decoded = |bytes: &[u8]| with_plain_line_ends(encoding::decode(bytes).into_owned());
    let line = input.line();
    let (before, after) = (&input.unread()[..part.start], &input.unread()[part.end..]);
    let line = line + memchr::memchr_iter(b'\n', before).count();
    let mut text = match memchr::memrchr(b'\n', before) {
        Some(line_end) => decoded(&before[line_end + 1..]),
        None => decoded(input.line_so_far()) + &decoded(before),
    };
    let start = text.len() as u32;
    text += &decoded(&input.unread()[part]);
    let end = text.len() as u32;
    let after = &after[..after.len().min(CONTEXT)];
    text += &decoded(&after[..memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len())]);
    let origin = match &input.endpoint {
        Endpoint::File(path) => Origin::File(path.to_path_buf()),
        other => Origin::Input(other.name().unwrap_or_else(|| "<string>".into())),
    };
    Span { source: Source::new(cx, origin, line, text), start, end }
}
