//! Text to numbers, by the grammar of R7RS section 7.1.1.
//!
//! A text is first scanned into a [`Literal`], which allocates nothing, and only then evaluated.
//! So a symbol that merely begins like a number costs little, and is never an error.

use std::fmt;

use super::{Budget, Error, Number, Rational, Real, Within, bignum, digits};

/// The largest exponent, of either sign, that an exact literal may have.
const MAX_EXACT_EXPONENT: u64 = 1_000_000;

/// Why a text gave no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// The text does not have the syntax of a number.
    NotANumber,
    /// An exact number has an absurd exponent.
    TooLarge,
    /// The syntax is right, but no number has that value.
    NoValue(Error),
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ParseError::NotANumber => write!(f, "not a number"),
            ParseError::TooLarge => {
                write!(f, "the exponent is too large: an exact number allows {MAX_EXACT_EXPONENT}")
            }
            ParseError::NoValue(error) => error.fmt(f),
        }
    }
}

#[cfg(test)]
impl Number {
    /// Scans and evaluates `text`, with no limits.
    pub fn parse(text: &str, radix: u32) -> Result<Number, ParseError> {
        Literal::scan(text, radix)?.value(super::budget::Unlimited).map_err(ParseError::NoValue)
    }
}

/// The text of a number, taken apart.
pub struct Literal<'a> {
    radix: u32,
    /// What a prefix `#e` or `#i` asks for.
    exact: Option<bool>,
    shape: Shape<'a>,
}

enum Shape<'a> {
    Real(Part<'a>),
    Rectangular(Part<'a>, Part<'a>),
    Polar(Part<'a>, Part<'a>),
}

/// The text of a real number.
#[derive(Clone, Copy)]
struct Part<'a> {
    negative: bool,
    magnitude: Magnitude<'a>,
}

#[derive(Clone, Copy)]
enum Magnitude<'a> {
    Integer(&'a str),
    Ratio(&'a str, &'a str),
    /// Has a point or an exponent. Either run of digits may be empty, but not both.
    Positional {
        whole: &'a str,
        fraction: &'a str,
        exponent: i64,
    },
    NotFinite(f64),
}

/// The text that is left to scan.
#[derive(Clone, Copy)]
struct Scanner<'a> {
    rest: &'a str,
    radix: u32,
}

impl<'a> Scanner<'a> {
    /// Takes `word`, in either case, if it comes next.
    fn take(&mut self, word: &str) -> bool {
        let Some((next, rest)) = self.rest.split_at_checked(word.len()) else { return false };
        let found = next.eq_ignore_ascii_case(word);
        if found {
            self.rest = rest;
        }
        found
    }

    /// Takes a sign, if one comes next, and says whether it is a minus.
    fn sign(&mut self) -> Option<bool> {
        if self.take("-") { Some(true) } else { self.take("+").then_some(false) }
    }

    fn digits(&mut self) -> &'a str {
        let len = self.rest.bytes().take_while(|&b| char::from(b).is_digit(self.radix)).count();
        let digits;
        (digits, self.rest) = self.rest.split_at(len);
        digits
    }

    fn some_digits(&mut self) -> Option<&'a str> {
        Some(self.digits()).filter(|digits| !digits.is_empty())
    }

    fn real(&mut self) -> Option<Part<'a>> {
        let sign = self.sign();
        let magnitude = if sign.is_some() && self.take("inf.0") {
            Magnitude::NotFinite(f64::INFINITY)
        } else if sign.is_some() && self.take("nan.0") {
            Magnitude::NotFinite(f64::NAN)
        } else {
            self.magnitude()?
        };
        Some(Part { negative: sign == Some(true), magnitude })
    }

    fn magnitude(&mut self) -> Option<Magnitude<'a>> {
        let whole = self.digits();
        if !whole.is_empty() && self.take("/") {
            return Some(Magnitude::Ratio(whole, self.some_digits()?));
        }
        let has_point = self.take(".");
        let fraction = self.digits();
        if whole.is_empty() && fraction.is_empty() {
            return None;
        }
        let mut exponent = 0;
        if self.radix == 10 && ["e", "s", "f", "d", "l"].iter().any(|marker| self.take(marker)) {
            let sign = if self.sign() == Some(true) { -1 } else { 1 };
            exponent = sign * self.some_digits()?.parse().unwrap_or(i64::MAX);
        } else if !has_point {
            return Some(Magnitude::Integer(whole));
        }
        Some(Magnitude::Positional { whole, fraction, exponent })
    }

    /// All the rest, as a signed imaginary part.
    fn imaginary(mut self) -> Option<Part<'a>> {
        let mut after_sign = self;
        let negative = after_sign.sign()?;
        if after_sign.rest.eq_ignore_ascii_case("i") {
            return Some(Part { negative, magnitude: Magnitude::Integer("1") });
        }
        self.real().filter(|_| self.rest.eq_ignore_ascii_case("i"))
    }

    /// All the rest, as a number.
    fn shape(mut self) -> Option<Shape<'a>> {
        let start = self;
        let imaginary_alone = || {
            let zero = Part { negative: false, magnitude: Magnitude::Integer("0") };
            Some(Shape::Rectangular(zero, start.imaginary()?))
        };
        let Some(first) = self.real() else { return imaginary_alone() };
        if self.rest.is_empty() {
            Some(Shape::Real(first))
        } else if self.take("@") {
            Some(Shape::Polar(first, self.real().filter(|_| self.rest.is_empty())?))
        } else {
            self.imaginary().map(|im| Shape::Rectangular(first, im)).or_else(imaginary_alone)
        }
    }
}

