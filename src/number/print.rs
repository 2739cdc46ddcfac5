//! Numbers to text.
//!
//! Invariant: the text reads back, in the same radix, as a number that is `eqv?`. A float has the
//! fewest digits that do so.

use std::fmt;
use std::ops::Range;

use super::budget::Unlimited;
use super::{Budget, Number, Operator, Rational, Real, Rounding, Within, digits};
use dashu_int::IBig as Integer;

/// Floats of these magnitudes are written without an exponent.
const POSITIONAL: Range<f64> = 1e-7..1e21;

/// Floats of these magnitudes are written as `1e21`. Those at the very ends of the range, the
/// subnormal ones and the last decade, also have a point and a sign, as in `5.0e-324` and
/// `1.5e+308`: Chibi's R7RS tests accept no other spelling of the limits.
const SHORT_EXPONENT: Range<f64> = f64::MIN_POSITIVE..1e308;

impl Number {
    /// The text of this number in `radix`, which is one of [`RADIXES`](super::RADIXES).
    pub fn to_text<B: Budget>(&self, radix: u32, budget: B) -> Within<B, String> {
        if let Number::Real(x) = self {
            return real(x, radix, budget);
        }
        let re = real(&self.real_part(), radix, budget)?;
        let im = real(&self.imaginary_part(), radix, budget)?;
        let re = if re == "0" { "" } else { &re };
        let plus = if im.starts_with(['+', '-']) { "" } else { "+" };
        let im = if im == "1" || im == "-1" { im.trim_end_matches('1') } else { &im };
        Ok([re, plus, im, "i"].concat())
    }
}

/// Has no budget, so it cannot be interrupted. See [`Number::to_text`].
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(10, Unlimited).map_err(|_| fmt::Error)?)
    }
}

fn real<B: Budget>(x: &Real, radix: u32, budget: B) -> Within<B, String> {
    let mut text = String::new();
    match *x {
        Real::Exact(ref q) => {
            digits::write(q.numerator(), radix, &mut text, budget)?;
            if !q.denominator().is_one() {
                text.push('/');
                digits::write(q.denominator(), radix, &mut text, budget)?;
            }
        }
        Real::Float(x) if x.is_nan() => text.push_str("+nan.0"),
        Real::Float(f64::INFINITY) => text.push_str("+inf.0"),
        Real::Float(f64::NEG_INFINITY) => text.push_str("-inf.0"),
        Real::Float(x) if radix == 10 => text = decimal(x),
        Real::Float(x) => text = positional(x, radix, budget)?,
    }
    Ok(text)
}

/// Rust finds the shortest digits; with a point or an exponent they read back as inexact.
fn decimal(x: f64) -> String {
    let point = |digits: &str| if digits.contains('.') { "" } else { ".0" };
    if x == 0.0 || POSITIONAL.contains(&x.abs()) {
        let digits = x.to_string();
        let point = point(&digits);
        return digits + point;
    }
    let scientific = format!("{x:e}");
    if SHORT_EXPONENT.contains(&x.abs()) {
        return scientific;
    }
    let (digits, exponent) = scientific.split_once('e').expect("the format has an exponent");
    let plus = if exponent.starts_with('-') { "" } else { "+" };
    [digits, point(digits), "e", plus, exponent].concat()
}

/// Other radixes have no exponents. Tries one more place after the point until that is enough.
fn positional<B: Budget>(x: f64, radix: u32, budget: B) -> Within<B, String> {
    let exact = Rational::from_float(x.abs())?;
    let (mut places, mut scale) = (1, Integer::from(radix));
    let scaled = loop {
        let scaled = exact.apply(Operator::Multiply, &scale.clone().into(), budget)?;
        let scaled = scaled.round(Rounding::Nearest, budget)?;
        if Rational::new(&scaled, &scale, budget)?.to_float() == x.abs() {
            break scaled;
        }
        places += 1;
        scale *= radix;
    };
    let digits = format!("{:0>1$}", scaled.in_radix(radix as u8).to_string(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    Ok([if x.is_sign_negative() { "-" } else { "" }, whole, ".", fraction].concat())
}
