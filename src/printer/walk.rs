//! The walk over a value's parts, on a stack of its own, that writes the text.

use std::fmt;

use super::labels::{Label, Labels};
use super::parts::{self, part};
use super::sink::{Role, Sink};
use super::style::Style;
use super::{atom, notation};
use crate::code::scratch::vec_footprint;
use crate::heap::meter::Weight;
use crate::options::{PrinterOptions, Procedures};
use crate::value::{Cx, Pair, Value};
use crate::view::View;

/// What is left to print of an object that has been begun.
enum Pending<'gc> {
    /// The `cdr` of a list, and then a closing text.
    Tail(Value<'gc>, &'static str),
    /// The parts of anything else, from an index on.
    Parts(Value<'gc>, usize),
    /// Only the closing text.
    Close(&'static str),
}

pub(super) struct Printer<'a, 'gc> {
    cx: Cx<'gc>,
    style: Style,
    pub options: PrinterOptions,
    labels: Labels,
    pending: Vec<Pending<'gc>>,
    out: &'a mut dyn Sink,
}

impl<'a, 'gc> Printer<'a, 'gc> {
    pub fn new(cx: Cx<'gc>, style: Style, labels: Labels, out: &'a mut dyn Sink) -> Self {
        Printer { cx, style, options: cx.options().printer, labels, pending: Vec::new(), out }
    }

    pub fn run(mut self, value: Value<'gc>) -> fmt::Result {
        let mut next = Some(value);
        // Without labels a cycle can nest for ever, so the heap limit must see this stack.
        let weight = Weight::default();
        loop {
            weight.set(vec_footprint(&self.pending));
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
                if parts::elements(record).is_none() {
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
                self.pending.push(Pending::Tail(condition.irritants.get(), ">"));
                return self.open("#<error ").map(|()| Some(condition.message.get()));
            }
            View::Vector(_) => self.open("#(")?,
            // The text that a record's own printer has made: see `cekko/internal/printers.scm`.
            View::Record(record) if record.record_type().name.name() == "%printed" => {
                let text = record.get(0).unwrap_or(Value::FALSE);
                return atom::print(self.cx, text, Style::Display, self.out).map(|()| None);
            }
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
            (View::Record(record), Some(_)) if parts::elements(record).is_none() => {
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
