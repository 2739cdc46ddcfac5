//! Exact real numbers: integers and ratios.
//!
//! Invariant: a ratio is in lowest terms, and its denominator is above one. It is kept in dashu's
//! `Relaxed` and reduced here, because dashu's own reduction could not be interrupted.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use dashu_base::Approximation::Exact;
use dashu_base::{BitTest, FloatEncoding, Signed};
use dashu_ratio::Relaxed;

use super::bignum::{floor_divide, gcd, multiply, quotient};
use super::{Budget, Error, Operator, Within, bignum};
use dashu_int::IBig as Integer;

static ONE: Integer = Integer::ONE;

#[derive(Clone, Debug)]
pub enum Rational {
    Integer(Integer),
    Ratio(Box<Relaxed>),
}

/// Which of the two integers round a number is chosen.
#[derive(Clone, Copy, Debug)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// The nearer, or else the even one.
    Nearest,
}

impl Rounding {
    #[inline(always)]
    pub fn on_float(self, x: f64) -> f64 {
        match self {
            Rounding::Floor => x.floor(),
            Rounding::Ceiling => x.ceil(),
            Rounding::Truncate => x.trunc(),
            Rounding::Nearest => x.round_ties_even(),
        }
    }
}

impl Rational {
    pub fn new<B: Budget>(top: &Integer, bottom: &Integer, budget: B) -> Within<B, Self> {
        if bottom.is_zero() {
            return Err(Error::DivisionByZero.into());
        }
        let common = gcd(top, bottom, budget)?;
        Ok(Self::coprime(quotient(top, &common, budget)?, quotient(bottom, &common, budget)?))
    }

    /// The ratio of two integers that have no common factor. `bottom` is not zero.
    pub(super) fn coprime(top: Integer, bottom: Integer) -> Self {
        let (sign, bottom) = bottom.into_parts();
        if bottom.is_one() {
            Rational::Integer(top * sign)
        } else {
            Rational::Ratio(Box::new(Relaxed::from_parts(top * sign, bottom)))
        }
    }

    /// The very number that `x` stands for.
    pub fn from_float(x: f64) -> Result<Self, Error> {
        let (mantissa, exponent) = x.decode().map_err(|_| Error::NotFinite)?;
        if mantissa == 0 {
            return Ok(0.into());
        }
        let zeros = mantissa.trailing_zeros();
        let (odd, exponent) = (Integer::from(mantissa >> zeros), exponent + zeros as i16);
        let shift = usize::from(exponent.unsigned_abs());
        Ok(if exponent < 0 { Self::coprime(odd, &ONE << shift) } else { (odd << shift).into() })
    }

    /// The nearest float.
    #[inline]
    pub fn to_float(&self) -> f64 {
        match self {
            Rational::Integer(n) => n.to_f64().value(),
            // If both parts are floats, the processor's division rounds as it should.
            Rational::Ratio(ratio) => {
                match (ratio.numerator().to_f64(), ratio.denominator().to_f64()) {
                    (Exact(top), Exact(bottom)) => top / bottom,
                    _ => ratio.to_f64().value(),
                }
            }
        }
    }

    /// A float `m` of moderate size and an exponent `e` such that this is about `m * 2^e`.
    /// That form has room for numbers beyond the range of floats.
    pub(super) fn to_scaled_float(&self) -> (f64, i64) {
        let scale = |n: &Integer| {
            let ignored = n.bit_len().saturating_sub(64);
            let kept = (n.bit_len() - ignored) as i32;
            ((n >> ignored).to_f64().value() / 2f64.powi(kept), n.bit_len() as i64)
        };
        let (top, bottom) = (scale(self.numerator()), scale(self.denominator()));
        (top.0 / bottom.0, top.1 - bottom.1)
    }

    #[inline]
    pub fn as_integer(&self) -> Option<&Integer> {
        if let Rational::Integer(n) = self { Some(n) } else { None }
    }

    #[inline]
    pub fn numerator(&self) -> &Integer {
        match self {
            Rational::Integer(n) => n,
            Rational::Ratio(ratio) => ratio.numerator(),
        }
    }

    #[inline]
    pub fn denominator(&self) -> &Integer {
        match self {
            Rational::Integer(_) => &ONE,
            Rational::Ratio(ratio) => ratio.denominator().as_ibig(),
        }
    }

    #[inline]
    fn parts(&self) -> (&Integer, &Integer) {
        (self.numerator(), self.denominator())
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.numerator().is_negative()
    }

    #[inline]
    pub(super) fn heap_bytes(&self) -> usize {
        // dashu keeps up to two words in the integer itself.
        let bytes = |n: &Integer| match n.as_sign_words().1 {
            [] | [_] | [_, _] => 0,
            words => size_of_val(words),
        };
        match self {
            Rational::Integer(n) => bytes(n),
            Rational::Ratio(_) => {
                size_of::<Relaxed>() + bytes(self.numerator()) + bytes(self.denominator())
            }
        }
    }

    pub fn negate(&self) -> Self {
        Self::coprime(-self.numerator(), self.denominator().clone())
    }

