//! Vectors and bytevectors.

use std::cell::{Ref, RefCell, RefMut};

use gc_arena::{Collect, Gc};

use super::buffer::Buffer;
use super::handle::handle;
use super::row::Row;
use super::{Cx, Outcome, Value};

handle!(Vector(Row<'gc, ()>));

handle!(Bytevector(Gc<'gc, Bytes>));

impl<'gc> Vector<'gc> {
    /// A vector of `len` elements, which `fill` gives in order. A caller that takes `len` from
    /// the user asks [`Cx::reserve`] first.
    #[inline(always)]
    pub fn from_fn(cx: Cx<'gc>, len: usize, fill: impl FnMut(usize) -> Value<'gc>) -> Self {
        Vector(Row::new(cx, (), len, fill))
    }

    /// Like [`Vector::from_fn`], but answers Ctrl-C.
    #[inline(always)]
    pub fn build(
        cx: Cx<'gc>,
        len: usize,
        fill: impl FnMut(usize) -> Value<'gc>,
    ) -> Outcome<'gc, Self> {
        Row::build(cx, (), len, fill).map(Vector)
    }

    pub fn new(cx: Cx<'gc>, elements: &[Value<'gc>]) -> Self {
        Self::from_fn(cx, elements.len(), |i| elements[i])
    }
}

#[derive(Collect)]
#[collect(require_static)]
pub struct Bytes {
    bytes: RefCell<Buffer>,
}

impl<'gc> Bytevector<'gc> {
    pub fn new(cx: Cx<'gc>, bytes: impl Into<Buffer>) -> Self {
        Bytevector(cx.allocate(Bytes { bytes: RefCell::new(bytes.into()) }))
    }

    /// The memory that this takes outside its object.
    pub fn weight(self) -> usize {
        self.bytes.borrow().weight()
    }

    #[inline]
    pub fn bytes(self) -> Ref<'gc, [u8]> {
        Ref::map(self.0.as_ref().bytes.borrow(), |bytes| &**bytes)
    }

    #[inline]
    pub fn bytes_mut(self) -> RefMut<'gc, [u8]> {
        RefMut::map(self.0.as_ref().bytes.borrow_mut(), |bytes| &mut **bytes)
    }
}
