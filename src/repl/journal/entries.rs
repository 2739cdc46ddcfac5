//! The latest source of each definition, noted as the forms go by.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::names::{atoms, value_of};
use crate::expand::library::{Name, worded};
use crate::machine::engine::Engine;
use crate::printer;
use crate::value::context::{TopLevelForm, Watcher};
use crate::value::{Cx, Str, Symbol, Value};

/// The longest source that is kept of a form that was given to `eval`, or that wraps its own
/// earlier definition.
const LONGEST_DERIVED: usize = 64 << 10;

#[derive(Default)]
pub struct Journal {
    pub(super) definitions: HashMap<String, Rc<Entry>>,
    /// `define-library` forms by the library's name, and `import` forms by their text.
    pub(super) declarations: HashMap<String, Entry>,
    /// The form that is being evaluated. If that fails, the earlier definitions still stand.
    pending: Option<Entry>,
    /// Counts the entries, to give them an order.
    clock: u64,
    pub(super) last_forgetting: u64,
    /// How many forms and commands have been entered, and who is to hear of each before it runs.
    pub entered: u64,
    pub listener: Option<Listener>,
}

type Listener = Box<dyn Fn(&str)>;

/// The form of an evaluation whose turn it is not.
#[derive(Default)]
pub struct Pending(Option<Entry>);

pub(super) struct Entry {
    pub made: u64,
    pub sort: Sort,
    /// What it defines, or else the key of a declaration.
    pub names: Vec<String>,
    /// `None` if the form holds objects that cannot be written.
    pub source: Option<String>,
}

/// In an order in which they can be loaded.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Sort {
    Library,
    Import,
    Macro,
    /// Procedures and record types, whose definitions look at no variable.
    Inert,
    Computed,
}

impl Journal {
    /// The journal of all that `engine` has evaluated since this was first called.
    pub fn kept_of(engine: &Engine) -> Rc<RefCell<Journal>> {
        let watcher = engine.host.watcher.get_or_init(|| Rc::new(RefCell::new(Journal::default())));
        engine.host.sessions.expected.set(true);
        let watcher: Rc<dyn std::any::Any> = watcher.clone();
        watcher.downcast().expect("only a journal watches")
    }

    fn note<'gc>(&mut self, cx: Cx<'gc>, expanded: &TopLevelForm<'gc>) {
        let form = expanded.form;
        let names = || {
            expanded
                .defined
                .iter()
                .filter_map(|it| it.identifier_symbol())
                .map(|it| it.to_string())
                .collect()
        };
        let (word, operands) = worded(form).unwrap_or_default();
        let (sort, names) = match (word, operands.first()) {
            ("define-library" | "library", Some(&name)) if expanded.imports => {
                (Sort::Library, Name::parse(name).iter().map(Name::to_string).collect())
            }
            _ if expanded.imports => (Sort::Import, Vec::from_iter(source(cx, form))),
            // This may be an `eval` inside the pending form, which then has not ended.
            _ if expanded.defined.is_empty() && form.span().is_none() => return,
            _ if expanded.defined.is_empty() => return self.confirm(),
            _ if expanded.defines_macro => (Sort::Macro, names()),
            _ if is_inert(word, &operands) => (Sort::Inert, names()),
            _ => (Sort::Computed, names()),
        };
        self.confirm();
        self.clock += 1;
        let mut entry = Entry { made: self.clock, sort, names, source: source(cx, form) };
        self.keep_what_it_wraps(cx, &mut entry);
        self.pending = Some(entry);
    }

    /// `(define f (memoize f))` means nothing without the definition before it.
    fn keep_what_it_wraps(&self, cx: Cx<'_>, entry: &mut Entry) {
        if let (Sort::Computed, [name], Some(source)) =
            (entry.sort, &entry.names[..], &entry.source)
            && let Some(Entry { source: Some(earlier), .. }) =
                self.definitions.get(name).map(|it| &**it)
            && value_of(cx, name).is_some_and(Value::is_procedure)
            && atoms(cx, source).iter().filter(|&atom| atom == name).count() > 1
        {
            let both = format!("{earlier}\n{source}");
            entry.source = (both.len() <= LONGEST_DERIVED).then_some(both);
        }
    }

    pub fn enter(&mut self, text: &str) {
        self.entered += 1;
        self.listener.iter().for_each(|hear| hear(text));
    }

    /// The form that was being evaluated has run to its end.
    pub fn confirm(&mut self) {
        let Some(entry) = self.pending.take() else { return };
        if entry.sort > Sort::Import {
            let entry = Rc::new(entry);
            self.definitions.extend(entry.names.iter().map(|it| (it.clone(), Rc::clone(&entry))));
        } else if let Some(key) = entry.names.first().cloned() {
            // A library keeps its place before those that import it.
            let earlier = self.declarations.get(&key).filter(|_| entry.sort == Sort::Library);
            let made = earlier.map_or(entry.made, |earlier| earlier.made);
            self.declarations.insert(key, Entry { made, ..entry });
        }
    }

    /// A form that was expanded and has not been confirmed did not run to its end.
    pub fn abandon(&mut self) {
        self.pending = None;
    }

    /// Evaluations that take turns each have a form under way.
    pub fn exchange_pending(&mut self, other: &mut Pending) {
        std::mem::swap(&mut self.pending, &mut other.0);
    }

    pub fn forget(&mut self, name: &str) {
        self.definitions.remove(name);
        self.last_forgetting = self.clock;
    }
}

