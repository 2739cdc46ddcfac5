//! SRFI 151: single bits, and fields. A field runs from position `start` up to but not including
//! `end`, and position 0 is the lowest.

use std::ops::Range;

use dashu_base::BitTest;

use super::bits::boolean;
use super::operands::ExactInteger;
use crate::builtins::convert::range;
use crate::builtins::declare::builtins;
use crate::number::{Budget, Integer, bignum, bits};
use crate::value::{Cx, Outcome, Value};

builtins! {
    "srfi 151" {
        "bit-set?" (index i) => |_, index, i: ExactInteger| i.bit(index),
            "Whether bit `index` of `i` is set.";
        "copy-bit" (index i boolean) => copy_bit, "`i` with bit `index` set if `boolean` is true, \
            and otherwise clear.";
        "bit-swap" (index1 index2 i) => bit_swap, "`i` with two of its bits exchanged.";
        "bit-field" (i start end) => extract, "The field of `i` from `start` to `end`, moved down \
            to position 0.";
        "bit-field-any?" (i start end) => any, "Whether any bit of the field is set.";
        "bit-field-every?" (i start end) => every, "Whether every bit of the field is set.";
        "bit-field-clear" (i start end) => |cx, i, start, end| fill(cx, i, false, start, end),
            "`i` with every bit of the field clear.";
        "bit-field-set" (i start end) => |cx, i, start, end| fill(cx, i, true, start, end),
            "`i` with every bit of the field set.";
        "bit-field-replace" (i source start end) => replace,
            "`i` with the lowest bits of `source` in the field.";
        "bit-field-replace-same" (i source start end) => replace_same,
            "`i` with the field taken from the same place in `source`.";
        "bit-field-rotate" (i count start end) => rotate,
            "`i` with the bits of the field rotated `count` places upwards.";
        "bit-field-reverse" (i start end) => reverse, "`i` with the bits of the field reversed.";
    }
}

type Bits<'gc> = Outcome<'gc, Integer>;

fn field<'gc>(start: usize, end: usize) -> Outcome<'gc, Range<usize>> {
    range(Some(start), Some(end), usize::MAX)
}

fn extract<'gc>(cx: Cx<'gc>, i: ExactInteger, start: usize, end: usize) -> Bits<'gc> {
    bits::extract(&i, field(start, end)?, cx)
}

fn any<'gc>(cx: Cx<'gc>, i: ExactInteger, start: usize, end: usize) -> Outcome<'gc, bool> {
    let width = field(start, end)?.len();
    cx.allow_scan(i.bit_len())?;
    Ok((&*i >> start).trailing_zeros().is_some_and(|lowest| lowest < width))
}

fn every<'gc>(cx: Cx<'gc>, i: ExactInteger, start: usize, end: usize) -> Outcome<'gc, bool> {
    Ok(!any(cx, ExactInteger::Owned(!&*i), start, end)?)
}

fn fill<'gc>(cx: Cx<'gc>, i: ExactInteger, bit: bool, start: usize, end: usize) -> Bits<'gc> {
    bits::replace(&i, &-Integer::from(bit), field(start, end)?, cx)
}

fn copy_bit<'gc>(cx: Cx<'gc>, index: usize, i: ExactInteger, bit: Value<'gc>) -> Bits<'gc> {
    fill(cx, i, boolean(bit)?, index, index + 1)
}

fn bit_swap<'gc>(cx: Cx<'gc>, first: usize, second: usize, i: ExactInteger) -> Bits<'gc> {
    let flip = Integer::from(i.bit(first) != i.bit(second));
    Ok(&*i ^ bits::shift_left(&flip, first, cx)? ^ bits::shift_left(&flip, second, cx)?)
}

fn replace<'gc>(
    cx: Cx<'gc>,
    i: ExactInteger,
    source: ExactInteger,
    start: usize,
    end: usize,
) -> Bits<'gc> {
    bits::replace(&i, &source, field(start, end)?, cx)
}

fn replace_same<'gc>(
    cx: Cx<'gc>,
    i: ExactInteger,
    source: ExactInteger,
    start: usize,
    end: usize,
) -> Bits<'gc> {
    bits::replace(&i, &(&*source >> start), field(start, end)?, cx)
}

fn rotate<'gc>(
    cx: Cx<'gc>,
    i: ExactInteger,
    count: ExactInteger,
    start: usize,
    end: usize,
) -> Bits<'gc> {
    let field = field(start, end)?;
    let count = bignum::modulo(&count, &field.len().max(1).into(), cx)?;
    bits::rotate(&i, count.try_into().expect("it is less than a length"), field, cx)
}

fn reverse<'gc>(cx: Cx<'gc>, i: ExactInteger, start: usize, end: usize) -> Bits<'gc> {
    bits::reverse(&i, field(start, end)?, cx)
}
