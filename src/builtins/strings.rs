//! Strings. Copies between texts of the same width are block copies.

use std::cmp::Ordering;

use super::convert::{FromValue, range};
use super::declare::builtins;
use super::sequence::{chain, cons_each, destination};
use crate::value::string::Text;
use crate::value::{Cx, Fault, Outcome, Str, Value, Vector};

builtins! {
    "scheme base" {
        "string?" (object) => |_, object: Value| object.is::<Str>(), "Whether `object` is a string.";
        "make-string" (k [char]) => make_string, "A new string of `k` copies of `char`.";
        "string" (. chars) => string, "A new string of the characters.";
        "string-length" (string) => |_, string| Str::len(string),
            "The number of characters in `string`.";
        "string-ref" (string k) => string_ref, "The character at position `k` of `string`.";
        "string-set!" (string k char) => string_set, "Stores `char` at position `k` of `string`.";
        "string=?" (a b . more) => |cx, a, b, more| ordered(cx, a, b, more, Ordering::is_eq),
            "Whether the strings are all the same.";
        "string<?" (a b . more) => |cx, a, b, more| ordered(cx, a, b, more, Ordering::is_lt),
            "Whether the strings are in increasing order.";
        "string>?" (a b . more) => |cx, a, b, more| ordered(cx, a, b, more, Ordering::is_gt),
            "Whether the strings are in decreasing order.";
        "string<=?" (a b . more) => |cx, a, b, more| ordered(cx, a, b, more, Ordering::is_le),
            "Whether the strings never decrease.";
        "string>=?" (a b . more) => |cx, a, b, more| ordered(cx, a, b, more, Ordering::is_ge),
            "Whether the strings never increase.";
        "substring" (string start [end]) =>
            |cx, string, start, end| string_copy(cx, string, Some(start), end),
            "A new string of the characters of `string` from `start` up to `end`.";
        "string-copy" (string [start] [end]) => string_copy,
            "A new string of the characters of `string`, from `start` up to `end`.";
        "string-append" (. strings) => string_append, "A new string that joins the strings.";
        "string-copy!" (to at from [start] [end]) => string_copy_into,
            "Copies `from`, from `start` up to `end`, to position `at` of `to`. They may overlap.";
        "string-fill!" (string char [start] [end]) => string_fill,
            "Stores `char` at each position of `string`, from `start` up to `end`.";
        "string->list" (string [start] [end]) => string_to_list,
            "A list of the characters of `string`, from `start` up to `end`.";
        "list->string" (list) => list_to_string, "A new string of the characters in `list`.";
        "string->vector" (string [start] [end]) => string_to_vector,
            "A vector of the characters of `string`, from `start` up to `end`.";
        "vector->string" (vector [start] [end]) => vector_to_string,
            "A new string of the characters in `vector`, from `start` up to `end`.";
    }
}

const WIDE: usize = size_of::<char>();

fn is_wide(c: char) -> bool {
    u8::try_from(c).is_err()
}

fn make_string<'gc>(cx: Cx<'gc>, k: usize, fill: Option<char>) -> Outcome<'gc, Str<'gc>> {
    let fill = fill.unwrap_or(' ');
    cx.reserve(k, if is_wide(fill) { WIDE } else { 1 })?;
    Ok(match u8::try_from(fill) {
        Ok(byte) => Str::new(cx, Text::narrow(cx.repeated(byte, k)?)),
        Err(_) => Str::new(cx, Text::wide(cx.repeated(fill, k)?)),
    })
}

/// A string of `values`, which must all be characters.
fn string_of<'gc>(
    cx: Cx<'gc>,
    values: impl Iterator<Item = Value<'gc>> + Clone,
) -> Outcome<'gc, Str<'gc>> {
    let (mut len, mut wide) = (0, false);
    for value in cx.until_interrupted(values.clone()) {
        wide |= is_wide(char::from_value(value)?);
        len += 1;
    }
    cx.check_interrupt()?;
    cx.reserve(len, if wide { WIDE } else { 1 })?;
    let mut chars = values.filter_map(Value::as_char);
    let mut next = |_| chars.next().unwrap_or_default();
    let text = match wide {
        true => Text::wide(cx.build(len, |text, it| text.extend(it.map(&mut next)))?),
        false => Text::narrow(cx.build(len, |text, it| text.extend(it.map(|k| next(k) as u8)))?),
    };
    Ok(Str::new(cx, text))
}

fn string<'gc>(cx: Cx<'gc>, chars: &[Value<'gc>]) -> Outcome<'gc, Str<'gc>> {
    string_of(cx, chars.iter().copied())
}

fn list_to_string<'gc>(cx: Cx<'gc>, list: Value<'gc>) -> Outcome<'gc, Str<'gc>> {
    list.list_len(cx)?;
    string_of(cx, list.items())
}

fn vector_to_string<'gc>(
    cx: Cx<'gc>,
    vector: Vector<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, Str<'gc>> {
    string_of(cx, range(start, end, vector.len())?.filter_map(|index| vector.get(index)))
}

fn string_ref<'gc>(_: Cx<'gc>, string: Str<'gc>, k: usize) -> Outcome<'gc, char> {
    string.get(k).ok_or_else(|| Fault::out_of_range(k, string.len()))
}

/// Makes `string` able to hold any character.
#[cold]
fn widen<'gc>(cx: Cx<'gc>, string: Str<'gc>) -> Outcome<'gc, ()> {
    if matches!(*string.text(), Text::Narrow(_)) {
        cx.reserve(string.len(), WIDE)?;
        string.widen(cx)?;
    }
    Ok(())
}

