//! The Rust types that a builtin can take and return.

use std::borrow::Cow;
use std::ops::Range;

use crate::number::Number;
use crate::value::{BigNumber, Cx, Fault, FaultKind, Handle, Outcome, Str, Value};

/// A type that an argument is checked against and converted to.
pub trait FromValue<'gc>: Sized {
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self>;
}

impl<'gc> FromValue<'gc> for Value<'gc> {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        Ok(value)
    }
}

impl<'gc, H: Handle<'gc>> FromValue<'gc> for H {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        value.to().ok_or_else(|| Fault::expected(H::KIND.noun(), value))
    }
}

impl<'gc> FromValue<'gc> for char {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        value.as_char().ok_or_else(|| Fault::expected("a character", value))
    }
}

impl<'gc> FromValue<'gc> for u8 {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        let byte = value.as_fixnum().and_then(|n| n.try_into().ok());
        byte.ok_or_else(|| Fault::expected("a byte (0 to 255)", value))
    }
}

/// A position or a length. With 32-bit pointers, one too large for memory becomes another that is.
impl<'gc> FromValue<'gc> for usize {
    #[inline(always)]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        let natural = value.as_fixnum().and_then(|n| u64::try_from(n).ok());
        natural.map(|n| n.min(isize::MAX as u64) as usize).ok_or_else(|| {
            let noun = if value.is::<BigNumber>() { "a small" } else { "a" };
            Fault::expected(&format!("{noun} non-negative exact integer"), value)
        })
    }
}

impl<'gc> FromValue<'gc> for Cow<'gc, Number> {
    #[inline]
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        value.as_number().ok_or_else(|| Fault::expected("a number", value))
    }
}

/// A copy of a Scheme string, as UTF-8.
impl<'gc> FromValue<'gc> for String {
    fn from_value(value: Value<'gc>) -> Outcome<'gc, Self> {
        Str::from_value(value).map(|string| string.to_string())
    }
}

/// The part of something of length `len` that optional `start` and `end` arguments select.
#[inline]
pub fn range<'gc>(
    start: Option<usize>,
    end: Option<usize>,
    len: usize,
) -> Outcome<'gc, Range<usize>> {
    match (start.unwrap_or(0), end.unwrap_or(len)) {
        (_, end) if end > len => Err(Fault::out_of_range(end, len)),
        (start, _) if start > len => Err(Fault::out_of_range(start, len)),
        (start, end) if start > end => {
            Err(Fault::new(FaultKind::Range, format!("start {start} is after end {end}")))
        }
        (start, end) => Ok(start..end),
    }
}

/// A type that a builtin can return.
pub trait IntoOutcome<'gc> {
    fn into_outcome(self, cx: Cx<'gc>) -> Outcome<'gc>;
}

impl<'gc, T: IntoOutcome<'gc>> IntoOutcome<'gc> for Outcome<'gc, T> {
    #[inline(always)]
    fn into_outcome(self, cx: Cx<'gc>) -> Outcome<'gc> {
        self?.into_outcome(cx)
    }
}

/// `None` is `#f`.
impl<'gc, T: IntoOutcome<'gc>> IntoOutcome<'gc> for Option<T> {
    #[inline(always)]
    fn into_outcome(self, cx: Cx<'gc>) -> Outcome<'gc> {
        self.map_or(Ok(Value::FALSE), |some| some.into_outcome(cx))
    }
}

impl<'gc, H: Handle<'gc> + Into<Value<'gc>>> IntoOutcome<'gc> for H {
    #[inline(always)]
    fn into_outcome(self, _: Cx<'gc>) -> Outcome<'gc> {
        Ok(self.into())
    }
}

macro_rules! returnable {
    ($($type:ty => |$cx:pat_param, $it:pat_param| $value:expr;)*) => {$(
        impl<'gc> IntoOutcome<'gc> for $type {
            #[inline(always)]
            fn into_outcome(self, $cx: Cx<'gc>) -> Outcome<'gc> {
                let $it = self;
                Ok($value)
            }
        }
    )*};
}

returnable! {
    Value<'gc> => |_, value| value;
    () => |_, ()| Value::UNSPECIFIED;
    bool => |_, b| b.into();
    char => |_, c| c.into();
    u8 => |_, byte| byte.into();
    usize => |_, n| n.into();
    i64 => |cx, n| Value::integer(cx, n);
    f64 => |cx, x| Value::float(cx, x);
    Number => |cx, number| Value::number(cx, number);
    String => |cx, text| Str::new(cx, &*text).into();
}
