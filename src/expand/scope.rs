//! Local scopes, and what an identifier means in them.
//!
//! A local macro cannot be used outside the scope that defines it. So the scopes that its aliases
//! must be looked up in are always the outermost few of the current ones, and a depth names them.
//! Each identifier has its own stack of bindings, so a look-up does not slow down with nesting.

use foldhash::HashMap;

use super::{Expander, globals, special};
use crate::code::Global;
use crate::code::form::Variable;
use crate::syntax::{Alias, Home, Macro};
use crate::value::{Cx, Outcome, Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning<'gc> {
    Local(Variable<'gc>),
    Macro(Macro<'gc>),
    Global(Global<'gc>),
    /// A local variable of code that has already been compiled, and the procedures that reach it.
    Remote {
        get: Variable<'gc>,
        set: Variable<'gc>,
    },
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

    fn find(&self, identifier: Value<'gc>, depth: usize) -> Option<Meaning<'gc>> {
        let stack = self.bindings.get(&self.key(identifier))?;
        let visible = stack.partition_point(|&(bound_at, _)| bound_at <= depth);
        stack[..visible].last().map(|&(_, meaning)| meaning)
    }

    fn close(&mut self) {
        for identifier in self.open.pop().unwrap_or_default() {
            self.bindings.get_mut(&identifier).and_then(Vec::pop);
        }
    }
}

impl<'gc> Expander<'gc> {
    /// Runs `expand` in a new, empty scope.
    pub(super) fn scoped<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.open.push(Vec::new());
        let result = expand(self);
        self.scopes.close();
        result
    }

    pub(super) fn identifier(&self, form: Value<'gc>) -> Outcome<'gc, Symbol<'gc>> {
        form.identifier_symbol()
            .ok_or_else(|| self.error_at(form, "expected a name, got").about(form))
    }

    /// As `identifier`, for a name that is about to be bound.
    pub(super) fn name_to_bind(&self, form: Value<'gc>) -> Outcome<'gc, Symbol<'gc>> {
        if self.is_self_evaluating(form) {
            return Err(self.error_at(form, "expected a name, got the keyword").about(form));
        }
        self.identifier(form)
    }

    /// A variable for `identifier`, in no scope yet. One that a built-in macro made up gets no
    /// name, which keeps it out of backtraces and traces.
    pub(super) fn variable_for(&self, identifier: Value<'gc>) -> Outcome<'gc, Variable<'gc>> {
        let name = self.name_to_bind(identifier)?;
        let alias = identifier.bare().to::<Alias>();
        let made_up = alias.is_some_and(|alias| alias.home.namespace.builtin.is_some());
        Ok(Variable::new(self.cx, (!made_up).then_some(name)))
    }

    /// Binds `identifier` to a new variable in the innermost scope.
    pub(super) fn bind_variable(&mut self, identifier: Value<'gc>) -> Outcome<'gc, Variable<'gc>> {
        let variable = self.variable_for(identifier)?;
        if self.scopes.innermost(identifier).is_some() {
            return Err(self.error_at(identifier, "this name is bound twice:").about(identifier));
        }
        self.scopes.bind(identifier, Meaning::Local(variable));
        Ok(variable)
    }

    pub(super) fn resolve(&self, identifier: Value<'gc>) -> Outcome<'gc, Meaning<'gc>> {
        Ok(self.unwrap_macro(self.resolve_at(identifier, self.home())?))
    }

    /// As `resolve`, but a top-level macro shows as the global that holds it.
    pub(super) fn resolve_at(
        &self,
        identifier: Value<'gc>,
        mut home: Home<'gc>,
    ) -> Outcome<'gc, Meaning<'gc>> {
        let mut name = identifier.bare();
        loop {
            if let Some(meaning) = self.scopes.find(name, home.depth) {
                return Ok(meaning);
            }
            let Some(alias) = name.to::<Alias>() else {
                let symbol = self.identifier(name)?;
                return globals::resolve(self.cx, home.namespace, symbol).map(Meaning::Global);
            };
            if let Some(global) = alias.global.get() {
                return Ok(Meaning::Global(global));
            }
            (name, home) = (alias.original, alias.home);
        }
    }

    /// How the identifier `form` is spelled, or the name of the special form that it was imported
    /// for. Unlike `resolve` this loads nothing, so it can be asked of mere data.
    pub(super) fn word(&self, form: Value<'gc>) -> Option<&'gc str> {
        let symbol = form.identifier_symbol()?;
        let aliases = std::iter::successors(form.bare().to(), |it: &Alias| it.original.to());
        let namespace = aliases.last().map_or(self.namespace, |alias| alias.home.namespace);
        let keyword = namespace.find(self.cx, symbol).and_then(|global| global.get()?.to());
        Some(keyword.and_then(special::of).map_or(symbol.name(), |special| special.name))
    }

    /// Whether a local scope binds `identifier`. Words such as `unquote` and `...` are known by
    /// their spelling unless it does.
    pub(super) fn is_local(&self, identifier: Value<'gc>) -> Outcome<'gc, bool> {
        Ok(!matches!(self.resolve_at(identifier, self.home())?, Meaning::Global(_)))
    }

    fn unwrap_macro(&self, meaning: Meaning<'gc>) -> Meaning<'gc> {
        match meaning {
            Meaning::Global(global)
                if !self.redefined.contains(&global) && !self.will_be_redefined(global) =>
            {
                global.get().and_then(Value::to).map_or(meaning, Meaning::Macro)
            }
            _ => meaning,
        }
    }

    /// Whether `form` is an identifier that means what a macro's `literal` means at `home`.
    /// Top-level names that are spelled alike match, so a library's users need not import the
    /// words that its macros look for.
    pub(super) fn matches_literal(
        &self,
        form: Value<'gc>,
        literal: Value<'gc>,
        home: Home<'gc>,
    ) -> Outcome<'gc, bool> {
        if form.identifier_symbol().is_none() {
            return Ok(false);
        }
        Ok(match (self.resolve_at(form, self.home())?, self.resolve_at(literal, home)?) {
            (Meaning::Global(a), Meaning::Global(b)) => a.name == b.name || a.root() == b.root(),
            (a, b) => a == b,
        })
    }
}
