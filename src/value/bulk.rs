//! Loops over data of any size, which count their work and answer Ctrl-C. See `limits`.

use std::ops::Range;

use super::{Cx, Outcome};

/// The elements that are copied or filled between two looks.
const BLOCK: usize = 64 << 10;

/// The elements that are copied or filled for one unit of work.
const ELEMENTS_PER_UNIT: usize = 4;

impl<'gc> Cx<'gc> {
    /// `items`, cut short by an interrupt. Call [`Cx::check_interrupt`] before trusting what was
    /// made of them.
    #[inline(always)]
    pub fn until_interrupted<I: Iterator>(self, items: I) -> impl Iterator<Item = I::Item> {
        items.take_while(move |_| !self.is_interrupted())
    }

    /// Does `work` on each block of `range` in turn.
    #[inline(always)]
    pub fn in_blocks(
        self,
        range: Range<usize>,
        work: impl FnMut(Range<usize>),
    ) -> Outcome<'gc, ()> {
        self.each_block(range, false, work)
    }

    /// Like [`Cx::in_blocks`], in the order that suits moving `source` to position `at` of what
    /// may be the same object. `work` gets a block, and where that goes.
    #[inline(always)]
    pub fn move_in_blocks(
        self,
        source: Range<usize>,
        at: usize,
        mut work: impl FnMut(Range<usize>, Range<usize>),
    ) -> Outcome<'gc, ()> {
        let first = source.start;
        self.each_block(source, at > first, |block| {
            work(block.clone(), block.start - first + at..block.end - first + at);
        })
    }

    #[inline(always)]
    fn each_block(
        self,
        mut left: Range<usize>,
        backwards: bool,
        mut work: impl FnMut(Range<usize>),
    ) -> Outcome<'gc, ()> {
        while !left.is_empty() {
            let len = left.len().min(BLOCK);
            self.count_work(len.div_ceil(ELEMENTS_PER_UNIT))?;
            if backwards {
                left.end -= len;
                work(left.end..left.end + len);
            } else {
                left.start += len;
                work(left.start - len..left.start);
            }
        }
        Ok(())
    }

    /// A slice of `len` elements. `extend` adds those of each block.
    #[inline(always)]
    pub fn build<T>(
        self,
        len: usize,
        mut extend: impl FnMut(&mut Vec<T>, Range<usize>),
    ) -> Outcome<'gc, Box<[T]>> {
        let mut built = Vec::new();
        built.try_reserve_exact(len).map_err(|_| self.heap_exhausted())?;
        self.in_blocks(0..len, |block| extend(&mut built, block))?;
        Ok(built.into())
    }

    #[inline]
    pub fn repeated<T: Copy>(self, element: T, len: usize) -> Outcome<'gc, Box<[T]>> {
        self.build(len, |built, block| built.resize(block.end, element))
    }

    #[inline]
    pub fn copied<T: Copy>(self, elements: &[T]) -> Outcome<'gc, Box<[T]>> {
        self.build(elements.len(), |built, block| built.extend_from_slice(&elements[block]))
    }

    #[inline]
    pub fn append<T: Copy>(self, onto: &mut Vec<T>, elements: &[T]) -> Outcome<'gc, ()> {
        self.in_blocks(0..elements.len(), |block| onto.extend_from_slice(&elements[block]))
    }
}
