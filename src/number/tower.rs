//! [`Number`], the type that holds every level of the tower, and the conversions up to it.

use std::hash::{Hash, Hasher};

use num_complex::Complex64;

use super::{Rational, Real};
use dashu_int::IBig as Integer;

#[derive(Clone, Debug)]
pub enum Number {
    Real(Real),
    /// The real part, then the imaginary.
    ExactComplex(Box<[Rational; 2]>),
    InexactComplex(Complex64),
}

impl Number {
    #[inline]
    pub fn as_real(&self) -> Option<&Real> {
        if let Number::Real(x) = self { Some(x) } else { None }
    }

    /// The value of an exact real.
    #[inline]
    pub fn as_rational(&self) -> Option<&Rational> {
        if let Number::Real(Real::Exact(q)) = self { Some(q) } else { None }
    }

    /// The value of an exact integer.
    #[inline]
    pub fn as_integer(&self) -> Option<&Integer> {
        self.as_rational()?.as_integer()
    }

    /// The value of an exact integer that fits.
    #[inline]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_integer()?.try_into().ok()
    }

    /// The value of an inexact real.
    #[inline]
    pub fn as_float(&self) -> Option<f64> {
        if let Number::Real(Real::Float(x)) = self { Some(*x) } else { None }
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        matches!(self, Number::Real(Real::Exact(_)) | Number::ExactComplex(_))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        match self {
            Number::Real(x) => x.is_zero(),
            Number::ExactComplex(_) => false,
            Number::InexactComplex(z) => z.re == 0.0 && z.im == 0.0,
        }
    }

    /// The memory that the number owns beyond its own size.
    #[inline]
    pub fn heap_bytes(&self) -> usize {
        match self {
            Number::Real(Real::Exact(q)) => q.heap_bytes(),
            Number::ExactComplex(parts) => {
                size_of_val(&**parts) + parts.iter().map(Rational::heap_bytes).sum::<usize>()
            }
            Number::Real(Real::Float(_)) | Number::InexactComplex(_) => 0,
        }
    }

    pub fn eqv(&self, other: &Number) -> bool {
        self.identity() == other.identity()
    }

    fn identity(&self) -> Identity<'_> {
        match self {
            Number::Real(Real::Exact(q)) => Identity::Rational(q),
            Number::Real(Real::Float(x)) => Identity::Float(float_identity(*x)),
            Number::ExactComplex(parts) => Identity::ExactComplex(parts),
            Number::InexactComplex(z) => Identity::InexactComplex([z.re, z.im].map(float_identity)),
        }
    }
}

/// What `eqv?` compares.
#[derive(PartialEq, Hash)]
enum Identity<'a> {
    Rational(&'a Rational),
    Float(u64),
    ExactComplex(&'a [Rational; 2]),
    InexactComplex([u64; 2]),
}

/// The bits of `x`, but the same for every NaN: which one an operation gives depends on the
/// processor, and they all print alike.
#[inline]
pub fn float_identity(x: f64) -> u64 {
    if x.is_nan() { f64::NAN } else { x }.to_bits()
}

/// Agrees with [`Number::eqv`].
impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// Lets a number of a lower level stand wherever one of a higher level is wanted.
macro_rules! lift {
    ($($from:ty => $to:ty: $wrap:expr;)*) => {$(
        impl From<$from> for $to {
            #[inline]
            fn from(lower: $from) -> Self {
                $wrap(lower.into())
            }
        }
    )*};
}

lift! {
    i64 => Rational: Rational::Integer;
    Integer => Rational: Rational::Integer;
    i64 => Real: Real::Exact;
    Integer => Real: Real::Exact;
    Rational => Real: Real::Exact;
    f64 => Real: Real::Float;
    i64 => Number: Number::Real;
    Integer => Number: Number::Real;
    Rational => Number: Number::Real;
    f64 => Number: Number::Real;
    Real => Number: Number::Real;
    Complex64 => Number: Number::InexactComplex;
}
