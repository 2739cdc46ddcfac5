//! From values to text.
//!
//! The printer keeps its own stack and hands text on as it goes, so neither the depth nor the
//! size of a value matters. Before it starts, `labels` finds the objects that need a `#0=`.

mod atom;
mod head;
mod labels;
mod notation;
mod parts;
mod pretty;
mod sink;
mod style;
#[cfg(test)]
mod tests;
mod walk;

use std::fmt::Write;

use crate::value::{Cx, Outcome, Value};
pub use head::pretty_head;
use labels::Labels;
pub use parts::elements as collection_elements;
use pretty::Outline;
use sink::{Limited, Plain, Polled, Sink};
pub use style::Style;
use walk::Printer;

/// Prints `value` to `out`. Fails on Ctrl-C, or if `out` does.
pub fn print<'gc>(
    cx: Cx<'gc>,
    value: Value<'gc>,
    style: Style,
    out: &mut impl Write,
) -> Outcome<'gc, ()> {
    print_to_sink(cx, value, style, Plain(out)).map(drop)
}

/// The written form of `value`, broken into lines of `width` columns where that is possible.
pub fn pretty<'gc>(cx: Cx<'gc>, value: Value<'gc>, width: usize) -> Outcome<'gc, String> {
    print_to_sink(cx, value, Style::Write, Outline::default())?.laid_out(cx, width)
}

fn print_to_sink<'gc, S: Sink>(
    cx: Cx<'gc>,
    value: Value<'gc>,
    style: Style,
    sink: S,
) -> Outcome<'gc, S> {
    let labels = Labels::find(cx, value, style)?;
    let mut out = Polled::new(cx, sink);
    let printed = Printer::new(cx, style, labels, &mut out).run(value);
    out.finish(printed)
}

/// The written form of `value`, cut to `max_chars` characters and an ellipsis if it is longer.
/// The work depends on `max_chars`, not on the value.
pub fn brief<'gc>(cx: Cx<'gc>, value: Value<'gc>, max_chars: usize) -> String {
    let labels = Labels::find_within(value, max_chars);
    let mut out = Limited { text: String::new(), room: max_chars };
    let mut printer = Printer::new(cx, Style::Write, labels, &mut out);
    // A message must not round a float, nor blur it with an integer.
    printer.options.floats = Default::default();
    if printer.run(value).is_err() {
        out.text += "...";
    }
    out.text
}