fn string_set<'gc>(cx: Cx<'gc>, string: Str<'gc>, k: usize, c: char) -> Outcome<'gc, ()> {
    if is_wide(c) {
        widen(cx, string)?;
    }
    string.set(k, c).ok_or_else(|| Fault::out_of_range(k, string.len()))
}

#[inline(always)]
fn ordered<'gc>(
    cx: Cx<'gc>,
    a: Str<'gc>,
    b: Str<'gc>,
    more: &[Value<'gc>],
    test: impl Fn(Ordering) -> bool,
) -> Outcome<'gc, bool> {
    let holds = chain(a, b, more, |a, b| {
        cx.host.budget.work.overspend(a.len().min(b.len()) as u64 / 16);
        test(match (&*a.text(), &*b.text()) {
            (Text::Narrow(a), Text::Narrow(b)) => a[..].cmp(b),
            (Text::Wide(a), Text::Wide(b)) => a[..].cmp(b),
            (a, b) => cx.until_interrupted(a.chars()).cmp(b.chars()),
        })
    });
    cx.check_interrupt().and(holds)
}

fn string_copy<'gc>(
    cx: Cx<'gc>,
    string: Str<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, Str<'gc>> {
    let part = range(start, end, string.len())?;
    let copy = match &*string.text() {
        Text::Narrow(bytes) => {
            cx.reserve(part.len(), 1)?;
            Text::of_latin1(cx, &bytes[part])?
        }
        Text::Wide(chars) => {
            cx.reserve(part.len(), WIDE)?;
            Text::wide(cx.copied(&chars[part])?)
        }
    };
    Ok(Str::new(cx, copy))
}

fn string_append<'gc>(cx: Cx<'gc>, strings: &[Value<'gc>]) -> Outcome<'gc, Str<'gc>> {
    let (mut len, mut wide) = (0, false);
    for &string in strings {
        let text = Str::from_value(string)?.text();
        len += text.len();
        wide |= matches!(*text, Text::Wide(_));
    }
    cx.reserve(len, if wide { WIDE } else { 1 })?;
    // Only one of the two buffers is used, and an empty `Vec` costs nothing.
    let mut bytes = Vec::with_capacity(if wide { 0 } else { len });
    let mut chars = Vec::with_capacity(if wide { len } else { 0 });
    for string in strings.iter().filter_map(|string| string.to::<Str>()) {
        match &*string.text() {
            Text::Narrow(part) if wide => cx.in_blocks(0..part.len(), |block| {
                chars.extend(part[block].iter().copied().map(char::from));
            })?,
            Text::Narrow(part) => cx.append(&mut bytes, part)?,
            Text::Wide(part) => cx.append(&mut chars, part)?,
        }
    }
    Ok(Str::new(cx, if wide { Text::wide(chars.into()) } else { Text::Narrow(bytes.into()) }))
}

fn string_copy_into<'gc>(
    cx: Cx<'gc>,
    to: Str<'gc>,
    at: usize,
    from: Str<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, ()> {
    let source = range(start, end, from.len())?;
    destination(at, source.len(), to.len())?;
    if to == from {
        return cx.move_in_blocks(source, at, |source, target| match &mut *to.text_mut() {
            Text::Narrow(bytes) => bytes.copy_within(source, target.start),
            Text::Wide(chars) => chars.copy_within(source, target.start),
        });
    }
    let from = from.text();
    cx.count_bytes(source.len())?;
    if matches!(&*from, Text::Wide(chars) if chars[source.clone()].iter().any(|&c| is_wide(c))) {
        widen(cx, to)?;
    }
    cx.move_in_blocks(source, at, |source, target| match (&mut *to.text_mut(), &*from) {
        (Text::Narrow(to), Text::Narrow(from)) => to[target].copy_from_slice(&from[source]),
        (Text::Wide(to), Text::Wide(from)) => to[target].copy_from_slice(&from[source]),
        (Text::Narrow(to), Text::Wide(from)) => {
            to[target].iter_mut().zip(&from[source]).for_each(|(slot, &c)| *slot = c as u8);
        }
        (Text::Wide(to), Text::Narrow(from)) => {
            to[target].iter_mut().zip(&from[source]).for_each(|(slot, &byte)| *slot = byte.into());
        }
    })
}

fn string_fill<'gc>(
    cx: Cx<'gc>,
    string: Str<'gc>,
    fill: char,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, ()> {
    let part = range(start, end, string.len())?;
    if is_wide(fill) {
        widen(cx, string)?;
    }
    cx.in_blocks(part, |block| match &mut *string.text_mut() {
        Text::Narrow(bytes) => bytes[block].fill(fill as u8),
        Text::Wide(chars) => chars[block].fill(fill),
    })
}

fn string_to_list<'gc>(
    cx: Cx<'gc>,
    string: Str<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc> {
    let text = string.text();
    let part = range(start, end, text.len())?;
    let len = part.len();
    cons_each(cx, len, part.rev().filter_map(|index| text.get(index)).map(Value::from), Value::NIL)
}

fn string_to_vector<'gc>(
    cx: Cx<'gc>,
    string: Str<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, Vector<'gc>> {
    let text = string.text();
    let part = range(start, end, text.len())?;
    cx.reserve(part.len(), size_of::<Value>())?;
    Vector::build(cx, part.len(), |i| text.get(part.start + i).unwrap_or_default().into())
}
