//! Case mapping, and comparison that ignores case.
//!
//! Strings get Unicode's full mappings, which may change their length. A character must map to
//! one character, so it gets the simple mappings, which are worked out here from the full ones.

use std::cmp::Ordering;
use std::iter;

use caseless::Caseless;

use super::declare::builtins;
use super::sequence::chain;
use crate::value::string::Text;
use crate::value::{Cx, Outcome, Str, Value};

builtins! {
    "scheme char" {
        "char-upcase" (char) => |_, c| upcase(c), "The upper-case form of `char`, or else `char`.";
        "char-downcase" (char) => |_, c| downcase(c),
            "The lower-case form of `char`, or else `char`.";
        "char-foldcase" (char) => |_, c| foldcase(c), "The form that all cases of `char` share.";
        "char-ci=?" (a b . more) => |_, a, b, more| chars(a, b, more, Ordering::is_eq),
            "Whether the characters are all the same, ignoring case.";
        "char-ci<?" (a b . more) => |_, a, b, more| chars(a, b, more, Ordering::is_lt),
            "Whether the characters are in increasing order, ignoring case.";
        "char-ci>?" (a b . more) => |_, a, b, more| chars(a, b, more, Ordering::is_gt),
            "Whether the characters are in decreasing order, ignoring case.";
        "char-ci<=?" (a b . more) => |_, a, b, more| chars(a, b, more, Ordering::is_le),
            "Whether the characters never decrease, ignoring case.";
        "char-ci>=?" (a b . more) => |_, a, b, more| chars(a, b, more, Ordering::is_ge),
            "Whether the characters never increase, ignoring case.";
        "string-upcase" (string) =>
            |cx, string| recase(cx, string, u8::to_ascii_uppercase, str::to_uppercase),
            "A new string: `string` in upper case.";
        "string-downcase" (string) =>
            |cx, string| recase(cx, string, u8::to_ascii_lowercase, str::to_lowercase),
            "A new string: `string` in lower case.";
        "string-foldcase" (string) => string_foldcase,
            "A new string: the form that all cases of `string` share.";
        "string-ci=?" (a b . more) => |cx, a, b, more| strings(cx, a, b, more, Ordering::is_eq),
            "Whether the strings are all the same, ignoring case.";
        "string-ci<?" (a b . more) => |cx, a, b, more| strings(cx, a, b, more, Ordering::is_lt),
            "Whether the strings are in increasing order, ignoring case.";
        "string-ci>?" (a b . more) => |cx, a, b, more| strings(cx, a, b, more, Ordering::is_gt),
            "Whether the strings are in decreasing order, ignoring case.";
        "string-ci<=?" (a b . more) => |cx, a, b, more| strings(cx, a, b, more, Ordering::is_le),
            "Whether the strings never decrease, ignoring case.";
        "string-ci>=?" (a b . more) => |cx, a, b, more| strings(cx, a, b, more, Ordering::is_ge),
            "Whether the strings never increase, ignoring case.";
    }
}

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

fn upcase(c: char) -> char {
    // A Greek vowel with a subscript iota has two letters as its full upper case. Its simple
    // upper case is the title-case letter that lies eight or nine code points on.
    let titled = |step| char::from_u32(u32::from(c) + step).filter(|&title| downcase(title) == c);
    only(c.to_uppercase()).or_else(|| titled(8)).or_else(|| titled(9)).unwrap_or(c)
}

/// Only İ has a longer lower case, and that begins with its simple one.
fn downcase(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

fn foldcase(c: char) -> char {
    match c {
        _ if c.is_ascii() => c.to_ascii_lowercase(),
        // These three fold to a twin that is not their lower case.
        '\u{1fd3}' => '\u{390}',
        '\u{1fe3}' => '\u{3b0}',
        '\u{fb05}' => '\u{fb06}',
        _ => only(iter::once(c).default_case_fold()).or(only(c.to_lowercase())).unwrap_or(c),
    }
}

fn chars<'gc>(
    a: char,
    b: char,
    more: &[Value<'gc>],
    test: fn(Ordering) -> bool,
) -> Outcome<'gc, bool> {
    chain(a, b, more, |a, b| test(foldcase(a).cmp(&foldcase(b))))
}

fn recase<'gc>(
    cx: Cx<'gc>,
    string: Str<'gc>,
    ascii: impl Fn(&u8) -> u8,
    full: fn(&str) -> String,
) -> Outcome<'gc, Str<'gc>> {
    if let Text::Narrow(bytes) = &*string.text()
        && bytes.is_ascii()
    {
        cx.reserve(bytes.len(), 1)?;
        let text = cx.build(bytes.len(), |text, it| text.extend(bytes[it].iter().map(&ascii)))?;
        return Ok(Str::new(cx, Text::narrow(text)));
    }
    cx.reserve(string.len(), size_of::<char>())?;
    let (mut recased, mut start) = (String::new(), 0);
    while start < string.len() {
        let end = end_of_piece(&string.text(), start);
        let piece = full(&string.encode(cx, start..end)?);
        recased.try_reserve(piece.len()).map_err(|_| cx.heap_exhausted())?;
        recased += &piece;
        start = end;
    }
    Ok(Str::new(cx, Text::copy_of(cx, &recased)?))
}

/// A long text is mapped in pieces, so that Ctrl-C is answered. The lower case of Σ depends on
/// its neighbours, so no piece ends near one.
fn end_of_piece(text: &Text, start: usize) -> usize {
    const NEAR: usize = 32;
    let is_clear = |&end: &usize| (end - NEAR..end + NEAR).all(|k| text.get(k) != Some('Σ'));
    (start + (64 << 10)..text.len()).step_by(NEAR).find(is_clear).unwrap_or(text.len())
}

pub(super) fn string_foldcase<'gc>(cx: Cx<'gc>, string: Str<'gc>) -> Outcome<'gc, Str<'gc>> {
    recase(cx, string, u8::to_ascii_lowercase, caseless::default_case_fold_str)
}

fn strings<'gc>(
    cx: Cx<'gc>,
    a: Str<'gc>,
    b: Str<'gc>,
    more: &[Value<'gc>],
    test: fn(Ordering) -> bool,
) -> Outcome<'gc, bool> {
    let holds = chain(a, b, more, |a, b| test(folded_order(cx, &a.text(), &b.text())));
    cx.check_interrupt().and(holds)
}

fn folded_order(cx: Cx<'_>, a: &Text, b: &Text) -> Ordering {
    match (a, b) {
        (Text::Narrow(a), Text::Narrow(b)) if a.is_ascii() && b.is_ascii() => cx
            .until_interrupted(a.iter())
            .map(u8::to_ascii_lowercase)
            .cmp(b.iter().map(u8::to_ascii_lowercase)),
        _ => cx.until_interrupted(a.chars()).default_case_fold().cmp(b.chars().default_case_fold()),
    }
}
