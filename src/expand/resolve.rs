//! Binding identifiers, and finding what one means: in the local scopes, through the aliases that
//! macros have made, and last at top level.

use super::expander::Expander;
use super::scope::Meaning;
use super::{catalog, globals, special};
use crate::code::form::Variable;
use crate::syntax::{Alias, Home, Macro};
use crate::value::{Outcome, Symbol, Value};

impl<'gc> Expander<'gc> {
    /// Runs `expand` in a new, empty scope.
    pub(super) fn scoped<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.open();
        self.note(|notes| notes.scopes.push(self.span));
        let result = expand(self);
        self.note(|notes| _ = notes.scopes.pop());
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
        // Its entry among the bindings, whose stack starts with room for four.
        self.hold_one::<[(usize, Meaning); 4]>()?;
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
        self.bind(identifier, Meaning::Local(variable));
        Ok(variable)
    }

    pub(super) fn resolve(&self, identifier: Value<'gc>) -> Outcome<'gc, Meaning<'gc>> {
        let meaning = self.resolve_at(identifier, self.home())?;
        self.note(|notes| notes.mention(identifier, meaning));
        Ok(self.unwrap_macro(meaning))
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

    /// The macro that a built-in library defines under `name`.
    pub(super) fn builtin_macro(&self, library: &str, name: &str) -> Outcome<'gc, Macro<'gc>> {
        let missing = || self.error("the built-in libraries are missing");
        let inside =
            globals::inside(self.cx, catalog::library(self.cx, library).ok_or_else(missing)?);
        globals::resolve(self.cx, inside, self.cx.symbol(name))?
            .get()
            .and_then(Value::to)
            .ok_or_else(missing)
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
