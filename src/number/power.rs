//! Roots and powers. Exact arguments give an exact result where there is one.

use std::cmp::Ordering;

use dashu_base::{Abs, BitTest, Signed};
use num_complex::Complex64;

use super::Operator::{Add, Divide, Multiply};
use super::{Budget, Error, Number, Rational, Real, Within, bignum, complex, complex_functions};
use dashu_int::IBig as Integer;

impl Rational {
    /// The root of this number's magnitude, if that is rational.
    fn exact_root<B: Budget>(&self, degree: usize, budget: B) -> Within<B, Option<Rational>> {
        let root = |n: &Integer| -> Within<B, Option<Integer>> {
            if degree == 2 || n.is_zero() {
                let (root, rest) = bignum::square_root(n, budget)?;
                return Ok(rest.is_zero().then_some(root));
            }
            let root = bignum::root(n, degree, budget)?;
            Ok((bignum::power(&root, degree, budget)? == *n).then_some(root))
        };
        let Some(bottom) = root(self.denominator())? else { return Ok(None) };
        Ok(root(&self.numerator().abs())?.map(|top| Rational::coprime(top, bottom)))
    }
}

impl Real {
    pub(super) fn sqrt_of_abs<B: Budget>(&self, budget: B) -> Within<B, Real> {
        if let Real::Exact(q) = self
            && let Some(root) = q.exact_root(2, budget)?
        {
            return Ok(root.into());
        }
        Ok(match self.beyond_floats().map(Rational::to_scaled_float) {
            Some((m, e)) => scale((m.abs() * (1 + (e & 1)) as f64).sqrt(), (e >> 1) as f64).into(),
            None => self.to_float().abs().sqrt().into(),
        })
    }

    fn power_of_abs(&self, exponent: f64) -> f64 {
        let Some((m, e)) = self.beyond_floats().map(Rational::to_scaled_float) else {
            return self.to_float().abs().powf(exponent);
        };
        let twos = e as f64 * exponent;
        if exponent.abs() > 2.0 {
            return twos.exp2();
        }
        // What the product lost to rounding would show in the result's last few digits.
        let lost = (e as f64).mul_add(exponent, -twos);
        scale(m.abs().powf(exponent) * (twos.fract() + lost).exp2(), twos.trunc())
    }
}

/// `x * 2^twos`, in two steps because the factor alone may be out of range.
fn scale(x: f64, twos: f64) -> f64 {
    let half = (twos / 2.0).trunc();
    x * half.exp2() * (twos - half).exp2()
}

impl Number {
    /// The root whose real part is positive, or else whose imaginary part is not negative.
    pub fn sqrt<B: Budget>(&self, budget: B) -> Within<B, Number> {
        Ok(match self {
            Number::Real(x) if x.is_zero() => self.clone(),
            Number::Real(x) if x.is_negative() => {
                Number::rectangular(0.into(), x.sqrt_of_abs(budget)?)
            }
            Number::Real(x) => x.sqrt_of_abs(budget)?.into(),
            Number::ExactComplex(parts) => self.sqrt_by_parts(parts, budget)?,
            Number::InexactComplex(z) => match complex_functions::sqrt(*z) {
                root if root.re == 0.0 => Complex64::new(0.0, root.im.abs()).into(),
                root => root.into(),
            },
        })
    }

    /// The formula of [`complex_functions::sqrt`], which stays exact if both its roots are.
    fn sqrt_by_parts<B: Budget>(&self, [re, im]: &[Rational; 2], budget: B) -> Within<B, Number> {
        let magnitude = self.magnitude(budget)?;
        let magnitude = match magnitude.to_exact() {
            Ok(q) if !q.is_zero() => q.into_owned(),
            // Beyond the range of floats, a root that is right to 64 bits serves as well.
            _ => {
                let norm = complex::norm(&[re.clone(), im.clone()], budget)?;
                let square = bignum::multiply(norm.numerator(), norm.denominator(), budget)?;
                let (root, _) = bignum::square_root(&(square << 128), budget)?;
                Rational::new(&root, &(norm.denominator() << 64), budget)?
            }
        };
        let sum = Real::from(re.clone()).abs().apply(Add, &magnitude.into(), budget)?;
        let two = Real::from(2);
        let larger = sum.apply(Divide, &two, budget)?.sqrt_of_abs(budget)?;
        let half_im = Real::from(im.clone()).abs().apply(Divide, &two, budget)?;
        let smaller = half_im.apply(Divide, &larger, budget)?;
        let (x, y) = if re.is_negative() { (smaller, larger) } else { (larger, smaller) };
        let root = Number::rectangular(x, if im.is_negative() { y.negate() } else { y });
        let is_true_root = root.is_exact() && root.apply(Multiply, &root, budget)?.eqv(self);
        Ok(if is_true_root { root } else { root.to_inexact() })
    }

