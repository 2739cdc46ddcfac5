//! Top-level variables.
//!
//! Two things may depend on a global's value, and both are told when it changes. Code may have
//! inlined it. And an importer has a global of its own that *follows* this one, so that it can
//! redefine the name without touching the library.

use std::cell::Cell;

use gc_arena::{Collect, Gc};

use super::instruction::Instruction;
use super::{Closure, Code, Namespace};
use crate::heap::Mutable;
use crate::value::handle::handle;
use crate::value::table::{Equivalence, Strength};
use crate::value::{Cx, Symbol, Table, Value};

handle! {
    /// The home of a top-level variable or macro.
    Global(Gc<'gc, Fields<'gc>>)
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Fields<'gc> {
    pub name: Symbol<'gc>,
    /// The namespace in which `name` means this global. A macro's private variable has none.
    pub home: Option<Namespace<'gc>>,
    value: Mutable<Value<'gc>>,
    /// The outcome of the last call through this global.
    entry: Mutable<Option<Entry<'gc>>>,
    /// The global that this one was imported from, until it is defined or assigned here.
    origin: Mutable<Option<Global<'gc>>>,
    /// Code and followers, as the keys of a weak table.
    dependents: Mutable<Option<Table<'gc>>>,
    /// Whether the expander has seen a `set!` of it, or foreseen a definition that replaces a
    /// macro. The compiler then does not inline it.
    pub assigned: Cell<bool>,
}

/// The way into a closure, for a call that needs no further check.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Entry<'gc> {
    closure: Value<'gc>,
    code: Code<'gc>,
    #[collect(require_static)]
    first_instruction: *const (),
    argc: u8,
}

impl<'gc> Entry<'gc> {
    /// There is one if `callee` is a closure whose code is threaded, and takes just `argc` arguments.
    #[inline(always)]
    pub fn of(callee: Value<'gc>, argc: u8) -> Option<Self> {
        let code =
            callee.to::<Closure>().map(Closure::code).filter(|it| it.takes_directly(argc))?;
        Some(Entry {
            closure: callee,
            code,
            first_instruction: code.instructions().as_ptr().cast(),
            argc,
        })
    }

    #[inline(always)]
    pub fn closure(self) -> Value<'gc> {
        self.closure
    }

    #[inline(always)]
    pub fn start(self) -> (Code<'gc>, *const Instruction<'gc>) {
        (self.code, self.first_instruction.cast())
    }
}

impl<'gc> Global<'gc> {
    pub fn new(cx: Cx<'gc>, name: Symbol<'gc>, home: Option<Namespace<'gc>>) -> Self {
        Global(cx.allocate(Fields {
            name,
            home,
            value: Mutable::new(Value::BLANK),
            entry: Mutable::new(None),
            origin: Mutable::new(None),
            dependents: Mutable::new(None),
            assigned: Cell::new(false),
        }))
    }

    /// The value or macro, unless the name is unbound.
    #[inline(always)]
    pub fn get(self) -> Option<Value<'gc>> {
        Some(self.value.get()).filter(|&value| value != Value::BLANK)
    }

    /// Assigns the global, if it is bound and nothing else needs to hear of that.
    #[inline(always)]
    pub fn try_assign(self, cx: Cx<'gc>, value: Value<'gc>) -> Option<()> {
        let plain = self.dependents.get().is_none() && self.origin.get().is_none();
        (plain && self.get().is_some()).then(|| self.store(cx, value))
    }

    /// Gives the global a value of its own.
    pub fn define(self, cx: Cx<'gc>, value: Value<'gc>) {
        self.origin.set(cx, None);
        self.change(cx, value);
    }

    /// Makes the global take the value of `origin`, now and whenever that changes.
    pub fn follow(self, cx: Cx<'gc>, origin: Global<'gc>) {
        let origin = origin.root();
        if origin == self {
            return;
        }
        self.origin.set(cx, Some(origin));
        if !origin.is_constant() {
            origin.add_dependent(cx, self.into());
        }
        self.change(cx, origin.value.get());
    }

    /// Makes those that follow this global follow `successor` instead.
    pub fn hand_over(self, cx: Cx<'gc>, successor: Global<'gc>) {
        let dependents = self.dependents.get().into_iter().flat_map(|table| table.entries(cx));
        let followers: Vec<Global> = dependents.filter_map(|(it, _)| it.to()).collect();
        for follower in followers.into_iter().filter(|it| it.origin.get() == Some(self)) {
            follower.follow(cx, successor);
        }
    }

    /// The global that this one was first defined as, before any import.
    pub fn root(self) -> Self {
        std::iter::successors(Some(self), |global| global.origin.get()).last().unwrap_or(self)
    }

    /// Whether the value is final, as those of the built-in libraries are.
    pub fn is_constant(self) -> bool {
        let builtin = self.home.is_some_and(|home| home.builtin.is_some());
        builtin && self.get().is_some() && !self.assigned.get()
    }

    /// Notes that `dependent`, which is code or a global, relies on the current value.
    pub fn add_dependent(self, cx: Cx<'gc>, dependent: Value<'gc>) {
        let dependents = self.dependents.get();
        let table = dependents.unwrap_or_else(|| Table::new(cx, Equivalence::Eqv, Strength::Weak));
        self.dependents.set(cx, Some(table));
        table.set(cx, dependent, Value::TRUE);
    }

    /// Where a call with `argc` arguments goes, if the last such call is still a guide.
    #[inline(always)]
    pub fn entry(self, argc: u8) -> Option<Entry<'gc>> {
        self.entry.get().filter(|entry| entry.argc == argc)
    }

    /// Notes where a call of the current value goes: an inline cache.
    pub fn remember_entry(self, cx: Cx<'gc>, entry: Entry<'gc>) {
        self.entry.set(cx, Some(entry));
    }

    #[inline(always)]
    fn store(self, cx: Cx<'gc>, value: Value<'gc>) {
        self.value.set(cx, value);
        self.entry.set(cx, None);
    }

    fn change(self, cx: Cx<'gc>, value: Value<'gc>) {
        let mut changing = vec![self];
        while let Some(global) = changing.pop() {
            if global.value.get() == value {
                continue;
            }
            if let (None, Some(home)) = (global.get(), global.home) {
                home.bind(cx, global.name, global);
            }
            global.store(cx, value);
            let Some(dependents) = global.dependents.get() else { continue };
            global.dependents.set(cx, None);
            for (dependent, _) in dependents.entries(cx) {
                if let Some(code) = dependent.to::<Code>() {
                    code.stop_assuming(global);
                } else if let Some(follower) = dependent.to::<Global>()
                    && follower.origin.get() == Some(global)
                {
                    if !global.is_constant() {
                        global.add_dependent(cx, dependent);
                    }
                    changing.push(follower);
                }
            }
        }
    }
}
