//! Heap snapshots in V8's `.heapsnapshot` format, which Chrome's DevTools reads.
//!
//! The file is JSON: a header with the counts, a row of numbers for each node, one for each edge, and
//! the strings that the rows refer to by position. It is written as it is made, so only a few words
//! for each object are in memory, and never the text. `graph` says what the nodes and edges are.

mod graph;
mod identities;

use std::borrow::Cow;
use std::fmt::Write;
use std::path::Path;

use foldhash::HashMap;

use super::edges::{Label, bytes};
use super::path::summary;
use super::reachable::Reachable;

use crate::port::{Buffering, Endpoint, Output, file, file_fault};
use crate::value::{Continuation, Cx, Fault, Outcome, Str, Value};
use graph::{EDGE_TYPES, FIRST_OBJECT, Graph, NODE_TYPES, Name};
use identities::STRIDE;

/// The version of our use of the format: the names of the groups, the types and the edges.
const VERSION: u32 = 1;

const NODE_FIELDS: [&str; 5] = ["type", "name", "id", "self_size", "edge_count"];

/// The most characters of a string that stand as its name.
const STRING_CHARS: usize = 100;

/// Writes all that is alive to the file at `path`, and tells how many objects that is.
pub fn write<'gc>(
    cx: Cx<'gc>,
    calls: Option<Continuation<'gc>>,
    path: &Path,
) -> Outcome<'gc, usize> {
    cx.require(|grants| grants.files, "files")?;
    if file::is_scheme_file(path) {
        let example = "expected a file for the snapshot, such as a.heapsnapshot";
        return Err(Fault::error(format!("{example}, not {}", path.display())));
    }
    let file = file::create(path, || cx.host.must_stop_after(0)).or_else(|error| {
        cx.check_interrupt()?;
        Err(file_fault("create", path, &error))
    })?;
    let output = Output::to_stream(Endpoint::File(path.into()), file, Buffering::Block);

    let reach = Reachable::new(cx, calls)?;
    let (graph, (strings, positions, row)) = (Graph(&reach), Default::default());
    let mut writer = Writer { cx, output, strings, positions, row };
    writer.header(&graph)?;
    writer.nodes(&graph)?;
    writer.edges(&graph)?;
    writer.strings(&reach)?;
    writer.output.flush(cx)?;
    Ok(reach.objects().len())
}

struct Writer<'gc> {
    cx: Cx<'gc>,
    output: Output,
    /// The table of strings. A value stands for its text, which is made only when it is written.
    strings: Vec<Option<Value<'gc>>>,
    /// The rest of that table: each name, with its position there.
    positions: HashMap<String, usize>,
    row: String,
}

