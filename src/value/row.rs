//! A head followed by a fixed number of slots: the shape of vectors, closures, records and
//! continuation segments.
//!
//! gc-arena allocates only sized types, so a short row is allocated as the smallest of a few
//! array sizes that holds it, and costs one allocation. A long row owns a flat buffer. The
//! collector traces an object in one piece, so the row traces only the start of the buffer,
//! and a chain of [`Strip`]s the rest, each a bounded part.
//!
//! Invariant: a `Row<H>` points to a `Short<H, N>` with `len <= N` if `len <= SHORT`, and to a
//! `Long<H>` otherwise. Both begin with a `Header<H>`.

#![allow(unsafe_code)]

use std::ptr::NonNull;
use std::{array, slice};

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc};

use super::{Cx, Outcome, Value};
use crate::heap::Mutable;
use crate::heap::meter::{self, Weight};
use crate::heap::object::Pointer;

/// The most slots that share an allocation with their head.
const SHORT: usize = 32;

/// The slots that the collector looks at in one go.
const STRIP: usize = 512;

/// The numbers of slots that a short row can have room for.
const SIZE_CLASSES: [usize; 16] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, SHORT];

/// The index of the smallest that holds `len` slots.
#[inline]
fn size_class(len: usize) -> Option<usize> {
    (len <= SHORT).then(|| SIZE_CLASSES.partition_point(|&class| class < len))
}

type Slot<'gc> = Mutable<Value<'gc>>;

/// A pointer to a row whose head is an `H`.
pub struct Row<'gc, H: 'gc>(Gc<'gc, Header<H>>);

/// It has the alignment of a slot, also where a pointer is smaller.
#[repr(C, align(8))]
struct Header<H> {
    head: H,
    len: usize,
}

#[repr(C)]
struct Short<'gc, H, const N: usize> {
    header: Header<H>,
    slots: [Slot<'gc>; N],
}

#[repr(C)]
struct Long<'gc, H> {
    header: Header<H>,
    buffer: Buffer<'gc>,
    strips: Option<Gc<'gc, Strip<'gc>>>,
}

/// A boxed slice, held by a raw pointer because strips point into it too.
#[repr(C)]
struct Buffer<'gc> {
    start: NonNull<Slot<'gc>>,
    len: usize,
    weight: Weight,
}

/// A part of a long row's buffer. Only that row, or an earlier strip of it, points here.
struct Strip<'gc> {
    slots: NonNull<[Slot<'gc>]>,
    next: Option<Gc<'gc, Strip<'gc>>>,
}

impl<'gc, H: Collect<'gc> + 'gc> Row<'gc, H> {
    /// A row of `len` slots, which `fill` gives in order.
    #[inline(always)]
    pub fn new(cx: Cx<'gc>, head: H, len: usize, fill: impl FnMut(usize) -> Value<'gc>) -> Self {
        let header = Header { head, len };
        match len {
            0..=1 => Self::short::<1>(cx, header, fill),
            2 => Self::short::<2>(cx, header, fill),
            3 => Self::short::<3>(cx, header, fill),
            4 => Self::short::<4>(cx, header, fill),
            _ => Self::larger(cx, header, fill),
        }
    }

    /// Like [`Row::new`], for a row that may be so long that Ctrl-C must be answered.
    #[inline(always)]
    pub fn build(
        cx: Cx<'gc>,
        head: H,
        len: usize,
        mut fill: impl FnMut(usize) -> Value<'gc>,
    ) -> Outcome<'gc, Self> {
        if len <= SHORT {
            return Ok(Self::new(cx, head, len, fill));
        }
        let slots = cx.build(len, |slots, it| slots.extend(it.map(&mut fill).map(Mutable::new)))?;
        Ok(Self::long(cx, Header { head, len }, slots))
    }

    #[inline(never)]
    fn larger(cx: Cx<'gc>, header: Header<H>, fill: impl FnMut(usize) -> Value<'gc>) -> Self {
        macro_rules! smallest_that_fits {
            ($($index:literal)*) => {
                match size_class(header.len) {
                    $(Some($index) => Self::short::<{ SIZE_CLASSES[$index] }>(cx, header, fill),)*
                    _ => {
                        let slots = (0..header.len).map(fill).map(Mutable::new).collect();
                        Self::long(cx, header, slots)
                    }
                }
            };
        }
        smallest_that_fits!(4 5 6 7 8 9 10 11 12 13 14 15)
    }

    #[inline(always)]
    fn short<const N: usize>(
        cx: Cx<'gc>,
        header: Header<H>,
        mut fill: impl FnMut(usize) -> Value<'gc>,
    ) -> Self {
        let len = header.len;
        let slots: [_; N] =
            array::from_fn(|i| Mutable::new(if i < len { fill(i) } else { Value::BLANK }));
        // SAFETY: `Short` is `repr(C)` and begins with the header.
        Row(unsafe { Gc::cast(cx.allocate(Short { header, slots })) })
    }

    fn long(cx: Cx<'gc>, header: Header<H>, slots: Box<[Slot<'gc>]>) -> Self {
        assert!(slots.len() == header.len && header.len > SHORT);
        let slots: &[Slot<'gc>] = Box::leak(slots);
        let strips = slots
            .chunks(STRIP)
            .skip(1)
            .rev()
            .fold(None, |next, part| Some(cx.allocate(Strip { slots: part.into(), next })));
        let buffer = Buffer {
            start: NonNull::from(slots).cast(),
            len: slots.len(),
            weight: Weight::new(size_of_val(slots)),
        };
        // SAFETY: `Long` is `repr(C)` and begins with the header.
        Row(unsafe { Gc::cast(cx.allocate(Long { header, buffer, strips })) })
    }
}

