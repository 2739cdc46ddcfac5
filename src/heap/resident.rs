//! The memory that the process has from the system: how much that is, and giving back what is free.
//!
//! Only the command's own allocator can give memory back. A host that embeds cekko has its own.

#[cfg(feature = "cli")]
pub(super) use super::allocator::{is_in_use, release_now, release_soon};

#[cfg(not(feature = "cli"))]
fn is_in_use() -> bool {
    false
}

#[cfg(not(feature = "cli"))]
pub(super) fn release_now() {}

#[cfg(not(feature = "cli"))]
pub(super) fn release_soon() {}

/// The resident size of the whole process, if the system tells it.
pub fn bytes() -> Option<usize> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem)
}

pub(super) fn release_if_over(most: usize) {
    if is_in_use() && bytes().is_some_and(|resident| resident > most) {
        release_now();
    }
}
