//! From values to text.
//!
//! The printer keeps its own stack and hands text on as it goes, so neither the depth nor the
//! size of a value matters. Before it starts, `labels` finds the objects that need a `#0=`.

mod atom;
mod head;
mod labels;
mod notation;
mod pretty;
mod sink;
#[cfg(test)]
mod tests;

use std::fmt::{self, Write};

use crate::heap::meter::Weight;
use crate::options::{PrinterOptions, Procedures};
use crate::value::{Cx, Outcome, Pair, Value};
use crate::view::View;
pub use head::pretty_head;
use labels::{Label, Labels};
pub use notation::elements as collection_elements;
use pretty::{Outline, Role};
use sink::{Limited, Plain, Polled, Sink};

/// Which of the standard procedures to print as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Strings, characters and symbols as they are, and labels on cycles.
    Display,
    /// Text that reads back, with labels on cycles.
    Write,
    /// Labels on everything that appears twice.
    WriteShared,
    /// No labels, so a cycle prints for ever.
    WriteSimple,
}

/// Prints `value` to `out`. Fails on Ctrl-C, or if `out` does.
pub fn print<'gc>(
    cx: Cx<'gc>,
    value: Value<'gc>,
    style: Style,
    out: &mut impl Write,
) -> Outcome<'gc, ()> {
    print_to_sink(cx, value, style, Plain(out)).map(drop)
}

/// The written form of `value`, broken into lines of `width` columns where that is possible.
pub fn pretty<'gc>(cx: Cx<'gc>, value: Value<'gc>, width: usize) -> Outcome<'gc, String> {
    print_to_sink(cx, value, Style::Write, Outline::default())?.laid_out(cx, width)
}

fn print_to_sink<'gc, S: Sink>(
    cx: Cx<'gc>,
    value: Value<'gc>,
    style: Style,
    sink: S,
) -> Outcome<'gc, S> {
    let labels = Labels::find(cx, value, style)?;
    let mut out = Polled::new(cx, sink);
    let options = cx.options().printer;
    let printed =
        Printer { cx, style, options, labels, pending: Vec::new(), out: &mut out }.run(value);
    out.finish(printed)
}

/// The written form of `value`, cut to `max_chars` characters and an ellipsis if it is longer.
/// The work depends on `max_chars`, not on the value.
pub fn brief<'gc>(cx: Cx<'gc>, value: Value<'gc>, max_chars: usize) -> String {
    let labels = Labels::find_within(value, max_chars);
    let mut out = Limited { text: String::new(), room: max_chars };
    // A message must not round a float, nor blur it with an integer.
    let options = PrinterOptions { floats: Default::default(), ..cx.options().printer };
    let printer =
        Printer { cx, style: Style::Write, options, labels, pending: Vec::new(), out: &mut out };
    if printer.run(value).is_err() {
        out.text += "...";
    }
    out.text
}

