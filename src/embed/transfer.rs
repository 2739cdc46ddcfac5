//! Copying data between the heap and a [`Value`].
//!
//! A script chooses what is copied out, so that is bounded in depth and in size: a cycle has no
//! end, and a few pairs that share their parts can stand for a tree larger than any memory.

use super::{Handle, Opaque, Value};
use crate::code::form::with_stack;
use crate::reader::collection::Collection;
use crate::value::table::{Equivalence, Strength};
use crate::value::{Bytevector, Cx, Fault, FaultKind, Outcome, Pair, Record, Str, Table, Vector};
use crate::view::View;
use crate::{printer, value as heap};

/// Dropping, cloning and comparing a [`Value`] recurse, and must fit on a small thread's stack.
const MAX_DEPTH: usize = 500;

/// Data that shares nothing grows at most this many times when it is copied out.
const GROWTH: usize = 8;

/// The bytes that a copy may take however small the heap is, if the heap limit allows as much.
const ALWAYS_ALLOWED: usize = 128 << 20;

/// How much of a value a Rust type wants copied. This is what lets a `Vec<Handle>` hold the very
/// elements of a list.
#[derive(Clone, Copy)]
pub enum Shape {
    /// Nothing: the value is not looked at.
    Ignored,
    /// Nothing: the value stays on the heap, behind a handle.
    Held,
    /// All that can be copied.
    Whole,
    /// `#f`, or this.
    Optional(&'static Shape),
    /// A sequence, whose elements take these shapes in turn.
    Elements(&'static [Shape]),
    /// A hash table or an association list.
    Entries(&'static Shape, &'static Shape),
}

impl Shape {
    fn of_element(self, index: usize) -> Shape {
        if let Shape::Elements(shapes) = self { shapes[index % shapes.len()] } else { Shape::Whole }
    }
}

pub(super) fn copy_out<'gc>(
    cx: Cx<'gc>,
    value: heap::Value<'gc>,
    shape: Shape,
) -> Outcome<'gc, Value> {
    Copier::new(cx).copy(value, shape)
}

/// The copies share one bound, or a call could repeat a large argument a million times.
pub(super) fn copy_all_out<'gc>(
    cx: Cx<'gc>,
    values: impl Iterator<Item = (heap::Value<'gc>, Shape)>,
) -> Outcome<'gc, Vec<Value>> {
    let mut copier = Copier::new(cx);
    values.map(|(value, shape)| copier.copy(value, shape)).collect()
}

struct Copier<'gc> {
    cx: Cx<'gc>,
    /// The bytes that the copy may still take.
    room: usize,
    depth: usize,
}

impl<'gc> Copier<'gc> {
    fn new(cx: Cx<'gc>) -> Self {
        let least = cx.options().limits.heap.min(ALWAYS_ALLOWED);
        Copier { cx, room: cx.heap_bytes().saturating_mul(GROWTH).max(least), depth: 0 }
    }

