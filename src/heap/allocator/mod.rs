//! The command's allocator. Large blocks are mimalloc's, and `small` cuts the others from pages.
//!
//! The collector cannot move an object, so where it is first put is all the say that there is. That
//! decides two things. gc-arena sweeps objects in the order in which they were made, which is quick
//! only if that is the order of their addresses. And a page can go back to the system only if no
//! survivor is left on it.
//!
//! Only the first thread to allocate has pages, since that one runs the interpreter.
//!
//! Invariant: a small block is on a page if its address is a multiple of 16. Another thread's
//! starts [`SKEW`] bytes into a block of mimalloc's.

#![allow(unsafe_code)]

mod page;
mod pool;
mod purge;
pub mod reserve;
mod small;

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

use libmimalloc_sys as mi;

use page::{GRANULE, LARGEST};
pub use purge::{is_in_use, release_now, release_soon, take_over_purging};
use reserve::drawing_on;
use small::SmallBlocks;

/// The global allocator of the `cekko` command.
pub struct Allocator;

const SKEW: usize = GRANULE / 2;

thread_local! {
    static SMALL: SmallBlocks = const { SmallBlocks::new() };
    static HAS_PAGES: Cell<bool> = const { Cell::new(false) };
}

static PAGES_ARE_TAKEN: AtomicBool = AtomicBool::new(false);

/// Blocks of pages that other threads have freed, for their owner to put back.
static REMOTE_FREES: AtomicPtr<RemoteFree> = AtomicPtr::new(ptr::null_mut());

struct RemoteFree {
    next: *mut RemoteFree,
    size: usize,
}

#[inline(always)]
fn is_small(layout: Layout) -> bool {
    layout.size() <= LARGEST && layout.align() <= SKEW
}

#[cold]
#[inline(never)]
fn allocate_slowly(size: usize) -> *mut u8 {
    if !HAS_PAGES.get() && PAGES_ARE_TAKEN.swap(true, Ordering::Relaxed) {
        // SAFETY: this takes any size, and any power of two as the alignment.
        let block = unsafe { mi::mi_malloc_aligned(size + SKEW, GRANULE) }.cast::<u8>();
        return if block.is_null() { block } else { block.wrapping_add(SKEW) };
    }
    HAS_PAGES.set(true);
    if !REMOTE_FREES.load(Ordering::Relaxed).is_null() {
        let mut freed = REMOTE_FREES.swap(ptr::null_mut(), Ordering::Acquire);
        while !freed.is_null() {
            // SAFETY: that is a block of that size from a page, and no one else has it now.
            unsafe {
                let RemoteFree { next, size } = freed.read();
                SMALL.with(|small| small.put_back(freed.cast(), size));
                freed = next;
            }
        }
    }
    SMALL.with(|small| small.refill(size))
}

/// # Safety
///
/// `block` must be a small block of this size, which the caller gives up.
#[cold]
#[inline(never)]
unsafe fn free_slowly(block: *mut u8, size: usize) {
    if !block.addr().is_multiple_of(GRANULE) {
        // SAFETY: see the invariant.
        return unsafe { mi::mi_free(block.sub(SKEW).cast()) };
    }
    let freed = block.cast::<RemoteFree>();
    REMOTE_FREES.update(Ordering::Release, Ordering::Relaxed, |next| {
        // SAFETY: every block of a page has room for this.
        unsafe { freed.write(RemoteFree { next, size }) };
        freed
    });
}

// SAFETY: a layout alone decides whether its block is small, so each block goes back to where it
// came from. mimalloc takes any size, and any power of two as the alignment.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if !is_small(layout) {
            // SAFETY: see above.
            return unsafe { drawing_on(|| mi::mi_malloc_aligned(layout.size(), layout.align())) };
        }
        SMALL
            .with(|small| small.take(layout.size()))
            .unwrap_or_else(|| allocate_slowly(layout.size()))
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: see above. A block that was allocated has that many bytes.
        unsafe {
            if !is_small(layout) {
                return drawing_on(|| mi::mi_zalloc_aligned(layout.size(), layout.align()));
            }
            let block = self.alloc(layout);
            if !block.is_null() {
                block.write_bytes(0, layout.size());
            }
            block
        }
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller promises that the block came from this allocator with this layout.
        unsafe {
            if !is_small(layout) {
                mi::mi_free(block.cast());
            } else if block.addr().is_multiple_of(GRANULE) && HAS_PAGES.get() {
                SMALL.with(|small| small.put_back(block, layout.size()));
            } else {
                free_slowly(block, layout.size());
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `dealloc`. The caller promises that the size is valid for the alignment.
        unsafe {
            let wanted = Layout::from_size_align_unchecked(size, layout.align());
            if !is_small(layout) && !is_small(wanted) {
                return drawing_on(|| mi::mi_realloc_aligned(block.cast(), size, layout.align()));
            }
            if is_small(wanted)
                && is_small(layout)
                && block.addr().is_multiple_of(GRANULE)
                && size.div_ceil(GRANULE) == layout.size().div_ceil(GRANULE)
            {
                return block;
            }
            let moved = self.alloc(wanted);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A block that is filled with its mark.
    struct Block(*mut u8, Layout, u8);

    // SAFETY: the block is not shared.
    unsafe impl Send for Block {}

    /// Allocates, resizes and frees at random. A block that overlaps another loses its mark.
    fn churn(blocks: &mut Vec<Block>, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        for turn in 0..30_000 {
            let largest = [48, 200, 1500][turn / 3000 % 3];
            let (size, mark) = (random.usize(1..largest), random.u8(..));
            let is_growing = turn % 10_000 < 6_000;
            // SAFETY: each block is used within its layout, and freed once.
            unsafe {
                if blocks.is_empty() || is_growing {
                    let layout = Layout::from_size_align(size, 1 << random.u8(..6)).unwrap();
                    let block = Allocator.alloc_zeroed(layout);
                    assert!(block.addr().is_multiple_of(layout.align()));
                    assert!(std::slice::from_raw_parts(block, size).iter().all(|&it| it == 0));
                    block.write_bytes(mark, size);
                    blocks.push(Block(block, layout, mark));
                    continue;
                }
                let Block(block, old, mark) = blocks.swap_remove(random.usize(..blocks.len()));
                let block = Allocator.realloc(block, old, size);
                let kept = std::slice::from_raw_parts(block, size.min(old.size()));
                assert!(kept.iter().all(|&it| it == mark));
                Allocator.dealloc(block, Layout::from_size_align(size, old.align()).unwrap());
            }
        }
    }

    #[test]
    fn blocks_keep_their_bytes_whichever_thread_frees_them() {
        let mut blocks = Vec::new();
        for seed in 0..2 {
            churn(&mut blocks, seed);
            std::thread::scope(|scope| {
                scope.spawn(|| churn(&mut blocks, seed + 2)).join().unwrap()
            });
        }
    }
}
