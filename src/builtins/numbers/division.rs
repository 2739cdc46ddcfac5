//! Division of integers, and common factors. An integer that comes as a float is made exact for
//! the work, so the result is rounded only once.

use dashu_base::{Gcd, Signed};

use super::operands::{AnyInteger, AnyReal, exact_integer, with_exactness};
use crate::builtins::convert::FromValue;
use crate::builtins::declare::builtins;
use crate::number::{Integer, Rational, bignum};
use crate::value::{Cx, Fault, Outcome, Value};

builtins! {
    "scheme base" {
        "quotient" (n d) => quotient, "`n` divided by `d`, rounded towards zero.";
        "remainder" (n d) => remainder, "What `quotient` leaves over. It has the sign of `n`.";
        "modulo" (n d) => modulo, "What `floor-quotient` leaves over. It has the sign of `d`.";
        "truncate-quotient" (n d) => quotient, "The same as `quotient`.";
        "truncate-remainder" (n d) => remainder, "The same as `remainder`.";
        "truncate/" (n d) => |cx, n, d| both(cx, n, d, bignum::divide),
            "Two values: the `quotient` and the `remainder`.";
        "floor-quotient" (n d) => floor_quotient, "`n` divided by `d`, rounded down.";
        "floor-remainder" (n d) => modulo, "The same as `modulo`.";
        "floor/" (n d) => |cx, n, d| both(cx, n, d, bignum::floor_divide),
            "Two values: the `floor-quotient` and the `floor-remainder`.";
        "gcd" (. ns) => gcd, "The greatest common divisor of the arguments.";
        "lcm" (. ns) => |cx, ns| fold(cx, Integer::ONE, ns, bignum::lcm),
            "The least common multiple of the arguments.";
        "numerator" (q) => |cx, q| part(cx, q, Rational::numerator),
            "The top of `q` as a fraction in lowest terms.";
        "denominator" (q) => |cx, q| part(cx, q, Rational::denominator),
            "The bottom of `q` as a fraction in lowest terms. It is positive.";
        "exact-integer-sqrt" (k) => exact_integer_sqrt,
            "Two values: the square root of `k` rounded down, and what is left over.";
    }
}

/// Divides with `small` if both arguments are fixnums, and otherwise with `large`.
#[inline(always)]
fn divide<'gc>(
    cx: Cx<'gc>,
    (n, d): (Value<'gc>, Value<'gc>),
    small: impl Fn(i64, i64) -> i64,
    large: impl Fn(&Integer, &Integer, Cx<'gc>) -> Outcome<'gc, Integer>,
) -> Outcome<'gc> {
    if let Some((n, d)) = n.fixnums(d).map(|both| both.integers()).filter(|&(_, d)| d != 0) {
        return Ok(Value::integer(cx, small(n, d)));
    }
    let (n, d) = (AnyInteger::from_value(n)?, AnyInteger::from_value(d)?);
    Ok(with_exactness(cx, large(&n.value, &d.value, cx)?, n.exact && d.exact))
}

/// Whether rounding the quotient towards zero rounds it up.
#[inline(always)]
fn rounds_up(n: i64, d: i64) -> bool {
    n % d != 0 && (n < 0) != (d < 0)
}

fn quotient<'gc>(cx: Cx<'gc>, n: Value<'gc>, d: Value<'gc>) -> Outcome<'gc> {
    divide(cx, (n, d), |n, d| n / d, bignum::quotient)
}

fn remainder<'gc>(cx: Cx<'gc>, n: Value<'gc>, d: Value<'gc>) -> Outcome<'gc> {
    divide(cx, (n, d), |n, d| n % d, bignum::remainder)
}

fn floor_quotient<'gc>(cx: Cx<'gc>, n: Value<'gc>, d: Value<'gc>) -> Outcome<'gc> {
    let small = |n, d| n / d - i64::from(rounds_up(n, d));
    divide(cx, (n, d), small, |n, d, cx| Ok(bignum::floor_divide(n, d, cx)?.0))
}

fn modulo<'gc>(cx: Cx<'gc>, n: Value<'gc>, d: Value<'gc>) -> Outcome<'gc> {
    divide(cx, (n, d), |n, d| if rounds_up(n, d) { n % d + d } else { n % d }, bignum::modulo)
}

fn both<'gc>(
    cx: Cx<'gc>,
    n: AnyInteger<'gc>,
    d: AnyInteger<'gc>,
    divide: impl Fn(&Integer, &Integer, Cx<'gc>) -> Outcome<'gc, (Integer, Integer)>,
) -> Outcome<'gc> {
    let (q, r) = divide(&n.value, &d.value, cx)?;
    Ok(Value::values(cx, &[q, r].map(|result| with_exactness(cx, result, n.exact && d.exact))))
}

fn gcd<'gc>(cx: Cx<'gc>, ns: &[Value<'gc>]) -> Outcome<'gc> {
    if let [a, b] = *ns
        && let Some((a, b)) = a.fixnums(b).map(|both| both.integers()).filter(|&(a, _)| a != 0)
    {
        return Ok(Value::integer(cx, a.unsigned_abs().gcd(b.unsigned_abs()) as i64));
    }
    fold(cx, Integer::ZERO, ns, bignum::gcd)
}

fn fold<'gc>(
    cx: Cx<'gc>,
    identity: Integer,
    ns: &[Value<'gc>],
    combine: impl Fn(&Integer, &Integer, Cx<'gc>) -> Outcome<'gc, Integer>,
) -> Outcome<'gc> {
    let (mut result, mut exact) = (identity, true);
    for &n in ns {
        let n = AnyInteger::from_value(n)?;
        result = combine(&n.value, &result, cx)?;
        exact &= n.exact;
    }
    Ok(with_exactness(cx, result, exact))
}

fn part<'gc>(cx: Cx<'gc>, q: Value<'gc>, select: fn(&Rational) -> &Integer) -> Outcome<'gc> {
    let not_rational = || Fault::expected("a rational number", q);
    let real = AnyReal::from_value(q).map_err(|_| not_rational())?;
    let exact = real.to_exact().map_err(|_| not_rational())?;
    Ok(with_exactness(cx, select(&exact).clone(), real.is_exact()))
}

fn exact_integer_sqrt<'gc>(cx: Cx<'gc>, k: Value<'gc>) -> Outcome<'gc> {
    let natural = exact_integer(k).filter(|k| !k.is_negative());
    let k = natural.ok_or_else(|| Fault::expected("a non-negative exact integer", k))?;
    let (root, rest) = bignum::square_root(&k, cx)?;
    Ok(Value::values(cx, &[root, rest].map(|n| Value::number(cx, n.into()))))
}
