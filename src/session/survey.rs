//! The first pass of a save: it lists the records to write, and finds which objects are shared.
//!
//! A variable is saved as its name alone. Its value goes in a record of its own, so the walk adds a
//! record for each variable of each environment that it meets.

use std::cell::Cell;
use std::io;

use foldhash::{HashMap, HashSet};

use super::parts::{self, Parts, saved_home};
use super::vocabulary;
use crate::code::{Global, Namespace};
use crate::expand::hosted;
use crate::inspect::address_map::AddressMap;
use crate::value::{Cx, Keyword, Pair, Symbol, Value};
use crate::view::View;

/// The objects or bytes that are passed between two questions whether to stop.
pub const WORK_PER_POLL: usize = 4096;

/// The marks on objects. One that `write` has given a label has that, plus `FIRST_LABEL`.
pub const ONCE: u32 = 0;
pub const SHARED: u32 = 1;
pub const BUILTIN: u32 = 2;
pub const FIRST_LABEL: u32 = 3;

/// A save looks at no limit and no flag by itself, since the last one comes after a fatal signal.
pub struct Poll<'a> {
    stop: &'a dyn Fn() -> bool,
    work: Cell<usize>,
}

impl Poll<'_> {
    #[inline]
    pub fn spend(&self, work: usize) -> io::Result<()> {
        self.work.update(|so_far| so_far + work);
        if self.work.get() < WORK_PER_POLL {
            return Ok(());
        }
        self.work.set(0);
        if (self.stop)() { Err(io::ErrorKind::Interrupted.into()) } else { Ok(()) }
    }
}

pub struct Survey<'a, 'gc> {
    pub cx: Cx<'gc>,
    pub poll: Poll<'a>,
    pub parts: Parts<'gc>,
    pub marks: AddressMap,
    /// The library and the name of each built-in object, or `#f` for one that is saved as `#f`.
    pub builtins: HashMap<Value<'gc>, Value<'gc>>,
    pub records: Vec<Value<'gc>>,
    /// The built-in objects that the records hold.
    needs: HashSet<Value<'gc>>,
    /// How many of the records have been walked.
    walked: usize,
}

impl<'a, 'gc> Survey<'a, 'gc> {
    pub fn of_session(cx: Cx<'gc>, stop: &'a dyn Fn() -> bool) -> io::Result<Self> {
        let (marks, builtins, records, needs, walked) = Default::default();
        let (poll, parts) = (Poll { stop, work: Cell::new(0) }, Parts::new(cx));
        let mut survey = Survey { cx, poll, parts, marks, builtins, records, needs, walked };

        let definitions = cx.host.watcher.get().map(|watcher| watcher.notes(cx));
        definitions.into_iter().flatten().for_each(|it| survey.add("source", it.items()));
        if let Some(main) = cx.interaction() {
            survey.marks.insert(main.into(), ONCE);
            survey.add("sees", parts::libraries_seen(cx, main));
            survey.environment(main);
        }
        let mut libraries: Vec<_> = cx.libraries().entries(cx).collect();
        libraries.retain(|&(name, _)| name != cx.symbol(hosted::NAME).into());
        libraries.into_iter().for_each(|(name, inside)| survey.add("library", [name, inside]));
        survey.builtin_libraries();
        if let Some(state) = cx.host.random_state.get() {
            survey.add("random", [Value::integer(cx, state.cast_signed())]);
        }
        survey.walk()?;
        for (object, note) in cx.notes().entries(cx) {
            if !object.is_object() || survey.marks.get(object).is_some() {
                survey.add("note", [object, note]);
            }
        }
        survey.walk()?;
        survey.put_in_order();
        Ok(survey)
    }

    fn add(&mut self, word: &str, operands: impl IntoIterator<Item = Value<'gc>>) {
        let operands = self.cx.list(Vec::from_iter(operands));
        self.records.push(self.cx.cons(self.cx.symbol(word), operands));
    }

