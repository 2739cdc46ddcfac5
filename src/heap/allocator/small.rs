//! Small blocks: bump allocation through the free runs of pages, in the manner of Immix.
//!
//! A page that is partly used is filled again before an empty one is touched. So the survivors of
//! different phases of a program come to share pages, and the other pages can go back to the system.
//!
//! Invariant: a page with a block in use is being allocated from, or is on one list, or has too
//! little free to be worth listing. A page with none is spare, or in the pool.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::ptr;

use super::page::{BYTES, GRANULE, LARGEST, Page, USABLE};
use super::pool;

/// Each size up to this many granules has its own stream, since objects of a size tend to die
/// together. The larger ones share one.
const STREAMS: usize = 9;

/// A page is used again once this many granules are free. With fewer, new objects would be scattered
/// among old ones. Waiting for more would waste too much memory.
const WORTH_LISTING: usize = (USABLE.end - USABLE.start) / 5;

/// The list of pages that have just become worth using. List `n` has those that a stream has been
/// through, and whose longest run is `n` granules; the last has the longer runs too.
const RECYCLED: usize = 0;
const LISTS: usize = LARGEST / GRANULE + 1;

/// The most pages that one allocation tries in vain, which bounds its time.
const MOST_TRIES: usize = 16;

/// The empty pages that are kept at hand, while they are still in the processor's cache.
const SPARES: usize = 128;

struct Stream {
    /// The run of free memory that blocks are being cut from.
    next: Cell<*mut u8>,
    end: Cell<*mut u8>,
    /// Blocks that have been freed, and that their page has yet to hear of. A sweep mostly frees each
    /// block just below the last, so they are gathered into a run.
    freed: Cell<*mut u8>,
    freed_end: Cell<*mut u8>,
}

pub struct SmallBlocks {
    streams: [Stream; STREAMS],
    lists: [Cell<*const Page>; LISTS],
    spares: [Cell<*const Page>; SPARES],
    spare_count: Cell<usize>,
}

impl SmallBlocks {
    pub const fn new() -> Self {
        SmallBlocks {
            streams: [const { Stream::new() }; _],
            lists: [const { Cell::new(ptr::null()) }; _],
            spares: [const { Cell::new(ptr::null()) }; _],
            spare_count: Cell::new(0),
        }
    }

    #[inline(always)]
    fn stream(&self, bytes: usize) -> &Stream {
        &self.streams[(bytes.wrapping_sub(1) / GRANULE).min(STREAMS - 1)]
    }

    /// A block of `bytes` bytes, if the run at hand has room for it.
    #[inline(always)]
    pub fn take(&self, bytes: usize) -> Option<*mut u8> {
        let stream = self.stream(bytes);
        let after = stream.next.get().wrapping_add(bytes.next_multiple_of(GRANULE));
        (after <= stream.end.get()).then(|| stream.next.replace(after))
    }

    /// Finds a run with room for `bytes` bytes, and takes them. Null means no memory.
    pub fn refill(&self, bytes: usize) -> *mut u8 {
        let (stream, count) = (self.stream(bytes), bytes.div_ceil(GRANULE));
        let (rest, end) = (stream.next.take(), stream.end.take());
        let (mut page, mut from) = (ptr::null(), 0);
        if !end.is_null() {
            page = page_of(end.wrapping_sub(1));
            from = (end.addr() - page.addr()) / GRANULE;
        }
        // SAFETY: that is a part of the stream's page which was never handed out.
        unsafe { self.release(rest, end) };
        // SAFETY: these blocks were given up, and are forgotten here.
        unsafe { self.release(stream.freed.take(), stream.freed_end.take()) };
        for tries in 0.. {
            // SAFETY: a page that is being allocated from, or has just been unlisted, is in use.
            if let Some(header) = unsafe { page.as_ref() } {
                header.look_at.set(u16::MAX);
                if let Some(run) = header.take_run(from, count) {
                    return stream.begin(page, run, bytes);
                }
                // SAFETY: as above, and the stream is done with it.
                unsafe { self.file(page) };
            }
            let Some(listed) = self.unlist_one(count, tries < MOST_TRIES) else { break };
            (page, from) = (listed, 0);
        }
        self.empty_page().map_or(ptr::null_mut(), |page| stream.begin(page, USABLE, bytes))
    }

    /// # Safety
    ///
    /// `block` must be one of these, of that size, and the caller gives it up.
    #[inline(always)]
    pub unsafe fn put_back(&self, block: *mut u8, bytes: usize) {
        let (stream, end) =
            (self.stream(bytes), block.wrapping_add(bytes.next_multiple_of(GRANULE)));
        // A header lies between two pages, so neither run can grow from one into another.
        if end == stream.freed.get() {
            stream.freed.set(block);
        } else if end == stream.next.get() {
            stream.next.set(block);
        } else {
            // SAFETY: these blocks were given up, and are forgotten here.
            unsafe { self.release(stream.freed.replace(block), stream.freed_end.replace(end)) };
        }
    }

