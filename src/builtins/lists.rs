//! Lists. Every walk here ends on a circular list, with an error unless the answer came first.

use std::cell::Cell;
use std::iter;

use super::convert::FromValue;
use super::declare::builtins;
use super::sequence::cons_each;
use crate::heap::meter::PAIR_BYTES;
use crate::value::equal::{counted_eqv, polled_equal};
use crate::value::list::ListBuilder;
use crate::value::{Cx, Fault, Outcome, Pair, Symbol, Value};

builtins! {
    "scheme base" {
        "null?" (object) => |_, object| Value::is_nil(object), "Whether `object` is the empty list.";
        "list?" (object) => is_list, "Whether `object` is a finite list that ends in `()`.";
        "list" (. objects) => list, "A new list of the arguments.";
        "make-list" (k [fill]) => make_list, "A new list of `k` elements, each of them `fill`.";
        "length" (list) => |cx, list| Value::list_len(list, cx), "The number of elements in `list`.";
        "append" (. lists) => append, "The lists joined. The last is shared, and may be anything.";
        "reverse" (list) => reverse, "A new list of the elements of `list`, last first.";
        "list-tail" (list k) => list_tail, "What is left of `list` after its first `k` elements.";
        "list-ref" (list k) => list_ref, "The element at position `k` of `list`, counting from 0.";
        "list-set!" (list k object) => list_set, "Stores `object` at position `k` of `list`.";
        "list-copy" (list) => list_copy, "New pairs that hold the elements of `list`.";
        "memq" (object list) => |cx, object, list| member(cx, object, list, eq),
            "The tail of `list` from the first element that is `eq?` to `object`, or `#f`.";
        "memv" (object list) => |cx, object, list| member(cx, object, list, |a, b| counted_eqv(cx, a, b)),
            "The tail of `list` from the first element that is `eqv?` to `object`, or `#f`.";
        "assq" (key alist) => |cx, key, alist| assoc(cx, key, alist, eq),
            "The first pair in `alist` whose `car` is `eq?` to `key`, or `#f`.";
        "assv" (key alist) => |cx, key, alist| assoc(cx, key, alist, |a, b| counted_eqv(cx, a, b)),
            "The first pair in `alist` whose `car` is `eqv?` to `key`, or `#f`.";
    }
    "cekko internal" {
        "%member" (object list) =>
            |cx, object, list| with_equal(cx, "member", |same| member(cx, object, list, same)),
            "`member` with `equal?`.";
        "%assoc" (key alist) =>
            |cx, key, alist| with_equal(cx, "assoc", |same| assoc(cx, key, alist, same)),
            "`assoc` with `equal?`.";
        "%length" (who list) => length_for, "`length`, which fails in the name of `who`.";
        "%common-length" (who . lists) => common_length,
            "The length of the shortest list. Some may be circular, but not all.";
        "%cars" (lists) => cars, "The `car` of each of `lists`, or `#f` if one has ended.";
        "%cdrs" (lists) => cdrs, "The `cdr` of each of `lists`.";
    }
}

fn eq<'gc>(a: Value<'gc>, b: Value<'gc>) -> bool {
    a == b
}

/// Runs a `search` for the first thing that is `equal?`. A comparison that fails ends it.
#[inline(always)]
fn with_equal<'gc>(
    cx: Cx<'gc>,
    who: &str,
    search: impl FnOnce(&dyn Fn(Value<'gc>, Value<'gc>) -> bool) -> Outcome<'gc>,
) -> Outcome<'gc> {
    let fault = Cell::new(None);
    let found = search(&|a, b| {
        polled_equal(cx, a, b).unwrap_or_else(|it| fault.replace(Some(it)).is_none())
    });
    fault.take().map_or(found, Err).map_err(|fault| fault.by(who))
}

fn is_list<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> Outcome<'gc, bool> {
    let mut pairs = object.pairs();
    pairs.count_to(cx, usize::MAX).map(|_| pairs.rest().is_nil())
}

fn list<'gc>(cx: Cx<'gc>, objects: &[Value<'gc>]) -> Outcome<'gc> {
    // Only `apply` can pass so many.
    if objects.len() > 256 {
        return cons_each(cx, objects.len(), objects.iter().rev().copied(), Value::NIL);
    }
    Ok(cx.list(objects.iter().copied()))
}

fn make_list<'gc>(cx: Cx<'gc>, k: usize, fill: Option<Value<'gc>>) -> Outcome<'gc> {
    cons_each(cx, k, iter::repeat_n(fill.unwrap_or(Value::UNSPECIFIED), k), Value::NIL)
}

/// New pairs for at most `limit` elements of `list`, in front of `tail`.
#[inline]
pub(super) fn prefix_onto<'gc>(
    cx: Cx<'gc>,
    list: Value<'gc>,
    limit: usize,
    tail: Value<'gc>,
) -> Outcome<'gc> {
    let mut copy = ListBuilder::default();
    for (turn, pair) in (0..limit).zip(iter::successors(list.to::<Pair>(), |pair| pair.cdr().to()))
    {
        cx.poll_at(turn)?;
        copy.push(cx, pair.car());
    }
    Ok(copy.finish(cx, tail))
}

