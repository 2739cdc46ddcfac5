//! The lines that show a traced call and its result, indented by depth.

use crate::machine::backtrace::shown;
use crate::value::{Cx, Value, Values};

/// From this depth on, the indentation is a number.
const MAX_INDENT: usize = 10;

/// The most characters of one value, and the most values on one line.
const MAX_VALUE_CHARS: usize = 200;
const MAX_VALUES: usize = 30;

pub fn call<'gc>(
    cx: Cx<'gc>,
    depth: usize,
    name: Value<'gc>,
    arguments: impl Iterator<Item = Value<'gc>>,
) -> String {
    format!("{}({})", indent(depth), words(cx, [name].into_iter().chain(arguments)))
}

pub fn result<'gc>(cx: Cx<'gc>, depth: usize, result: Value<'gc>) -> String {
    let values = match result.to::<Values>() {
        Some(values) => words(cx, values.iter()),
        None => words(cx, [result].into_iter()),
    };
    indent(depth) + &values
}

fn indent(depth: usize) -> String {
    match depth {
        ..MAX_INDENT => "| ".chars().cycle().take(depth + 1).collect(),
        _ => format!("|[{depth}]"),
    }
}

fn words<'gc>(cx: Cx<'gc>, mut values: impl Iterator<Item = Value<'gc>>) -> String {
    let first = values.by_ref().take(MAX_VALUES);
    let mut words: Vec<_> = first.map(|value| shown(cx, value, MAX_VALUE_CHARS)).collect();
    words.extend(values.next().map(|_| "...".to_owned()));
    words.join(" ")
}
