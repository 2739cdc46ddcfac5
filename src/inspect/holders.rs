//! The roots as a user thinks of them: top-level names, the calls in progress, and the rest.
//!
//! To the collector all the names hang from one environment, and every procedure holds the
//! variables that it mentions. Seen that way, everything would keep everything alive. So here a
//! name's value is a root of its own, and the way to it through its variable does not count.

use std::fmt;

use foldhash::HashSet;

use super::edges::form_edges;
use crate::code::{Global, Namespace};
use crate::machine::stopped::Stopped;
use crate::value::{Continuation, Cx, Symbol, Table, Value};

/// Something that keeps objects alive without being kept alive itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder<'gc> {
    /// A top-level name. It has a `library` if it can be seen only inside that.
    Name {
        name: Symbol<'gc>,
        library: Option<Symbol<'gc>>,
    },
    Calls,
    Stopped,
    Host,
    Interpreter,
}

impl fmt::Display for Holder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Holder::Name { name, library: None } => write!(f, "{name}"),
            Holder::Name { name, library: Some(library) } => write!(f, "{name} in ({library})"),
            Holder::Calls => f.write_str("the calls in progress"),
            Holder::Stopped => f.write_str("the stopped computation"),
            Holder::Host => f.write_str("the host program"),
            Holder::Interpreter => f.write_str("the interpreter"),
        }
    }
}

pub struct Roots<'gc> {
    /// Those of one holder stand together. Names come first and the interpreter last.
    pub held: Vec<(Holder<'gc>, Value<'gc>)>,
    /// The variables whose values are among the roots.
    named: HashSet<Value<'gc>>,
}

impl<'gc> Roots<'gc> {
    /// `calls` is the continuation of the program that asks. Between evaluations there is none.
    pub fn new(cx: Cx<'gc>, calls: Option<Continuation<'gc>>) -> Self {
        let mut users: Vec<_> = libraries(cx, cx.libraries()).collect();
        users.sort_by_key(|(library, _)| library.name());
        let users = users.into_iter().map(|(library, inside)| (Some(library), inside));
        let top_level = cx.interaction().map(|inside| (None, inside));
        let namespaces: Vec<_> = top_level.into_iter().chain(users).collect();

        let mut roots = Roots { held: Vec::new(), named: HashSet::default() };
        for &(library, inside) in &namespaces {
            roots.add_names(cx, library, inside);
        }
        let held = &mut roots.held;
        let calls = calls.into_iter().chain(cx.roots.paused_calls.get());
        held.extend(calls.map(|calls| (Holder::Calls, calls.into())));
        let pinned = || cx.pinned().entries(cx).map(|(_, value)| value);
        let stopped = pinned().filter_map(Stopped::parts_of).flatten();
        held.extend(stopped.map(|it| (Holder::Stopped, it)));
        held.extend(
            pinned().filter(|&it| Stopped::parts_of(it).is_none()).map(|it| (Holder::Host, it)),
        );

        let mut own = |value| held.push((Holder::Interpreter, value));
        namespaces.iter().for_each(|&(_, inside)| own(inside.into()));
        libraries(cx, cx.builtin_libraries()).for_each(|(_, inside)| own(inside.into()));
        cx.roots
            .current_ports
            .get::<crate::value::Vector>()
            .into_iter()
            .for_each(|ports| own(ports.into()));
        own(cx.notes().into());
        for pending in cx.unevaluated() {
            own(pending.global.into());
            form_edges(pending.value, &mut |_, value| own(value));
        }
        roots
    }

    fn add_names(&mut self, cx: Cx<'gc>, library: Option<Symbol<'gc>>, inside: Namespace<'gc>) {
        let mut bindings: Vec<_> = inside.bindings(cx).collect();
        // Where two names are as near to an object, the user's own says more than a result's `$1`.
        bindings.sort_by_key(|(name, _)| (name.name().starts_with('$'), name.name()));
        for (name, global) in bindings {
            let origin = global.root();
            let is_builtin = origin.home.is_some_and(|home| home.builtin.is_some());
            if !is_builtin && self.named.insert(origin.into()) {
                self.held.extend(origin.get().map(|it| (Holder::Name { name, library }, it)));
            }
        }
    }

    /// Whether the value of `global` is already on someone's account: that of its name, or of the
    /// variable that it was imported from.
    pub fn cover(&self, global: Global<'gc>) -> bool {
        global.root() != global || self.named.contains(&global.into())
    }
}

/// The name and the inside of each library in `table`.
fn libraries<'gc>(
    cx: Cx<'gc>,
    table: Table<'gc>,
) -> impl Iterator<Item = (Symbol<'gc>, Namespace<'gc>)> {
    table.entries(cx).filter_map(|(name, inside)| name.to().zip(inside.to()))
}
