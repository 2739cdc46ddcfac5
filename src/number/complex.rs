//! The top of the tower: arithmetic on any two numbers, and the parts of a complex one.
//!
//! Invariant: the two parts of a complex number are both exact or both inexact.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::Operator::{Add, Divide, Multiply, Subtract};
use super::{Budget, Error, Number, Operator, Rational, Real, Within};

impl Number {
    #[inline]
    pub fn rectangular(re: Real, im: Real) -> Number {
        match (re, im) {
            (re, Real::Exact(im)) if im.is_zero() => re.into(),
            (Real::Exact(re), Real::Exact(im)) => Number::ExactComplex(Box::new([re, im])),
            (re, im) => Complex64::new(re.to_float(), im.to_float()).into(),
        }
    }

    pub fn polar(magnitude: Real, angle: Real) -> Number {
        if [&magnitude, &angle].iter().any(|x| x.is_exact() && x.is_zero()) {
            return magnitude.into();
        }
        let (magnitude, angle) = (magnitude.to_float(), angle.to_float());
        // An infinite magnitude times the sine of zero would be a NaN.
        let im = if angle == 0.0 { magnitude.signum() * angle } else { magnitude * angle.sin() };
        Complex64::new(magnitude * angle.cos(), im).into()
    }

    #[inline]
    pub fn real_part(&self) -> Real {
        match self {
            Number::Real(x) => x.clone(),
            Number::ExactComplex(parts) => parts[0].clone().into(),
            Number::InexactComplex(z) => z.re.into(),
        }
    }

    #[inline]
    pub fn imaginary_part(&self) -> Real {
        match self {
            Number::Real(_) => 0.into(),
            Number::ExactComplex(parts) => parts[1].clone().into(),
            Number::InexactComplex(z) => z.im.into(),
        }
    }

    fn parts(&self) -> (Real, Real) {
        (self.real_part(), self.imaginary_part())
    }

    pub(super) fn to_complex(&self) -> Complex64 {
        match self {
            Number::Real(x) => x.to_float().into(),
            Number::ExactComplex(parts) => Complex64::new(parts[0].to_float(), parts[1].to_float()),
            Number::InexactComplex(z) => *z,
        }
    }

    /// Whether `test` holds of either part. Only floats are tested.
    pub fn has_float_that(&self, test: fn(f64) -> bool) -> bool {
        match self {
            Number::Real(Real::Float(x)) => test(*x),
            Number::InexactComplex(z) => test(z.re) || test(z.im),
            Number::Real(Real::Exact(_)) | Number::ExactComplex(_) => false,
        }
    }

    pub fn to_inexact(&self) -> Number {
        self.as_real().map_or_else(|| self.to_complex().into(), |x| x.to_float().into())
    }

    pub fn to_exact(&self) -> Result<Number, Error> {
        let exact = |part: Real| part.to_exact().map(|q| q.into_owned().into());
        Ok(Number::rectangular(exact(self.real_part())?, exact(self.imaginary_part())?))
    }

    pub fn magnitude<B: Budget>(&self, budget: B) -> Within<B, Real> {
        Ok(match self {
            Number::Real(x) => x.abs(),
            Number::ExactComplex(parts) => Real::from(norm(parts, budget)?).sqrt_of_abs(budget)?,
            Number::InexactComplex(z) => z.norm().into(),
        })
    }

    pub fn angle<B: Budget>(&self, budget: B) -> Within<B, Real> {
        match self {
            Number::Real(Real::Float(x)) => Ok(0f64.atan2(*x).into()),
            Number::Real(x) => Ok(if x.is_negative() { PI.into() } else { 0.into() }),
            _ => self.imaginary_part().atan2(&self.real_part(), budget),
        }
    }

    /// Scheme's `=`.
    pub fn equals(&self, other: &Number) -> bool {
        match (self, other) {
            (Number::Real(x), Number::Real(y)) => x.equals(y),
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                a.equals(&c) && b.equals(&d)
            }
        }
    }

    pub fn negate(&self) -> Number {
        match self {
            Number::Real(x) => x.negate().into(),
            _ => Number::rectangular(self.real_part().negate(), self.imaginary_part().negate()),
        }
    }

    #[inline]
    pub fn apply<B: Budget>(&self, operator: Operator, other: &Self, budget: B) -> Within<B, Self> {
        match (self, other) {
            (Number::Real(x), Number::Real(y)) => x.apply(operator, y, budget).map(Number::Real),
            (Number::InexactComplex(z), Number::InexactComplex(w)) => {
                Ok(operator.on_complex_floats(*z, *w).into())
            }
            _ => self.apply_by_parts(operator, other, budget),
        }
    }

    /// A real operand is not given an imaginary part of 0.0, which would turn an infinity in the
    /// other into a NaN.
    fn apply_by_parts<B: Budget>(
        &self,
        operator: Operator,
        other: &Self,
        budget: B,
    ) -> Within<B, Self> {
        let apply = |x: &Real, operator, y: &Real| x.apply(operator, y, budget);
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        let (re, im) = match (operator, self, other) {
            (Add | Subtract, _, Number::Real(_)) => (apply(&a, operator, &c)?, b),
            (Add, Number::Real(_), _) => (apply(&a, Add, &c)?, d),
            (Subtract, Number::Real(_), _) => (apply(&a, Subtract, &c)?, d.negate()),
            (Add | Subtract, ..) => (apply(&a, operator, &c)?, apply(&b, operator, &d)?),
            (_, _, Number::Real(_)) => (apply(&a, operator, &c)?, apply(&b, operator, &c)?),
            (Multiply, Number::Real(_), _) => (apply(&a, Multiply, &c)?, apply(&a, Multiply, &d)?),
            (Multiply, ..) => (
                apply(&apply(&a, Multiply, &c)?, Subtract, &apply(&b, Multiply, &d)?)?,
                apply(&apply(&a, Multiply, &d)?, Add, &apply(&b, Multiply, &c)?)?,
            ),
            (Divide, _, Number::ExactComplex(parts)) if self.is_exact() => {
                let conjugate = Number::rectangular(c, d.negate());
                let scaled = self.apply(Multiply, &conjugate, budget)?;
                return scaled.apply(Divide, &norm(parts, budget)?.into(), budget);
            }
            (Divide, ..) => return Ok(divide(self.to_complex(), other.to_complex()).into()),
        };
        Ok(Number::rectangular(re, im))
    }
}

/// The square of the magnitude.
pub(super) fn norm<B: Budget>([re, im]: &[Rational; 2], budget: B) -> Within<B, Rational> {
    re.power(2, budget)?.apply(Add, &im.power(2, budget)?, budget)
}

impl Operator {
    #[inline(always)]
    pub fn on_complex_floats(self, z: Complex64, w: Complex64) -> Complex64 {
        match self {
            Add => z + w,
            Subtract => z - w,
            Multiply => z * w,
            Divide => divide(z, w),
        }
    }
}

/// Smith's method, which does not square the divisor's parts and so does not overflow early.
fn divide(z: Complex64, w: Complex64) -> Complex64 {
    if w.im == 0.0 {
        z / w.re
    } else if w.re.abs() >= w.im.abs() {
        let slope = w.im / w.re;
        Complex64::new(z.re + z.im * slope, z.im - z.re * slope) / (w.re + w.im * slope)
    } else {
        let slope = w.re / w.im;
        Complex64::new(z.re * slope + z.im, z.im * slope - z.re) / (w.re * slope + w.im)
    }
}
