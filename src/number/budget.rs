//! How arithmetic fails, and how it asks for leave to go on.
//!
//! One operation on exact numbers can need any amount of memory and time. So each takes a
//! [`Budget`], and consults it before it allocates and between the pieces of a long job.

use std::fmt;

/// The most bits that an exact integer may have, however large the heap.
const MAX_BITS: u64 = 1 << 32;

/// Work on integers of fewer bits than this is too slight to ask about.
const TRIFLE: usize = 1 << 13;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    DivisionByZero,
    /// An infinity or a NaN was to be made exact.
    NotFinite,
    TooLarge,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::DivisionByZero => write!(f, "division by zero"),
            Error::NotFinite => write!(f, "an infinity or a NaN has no exact value"),
            Error::TooLarge => {
                write!(f, "the result is too large: an integer has at most {MAX_BITS} bits")
            }
        }
    }
}

/// A `T`, if the operation has a result and the budget `B` allows it.
pub type Within<B, T> = Result<T, <B as Budget>::Failure>;

pub trait Budget: Copy {
    type Failure: From<Error>;

    /// The largest operands, in bits, that are multiplied without a pause.
    const PIECE: usize = 1 << 22;

    /// Fails if there is no room for this many more bytes.
    fn reserve_bytes(self, bytes: usize) -> Within<Self, ()>;

    /// Counts some work, and fails if the computation is to stop.
    fn spend(self, steps: u64) -> Within<Self, ()>;

    /// As [`Budget::spend`], for one pass over this many bytes, which is no step.
    fn scan_bytes(self, _: usize) -> Within<Self, ()> {
        self.spend(0)
    }

    /// Asks leave to make an integer of `bits` bits.
    #[inline]
    fn allow(self, bits: usize) -> Within<Self, ()> {
        if bits < TRIFLE {
            return Ok(());
        }
        self.reserve_bytes(bits / 8)?;
        if bits as u64 > MAX_BITS { Err(Error::TooLarge.into()) } else { self.scan_bytes(bits / 8) }
    }

    /// Asks leave to look through an integer of `bits` bits. That allocates nothing, so a loop of
    /// such work would otherwise run for long between the machine's own checks.
    #[inline]
    fn allow_scan(self, bits: usize) -> Within<Self, ()> {
        if bits < TRIFLE { Ok(()) } else { self.scan_bytes(bits / 8) }
    }

    /// Asks leave for a piece of work that makes a pass over one integer for each word of
    /// another, which has `bits` bits. Each pass counts as a step.
    #[inline]
    fn allow_passes(self, bits: usize) -> Within<Self, ()> {
        if bits < TRIFLE { Ok(()) } else { self.spend(bits as u64 / 64) }
    }
}

/// The budget of a caller that has no heap limit and cannot be interrupted.
#[derive(Clone, Copy)]
pub struct Unlimited;

impl Budget for Unlimited {
    type Failure = Error;

    const PIECE: usize = usize::MAX;

    fn reserve_bytes(self, _: usize) -> Result<(), Error> {
        Ok(())
    }

    fn spend(self, _: u64) -> Result<(), Error> {
        Ok(())
    }
}
