//! Top-level environments.
//!
//! A name that is mentioned and never defined still needs a [`Global`], so that a later
//! definition reaches the code that mentions it. Such a global is held weakly: a typing mistake
//! at the REPL must not cost memory for ever.

use gc_arena::{Collect, Gc};

use super::Global;
use super::form::Expr;
use crate::heap::Mutable;
use crate::value::handle::handle;
use crate::value::table::{Equivalence, Strength};
use crate::value::{Cx, Symbol, Table, Value};

handle! {
    /// A top-level environment: a program's, the REPL's or a library's.
    Namespace(Gc<'gc, Fields<'gc>>)
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Fields<'gc> {
    /// The name of the built-in library that this is the inside of, such as `"scheme base"`.
    pub builtin: Option<&'static str>,
    /// Symbols and their globals, for names that are defined or imported.
    bound: Table<'gc>,
    /// The other globals, as the keys of a weak table.
    unbound: Table<'gc>,
    /// A list of built-in libraries' namespaces that are imported whole. Their names are bound
    /// here on first use, so an import costs nothing.
    pub fallbacks: Mutable<Value<'gc>>,
    /// For a user's library, a list of pairs of an exported name and its global.
    pub exports: Mutable<Value<'gc>>,
}

impl<'gc> Namespace<'gc> {
    pub fn new(cx: Cx<'gc>, builtin: Option<&'static str>) -> Self {
        Namespace(cx.allocate(Fields {
            builtin,
            bound: Table::new(cx, Equivalence::Eqv, Strength::Strong),
            unbound: Table::new(cx, Equivalence::Eqv, Strength::Weak),
            fallbacks: Mutable::new(Value::NIL),
            exports: Mutable::new(Value::NIL),
        }))
    }

    /// The global that `name` already has here, defined or not.
    pub fn find(self, cx: Cx<'gc>, name: Symbol<'gc>) -> Option<Global<'gc>> {
        let named = |key: Value<'gc>| key.to::<Global>().is_some_and(|global| global.name == name);
        let bound = self.bound.get(cx, name.into());
        bound.or_else(|| Some(self.unbound.find(cx, name.hash(), named)?.0))?.to()
    }

    /// The global for `name`, which is made if there is none. Fallbacks are not searched.
    pub fn declare(self, cx: Cx<'gc>, name: Symbol<'gc>) -> Global<'gc> {
        self.find(cx, name).unwrap_or_else(|| {
            let global = Global::new(cx, name, Some(self));
            self.unbound.add(cx, name.hash(), global.into(), Value::TRUE);
            global
        })
    }

    /// Makes `name` mean `global` for as long as the namespace lives.
    pub fn bind(self, cx: Cx<'gc>, name: Symbol<'gc>, global: Global<'gc>) {
        self.bound.set(cx, name.into(), global.into());
    }

    /// Takes away the definition of `name`, and tells whether it had one.
    pub fn forget(self, cx: Cx<'gc>, name: Symbol<'gc>) -> bool {
        let Some(global) = self.bound.remove(cx, name.into()).and_then(Value::to::<Global>) else {
            return false;
        };
        global.define(cx, Value::BLANK);
        if self.find(cx, name).is_none() {
            self.unbound.add(cx, name.hash(), global.into(), Value::TRUE);
        }
        true
    }

    /// The names that are bound here so far, with their globals.
    pub fn bindings(self, cx: Cx<'gc>) -> impl Iterator<Item = (Symbol<'gc>, Global<'gc>)> {
        self.bound.entries(cx).filter_map(|(name, global)| Some((name.to()?, global.to()?)))
    }
}

handle! {
    /// A definition from the built-in libraries that has been expanded and has yet to run.
    Unevaluated(Gc<'gc, Definition<'gc>>)
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Definition<'gc> {
    pub global: Global<'gc>,
    pub value: Expr<'gc>,
    earlier: Option<Unevaluated<'gc>>,
}

impl<'gc> Cx<'gc> {
    /// Where the program's or the REPL's definitions go.
    pub fn interaction(self) -> Option<Namespace<'gc>> {
        self.roots.interaction.get()
    }

    /// The names of the user's libraries, as symbols such as `|my stack|`, and their namespaces.
    pub fn libraries(self) -> Table<'gc> {
        self.roots.libraries.table(self, Equivalence::Eqv, Strength::Strong)
    }

    /// The same for the built-in libraries that have been used.
    pub fn builtin_libraries(self) -> Table<'gc> {
        self.roots.builtin_libraries.table(self, Equivalence::Eqv, Strength::Strong)
    }

    /// The definitions that have yet to run, newest first.
    pub fn unevaluated(self) -> impl Iterator<Item = Unevaluated<'gc>> {
        std::iter::successors(self.roots.unevaluated.get(), |it: &Unevaluated| it.earlier)
    }

    pub fn evaluate_later(self, global: Global<'gc>, value: Expr<'gc>) {
        let definition = Definition { global, value, earlier: self.roots.unevaluated.get() };
        self.roots.unevaluated.set(self, Some(Unevaluated(self.allocate(definition))));
    }
}