/// The part of `value` at `index`, among those that are printed inside it.
fn part(value: Value<'_>, index: usize) -> Option<Value<'_>> {
    let part = match value.view() {
        View::Pair(pair) => [pair.car(), pair.cdr()].get(index).copied(),
        View::Vector(vector) => vector.get(index),
        View::Record(record) if let Some((elements, len)) = notation::elements(record) => {
            elements.get(index).filter(|_| index < len)
        }
        // From the first field named as an internal on, a record's workings are not shown.
        View::Record(record) => match record.record_type().fields.get(index) {
            Some(field) if field.name().starts_with('%') => None,
            _ => record.get(index),
        },
        View::Values(values) => values.get(index),
        View::Condition(condition) => [condition.message, condition.irritants].get(index).copied(),
        _ => None,
    };
    part.map(Value::bare)
}

/// What is left to print of an object that has been begun.
enum Pending<'gc> {
    /// The `cdr` of a list, and then a closing text.
    Tail(Value<'gc>, &'static str),
    /// The parts of anything else, from an index on.
    Parts(Value<'gc>, usize),
    /// Only the closing text.
    Close(&'static str),
}

struct Printer<'a, 'gc> {
    cx: Cx<'gc>,
    style: Style,
    options: PrinterOptions,
    labels: Labels,
    pending: Vec<Pending<'gc>>,
    out: &'a mut dyn Sink,
}

impl<'gc> Printer<'_, 'gc> {
    fn run(mut self, value: Value<'gc>) -> fmt::Result {
        let mut next = Some(value);
        // Without labels a cycle can nest for ever, so the heap limit must see this stack.
        let weight = Weight::default();
        loop {
            weight.set(self.pending.capacity() * size_of::<Pending>());
            next = match next {
                Some(value) => self.begin(value.bare())?,
                None => match self.pending.pop() {
                    Some(Pending::Tail(tail, closer)) => self.tail(tail.bare(), closer)?,
                    Some(Pending::Parts(whole, index)) => self.part(whole, index)?,
                    Some(Pending::Close(closer)) => self.close(closer).map(|()| None)?,
                    None => return Ok(()),
                },
            };
        }
    }

    /// Prints the start of `value`. Like the two methods after it, returns what to print next.
    fn begin(&mut self, value: Value<'gc>) -> Result<Option<Value<'gc>>, fmt::Error> {
        match self.labels.take(value) {
            Some(Label::Defined(number)) => return write!(self.out, "#{number}#").map(|()| None),
            Some(Label::New(number)) => write!(self.out, "#{number}=")?,
            None => {}
        }
        match value.view() {
            View::Pair(pair)
                if let Some(brackets) = notation::shorthand(self.cx, pair)
                    && !self.labels.has(pair.cdr()) =>
            {
                return self.enclose(brackets, pair.cdr());
            }
            View::Record(record) if let Some(brackets) = notation::brackets(self.cx, record) => {
                if notation::elements(record).is_none() {
                    return self.enclose(brackets, record.get(0).unwrap_or(Value::NIL));
                }
                self.open(brackets[0])?;
            }
            View::Float(x) if let Some(text) = notation::float(x, self.options.floats) => {
                return self.out.write_str(&text).map(|()| None);
            }
            View::Closure(_)
                if self.options.procedures == Procedures::Source
                    && let Some(lambda) = notation::source(self.cx, value) =>
            {
                return Ok(Some(lambda));
            }
            View::Pair(pair) => {
                self.pending.push(Pending::Tail(pair.cdr(), ")"));
                return self.open("(").map(|()| Some(pair.car()));
            }
            View::Condition(condition) => {
                self.pending.push(Pending::Tail(condition.irritants, ">"));
                return self.open("#<error ").map(|()| Some(condition.message));
            }
            View::Vector(_) => self.open("#(")?,
            View::Record(record) => {
                self.open("#<")?;
                self.out.write_str(record.record_type().plain_name())?;
            }
            View::Values(_) => self.open("")?,
            _ => return atom::print(self.cx, value, self.style, self.out).map(|()| None),
        }
        self.pending.push(Pending::Parts(value, 0));
        Ok(None)
    }

    /// Begins the items of `list` between other brackets than a list's.
    fn enclose(
        &mut self,
        [opener, closer]: [&'static str; 2],
        list: Value<'gc>,
    ) -> Result<Option<Value<'gc>>, fmt::Error> {
        let first = list.to::<Pair>();
        self.pending.push(Pending::Tail(first.map_or(list, Pair::cdr), closer));
        self.open(opener).map(|()| first.map(Pair::car))
    }

    fn tail(
        &mut self,
        tail: Value<'gc>,
        closer: &'static str,
    ) -> Result<Option<Value<'gc>>, fmt::Error> {
        if tail.is_nil() {
            self.close(closer).map(|()| None)
        } else if let Some(pair) = tail.to::<Pair>()
            && !self.labels.has(tail)
        {
            self.pending.push(Pending::Tail(pair.cdr(), closer));
            self.gap().map(|()| Some(pair.car()))
        } else {
            self.pending.push(Pending::Close(closer));
            self.gap()?;
            self.out.write_str(". ").map(|()| Some(tail))
        }
    }

    fn part(&mut self, whole: Value<'gc>, index: usize) -> Result<Option<Value<'gc>>, fmt::Error> {
        let part = part(whole, index);
        match (whole.view(), part) {
            (View::Vector(_), None) => self.close(")")?,
            (View::Record(record), None) => {
                self.close(notation::brackets(self.cx, record).map_or(">", |[_, closer]| closer))?;
            }
            (_, None) => self.close("")?,
            (View::Record(record), Some(_)) if notation::elements(record).is_none() => {
                self.gap()?;
                if let Some(field) = record.record_type().fields.get(index) {
                    write!(self.out, "{field}: ")?;
                }
            }
            (_, Some(_)) if index > 0 => self.gap()?,
            (_, Some(_)) => {}
        }
        self.pending.extend(part.map(|_| Pending::Parts(whole, index + 1)));
        Ok(part)
    }

    fn open(&mut self, opener: &str) -> fmt::Result {
        self.out.write_str(opener).map(|()| self.out.mark(Role::Begin))
    }

    fn gap(&mut self) -> fmt::Result {
        self.out.mark(Role::Gap);
        self.out.write_str(" ")
    }

    fn close(&mut self, closer: &str) -> fmt::Result {
        self.out.write_str(closer).map(|()| self.out.mark(Role::End))
    }
}
