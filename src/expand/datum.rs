//! From syntax back to plain data, for `quote`. Data may be circular and of any depth.

use foldhash::{HashMap, HashSet};

use crate::code::scratch::Scratch;
use crate::syntax::{Alias, Syntax};
use crate::value::{Outcome, Pair, Value, Vector};
use crate::view::View;

/// Parts visited before a search starts to watch for cycles.
const UNWATCHED: usize = 64;

/// `form` with no spans and with symbols for aliases. Data that has neither is returned itself,
/// so quoting an object in `eval` keeps its identity.
pub fn strip<'gc>(scratch: &Scratch<'gc>, form: Value<'gc>) -> Outcome<'gc> {
    let (form, held) = (form.bare(), scratch.held());
    let has_syntax = holds_syntax(scratch, form)?;
    scratch.set_held(held);
    if has_syntax {
        copy_with(scratch, form, &|leaf| leaf.identifier_symbol().map_or(leaf, Value::from))
    } else {
        Ok(form)
    }
}

/// A copy of `form` with no spans, which no change to `form` can reach. Aliases stay.
pub fn copy<'gc>(scratch: &Scratch<'gc>, form: Value<'gc>) -> Outcome<'gc> {
    copy_with(scratch, form, &|leaf| leaf)
}

/// The same, with what `for_leaf` makes of each part that is no pair and no vector.
pub fn copy_with<'gc>(
    scratch: &Scratch<'gc>,
    form: Value<'gc>,
    for_leaf: &dyn Fn(Value<'gc>) -> Value<'gc>,
) -> Outcome<'gc> {
    let held = scratch.held();
    let mut copier = Copier { scratch, for_leaf, copies: HashMap::default(), unfilled: vec![] };
    let copy = copier.shell(form)?;
    while let Some((original, copy)) = copier.unfilled.pop() {
        copier.fill(original, copy)?;
    }
    scratch.set_held(held);
    Ok(copy)
}

/// Takes the span off each list that a procedure has made the tail of another, since a list's spine
/// carries none. What has a span is in order already.
pub fn join_tails<'gc>(scratch: &Scratch<'gc>, form: Value<'gc>) -> Outcome<'gc, ()> {
    let (mut waiting, mut seen, mut visits) = (vec![form], HashSet::default(), 0);
    while let Some(part) = waiting.pop() {
        scratch.spend(1)?;
        visits += 1;
        let mut is_new = || visits < UNWATCHED || seen.insert(part);
        match part.view() {
            View::Pair(pair) if is_new() => {
                waiting.extend([pair.cdr(), pair.car()]);
                let tail = pair.cdr().bare();
                if tail != pair.cdr() && (tail.is::<Pair>() || tail.is_nil()) {
                    pair.set_cdr(scratch.cx, tail);
                }
            }
            View::Vector(vector) if is_new() => waiting.extend(vector.iter()),
            _ => {}
        }
    }
    Ok(())
}

fn holds_syntax<'gc>(scratch: &Scratch<'gc>, form: Value<'gc>) -> Outcome<'gc, bool> {
    let mut waiting = vec![form];
    let mut seen = HashSet::default();
    let mut visits = 0;
    while let Some(part) = waiting.pop() {
        if part.is::<Syntax>() || part.is::<Alias>() {
            return Ok(true);
        }
        scratch.hold(2 * size_of::<Value>())?;
        visits += 1;
        let mut is_new = || visits < UNWATCHED || seen.insert(part);
        match part.view() {
            View::Pair(pair) if is_new() => waiting.extend([pair.cdr(), pair.car()]),
            View::Vector(vector) if is_new() => {
                scratch.hold(vector.len() * size_of::<Value>())?;
                waiting.extend(vector.iter());
            }
            _ => {}
        }
    }
    Ok(false)
}

/// Copies each pair and vector once: first as an empty shell, then with its parts.
struct Copier<'a, 'gc> {
    scratch: &'a Scratch<'gc>,
    for_leaf: &'a dyn Fn(Value<'gc>) -> Value<'gc>,
    copies: HashMap<Value<'gc>, Value<'gc>>,
    unfilled: Vec<(Value<'gc>, Value<'gc>)>,
}

impl<'gc> Copier<'_, 'gc> {
    fn shell(&mut self, form: Value<'gc>) -> Outcome<'gc> {
        let (cx, form) = (self.scratch.cx, form.bare());
        if !form.is::<Pair>() && !form.is::<Vector>() {
            self.scratch.spend(1)?;
            return Ok((self.for_leaf)(form));
        }
        self.scratch.hold(2 * size_of::<[Value; 2]>())?;
        Ok(*self.copies.entry(form).or_insert_with(|| {
            let shell = match form.to::<Vector>() {
                Some(vector) => Vector::from_fn(cx, vector.len(), |_| Value::NIL).into(),
                None => cx.cons(Value::NIL, Value::NIL),
            };
            self.unfilled.push((form, shell));
            shell
        }))
    }

    fn fill(&mut self, original: Value<'gc>, copy: Value<'gc>) -> Outcome<'gc, ()> {
        let cx = self.scratch.cx;
        match (original.view(), copy.view()) {
            (View::Pair(original), View::Pair(copy)) => {
                copy.set_cdr(cx, self.shell(original.cdr())?);
                copy.set_car(cx, self.shell(original.car())?);
            }
            (View::Vector(original), View::Vector(copy)) => {
                for (index, element) in original.iter().enumerate() {
                    copy.set(cx, index, self.shell(element)?);
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// `form` and all that it is made of. A pair or a vector comes only once, so a cycle ends.
pub fn parts_of<'gc>(form: Value<'gc>) -> impl Iterator<Item = Value<'gc>> {
    let mut waiting = vec![form];
    let mut seen = HashSet::default();
    std::iter::from_fn(move || {
        loop {
            let part = waiting.pop()?.bare();
            match part.view() {
                View::Pair(_) | View::Vector(_) if !seen.insert(part) => continue,
                View::Pair(pair) => waiting.extend([pair.cdr(), pair.car()]),
                View::Vector(vector) => waiting.extend(vector.iter()),
                _ => {}
            }
            return Some(part);
        }
    })
}

/// The items of `form`, if it is a list of exactly two.
pub fn two_items(form: Value<'_>) -> Option<(Value<'_>, Value<'_>)> {
    let first = form.bare().to::<Pair>()?;
    let second = first.cdr().to::<Pair>()?;
    second.cdr().is_nil().then(|| (first.car(), second.car()))
}
