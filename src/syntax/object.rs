//! Programs as the expander sees them.
//!
//! A form is ordinary data in which any part may be wrapped in a [`Syntax`] that gives its
//! place, and in which an identifier is a symbol or an [`Alias`]. So `eval` can expand plain
//! data, and the reader's output needs no conversion.

use gc_arena::{Collect, Gc};

use super::rules::{Home, Rules};
use crate::code::Global;
use crate::heap::Mutable;
use crate::value::handle::handle;
use crate::value::{Cx, Span, Symbol, Value};

handle! {
    /// A datum with the place where it was read.
    Syntax(Gc<'gc, Located<'gc>>)
}

handle! {
    /// An identifier that a macro inserted.
    Alias(Gc<'gc, AliasFields<'gc>>)
}

handle!(Macro(Gc<'gc, MacroFields<'gc>>));

#[derive(Collect)]
#[collect(no_drop)]
pub struct Located<'gc> {
    /// Never itself a `Syntax`.
    pub datum: Value<'gc>,
    pub span: Span<'gc>,
}

impl<'gc> Syntax<'gc> {
    pub fn new(cx: Cx<'gc>, datum: Value<'gc>, span: Span<'gc>) -> Self {
        Syntax(cx.allocate(Located { datum: datum.bare(), span }))
    }
}

/// Each use of a macro renames the identifiers that its template inserts. Only a binding made
/// by that same use can capture the new name; otherwise it means what `original` means at `home`.
#[derive(Collect)]
#[collect(no_drop)]
pub struct AliasFields<'gc> {
    /// A symbol, or an alias from an earlier expansion.
    pub original: Value<'gc>,
    pub symbol: Symbol<'gc>,
    pub home: Home<'gc>,
    /// Set when the expansion defines this name at top level.
    pub global: Mutable<Option<Global<'gc>>>,
    /// The aliases of one use of a macro form a ring, so that one can stand for that use.
    pub next: Mutable<Option<Alias<'gc>>>,
}

impl<'gc> Alias<'gc> {
    pub fn new(cx: Cx<'gc>, original: Value<'gc>, symbol: Symbol<'gc>, home: Home<'gc>) -> Self {
        let (global, next) = (Mutable::new(None), Mutable::new(None));
        Alias(cx.allocate(AliasFields { original, symbol, home, global, next }))
    }

    /// Counts `other`, which is new, as inserted by the same use of a macro.
    pub fn join(self, cx: Cx<'gc>, other: Self) {
        other.next.set(cx, self.next.get().or(Some(self)));
        self.next.set(cx, Some(other));
    }

    /// What the use of a macro that inserted this one makes of `original`.
    pub fn sibling(
        self,
        cx: Cx<'gc>,
        original: Value<'gc>,
        symbol: Symbol<'gc>,
        home: Home<'gc>,
    ) -> Self {
        let mut ring =
            std::iter::successors(Some(self), |it| it.next.get().filter(|&it| it != self));
        ring.find(|it| it.original == original && it.home == home).unwrap_or_else(|| {
            let new = Alias::new(cx, original, symbol, home);
            self.join(cx, new);
            new
        })
    }
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct MacroFields<'gc> {
    pub name: Symbol<'gc>,
    pub transformer: Transformer<'gc>,
}

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub enum Transformer<'gc> {
    /// A form that the expander knows, by its position in the expander's table.
    Special(usize),
    Rules(Gc<'gc, Rules<'gc>>),
    /// A procedure from form to form, in a variable of its own. It is there by the first use.
    Procedure(Global<'gc>, Home<'gc>),
}

impl<'gc> Macro<'gc> {
    pub fn new(cx: Cx<'gc>, name: Symbol<'gc>, transformer: Transformer<'gc>) -> Self {
        Macro(cx.allocate(MacroFields { name, transformer }))
    }

    /// The variable that holds its procedure, if it is a procedural macro.
    pub fn procedure(self) -> Option<Global<'gc>> {
        if let Transformer::Procedure(global, _) = self.transformer { Some(global) } else { None }
    }
}

impl<'gc> Value<'gc> {
    /// This form without its outermost span.
    #[inline]
    pub fn bare(self) -> Self {
        self.to::<Syntax>().map_or(self, |syntax| syntax.datum)
    }

    #[inline]
    pub fn span(self) -> Option<Span<'gc>> {
        self.to::<Syntax>().map(|syntax| syntax.span)
    }

    /// The symbol that this identifier was written as, if this is an identifier.
    #[inline]
    pub fn identifier_symbol(self) -> Option<Symbol<'gc>> {
        let bare = self.bare();
        bare.to::<Symbol>().or_else(|| bare.to::<Alias>().map(|alias| alias.symbol))
    }
}
