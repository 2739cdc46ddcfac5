//! SRFI 151: operations on all the bits of an integer.

use dashu_base::{Abs, BitTest, Signed};

use super::operands::ExactInteger;
use crate::builtins::convert::{FromValue, IntoOutcome};
use crate::builtins::declare::builtins;
use crate::heap::meter::PAIR_BYTES;
use crate::number::{Budget, Integer, bits};
use crate::value::{Cx, Fault, Outcome, Value, Vector};

/// Folds one formula over the arguments, at the width of a word while they are fixnums.
macro_rules! bitwise {
    ($identity:literal, |$a:ident, $b:ident| $formula:expr) => {
        |cx, is| fold(cx, $identity, is, |$a, $b| $formula, |$a, $b| $formula)
    };
    (|$a:ident, $b:ident| $formula:expr) => {
        |cx, i, j| combine(cx, i, j, |$a, $b| $formula, |$a, $b| $formula)
    };
}

builtins! {
    "srfi 151" {
        "bitwise-not" (i) => |_, i: ExactInteger| !&*i, "`i` with every bit flipped.";
        "bitwise-and" (. is) => bitwise!(-1, |a, b| a & b), "The bits set in every argument.";
        "bitwise-ior" (. is) => bitwise!(0, |a, b| a | b), "The bits set in any argument.";
        "bitwise-xor" (. is) => bitwise!(0, |a, b| a ^ b),
            "The bits set in an odd number of the arguments.";
        "bitwise-eqv" (. is) => bitwise!(-1, |a, b| !(a ^ b)),
            "The bits clear in an even number of the arguments.";
        "bitwise-nand" (i j) => bitwise!(|a, b| !(a & b)), "The bits clear in `i` or in `j`.";
        "bitwise-nor" (i j) => bitwise!(|a, b| !(a | b)), "The bits clear in both `i` and `j`.";
        "bitwise-andc1" (i j) => bitwise!(|a, b| !a & b), "The bits clear in `i` and set in `j`.";
        "bitwise-andc2" (i j) => bitwise!(|a, b| a & !b), "The bits set in `i` and clear in `j`.";
        "bitwise-orc1" (i j) => bitwise!(|a, b| !a | b), "The bits clear in `i` or set in `j`.";
        "bitwise-orc2" (i j) => bitwise!(|a, b| a | !b), "The bits set in `i` or clear in `j`.";
        "bitwise-if" (mask i j) => bitwise_if,
            "The bits of `i` where `mask` is set, and those of `j` elsewhere.";
        "arithmetic-shift" (i count) => arithmetic_shift,
            "`i` shifted `count` places left, or right if `count` is negative.";
        "bit-count" (i) => |cx, i| scan(cx, i, bits::count),
            "How many bits of `i` are set, or clear if `i` is negative.";
        "integer-length" (i) => |cx, i| scan(cx, i, bits::length),
            "How many bits `i` needs, not counting its sign.";
        "first-set-bit" (i) => |cx, i| scan(cx, i, |i| i.trailing_zeros().map_or(-1, |n| n as i64)),
            "The position of the lowest set bit of `i`, or -1 if there is none.";
        "any-bit-set?" (mask i) =>
            |cx, mask: ExactInteger, i| scan(cx, i, |i| !(&*mask & i).is_zero()),
            "Whether any bit of `mask` is set in `i`.";
        "every-bit-set?" (mask i) =>
            |cx, mask: ExactInteger, i| scan(cx, i, |i| &*mask & i == *mask),
            "Whether every bit of `mask` is set in `i`.";
        "bits->list" (i [length]) => bits_to_list, "The bits of `i` as booleans, lowest first.";
        "bits->vector" (i [length]) => bits_to_vector,
            "The bits of `i` as a vector of booleans, lowest first.";
        "list->bits" (list) => list_to_bits, "The integer with these bits, lowest first.";
        "vector->bits" (vector) => vector_to_bits,
            "The integer with the bits in `vector`, lowest first.";
        "bits" (. booleans) => arguments_to_bits,
            "The integer whose bits are the arguments, lowest first.";
    }
}

