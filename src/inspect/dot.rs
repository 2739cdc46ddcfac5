//! A value as boxes and arrows, in the DOT language of Graphviz.
//!
//! The objects nearest to the value are drawn, up to a limit, and an arrow to any other ends in
//! an ellipsis. Symbols and values that are not on the heap are written in their slots.

use std::fmt;

use foldhash::HashMap;

use super::columns::{counted, grouped};
use super::edges::{Label, for_each_edge, for_each_weak_entry, type_name};
use super::path::{describe, summary};
use super::xml;
use crate::value::{Cx, Outcome, Pair, Symbol, Value};

/// How many objects a graph shows unless it is told otherwise. Graphviz slows down past this.
pub const USUAL_OBJECTS: usize = 500;

/// The most slots that one box shows.
const MOST_SLOTS: usize = 32;

const PREAMBLE: &str = r#"digraph heap {
  rankdir=LR;
  node [shape=plain, fontname="monospace", fontsize=11];
  edge [arrowsize=0.7];
"#;

/// A graph. It displays as DOT.
pub struct Drawing {
    statements: String,
    objects: usize,
    /// Whether some object or slot was left out.
    is_cut: bool,
}

impl Drawing {
    pub fn caption(&self) -> String {
        let rest = if self.is_cut { "; more are left out" } else { "" };
        counted(grouped(self.objects), "object") + rest
    }
}

impl fmt::Display for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(PREAMBLE)?;
        if self.is_cut {
            writeln!(f, r#"  label="{}";"#, self.caption())?;
        }
        writeln!(f, "{}}}", self.statements)
    }
}

/// `value`, and up to `most` objects in all.
pub fn draw<'gc>(cx: Cx<'gc>, value: Value<'gc>, most: usize) -> Outcome<'gc, Drawing> {
    let numbers = HashMap::from_iter([(value, 0)]);
    let mut writer =
        DotWriter { cx, most, boxes: vec![value], numbers, arrows: String::new(), is_cut: false };
    let mut text = String::new();
    let mut next = 0;
    while let Some(&object) = writer.boxes.get(next) {
        cx.poll()?;
        // A drawing of the usual size must be possible even when the heap is over its limit.
        if next >= USUAL_OBJECTS {
            cx.reserve(text.len() + writer.arrows.len(), 1)?;
        }
        let (rows, border) = (writer.rows(next, object), if next == 0 { 2 } else { 0 });
        let table = format!(r#"border="{border}" cellborder="1" cellspacing="0" cellpadding="4""#);
        text += &format!("  n{next} [label=<<table {table}>{rows}</table>>];\n");
        next += 1;
    }
    Ok(Drawing { statements: text + &writer.arrows, objects: next, is_cut: writer.is_cut })
}

struct DotWriter<'gc> {
    cx: Cx<'gc>,
    most: usize,
    boxes: Vec<Value<'gc>>,
    numbers: HashMap<Value<'gc>, usize>,
    arrows: String,
    is_cut: bool,
}

struct Slot<'gc> {
    label: Label<'gc>,
    value: Value<'gc>,
    style: &'static str,
}

impl<'gc> DotWriter<'gc> {
    /// The inside of the box for `object`.
    fn rows(&mut self, number: usize, object: Value<'gc>) -> String {
        let (slots, hidden) = slots(self.cx, object);
        let cells = slots.iter().enumerate().map(|(port, slot)| self.cell(number, port, slot));
        let cells: Vec<_> = cells.collect();
        if object.is::<Pair>() {
            return format!("<tr>{}</tr>", cells.concat());
        }
        let wide = |text: &str| format!(r#"<tr><td colspan="2">{text}</td></tr>"#);
        if slots.is_empty() {
            return wide(&escape(&summary(self.cx, object)));
        }
        let title = match object.is_procedure() {
            true => summary(self.cx, object),
            false => type_name(object).to_owned(),
        };
        let mut rows = wide(&format!("<b>{} </b>", escape(&title)));
        for (slot, cell) in slots.iter().zip(cells) {
            let name = escape(&describe(self.cx, slot.label));
            rows += &format!(r#"<tr><td align="left">{name}</td>{cell}</tr>"#);
        }
        if hidden > 0 {
            self.is_cut = true;
            rows += &wide(&format!("{} more", grouped(hidden)));
        }
        rows
    }

    /// One slot of box `from`. If it holds an object, this draws the arrow too.
    fn cell(&mut self, from: usize, port: usize, slot: &Slot<'gc>) -> String {
        if is_inline(slot.value) {
            return format!("<td>{}</td>", escape(&summary(self.cx, slot.value)));
        }
        if !self.numbers.contains_key(&slot.value) && self.boxes.len() < self.most {
            self.numbers.insert(slot.value, self.boxes.len());
            self.boxes.push(slot.value);
        }
        let to = self.numbers.get(&slot.value).map(|to| format!("n{to}")).unwrap_or_else(|| {
            self.is_cut = true;
            self.arrows += &format!("  cut{from}_{port} [label=\"...\"];\n");
            format!("cut{from}_{port}")
        });
        // As in the textbooks, a list runs to the right and its elements hang below.
        let (side, style) = match slot.label {
            Label::Car => ('s', ""),
            Label::Cdr => ('e', " [weight=8]"),
            _ => ('e', slot.style),
        };
        self.arrows += &format!("  n{from}:s{port}:{side} -> {to}{style};\n");
        format!(r#"<td port="s{port}">&bull;</td>"#)
    }
}

fn is_inline(value: Value<'_>) -> bool {
    !value.is_object() || value.is::<Symbol>() || value.as_float().is_some()
}

/// The first slots of `object` that a program can see, and the number of the others.
fn slots<'gc>(cx: Cx<'gc>, object: Value<'gc>) -> (Vec<Slot<'gc>>, usize) {
    let (mut slots, mut hidden) = (Vec::new(), 0);
    let mut add = |label, value, style| match label {
        Label::Internal(_) => {}
        // The label of the entry that follows has the key in it.
        Label::Key if is_inline(value) => {}
        _ if slots.len() < MOST_SLOTS => slots.push(Slot { label, value, style }),
        _ => hidden += 1,
    };
    for_each_edge(cx, object, |label, value| add(label, value, ""));
    for_each_weak_entry(cx, object, |key, value| {
        add(Label::Key, key, " [style=dashed]");
        add(Label::Entry(key), value, " [style=dashed]");
    });
    (slots, hidden)
}

/// Graphviz gives `\` a meaning even in an HTML-like label.
fn escape(text: &str) -> String {
    xml::escape(text).replace('\\', r"\\")
}