/// The words for the sorts in a saved session.
const SORTS: [(&str, Sort); 5] = [
    ("library", Sort::Library),
    ("import", Sort::Import),
    ("macro", Sort::Macro),
    ("procedure", Sort::Inert),
    ("variable", Sort::Computed),
];

impl Watcher for RefCell<Journal> {
    fn note<'gc>(&self, cx: Cx<'gc>, form: &TopLevelForm<'gc>) {
        self.borrow_mut().note(cx, form);
    }

    /// Each is `(SORT (NAME ...) TEXT)`, oldest first.
    fn notes<'gc>(&self, cx: Cx<'gc>) -> Vec<Value<'gc>> {
        let journal = self.borrow();
        let definitions = journal.definitions.values().map(Rc::as_ref);
        let mut entries: Vec<_> = definitions.chain(journal.declarations.values()).collect();
        entries.sort_by_key(|entry| entry.made);
        entries.dedup_by_key(|entry| entry.made);
        let note = |entry: &Entry| {
            let names = entry.names.iter().map(|name| cx.symbol(name).into());
            let text = entry.source.as_deref().map_or(Value::FALSE, |it| Str::new(cx, it).into());
            let sort = cx.symbol(SORTS[entry.sort as usize].0).into();
            cx.list([sort, cx.list(names.collect::<Vec<_>>()), text])
        };
        entries.into_iter().map(note).collect()
    }

    fn recall(&self, note: Value<'_>) {
        let Ok(&[sort, names, text]) = note.list_to_vec().as_deref() else { return };
        let sort = SORTS.iter().find(|it| Some(it.0) == sort.to().map(Symbol::name));
        let Some(&(_, sort)) = sort else { return };
        let names =
            names.items().filter_map(Value::to::<Symbol>).map(|it| it.to_string()).collect();
        let source = text.to::<Str>().map(|text| text.to_string());
        let mut journal = self.borrow_mut();
        journal.confirm();
        journal.clock += 1;
        journal.pending = Some(Entry { made: journal.clock, sort, names, source });
        journal.confirm();
    }
}

fn is_inert(word: &str, operands: &[Value]) -> bool {
    let is_lambda = |form| matches!(worded(form), Some(("lambda" | "case-lambda", _)));
    match (word, operands) {
        ("define-record-type" | "defn", _) => true,
        ("define" | "def", &[_, value]) if is_lambda(value) => true,
        ("define", [target, ..]) => target.identifier_symbol().is_none(),
        _ => false,
    }
}

fn source<'gc>(cx: Cx<'gc>, form: Value<'gc>) -> Option<String> {
    match form.span() {
        Some(span) => Some(span.text().trim().to_owned()),
        None => Some(printer::brief(cx, form, LONGEST_DERIVED))
            .filter(|text| text.ends_with(')') && !text.contains("#<")),
    }
}
