//! `eqv?`, `equal?` and the hashes that agree with them. Nothing here recurses.

use foldhash::HashMap;

use super::hash::hash_of;
use super::string::Text;
use super::{BigNumber, Bytevector, Cx, Flonum, Handle, Outcome, Pair, Str, Symbol, Value, Vector};
use crate::number::float_identity;

/// Comparisons made before `equal?` starts to look for cycles, and between its looks.
const UNCHECKED_STEPS: usize = 400;

#[inline(always)]
pub fn eqv<'gc>(a: Value<'gc>, b: Value<'gc>) -> bool {
    a == b || ((a.is::<Flonum>() || a.is::<BigNumber>() || is_nan(a)) && same_number(a, b))
}

/// [`eqv`] for a program that asks, which pays for a pass over a big number.
#[inline(always)]
pub fn counted_eqv<'gc>(cx: Cx<'gc>, a: Value<'gc>, b: Value<'gc>) -> bool {
    if a.is::<BigNumber>() {
        cx.host.budget.work.overspend(words(a).min(words(b)) as u64);
    }
    eqv(a, b)
}

/// The words that comparing or hashing `value` reads, apart from those of the objects in it.
#[inline]
pub fn words(value: Value<'_>) -> usize {
    let elements = value.to::<Vector>().map(|vector| vector.len());
    let chars = || value.to::<Str>().map(|string| string.len() / 8);
    let bytes = || value.to::<Bytevector>().map(|it| it.bytes().len() / 8);
    let digits = || value.to::<BigNumber>().map(|it| it.get().heap_bytes() / 8);
    1 + elements.or_else(chars).or_else(bytes).or_else(digits).unwrap_or(0)
}

/// A NaN is never boxed, but has many patterns of bits.
#[inline(always)]
fn is_nan(value: Value<'_>) -> bool {
    value.as_unboxed_float().is_some_and(f64::is_nan)
}

fn same_number<'gc>(a: Value<'gc>, b: Value<'gc>) -> bool {
    match both::<BigNumber>(a, b) {
        Some((x, y)) => x.get().eqv(y.get()),
        None => a
            .as_float()
            .is_some_and(|x| b.as_float().map(float_identity) == Some(float_identity(x))),
    }
}

#[inline(always)]
fn both<'gc, H: Handle<'gc>>(a: Value<'gc>, b: Value<'gc>) -> Option<(H, H)> {
    a.to().zip(b.to())
}

/// Whether the two values would print alike, even if that printing went on for ever.
#[inline]
pub fn equal<'gc>(a: Value<'gc>, b: Value<'gc>) -> bool {
    at_a_glance(a, b).unwrap_or_else(|| Comparison::default().run(a, b, eqv, |_| false))
}

/// Whether the two are `equal?`, if that needs no look inside them.
#[inline(always)]
fn at_a_glance<'gc>(a: Value<'gc>, b: Value<'gc>) -> Option<bool> {
    (a == b || !a.is_object() || a.kind() != b.kind()).then(|| a == b || (is_nan(a) && is_nan(b)))
}

/// Like [`equal`], but answers to Ctrl-C and the limits.
#[inline]
pub fn polled_equal<'gc>(cx: Cx<'gc>, a: Value<'gc>, b: Value<'gc>) -> Outcome<'gc, bool> {
    at_a_glance(a, b).map_or_else(|| equal_by(cx, a, b, eqv), Ok)
}

/// Like [`polled_equal`], with `same` in the place of `eqv?` for what has no parts.
#[inline]
pub fn equal_by<'gc>(
    cx: Cx<'gc>,
    a: Value<'gc>,
    b: Value<'gc>,
    same: impl Fn(Value<'gc>, Value<'gc>) -> bool,
) -> Outcome<'gc, bool> {
    let mut comparison = Comparison { is_fallible: true, ..Comparison::default() };
    let same = comparison.run(a, b, same, |work| cx.host.must_stop_after(work as u64));
    cx.check_interrupt()?;
    if comparison.is_out_of_memory { Err(cx.heap_exhausted()) } else { Ok(same) }
}

/// The method of Adams and Dybvig (2008): two objects that are being compared are assumed equal
/// and joined in a union-find forest, so a cycle is followed only once. Most comparisons skip
/// the forest, which keeps ordinary data cheap.
#[derive(Default)]
struct Comparison<'gc> {
    waiting: Vec<(Value<'gc>, Value<'gc>)>,
    parents: Option<HashMap<Value<'gc>, Value<'gc>>>,
    steps: usize,
    /// Whether it may give up for lack of memory, and whether it has.
    is_fallible: bool,
    is_out_of_memory: bool,
}

