//! Pairs, and the cells of assigned variables: the two smallest mutable objects.

use gc_arena::{Collect, Gc};

use super::handle::handle;
use super::{Cx, Value};
use crate::heap::Mutable;

handle! {
    /// A `car` and a `cdr`: 32 bytes with the collector's header.
    Pair(Gc<'gc, Fields<'gc>>)
}

handle! {
    /// The home of a local variable that is assigned.
    Cell(Gc<'gc, Mutable<Value<'gc>>>)
}

/// The `cdr` comes first because the collector's grey stack is last in, first out. It then
/// finishes each element before it goes on down a list, and the stack stays short.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Fields<'gc> {
    cdr: Mutable<Value<'gc>>,
    car: Mutable<Value<'gc>>,
}

impl<'gc> Pair<'gc> {
    #[inline(always)]
    pub fn new(cx: Cx<'gc>, car: Value<'gc>, cdr: Value<'gc>) -> Self {
        Pair(cx.allocate(Fields { car: Mutable::new(car), cdr: Mutable::new(cdr) }))
    }

    #[inline(always)]
    pub fn car(self) -> Value<'gc> {
        self.car.get()
    }

    #[inline(always)]
    pub fn cdr(self) -> Value<'gc> {
        self.cdr.get()
    }

    #[inline(always)]
    pub fn set_car(self, cx: Cx<'gc>, value: Value<'gc>) {
        self.car.set_in(cx, self.0, value);
    }

    #[inline(always)]
    pub fn set_cdr(self, cx: Cx<'gc>, value: Value<'gc>) {
        self.cdr.set_in(cx, self.0, value);
    }
}

impl<'gc> Cell<'gc> {
    #[inline(always)]
    pub fn new(cx: Cx<'gc>, value: Value<'gc>) -> Self {
        Cell(cx.allocate(Mutable::new(value)))
    }

    #[inline(always)]
    pub fn set(self, cx: Cx<'gc>, value: Value<'gc>) {
        self.0.set_in(cx, self.0, value);
    }
}
