//! The levels of the tower as the types of arguments and results.

use std::borrow::Cow;

use crate::builtins::convert::{FromValue, IntoOutcome};
use crate::number::{Integer, Number, Real};
use crate::value::{BigNumber, Cx, Fault, Outcome, Value};

pub type AnyNumber<'gc> = Cow<'gc, Number>;
pub type AnyReal<'gc> = Cow<'gc, Real>;
pub type ExactInteger<'gc> = Cow<'gc, Integer>;

/// Every integer up to this magnitude is also a float.
pub const LARGEST_SAFE_INTEGER: i64 = 1 << f64::MANTISSA_DIGITS;

#[inline(always)]
pub fn boxed<'gc>(value: Value<'gc>) -> Option<&'gc Number> {
    value.to::<BigNumber>().map(BigNumber::get)
}

/// A float, or a fixnum that a float holds without rounding.
#[inline(always)]
pub fn small_real(value: Value<'_>) -> Option<f64> {
    match value.as_fixnum() {
        Some(n) => (n.abs() <= LARGEST_SAFE_INTEGER).then_some(n as f64),
        None => value.as_float(),
    }
}

#[inline(always)]
pub fn exact_integer(value: Value<'_>) -> Option<ExactInteger<'_>> {
    match value.as_fixnum() {
        Some(n) => Some(Cow::Owned(n.into())),
        None => boxed(value)?.as_integer().map(Cow::Borrowed),
    }
}

impl<'gc> FromValue<'gc> for ExactInteger<'gc> {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        exact_integer(value).ok_or_else(|| Fault::expected("an exact integer", value))
    }
}

impl<'gc> FromValue<'gc> for AnyReal<'gc> {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        match AnyNumber::from_value(value)? {
            Cow::Owned(Number::Real(x)) => Ok(Cow::Owned(x)),
            Cow::Borrowed(Number::Real(x)) => Ok(Cow::Borrowed(x)),
            _ => Err(Fault::expected("a real number", value)),
        }
    }
}

/// An integer that may have come as a float, such as `4.0`.
pub struct AnyInteger<'gc> {
    pub value: ExactInteger<'gc>,
    pub exact: bool,
}

impl<'gc> FromValue<'gc> for AnyInteger<'gc> {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        if let Some(value) = exact_integer(value) {
            return Ok(AnyInteger { value, exact: true });
        }
        let whole = value.as_float().filter(|x| x.fract() == 0.0);
        match whole.and_then(|x| Integer::try_from(x).ok()) {
            Some(n) => Ok(AnyInteger { value: Cow::Owned(n), exact: false }),
            None => Err(Fault::expected("an integer", value)),
        }
    }
}

/// `n`, made inexact if an argument was.
#[inline(always)]
pub fn with_exactness(cx: Cx<'_>, n: Integer, exact: bool) -> Value<'_> {
    if exact { Value::number(cx, n.into()) } else { Value::float(cx, n.to_f64().value()) }
}

impl<'gc> IntoOutcome<'gc> for Integer {
    #[inline(always)]
    fn into_outcome(self, cx: Cx<'gc>) -> Outcome<'gc> {
        Ok(Value::number(cx, self.into()))
    }
}

impl<'gc> IntoOutcome<'gc> for Real {
    #[inline(always)]
    fn into_outcome(self, cx: Cx<'gc>) -> Outcome<'gc> {
        Ok(match self {
            Real::Float(x) => Value::float(cx, x),
            exact => Value::number(cx, exact.into()),
        })
    }
}
