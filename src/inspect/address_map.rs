//! A number, or just a bit, for each of very many heap objects.
//!
//! Objects that were made together lie together, and a walk meets them together. A hash table
//! would scatter them and miss the cache on each, so this is a table of pages of the address space.

use foldhash::HashMap;

use crate::value::Value;

/// No two objects start within this many bytes, because each has a header of that size.
const GRAIN: usize = 16;
const SLOTS_PER_PAGE: usize = 256;
const WORDS_PER_PAGE: usize = 64;

const VACANT: u32 = u32::MAX;

#[derive(Default)]
pub struct AddressMap {
    pages: HashMap<usize, Box<[u32; SLOTS_PER_PAGE]>>,
}

impl AddressMap {
    pub fn get(&self, object: Value<'_>) -> Option<u32> {
        let (page, slot) = locate(object)?;
        Some(self.pages.get(&page)?[slot]).filter(|&number| number != VACANT)
    }

    /// Gives `object` this number, unless it has one or is not on the heap. Tells whether it did.
    pub fn insert(&mut self, object: Value<'_>, number: u32) -> bool {
        let Some((page, slot)) = locate(object) else { return false };
        let page = self.pages.entry(page).or_insert_with(|| Box::new([VACANT; SLOTS_PER_PAGE]));
        let vacant = page[slot] == VACANT;
        if vacant {
            page[slot] = number;
        }
        vacant
    }

    /// Gives `object` this number in the place of the one that it has.
    pub fn replace(&mut self, object: Value<'_>, number: u32) {
        if let Some((page, slot)) = locate(object) {
            self.pages.entry(page).and_modify(|page| page[slot] = number);
        }
    }

    /// Forgets the number of whatever has been at `address`.
    pub fn remove(&mut self, address: usize) {
        let grain = address / GRAIN;
        if let Some(page) = self.pages.get_mut(&(grain / SLOTS_PER_PAGE)) {
            page[grain % SLOTS_PER_PAGE] = VACANT;
        }
    }
}

#[derive(Default)]
pub struct AddressSet {
    pages: HashMap<usize, Box<[u64; WORDS_PER_PAGE]>>,
}

impl AddressSet {
    /// Adds `object`, unless it is there or is not on the heap. Tells whether it did.
    pub fn insert(&mut self, object: Value<'_>) -> bool {
        let Some(grain) = object.address().map(|address| address / GRAIN) else { return false };
        let (word, bit) = (grain / u64::BITS as usize, 1 << (grain % u64::BITS as usize));
        let page = self.pages.entry(word / WORDS_PER_PAGE);
        let word = &mut page.or_insert_with(|| Box::new([0; _]))[word % WORDS_PER_PAGE];
        let is_new = *word & bit == 0;
        *word |= bit;
        is_new
    }
}

fn locate(object: Value<'_>) -> Option<(usize, usize)> {
    let grain = object.address()? / GRAIN;
    Some((grain / SLOTS_PER_PAGE, grain % SLOTS_PER_PAGE))
}
