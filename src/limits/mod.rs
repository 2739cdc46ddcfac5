//! What an evaluation may still use of steps, work, time and output.
//!
//! The limits on memory are not here: they are on what is alive, not on what has been used up.

mod alarm;
mod budget;

pub use budget::{Budget, Quota};
