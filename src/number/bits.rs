//! Integers as strings of bits, in two's complement: a negative number has ones without end.

use std::borrow::Cow;
use std::ops::Range;

use dashu_base::{BitTest, Signed, UnsignedAbs};
use dashu_int::UBig;

use super::{Budget, Within};
use dashu_int::IBig as Integer;

const WORD_BITS: usize = dashu_int::Word::BITS as usize;

/// The low `count` bits of `n`, as a number that is not negative.
pub(super) fn low_bits(n: &Integer, count: usize) -> Integer {
    match n.as_ubig() {
        Some(natural) if natural.bit_len() <= count => n.clone(),
        _ => n & Integer::from(UBig::ones(count)),
    }
}

/// Whichever of `n` and its complement has a finite number of ones.
fn finite_ones(n: &Integer) -> Cow<'_, UBig> {
    n.as_ubig().map_or_else(|| Cow::Owned((!n).unsigned_abs()), Cow::Borrowed)
}

/// The number of bits that differ from the sign.
pub fn count(n: &Integer) -> usize {
    finite_ones(n).count_ones()
}

/// The number of bits up to the last one that differs from the sign.
pub fn length(n: &Integer) -> usize {
    finite_ones(n).bit_len()
}

pub fn shift_left<B: Budget>(n: &Integer, count: usize, budget: B) -> Within<B, Integer> {
    if n.is_zero() {
        return Ok(Integer::ZERO);
    }
    budget.allow(n.bit_len().saturating_add(count))?;
    Ok(n << count)
}

/// The bits of `n` at the positions `field`, moved down to position 0.
pub fn extract<B: Budget>(n: &Integer, field: Range<usize>, budget: B) -> Within<B, Integer> {
    // A short field of a long number needs only the words that it touches.
    let upper = match n.as_ubig().map(UBig::as_words) {
        Some(words) => {
            let word = |bit: usize| (bit / WORD_BITS).min(words.len());
            let touched = &words[word(field.start)..word(field.end.saturating_add(WORD_BITS))];
            (UBig::from_words(touched) >> (field.start % WORD_BITS)).into()
        }
        None => n >> field.start,
    };
    budget.allow(if n.is_negative() { field.len() } else { upper.bit_len() })?;
    Ok(low_bits(&upper, field.len()))
}

/// `n` with the low bits of `new` at the positions `field`.
pub fn replace<B: Budget>(
    n: &Integer,
    new: &Integer,
    field: Range<usize>,
    budget: B,
) -> Within<B, Integer> {
    let changes = extract(&((n >> field.start) ^ new), 0..field.len(), budget)?;
    Ok(n ^ shift_left(&changes, field.start, budget)?)
}

/// `n` with the bits at `field` moved `count` places up, and those that leave it put back at its
/// low end. `count` is at most the length of the field.
pub fn rotate<B: Budget>(
    n: &Integer,
    count: usize,
    field: Range<usize>,
    budget: B,
) -> Within<B, Integer> {
    let cut = field.end - count;
    let raised = shift_left(&extract(n, field.start..cut, budget)?, count, budget)?;
    replace(n, &(raised | extract(n, cut..field.end, budget)?), field, budget)
}

/// `n` with the bits at `field` in the opposite order.
pub fn reverse<B: Budget>(n: &Integer, field: Range<usize>, budget: B) -> Within<B, Integer> {
    let old = extract(n, field.clone(), budget)?.unsigned_abs();
    let bytes: Vec<u8> = old.to_le_bytes().iter().map(|byte| byte.reverse_bits()).collect();
    let mirrored = UBig::from_be_bytes(&bytes) >> (bytes.len() * 8 - old.bit_len());
    let new = shift_left(&mirrored.into(), field.len() - old.bit_len(), budget)?;
    replace(n, &new, field, budget)
}

/// The number whose bits, from position 0 up, are `bits`.
pub fn collect(bits: impl IntoIterator<Item = bool>) -> Integer {
    let mut n = UBig::ZERO;
    for (position, _) in bits.into_iter().enumerate().filter(|(_, bit)| *bit) {
        n.set_bit(position);
    }
    n.into()
}
