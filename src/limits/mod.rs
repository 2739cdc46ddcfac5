//! What an evaluation may still use of steps, work, time and output.
//!
//! The limits on memory are not here: they are on what is alive, not on what has been used up.

mod alarm;
mod budget;
mod turn;

pub use budget::{Account, Budget, Quota};
pub use turn::{Activity, Turn};

/// The work that a call of the operating system counts as.
pub const SYSTEM_CALL_WORK: u64 = 500;
