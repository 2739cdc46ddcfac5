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
}

impl<'gc> Alias<'gc> {
    pub fn new(cx: Cx<'gc>, original: Value<'gc>, symbol: Symbol<'gc>, home: Home<'gc>) -> Self {
        Alias(cx.allocate(AliasFields { original, symbol, home, global: Mutable::new(None) }))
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
}

impl<'gc> Macro<'gc> {
    pub fn new(cx: Cx<'gc>, name: Symbol<'gc>, transformer: Transformer<'gc>) -> Self {
        Macro(cx.allocate(MacroFields { name, transformer }))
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
