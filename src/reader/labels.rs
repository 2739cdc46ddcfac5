//! Datum labels: `#0=` and `#0#`.
//!
//! A reference to a datum that is still being read yields a `Cell`, which no text can denote.
//! The pairs and vectors made from then on are noted, and mended when the outermost datum ends.

use std::collections::HashMap;

use crate::code::scratch::{footprint, vec_footprint};
use crate::value::{Cell, Cx, Outcome, Value};
use crate::view::View;

#[derive(Default)]
pub(super) struct Labels<'gc> {
    data: HashMap<u32, Value<'gc>, foldhash::fast::FixedState>,
    has_placeholders: bool,
    holders: Vec<Value<'gc>>,
}

impl<'gc> Labels<'gc> {
    /// Starts the datum labelled `number`, and returns what stands in for it until it ends.
    pub fn begin(&mut self, cx: Cx<'gc>, number: u32) -> Cell<'gc> {
        let placeholder = Cell::new(cx, Value::BLANK);
        self.data.insert(number, placeholder.into());
        placeholder
    }

    pub fn get(&mut self, number: u32) -> Option<Value<'gc>> {
        let datum = resolved(*self.data.get(&number)?);
        self.has_placeholders |= datum.is::<Cell>();
        Some(datum)
    }

    pub fn footprint(&self) -> usize {
        footprint::<[Value; 3]>(self.data.len(), self.data.capacity())
            + vec_footprint(&self.holders)
    }

    /// Notes a new vector, or the first `len` pairs of a new list.
    #[inline]
    pub fn note(&mut self, made: Value<'gc>, len: usize) {
        if !self.has_placeholders {
            return;
        }
        match made.view() {
            View::Vector(_) => self.holders.push(made),
            _ => self.holders.extend(made.pairs().take(len).map(Value::from)),
        }
    }

    /// Replaces every placeholder, and forgets the labels: their scope is one outermost datum.
    #[inline]
    pub fn finish(&mut self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        if self.data.is_empty() {
            return Ok(());
        }
        for (index, holder) in std::mem::take(self).holders.into_iter().enumerate() {
            cx.poll_at(index)?;
            match holder.view() {
                View::Pair(pair) => {
                    pair.set_car(cx, resolved(pair.car()));
                    pair.set_cdr(cx, resolved(pair.cdr()));
                }
                View::Vector(vector) => {
                    for (index, element) in vector.iter().enumerate() {
                        vector.set(cx, index, resolved(element));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The datum that `value` stands in for, as far as that is known yet.
fn resolved(mut value: Value<'_>) -> Value<'_> {
    while let Some(cell) = value.to::<Cell>()
        && cell.get() != Value::BLANK
    {
        value = cell.get();
    }
    value
}
