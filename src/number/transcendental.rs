//! Exponentials, logarithms and trigonometry.
//!
//! A real argument gives a real result where there is one. The result is exact only at the one
//! point where each function takes a rational to a rational, such as `(exp 0)`.

use std::f64::consts::{LN_2, PI};

use num_complex::Complex64;

use super::{Budget, Error, Number, Operator, Rational, Real, Within, complex, complex_functions};

#[derive(Clone, Copy, Debug)]
pub enum Function {
    Exp,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
}

impl Function {
    /// The result, if it is real.
    #[inline(always)]
    pub fn on_float(self, x: f64) -> Option<f64> {
        Some(match self {
            Function::Asin | Function::Acos if x.abs() > 1.0 => return None,
            Function::Exp => x.exp(),
            Function::Sin => x.sin(),
            Function::Cos => x.cos(),
            Function::Tan => x.tan(),
            Function::Asin => x.asin(),
            Function::Acos => x.acos(),
            Function::Atan => x.atan(),
        })
    }

    pub fn apply(self, z: &Number) -> Number {
        let (argument, result) = match self {
            Function::Exp | Function::Cos => (0, 1),
            Function::Sin | Function::Tan | Function::Asin | Function::Atan => (0, 0),
            Function::Acos => (1, 0),
        };
        if z.as_i64() == Some(argument) {
            return Number::from(result);
        }
        let Some(x) = z.as_real().map(Real::to_float) else {
            let mut point = z.to_complex();
            // The report's formula for `atan` joins its lower branch cut to the left half-plane.
            if matches!(self, Function::Atan) && z.is_exact() && point.re == 0.0 && point.im < -1.0
            {
                point.re = -0.0;
            }
            return self.on_complex(point).into();
        };
        // The report's formulas put a real above 1 below the branch cut, and one below -1 above.
        let beside_cut = Complex64::new(x, 0f64.copysign(-x));
        self.on_float(x).map_or_else(|| self.on_complex(beside_cut).into(), Number::from)
    }

    fn on_complex(self, z: Complex64) -> Complex64 {
        match self {
            Function::Exp => complex_functions::exp(z),
            Function::Sin => complex_functions::sin(z),
            Function::Cos => complex_functions::cos(z),
            Function::Tan => complex_functions::tan(z),
            Function::Asin => complex_functions::asin(z),
            Function::Acos => complex_functions::acos(z),
            Function::Atan => complex_functions::atan(z),
        }
    }
}

impl Real {
    /// Whether this is negative or `-0.0`, and so has the angle π.
    fn has_minus_sign(&self) -> bool {
        self.is_negative() || self.is_zero() && self.to_float().is_sign_negative()
    }

    fn log_of_abs(&self) -> f64 {
        match self.beyond_floats().map(Rational::to_scaled_float) {
            Some((m, e)) => (e as f64).mul_add(LN_2, m.abs().ln()),
            None => self.to_float().abs().ln(),
        }
    }

    /// The angle of the point (`x`, `self`).
    pub fn atan2<B: Budget>(&self, x: &Real, budget: B) -> Within<B, Real> {
        if self.is_exact() && self.is_zero() && x.is_exact() {
            return match (x.is_zero(), x.is_negative()) {
                (true, _) => Err(Error::DivisionByZero.into()),
                (_, true) => Ok(PI.into()),
                (_, false) => Ok(0.into()),
            };
        }
        if self.beyond_floats().or(x.beyond_floats()).is_none() {
            return Ok(self.to_float().atan2(x.to_float()).into());
        } else if x.is_zero() {
            return Ok(self.to_float().signum().atan2(0.0).into());
        }
        let slope = self.apply(Operator::Divide, &x.abs(), budget)?;
        Ok(slope.to_float().atan2(x.to_float().signum()).into())
    }
}

impl Number {
    /// The natural logarithm.
    pub fn log<B: Budget>(&self, budget: B) -> Within<B, Number> {
        Ok(match self {
            _ if self.as_i64() == Some(1) => 0.into(),
            Number::Real(x) if x.has_minus_sign() => Complex64::new(x.log_of_abs(), PI).into(),
            Number::Real(x) => x.log_of_abs().into(),
            Number::ExactComplex(parts) => {
                let norm = Real::from(complex::norm(parts, budget)?);
                Complex64::new(norm.log_of_abs() / 2.0, self.angle(budget)?.to_float()).into()
            }
            Number::InexactComplex(z) => complex_functions::log(*z).into(),
        })
    }

    pub fn log_to_base<B: Budget>(&self, base: &Number, budget: B) -> Within<B, Number> {
        // A quotient of two rounded logarithms would make 1000 a little less than 10 cubed.
        if let (Number::Real(x), Number::Real(base)) = (self, base)
            && !x.has_minus_sign()
            && x.beyond_floats().is_none()
        {
            match base.to_float() {
                2.0 => return Ok(x.to_float().log2().into()),
                10.0 => return Ok(x.to_float().log10().into()),
                _ => {}
            }
        }
        self.log(budget)?.apply(Operator::Divide, &base.log(budget)?, budget)
    }
}
