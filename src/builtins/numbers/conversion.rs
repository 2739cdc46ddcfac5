//! Between exact and inexact, and between numbers and strings.

use super::operands::{AnyNumber, LARGEST_SAFE_INTEGER};
use crate::builtins::convert::{FromValue, IntoOutcome};
use crate::builtins::declare::builtins;
use crate::number::{Literal, Number, RADIXES};
use crate::value::{Cx, Fault, FaultKind, Outcome, Value};

builtins! {
    "scheme base" {
        "exact" (z) => exact, "The exact number that equals `z`.";
        "inexact" (z) => inexact, "The inexact number nearest to `z`.";
        "number->string" (z [radix]) => number_to_string,
            "The text of `z` in `radix`, from 2 to 36. The default is 10.";
        "string->number" (string [radix]) => string_to_number,
            "The number that `string` spells in `radix`, or `#f`.";
    }
    "scheme r5rs" {
        "inexact->exact" (z) => exact, "The older name of `exact`.";
        "exact->inexact" (z) => inexact, "The older name of `inexact`.";
    }
}

fn exact<'gc>(cx: Cx<'gc>, z: Value<'gc>) -> Outcome<'gc> {
    if let Some(x) = z.as_float()
        && x.abs() <= LARGEST_SAFE_INTEGER as f64
        && x as i64 as f64 == x
    {
        return Ok(Value::integer(cx, x as i64));
    }
    let number = AnyNumber::from_value(z)?;
    if number.is_exact() {
        return Ok(z);
    }
    number.to_exact().map_err(|_| Fault::expected("a finite number", z)).into_outcome(cx)
}

fn inexact<'gc>(cx: Cx<'gc>, z: Value<'gc>) -> Outcome<'gc> {
    if let Some(n) = z.as_fixnum() {
        return Ok(Value::float(cx, n as f64));
    }
    let number = AnyNumber::from_value(z)?;
    if number.is_exact() { number.to_inexact().into_outcome(cx) } else { Ok(z) }
}

fn checked_radix(radix: Option<Value<'_>>) -> Outcome<'_, u32> {
    let Some(radix) = radix else { return Ok(10) };
    let small = radix.as_fixnum().and_then(|n| u32::try_from(n).ok());
    small.filter(|n| RADIXES.contains(n)).ok_or_else(|| {
        let message =
            format!("expected a radix from {} to {}, got", RADIXES.start(), RADIXES.end());
        Fault::new(FaultKind::Range, message).about(radix)
    })
}

fn number_to_string<'gc>(
    cx: Cx<'gc>,
    z: Value<'gc>,
    radix: Option<Value<'gc>>,
) -> Outcome<'gc, String> {
    match (z.as_fixnum(), checked_radix(radix)?) {
        (Some(n), 10) => Ok(n.to_string()),
        (_, radix) => AnyNumber::from_value(z)?.to_text(radix, cx),
    }
}

/// The report allows no error on account of the text, so `"1/0"` too gives `#f`.
fn string_to_number<'gc>(
    cx: Cx<'gc>,
    text: String,
    radix: Option<Value<'gc>>,
) -> Outcome<'gc, Option<Number>> {
    cx.count_work(text.len())?;
    let Ok(literal) = Literal::scan(&text, checked_radix(radix)?) else { return Ok(None) };
    match literal.value(cx) {
        Err(fault) if fault.kind == FaultKind::Range => Ok(None),
        outcome => outcome.map(Some),
    }
}
