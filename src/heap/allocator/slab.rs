//! Slabs: pages of equal blocks, with a bit for each block that is free.
//!
//! Invariant: a slab is on its class's list exactly while `worth_listing` or more of its bits are
//! set. When all of them are, it goes back to mimalloc.

use std::cell::Cell;
use std::ptr::{self, NonNull};

use libmimalloc_sys as mi;

/// Each bit stands for the block, if any, that starts at one multiple of this.
pub const GRAIN: usize = 16;

/// The size of a slab, and its alignment.
const BYTES: usize = 4096;

/// The bytes that one word of bits covers.
const STRETCH: usize = GRAIN * u64::BITS as usize;

/// A slab is used again once one block in this many is free. With fewer, new objects would be
/// scattered among old ones. Waiting for more would waste too much memory.
const FREE_ONE_IN: u16 = 5;

type Bits = [Cell<u64>; BYTES / STRETCH];

#[repr(align(64))]
struct Header {
    bits: Bits,
    free: Cell<u16>,
    worth_listing: u16,
    blocks: u16,
    previous: Cell<*const Header>,
    next: Cell<*const Header>,
}

/// The slabs for one size of block.
pub struct Class {
    /// The blocks that are handed out next, as bits for the stretch that begins at `start`.
    word: Cell<u64>,
    start: Cell<*mut u8>,
    /// The other blocks that were taken from that slab.
    later: Bits,
    listed: Cell<*const Header>,
}

impl Class {
    pub const fn new() -> Self {
        Class {
            word: Cell::new(0),
            start: Cell::new(ptr::null_mut()),
            later: [const { Cell::new(0) }; _],
            listed: Cell::new(ptr::null()),
        }
    }

    /// The lowest block at hand, if there is one.
    #[inline(always)]
    pub fn take(&self) -> Option<NonNull<u8>> {
        let word = std::num::NonZero::new(self.word.get())?;
        self.word.set(word.get() & (word.get() - 1));
        // SAFETY: a bit is set only for a block in the slab that `start` points into.
        Some(unsafe {
            NonNull::new_unchecked(self.start.get().add(word.trailing_zeros() as usize * GRAIN))
        })
    }

    /// Gets more blocks of `size` bytes to hand, and returns the first. Null means no memory.
    pub fn refill(&self, size: usize) -> *mut u8 {
        loop {
            if let Some(block) = self.take() {
                return block.as_ptr();
            }
            if let Some(index) = self.later.iter().position(|word| word.get() != 0) {
                self.word.set(self.later[index].take());
                self.start.set(slab_of(self.start.get()).wrapping_add(index * STRETCH));
                continue;
            }
            let listed = self.listed.get();
            // SAFETY: a listed slab is alive.
            if let Some(header) = unsafe { listed.as_ref() } {
                self.unlist(header);
                self.later.iter().zip(&header.bits).for_each(|(to, from)| to.set(from.take()));
                header.free.set(0);
                self.start.set(listed.cast_mut().cast());
            } else if !self.start_slab(size) {
                return ptr::null_mut();
            }
        }
    }

    /// Takes all the blocks of a new slab, and tells whether there was memory for one.
    fn start_slab(&self, size: usize) -> bool {
        /// For each size, the bits of a slab whose blocks are all free.
        const EMPTY: [[u64; BYTES / STRETCH]; super::LARGEST / GRAIN] = {
            let mut all = [[0; _]; _];
            let mut class = 0;
            while class < all.len() {
                let (size, mut at) = ((class + 1) * GRAIN, size_of::<Header>());
                while at + size <= BYTES {
                    all[class][at / STRETCH] |= 1 << (at % STRETCH / GRAIN);
                    at += size;
                }
                class += 1;
            }
            all
        };

        // SAFETY: this takes any size, and any power of two as the alignment.
        let slab = unsafe { mi::mi_malloc_aligned(BYTES, BYTES) }.cast::<Header>();
        if slab.is_null() {
            return false;
        }
        let blocks = ((BYTES - size_of::<Header>()) / size) as u16;
        let header = Header {
            bits: Bits::default(),
            free: Cell::new(0),
            worth_listing: blocks / FREE_ONE_IN,
            blocks,
            previous: Cell::new(ptr::null()),
            next: Cell::new(ptr::null()),
        };
        // SAFETY: the slab is new, and large enough.
        unsafe { slab.write(header) };
        self.later.iter().zip(EMPTY[size / GRAIN - 1]).for_each(|(to, word)| to.set(word));
        self.start.set(slab.cast());
        true
    }

    /// # Safety
    ///
    /// `block` must have come from this class, and the caller gives it up.
    #[inline(always)]
    pub unsafe fn put_back(&self, block: *mut u8) {
        let (slab, at) = (slab_of(block).cast::<Header>(), block.addr() % BYTES);
        // SAFETY: a slab lives for as long as any of its blocks.
        let header = unsafe { &*slab };
        header.bits[at / STRETCH].update(|word| word | 1 << (at % STRETCH / GRAIN));
        let free = header.free.get() + 1;
        header.free.set(free);
        if free == header.worth_listing || free == header.blocks {
            // SAFETY: as above.
            unsafe { self.list_or_release(slab) };
        }
    }

    /// # Safety
    ///
    /// `slab` must be one of this class that has just become worth listing, or empty.
    #[cold]
    #[inline(never)]
    unsafe fn list_or_release(&self, slab: *mut Header) {
        // SAFETY: this slab and the listed ones are alive. An empty one is used no more.
        unsafe {
            if (*slab).free.get() == (*slab).blocks {
                self.unlist(&*slab);
                return mi::mi_free(slab.cast());
            }
            let next = self.listed.replace(slab);
            next.as_ref().inspect(|next| next.previous.set(slab));
            (*slab).previous.set(ptr::null());
            (*slab).next.set(next);
        }
    }

    fn unlist(&self, header: &Header) {
        let (previous, next) = (header.previous.get(), header.next.get());
        // SAFETY: the neighbours of a listed slab are listed, and so alive.
        unsafe {
            previous.as_ref().map_or(&self.listed, |previous| &previous.next).set(next);
            next.as_ref().inspect(|next| next.previous.set(previous));
        }
    }
}

#[inline(always)]
fn slab_of(block: *mut u8) -> *mut u8 {
    block.map_addr(|address| address & !(BYTES - 1))
}
