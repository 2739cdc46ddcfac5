//! The hash that agrees with `equal?`. It looks at the whole of a key, and does not recurse.
//!
//! `equal?` cannot tell a shared part from a copy, nor a cycle from the same cycle unrolled. So
//! the hash depends only on the tree that a key unfolds to, but its cost only on the key's size.

use std::collections::VecDeque;
use std::convert::Infallible;

use foldhash::{HashMap, HashSet};

use super::equal::{leaf_hash, words};
use super::hash::hash_of;
use super::{Pair, Value, Vector};
use crate::heap::meter::Weight;

/// The work between two objects whose hashes are remembered.
const SAMPLING_PERIOD: usize = 256;

/// The work between two calls of `poll`.
const POLL_PERIOD: usize = 8192;

/// How many parts of a cyclic key count in their order.
const ORDERED_PARTS: usize = 2048;

pub fn equal_hash(value: Value<'_>) -> u64 {
    let Ok(hash) = polled_equal_hash(value, |_| Ok::<_, Infallible>(()));
    hash
}

/// [`equal_hash`], which tells `poll` of its work now and then, and stops if that fails.
#[inline]
pub fn polled_equal_hash<E>(
    value: Value<'_>,
    mut poll: impl FnMut(usize) -> Result<(), E>,
) -> Result<u64, E> {
    if !has_parts(value) {
        return report(words(value), &mut poll).map(|()| leaf_hash(value));
    }
    match tree_hash(value, &mut poll)? {
        Some(hash) => Ok(hash),
        None => cyclic_hash(value, &mut poll),
    }
}

/// A small key costs no more than the step that hashes it.
#[inline]
fn report<E>(work: usize, poll: &mut impl FnMut(usize) -> Result<(), E>) -> Result<(), E> {
    if work > 16 { poll(work) } else { Ok(()) }
}

#[inline]
fn has_parts(value: Value<'_>) -> bool {
    value.is::<Pair>() || value.is::<Vector>()
}

/// The hash of `value` without its parts.
#[inline]
fn shallow_hash(value: Value<'_>) -> u64 {
    match value.to::<Vector>() {
        Some(vector) => hash_of((vector.len(), 1_u8)),
        None if value.is::<Pair>() => Polynomial::BASE,
        None => leaf_hash(value),
    }
}