impl<'a> Literal<'a> {
    /// Checks that `text` is a number whose value exists. Its digits are in `default_radix` unless
    /// it has a prefix such as `#x`.
    pub fn scan(mut text: &'a str, default_radix: u32) -> Result<Self, ParseError> {
        let (mut radix, mut exact) = (None, None);
        while let [b'#', letter, ..] = text.as_bytes() {
            match (letter.to_ascii_lowercase(), radix, exact) {
                (b'b', None, _) => radix = Some(2),
                (b'o', None, _) => radix = Some(8),
                (b'd', None, _) => radix = Some(10),
                (b'x', None, _) => radix = Some(16),
                (b'e', _, None) => exact = Some(true),
                (b'i', _, None) => exact = Some(false),
                _ => return Err(ParseError::NotANumber),
            }
            text = &text[2..];
        }
        let radix = radix.unwrap_or(default_radix);
        if !text.starts_with(|c: char| c.is_digit(radix) || matches!(c, '+' | '-' | '.')) {
            return Err(ParseError::NotANumber);
        }
        let shape = Scanner { rest: text, radix }.shape().ok_or(ParseError::NotANumber)?;
        match shape {
            Shape::Real(x) => x.check(exact)?,
            Shape::Rectangular(x, y) | Shape::Polar(x, y) => x.check(exact).and(y.check(exact))?,
        }
        Ok(Literal { radix, exact, shape })
    }

    pub fn value<B: Budget>(&self, budget: B) -> Within<B, Number> {
        let real = |part: Part| part.value(self.radix, self.exact, budget);
        Ok(match self.shape {
            Shape::Real(x) => real(x)?.into(),
            Shape::Rectangular(re, im) => Number::rectangular(real(re)?, real(im)?),
            Shape::Polar(magnitude, angle) => match Number::polar(real(magnitude)?, real(angle)?) {
                z if self.exact == Some(true) => z.to_exact()?,
                z => z,
            },
        })
    }
}

impl Part<'_> {
    fn check(self, exact: Option<bool>) -> Result<(), ParseError> {
        match (self.magnitude, exact) {
            (Magnitude::Ratio(_, bottom), None | Some(true)) if is_zero(bottom) => {
                Err(ParseError::NoValue(Error::DivisionByZero))
            }
            (Magnitude::NotFinite(_), Some(true)) => Err(ParseError::NoValue(Error::NotFinite)),
            (Magnitude::Positional { exponent, .. }, Some(true))
                if exponent.unsigned_abs() > MAX_EXACT_EXPONENT =>
            {
                Err(ParseError::TooLarge)
            }
            _ => Ok(()),
        }
    }

    fn value<B: Budget>(self, radix: u32, exact: Option<bool>, budget: B) -> Within<B, Real> {
        let integer = |digits: &str| digits::read(digits, radix, budget);
        let by_default = !matches!(self.magnitude, Magnitude::Positional { .. });
        let exact = exact.unwrap_or(by_default);
        let magnitude: Real = match self.magnitude {
            Magnitude::NotFinite(x) => x.into(),
            Magnitude::Integer(digits) => integer(digits)?.into(),
            Magnitude::Ratio(top, bottom) if is_zero(bottom) => {
                if is_zero(top) { f64::NAN } else { f64::INFINITY }.into()
            }
            Magnitude::Ratio(top, bottom) => {
                Rational::new(&integer(top)?, &integer(bottom)?, budget)?.into()
            }
            Magnitude::Positional { whole, fraction, exponent } if radix == 10 && !exact => {
                let scale = if exponent == 0 { String::new() } else { format!("e{exponent}") };
                let nearest = [whole, ".", fraction, &scale].concat().parse::<f64>();
                nearest.expect("Rust reads this form of float").into()
            }
            Magnitude::Positional { whole, fraction, exponent } => {
                let digits = integer(&[whole, fraction].concat())?;
                let exponent = exponent - fraction.len() as i64;
                let scale = bignum::power(&radix.into(), exponent.unsigned_abs() as usize, budget)?;
                if exponent < 0 {
                    Rational::new(&digits, &scale, budget)?.into()
                } else {
                    bignum::multiply(&digits, &scale, budget)?.into()
                }
            }
        };
        // The sign comes last, so that `#i-0` keeps it.
        let magnitude = if exact { magnitude } else { magnitude.to_float().into() };
        Ok(if self.negative { magnitude.negate() } else { magnitude })
    }
}

fn is_zero(digits: &str) -> bool {
    digits.bytes().all(|digit| digit == b'0')
}
