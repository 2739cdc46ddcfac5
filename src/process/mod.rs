//! What belongs to the whole process: its signals, its standard streams and its end.
//!
//! The `cekko` command uses this, and so does a binary that `cekko build` has made. An interpreter
//! in another's program leaves all three alone.

pub mod exit;
pub mod signals;
pub mod streams;
