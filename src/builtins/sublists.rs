//! The procedures of SRFI 1 that measure, cut and turn lists without calling a procedure.

use super::convert::FromValue;
use super::declare::builtins;
use super::lists::{list_tail, prefix_onto};
use super::sequence::cons_each;
use crate::heap::meter::PAIR_BYTES;
use crate::value::{Cx, Fault, Outcome, Pair, Value};

builtins! {
    "srfi 1" {
        "cons*" (object . more) => cons_star,
            "Like `list`, but the last argument is the tail of the result.";
        "circular-list?" (object) => |cx, object| measure(cx, object).map(|(_, end)| end.is::<Pair>()),
            "Whether following `cdr` from `object` never ends.";
        "dotted-list?" (object) => is_dotted,
            "Whether following `cdr` from `object` ends at something other than `()`.";
        "length+" (list) => length_plus, "The length of `list`, or `#f` if it is circular.";
        "take" (list k) => take, "A new list of the first `k` elements of `list`.";
        "drop" (list k) => list_tail, "What is left of `list` after its first `k` elements.";
        "take-right" (list k) => |cx, list, k| list_tail(cx, list, all_but(cx, list, k)?),
            "The tail of `list` that has `k` elements.";
        "drop-right" (list k) => |cx, list, k| take(cx, list, all_but(cx, list, k)?),
            "A new list of all but the last `k` elements of `list`.";
        "last" (list) => |cx, list| last_pair(cx, list).map(Pair::car), "The last element of `list`.";
        "last-pair" (list) => last_pair, "The last pair of `list`.";
        "append-reverse" (list tail) => append_reverse,
            "The elements of `list`, last first, in front of `tail`.";
        "append-reverse!" (list tail) => reverse_in_place,
            "Like `append-reverse`, but reuses the pairs of `list`.";
        "reverse!" (list) => |cx, list| reverse_in_place(cx, list, Value::NIL),
            "Like `reverse`, but reuses the pairs of `list`.";
        "append!" (. lists) => append_in_place, "Like `append`, but links the lists themselves.";
    }
}

fn cons_star<'gc>(cx: Cx<'gc>, first: Value<'gc>, more: &[Value<'gc>]) -> Outcome<'gc> {
    let Some((&tail, middle)) = more.split_last() else { return Ok(first) };
    cons_each(cx, more.len(), middle.iter().rev().copied().chain([first]), tail)
}

/// The number of pairs walked, and what the walk stopped at: a pair, if it went round a cycle.
fn measure<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc, (usize, Value<'gc>)> {
    let mut pairs = list.pairs();
    Ok((pairs.count_to(cx, usize::MAX)?, pairs.rest()))
}

fn is_dotted<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> Outcome<'gc, bool> {
    measure(cx, object).map(|(_, end)| !end.is_nil() && !end.is::<Pair>())
}

fn length_plus<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc, Option<usize>> {
    match measure(cx, list)? {
        (len, Value::NIL) => Ok(Some(len)),
        (_, end) if end.is::<Pair>() => Ok(None),
        _ => Err(Fault::expected("a list", list)),
    }
}

/// The number of pairs in `list`, which may be dotted.
fn finite_len<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc, usize> {
    match measure(cx, list)? {
        (_, end) if end.is::<Pair>() => Err(Fault::expected("a list that is not circular", list)),
        (len, _) => Ok(len),
    }
}

/// How many elements come before the last `k`.
fn all_but<'gc>(cx: Cx<'gc>, list: Value<'gc>, k: usize) -> Outcome<'gc, usize> {
    let len = finite_len(cx, list)?;
    len.checked_sub(k).ok_or_else(|| Fault::out_of_range(k, len))
}

fn take<'gc>(cx: Cx<'gc>, list: Value<'gc>, k: usize) -> Outcome<'gc> {
    // A list that is too short is the likelier mistake, so that is reported first.
    let mut pairs = list.pairs();
    if pairs.count_to(cx, k)? < k && !pairs.rest().is::<Pair>() {
        list_tail(cx, list, k)?;
    }
    cx.reserve(k, PAIR_BYTES)?;
    prefix_onto(cx, list, k, Value::NIL)
}

fn last_pair<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc, Pair<'gc>> {
    let last = cx.until_interrupted(list.pairs()).fold(Pair::from_value(list)?, |_, pair| pair);
    cx.check_interrupt()?;
    if last.cdr().is::<Pair>() {
        return Err(Fault::expected("a list that is not circular", list));
    }
    Ok(last)
}

fn append_reverse<'gc>(cx: Cx<'gc>, list: Value<'gc>, tail: Value<'gc>) -> Outcome<'gc> {
    cons_each(cx, list.list_len(cx)?, list.items(), tail)
}

fn reverse_in_place<'gc>(cx: Cx<'gc>, list: Value<'gc>, tail: Value<'gc>) -> Outcome<'gc> {
    list.list_len(cx)?;
    // Ctrl-C must wait, since a list that is half turned would have lost its elements.
    // `pairs` has read a pair's `cdr` by the time that it yields the pair.
    Ok(list.pairs().fold(tail, |reversed, pair| {
        pair.set_cdr(cx, reversed);
        pair.into()
    }))
}

fn append_in_place<'gc>(cx: Cx<'gc>, lists: &[Value<'gc>]) -> Outcome<'gc> {
    let Some((&last, linked)) = lists.split_last() else { return Ok(Value::NIL) };
    linked.iter().try_for_each(|list| list.list_len(cx).map(drop))?;
    linked.iter().filter(|list| !list.is_nil()).try_rfold(last, |tail, &list| {
        last_pair(cx, list)?.set_cdr(cx, tail);
        Ok(list)
    })
}
