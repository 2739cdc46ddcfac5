//! Finding the objects that need a datum label.
//!
//! That takes a table of every object seen. Most values are trees, so a first walk without a
//! table tries to show that there is no cycle.

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::parts::part;
use super::style::Style;
use crate::code::scratch::{Scratch, footprint, vec_footprint};
use crate::value::{Cx, Outcome, Pair, Value};

/// The objects to label, by identity, each with its number once it has been printed.
#[derive(Default)]
pub(super) struct Labels {
    numbers: HashMap<u64, Option<usize>, FixedState>,
    printed: usize,
}

pub(super) enum Label {
    New(usize),
    Defined(usize),
}

const POLL_STEPS: usize = 4096;

impl Labels {
    pub fn find<'gc>(cx: Cx<'gc>, value: Value<'gc>, style: Style) -> Outcome<'gc, Self> {
        let (value, all_shared) = (value.bare(), style == Style::WriteShared);
        if style == Style::WriteSimple || !has_parts(value) || !all_shared && is_finite(cx, value)?
        {
            return Ok(Self::default());
        }
        let mut search = Search::new(value, all_shared);
        let scratch = Scratch::new(cx);
        while search.advance(POLL_STEPS) {
            let (entered, numbers) = (&search.entered, &search.labels.numbers);
            let tables = footprint::<[u64; 3]>(entered.len(), entered.capacity())
                + footprint::<[u64; 4]>(numbers.len(), numbers.capacity());
            scratch.set_held(tables + vec_footprint(&search.path));
            scratch.spend(POLL_STEPS)?;
        }
        scratch.spend(search.entered.len() % POLL_STEPS)?;
        Ok(search.labels)
    }

    /// The labels of the cycles that close within the first `chars` characters of the text.
    pub fn find_within(value: Value<'_>, chars: usize) -> Self {
        let mut search = Search::new(value.bare(), false);
        // A character accounts for at most one object, which is entered and left.
        search.advance(chars.saturating_mul(3));
        search.labels
    }

    #[inline]
    pub fn has(&self, value: Value<'_>) -> bool {
        !self.numbers.is_empty() && self.numbers.contains_key(&value.identity())
    }

    /// The label to print for `value`, if it has one.
    #[inline]
    pub fn take(&mut self, value: Value<'_>) -> Option<Label> {
        Some(match self.numbers.get_mut(&value.identity())? {
            Some(number) => Label::Defined(*number),
            unnumbered => {
                self.printed += 1;
                Label::New(*unnumbered.insert(self.printed - 1))
            }
        })
    }
}

fn has_parts(value: Value<'_>) -> bool {
    value.is_object() && part(value, 0).is_some()
}

/// Whether a walk of `value` as a tree ends. An endless walk repeats itself, so it meets a
/// landmark that is moved at doubling intervals (Brent's method). Mere sharing may do that too.
pub(super) fn is_finite<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> Outcome<'gc, bool> {
    let (mut path, scratch) = (vec![(value, 0)], Scratch::new(cx));
    let (mut landmark, mut entered, mut steps) = (value, 0_usize, 0_usize);
    while let Some((whole, index)) = path.pop() {
        let Some(next) = part(whole, index) else { continue };
        // A pair is done with at its `cdr`, so a long list needs no long path.
        if index == 0 || !whole.is::<Pair>() {
            path.push((whole, index + 1));
        }
        if next == landmark {
            return Ok(false);
        }
        if has_parts(next) {
            path.push((next, 0));
            entered += 1;
            if entered.is_power_of_two() {
                landmark = next;
            }
        }
        steps += 1;
        if steps.is_multiple_of(POLL_STEPS) {
            scratch.set_held(vec_footprint(&path));
        }
        scratch.spend(1)?;
    }
    Ok(true)
}

/// A depth-first search, in the order of printing, that enters each object once.
struct Search<'gc> {
    path: Vec<(Value<'gc>, usize)>,
    /// For each object entered, whether it is still on the path.
    entered: HashMap<u64, bool, FixedState>,
    /// Whether to label every object that is met twice, or only those met inside themselves.
    all_shared: bool,
    labels: Labels,
}

impl<'gc> Search<'gc> {
    fn new(value: Value<'gc>, all_shared: bool) -> Self {
        let entered = [(value.identity(), true)].into_iter().collect();
        Search { path: vec![(value, 0)], entered, all_shared, labels: Labels::default() }
    }

    /// Takes up to `steps` steps, and tells whether there are more.
    fn advance(&mut self, steps: usize) -> bool {
        for _ in 0..steps {
            let Some((whole, index)) = self.path.last_mut() else { return false };
            let Some(next) = part(*whole, *index) else {
                self.entered.insert(whole.identity(), false);
                self.path.pop();
                continue;
            };
            *index += 1;
            match self.entered.get(&next.identity()) {
                Some(&on_path) if on_path || self.all_shared => {
                    self.labels.numbers.insert(next.identity(), None);
                }
                None if has_parts(next) => {
                    self.entered.insert(next.identity(), true);
                    self.path.push((next, 0));
                }
                _ => {}
            }
        }
        true
    }
}
