//! The program's own objects, and what the collector has done to them.
//!
//! An object joins the graph when the program can reach it, and leaves when the sweep drops it.
//! Its colour is observed: the collector's header tells whether it is marked, and it is black
//! once the collector has traced it.
//!
//! Invariant: `members` is in the order of the heap's watchlist. Only objects that were reached
//! in this visit are read, since garbage may point to what has been freed.

use foldhash::{HashMap, HashSet};

use super::fields::{self, Part};
use super::record::{Binding, Content, Field, HeapChange, Object, ObjectId, Root};
use super::roots;
use super::step_filter::StepFilter;
use crate::heap::Phase;
use crate::heap::watch::Mark;
use crate::inspect::abbreviate::{abridged, written};
use crate::inspect::edges;
use crate::machine::Machine;
use crate::value::{Cell, Cx, Value};

/// The most characters of a variable's value.
const MAX_VALUE_CHARS: usize = 48;

/// The most objects that have a box at one time.
const MAX_OBJECTS: usize = 1000;

/// The fields that are always listed. A later one is listed if it leads to a box.
const MAX_FIELDS: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Colour {
    White,
    Grey,
    Black,
}

struct Member {
    object: Object,
    colour: Colour,
    /// The bits of its fields, by which a change is noticed without printing them.
    bits: Option<Vec<u64>>,
    /// The last scan_roots that reached it.
    reached: u64,
}

#[derive(Default)]
pub struct ObjectGraph {
    members: Vec<Member>,
    /// The position in `members` of the object at each address.
    positions: HashMap<usize, usize>,
    last_id: ObjectId,
    surveys: u64,
    globals: HashMap<String, Binding>,
    roots: Vec<Root>,
    /// The addresses of all that this collection has traced.
    pub traced: HashSet<usize>,
    /// What has happened since it was last taken.
    pub change: HeapChange,
}

impl Member {
    fn targets(&self) -> impl Iterator<Item = ObjectId> {
        self.object.fields.iter().filter_map(|field| match field.content {
            Content::Object(id) => Some(id),
            _ => None,
        })
    }
}

impl ObjectGraph {
    pub fn id_of(&self, value: Value<'_>) -> Option<ObjectId> {
        self.positions.get(&value.address()?).map(|&at| self.members[at].object.id)
    }

    /// The number of the newest object.
    pub fn last_id(&self) -> ObjectId {
        self.last_id
    }

    pub fn population(&self) -> usize {
        self.members.len()
    }

    pub fn unreachable(&self) -> usize {
        self.members.iter().filter(|it| it.reached != self.surveys).count()
    }

    /// Whether all objects up to `newest` that the program can reach are black.
    pub fn is_scanned_up_to(&self, newest: ObjectId) -> bool {
        let mut old = self.members.iter().filter(|it| it.object.id <= newest);
        old.all(|it| it.colour == Colour::Black || it.reached != self.surveys)
    }

    pub fn white(&self) -> impl Iterator<Item = &Object> {
        self.members.iter().filter(|it| it.colour == Colour::White).map(|it| &it.object)
    }

    /// How many white objects would be left if each were freed when nothing pointed to it.
    pub(super) fn held_by_cycles(&self) -> usize {
        let mut left: Vec<_> =
            self.members.iter().filter(|it| it.colour == Colour::White).collect();
        loop {
            let held: HashSet<_> = left.iter().flat_map(|it| it.targets()).collect();
            let count = left.len();
            left.retain(|it| held.contains(&it.object.id));
            if left.len() == count {
                return count;
            }
        }
    }

    /// A root that points straight to the object.
    pub(super) fn root_of(&self, id: ObjectId) -> Option<String> {
        let global = self.globals.values().filter(|it| it.object == Some(id)).map(|it| &it.name);
        let register = || self.roots.iter().find(|it| it.objects.contains(&id));
        let global = global.min().map(|name| format!("the root {name}"));
        global.or_else(|| register().map(|it| format!("the register {}", it.register)))
    }