impl<'gc> Writer<'gc> {
    fn header(&mut self, graph: &Graph<'_, 'gc>) -> Outcome<'gc, ()> {
        let (nodes, mut edges) = (graph.len(), 0_usize);
        for node in 0..nodes {
            graph.0.poll(node)?;
            graph.for_each_edge(node, |_, _, _| edges += 1);
        }
        self.text(&format!(
            r#"{{"snapshot":{{"cekko":{{"version":{VERSION}}},"meta":{{
"node_fields":{NODE_FIELDS:?},
"node_types":[[{NODE_TYPES}],"string","number","number","number"],
"edge_fields":["type","name_or_index","to_node"],
"edge_types":[[{EDGE_TYPES}],"string_or_number","node"]}},
"node_count":{nodes},"edge_count":{edges},"trace_function_count":0}},"#
        ))
    }

    fn nodes(&mut self, graph: &Graph<'_, 'gc>) -> Outcome<'gc, ()> {
        let fixed = |node: usize| 1 + node as u32 * STRIDE;
        let identities = identities::assign(graph.0, fixed(FIRST_OBJECT))?;
        self.text("\n\"nodes\":[")?;
        for node in 0..graph.len() {
            graph.0.poll(node)?;
            let (node_type, name) = graph.describe(node);
            let (identity, size) = match graph.object(node) {
                // DevTools keeps sizes in 32 bits.
                Some(&it) => (identities[node - FIRST_OBJECT], bytes(it).min(u32::MAX as usize)),
                None => (fixed(node), 0),
            };
            let (name, mut edges) = (self.position(name), 0);
            graph.for_each_edge(node, |_, _, _| edges += 1);
            self.numbers(node == 0, [node_type as usize, name, identity as usize, size, edges])?;
        }
        self.text("],")
    }

    fn edges(&mut self, graph: &Graph<'_, 'gc>) -> Outcome<'gc, ()> {
        self.text("\n\"edges\":[")?;
        let (mut written, mut is_first) = (Ok(()), true);
        for node in 0..graph.len() {
            graph.0.poll(node)?;
            graph.for_each_edge(node, |edge_type, name, to| {
                if written.is_ok() {
                    let row = [edge_type as usize, self.position(name), to * NODE_FIELDS.len()];
                    written = self.numbers(std::mem::take(&mut is_first), row);
                }
            });
            std::mem::replace(&mut written, Ok(()))?;
        }
        self.text("],")
    }

    fn strings(&mut self, reach: &Reachable<'gc>) -> Outcome<'gc, ()> {
        let mut names: HashMap<_, _> = self.positions.drain().map(|(it, at)| (at, it)).collect();
        self.text("\n\"strings\":[")?;
        for (position, value) in std::mem::take(&mut self.strings).into_iter().enumerate() {
            reach.poll(position)?;
            let text = value.map(|it| text_of(self.cx, it)).or_else(|| names.remove(&position));
            let comma = if position == 0 { "" } else { ",\n" };
            self.text(&format!("{comma}\"{}\"", escaped(&text.unwrap_or_default())))?;
        }
        self.text("]}\n")
    }

    /// The number that stands for `name` in a row.
    fn position(&mut self, name: Name<'gc>) -> usize {
        let next = self.strings.len();
        let name: Cow<str> = match name {
            Name::Index(index) => return index,
            Name::Text(value) => {
                self.strings.push(Some(value));
                return next;
            }
            Name::Word(word) => word.into(),
            Name::Label(Label::Car) => "car".into(),
            Name::Label(Label::Cdr) => "cdr".into(),
            Name::Label(label) => label.to_string().into(),
            Name::Holder(holder) => holder.to_string().into(),
        };
        self.positions.get(&*name).copied().unwrap_or_else(|| {
            self.strings.push(None);
            self.positions.insert(name.into_owned(), next);
            next
        })
    }

    fn numbers<const N: usize>(&mut self, is_first: bool, row: [usize; N]) -> Outcome<'gc, ()> {
        self.row.clear();
        row.into_iter().for_each(|number| _ = write!(self.row, ",{number}"));
        self.row.push('\n');
        self.output.write(self.cx, &self.row.as_bytes()[usize::from(is_first)..])
    }

    fn text(&mut self, text: &str) -> Outcome<'gc, ()> {
        self.output.write(self.cx, text.as_bytes())
    }
}

/// DevTools puts its own quotes round a string, and its own brackets after a procedure's name.
fn text_of<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> String {
    if let Some(string) = value.to::<Str>() {
        let rest = (string.len() > STRING_CHARS).then_some("...".chars()).into_iter().flatten();
        return string.text().chars().take(STRING_CHARS).chain(rest).collect();
    }
    let text = summary(cx, value);
    match text.strip_prefix("#<procedure ").and_then(|name| name.strip_suffix('>')) {
        Some(place) if place.starts_with("at ") => format!("lambda {place}"),
        Some(name) => name.to_owned(),
        None => text,
    }
}

/// The inside of a JSON string, in ASCII.
fn escaped(text: &str) -> String {
    let mut json = String::with_capacity(text.len());
    for unit in text.encode_utf16() {
        match u8::try_from(unit).map(char::from) {
            Ok(c @ ' '..='~') if c != '"' && c != '\\' => json.push(c),
            _ => _ = write!(json, "\\u{unit:04x}"),
        }
    }
    json
}
