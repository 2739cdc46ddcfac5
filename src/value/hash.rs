//! The hash function behind every table.

use std::hash::{BuildHasher, Hash};

/// A hash that is the same in every run.
#[inline]
pub fn hash_of(data: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(data)
}