impl<'gc> Comparison<'gc> {
    fn run(
        &mut self,
        a: Value<'gc>,
        b: Value<'gc>,
        same: impl Fn(Value<'gc>, Value<'gc>) -> bool,
        give_up: impl Fn(usize) -> bool,
    ) -> bool {
        let mut next = Some((a, b));
        while let Some((a, b)) = next.take().or_else(|| self.waiting.pop()) {
            if a == b {
                continue;
            }
            if give_up(1) || !self.make_room(a.to::<Vector>().map_or(1, |it| it.len())) {
                return false;
            }
            if let Some((x, y)) = both::<Pair>(a, b) {
                if self.already_assumed(a, b) {
                    continue;
                }
                next = Some((x.cdr(), y.cdr()));
                if x.car() != y.car() {
                    self.waiting.extend(next.replace((x.car(), y.car())).filter(|(a, b)| a != b));
                }
                continue;
            }
            if let Some((x, y)) = both::<Vector>(a, b).filter(|(x, y)| x.len() == y.len()) {
                self.steps += x.len();
                if !self.already_assumed(a, b) {
                    let first = self.waiting.len();
                    for (a, b) in x.iter().zip(y.iter()) {
                        if give_up(1) || (a != b && !a.is_object() && !same(a, b)) {
                            return false;
                        }
                        self.waiting.extend((a != b && a.is_object()).then_some((a, b)));
                    }
                    self.waiting[first..].reverse();
                }
            } else if give_up(words(a).min(words(b)))
                || !(both::<Str>(a, b).is_some_and(|(x, y)| *x.text() == *y.text())
                    || both::<Bytevector>(a, b).is_some_and(|(x, y)| *x.bytes() == *y.bytes())
                    || same(a, b))
            {
                return false;
            }
        }
        true
    }

    /// Makes room to put off `parts` more comparisons, and to assume one. Only a large buffer is in
    /// danger of not finding it.
    #[inline]
    fn make_room(&mut self, parts: usize) -> bool {
        if self.is_fallible && (self.parents.is_some() || parts > UNCHECKED_STEPS) {
            let can_assume = self.parents.as_mut().is_none_or(|it| it.try_reserve(1).is_ok());
            self.is_out_of_memory = !can_assume || self.waiting.try_reserve(parts).is_err();
        }
        !self.is_out_of_memory
    }

    /// Each miss joins two classes, which can happen only once for each object, and may buy a
    /// bounded run of unchecked steps. A hit buys none. So the comparison ends.
    #[inline]
    fn already_assumed(&mut self, a: Value<'gc>, b: Value<'gc>) -> bool {
        self.steps += 1;
        if self.steps < UNCHECKED_STEPS {
            return false;
        }
        let parents = self.parents.get_or_insert_default();
        let (a, b) = (representative(parents, a), representative(parents, b));
        if a != b {
            parents.insert(a, b);
            // Runs start at irregular times, so that they cannot keep in step with a cycle.
            if hash_of(parents.len()).is_multiple_of(16) {
                self.steps = 0;
            }
        }
        a == b
    }
}

fn representative<'gc>(
    parents: &mut HashMap<Value<'gc>, Value<'gc>>,
    mut value: Value<'gc>,
) -> Value<'gc> {
    while let Some(&parent) = parents.get(&value) {
        let Some(&grandparent) = parents.get(&parent) else { return parent };
        parents.insert(value, grandparent);
        value = grandparent;
    }
    value
}

/// A hash that agrees with `eqv?`, and so with `eq?`. Objects never move, so addresses serve.
#[inline]
pub fn eqv_hash(value: Value<'_>) -> u64 {
    if let Some(symbol) = value.to::<Symbol>() {
        symbol.hash()
    } else if let Some(big) = value.to::<BigNumber>() {
        hash_of(big.get())
    } else if let Some(x) = value.as_float() {
        hash_of(float_identity(x))
    } else {
        hash_of(value.identity())
    }
}

/// A hash that agrees with `equal?`, of anything but a pair or a vector.
pub(super) fn leaf_hash(value: Value<'_>) -> u64 {
    let Some(string) = value.to::<Str>() else {
        return value
            .to::<Bytevector>()
            .map_or_else(|| eqv_hash(value), |it| hash_of(&*it.bytes()));
    };
    match &*string.text() {
        Text::Narrow(bytes) => hash_of(&bytes[..]),
        // Equal strings hash alike whichever way they are stored.
        wide => match wide.chars().collect() {
            Text::Narrow(bytes) => hash_of(&bytes[..]),
            Text::Wide(chars) => hash_of(&chars[..]),
        },
    }
}
