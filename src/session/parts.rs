//! What each object is saved as, unless it is a pair or has a syntax of its own: `#(KIND PART ...)`.
//! `objects` is the way back.

use foldhash::HashMap;

use super::describe::describe;
use super::vocabulary::{CONTENTS, EQUIVALENCES, FAULTS, STANDARD_PORTS, STRENGTHS, word};
use crate::code::{CaseLambda, Closure, Global, Namespace};
use crate::expand::{catalog, globals, special};
use crate::port::{Endpoint, Port, os_string};
use crate::syntax::{Home, Macro, Transformer};
use crate::value::source::Origin;
use crate::value::{Bytevector, Condition, Cx, Record, Source, Str, Symbol, Value};
use crate::view::View;

pub const UNSAVED: &str = "unsaved";

pub struct Parts<'gc> {
    cx: Cx<'gc>,
    /// The description of each code, which all of its closures share.
    descriptions: HashMap<Value<'gc>, Option<Value<'gc>>>,
    /// The parts of each object that is being visited, outermost first.
    pub stack: Vec<Value<'gc>>,
}

impl<'gc> Parts<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        Parts { cx, descriptions: HashMap::default(), stack: Vec::new() }
    }

    /// Pushes the parts of `value`, and returns its kind.
    pub fn push(&mut self, value: Value<'gc>) -> Option<&'static str> {
        let cx = self.cx;
        Some(match value.view() {
            View::Eof => "eof",
            View::Unspecified => "unspecified",
            View::Blank => "unassigned",
            View::Vector(vector) => self.of("vector", vector.iter()),
            View::Values(values) => self.of("values", values.iter()),
            View::Cell(cell) => self.of("cell", [cell.get()]),
            View::Symbol(symbol) if cx.symbol(symbol.name()) != symbol => {
                self.of("symbol", [self.text(symbol.name())])
            }
            View::Keyword(it) => self.of("key", [self.text(it.symbol().name())]),
            View::Record(record) if is_unsaved(cx, record) => self.of(UNSAVED, record.iter()),
            View::Record(record) => {
                self.of("record", [record.record_type().into()].into_iter().chain(record.iter()))
            }
            View::RecordType(of) if let Some(parent) = of.parent => {
                let names = [&of.name].into_iter().chain(&of.fields[parent.fields.len()..]);
                self.of("subtype", [parent.into()].into_iter().chain(names.map(|&it| it.into())))
            }
            View::RecordType(of) => self
                .of("record-type", [&of.name].into_iter().chain(&of.fields).map(|&it| it.into())),
            View::Table(table) => {
                let equivalence = word(cx, EQUIVALENCES, table.equivalence);
                self.stack.extend([equivalence, word(cx, STRENGTHS, table.strength)]);
                self.of("table", table.entries(cx).flat_map(<[_; 2]>::from))
            }
            View::Ephemeron(it) => {
                self.of("ephemeron", it.get(cx).into_iter().flat_map(<[_; 2]>::from))
            }
            View::Guardian(it) => {
                let entries = it.entries().map(|entry| entry.parts());
                self.of("guardian", entries.flat_map(|it| [it.0.unwrap_or(Value::FALSE), it.1]))
            }
            View::Parameter(it) => self.of("parameter", [it.outermost.get(), it.converter.get()]),
            View::Condition(condition) => self.condition(condition),
            View::Port(port) => self.port(port),
            View::Closure(closure) => self.closure(closure),
            View::CaseLambda(cases) => self.of("case-lambda", cases.iter()),
            View::Builtin(it) => {
                self.of("builtin", [it.library, it.name].map(|it| cx.symbol(it).into()))
            }
            View::Global(global) => {
                let home = saved_home(cx, global).map(Value::from);
                self.of("variable", [global.name.into()].into_iter().chain(home))
            }
            View::Namespace(namespace) => self.environment(namespace),
            View::Source(source) => self.source(source),
            View::Macro(keyword) => self.keyword(keyword),
            View::Alias(alias) => {
                let [namespace, depth] = parts_of_home(alias.home);
                let global = alias.global.get().map_or(Value::FALSE, Value::from);
                self.of("alias", [alias.original, namespace, depth, global])
            }
            View::HostProcedure(it) => {
                self.unsaved(&format!("the host's procedure {}", it.callable().name()))
            }
            View::Foreign(it) => self.unsaved(&format!("the host's {}", it.type_name)),
            View::Continuation(_) | View::Segment(_) | View::Shard(_) | View::Code(_) => {
                self.unsaved(value.kind()?.noun())
            }
            _ => return None,
        })
    }

    pub fn of(
        &mut self,
        kind: &'static str,
        parts: impl IntoIterator<Item = Value<'gc>>,
    ) -> &'static str {
        self.stack.extend(parts);
        kind
    }

    fn text(&self, text: &str) -> Value<'gc> {
        Str::new(self.cx, text).into()
    }

    fn unsaved(&mut self, what: &str) -> &'static str {
        self.of(UNSAVED, [self.text(what)])
    }

    fn closure(&mut self, closure: Closure<'gc>) -> &'static str {
        let (cx, code) = (self.cx, closure.code());
        match *self.descriptions.entry(code.into()).or_insert_with(|| describe(cx, code)) {
            Some(description) => {
                self.of("closure", [description].into_iter().chain(closure.iter()))
            }
            None => self.unsaved("a procedure that ran before any program mentioned save-session"),
        }
    }

    fn keyword(&mut self, keyword: Macro<'gc>) -> &'static str {
        match (keyword.transformer, special::of(keyword)) {
            (_, Some(special)) => self.of("keyword", [self.cx.symbol(special.name).into()]),
            (Transformer::Rules(rules), _) if let Some(operands) = rules.operands => {
                let [namespace, depth] = parts_of_home(rules.home);
                self.of("syntax-rules", [keyword.name.into(), namespace, depth, operands])
            }
            (Transformer::Procedure(global, home), _) => {
                let [namespace, depth] = parts_of_home(home);
                self.of("macro", [keyword.name.into(), namespace, depth, global.into()])
            }
            _ => self.unsaved("a macro that was defined before any program mentioned save-session"),
        }
    }

    fn environment(&mut self, namespace: Namespace<'gc>) -> &'static str {
        match namespace.builtin {
            Some(library) => self.of("library", [self.cx.symbol(library).into()]),
            None if Some(namespace) == self.cx.interaction() => "main",
            None => self.of("environment", libraries_seen(self.cx, namespace)),
        }
    }

    fn source(&mut self, source: Source<'gc>) -> &'static str {
        let (kind, name) = match &source.origin {
            Origin::File(path) => ("file", os_string::to_text(path)),
            _ => ("input", source.name().into_owned()),
        };
        self.of(kind, [self.text(&name), source.first_line.into(), self.text(source.text())])
    }

    fn condition(&mut self, condition: Condition<'gc>) -> &'static str {
        let kind = word(self.cx, FAULTS, condition.kind);
        let help = condition.help.as_ref().map_or(Value::FALSE, |help| self.text(help));
        self.stack.extend([condition.message.get(), condition.irritants.get(), kind, help]);
        let span = condition.span.filter(|span| !span.source.is_builtin());
        let place =
            span.map(|it| [it.source.into(), (it.start as usize).into(), (it.end as usize).into()]);
        self.of("error", place.into_iter().flatten())
    }

    /// A port to memory keeps its bytes, and one that is closed has nothing to keep.
    fn port(&mut self, port: Port<'gc>) -> &'static str {
        let cx = self.cx;
        let data = |bytes: &[u8]| match str::from_utf8(bytes) {
            Ok(text) => Str::new(cx, text).into(),
            Err(_) => Bytevector::new(cx, Box::<[u8]>::from(bytes)).into(),
        };
        let input = port.input().map(|it| {
            let unread = if it.endpoint == Endpoint::Memory { it.unread() } else { &[] };
            ("input-port", it.endpoint.clone(), it.is_open(), data(unread))
        });
        let output = port.output().map(|it| {
            let written = it.accumulated().unwrap_or_default();
            ("output-port", it.endpoint.clone(), it.is_open(), data(written))
        });
        match input.or(output) {
            Some((_, Endpoint::Standard(which), ..)) => {
                self.of("standard-port", [word(cx, STANDARD_PORTS, which)])
            }
            Some((kind, endpoint, open, data)) if endpoint == Endpoint::Memory || !open => {
                self.of(kind, [word(cx, CONTENTS, port.content), open.into(), data])
            }
            _ => self.unsaved(&format!("an open port on {}", port.name().unwrap_or_default())),
        }
    }
}

/// Whether `record` stands for an object that an earlier save could not keep.
fn is_unsaved<'gc>(cx: Cx<'gc>, record: Record<'gc>) -> bool {
    let of = record.record_type();
    let own = || globals::internal(cx, "<unsaved>").ok()?.get();
    of.name.name() == "<unsaved>" && own() == Some(of.into())
}

fn parts_of_home(home: Home<'_>) -> [Value<'_>; 2] {
    [home.namespace.into(), home.depth.into()]
}

/// The names of the built-in libraries that `namespace` imports whole.
pub fn libraries_seen<'gc>(cx: Cx<'gc>, namespace: Namespace<'gc>) -> Vec<Value<'gc>> {
    let insides = namespace.fallbacks.get().items().filter_map(Value::to::<Namespace>);
    insides.filter_map(|inside| Some(cx.symbol(inside.builtin?).into())).collect()
}

/// The environment in which a later release will find `global` by its name. A built-in library's
/// private procedure has none. It is saved as the user's are, so that the library is free to change.
pub fn saved_home<'gc>(cx: Cx<'gc>, global: Global<'gc>) -> Option<Namespace<'gc>> {
    let home = global.home?;
    let is_procedure = global.get().is_some_and(|it| it.is::<Closure>() || it.is::<CaseLambda>());
    let name = Symbol::name(global.name);
    let is_private = |library: &catalog::Library| {
        library.export(name) != Some(name) && library.renamed(name).is_none()
    };
    let library = home.builtin.and_then(|library| catalog::library(cx, library));
    let is_copied = is_procedure && !global.assigned.get() && library.is_some_and(is_private);
    (!is_copied).then_some(home)
}
