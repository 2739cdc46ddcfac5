//! Regular expressions, which the regex crate matches in linear time. SRFI 115 and `(ice-9 regex)`
//! translate theirs into its syntax, and keep only that text.

use std::cell::RefCell;

use regex::{Regex, RegexBuilder};

use super::declare::builtins;
use crate::value::{Cx, Fault, Outcome, Str, Value, Vector};

builtins! {
    "cekko internal" {
        "%regexp-matches" (pattern string start end most) => matches,
            "A list of at most so many matches. Each is a vector of every group's start and end, or `#f`.";
    }
}

/// The most bytes of one compiled expression, and how many of those are kept.
const LARGEST: usize = 4 << 20;
const KEPT: usize = 16;

thread_local! {
    /// The most recently used comes last.
    static COMPILED: RefCell<Vec<Regex>> = const { RefCell::new(Vec::new()) };
}

fn compile<'gc>(cx: Cx<'gc>, pattern: &str) -> Outcome<'gc, Regex> {
    cx.count_work(pattern.len() * 100)?;
    RegexBuilder::new(pattern).size_limit(LARGEST).dfa_size_limit(LARGEST / 8).build().map_err(
        |error| {
            let text = error.to_string();
            let cause = text.lines().last().unwrap_or_default().trim_start_matches("error: ");
            Fault::error(format!("bad regular expression: {cause}")).by("")
        },
    )
}

fn matches<'gc>(
    cx: Cx<'gc>,
    pattern: String,
    string: Str<'gc>,
    start: usize,
    end: usize,
    most: usize,
) -> Outcome<'gc> {
    if start > end || end > string.len() {
        return Err(Fault::out_of_range(start.max(end), string.len()));
    }
    let text = string.encode(cx, start..end)?;
    cx.count_work(text.len())?;
    COMPILED.with_borrow_mut(|compiled| {
        let known =
            compiled.iter().position(|it| it.as_str() == pattern).map(|at| compiled.remove(at));
        compiled.drain(..compiled.len().saturating_sub(KEPT - 1));
        let regex = compiled.push_mut(known.map_or_else(|| compile(cx, &pattern), Ok)?);
        let (mut found, mut byte, mut index) = (Vec::new(), 0, start);
        for groups in regex.captures_iter(&text).take(most) {
            cx.poll()?;
            cx.grow(&mut found, 1)?;
            let whole = groups.get_match().start();
            (index, byte) = (index + text[byte..whole].chars().count(), whole);
            let place = |at: usize| Value::from(index + text[byte..at].chars().count());
            let places = groups.iter().flat_map(|it| {
                it.map_or([Value::FALSE; 2], |it| [it.start(), it.end()].map(place))
            });
            found.push(Vector::new(cx, &Vec::from_iter(places)).into());
        }
        Ok(cx.list(found))
    })
}
