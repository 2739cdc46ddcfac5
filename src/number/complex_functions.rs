//! The elementary functions of a complex float.
//!
//! Infinities, NaNs and signed zeros give what Annex G of C99 asks for, and no part overflows
//! unless its true value does. The textbook formulas do neither: they multiply an infinity by zero.
//! On a branch cut, the sign of the zero picks the side (Kahan, 1987).

use std::f64::consts::{FRAC_PI_2, LN_2};

use num_complex::Complex64;

/// Beyond this, `exp`, `sinh` and `cosh` of a real are about to overflow.
const LARGEST_EXPONENT: f64 = 709.0;

/// Beyond these, the square of a real is about to overflow or underflow.
const HUGE: f64 = 1e150;
const TINY: f64 = 1e-150;

/// A power of four that brings a number from either end of the range into the middle.
const SCALE: f64 = (1_u64 << 60) as f64;

fn complex(re: f64, im: f64) -> Complex64 {
    Complex64::new(re, im)
}

fn times_i(z: Complex64) -> Complex64 {
    complex(-z.im, z.re)
}

fn over_i(z: Complex64) -> Complex64 {
    complex(z.im, -z.re)
}

fn larger_part(z: Complex64) -> f64 {
    z.re.abs().max(z.im.abs())
}

/// `z` times a factor that keeps its magnitude normal and finite, and that factor.
fn scaled(z: Complex64) -> (Complex64, f64) {
    let factor = match larger_part(z) {
        1e300.. => 0.25,
        ..1e-300 => SCALE,
        _ => 1.0,
    };
    (z * factor, factor)
}

/// `factor * e^x`, where `e^x` alone may overflow.
fn times_exp(factor: f64, x: f64) -> f64 {
    if x <= LARGEST_EXPONENT {
        return factor * x.exp();
    }
    let root = (x / 4.0).exp();
    factor * root * root * root * root
}

pub fn exp(z: Complex64) -> Complex64 {
    let Complex64 { re: x, im: y } = z;
    if y == 0.0 {
        complex(x.exp(), y)
    } else if x.is_infinite() && !y.is_finite() {
        if x < 0.0 { complex(0.0, 0f64.copysign(y)) } else { complex(x, f64::NAN) }
    } else {
        complex(times_exp(y.cos(), x), times_exp(y.sin(), x))
    }
}

pub fn log(z: Complex64) -> Complex64 {
    let (w, factor) = scaled(z);
    let re = match w.norm() {
        // Near the unit circle, rounding the magnitude would lose all of its logarithm.
        0.75..1.5 => {
            let (larger, smaller) = (larger_part(z), z.re.abs().min(z.im.abs()));
            smaller.mul_add(smaller, (larger - 1.0) * (larger + 1.0)).ln_1p() / 2.0
        }
        magnitude => magnitude.ln() - factor.ln(),
    };
    complex(re, z.arg())
}

/// The root in the right half-plane.
pub fn sqrt(z: Complex64) -> Complex64 {
    if z.im.is_infinite() {
        return complex(f64::INFINITY, z.im);
    }
    let (w, factor) = scaled(z);
    let larger = ((w.re.abs() + w.norm()) / 2.0).sqrt() / factor.sqrt();
    let smaller = if larger == 0.0 { 0.0 } else { z.im.abs() / (2.0 * larger) };
    let (re, im) = if z.re >= 0.0 { (larger, smaller) } else { (smaller, larger) };
    complex(re, im.copysign(z.im))
}

pub fn sin(z: Complex64) -> Complex64 {
    over_i(sinh(times_i(z)))
}

pub fn cos(z: Complex64) -> Complex64 {
    cosh(times_i(z))
}

pub fn tan(z: Complex64) -> Complex64 {
    over_i(tanh(times_i(z)))
}

pub fn atan(z: Complex64) -> Complex64 {
    over_i(atanh(times_i(z)))
}

fn times_sinh(factor: f64, x: f64) -> f64 {
    if x.abs() > LARGEST_EXPONENT { times_cosh(factor, x) * x.signum() } else { factor * x.sinh() }
}

