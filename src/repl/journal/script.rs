//! From the journal to a program that makes the session's definitions again.
//!
//! Libraries, imports, macros and procedures come first, since they need no variable to load.
//! Each variable then follows those that it was computed from. Its source is *stale* if it would
//! now give another value: then the value itself is written, if it can be.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::entries::{Entry, Journal, Sort};
use super::names::{atoms, own, value_of};
use crate::code::form::with_stack;
use crate::code::{Closure, Global, Namespace};
use crate::printer;
use crate::repl::results;
use crate::value::{Cx, Outcome, Symbol, Value};
use crate::view::View;

const WIDTH: usize = 76;

#[derive(Default)]
pub struct Script {
    pub forms: Vec<String>,
    /// The names whose definitions would not load.
    pub left_out: Vec<String>,
    /// The variables and libraries that may have changed since their definitions ran.
    pub stateful: Vec<String>,
}

/// What a definition was computed from, directly or through others.
#[derive(Clone, Copy, Default)]
struct Dependencies {
    /// When the newest of them was made.
    newest: u64,
    /// Whether one has been assigned.
    assigned: bool,
    /// Whether one may have been forgotten, or may fail to load.
    doubtful: bool,
    /// Whether one is missing from the script.
    missing: bool,
}

struct Writer<'a, 'gc> {
    cx: Cx<'gc>,
    journal: &'a Journal,
    /// For each entry that has been met, by the time of its making.
    visited: HashMap<u64, Dependencies>,
    /// The names that have been written with the values that they have now.
    by_value: HashSet<String>,
    script: Script,
}

pub fn script<'gc>(cx: Cx<'gc>, journal: &Journal) -> Outcome<'gc, Script> {
    let standing = journal.definitions.iter().filter(|(name, _)| own(cx, name).is_some());
    let mut entries: Vec<&Entry> =
        standing.map(|(_, entry)| &**entry).chain(journal.declarations.values()).collect();
    entries.sort_by_key(|entry| (entry.sort, entry.made));
    entries.dedup_by_key(|entry| entry.made);

    let (visited, by_value, script) = Default::default();
    let mut writer = Writer { cx, journal, visited, by_value, script };
    for entry in entries {
        match (entry.sort, &entry.source) {
            (Sort::Computed, _) | (_, None) => drop(writer.visit(entry)?),
            // A program that begins with a bare import would see nothing else.
            (Sort::Import, Some(source)) if !source.starts_with("(begin") => {
                writer.script.forms.push(format!("(begin {source})"))
            }
            (_, Some(source)) => {
                writer.script.forms.push(source.clone());
                let assigned = entry.names.iter().filter(|name| writer.is_assigned(name));
                for name in assigned.collect::<Vec<_>>() {
                    let Some(definition) = self::by_value(cx, name)? else { continue };
                    writer.by_value.insert(name.clone());
                    writer.script.forms.extend((definition != *source).then_some(definition));
                }
            }
        }
    }
    writer.name_what_is_lost();
    Ok(writer.script)
}

/// Whether `value` has parts that a program can change, or that differ from run to run.
fn has_state(value: Value<'_>) -> bool {
    match value.view() {
        View::Closure(closure) => closure.len() > 0,
        View::CaseLambda(cases) => cases.iter().any(has_state),
        View::Symbol(_) | View::RecordType(_) | View::Macro(_) => false,
        _ => value.is_object() && !value.is_number(),
    }
}

