//! Local scopes.
//!
//! A local macro cannot be used outside the scope that defines it. So the scopes that its aliases
//! must be looked up in are always the outermost few of the current ones, and a depth names them.
//! Each identifier has its own stack of bindings, so a look-up does not slow down with nesting.

use std::hash::{Hash, Hasher};

use foldhash::HashMap;

use crate::code::Global;
use crate::code::form::Variable;
use crate::syntax::Macro;
use crate::value::{Cx, Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning<'gc> {
    Local(Variable<'gc>),
    Macro(Macro<'gc>),
    Global(Global<'gc>),
    /// A local variable of code that has already been compiled, and the procedures that reach it.
    Accessors {
        get: Variable<'gc>,
        set: Variable<'gc>,
    },
}

impl Hash for Meaning<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match *self {
            Meaning::Local(variable) | Meaning::Accessors { get: variable, .. } => {
                variable.hash(state);
            }
            Meaning::Macro(keyword) => Value::from(keyword).hash(state),
            Meaning::Global(global) => Value::from(global).hash(state),
        }
    }
}

#[derive(Default)]
pub struct Scopes<'gc> {
    /// For each identifier, the depths at which it is bound and what to, outermost first.
    bindings: HashMap<Value<'gc>, Vec<(usize, Meaning<'gc>)>>,
    /// For each open scope, the identifiers that it binds.
    open: Vec<Vec<Value<'gc>>>,
    /// How many of the open scopes belong to code that has already been compiled.
    reopened: usize,
    /// Set if the case of names does not count.
    folding: Option<Cx<'gc>>,
}

impl<'gc> Scopes<'gc> {
    pub fn new(cx: Cx<'gc>, ignore_case: bool) -> Self {
        Scopes { folding: ignore_case.then_some(cx), ..Scopes::default() }
    }

    /// Whether a definition here is a top-level one.
    pub fn is_outermost(&self) -> bool {
        self.depth() == self.reopened
    }

    /// Opens a scope that stands for one of code that has already been compiled.
    pub fn reopen(&mut self) {
        self.open.push(Vec::new());
        self.reopened += 1;
    }

    /// What each open scope binds, outermost first.
    pub fn all(&self) -> impl Iterator<Item = impl Iterator<Item = (Value<'gc>, Meaning<'gc>)>> {
        (1..).zip(&self.open).map(move |(depth, names)| {
            names.iter().filter_map(move |&name| Some((name, self.find(name, depth)?)))
        })
    }

    /// What the bindings of `identifier` are kept under.
    pub fn key(&self, identifier: Value<'gc>) -> Value<'gc> {
        let folded = self.folding.and_then(|cx| Some(identifier.bare().to::<Symbol>()?.folded(cx)));
        folded.map_or(identifier.bare(), Value::from)
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// What the innermost scope binds `identifier` to.
    pub fn innermost(&self, identifier: Value<'gc>) -> Option<Meaning<'gc>> {
        let &(depth, meaning) = self.bindings.get(&self.key(identifier))?.last()?;
        (depth == self.depth()).then_some(meaning)
    }

    pub fn bind(&mut self, identifier: Value<'gc>, meaning: Meaning<'gc>) {
        let (depth, key) = (self.depth(), self.key(identifier));
        self.bindings.entry(key).or_default().push((depth, meaning));
        self.open.last_mut().expect("a scope is open").push(key);
    }

    pub fn find(&self, identifier: Value<'gc>, depth: usize) -> Option<Meaning<'gc>> {
        let stack = self.bindings.get(&self.key(identifier))?;
        let visible = stack.partition_point(|&(bound_at, _)| bound_at <= depth);
        stack[..visible].last().map(|&(_, meaning)| meaning)
    }

    pub fn open(&mut self) {
        self.open.push(Vec::new());
    }

    pub fn close(&mut self) {
        for identifier in self.open.pop().unwrap_or_default() {
            self.bindings.get_mut(&identifier).and_then(Vec::pop);
        }
    }
}
