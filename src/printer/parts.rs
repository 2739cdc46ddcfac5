//! Which values are printed inside another.

use crate::reader::collection::Collection;
use crate::value::{Record, Value, Vector};
use crate::view::View;

/// The part of `value` at `index`, among those that are printed inside it.
pub fn part(value: Value<'_>, index: usize) -> Option<Value<'_>> {
    let part = match value.view() {
        View::Pair(pair) => [pair.car(), pair.cdr()].get(index).copied(),
        View::Vector(vector) => vector.get(index),
        View::Record(record) if let Some((elements, len)) = elements(record) => {
            elements.get(index).filter(|_| index < len)
        }
        // From the first field named as an internal on, a record's workings are not shown.
        View::Record(record) => match record.record_type().fields.get(index) {
            Some(field) if field.name().starts_with('%') => None,
            _ => record.get(index),
        },
        View::Values(values) => values.get(index),
        View::Condition(condition) => {
            [condition.message.get(), condition.irritants.get()].get(index).copied()
        }
        _ => None,
    };
    part.map(Value::bare)
}

/// The elements in use, if `record` is a growable vector or a tuple.
pub fn elements(record: Record<'_>) -> Option<(Vector<'_>, usize)> {
    Collection::named(record.record_type().plain_name())?;
    Some((record.get(0)?.to()?, record.get(1)?.as_fixnum()?.try_into().ok()?))
}
