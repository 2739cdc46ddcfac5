//! From text to a graph of objects, with stacks of its own.
//!
//! An object is made when its closing bracket is read. A reference to one that is still open, which
//! is how a cycle is written, leaves a hole that is filled at the end of the record.

use super::expect::damaged;
use super::objects::Objects;
use crate::code::scratch::{Scratch, vec_footprint};
use crate::port::Input;
use crate::reader::saved::{self, Item};
use crate::value::{Outcome, Pair, Value};

/// An open bracket or a label. Its parts so far are the values from `start` on.
struct Frame {
    shape: Shape,
    start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    List,
    /// A list that had this many values on the stack at its dot.
    Dotted(usize),
    Object,
    Label(usize),
}

#[derive(Clone, Copy)]
enum Label<'gc> {
    Unused,
    Open,
    Made(Value<'gc>),
}

pub struct Reader<'a, 'gc> {
    scratch: &'a Scratch<'gc>,
    pub objects: Objects<'gc>,
    frames: Vec<Frame>,
    values: Vec<Value<'gc>>,
    labels: Vec<Label<'gc>>,
    /// The positions in `values` that stand for an open object, each with its label.
    open: Vec<(usize, usize)>,
    /// An object, one of its slots, and the label of what belongs there.
    holes: Vec<(Value<'gc>, usize, usize)>,
}

impl<'a, 'gc> Reader<'a, 'gc> {
    pub fn new(scratch: &'a Scratch<'gc>) -> Self {
        let (frames, values, labels, open, holes) = Default::default();
        Reader { scratch, objects: Objects::new(scratch.cx), frames, values, labels, open, holes }
    }

    /// The next record, or `None` at the end of the file.
    pub fn record(&mut self, input: &mut Input) -> Outcome<'gc, Option<Value<'gc>>> {
        let cx = self.scratch.cx;
        while !self.frames.is_empty() || self.values.is_empty() {
            self.scratch.spend(1)?;
            cx.grow(&mut self.values, 1)?;
            let value = match saved::next(cx, input)? {
                Item::Atom(value) => value,
                Item::Reference(number) => self.referent(number)?,
                Item::Close => self.close()?,
                Item::End if self.frames.is_empty() => return Ok(None),
                Item::End => return Err(damaged("a bracket is never closed")),
                opening => {
                    self.begin(opening)?;
                    continue;
                }
            };
            while let Some(&Frame { shape: Shape::Label(number), .. }) = self.frames.last() {
                self.labels[number] = Label::Made(value);
                self.frames.pop();
            }
            self.values.push(value);
        }
        for (owner, slot, number) in self.holes.drain(..) {
            if let Label::Made(value) = self.labels[number] {
                self.objects.put(owner, slot, value)?;
            }
        }
        self.open.clear();
        Ok(self.values.pop())
    }

    fn begin(&mut self, item: Item<'gc>) -> Outcome<'gc, ()> {
        let (cx, start) = (self.scratch.cx, self.values.len());
        let shape = match item {
            Item::Open => Shape::List,
            Item::OpenVector => Shape::Object,
            Item::Label(number) => {
                let more = (number + 1).saturating_sub(self.labels.len());
                cx.grow(&mut self.labels, more)?;
                self.labels.extend(std::iter::repeat_n(Label::Unused, more));
                if !matches!(
                    std::mem::replace(&mut self.labels[number], Label::Open),
                    Label::Unused
                ) {
                    return Err(damaged(format!("two objects have the label #{number}=")));
                }
                Shape::Label(number)
            }
            _ => {
                let list =
                    self.frames.last_mut().filter(|it| it.shape == Shape::List && it.start < start);
                list.ok_or_else(|| damaged("a dot is out of place"))?.shape = Shape::Dotted(start);
                return Ok(());
            }
        };
        cx.grow(&mut self.frames, 1)?;
        self.frames.push(Frame { shape, start });
        let stacks = vec_footprint(&self.frames) + vec_footprint(&self.values);
        self.scratch
            .set_held((stacks + vec_footprint(&self.labels) + vec_footprint(&self.holes)) / 3);
        Ok(())
    }

    fn referent(&mut self, number: usize) -> Outcome<'gc> {
        match self.labels.get(number) {
            Some(&Label::Made(value)) => Ok(value),
            Some(Label::Open) => {
                self.scratch.cx.grow(&mut self.open, 1)?;
                self.open.push((self.values.len(), number));
                Ok(Value::BLANK)
            }
            _ => Err(damaged(format!("no object has the label #{number}#"))),
        }
    }

    fn close(&mut self) -> Outcome<'gc> {
        let cx = self.scratch.cx;
        let Some(Frame { shape, start }) = self.frames.pop() else {
            return Err(damaged("a bracket closes nothing"));
        };
        let parts = &self.values[start..];
        let inner = self.open.len() - self.open.iter().rev().take_while(|it| it.0 >= start).count();
        cx.grow(&mut self.holes, self.open.len() - inner)?;
        let mut open = self.open.drain(inner..).map(|(at, number)| (at - start, number)).peekable();
        let made = match shape {
            Shape::Object => {
                let (made, owner, header) = self.objects.make(parts)?;
                for (index, &part) in parts.iter().enumerate().skip(header) {
                    match open.next_if(|it| it.0 == index) {
                        Some((_, number)) => self.holes.push((owner, index - header, number)),
                        None => self.objects.put(owner, index - header, part)?,
                    }
                }
                made
            }
            Shape::List | Shape::Dotted(_)
                if shape == Shape::List || shape == Shape::Dotted(self.values.len() - 1) =>
            {
                let len = parts.len() - usize::from(shape != Shape::List);
                let mut list = parts.get(len).copied().unwrap_or(Value::NIL);
                let mut open = open.by_ref().rev().peekable();
                for index in (0..len).rev() {
                    self.scratch.spend(1)?;
                    list = Pair::new(cx, parts[index], list).into();
                    while let Some((at, number)) = open.next_if(|it| it.0 >= index) {
                        self.holes.push((list, at - index, number));
                    }
                }
                list
            }
            _ => return Err(damaged("a dot or a label is out of place")),
        };
        self.values.truncate(start);
        Ok(made)
    }
}
