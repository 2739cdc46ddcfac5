//! The memory that the process has from the system: how much that is, whether more can be had, and
//! giving back what is free.

use crate::options::address_space_limit;
pub use allocator::{is_short, release_now, release_soon};

/// The resident size of the whole process, if the system tells it.
pub fn bytes() -> Option<usize> {
    memory_stats::memory_stats().map(|stats| stats.physical_mem)
}

pub fn release_if_over(most: usize) {
    if allocator::is_in_use() && bytes().is_some_and(|resident| resident > most) {
        release_now();
    }
}

/// Whether a block of `bytes` can be had. Under `ulimit -v` the only way to know is to ask for one.
pub fn has_room_for(bytes: usize) -> bool {
    if address_space_limit().is_none() {
        return true;
    }
    let mut probe = Vec::<u8>::new();
    let has_room = probe.try_reserve_exact(bytes).is_ok() && !is_short();
    drop(std::hint::black_box(probe));
    recover();
    has_room
}

/// Ends a shortage if there is room again, as there may be after a collection, and tells whether so.
pub fn recover() -> bool {
    !allocator::is_in_use() || allocator::refill()
}

#[cfg(feature = "cli")]
mod allocator {
    pub use crate::heap::allocator::reserve::{is_drawn_on as is_short, refill};
    pub use crate::heap::allocator::{is_in_use, release_now, release_soon};
}

/// A host that embeds cekko has an allocator of its own, which cekko has no say in.
#[cfg(not(feature = "cli"))]
mod allocator {
    pub use {is_in_use as is_short, is_in_use as refill, release_now as release_soon};

    pub fn is_in_use() -> bool {
        false
    }

    pub fn release_now() {}
}
