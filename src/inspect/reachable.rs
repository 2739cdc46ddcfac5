//! Everything that is alive, found breadth first from the roots.
//!
//! Invariant: an object is numbered after the one through which it was first reached. Going back
//! by those gives a shortest path to a root. Nothing is collected while a [`Reachable`] exists, since
//! it lasts no longer than one visit to the heap.

use foldhash::HashMap;

use super::address_map::AddressMap;
use super::edges::{Label, for_each_edge, for_each_weak_entry};
use super::holders::{Holder, Roots};
use crate::code::Global;
use crate::value::{Continuation, Cx, Fault, Outcome, Value};

/// An object's position in the order in which the objects were reached.
pub type Number = u32;

/// A walk looks for Ctrl-C after this many objects.
const POLL_OBJECTS: usize = 4096;

/// What looking at one object counts as, against the limit on work.
const WORK_PER_OBJECT: u64 = 16;

pub struct Reachable<'gc> {
    pub cx: Cx<'gc>,
    pub roots: Roots<'gc>,
    /// The values of weak entries, by key. It is the key that keeps such a value alive.
    weak_values: HashMap<Value<'gc>, Vec<Value<'gc>>>,
    tree: Tree<'gc>,
}

#[derive(Default)]
struct Tree<'gc> {
    objects: Vec<Value<'gc>>,
    /// For each object, the one that led to it. A root is its own parent.
    parents: Vec<Number>,
    numbers: AddressMap,
}

impl<'gc> Tree<'gc> {
    fn add(&mut self, value: Value<'gc>, parent: Option<Number>) {
        let number = self.objects.len() as Number;
        if self.numbers.insert(value, number) {
            self.objects.push(value);
            self.parents.push(parent.unwrap_or(number));
        }
    }
}

impl<'gc> Reachable<'gc> {
    pub fn new(cx: Cx<'gc>, calls: Option<Continuation<'gc>>) -> Outcome<'gc, Self> {
        if cx.heap_objects() >= Number::MAX as usize {
            return Err(Fault::error("the heap has too many objects to look through"));
        }
        let roots = Roots::new(cx, calls);
        let mut tree = Tree::default();
        roots.held.iter().for_each(|&(_, value)| tree.add(value, None));

        let mut reach =
            Reachable { cx, roots, weak_values: HashMap::default(), tree: Tree::default() };
        let mut next = 0;
        while let Some(&object) = tree.objects.get(next) {
            reach.poll(next)?;
            reach.for_each_edge(object, |_, value| tree.add(value, Some(next as Number)));
            for_each_weak_entry(cx, object, |key, value| {
                if key.is_object() && value.is_object() {
                    reach.weak_values.entry(key).or_default().push(value);
                    tree.numbers.get(key).into_iter().for_each(|key| tree.add(value, Some(key)));
                }
            });
            next += 1;
        }
        Ok(Reachable { tree, ..reach })
    }

    /// Calls `visit` with each value that `object` keeps alive.
    pub fn for_each_edge(&self, object: Value<'gc>, mut visit: impl FnMut(Label<'gc>, Value<'gc>)) {
        let covered = object.to::<Global>().is_some_and(|global| self.roots.cover(global));
        for_each_edge(self.cx, object, |label, value| {
            if !covered || matches!(label, Label::Internal(_)) {
                visit(label, value);
            }
        });
        // A key that is not on the heap never dies.
        for_each_weak_entry(self.cx, object, |key, value| {
            if !key.is_object() {
                visit(Label::Entry(key), value);
            }
        });
        for &value in self.weak_values.get(&object).into_iter().flatten() {
            visit(Label::WeakEntry, value);
        }
    }

    /// The live objects, by number.
    pub fn objects(&self) -> &[Value<'gc>] {
        &self.tree.objects
    }

    pub fn object(&self, number: Number) -> Value<'gc> {
        self.tree.objects[number as usize]
    }

    /// The number of `value`, if it is a live object.
    pub fn number(&self, value: Value<'gc>) -> Option<Number> {
        self.tree.numbers.get(value)
    }

    /// The object before this one on a shortest path from the roots.
    pub fn parent(&self, number: Number) -> Option<Number> {
        Some(self.tree.parents[number as usize]).filter(|&parent| parent != number)
    }

    /// The first holder that has `object` itself as a root.
    pub fn holder(&self, object: Value<'gc>) -> Option<Holder<'gc>> {
        self.roots.held.iter().find(|&&(_, root)| root == object).map(|&(holder, _)| holder)
    }

    /// Fails on Ctrl-C. A walk calls this for each object, with the number that it has `done`.
    pub fn poll(&self, done: usize) -> Outcome<'gc, ()> {
        self.cx.host.budget.work.overspend(WORK_PER_OBJECT);
        if done.is_multiple_of(POLL_OBJECTS) { self.cx.poll() } else { Ok(()) }
    }
}