impl<'gc, H: 'gc> Row<'gc, H> {
    #[inline(always)]
    pub fn head(self) -> &'gc H {
        &self.0.as_ref().head
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len
    }

    #[inline(always)]
    fn slots(self) -> &'gc [Slot<'gc>] {
        let len = self.len();
        // SAFETY: the header is aligned as a slot is, so the next field follows with no padding. By
        // the invariant that field is the slots or the address of the buffer, and either holds
        // `len` slots for as long as the row lives.
        unsafe {
            let after = Gc::as_ptr(self.0).add(1).cast::<Slot<'gc>>();
            let start = if len <= SHORT { after } else { *after.cast::<*const Slot<'gc>>() };
            slice::from_raw_parts(start, len)
        }
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Option<Value<'gc>> {
        self.slots().get(index).map(Mutable::get)
    }

    /// Stores `value`, or returns `None` if there is no such slot.
    #[inline(always)]
    pub fn set(self, cx: Cx<'gc>, index: usize, value: Value<'gc>) -> Option<()> {
        let slot = self.slots().get(index)?;
        // SAFETY: the slot is traced by this row, or by a strip that only this row leads to.
        unsafe { slot.set_under(cx.into(), Gc::erase(self.0), value) };
        Some(())
    }

    #[inline(always)]
    pub fn iter(
        self,
    ) -> impl DoubleEndedIterator<Item = Value<'gc>> + ExactSizeIterator + Clone + use<'gc, H> {
        self.slots().iter().map(Mutable::get)
    }

    /// The values in `range`, which must be inside the row.
    #[inline(always)]
    pub fn part(
        self,
        range: std::ops::Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Value<'gc>> + ExactSizeIterator + Clone + use<'gc, H> {
        self.slots()[range].iter().map(Mutable::get)
    }

    /// The memory that this row takes, with the slack of its size class.
    pub fn bytes(self) -> usize {
        let slots = self.slots();
        match size_class(slots.len()).map(|index| SIZE_CLASSES[index]) {
            Some(class) => meter::object_bytes(size_of::<Header<H>>() + class * size_of::<Slot>()),
            None => {
                let strips = (slots.len() - 1) / STRIP * meter::object_bytes(size_of::<Strip>());
                meter::object_bytes(size_of::<Long<H>>()) + size_of_val(slots) + strips
            }
        }
    }
}

impl<H> Clone for Row<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H> Copy for Row<'_, H> {}

impl<'gc, H: 'gc> Pointer<'gc> for Row<'gc, H> {
    #[inline(always)]
    fn erase(self) -> Gc<'gc, ()> {
        Gc::erase(self.0)
    }

    #[inline(always)]
    unsafe fn restore(erased: Gc<'gc, ()>) -> Self {
        // SAFETY: the caller promises that the object is such a row.
        Row(unsafe { Gc::cast(erased) })
    }
}

impl Drop for Buffer<'_> {
    fn drop(&mut self) {
        let slots = NonNull::slice_from_raw_parts(self.start, self.len);
        // SAFETY: `Row::long` leaked this box. Its strips die in the same sweep, and are not
        // traced again.
        drop(unsafe { Box::from_raw(slots.as_ptr()) });
    }
}

/// Traces the last slot first, so that the grey stack gives them back in order and a chain that
/// runs through the last slot does not pile up there.
#[inline(always)]
fn trace_slots<'gc>(slots: &[Slot<'gc>], cc: &mut impl Trace<'gc>) {
    if slots.len() > 4 {
        meter::count_traced(slots.len());
    }
    slots.iter().rev().for_each(|slot| cc.trace(slot));
}

// SAFETY: the pointer is traced.
unsafe impl<'gc, H: 'gc> Collect<'gc> for Row<'gc, H> {
    #[inline(always)]
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(&self.0);
    }
}

// SAFETY: the head and all slots are traced.
unsafe impl<'gc, H: Collect<'gc>, const N: usize> Collect<'gc> for Short<'gc, H, N> {
    #[inline(always)]
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(&self.header.head);
        trace_slots(&self.slots, cc);
    }
}

// SAFETY: the strips cover the slots that are not traced here, and dropping the buffer reads no value.
unsafe impl<'gc, H: Collect<'gc>> Collect<'gc> for Long<'gc, H> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(&self.header.head);
        cc.trace(&self.strips);
        // SAFETY: the buffer has that many slots.
        trace_slots(
            unsafe {
                slice::from_raw_parts(self.buffer.start.as_ptr(), self.buffer.len.min(STRIP))
            },
            cc,
        );
    }
}

// SAFETY: the next strip and this one's slots are traced.
unsafe impl<'gc> Collect<'gc> for Strip<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        cc.trace(&self.next);
        // SAFETY: a strip is reached only from its row, which is then alive with its buffer.
        trace_slots(unsafe { self.slots.as_ref() }, cc);
    }
}
