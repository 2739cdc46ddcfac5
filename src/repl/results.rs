//! The results of forms: their text, and the names of the last three.

use crate::expand::globals;
use crate::printer::{self, Style};
use crate::value::{Cx, Outcome, Value, Values};

/// The newest first.
pub const NAMES: [&str; 3] = ["$1", "$2", "$3"];

/// A value that needs more than either of these is cut short.
const SCREENFUL_CHARS: usize = 4000;
const SCREENFUL_LINES: usize = 60;

/// How much of a value is shown, and how.
#[derive(Clone, Copy)]
pub enum Extent {
    /// All of it on one line, for another program to read.
    Line,
    /// Laid out, and cut short if it is huge.
    Screenful,
    /// Laid out, however long.
    Whole,
}

/// Makes `value` the newest result. The oldest loses its name, and so can be collected.
pub fn name<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> Outcome<'gc, ()> {
    let Some(namespace) = cx.interaction() else { return Ok(()) };
    let mut moving = value;
    for name in NAMES {
        let global = globals::resolve(cx, namespace, cx.symbol(name))?;
        let older = global.get();
        global.define(cx, moving);
        let Some(older) = older else { break };
        moving = older;
    }
    Ok(())
}

/// The text for `value`, and whether it was cut short.
pub fn text<'gc>(
    cx: Cx<'gc>,
    value: Value<'gc>,
    extent: Extent,
    width: usize,
) -> Outcome<'gc, (String, bool)> {
    match extent {
        Extent::Line => {
            let mut text = String::new();
            printer::print(cx, value, Style::Write, &mut text).map(|()| (text, false))
        }
        Extent::Whole => Ok((printer::pretty(cx, value, width)?, false)),
        Extent::Screenful => {
            let (text, cut) = printer::pretty_head(cx, value, width, SCREENFUL_CHARS)?;
            Ok(match text.match_indices('\n').nth(SCREENFUL_LINES - 1) {
                Some((end, _)) => (format!("{} ...", &text[..end]), true),
                None => (text, cut),
            })
        }
    }
}

/// The values in `result` that are worth showing.
pub fn shown_values(result: Value<'_>) -> Vec<Value<'_>> {
    let mut values = result.to::<Values>().map_or(vec![result], |values| values.iter().collect());
    values.retain(|&value| value != Value::UNSPECIFIED);
    values
}