#[inline(always)]
fn combine<'gc>(
    cx: Cx<'gc>,
    i: Value<'gc>,
    j: Value<'gc>,
    small: impl Fn(i64, i64) -> i64,
    large: impl Fn(&Integer, &Integer) -> Integer,
) -> Outcome<'gc> {
    if let Some((i, j)) = i.fixnums(j).map(|both| both.integers()) {
        return Ok(Value::integer(cx, small(i, j)));
    }
    let (i, j) = (ExactInteger::from_value(i)?, ExactInteger::from_value(j)?);
    cx.allow(i.bit_len().max(j.bit_len()))?;
    large(&i, &j).into_outcome(cx)
}

#[inline(always)]
fn fold<'gc>(
    cx: Cx<'gc>,
    identity: i32,
    is: &[Value<'gc>],
    small: impl Fn(i64, i64) -> i64,
    large: impl Fn(&Integer, &Integer) -> Integer,
) -> Outcome<'gc> {
    if let [i, j] = *is {
        return combine(cx, i, j, small, large);
    }
    let mut result = Integer::from(identity);
    for &i in is {
        let i = ExactInteger::from_value(i)?;
        cx.allow(result.bit_len().max(i.bit_len()))?;
        result = large(&result, &i);
    }
    result.into_outcome(cx)
}

fn scan<'gc, T>(cx: Cx<'gc>, i: ExactInteger, find: impl Fn(&Integer) -> T) -> Outcome<'gc, T> {
    cx.allow_scan(i.bit_len()).map(|()| find(&i))
}

fn bitwise_if(_: Cx<'_>, mask: ExactInteger, i: ExactInteger, j: ExactInteger) -> Integer {
    ((&*i ^ &*j) & &*mask) ^ &*j
}

fn arithmetic_shift<'gc>(cx: Cx<'gc>, i: Value<'gc>, count: Value<'gc>) -> Outcome<'gc> {
    match i.fixnums(count).map(|both| both.integers()) {
        Some((i, count @ ..=0)) => return Ok(Value::integer(cx, i >> (-count).min(63))),
        Some((i, count @ ..63)) if (i << count) >> count == i => {
            return Ok(Value::integer(cx, i << count));
        }
        _ => {}
    }
    let (i, count) = (ExactInteger::from_value(i)?, ExactInteger::from_value(count)?);
    let places = usize::try_from((&*count).abs()).unwrap_or(usize::MAX);
    if count.is_negative() {
        (&*i >> places.min(i.bit_len() + 1)).into_outcome(cx)
    } else {
        bits::shift_left(&i, places, cx).into_outcome(cx)
    }
}

fn bits_to_list<'gc>(cx: Cx<'gc>, i: ExactInteger, length: Option<usize>) -> Outcome<'gc> {
    let length = length.unwrap_or_else(|| bits::length(&i));
    cx.reserve(length, PAIR_BYTES)?;
    (0..length).rev().try_fold(Value::NIL, |list, position| {
        cx.poll()?;
        Ok(cx.cons(i.bit(position), list))
    })
}

fn bits_to_vector<'gc>(cx: Cx<'gc>, i: ExactInteger, length: Option<usize>) -> Outcome<'gc> {
    let length = length.unwrap_or_else(|| bits::length(&i));
    cx.reserve(length, size_of::<Value>())?;
    Ok(Vector::from_fn(cx, length, |position| i.bit(position).into()).into())
}

fn list_to_bits<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc, Integer> {
    list.list_len(cx)?;
    from_booleans(list.items())
}

fn vector_to_bits<'gc>(_: Cx<'gc>, vector: Vector<'gc>) -> Outcome<'gc, Integer> {
    from_booleans(vector.iter())
}

fn arguments_to_bits<'gc>(_: Cx<'gc>, booleans: &[Value<'gc>]) -> Outcome<'gc, Integer> {
    from_booleans(booleans.iter().copied())
}

fn from_booleans<'gc>(items: impl Iterator<Item = Value<'gc>>) -> Outcome<'gc, Integer> {
    let booleans: Outcome<Vec<bool>> = items.map(boolean).collect();
    Ok(bits::collect(booleans?))
}

pub(super) fn boolean(value: Value<'_>) -> Outcome<'_, bool> {
    match value {
        Value::TRUE | Value::FALSE => Ok(value.is_true()),
        _ => Err(Fault::expected("a boolean", value)),
    }
}