    #[inline]
    pub fn apply<B: Budget>(&self, operator: Operator, other: &Self, budget: B) -> Within<B, Self> {
        let (Rational::Integer(a), Rational::Integer(b)) = (self, other) else {
            return self.apply_to_ratios(operator, other, budget);
        };
        let allow_sum = || budget.allow(a.bit_len().max(b.bit_len()) + 1);
        match operator {
            Operator::Add => allow_sum().map(|()| (a + b).into()),
            Operator::Subtract => allow_sum().map(|()| (a - b).into()),
            Operator::Multiply => multiply(a, b, budget).map(Self::from),
            Operator::Divide => Self::new(a, b, budget),
        }
    }

    /// Common factors are taken out before multiplying, while the numbers are still small.
    fn apply_to_ratios<B: Budget>(
        &self,
        operator: Operator,
        other: &Self,
        budget: B,
    ) -> Within<B, Self> {
        let times = |a: &Integer, b: &Integer| multiply(a, b, budget);
        let over = |a: &Integer, b: &Integer| quotient(a, b, budget);
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        match operator {
            Operator::Add | Operator::Subtract => {
                let shared = gcd(b, d, budget)?;
                let b_alone = over(b, &shared)?;
                let (left, right) = (times(a, &over(d, &shared)?)?, times(c, &b_alone)?);
                let top = if operator == Operator::Add { left + right } else { left - right };
                let common = gcd(&top, &shared, budget)?;
                Ok(Self::coprime(over(&top, &common)?, times(&b_alone, &over(d, &common)?)?))
            }
            Operator::Divide if c.is_zero() => Err(Error::DivisionByZero.into()),
            Operator::Multiply | Operator::Divide => {
                let (c, d) = if operator == Operator::Multiply { (c, d) } else { (d, c) };
                let (ad, cb) = (gcd(a, d, budget)?, gcd(c, b, budget)?);
                let top = times(&over(a, &ad)?, &over(c, &cb)?)?;
                Ok(Self::coprime(top, times(&over(b, &cb)?, &over(d, &ad)?)?))
            }
        }
    }

    #[inline]
    pub fn compare<B: Budget>(&self, other: &Self, budget: B) -> Within<B, Ordering> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        budget.allow_scan(a.bit_len() + b.bit_len())?;
        if b == d || a.sign() != c.sign() {
            return Ok(a.cmp(c));
        }
        Ok(multiply(a, d, budget)?.cmp(&multiply(c, b, budget)?))
    }

    pub fn round<B: Budget>(&self, rounding: Rounding, budget: B) -> Within<B, Integer> {
        let (floor, rest) = floor_divide(self.numerator(), self.denominator(), budget)?;
        let up = !rest.is_zero()
            && match rounding {
                Rounding::Floor => false,
                Rounding::Ceiling => true,
                Rounding::Truncate => self.is_negative(),
                Rounding::Nearest => match (rest << 1).cmp(self.denominator()) {
                    Ordering::Equal => floor.bit(0),
                    order => order.is_gt(),
                },
            };
        Ok(if up { floor + 1 } else { floor })
    }

    pub(super) fn power<B: Budget>(&self, exponent: usize, budget: B) -> Within<B, Self> {
        // The larger part goes first, so that a refusal comes before any work.
        let raise = |n| bignum::power(n, exponent, budget);
        let (top, bottom) = self.parts();
        if top.bit_len() >= bottom.bit_len() {
            Ok(Self::coprime(raise(top)?, raise(bottom)?))
        } else {
            let bottom = raise(bottom)?;
            Ok(Self::coprime(raise(top)?, bottom))
        }
    }

    /// The rational with the smallest numerator and denominator from `low` to `high`.
    pub(super) fn simplest_between<B: Budget>(
        low: &Self,
        high: &Self,
        budget: B,
    ) -> Within<B, Self> {
        if high.is_negative() {
            return Ok(Self::simplest_between(&high.negate(), &low.negate(), budget)?.negate());
        } else if low.is_negative() {
            return Ok(0.into());
        }
        // Follow the two continued fractions for as long as they agree.
        let owned = |q: &Self| (q.numerator().clone(), q.denominator().clone());
        let (mut low, mut high) = (owned(low), owned(high));
        let mut earlier = (Integer::ZERO, Integer::ONE);
        let mut latest = (Integer::ONE, Integer::ZERO);
        loop {
            let (low_term, low_rest) = bignum::divide(&low.0, &low.1, budget)?;
            let (high_term, high_rest) = bignum::divide(&high.0, &high.1, budget)?;
            let last = low_rest.is_zero() || low_term < high_term;
            let term = if last && !low_rest.is_zero() { low_term + 1 } else { low_term };
            let top = multiply(&term, &latest.0, budget)? + earlier.0;
            let bottom = multiply(&term, &latest.1, budget)? + earlier.1;
            if last {
                return Ok(Self::coprime(top, bottom));
            }
            earlier = std::mem::replace(&mut latest, (top, bottom));
            (low, high) = ((high.1, high_rest), (low.1, low_rest));
        }
    }
}

impl PartialEq for Rational {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts()
    }
}

impl Hash for Rational {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.parts().hash(state);
    }
}
