//! Numbers as values.
//!
//! Invariant: each number has one representation. An integer that fits is a fixnum, and a float
//! that fits is unboxed, so `eqv?` compares only boxes of the same kind.

use std::borrow::Cow;

use gc_arena::{Collect, Gc};

use super::handle::handle;
use super::{Cx, Fault, FaultKind, Outcome, Value};
use crate::heap::meter::Weight;
use crate::number::{self, Budget, Number};

handle! {
    /// A float too large or too small to fit in a value.
    Flonum(Gc<'gc, f64>)
}

handle! {
    /// A big integer, a ratio or a complex number.
    BigNumber(Gc<'gc, Fields>)
}

#[derive(Collect)]
#[collect(require_static)]
pub struct Fields {
    number: Number,
    _weight: Weight,
}

impl<'gc> Flonum<'gc> {
    #[cold]
    fn new(cx: Cx<'gc>, x: f64) -> Self {
        Flonum(cx.allocate(x))
    }
}

impl<'gc> BigNumber<'gc> {
    #[inline]
    pub fn get(self) -> &'gc Number {
        &self.0.as_ref().number
    }
}

impl<'gc> Value<'gc> {
    #[inline(always)]
    pub fn float(cx: Cx<'gc>, x: f64) -> Self {
        Self::unboxed_float(x).unwrap_or_else(|| Flonum::new(cx, x).into())
    }

    /// The float that this is, boxed or not.
    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        self.as_unboxed_float().or_else(|| self.to::<Flonum>().map(|boxed| **boxed))
    }

    #[inline]
    pub fn integer(cx: Cx<'gc>, n: i64) -> Self {
        Self::fixnum(n).unwrap_or_else(|| Self::number(cx, n.into()))
    }

    #[inline]
    pub fn number(cx: Cx<'gc>, number: Number) -> Self {
        if let Some(fixnum) = number.as_i64().and_then(Self::fixnum) {
            fixnum
        } else if let Some(x) = number.as_float() {
            Self::float(cx, x)
        } else {
            let weight = Weight::new(number.heap_bytes());
            cx.host.budget.work.overspend(weight.get() as u64 / 16);
            BigNumber(cx.allocate(Fields { number, _weight: weight })).into()
        }
    }

    #[inline]
    pub fn as_number(self) -> Option<Cow<'gc, Number>> {
        if let Some(n) = self.as_fixnum() {
            Some(Cow::Owned(n.into()))
        } else if let Some(x) = self.as_float() {
            Some(Cow::Owned(x.into()))
        } else {
            self.to::<BigNumber>().map(|big| Cow::Borrowed(big.get()))
        }
    }

    #[inline]
    pub fn is_number(self) -> bool {
        self.as_fixnum().is_some() || self.as_float().is_some() || self.is::<BigNumber>()
    }
}

/// Arithmetic answers to the heap limit, the step limit and Ctrl-C.
impl<'gc> Budget for Cx<'gc> {
    type Failure = Fault<'gc>;

    #[inline]
    fn reserve_bytes(self, bytes: usize) -> Outcome<'gc, ()> {
        self.reserve(bytes, 1)
    }

    fn spend(self, steps: u64) -> Outcome<'gc, ()> {
        self.count_steps(steps)
    }

    fn scan_bytes(self, bytes: usize) -> Outcome<'gc, ()> {
        self.count_bytes(bytes).and_then(|()| self.poll())
    }
}

impl From<number::Error> for Fault<'_> {
    #[cold]
    fn from(error: number::Error) -> Self {
        Fault::new(FaultKind::Range, error.to_string())
    }
}
