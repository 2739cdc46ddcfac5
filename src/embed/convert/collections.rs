//! Sequences, tuples and maps.

use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

use super::{FromScheme, IntoScheme};
use crate::embed::transfer::Shape;
use crate::embed::{Error, Result, Value};

fn list(items: impl IntoIterator<Item: IntoScheme>) -> Value {
    Value::List(items.into_iter().map(IntoScheme::into_scheme).collect())
}

/// The elements of a sequence, or else the value back.
fn elements(value: Value) -> Result<Vec<Value>, Value> {
    match value {
        Value::List(items) | Value::Vector(items) => Ok(items),
        Value::Bytes(bytes) => Ok(bytes.into_iter().map(u8::into_scheme).collect()),
        other => Err(other),
    }
}

impl<T: IntoScheme> IntoScheme for Vec<T> {
    fn into_scheme(self) -> Value {
        list(self)
    }
}

impl<T: IntoScheme, const N: usize> IntoScheme for [T; N] {
    fn into_scheme(self) -> Value {
        list(self)
    }
}

impl<T: IntoScheme + Clone> IntoScheme for &[T] {
    fn into_scheme(self) -> Value {
        list(self)
    }
}

impl<T: FromScheme> FromScheme for Vec<T> {
    const SHAPE: Shape = Shape::Elements(&[T::SHAPE]);

    fn from_scheme(value: Value) -> Result<Self> {
        if let Value::Bytes(bytes) = value {
            // Without a `Value` for each byte in between, which would take 32 times the room.
            return bytes.into_iter().map(|byte| T::from_scheme(byte.into_scheme())).collect();
        }
        let items = elements(value).map_err(|it| Error::expected("a list or a vector", &it))?;
        items.into_iter().map(T::from_scheme).collect()
    }
}

fn exactly<const N: usize>(value: Value) -> Result<[Value; N]> {
    let items = match value {
        Value::Dotted(mut items, tail) if N == 2 && items.len() == 1 => {
            items.push(*tail);
            Ok(items)
        }
        Value::Bytes(bytes) if bytes.len() != N => Err(Value::Bytes(bytes)),
        other => elements(other),
    };
    let fields = items.and_then(|items| items.try_into().map_err(Value::List));
    fields.map_err(|value| Error::expected(&format!("a list of length {N}"), &value))
}

macro_rules! tuples {
    ($(($($type:ident $field:ident),+))*) => {$(
        impl<$($type: IntoScheme),+> IntoScheme for ($($type,)+) {
            fn into_scheme(self) -> Value {
                let ($($field,)+) = self;
                Value::List(vec![$($field.into_scheme()),+])
            }
        }

        impl<$($type: FromScheme),+> FromScheme for ($($type,)+) {
            const SHAPE: Shape = Shape::Elements(&[$($type::SHAPE),+]);

            fn from_scheme(value: Value) -> Result<Self> {
                let [$($field),+] = exactly(value)?;
                Ok(($($type::from_scheme($field)?,)+))
            }
        }
    )*};
}

tuples! {
    (A a)
    (A a, B b)
    (A a, B b, C c)
    (A a, B b, C c, D d)
    (A a, B b, C c, D d, E e)
    (A a, B b, C c, D d, E e, F f)
    (A a, B b, C c, D d, E e, F f, G g)
    (A a, B b, C c, D d, E e, F f, G g, H h)
}

fn table<K: IntoScheme, V: IntoScheme>(entries: impl IntoIterator<Item = (K, V)>) -> Value {
    let entries = entries.into_iter();
    Value::Table(entries.map(|(key, value)| (key.into_scheme(), value.into_scheme())).collect())
}

/// The `car` and the `cdr` of an entry of an association list.
fn split(entry: Value) -> Result<(Value, Value)> {
    let (mut items, tail) = match entry {
        Value::List(items) if !items.is_empty() => (items, Value::List(Vec::new())),
        Value::Dotted(items, tail) if !items.is_empty() => (items, *tail),
        other => return Err(Error::expected("a pair of a key and a value", &other)),
    };
    Ok((items.remove(0), Value::list_onto(items, tail)))
}

/// The entries go in backwards, since the first for a key is the one that `assoc` finds.
fn map<K: FromScheme, V: FromScheme, M: FromIterator<(K, V)>>(value: Value) -> Result<M> {
    let entries = match value {
        Value::Table(entries) => entries,
        Value::List(items) => items.into_iter().map(split).collect::<Result<_>>()?,
        other => return Err(Error::expected("a hash table or an association list", &other)),
    };
    let entries = entries.into_iter().rev();
    entries.map(|(key, value)| Ok((K::from_scheme(key)?, V::from_scheme(value)?))).collect()
}

impl<K: IntoScheme, V: IntoScheme, S> IntoScheme for HashMap<K, V, S> {
    fn into_scheme(self) -> Value {
        table(self)
    }
}

impl<K: IntoScheme, V: IntoScheme> IntoScheme for BTreeMap<K, V> {
    fn into_scheme(self) -> Value {
        table(self)
    }
}

impl<K, V, S> FromScheme for HashMap<K, V, S>
where
    K: FromScheme + Eq + Hash,
    V: FromScheme,
    S: BuildHasher + Default,
{
    const SHAPE: Shape = Shape::Entries(&K::SHAPE, &V::SHAPE);

    fn from_scheme(value: Value) -> Result<Self> {
        map::<K, V, Self>(value)
    }
}

impl<K: FromScheme + Ord, V: FromScheme> FromScheme for BTreeMap<K, V> {
    const SHAPE: Shape = Shape::Entries(&K::SHAPE, &V::SHAPE);

    fn from_scheme(value: Value) -> Result<Self> {
        map::<K, V, Self>(value)
    }
}