    /// Finds what the program can reach now, and how that has changed.
    pub fn scan_roots<'gc>(
        &mut self,
        cx: Cx<'gc>,
        filter: &mut StepFilter,
        machine: &Machine<'gc>,
    ) {
        self.surveys += 1;
        for (name, value) in roots::globals(cx) {
            self.explore(cx, filter, value);
            let mut now = Binding { global: true, ..binding(cx, Some(self), name.name(), value) };
            now.value = now.value.filter(|_| now.object.is_none());
            if self.globals.insert(now.name.clone(), now.clone()).as_ref() != Some(&now) {
                self.change.globals.push(now);
            }
        }
        let mut roots: Vec<Root> = Vec::new();
        for held in roots::registers(cx, machine) {
            let values =
                if held.incidental { self.behind(cx, held.value) } else { vec![held.value] };
            values.iter().for_each(|&value| self.explore(cx, filter, value));
            for id in values.into_iter().filter_map(|value| self.id_of(value)) {
                let (register, name) = (held.register, &held.name);
                match roots.iter_mut().find(|it| it.register == register && it.name == *name) {
                    Some(root) if root.objects.contains(&id) => {}
                    Some(root) => root.objects.push(id),
                    None => roots.push(Root { register, name: name.clone(), objects: vec![id] }),
                }
            }
        }
        if roots != self.roots {
            self.change.roots = Some(roots.clone());
            self.roots = roots;
        }
    }

    /// The members that `start` leads to through objects that have no box, or itself if it is one.
    fn behind<'gc>(&self, cx: Cx<'gc>, start: Value<'gc>) -> Vec<Value<'gc>> {
        let (mut found, mut waiting, mut seen) = (Vec::new(), vec![start], HashSet::default());
        while let Some(value) = waiting.pop().filter(|_| seen.len() < MAX_OBJECTS) {
            if self.id_of(value).is_some() {
                found.push(value);
            } else if fields::kind(value).is_some() && seen.insert(value.identity()) {
                waiting.extend(fields::parts(cx, value).into_iter().filter_map(Part::strong));
            }
        }
        found
    }

    /// Takes in a value that the program may drop before the next scan_roots.
    pub fn add_temporary<'gc>(&mut self, cx: Cx<'gc>, filter: &mut StepFilter, value: Value<'gc>) {
        if self.id_of(value).is_none() {
            self.explore(cx, filter, value);
        }
    }

    fn explore<'gc>(&mut self, cx: Cx<'gc>, filter: &mut StepFilter, start: Value<'gc>) {
        let mut waiting = vec![start];
        while let Some(value) = waiting.pop() {
            let Some(at) = self.admit(cx, value) else { continue };
            if std::mem::replace(&mut self.members[at].reached, self.surveys) == self.surveys {
                continue;
            }
            let mut parts = fields::parts(cx, value);
            let mut listed = 0;
            parts.retain(|&part| match part {
                Part::Incidental(_, value) => self.id_of(value).is_some(),
                Part::Strong(_, value) | Part::Weak(_, value) => {
                    listed += 1;
                    listed <= MAX_FIELDS || self.id_of(value).is_some()
                }
            });
            let mut bits = Vec::with_capacity(2 * parts.len());
            let first = waiting.len();
            for &part in &parts {
                let (Part::Strong(_, held) | Part::Weak(_, held) | Part::Incidental(_, held)) =
                    part;
                if !matches!(part, Part::Weak(edges::Label::Key, _)) {
                    waiting.extend(self.admit(cx, held).map(|_| held));
                }
                bits.extend([held.identity(), self.id_of(held).map_or(0, u64::from)]);
            }
            waiting[first..].reverse();
            if self.members[at].bits.as_ref() != Some(&bits) || fields::has_changing_title(value) {
                self.members[at].bits = Some(bits);
                self.describe(cx, filter, at, value, &parts);
            }
        }
    }

    /// The position of `value` among the members, which it joins if it can have a box.
    fn admit<'gc>(&mut self, cx: Cx<'gc>, value: Value<'gc>) -> Option<usize> {
        let address = value.address()?;
        if let Some(&at) = self.positions.get(&address) {
            return Some(at);
        }
        let kind = fields::kind(value).filter(|_| self.members.len() < MAX_OBJECTS)?;
        value.pointer().into_iter().for_each(|object| cx.watched.add(cx.into(), object));
        self.last_id += 1;
        self.positions.insert(address, self.members.len());
        let (title, fields) = Default::default();
        let object = Object { id: self.last_id, kind, title, bytes: 0, fields };
        self.members.push(Member { object, colour: Colour::White, bits: None, reached: u64::MAX });
        Some(self.members.len() - 1)
    }

    fn describe<'gc>(
        &mut self,
        cx: Cx<'gc>,
        filter: &mut StepFilter,
        at: usize,
        value: Value<'gc>,
        parts: &[Part<'gc>],
    ) {
        let frame = |text| Field { name: String::new(), content: Content::Value(text) };
        let field = |&part: &Part<'gc>| {
            let (Part::Strong(label, held)
            | Part::Weak(label, held)
            | Part::Incidental(label, held)) = part;
            let content = match self.id_of(held) {
                Some(id) if matches!(part, Part::Weak(..)) => Content::Weak(id),
                Some(id) => Content::Object(id),
                None => Content::Value(written(cx, held)),
            };
            let name = match label {
                edges::Label::Local(..) | edges::Label::Captured(..) => {
                    label.name().map_or("value".into(), |name| name.to_string())
                }
                _ => label.to_string(),
            };
            Field { name, content }
        };
        let frames = fields::frames(cx, filter, value).into_iter().map(frame);
        let object = Object {
            title: fields::title(cx, value),
            bytes: edges::bytes(value),
            fields: frames.chain(parts.iter().map(field)).collect(),
            ..self.members[at].object
        };
        if object != self.members[at].object {
            self.change.objects.retain(|earlier| earlier.id != object.id);
            self.change.objects.push(object.clone());
            self.members[at].object = object;
        }
    }

    /// Reads the collector's marks, and notes those that have changed.
    pub fn poll(&mut self, cx: Cx<'_>, phase: Phase) {
        let ObjectGraph { members, change, traced, .. } = self;
        let freed = change.freed.len();
        let mut watched = members.iter_mut();
        cx.watched.poll(cx.into(), |address, mark| {
            let Some(Member { object, colour, .. }) = watched.next() else { return };
            let (now, list) = match mark {
                Mark::Dropped => return change.freed.push(object.id),
                Mark::Unmarked => (Colour::White, &mut change.white),
                Mark::Marked if *colour == Colour::Black => return,
                Mark::Marked if phase == Phase::Marking && !traced.contains(&address) => {
                    (Colour::Grey, &mut change.grey)
                }
                Mark::Marked => (Colour::Black, &mut change.black),
            };
            if std::mem::replace(colour, now) != now {
                list.push(object.id);
            }
        });
        if change.freed.len() > freed {
            let mut addresses: Vec<_> = self.positions.drain().collect();
            addresses.sort_unstable_by_key(|&(_, at)| at);
            let is_left = |member: &Member| !change.freed[freed..].contains(&member.object.id);
            let left = addresses.into_iter().filter(|&(_, at)| is_left(&members[at]));
            self.positions = left.map(|(address, _)| address).zip(0..).collect();
            members.retain(is_left);
        }
    }

    /// All that has happened since the last call.
    pub fn take_change(&mut self, cx: Cx<'_>, phase: Phase) -> HeapChange {
        let mut change = std::mem::take(&mut self.change);
        change.grey.retain(|id| !change.black.contains(id));
        change.objects.sort_by_key(|object| object.id);
        change.phase = match phase {
            Phase::Sleeping => "sleeping",
            Phase::Marking => "marking",
            Phase::Sweeping => "sweeping",
        };
        change.bytes = self.members.iter().map(|member| member.object.bytes).sum();
        change.total_bytes = cx.heap_bytes();
        change
    }
}

/// A variable as the program sees it: an assigned one holds the value in its cell.
pub(super) fn binding<'gc>(
    cx: Cx<'gc>,
    graph: Option<&ObjectGraph>,
    name: &str,
    held: Value<'gc>,
) -> Binding {
    let value = held.to::<Cell>().map_or(held, |cell| cell.get());
    Binding {
        name: name.into(),
        value: (value != Value::BLANK).then(|| abridged(cx, value, MAX_VALUE_CHARS)),
        object: graph.and_then(|graph| graph.id_of(held)),
        global: false,
    }
}
