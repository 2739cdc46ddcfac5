//! Guardians, which hand back an object once nothing else holds it. `heap::weak` has the algorithm.
//!
//! A guardian is a ring of entries, and is itself the one that has no object. A new entry joins at the
//! back, and the collector moves one whose object has died to the front.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::iter;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc, Mutation};

use super::context::Cx;
use super::handle::handle;
use super::word::Value;
use crate::heap::barrier::barrier;
use crate::heap::{Mutable, Mutator, weak};

handle!(Guardian(Gc<'gc, Fields<'gc>>));

pub struct Fields<'gc> {
    /// The object, which is held weakly, until it is released.
    object: Cell<Option<Value<'gc>>>,
    /// What is handed back for it.
    representative: Value<'gc>,
    /// These three are `None` only while the entry is being made.
    guardian: Link<'gc>,
    previous: Link<'gc>,
    next: Link<'gc>,
}

type Link<'gc> = Mutable<Option<Guardian<'gc>>>;

impl<'gc> Guardian<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        let guardian = Self::entry(cx, None, Value::FALSE, None);
        for link in [&guardian.guardian, &guardian.previous, &guardian.next] {
            link.set(cx, Some(guardian));
        }
        guardian
    }

    fn entry(
        cx: Cx<'gc>,
        object: Option<Value<'gc>>,
        representative: Value<'gc>,
        guardian: Option<Self>,
    ) -> Self {
        let [guardian, previous, next] = [guardian, None, None].map(Mutable::new);
        Guardian(cx.allocate(Fields {
            object: Cell::new(object),
            representative,
            guardian,
            previous,
            next,
        }))
    }

    /// Adds an entry, which outlives the cycle that is under way. With no `object` it is ready at once.
    /// A value that is not on the heap never dies, and so needs none.
    pub fn add(self, cx: Cx<'gc>, object: Option<Value<'gc>>, representative: Value<'gc>) {
        if object.is_none_or(Value::is_object) {
            barrier(cx.into(), None, &(object, representative));
            let entry = Self::entry(cx, object, representative, Some(self));
            entry.link_after(
                cx.into(),
                self.previous.get().filter(|_| object.is_some()).unwrap_or(self),
            );
        }
    }

    /// The representative of one object that has died.
    pub fn take(self, cx: Cx<'gc>) -> Option<Value<'gc>> {
        let first = self.entries().next().filter(|first| first.object.get().is_none())?;
        first.unlink(cx.into());
        Some(first.representative)
    }

    /// The entries after this one, up to the guardian's own.
    pub fn entries(self) -> impl Iterator<Item = Self> {
        let all = iter::successors(self.next.get(), |entry| entry.next.get());
        all.take_while(|&entry| Some(entry) != entry.guardian.get())
    }

    /// An entry's object, unless that has died, and its representative.
    pub fn parts(self) -> (Option<Value<'gc>>, Value<'gc>) {
        (self.object.get(), self.representative)
    }

    fn link_after(self, mutator: Mutator<'gc>, previous: Self) {
        let next = previous.next.get();
        self.previous.set(mutator, Some(previous));
        self.next.set(mutator, next);
        previous.next.set(mutator, Some(self));
        next.inspect(|next| next.previous.set(mutator, Some(self)));
    }

    fn unlink(self, mutator: Mutator<'gc>) {
        let (previous, next) = (self.previous.get(), self.next.get());
        previous.inspect(|previous| previous.next.set(mutator, next));
        next.inspect(|next| next.previous.set(mutator, previous));
    }
}

impl<'gc> weak::Entries<'gc> for Fields<'gc> {
    fn for_each(&self, visit: &mut dyn FnMut(Gc<'gc, ()>, Option<Gc<'gc, ()>>)) {
        let object = self.object.get().and_then(Value::pointer);
        object.into_iter().for_each(|object| visit(object, self.representative.pointer()));
    }
}

impl<'gc> weak::Ward<'gc> for Fields<'gc> {
    fn release(&self, mutation: &'gc Mutation<'gc>) {
        let mutator = Mutator::from(mutation);
        self.object.set(None);
        let itself = self.previous.get().and_then(|previous| previous.next.get());
        if let Some((itself, guardian)) = itself.zip(self.guardian.get()) {
            itself.unlink(mutator);
            itself.link_after(mutator, guardian);
        }
    }
}

// SAFETY: before sweeping starts, `weak` has marked the representative of each entry that was traced,
// and has either found its object marked or had it forgotten.
unsafe impl<'gc> Collect<'gc> for Fields<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        [&self.guardian, &self.previous, &self.next].into_iter().for_each(|link| cc.trace(link));
        match self.object.get() {
            // SAFETY: these fields are only ever made on the heap.
            Some(_) => unsafe { weak::judge_later(self) },
            None => cc.trace(&self.representative),
        }
    }
}
