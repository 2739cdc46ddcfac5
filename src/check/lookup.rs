//! What the name at a place in the text means, going by the notes of a dry run.
//!
//! The expander never sees some names, such as those in a template or in a form that is half typed.
//! Those are looked up by their spelling, among the bindings of the forms around them.

use std::collections::BTreeSet;

use super::dry_run::DryRun;
use super::uses::clauses;
use crate::code::Namespace;
use crate::expand::notes::Binding;
use crate::expand::{Meaning, globals};
use crate::inspect::docs::{self, Doc};
use crate::syntax::Macro;
use crate::value::{Source, Span};

impl<'gc> DryRun<'gc> {
    /// What `name` means if it is written at `place`.
    pub fn meaning(&self, name: &str, place: Span<'gc>) -> Option<Meaning<'gc>> {
        let notes = self.notes.borrow();
        let noted = notes.mentions.get(&(place.source.into(), place.start));
        let noted = noted.filter(|(span, _)| span.text() == name).map(|&(_, meaning)| meaning);
        let local = || self.locals(place).into_iter().rfind(|it| it.name.text() == name);
        let global = || globals::resolve(self.cx, self.namespace(place), self.cx.symbol(name)).ok();
        match noted.or_else(|| Some(local()?.meaning)).or_else(|| global().map(Meaning::Global))? {
            Meaning::Global(global) if global.root().home.is_none_or(|it| it.builtin.is_none()) => {
                Some(Meaning::Global(global.root()))
            }
            meaning => Some(meaning),
        }
    }

    /// The places where the program binds `meaning`.
    pub fn definitions(&self, meaning: Meaning<'gc>) -> Vec<Binding<'gc>> {
        self.bindings(|binding| binding.meaning == meaning)
    }

    /// The top-level definitions in `source`, with those of the libraries there.
    pub fn outline(&self, source: Source<'gc>) -> Vec<Binding<'gc>> {
        self.bindings(|it| it.scope.is_none() && it.name.source == source)
    }

    /// The file that is loaded, included or imported by what is written at `place`.
    pub fn file_named_at(&self, place: Span<'gc>) -> Option<Source<'gc>> {
        let sources = &self.notes.borrow().sources;
        Some(sources.iter().find(|(_, name)| name.is_some_and(|it| contains(it, place)))?.0)
    }

    /// The names that begin with `prefix` and are in scope at `place`, in order.
    pub fn completions(&self, prefix: &str, place: Span<'gc>) -> BTreeSet<String> {
        let locals = self.locals(place).into_iter().filter(|local| local.name.start != place.start);
        let locals = locals.map(|local| local.name.text()).filter(|it| it.starts_with(prefix));
        let globals =
            docs::names_in_scope(self.cx, self.namespace(place), |it| it.starts_with(prefix));
        locals.map(str::to_owned).chain(globals).collect()
    }

    /// The doc of `name`, if it is written at `place`.
    pub fn doc(&self, name: &str, place: Span<'gc>) -> Option<Doc> {
        let meaning = self.meaning(name, place)?;
        if let Meaning::Global(global) = meaning
            && global.root().home.is_some_and(|home| home.builtin.is_some())
        {
            return docs::in_scope(self.cx, global.home?, global.name.name());
        }
        let binding = self.definitions(meaning).pop()?;
        // The comment above a procedure is not about its parameters.
        let is_definition = binding.scope.is_none_or(|scope| scope != binding.form);
        let doc = docs::defined_at(self.cx, self.signatures(name, meaning), binding.form);
        Some(if is_definition {
            doc
        } else {
            let origin = format!("bound on line {}", binding.name.line());
            Doc { text: String::new(), origin, ..doc }
        })
    }

    /// The part of the doc of one of the program's own names that its code gives.
    pub fn signatures(&self, name: &str, meaning: Meaning<'gc>) -> Doc {
        let keyword = match meaning {
            Meaning::Global(global) => global.get().and_then(|value| value.to::<Macro>()),
            Meaning::Macro(keyword) => Some(keyword),
            _ => None,
        };
        let value = self.uses.values.get(&meaning).and_then(|values| values.last());
        match keyword {
            Some(keyword) => docs::of_value(self.cx, name, keyword.into()),
            None => docs::of_clauses(name, &value.and_then(|&it| clauses(it)).unwrap_or_default()),
        }
    }

    /// The local bindings of the forms around `place`, outermost first.
    fn locals(&self, place: Span<'gc>) -> Vec<Binding<'gc>> {
        let mut locals = self.bindings(|it| it.scope.is_some_and(|scope| contains(scope, place)));
        locals.sort_by_key(|local| local.scope.map(|scope| scope.start));
        locals
    }

    /// A macro may bind one name in the text many times, and then the first stands for all.
    fn bindings(&self, wanted: impl Fn(&Binding<'gc>) -> bool) -> Vec<Binding<'gc>> {
        let mut found: Vec<_> =
            self.notes.borrow().bindings.iter().copied().filter(wanted).collect();
        found.dedup_by_key(|binding| binding.name);
        found
    }

    /// Between forms it is that of the file's first form.
    fn namespace(&self, place: Span<'gc>) -> Namespace<'gc> {
        let around = self.regions.iter().rfind(|(region, _)| contains(*region, place));
        let first = || self.regions.iter().find(|(region, _)| region.source == place.source);
        around.or_else(first).map_or(self.main, |&(_, namespace)| namespace)
    }
}

fn contains<'gc>(outer: Span<'gc>, inner: Span<'gc>) -> bool {
    outer.source == inner.source && outer.start <= inner.start && inner.end <= outer.end
}
