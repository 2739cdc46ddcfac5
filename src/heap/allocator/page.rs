//! A page of small blocks, with a bit for each granule that is free.
//!
//! A page has no size class. Any run of free granules can serve any block that fits in it, so the
//! holes round a few survivors are of use to whatever the program allocates next.

use std::cell::Cell;
use std::ops::Range;

/// The size of a page, and its alignment.
pub const BYTES: usize = 4096;

/// Blocks are multiples of this many bytes.
pub const GRANULE: usize = 16;

/// The largest block, in bytes.
pub const LARGEST: usize = 1024;

const GRANULES: usize = BYTES / GRANULE;
const BITS: usize = u64::BITS as usize;

/// The granules after the header.
pub const USABLE: Range<usize> = size_of::<Page>() / GRANULE..GRANULES;

/// The header, with which a page begins.
#[repr(align(64))]
#[derive(Default)]
pub struct Page {
    bits: [Cell<u64>; GRANULES / BITS],
    free: Cell<u16>,
    /// The number of free granules at which the page is next looked at.
    pub look_at: Cell<u16>,
    /// The list that it is on, if any, and its neighbours there.
    pub list: Cell<Option<u8>>,
    pub previous: Cell<*const Page>,
    pub next: Cell<*const Page>,
    /// Its place in the pool.
    pub number: u32,
}

impl Page {
    /// A page of which every granule is taken.
    pub fn new(number: u32) -> Self {
        Page { number, ..Page::default() }
    }

    pub fn free_granules(&self) -> usize {
        self.free.get().into()
    }

    /// Frees `count` granules from `first` on, and tells whether the page should now be looked at.
    #[inline(always)]
    pub fn release(&self, first: usize, count: usize) -> bool {
        if first % BITS + count < BITS {
            self.bits[first / BITS % self.bits.len()]
                .update(|word| word | ((1 << count) - 1) << (first % BITS));
        } else {
            self.flip(first..first + count);
        }
        self.free.set(self.free.get() + count as u16);
        self.free >= self.look_at
    }

    /// Takes the first run of at least `count` free granules that starts at `from` or later.
    #[inline]
    pub fn take_run(&self, from: usize, count: usize) -> Option<Range<usize>> {
        let run = self.runs(from).find(|run| run.len() >= count)?;
        self.flip(run.clone());
        self.free.set(self.free.get() - run.len() as u16);
        Some(run)
    }

    pub fn longest_run(&self) -> usize {
        self.runs(0).map(|run| run.len()).max().unwrap_or(0)
    }

    #[inline]
    fn runs(&self, mut from: usize) -> impl Iterator<Item = Range<usize>> {
        std::iter::from_fn(move || {
            let start = self.find(from, true)?;
            from = self.find(start, false).unwrap_or(GRANULES);
            Some(start..from)
        })
    }

    /// The first granule from `from` on that is `free`, or that is not.
    #[inline]
    fn find(&self, mut from: usize, free: bool) -> Option<usize> {
        loop {
            let word = self.bits.get(from / BITS)?.get();
            match (if free { word } else { !word }) >> (from % BITS) {
                0 => from = (from / BITS + 1) * BITS,
                rest => return Some(from + rest.trailing_zeros() as usize),
            }
        }
    }

    #[inline(never)]
    fn flip(&self, Range { mut start, end }: Range<usize>) {
        while start < end {
            let count = (end - start).min(BITS - start % BITS);
            self.bits[start / BITS]
                .update(|word| word ^ u64::MAX >> (BITS - count) << (start % BITS));
            start += count;
        }
    }
}
