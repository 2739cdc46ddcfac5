//! Comparing numbers. Every argument is checked, even after the answer is known.

use std::cmp::Ordering;

use super::operands::{AnyNumber, AnyReal, small_real};
use crate::builtins::convert::FromValue;
use crate::builtins::declare::builtins;
use crate::number::Budget;
use crate::value::{Cx, Outcome, Value};

builtins! {
    "scheme base" {
        "=" (z . zs) => all_equal, "Whether the arguments are all the same number.";
        "<" (x . xs) => |cx, x, xs| ordered(cx, Ordering::is_lt, x, xs),
            "Whether each argument is less than the next.";
        ">" (x . xs) => |cx, x, xs| ordered(cx, Ordering::is_gt, x, xs),
            "Whether each argument is greater than the next.";
        "<=" (x . xs) => |cx, x, xs| ordered(cx, Ordering::is_le, x, xs),
            "Whether each argument is at most the next.";
        ">=" (x . xs) => |cx, x, xs| ordered(cx, Ordering::is_ge, x, xs),
            "Whether each argument is at least the next.";
        "min" (x . xs) => |cx, x, xs| extreme(cx, Ordering::Less, x, xs),
            "The least argument, inexact if any is.";
        "max" (x . xs) => |cx, x, xs| extreme(cx, Ordering::Greater, x, xs),
            "The greatest argument, inexact if any is.";
    }
}

fn all_equal<'gc>(cx: Cx<'gc>, first: Value<'gc>, rest: &[Value<'gc>]) -> Outcome<'gc, bool> {
    let first = AnyNumber::from_value(first)?;
    cx.allow_scan(first.heap_bytes() * 8)?;
    rest.iter().try_fold(true, |all, &z| Ok(first.equals(&*AnyNumber::from_value(z)?) && all))
}

#[inline(always)]
fn compare<'gc>(cx: Cx<'gc>, a: Value<'gc>, b: Value<'gc>) -> Outcome<'gc, Option<Ordering>> {
    if let Some(both) = a.fixnums(b) {
        let (m, n) = both.integers();
        Ok(Some(m.cmp(&n)))
    } else if let (Some(x), Some(y)) = (small_real(a), small_real(b)) {
        Ok(x.partial_cmp(&y))
    } else {
        compare_in_tower(cx, a, b)
    }
}

fn compare_in_tower<'gc>(
    cx: Cx<'gc>,
    a: Value<'gc>,
    b: Value<'gc>,
) -> Outcome<'gc, Option<Ordering>> {
    AnyReal::from_value(a)?.compare(&*AnyReal::from_value(b)?, cx)
}

#[inline(always)]
fn ordered<'gc>(
    cx: Cx<'gc>,
    test: impl Fn(Ordering) -> bool,
    first: Value<'gc>,
    rest: &[Value<'gc>],
) -> Outcome<'gc, bool> {
    if rest.is_empty() {
        AnyReal::from_value(first)?;
    }
    let (mut previous, mut all) = (first, true);
    for &next in rest {
        all &= compare(cx, previous, next)?.is_some_and(&test);
        previous = next;
    }
    Ok(all)
}

/// The argument that is furthest in `direction`, or a NaN if there is one.
#[inline(always)]
fn extreme<'gc>(
    cx: Cx<'gc>,
    direction: Ordering,
    first: Value<'gc>,
    rest: &[Value<'gc>],
) -> Outcome<'gc> {
    if rest.is_empty() {
        AnyReal::from_value(first)?;
    }
    let (mut best, mut inexact) = (first, first.as_float().is_some());
    for &next in rest {
        inexact |= next.as_float().is_some();
        match compare(cx, best, next)? {
            Some(order) if order == direction.reverse() => best = next,
            Some(_) => {}
            None => best = Value::float(cx, f64::NAN),
        }
    }
    if inexact && best.as_float().is_none() {
        best = Value::float(cx, AnyReal::from_value(best)?.to_float());
    }
    Ok(best)
}
