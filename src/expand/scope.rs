//! Local scopes.
//!
//! A local macro cannot be used outside the scope that defines it. So the scopes that its aliases
//! must be looked up in are always the outermost few of the current ones, and a depth names them.
//! Each identifier has its own stack of bindings, so a look-up does not slow down with nesting.
//!
//! An expansion that is suspended saves its scopes as a list on the heap, and looks there once resumed.

use std::hash::{Hash, Hasher};

use foldhash::HashMap;
use gc_arena::{Collect, Gc};

use crate::code::Global;
use crate::code::form::Variable;
use crate::syntax::Macro;
use crate::value::{Cx, Symbol, Value};

#[derive(Clone, Copy, PartialEq, Eq, Collect)]
#[collect(no_drop)]
pub enum Meaning<'gc> {
    Local(Variable<'gc>),
    Macro(Macro<'gc>),
    Global(Global<'gc>),
    /// A variable of a `syntax-case` pattern, and the number of ellipses that it is under.
    Pattern(Variable<'gc>, usize),
    /// A local variable of code that has already been compiled, and the procedures that reach it.
    Accessors {
        get: Variable<'gc>,
        set: Variable<'gc>,
    },
}

impl Hash for Meaning<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match *self {
            Meaning::Local(variable)
            | Meaning::Pattern(variable, _)
            | Meaning::Accessors { get: variable, .. } => {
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
    /// The scopes around the open ones, which were saved when an expansion was suspended.
    outer: Saved<'gc>,
    /// For the first few open scopes, how many bindings have been saved, and the newest so far.
    saved: Vec<(usize, Ribs<'gc>)>,
}

#[derive(Clone, Copy, Default, Collect)]
#[collect(no_drop)]
pub struct Saved<'gc> {
    ribs: Ribs<'gc>,
    depth: usize,
    reopened: usize,
}

/// Bindings, newest first.
type Ribs<'gc> = Option<Gc<'gc, Rib<'gc>>>;

#[derive(Collect)]
#[collect(no_drop)]
struct Rib<'gc> {
    depth: usize,
    key: Value<'gc>,
    meaning: Meaning<'gc>,
    earlier: Ribs<'gc>,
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

    /// What each scope binds, outermost first.
    pub fn all(&self) -> impl Iterator<Item = impl Iterator<Item = (Value<'gc>, Meaning<'gc>)>> {
        let mut scopes = vec![Vec::new(); self.depth()];
        self.outer_ribs().for_each(|rib| scopes[rib.depth - 1].push(rib.key));
        scopes[self.outer.depth..]
            .iter_mut()
            .zip(&self.open)
            .for_each(|(all, own)| all.extend(own));
        (1..).zip(scopes).map(move |(depth, names)| {
            names.into_iter().filter_map(move |name| Some((name, self.find(name, depth)?)))
        })
    }

    /// The scopes as they are now. This takes time only for what was bound since the last call.
    pub fn save(&mut self, cx: Cx<'gc>) -> Saved<'gc> {
        let (mut done, mut ribs) = self.saved.pop().unwrap_or((0, self.outer.ribs));
        for index in self.saved.len()..self.open.len() {
            let (names, depth) = (&self.open[index], self.outer.depth + index + 1);
            for &key in &names[std::mem::take(&mut done)..] {
                let Some(meaning) = self.find(key, depth) else { continue };
                ribs = Some(cx.allocate(Rib { depth, key, meaning, earlier: ribs }));
            }
            self.saved.push((names.len(), ribs));
        }
        Saved { ribs, depth: self.depth(), reopened: self.reopened }
    }

    /// Goes on in `saved`, whose innermost scope can gain bindings. No scope may be open.
    pub fn restore(&mut self, saved: Saved<'gc>) {
        (self.outer, self.reopened) = (saved, saved.reopened);
        if saved.depth > 0 {
            self.outer.depth -= 1;
            self.open();
        }
    }

    fn outer_ribs(&self) -> impl Iterator<Item = Gc<'gc, Rib<'gc>>> + use<'gc> {
        std::iter::successors(self.outer.ribs, |rib| rib.earlier)
    }

    /// What the bindings of `identifier` are kept under.
    pub fn key(&self, identifier: Value<'gc>) -> Value<'gc> {
        let folded = self.folding.and_then(|cx| Some(identifier.bare().to::<Symbol>()?.folded(cx)));
        folded.map_or(identifier.bare(), Value::from)
    }

    pub fn depth(&self) -> usize {
        self.outer.depth + self.open.len()
    }

    /// What the innermost scope binds `identifier` to.
    pub fn innermost(&self, identifier: Value<'gc>) -> Option<Meaning<'gc>> {
        let (depth, meaning) = self.binding(identifier, self.depth())?;
        (depth == self.depth()).then_some(meaning)
    }

    pub fn bind(&mut self, identifier: Value<'gc>, meaning: Meaning<'gc>) {
        let (depth, key) = (self.depth(), self.key(identifier));
        self.bindings.entry(key).or_default().push((depth, meaning));
        self.open.last_mut().expect("a scope is open").push(key);
    }

    pub fn find(&self, identifier: Value<'gc>, depth: usize) -> Option<Meaning<'gc>> {
        self.binding(identifier, depth).map(|(_, meaning)| meaning)
    }

    #[inline]
    fn binding(&self, identifier: Value<'gc>, depth: usize) -> Option<(usize, Meaning<'gc>)> {
        let key = self.key(identifier);
        let stack = self.bindings.get(&key).map_or(&[][..], Vec::as_slice);
        let visible = stack.partition_point(|&(bound_at, _)| bound_at <= depth);
        stack[..visible].last().copied().or_else(|| {
            let rib = self.outer_ribs().find(|rib| rib.key == key && rib.depth <= depth)?;
            Some((rib.depth, rib.meaning))
        })
    }

    pub fn open(&mut self) {
        self.open.push(Vec::new());
    }

    pub fn close(&mut self) {
        for identifier in self.open.pop().unwrap_or_default() {
            self.bindings.get_mut(&identifier).and_then(Vec::pop);
        }
        self.saved.truncate(self.open.len());
    }
}