fn append<'gc>(cx: Cx<'gc>, lists: &[Value<'gc>]) -> Outcome<'gc> {
    let Some((&last, copied)) = lists.split_last() else { return Ok(Value::NIL) };
    let len = copied.iter().map(|list| list.list_len(cx)).sum::<Outcome<usize>>()?;
    cx.reserve(len, PAIR_BYTES)?;
    copied.iter().try_rfold(last, |tail, &list| prefix_onto(cx, list, len, tail))
}

fn reverse<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc> {
    cons_each(cx, list.list_len(cx)?, list.items(), Value::NIL)
}

fn list_copy<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc> {
    let mut pairs = list.pairs();
    let len = pairs.count_to(cx, usize::MAX)?;
    if pairs.rest().is::<Pair>() {
        pairs.expect_proper(list)?;
    }
    cx.reserve(len, PAIR_BYTES)?;
    prefix_onto(cx, list, len, pairs.rest())
}

/// Says why `list`, which is not circular, has no position `k`.
#[cold]
fn too_short<'gc>(cx: Cx<'gc>, list: Value<'gc>, k: usize) -> Fault<'gc> {
    list.list_len(cx).map_or_else(|dotted| dotted, |len| Fault::out_of_range(k, len))
}

pub(super) fn list_tail<'gc>(cx: Cx<'gc>, list: Value<'gc>, k: usize) -> Outcome<'gc> {
    (0..k).try_fold(list, |rest, turn| {
        // On a circular list only the limits bound this walk.
        cx.check_interrupt()?;
        if turn % 4096 == 4095 {
            cx.count_steps(1)?;
        }
        rest.to().map(Pair::cdr).ok_or_else(|| too_short(cx, list, k))
    })
}

fn pair_at<'gc>(cx: Cx<'gc>, list: Value<'gc>, k: usize) -> Outcome<'gc, Pair<'gc>> {
    list_tail(cx, list, k)?.to().ok_or_else(|| too_short(cx, list, k))
}

fn list_ref<'gc>(cx: Cx<'gc>, list: Value<'gc>, k: usize) -> Outcome<'gc> {
    pair_at(cx, list, k).map(Pair::car)
}

fn list_set<'gc>(cx: Cx<'gc>, list: Value<'gc>, k: usize, object: Value<'gc>) -> Outcome<'gc, ()> {
    pair_at(cx, list, k).map(|pair| pair.set_car(cx, object))
}

#[inline(always)]
fn member<'gc>(
    cx: Cx<'gc>,
    object: Value<'gc>,
    list: Value<'gc>,
    same: impl Fn(Value<'gc>, Value<'gc>) -> bool,
) -> Outcome<'gc> {
    let mut pairs = list.pairs();
    match pairs.walk(cx, |pair| !same(object, pair.car()))? {
        Some(tail) => Ok(tail.into()),
        None => pairs.expect_proper(list).map(|()| Value::FALSE),
    }
}

#[inline(always)]
fn assoc<'gc>(
    cx: Cx<'gc>,
    key: Value<'gc>,
    alist: Value<'gc>,
    same: impl Fn(Value<'gc>, Value<'gc>) -> bool,
) -> Outcome<'gc> {
    let mut pairs = alist.pairs();
    let is_other = |link: Pair<'gc>| link.car().to::<Pair>().is_some_and(|it| !same(key, it.car()));
    match pairs.walk(cx, is_other)?.map(Pair::car) {
        Some(entry) if entry.is::<Pair>() => Ok(entry),
        Some(entry) => Err(Fault::expected("a pair in the association list", entry)),
        None => pairs.expect_proper(alist).map(|()| Value::FALSE),
    }
}

fn length_for<'gc>(cx: Cx<'gc>, who: Symbol<'gc>, list: Value<'gc>) -> Outcome<'gc, usize> {
    list.list_len(cx).map_err(|fault| fault.by(who.name()))
}

/// Looks a bounded way down each list, and further only if none has ended. So a short list beside
/// a very long one costs little.
fn common_length<'gc>(cx: Cx<'gc>, who: Symbol<'gc>, lists: &[Value<'gc>]) -> Outcome<'gc, usize> {
    let mut bound = 64;
    loop {
        let (mut shortest, mut circular) = (None, 0);
        for &list in lists {
            let mut pairs = list.pairs();
            let len = pairs.count_to(cx, bound)?;
            if !pairs.rest().is::<Pair>() {
                if shortest.as_ref().is_none_or(|&(least, _, _)| len < least) {
                    shortest = Some((len, pairs, list));
                }
            } else if len < bound {
                circular += 1;
            }
        }
        if let Some((len, pairs, list)) = shortest {
            return pairs.expect_proper(list).map(|()| len).map_err(|fault| fault.by(who.name()));
        }
        if circular == lists.len() {
            return Err(Fault::error("all of the lists are circular").by(who.name()));
        }
        bound *= 8;
    }
}

fn cars<'gc>(cx: Cx<'gc>, lists: Value<'gc>) -> Option<Value<'gc>> {
    let mut cars = ListBuilder::default();
    for list in lists.items() {
        cx.host.budget.work.overspend(1);
        cars.push(cx, list.to::<Pair>()?.car());
    }
    Some(cars.finish(cx, Value::NIL))
}

fn cdrs<'gc>(cx: Cx<'gc>, lists: Value<'gc>) -> Outcome<'gc> {
    let mut cdrs = ListBuilder::default();
    for list in lists.items() {
        cx.check_interrupt()?;
        cdrs.push(cx, Pair::from_value(list)?.cdr());
    }
    Ok(cdrs.finish(cx, Value::NIL))
}
