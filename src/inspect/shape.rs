//! The bytes under one holder, summed by the path that leads to them, in bounded memory.
//!
//! Paths are kept in a trie that is the same for a list of ten as for one of ten million: the
//! elements of a large vector or table share a step, and a step that comes again, such as `cdr` or
//! a record's `next`, leads back to the node that it led to before.

use std::iter;

use super::columns::grouped;
use super::edges::{Label, type_name};
use super::path::describe;
use crate::heap::stats::Bytes;
use crate::value::{Cx, Kind, Record, Table, Value, Vector};

/// Beyond these, an object is counted with the one that refers to it.
const MAX_NODES: usize = 2048;
const MAX_LINKS: usize = 64;
const MAX_STEPS: usize = 16;

/// A vector or table of up to this many elements has a step for each.
const FEW: usize = 16;

const ANY: &str = "[...]";

/// A position in the trie. A node comes after its parent, and the first is that of the roots.
pub type Place = u16;

#[derive(Default)]
pub struct Shape<'gc> {
    nodes: Vec<Node<'gc>>,
}

struct Node<'gc> {
    parent: Place,
    label: Label<'gc>,
    /// The first of its objects.
    sample: Value<'gc>,
    repeats: bool,
    objects: usize,
    bytes: usize,
    links: Vec<(Label<'gc>, Sort<'gc>, Place)>,
}

/// A type that is quick to compare.
type Sort<'gc> = (Option<Kind>, Option<Value<'gc>>);

fn sort_of(value: Value<'_>) -> Sort<'_> {
    (value.kind(), value.to::<Record>().map(|record| record.record_type().into()))
}

/// The label under which the edges of `object` share a step, if it has many.
pub fn shared_label<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> Option<Label<'gc>> {
    let is_large_table = |table: Table<'gc>| table.entries(cx).nth(FEW).is_some();
    let is_large = object.to::<Vector>().is_some_and(|vector| vector.len() > FEW)
        || object.to().is_some_and(is_large_table);
    is_large.then_some(Label::Part(ANY))
}

impl<'gc> Shape<'gc> {
    pub fn new() -> Self {
        let mut shape = Shape::default();
        shape.add(0, Label::Key, Value::FALSE);
        shape
    }

    fn add(&mut self, parent: Place, label: Label<'gc>, sample: Value<'gc>) -> Place {
        let (repeats, objects, bytes, links) = Default::default();
        self.nodes.push(Node { parent, label, sample, repeats, objects, bytes, links });
        self.nodes.len() as Place - 1
    }

    fn node(&self, place: Place) -> &Node<'gc> {
        &self.nodes[usize::from(place)]
    }

    /// `place` and its ancestors, without the first node.
    fn ancestry(&self, place: Place) -> impl Iterator<Item = Place> {
        iter::successors(Some(place), |&it| Some(self.node(it).parent)).take_while(|&it| it != 0)
    }

    /// The place of `object`, to which an object at `from` refers by `label`.
    pub fn step(&mut self, from: Place, label: Label<'gc>, object: Value<'gc>) -> Place {
        let (sort, links) = (sort_of(object), &self.node(from).links);
        if let Some(&(.., known)) = links.iter().find(|it| it.0 == label && it.1 == sort) {
            return known;
        }
        if links.len() == MAX_LINKS {
            return from;
        }
        // The list in a field is not the list that its record is in.
        let is_named = |label: Label| label.name().is_some();
        let is_near = |&place: &Place| is_named(label) || !is_named(self.node(place).label);
        let is_same = |node: &Node<'gc>| node.label == label && sort_of(node.sample) == sort;
        let earlier = self.ancestry(from).take_while(is_near).find(|&it| is_same(self.node(it)));
        let is_full = self.nodes.len() == MAX_NODES || self.ancestry(from).count() == MAX_STEPS;
        let place = match earlier {
            Some(earlier) => {
                self.nodes[usize::from(earlier)].repeats = true;
                earlier
            }
            None if is_full => from,
            None => self.add(from, label, object),
        };
        self.nodes[usize::from(from)].links.push((label, sort, place));
        place
    }

    pub fn count(&mut self, place: Place, bytes: usize) {
        let node = &mut self.nodes[usize::from(place)];
        node.objects += 1;
        node.bytes += bytes;
    }

    pub fn bytes(&self) -> usize {
        self.nodes.iter().map(|node| node.bytes).sum()
    }

    /// The steps that lead to more than half of the bytes, and what lies at their end.
    pub fn bulk(&self, cx: Cx<'gc>) -> Option<(Vec<String>, String)> {
        let mut weights = Vec::from_iter(self.nodes.iter().map(|node| node.bytes));
        for (place, node) in self.nodes.iter().enumerate().skip(1).rev() {
            weights[usize::from(node.parent)] += weights[place];
        }
        let end =
            weights.iter().rposition(|&weight| weight * 2 > weights[0]).filter(|&it| it > 0)?;
        let mut chain = Vec::from_iter(self.ancestry(end as Place).map(|it| self.node(it)));
        chain.reverse();

        let mut steps = Vec::new();
        for (before, node) in chain.iter().zip(&chain[1..]) {
            // A program sees neither the cell of a variable nor the segments that frames are in.
            let is_variable = matches!(before.sample.kind(), Some(Kind::Cell | Kind::Global));
            let is_private = node.label.name().is_some_and(|it| it.name().starts_with('%'));
            if !is_variable && !is_private && !node.sample.is_kind(Kind::Segment) {
                let again = if node.repeats { " (repeated)" } else { "" };
                steps.push(describe(cx, node.label) + again);
            }
        }
        let (Node { sample, objects, .. }, size) = (&self.nodes[end], Bytes(weights[end]));
        let what = match (sample.kind(), type_name(*sample), *objects) {
            (Some(Kind::Segment), ..) => "waiting calls".to_owned(),
            (_, name, 1) => format!("one {name}"),
            (_, name, _) => format!("{} of type {name}", grouped(*objects)),
        };
        Some((steps, format!("{what}, {size}")))
    }
}
