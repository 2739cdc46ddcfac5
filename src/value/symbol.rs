//! Symbols. The table that interns them is weak, so an unused symbol is garbage.

use std::fmt;

use gc_arena::{Collect, Gc};
use smol_str::SmolStr;

use super::handle::handle;
use super::hash::hash_of;
use super::{Cx, Value};
use crate::heap::meter;

handle! {
    /// An interned name.
    Symbol(Gc<'gc, Fields>)
}

handle! {
    /// `#:name`, which evaluates to itself. It is the symbol's own object under another tag.
    Keyword(Gc<'gc, Fields>)
}

impl<'gc> Keyword<'gc> {
    pub fn new(cx: Cx<'gc>, name: &str) -> Self {
        Keyword(Symbol::intern(cx, name).0)
    }

    pub fn symbol(self) -> Symbol<'gc> {
        Symbol(self.0)
    }
}

#[derive(Collect)]
#[collect(require_static)]
pub struct Fields {
    /// A short name lies in the object itself.
    name: SmolStr,
    hash: u64,
}

impl Fields {
    /// The memory that the name takes outside its symbol.
    pub fn weight(&self) -> usize {
        if self.name.is_heap_allocated() { meter::object_bytes(self.name.len()) } else { 0 }
    }
}

impl Drop for Fields {
    fn drop(&mut self) {
        meter::add(-(self.weight() as isize));
    }
}

impl<'gc> Symbol<'gc> {
    /// The one symbol with this name.
    pub fn intern(cx: Cx<'gc>, name: &str) -> Self {
        let (symbols, hash) = (cx.symbols(), hash_of(name));
        let named = |key: Value<'gc>| key.to::<Symbol>().is_some_and(|s| s.name() == name);
        if let Some(symbol) = symbols.find(cx, hash, named).and_then(|(key, _)| key.to()) {
            return symbol;
        }
        let symbol = Self::uninterned(cx, name);
        symbols.add(cx, hash, symbol.into(), Value::TRUE);
        symbol
    }

    /// A symbol that is `eq?` to no other.
    pub fn uninterned(cx: Cx<'gc>, name: &str) -> Self {
        let fields = Fields { name: name.into(), hash: hash_of(name) };
        meter::add(fields.weight() as isize);
        Symbol(cx.allocate(fields))
    }

    #[inline]
    pub fn name(self) -> &'gc str {
        &self.0.as_ref().name
    }

    /// This symbol with its ASCII letters in lower case.
    pub fn folded(self, cx: Cx<'gc>) -> Self {
        let has_capital = self.name().bytes().any(|byte| byte.is_ascii_uppercase());
        if has_capital { cx.symbol(&self.name().to_ascii_lowercase()) } else { self }
    }

    /// Whether this is spelled like `:name`.
    pub fn is_keyword(self) -> bool {
        matches!(self.name().as_bytes(), [b':', _, ..])
    }

    /// A hash of the name, so that tables of symbols have the same order in every run.
    #[inline]
    pub fn hash(self) -> u64 {
        self.hash
    }
}

impl<'gc> Cx<'gc> {
    pub fn symbol(self, name: &str) -> Symbol<'gc> {
        Symbol::intern(self, name)
    }
}

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