    pub fn expt<B: Budget>(&self, exponent: &Number, budget: B) -> Within<B, Number> {
        if let Some(n) = exponent.as_integer() {
            return self.integer_power(n, budget);
        }
        if let Some(q) = exponent.as_rational()
            && let Some(root) = self.exact_root(q.denominator(), budget)?
        {
            return root.integer_power(q.numerator(), budget);
        }
        if let (Number::Real(base), Number::Real(power)) = (self, exponent) {
            let y = power.to_float();
            if !base.is_negative() && !base.is_zero() {
                return Ok(base.power_of_abs(y).into());
            } else if base.is_zero() || !y.is_finite() || (!power.is_exact() && y.fract() == 0.0) {
                return Ok(base.to_float().powf(y).into());
            } else if y == 0.5 {
                return Ok(self.sqrt(budget)?.to_inexact());
            }
        }
        if self.is_zero() && !exponent.is_zero() {
            let exact = self.is_exact() && exponent.is_exact();
            return match exponent.real_part().sign() {
                Some(Ordering::Greater) => Ok(if exact { 0.into() } else { 0.0.into() }),
                _ => Err(Error::DivisionByZero.into()),
            };
        }
        self.power_by_logarithm(exponent, budget)
    }

    fn power_by_logarithm<B: Budget>(&self, exponent: &Number, budget: B) -> Within<B, Number> {
        if exponent.is_zero() {
            return Ok(1.0.into());
        }
        let product = self.log(budget)?.apply(Multiply, &exponent.to_inexact(), budget)?;
        Ok(complex_functions::exp(product.to_complex()).into())
    }

    /// The principal root of an exact number, if it is exact too. That of a negative or complex
    /// number is looked for only by repeated square roots.
    fn exact_root<B: Budget>(&self, degree: &Integer, budget: B) -> Within<B, Option<Number>> {
        let degree = usize::try_from(degree).unwrap_or(usize::MAX);
        if let Some(q) = self.as_rational().filter(|q| !q.is_negative()) {
            return Ok(q.exact_root(degree, budget)?.map(Number::from));
        } else if !self.is_exact() || !degree.is_power_of_two() {
            return Ok(None);
        }
        let root = (0..degree.ilog2()).try_fold(self.clone(), |z, _| z.sqrt(budget))?;
        Ok(root.is_exact().then_some(root))
    }

    fn integer_power<B: Budget>(&self, exponent: &Integer, budget: B) -> Within<B, Number> {
        if let Some(x) = self.as_float() {
            // The float nearest to a large odd exponent is even, so the sign is settled apart.
            let magnitude = x.abs().powf(exponent.to_f64().value());
            return Ok(if exponent.bit(0) { magnitude.copysign(x) } else { magnitude }.into());
        }
        if exponent.is_negative() {
            let reciprocal = Number::from(1).apply(Divide, self, budget)?;
            return reciprocal.integer_power(&-exponent, budget);
        }
        // Only the powers of 0, 1, -1, +i and -i are small enough to exist beyond `usize`, and
        // they come round again every four.
        let count = usize::try_from(exponent)
            .unwrap_or_else(|_| usize::MAX - 3 + usize::from(exponent & 3u8));
        match self {
            Number::Real(x) => Ok(x.to_exact()?.power(count, budget)?.into()),
            Number::ExactComplex(parts) => {
                let growth = |q: &Rational| (q.numerator().bit_len(), q.denominator().bit_len());
                let (top, bottom) = growth(&complex::norm(parts, budget)?);
                let denominator = parts.iter().map(|part| growth(part).1).max().unwrap_or(1);
                budget.allow((top.max(bottom).max(denominator) - 1).saturating_mul(count / 2))?;
                self.power_by_squaring(1.into(), count, budget)
            }
            Number::InexactComplex(_) if exponent.bit_len() < 32 => {
                self.power_by_squaring(1.0.into(), count, budget)
            }
            Number::InexactComplex(_) => self.power_by_logarithm(&exponent.clone().into(), budget),
        }
    }

    fn power_by_squaring<B: Budget>(&self, one: Self, count: usize, budget: B) -> Within<B, Self> {
        (0..count.bit_len()).rev().try_fold(one, |result, bit| {
            let square = result.apply(Multiply, &result, budget)?;
            if count.bit(bit) { square.apply(Multiply, self, budget) } else { Ok(square) }
        })
    }
}
