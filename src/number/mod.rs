//! The numeric tower. It knows nothing of the heap.
//!
//! Each level is a type that holds the one below: [`Rational`] in [`Real`] in [`Number`].
//!
//! Invariant: a number lives on the lowest level that can hold it. A ratio is never a whole
//! number, and an exact complex number never has a zero imaginary part.

pub mod bignum;
pub mod bits;
mod budget;
mod complex;
mod complex_functions;
mod digits;
mod operator;
mod parse;
mod power;
mod print;
#[cfg(test)]
mod properties;
mod rational;
mod real;
mod tower;
mod transcendental;

pub use budget::{Budget, Error, Within};
pub use dashu_int::IBig as Integer;
pub use operator::Operator;
pub use parse::{Literal, ParseError};
pub use rational::{Rational, Rounding};
pub use real::Real;
pub use tower::{Number, float_identity};
pub use transcendental::Function;

/// The radixes in which numbers can be read and written.
pub const RADIXES: std::ops::RangeInclusive<u32> = 2..=36;