    /// Tells a page that a run of it is free. The run may be empty.
    ///
    /// # Safety
    ///
    /// The run must be in one page, and be neither free nor used any more.
    #[inline(never)]
    unsafe fn release(&self, start: *mut u8, end: *mut u8) {
        let (page, count) = (page_of(start), (end.addr() - start.addr()) / GRANULE);
        // SAFETY: a page is in use for as long as any of its blocks.
        unsafe {
            if count > 0 && (*page).release(start.addr() % BYTES / GRANULE, count) {
                self.recycle(page);
            }
        }
    }

    /// # Safety
    ///
    /// The page must be in use, and not by a stream.
    #[cold]
    #[inline(never)]
    unsafe fn recycle(&self, page: *const Page) {
        // SAFETY: the caller promises that.
        unsafe {
            self.unlist(&*page);
            if (*page).free_granules() == USABLE.len() {
                return self.retire(page);
            }
            self.list(page, RECYCLED, USABLE.len());
        }
    }

    /// Puts a page that a stream has been through where the next one that can use it will look.
    ///
    /// # Safety
    ///
    /// The page must be in use, on no list, and no longer a stream's.
    unsafe fn file(&self, page: *const Page) {
        // SAFETY: the caller promises that.
        unsafe {
            match (*page).free_granules() {
                free if free < WORTH_LISTING => (*page).look_at.set(WORTH_LISTING as u16),
                free if free == USABLE.len() => self.retire(page),
                free => {
                    let list = (*page).longest_run().min(LISTS - 1);
                    self.list(page, list, (free + WORTH_LISTING).min(USABLE.len()));
                }
            }
        }
    }

    /// A recycled page if the caller will `risk` one, or else the best fit for `count` granules.
    fn unlist_one(&self, count: usize, risk: bool) -> Option<*const Page> {
        let recycled = &self.lists[RECYCLED..usize::from(risk)];
        let page =
            recycled.iter().chain(&self.lists[count..]).map(Cell::get).find(|it| !it.is_null())?;
        // SAFETY: a listed page is in use.
        self.unlist(unsafe { &*page });
        Some(page)
    }

    /// # Safety
    ///
    /// The page must be in use, and on no list.
    unsafe fn list(&self, page: *const Page, list: usize, look_at: usize) {
        let next = self.lists[list].replace(page);
        // SAFETY: the caller promises that this page is in use, and so is one that is listed.
        let (header, after) = unsafe { (&*page, next.as_ref()) };
        after.inspect(|after| after.previous.set(page));
        header.previous.set(ptr::null());
        header.next.set(next);
        header.list.set(Some(list as u8));
        header.look_at.set(look_at as u16);
    }

    fn unlist(&self, page: &Page) {
        let Some(list) = page.list.take() else { return };
        let (previous, next) = (page.previous.get(), page.next.get());
        // SAFETY: the neighbours of a listed page are listed, and so in use.
        unsafe {
            previous.as_ref().map_or(&self.lists[usize::from(list)], |it| &it.next).set(next);
            next.as_ref().inspect(|next| next.previous.set(previous));
        }
    }

    /// # Safety
    ///
    /// The page must be empty and on no list. The caller gives it up.
    unsafe fn retire(&self, page: *const Page) {
        if self.spare_count.get() == SPARES {
            let (older, newer) = self.spares.split_at(SPARES / 2);
            // SAFETY: a spare page still has its header, and these are used no more.
            unsafe { pool::give_back(older.iter().map(|page| (*page.get()).number)) };
            older.iter().zip(newer).for_each(|(to, from)| to.set(from.get()));
            self.spare_count.set(SPARES / 2);
        }
        self.spares[self.spare_count.replace(self.spare_count.get() + 1)].set(page);
    }

    fn empty_page(&self) -> Option<*const Page> {
        let (page, number) = match self.spare_count.get().checked_sub(1) {
            Some(last) => {
                self.spare_count.set(last);
                let page = self.spares[last].get();
                // SAFETY: a spare page still has its header.
                (page.cast_mut(), unsafe { (*page).number })
            }
            None => pool::take().map(|(memory, number)| (memory.cast(), number))?,
        };
        let header = Page::new(number);
        header.look_at.set(u16::MAX);
        // SAFETY: the page is ours alone, and aligned.
        unsafe { page.write(header) };
        Some(page)
    }
}

impl Stream {
    const fn new() -> Self {
        let [next, end, freed, freed_end] = [const { Cell::new(ptr::null_mut()) }; _];
        Stream { next, end, freed, freed_end }
    }

    /// Starts on a `run` of `page`, and takes its first `bytes` bytes.
    fn begin(&self, page: *const Page, run: std::ops::Range<usize>, bytes: usize) -> *mut u8 {
        let at = |granule: usize| page.cast::<u8>().cast_mut().wrapping_add(granule * GRANULE);
        self.next.set(at(run.start + bytes.div_ceil(GRANULE)));
        self.end.set(at(run.end));
        at(run.start)
    }
}

#[inline(always)]
fn page_of(block: *mut u8) -> *const Page {
    block.map_addr(|address| address & !(BYTES - 1)).cast()
}
