//! Powers, roots, logarithms and trigonometry.

use super::operands::{AnyNumber, AnyReal, small_real};
use crate::builtins::convert::{FromValue, IntoOutcome};
use crate::builtins::declare::builtins;
use crate::number::Function::{self, Acos, Asin, Atan, Cos, Exp, Sin, Tan};
use crate::value::{Cx, Fault, FaultKind, Outcome, Value};

builtins! {
    "scheme base" {
        "expt" (base exponent) => expt, "`base` raised to the power `exponent`.";
    }
    "scheme inexact" {
        "sqrt" (z) => sqrt, "The principal square root of `z`, exact if it can be.";
        "exp" (z) => |cx, z| apply(cx, Exp, z), "e raised to the power `z`.";
        "log" (z [base]) => log, "The logarithm of `z` to `base`. The default is e.";
        "sin" (z) => |cx, z| apply(cx, Sin, z), "The sine of `z` radians.";
        "cos" (z) => |cx, z| apply(cx, Cos, z), "The cosine of `z` radians.";
        "tan" (z) => |cx, z| apply(cx, Tan, z), "The tangent of `z` radians.";
        "asin" (z) => |cx, z| apply(cx, Asin, z), "The angle whose sine is `z`.";
        "acos" (z) => |cx, z| apply(cx, Acos, z), "The angle whose cosine is `z`.";
        "atan" (y [x]) => atan,
            "The angle whose tangent is `y`, or the direction of the point (`x`, `y`).";
    }
}

fn expt<'gc>(cx: Cx<'gc>, base: Value<'gc>, exponent: Value<'gc>) -> Outcome<'gc> {
    if let Some((base, exponent)) = base.fixnums(exponent).map(|both| both.integers())
        && let Some(power) = u32::try_from(exponent).ok().and_then(|n| base.checked_pow(n))
    {
        return Ok(Value::integer(cx, power));
    }
    if let (Some(x), Some(y)) = (base.as_float(), small_real(exponent))
        && x > 0.0
    {
        return Ok(Value::float(cx, x.powf(y)));
    }
    AnyNumber::from_value(base)?.expt(&*AnyNumber::from_value(exponent)?, cx).into_outcome(cx)
}

fn sqrt<'gc>(cx: Cx<'gc>, z: Value<'gc>) -> Outcome<'gc> {
    let Some(root) = small_real(z).filter(|&x| x >= 0.0).map(f64::sqrt) else {
        return AnyNumber::from_value(z)?.sqrt(cx).into_outcome(cx);
    };
    let whole = root as i64;
    let is_square = z.as_fixnum().is_some_and(|n| whole * whole == n);
    Ok(if is_square { Value::integer(cx, whole) } else { Value::float(cx, root) })
}

#[inline(always)]
fn apply<'gc>(cx: Cx<'gc>, function: Function, z: Value<'gc>) -> Outcome<'gc> {
    match z.as_float().and_then(|x| function.on_float(x)) {
        Some(y) => Ok(Value::float(cx, y)),
        None => function.apply(&*AnyNumber::from_value(z)?).into_outcome(cx),
    }
}

fn log<'gc>(cx: Cx<'gc>, z: Value<'gc>, base: Option<AnyNumber<'gc>>) -> Outcome<'gc> {
    match (z.as_float(), base) {
        (Some(x), None) if x > 0.0 => Ok(Value::float(cx, x.ln())),
        (_, None) => AnyNumber::from_value(z)?.log(cx).into_outcome(cx),
        (_, Some(base)) => AnyNumber::from_value(z)?.log_to_base(&base, cx).into_outcome(cx),
    }
}

fn atan<'gc>(cx: Cx<'gc>, y: Value<'gc>, x: Option<Value<'gc>>) -> Outcome<'gc> {
    let Some(x) = x else { return apply(cx, Atan, y) };
    if y.fixnums(x).map(|both| both.integers()) == Some((0, 0)) {
        return Err(Fault::new(FaultKind::Range, "the point (0, 0) has no direction"));
    }
    AnyReal::from_value(y)?.atan2(&*AnyReal::from_value(x)?, cx).into_outcome(cx)
}