#[inline]
fn part(whole: Value<'_>, index: usize) -> Option<Value<'_>> {
    match whole.to::<Pair>() {
        Some(pair) => [pair.car(), pair.cdr()].get(index).copied(),
        None => whole.to::<Vector>()?.get(index),
    }
}

fn parts(whole: Value<'_>) -> impl Iterator<Item = Value<'_>> {
    (0..).map_while(move |index| part(whole, index))
}

/// The hash of a sequence, from which that of a longer one can be made without reading it again.
#[derive(Clone, Copy)]
struct Polynomial {
    sum: u64,
    /// [`Self::BASE`] to the power of the sequence's length.
    shift: u64,
}

impl Polynomial {
    const BASE: u64 = 0x9E37_79B9_7F4A_7C15;
    const EMPTY: Self = Polynomial { sum: 0, shift: 1 };

    #[inline]
    fn then(self, rest: Self) -> Self {
        let sum = self.sum.wrapping_mul(rest.shift).wrapping_add(rest.sum);
        Polynomial { sum, shift: self.shift.wrapping_mul(rest.shift) }
    }
}

enum Pending<'gc> {
    /// The parts of an object from an index on.
    Parts(Value<'gc>, usize),
    /// The end of an object whose hash is to be remembered, and the hash of all before it.
    End(Value<'gc>, Polynomial),
}

/// The hash of all the parts of `root` in preorder, or `None` if they never end.
///
/// A sample of the objects is remembered, and none of those is entered again. That bounds the
/// work on shared parts, and an endless walk must come back to one that it has not yet left.
fn tree_hash<'gc, E>(
    root: Value<'gc>,
    poll: &mut impl FnMut(usize) -> Result<(), E>,
) -> Result<Option<u64>, E> {
    let mut remembered: Option<HashMap<Value, Option<Polynomial>>> = None;
    let (mut hash, mut next, mut pending) = (Polynomial::EMPTY, Some(root), Vec::new());
    let (mut unsampled, mut unpolled, weight) = (0, 0, Weight::default());
    loop {
        let Some(value) = next.take() else {
            match pending.pop() {
                Some(Pending::Parts(whole, index)) => {
                    next = part(whole, index);
                    if part(whole, index + 1).is_some() {
                        pending.push(Pending::Parts(whole, index + 1));
                    }
                }
                Some(Pending::End(object, before)) => {
                    remembered.get_or_insert_default().insert(object, Some(hash));
                    hash = before.then(hash);
                }
                None => return report(unpolled, poll).map(|()| Some(hash_of(hash.sum))),
            }
            continue;
        };
        let cost = words(value);
        unpolled += cost;
        if unpolled >= POLL_PERIOD {
            weight.set(pending.capacity() * size_of::<Pending>());
            poll(std::mem::take(&mut unpolled))?;
        }
        if has_parts(value) || cost > 1 {
            match remembered.as_ref().and_then(|all| all.get(&value)) {
                Some(None) => return report(unpolled, poll).map(|()| None),
                Some(&Some(known)) => {
                    hash = hash.then(known);
                    continue;
                }
                None => unsampled += cost,
            }
            if unsampled >= SAMPLING_PERIOD {
                unsampled = 0;
                remembered.get_or_insert_default().insert(value, None);
                pending.push(Pending::End(value, std::mem::replace(&mut hash, Polynomial::EMPTY)));
            }
        }
        let mut add = |value| {
            hash = hash.then(Polynomial { sum: shallow_hash(value), shift: Polynomial::BASE })
        };
        add(value);
        match value.to::<Pair>() {
            // A list of small atoms, which is the usual key, needs no stack.
            Some(pair) if !has_parts(pair.car()) && words(pair.car()) == 1 => {
                add(pair.car());
                next = Some(pair.cdr());
            }
            _ if has_parts(value) => pending.push(Pending::Parts(value, 0)),
            _ => {}
        }
    }
}

/// Keys that unfold alike begin alike, and have the same set of objects if each object is known
/// only by what can be seen of its direct parts.
#[cold]
fn cyclic_hash<E>(
    root: Value<'_>,
    poll: &mut impl FnMut(usize) -> Result<(), E>,
) -> Result<u64, E> {
    let mut shallow_hashes = HashMap::default();
    let mut shallow = |value| *shallow_hashes.entry(value).or_insert_with(|| shallow_hash(value));
    let (mut beginning, mut queue) = (0, VecDeque::from([root]));
    for taken in 1..=ORDERED_PARTS {
        let Some(value) = queue.pop_front() else { break };
        beginning = hash_of((beginning, shallow(value)));
        queue.extend(parts(value).take(ORDERED_PARTS.saturating_sub(taken + queue.len())));
    }

    let (mut seen, mut waiting) = (HashSet::from_iter([root]), vec![root]);
    let (mut views, mut work, weight) = (HashSet::default(), 0_usize, Weight::default());
    while let Some(object) = waiting.pop() {
        let mut view = shallow(object);
        for part in parts(object) {
            view = hash_of((view, shallow(part)));
            waiting.extend((has_parts(part) && seen.insert(part)).then_some(part));
            work += 1;
            if work.is_multiple_of(POLL_PERIOD) {
                weight.set(work * size_of::<[Value; 4]>());
                poll(POLL_PERIOD)?;
            }
        }
        views.insert(view);
    }
    poll(ORDERED_PARTS + work % POLL_PERIOD)?;
    Ok(hash_of(views.into_iter().fold(beginning, u64::wrapping_add)))
}
