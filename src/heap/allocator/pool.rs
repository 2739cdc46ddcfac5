//! The pool of empty pages, which come from mimalloc a megabyte at a time.
//!
//! A chunk whose pages are all empty goes back to mimalloc at once, where it can serve a large
//! object. The empty pages of any other chunk are *dirty* until [`purge`] has given their memory back
//! to the system. Dirty pages are used first, and the lowest first, so that the rest stay empty.

#![allow(unsafe_code)]

use std::ops::Range;
use std::ptr;
use std::sync::{Mutex, MutexGuard, PoisonError};

use libmimalloc_sys as mi;

use super::page::{BYTES, LARGEST};
use super::reserve::drawing_on;

/// A chunk has a word of bits for each of its parts, which are of 64 pages.
const PARTS: usize = 4;
const BITS: usize = u64::BITS as usize;
const CHUNK_PAGES: usize = PARTS * BITS;

static POOL: Mutex<Pool> = Mutex::new(Pool {
    chunks: Vec::new(),
    vacant_from: 0,
    dirty: PageSet::new(),
    clean: PageSet::new(),
});

struct Pool {
    /// The address of each chunk, or 0 where one has gone back. None is before `vacant_from`.
    chunks: Vec<usize>,
    vacant_from: usize,
    dirty: PageSet,
    clean: PageSet,
}

struct PageSet {
    words: Vec<u64>,
    /// The words before this one are 0.
    lowest: usize,
}

impl PageSet {
    const fn new() -> Self {
        PageSet { words: Vec::new(), lowest: 0 }
    }

    fn add(&mut self, word: usize, bits: u64) {
        self.words[word] |= bits;
        self.lowest = self.lowest.min(word);
    }

    fn take_lowest(&mut self) -> Option<usize> {
        self.lowest += self.words[self.lowest..].iter().take_while(|&&word| word == 0).count();
        let word = self.words.get_mut(self.lowest)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(self.lowest * BITS + bit)
    }
}

fn lock() -> MutexGuard<'static, Pool> {
    POOL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An empty page and its number, unless there is no memory.
pub fn take() -> Option<(*mut u8, u32)> {
    let mut pool = lock();
    let number = match pool.dirty.take_lowest().or_else(|| pool.clean.take_lowest()) {
        Some(number) => number,
        None => pool.add_chunk().and_then(|()| pool.dirty.take_lowest())?,
    };
    Some((pool.address(number), number as u32))
}

/// # Safety
///
/// The pages must have come from [`take`], and the caller gives them up.
pub unsafe fn give_back(pages: impl Iterator<Item = u32>) {
    let mut pool = lock();
    for number in pages.map(|number| number as usize) {
        pool.dirty.add(number / BITS, 1 << (number % BITS));
        pool.free_if_empty(number / CHUNK_PAGES);
    }
}

/// Gives the memory of the dirty pages back to the system. The lock is not held meanwhile.
pub fn purge() {
    let mut word = 0;
    loop {
        let mut pool = lock();
        let Some(&pages) = pool.dirty.words.get(word) else { return };
        if pages != 0 {
            pool.dirty.words[word] = 0;
            let first = pool.address(word * BITS);
            drop(pool);
            // SAFETY: these pages are empty, and in neither set, so nobody else will touch them.
            runs(pages).for_each(|run| unsafe {
                discard(first.add(run.start * BYTES), run.len() * BYTES)
            });
            pool = lock();
            pool.clean.add(word, pages);
            pool.free_if_empty(word / PARTS);
        }
        word += 1;
    }
}

impl Pool {
    fn address(&self, page: usize) -> *mut u8 {
        ptr::with_exposed_provenance_mut(
            self.chunks[page / CHUNK_PAGES] + page % CHUNK_PAGES * BYTES,
        )
    }

    fn add_chunk(&mut self) -> Option<()> {
        self.vacant_from +=
            self.chunks[self.vacant_from..].iter().take_while(|&&it| it != 0).count();
        if self.vacant_from == self.chunks.len() {
            // These tables must never be small blocks themselves, for which the pool would be asked.
            let count = (self.chunks.len() * 2).max(LARGEST);
            for words in [&mut self.dirty.words, &mut self.clean.words] {
                words.try_reserve_exact(count * PARTS - words.len()).ok()?;
                words.resize(count * PARTS, 0);
            }
            self.chunks.try_reserve_exact(count - self.chunks.len()).ok()?;
            self.chunks.resize(count, 0);
        }
        // SAFETY: this takes any size, and any power of two as the alignment.
        let chunk = drawing_on(|| unsafe { mi::mi_malloc_aligned(CHUNK_PAGES * BYTES, BYTES) });
        self.chunks[self.vacant_from] = ptr::NonNull::new(chunk)?.expose_provenance().get();
        (0..PARTS).for_each(|part| self.dirty.add(self.vacant_from * PARTS + part, u64::MAX));
        Some(())
    }

    fn free_if_empty(&mut self, chunk: usize) {
        let words = chunk * PARTS..(chunk + 1) * PARTS;
        if words.clone().all(|word| self.dirty.words[word] | self.clean.words[word] == u64::MAX) {
            self.dirty.words[words.clone()].fill(0);
            self.clean.words[words].fill(0);
            // SAFETY: the chunk came from mimalloc, and none of its pages is in use.
            unsafe { mi::mi_free(self.address(chunk * CHUNK_PAGES).cast()) };
            (self.chunks[chunk], self.vacant_from) = (0, self.vacant_from.min(chunk));
        }
    }
}

/// The runs of bits that are set.
fn runs(mut bits: u64) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = (bits != 0).then(|| bits.trailing_zeros())?;
        let end = start + (bits >> start).trailing_ones();
        bits &= u64::MAX.unbounded_shl(end);
        Some(start as usize..end as usize)
    })
}

/// # Safety
///
/// Nothing may rely on what these bytes hold.
#[cfg(target_os = "linux")]
unsafe fn discard(start: *mut u8, bytes: usize) {
    // Where the system's pages are larger than ours, only whole ones can go.
    let size = rustix::param::page_size();
    let (first, end) = (start.addr().next_multiple_of(size), (start.addr() + bytes) / size * size);
    if first < end {
        // SAFETY: that is within those bytes.
        let _ = unsafe {
            rustix::mm::madvise(
                start.with_addr(first).cast(),
                end - first,
                rustix::mm::Advice::LinuxDontNeed,
            )
        };
    }
}

/// Elsewhere only whole chunks go back, by way of mimalloc.
#[cfg(not(target_os = "linux"))]
unsafe fn discard(_: *mut u8, _: usize) {}