    /// Notes what can go by its name, and adds the variables that have been assigned.
    fn builtin_libraries(&mut self) {
        let cx = self.cx;
        let insides = cx.builtin_libraries().entries(cx).filter_map(|it| it.1.to::<Namespace>());
        let mut globals: Vec<_> = insides.flat_map(|it| it.bindings(cx)).map(|it| it.1).collect();
        let key =
            |global: &Global<'gc>| (global.home.and_then(|it| it.builtin), global.name.name());
        globals.sort_by_key(key);
        globals.dedup();
        for global in globals {
            let ((Some(library), name), Some(value)) = (key(&global), global.get()) else {
                continue;
            };
            let has_identity = !(value.is::<Symbol>()
                || value.is::<Keyword>()
                || value.is::<Namespace>()
                || value.is_number());
            if global.assigned.get() {
                self.variable(global);
            } else if has_identity
                && saved_home(cx, global).is_some()
                && self.marks.insert(value, BUILTIN)
            {
                let path = cx.list([cx.symbol(library).into(), global.name.into()]);
                self.builtins
                    .insert(value, if name == "%this-process" { Value::FALSE } else { path });
            }
        }
    }

    fn environment(&mut self, namespace: Namespace<'gc>) {
        let mut bindings: Vec<_> = namespace.bindings(self.cx).collect();
        bindings.sort_by_key(|(name, _)| name.name());
        bindings.into_iter().for_each(|(_, global)| self.variable(global));
        if !namespace.exports.get().is_nil() {
            self.add("exports", [namespace.into(), namespace.exports.get()]);
        }
    }

    fn variable(&mut self, global: Global<'gc>) {
        let name =
            if global.home == self.cx.interaction() { global.name.into() } else { global.into() };
        match global.get() {
            _ if global.root() != global => self.add("import", [name, global.root().into()]),
            Some(value) => self.add("define", [name, value]),
            None => {}
        }
        if global.assigned.get() {
            self.add("assigned", [name]);
        }
    }

    fn walk(&mut self) -> io::Result<()> {
        while let Some(&record) = self.records.get(self.walked) {
            self.walked += 1;
            self.parts.stack.push(record);
            while let Some(value) = self.parts.stack.pop() {
                self.poll.spend(1)?;
                self.visit(value.bare());
            }
        }
        Ok(())
    }

    fn visit(&mut self, value: Value<'gc>) {
        if !self.marks.insert(value, ONCE) {
            match self.marks.get(value) {
                Some(ONCE) => self.marks.replace(value, SHARED),
                Some(BUILTIN) => self.needs.extend(self.builtins.get(&value)),
                _ => {}
            }
            return;
        }
        match value.view() {
            View::Pair(pair) => return self.parts.stack.extend([pair.cdr(), pair.car()]),
            View::Namespace(it) if it.builtin.is_none() => self.environment(it),
            View::Global(it) if saved_home(self.cx, it).is_none() => self.variable(it),
            _ => {}
        }
        self.parts.push(value);
    }

    /// Puts the header first, and what a reader cares least for last.
    fn put_in_order(&mut self) {
        let cx = self.cx;
        let mut needs: Vec<_> = self.needs.drain().filter(|it| it.is_true()).collect();
        let names = |path: Value<'gc>| path.items().filter_map(Value::to).map(Symbol::name);
        needs.sort_by(|&a, &b| names(a).cmp(names(b)));
        self.add("language", vocabulary::language(cx).iter().map(|it| cx.symbol(it).into()));
        self.add("needs", needs);
        let order = ["language", "needs", "source", "define", "import", "exports"]
            .map(|it| Value::from(cx.symbol(it)));
        self.records.sort_by_cached_key(|record| {
            let word = record.to().map(Pair::car);
            order.iter().take_while(|&&it| Some(it) != word).count()
        });
    }
}
