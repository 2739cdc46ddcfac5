//! Pins: the roots that a host's handles stand for.
//!
//! Invariant: nothing that the host owns points into the heap. A pin is a number, which a table
//! maps to a value, so it can be dropped at any time: in a sweep, or after the heap.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::table::{Equivalence, Strength};
use super::{Cx, Table, Value};

/// Keeps one value alive from outside the heap.
pub struct Pin {
    number: usize,
    /// This also tells which heap the value is on.
    released: Weak<RefCell<Vec<usize>>>,
}

impl Pin {
    pub fn new<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> Self {
        cx.forget_released_pins();
        let number = cx.host.pins_made.replace(cx.host.pins_made.get() + 1);
        cx.pinned().set(cx, number.into(), value);
        Pin { number, released: Rc::downgrade(&cx.host.released_pins) }
    }

    /// The value that this holds, unless that is on another heap.
    pub fn get<'gc>(&self, cx: Cx<'gc>) -> Option<Value<'gc>> {
        let is_ours = self.released.as_ptr() == Rc::as_ptr(&cx.host.released_pins);
        cx.pinned().get(cx, self.number.into()).filter(|_| is_ours)
    }

    pub fn is_on_heap_of(&self, other: &Pin) -> bool {
        self.released.ptr_eq(&other.released)
    }
}

impl Drop for Pin {
    fn drop(&mut self) {
        if let Some(released) = self.released.upgrade() {
            released.borrow_mut().push(self.number);
        }
    }
}

impl<'gc> Cx<'gc> {
    /// The numbers of the pins, and their values.
    pub fn pinned(self) -> Table<'gc> {
        self.roots.pinned.table(self, Equivalence::Eqv, Strength::Strong)
    }

    /// Forgets the values of the pins that have been dropped, and tells whether there were any.
    pub fn forget_released_pins(self) -> bool {
        const KEPT: usize = 64;
        let mut released = self.host.released_pins.borrow_mut();
        let count = released.len();
        for number in released.drain(..) {
            self.pinned().remove(self, number.into());
        }
        if count > KEPT {
            released.shrink_to(KEPT);
            if self.pinned().len(self) == 0 {
                self.pinned().clear(self);
            }
        }
        count > 0
    }
}