    fn copy(&mut self, value: heap::Value<'gc>, shape: Shape) -> Outcome<'gc, Value> {
        self.spend(size_of::<Value>())?;
        Ok(match (shape, value.view()) {
            (Shape::Ignored, _) => Value::Unspecified,
            (Shape::Held, _) => self.hold(value)?,
            (_, View::Unspecified) => Value::Unspecified,
            (Shape::Optional(_), View::Record(it))
                if it.record_type().plain_name() == "%nothing" =>
            {
                Value::Unspecified
            }
            (Shape::Optional(shape), _) if value.is_true() => self.copy(value, *shape)?,
            (_, View::Bool(b)) => Value::Bool(b),
            (_, View::Fixnum(n)) => Value::Integer(n),
            (_, View::Float(x)) => Value::Float(x),
            (_, View::Char(c)) => Value::Char(c),
            (_, View::Nil) => Value::List(Vec::new()),
            (_, View::Foreign(object)) => Value::Opaque(Opaque::of(object)),
            (_, View::BigNumber(number)) => {
                self.spend(number.get().heap_bytes())?;
                number.get().clone().into()
            }
            (_, View::Str(string)) => {
                self.spend(string.len())?;
                Value::String(string.to_string())
            }
            (_, View::Symbol(symbol)) => {
                self.spend(symbol.name().len())?;
                Value::symbol(symbol.name())
            }
            (_, View::Bytevector(bytevector)) => {
                self.spend(bytevector.bytes().len())?;
                Value::Bytes(bytevector.bytes().to_vec())
            }
            (_, View::Pair(_)) => self.list(value, shape)?,
            (_, View::Vector(vector)) => Value::Vector(self.elements(vector.iter(), shape)?),
            (_, View::Values(values)) => Value::List(self.elements(values.iter(), shape)?),
            (_, View::Table(table)) => self.entries(table.entries(self.cx), shape)?,
            (Shape::Elements(_) | Shape::Entries(..), View::Record(record)) => {
                self.collection(record, shape)?
            }
            _ => self.hold(value)?,
        })
    }

    fn hold(&mut self, value: heap::Value<'gc>) -> Outcome<'gc, Value> {
        self.spend(size_of::<Value>())?;
        Ok(Value::Handle(Handle::new(self.cx, value)))
    }

    fn list(&mut self, list: heap::Value<'gc>, shape: Shape) -> Outcome<'gc, Value> {
        let mut pairs = list.pairs();
        let len = pairs.by_ref().count();
        let tail = pairs.rest();
        if tail.is::<Pair>() {
            return Err(Fault::expected("a list that is not circular", list));
        }
        if !tail.is_nil() {
            let items = self.elements(list.items(), shape)?;
            let tail = self.part(tail, shape.of_element(len))?;
            return Ok(Value::Dotted(items, Box::new(tail)));
        }
        if matches!(shape, Shape::Entries(..)) && list.items().all(heap::Value::is::<Pair>) {
            let pairs = list.items().filter_map(heap::Value::to::<Pair>);
            return self.entries(pairs.map(|pair| (pair.car(), pair.cdr())), shape);
        }
        self.elements(list.items(), shape).map(Value::List)
    }

    /// A dialect's vectors and maps are records, laid out as `printer::notation` describes.
    fn collection(&mut self, record: Record<'gc>, shape: Shape) -> Outcome<'gc, Value> {
        let kind = Collection::named(record.record_type().plain_name());
        let (Some(_), Some(contents)) = (kind, record.get(0)) else {
            return self.hold(record.into());
        };
        if let Some((vector, len)) = printer::collection_elements(record) {
            return self.elements(vector.iter().take(len), shape).map(Value::Vector);
        }
        let keys = contents.items().step_by(2);
        self.entries(keys.zip(contents.items().skip(1).step_by(2)), shape)
    }

    fn elements(
        &mut self,
        items: impl Iterator<Item = heap::Value<'gc>>,
        shape: Shape,
    ) -> Outcome<'gc, Vec<Value>> {
        let mut copies = Vec::new();
        for (index, item) in items.enumerate() {
            copies.push(self.part(item, shape.of_element(index))?);
        }
        copies.shrink_to_fit();
        Ok(copies)
    }

    fn entries(
        &mut self,
        entries: impl Iterator<Item = (heap::Value<'gc>, heap::Value<'gc>)>,
        shape: Shape,
    ) -> Outcome<'gc, Value> {
        let (keys, values) = match shape {
            Shape::Entries(keys, values) => (*keys, *values),
            _ => (Shape::Whole, Shape::Whole),
        };
        let copy = |(key, value)| Ok((self.part(key, keys)?, self.part(value, values)?));
        entries.map(copy).collect::<Outcome<_>>().map(Value::Table)
    }

    /// Copies one level deeper.
    fn part(&mut self, value: heap::Value<'gc>, shape: Shape) -> Outcome<'gc, Value> {
        if self.depth == MAX_DEPTH {
            return Err(uncopyable(&format!("circular, or nested more than {MAX_DEPTH} deep")));
        }
        self.cx.poll()?;
        self.depth += 1;
        let copy = with_stack(|| self.copy(value, shape));
        self.depth -= 1;
        copy
    }

    fn spend(&mut self, bytes: usize) -> Outcome<'gc, ()> {
        let left = self.room.checked_sub(bytes);
        self.room = left.ok_or_else(|| uncopyable("too large once its shared parts are copied"))?;
        Ok(())
    }
}

fn uncopyable<'gc>(why: &str) -> Fault<'gc> {
    Fault::new(FaultKind::Range, format!("cannot copy data that is {why}"))
        .with_help("a Handle can hold any value")
}

/// This takes `value` apart as it goes, even after a failure, so that data of any depth is
/// dropped without recursion.
pub(super) fn copy_in(cx: Cx<'_>, value: Value) -> Outcome<'_> {
    Ok(match value {
        Value::Unspecified => heap::Value::UNSPECIFIED,
        Value::Bool(b) => b.into(),
        Value::Integer(n) => heap::Value::integer(cx, n),
        Value::Float(x) => heap::Value::float(cx, x),
        Value::Number(number) => heap::Value::number(cx, *number.0),
        Value::Char(c) => c.into(),
        Value::String(text) => Str::new(cx, &*text).into(),
        Value::Symbol(name) => cx.symbol(&name).into(),
        Value::Bytes(bytes) => Bytevector::new(cx, bytes).into(),
        Value::List(items) => cx.list(copy_all_in(cx, items)?),
        Value::Dotted(mut items, tail) => {
            items.push(*tail);
            let mut items = copy_all_in(cx, items)?;
            let tail = items.pop().unwrap_or(heap::Value::NIL);
            cx.list_onto(items, tail)
        }
        Value::Vector(items) => Vector::new(cx, &copy_all_in(cx, items)?).into(),
        Value::Table(entries) => {
            let parts = copy_all_in(cx, entries.into_iter().flat_map(<[Value; 2]>::from))?;
            let table = Table::new(cx, Equivalence::Equal, Strength::Strong);
            parts.as_chunks().0.iter().for_each(|&[key, value]| table.set(cx, key, value));
            table.into()
        }
        Value::Opaque(opaque) => opaque.into_object(cx).into(),
        Value::Handle(handle) => handle.value(cx)?,
    })
}

pub(super) fn copy_all_in<'gc>(
    cx: Cx<'gc>,
    values: impl IntoIterator<Item = Value>,
) -> Outcome<'gc, Vec<heap::Value<'gc>>> {
    let mut failure = None;
    let copy = |value| copy_in(cx, value).map_err(|fault| failure = Some(fault)).ok();
    let copies = with_stack(|| values.into_iter().filter_map(copy).collect());
    failure.map_or(Ok(copies), Err)
}