impl<'gc> Writer<'_, 'gc> {
    fn is_assigned(&self, name: &str) -> bool {
        own(self.cx, name).is_some_and(|global| global.assigned.get())
    }

    /// The variables that `namespace` has defined and not imported, with their values.
    fn variables(&self, namespace: Namespace<'gc>) -> Vec<(Global<'gc>, Value<'gc>)> {
        let own = namespace.bindings(self.cx).map(|it| it.1).filter(|&it| it.root() == it);
        let mut variables: Vec<_> = own.filter_map(|it| Some((it, it.get()?))).collect();
        variables.sort_by_key(|(global, _)| global.name.name());
        variables
    }

    fn name_what_is_lost(&mut self) {
        let cx = self.cx;
        for (global, value) in cx.interaction().map(|it| self.variables(it)).unwrap_or_default() {
            let name = global.name.to_string();
            if self.by_value.contains(&name)
                || self.script.left_out.contains(&name)
                || results::NAMES.contains(&&*name)
            {
                continue;
            }
            let source = self.journal.definitions.get(&name).and_then(|it| it.source.as_ref());
            let is_as_written =
                |it: &str| it.ends_with(&(printer::brief(cx, value, it.len()) + ")"));
            match source {
                None => self.script.left_out.push(name),
                Some(source) if is_as_written(source) => {}
                Some(_) if global.assigned.get() || has_state(value) => {
                    self.script.stateful.push(name)
                }
                Some(_) => {}
            }
        }
        for (name, inside) in cx.libraries().entries(cx) {
            let variables = inside.to().map(|it| self.variables(it)).unwrap_or_default();
            if variables.iter().any(|&(global, value)| global.assigned.get() || has_state(value)) {
                self.script.stateful.extend(name.to::<Symbol>().map(|name| format!("({name})")));
            }
        }
    }

    /// Writes the variables that `entry` needs, and then `entry` if it is one.
    fn visit(&mut self, entry: &Entry) -> Outcome<'gc, Dependencies> {
        let mut dependencies = Dependencies { newest: entry.made, ..Dependencies::default() };
        if let Some(&known) = self.visited.get(&entry.made) {
            return Ok(known);
        }
        self.cx.poll()?;
        self.visited.insert(entry.made, dependencies);
        let mut mentioned = HashSet::default();
        for atom in atoms(self.cx, entry.source.as_deref().unwrap_or_default()) {
            let again = !mentioned.insert(atom);
            dependencies.assigned |= self.is_assigned(atom);
            match self.journal.definitions.get(atom).map(Rc::as_ref) {
                // As in `(define n (+ n 1))`.
                Some(same) if same.made == entry.made => {
                    dependencies.assigned |= again && entry.sort == Sort::Computed;
                }
                Some(other) => {
                    let below = with_stack(|| self.visit(other))?;
                    dependencies.newest = dependencies.newest.max(below.newest);
                    dependencies.assigned |= below.assigned;
                    dependencies.doubtful |= below.doubtful;
                    dependencies.missing |= below.missing;
                }
                None if results::NAMES.contains(&atom) => dependencies.missing = true,
                None => {
                    let maybe_forgotten = entry.made <= self.journal.last_forgetting;
                    dependencies.doubtful |= maybe_forgotten && value_of(self.cx, atom).is_none();
                }
            }
        }
        dependencies.missing |= entry.source.is_none();
        if entry.sort == Sort::Computed || entry.source.is_none() {
            dependencies.doubtful |= dependencies.newest > entry.made;
            dependencies = self.write_variables(entry, dependencies)?;
        }
        self.visited.insert(entry.made, dependencies);
        Ok(dependencies)
    }

    /// Returns what they are to those that depend on them.
    fn write_variables(
        &mut self,
        entry: &Entry,
        dependencies: Dependencies,
    ) -> Outcome<'gc, Dependencies> {
        let is_its_own = |name: &&String| {
            self.journal.definitions.get(*name).is_some_and(|latest| latest.made == entry.made)
        };
        let names: Vec<_> = entry.names.iter().filter(is_its_own).collect();
        let partly_redefined = names.len() < entry.names.len();
        let stale = dependencies.assigned || dependencies.doubtful || dependencies.missing;
        let mut values = None;
        if stale || partly_redefined {
            values = names.iter().map(|name| by_value(self.cx, name)).collect::<Outcome<_>>()?;
        }
        match (values, entry.source.as_ref().filter(|_| !dependencies.missing)) {
            (Some(values), _) => {
                self.script.forms.extend::<Vec<_>>(values);
                self.by_value.extend(names.into_iter().cloned());
                return Ok(Dependencies {
                    newest: entry.made,
                    assigned: stale,
                    ..Dependencies::default()
                });
            }
            (None, Some(source)) if dependencies.doubtful => {
                self.script.forms.push(guarded(source))
            }
            (None, Some(source)) => self.script.forms.push(source.clone()),
            (None, None) => self.script.left_out.extend(names.into_iter().cloned()),
        }
        Ok(dependencies)
    }
}

/// `source` in a form whose failure does not keep the rest of the script from loading.
fn guarded(source: &str) -> String {
    format!(
        ";; What this was made from has changed since, so it may fail.\n\
         (guard (failure (#t #f))\n  (eval '(begin {source})))"
    )
}

/// A definition of `name` as the value that it has now.
fn by_value<'gc>(cx: Cx<'gc>, name: &str) -> Outcome<'gc, Option<String>> {
    let Some(value) = value_of(cx, name) else { return Ok(None) };
    let name = printer::brief(cx, cx.symbol(name).into(), usize::MAX);
    if is_datum(cx, value)? {
        let needs_quote = matches!(value.view(), View::Pair(_) | View::Nil | View::Symbol(_));
        let quote = if needs_quote { "'" } else { "" };
        let text = printer::pretty(cx, value, WIDTH)?.replace('\n', "\n   ");
        let gap = if text.contains('\n') { "\n  " } else { " " };
        return Ok(Some(format!("(define {name}{gap}{quote}{text})")));
    }
    let closed = value.to::<Closure>().filter(|closure| closure.len() == 0);
    let source =
        closed.and_then(|closure| closure.code().span).filter(|it| !it.source.is_builtin());
    let lambda = source.map(|span| span.text()).filter(|text| text.starts_with("(lambda"));
    Ok(lambda.map(|lambda| format!("(define {name} {lambda})")))
}

/// Whether what `write` prints of `value` can be read back.
fn is_datum<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> Outcome<'gc, bool> {
    let (mut waiting, mut seen) = (vec![value], HashSet::default());
    while let Some(part) = waiting.pop() {
        cx.poll()?;
        match part.view() {
            View::Pair(_) | View::Vector(_) if !seen.insert(part) => {}
            View::Pair(pair) => waiting.extend([pair.cdr(), pair.car()]),
            View::Vector(vector) => waiting.extend(vector.iter()),
            View::Nil | View::Bool(_) | View::Char(_) => {}
            View::Str(_) | View::Symbol(_) | View::Bytevector(_) => {}
            _ if part.as_number().is_some() => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}
