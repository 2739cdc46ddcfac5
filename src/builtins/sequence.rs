//! What the builtins for lists, strings, vectors and bytevectors share.

use std::ops::Range;

use super::convert::FromValue;
use crate::heap::meter::PAIR_BYTES;
use crate::port::encoding;
use crate::value::string::Text;
use crate::value::{Cx, Fault, FaultKind, Outcome, Str, Value};

/// Conses each of the `len` items onto `tail`, so that the last item ends up first.
#[inline]
pub fn cons_each<'gc>(
    cx: Cx<'gc>,
    len: usize,
    items: impl Iterator<Item = Value<'gc>>,
    tail: Value<'gc>,
) -> Outcome<'gc> {
    cx.reserve(len, PAIR_BYTES)?;
    items.enumerate().try_fold(tail, |list, (turn, item)| {
        cx.poll_at(turn)?;
        Ok(cx.cons(item, list))
    })
}

/// Where `count` elements go when they are copied to position `at` of something of length `len`.
#[inline]
pub fn destination<'gc>(at: usize, count: usize, len: usize) -> Outcome<'gc, Range<usize>> {
    match len.checked_sub(at) {
        None => Err(Fault::out_of_range(at, len)),
        Some(room) if room < count => Err(Fault::new(
            FaultKind::Range,
            format!("no room for {count} at index {at}: the destination has length {len}"),
        )),
        Some(_) => Ok(at..at + count),
    }
}

/// Whether each argument is `related` to the next. Every one has its type checked, even when the
/// answer is already known.
#[inline(always)]
pub fn chain<'gc, T: FromValue<'gc> + Copy>(
    a: T,
    b: T,
    more: &[Value<'gc>],
    related: impl Fn(T, T) -> bool,
) -> Outcome<'gc, bool> {
    let (mut holds, mut previous) = (related(a, b), b);
    for &value in more {
        let next = T::from_value(value)?;
        holds = holds && related(previous, next);
        previous = next;
    }
    Ok(holds)
}

/// A string of the characters that `bytes` encode.
pub fn new_string<'gc>(cx: Cx<'gc>, bytes: &[u8]) -> Outcome<'gc, Str<'gc>> {
    if bytes.is_ascii() {
        cx.reserve(bytes.len(), 1)?;
        return Ok(Str::new(cx, Text::of_latin1(cx, bytes)?));
    }
    cx.reserve(bytes.len(), size_of::<char>())?;
    Ok(Str::new(cx, Text::copy_of(cx, &encoding::decode(bytes))?))
}