fn times_cosh(factor: f64, x: f64) -> f64 {
    if x.abs() > LARGEST_EXPONENT {
        let root = (x.abs() / 4.0).exp();
        factor * root * root * root * (root / 2.0)
    } else {
        factor * x.cosh()
    }
}

fn sinh(Complex64 { re: x, im: y }: Complex64) -> Complex64 {
    if y == 0.0 {
        complex(x.sinh(), y)
    } else if !y.is_finite() && (x == 0.0 || x.is_infinite()) {
        complex(x, f64::NAN)
    } else {
        complex(times_sinh(y.cos(), x), times_cosh(y.sin(), x))
    }
}

fn cosh(Complex64 { re: x, im: y }: Complex64) -> Complex64 {
    if y == 0.0 {
        complex(x.cosh(), y * 1f64.copysign(x))
    } else if !y.is_finite() && x == 0.0 {
        complex(f64::NAN, 0.0)
    } else if !y.is_finite() && x.is_infinite() {
        complex(f64::INFINITY, f64::NAN)
    } else {
        complex(times_cosh(y.cos(), x), times_sinh(y.sin(), x))
    }
}

fn tanh(Complex64 { re: x, im: y }: Complex64) -> Complex64 {
    /// From here on `tanh` of a real rounds to 1.
    const FLAT: f64 = 22.0;
    if y == 0.0 {
        complex(x.tanh(), y)
    } else if !y.is_finite() && x == 0.0 {
        complex(x, f64::NAN)
    } else if !y.is_finite() && x.is_infinite() {
        complex(x.signum(), 0f64.copysign(y))
    } else if y.is_finite() && x.abs() > FLAT {
        complex(x.signum(), 4.0 * y.sin() * y.cos() * (-2.0 * x.abs()).exp())
    } else {
        let (sinh, cos) = (x.sinh(), y.cos());
        complex(sinh * x.cosh(), y.sin() * cos) / (sinh * sinh + cos * cos)
    }
}

/// The roots of `1 - z` and `1 + z`. Formulas that are built on them do not cancel.
fn roots(z: Complex64) -> (Complex64, Complex64) {
    (sqrt(-z + 1.0), sqrt(z + 1.0))
}

pub fn asin(z: Complex64) -> Complex64 {
    if larger_part(z) > HUGE {
        return complex(z.re.atan2(z.im.abs()), (log(z).re + LN_2).copysign(z.im));
    } else if z.re == 0.0 {
        return complex(z.re, z.im.asinh());
    }
    let (minus, plus) = roots(z);
    complex(z.re.atan2((minus * plus).re), (minus.conj() * plus).im.asinh().copysign(z.im))
}

pub fn acos(z: Complex64) -> Complex64 {
    let re = if larger_part(z) > HUGE {
        z.im.abs().atan2(z.re)
    } else if z.re == 0.0 {
        FRAC_PI_2
    } else {
        let (minus, plus) = roots(z);
        2.0 * minus.re.atan2(plus.re)
    };
    complex(re, -asin(z).im)
}

fn atanh(z: Complex64) -> Complex64 {
    let (x, y) = (z.re.abs(), z.im.abs());
    let (re, im) = if x.is_infinite() || y.is_infinite() {
        (0.0, if y.is_nan() { y } else { FRAC_PI_2 })
    } else if x.is_nan() || y.is_nan() {
        (if x == 0.0 { x } else { f64::NAN }, f64::NAN)
    } else if larger_part(z) > HUGE {
        let half = (z / 2.0).norm();
        (x / half / 4.0 / half, FRAC_PI_2)
    } else if x == 1.0 && y < TINY {
        ((LN_2 - y.ln()) / 2.0, if y == 0.0 { y } else { FRAC_PI_2 / 2.0 })
    } else {
        let re = (4.0 * x / ((1.0 - x) * (1.0 - x) + y * y)).ln_1p() / 4.0;
        (re, (2.0 * y).atan2((1.0 - x) * (1.0 + x) - y * y) / 2.0)
    };
    complex(re.copysign(z.re), im.copysign(z.im))
}
