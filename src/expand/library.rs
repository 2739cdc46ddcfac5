//! `define-library` and `import`.
//!
//! A library's body must run before its importer is expanded, and the expander runs nothing. So
//! both forms expand into calls of procedures in `(cekko internal)`, which come back to the
//! functions here, through builtins, between evaluations.

use std::fmt;
use std::path::PathBuf;

use foldhash::{HashMap, HashSet};

use super::catalog::{self, Library};
use super::expander::{Expander, Use};
use super::{datum, files, globals, hosted, other_schemes, special, suggest};
use crate::code::form::Expr;
use crate::code::{Global, Namespace};
use crate::value::{Cx, Fault, FaultKind, Outcome, Pair, Symbol, Value};

/// A library's name, such as `(srfi 1)`.
#[derive(PartialEq, Eq)]
pub struct Name(Vec<String>);

impl Name {
    pub fn parse(form: Value<'_>) -> Outcome<'_, Name> {
        let part = |part: Value| match part.identifier_symbol() {
            Some(symbol) => Some(symbol.to_string()),
            None => part.bare().as_fixnum().filter(|&n| n >= 0).map(|n| n.to_string()),
        };
        let mut parts = form.bare().list_to_vec().ok();
        // R6RS ends a name with a version.
        parts.as_mut().map(|parts| parts.pop_if(|last| last.bare().list_to_vec().is_ok()));
        let parts = parts.filter(|parts| !parts.is_empty());
        let parts = parts.and_then(|parts| parts.into_iter().map(part).collect());
        parts.map(Name).ok_or_else(|| bad(form, "expected a library name, got"))
    }

    /// The name that has this key in [`Cx::libraries`].
    pub fn of_key(key: Symbol<'_>) -> Name {
        Name(key.name().split(' ').map(String::from).collect())
    }

    fn key<'gc>(&self, cx: Cx<'gc>) -> Value<'gc> {
        cx.symbol(&self.0.join(" ")).into()
    }

    fn defined<'gc>(&self, cx: Cx<'gc>) -> Option<Namespace<'gc>> {
        if self.0.join(" ") == hosted::NAME {
            return Some(hosted::inside(cx));
        }
        cx.libraries().get(cx, self.key(cx))?.to()
    }

    /// The built-in libraries that it stands for. One that the first release lacked gives way to a
    /// user's `.sld` file, which a program of that release would have got.
    fn builtin(&self, cx: Cx<'_>) -> Vec<&'static Library> {
        let name = self.0.join(" ");
        let parts = other_schemes::libraries(&name);
        let parts = parts.iter().filter_map(|part| catalog::library(cx, part));
        let mut parts = Vec::from_iter(parts.filter(|library| library.name != catalog::INTERNAL));
        if !parts.is_empty()
            && other_schemes::is_later(&name)
            && self.file_with(cx, &["sld"]).is_some()
        {
            parts.clear();
        }
        parts
    }

    pub fn is_loaded(&self, cx: Cx<'_>) -> bool {
        self.defined(cx).is_some() || !self.builtin(cx).is_empty()
    }

    /// The file on the library path that should define the library.
    pub fn file(&self, cx: Cx<'_>) -> Option<PathBuf> {
        self.file_with(cx, &["sld", "sls", "chezscheme.sls", "ss", "scm"])
    }

    fn file_with(&self, cx: Cx<'_>, endings: &[&str]) -> Option<PathBuf> {
        let (stem, folders) = (self.0.join("/"), folders(cx));
        let names = endings.iter().map(|ending| format!("{stem}.{ending}"));
        files::first(
            cx,
            names.flat_map(|name| folders.iter().map(move |folder| folder.join(&name))),
        )
    }

    /// The fault for a library that is nowhere to be found.
    pub fn not_found<'gc>(&self, cx: Cx<'gc>) -> Fault<'gc> {
        let help = if let Some(advice) = suggest::library(cx, &self.0) {
            advice
        } else if cx.options().grants.files || cx.options().grants.sources {
            format!("no folder on the library path has {}.sld; add one with -I", self.0.join("/"))
        } else {
            "the sandbox gives no access to files, so only built-in libraries can be found".into()
        };
        Fault::new(FaultKind::Syntax, format!("there is no library {self}")).with_help(help)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({})", self.0.join(" "))
    }
}

/// The library path.
pub fn folders(cx: Cx<'_>) -> Vec<PathBuf> {
    [&cx.host.added_library_path.borrow()[..], &cx.options().library_path].concat()
}

pub fn exists(cx: Cx<'_>, name: &Name) -> bool {
    name.is_loaded(cx) || name.file(cx).is_some()
}

fn bad<'gc>(form: Value<'gc>, message: &str) -> Fault<'gc> {
    Fault::new(FaultKind::Syntax, message).at(form.span()).about(form)
}

pub(super) fn import<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    x.operands(used, 0)?;
    x.call_internal("%import", [x.constant(used.operands), x.constant(x.namespace)])
}

pub(super) fn define_library<'gc>(
    x: &mut Expander<'gc>,
    used: Use<'gc>,
) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, 1)?;
    Name::parse(operands[0])?;
    let mut parts = Declarations::default();
    x.declarations(&operands[1..], &mut parts).map_err(|fault| fault.by("define-library"))?;
    let lists = [parts.imports, parts.body, parts.exports].map(|list| x.constant(x.cx.list(list)));
    x.call_internal("%define-library", [&[x.constant(operands[0])][..], &lists].concat())
}

#[derive(Default)]
struct Declarations<'gc> {
    imports: Vec<Value<'gc>>,
    body: Vec<Value<'gc>>,
    exports: Vec<Value<'gc>>,
}

impl<'gc> Expander<'gc> {
    fn declarations(
        &mut self,
        forms: &[Value<'gc>],
        into: &mut Declarations<'gc>,
    ) -> Outcome<'gc, ()> {
        forms.iter().try_for_each(|&form| self.inside(form, |x| x.declaration(form, into)))
    }

    fn declaration(&mut self, form: Value<'gc>, into: &mut Declarations<'gc>) -> Outcome<'gc, ()> {
        let (word, operands) = worded(form).unwrap_or_default();
        self.scratch.hold(3 * size_of_val(&*operands))?;
        match word {
            "export" => into.exports.extend(operands),
            "import" => into.imports.extend(operands),
            "begin" => into.body.extend(operands),
            "include" | "include-ci" => {
                into.body.extend(self.included(&operands, word != "include")?)
            }
            "include-library-declarations" => {
                self.declarations(&self.included(&operands, false)?, into)?
            }
            "cond-expand" => {
                let chosen = self.chosen_clause(&operands)?;
                self.declarations(&chosen, into)?;
            }
            _ => {
                let help = "definitions go inside (begin ...)";
                return Err(self
                    .error("expected a library declaration, got")
                    .about(form)
                    .with_help(help));
            }
        }
        Ok(())
    }
}

/// The first word of a list, and the items after it.
pub fn worded(form: Value<'_>) -> Option<(&str, Vec<Value<'_>>)> {
    let pair = form.bare().to::<Pair>()?;
    Some((pair.car().identifier_symbol()?.name(), pair.cdr().list_to_vec().ok()?))
}

/// Makes a library whose body has run in `inside` available under `name`.
pub fn register<'gc>(
    cx: Cx<'gc>,
    name: &Name,
    inside: Namespace<'gc>,
    specs: Value<'gc>,
) -> Outcome<'gc, ()> {
    let mut exports = Vec::new();
    for spec in specs.items() {
        cx.poll_at(exports.len())?;
        exports.push(export(cx, name, inside, spec)?);
    }
    inside.exports.set(cx, cx.list(exports));
    publish(cx, name, inside);
    Ok(())
}

/// Makes a library whose exports are set available under `name`.
pub fn publish<'gc>(cx: Cx<'gc>, name: &Name, inside: Namespace<'gc>) {
    if let Some(earlier) = name.defined(cx) {
        // Whoever imported the earlier definition gets this one, and so lets go of that.
        let successors: HashMap<_, _> = exported(inside).collect();
        for (outer, global) in exported(earlier) {
            successors.get(&outer).into_iter().for_each(|&it| global.hand_over(cx, it));
        }
    }
    cx.libraries().set(cx, name.key(cx), inside.into());
}

/// The name that `spec` exports, paired with its global.
pub fn export<'gc>(
    cx: Cx<'gc>,
    name: &Name,
    inside: Namespace<'gc>,
    spec: Value<'gc>,
) -> Outcome<'gc> {
    let (inner, outer) = match worded(spec) {
        Some(("rename", names)) if names.len() == 2 => (names[0], names[1]),
        _ => (spec, spec),
    };
    let global = globals::resolve(cx, inside, symbol(inner)?)?;
    if global.get().is_none() && global.root() == global {
        return Err(bad(inner, &format!("{name} exports a name that it does not define:")));
    }
    Ok(cx.cons(symbol(outer)?, global))
}

/// The names that a user's library exports, with their globals.
fn exported(inside: Namespace<'_>) -> impl Iterator<Item = (Value<'_>, Global<'_>)> {
    let exports = inside.exports.get().items().filter_map(Value::to::<Pair>);
    exports.filter_map(|export| Some((export.car(), export.cdr().to()?)))
}

fn symbol(form: Value<'_>) -> Outcome<'_, Symbol<'_>> {
    form.identifier_symbol().ok_or_else(|| bad(form, "expected a name, got"))
}

/// An import set taken apart: a library, and what is done to its names, innermost first.
pub struct ImportSet<'gc> {
    pub library: Value<'gc>,
    filters: Vec<(&'gc str, Vec<Value<'gc>>)>,
}

/// The most `only`, `except`, `prefix` and `rename` forms that may nest.
const MAX_FILTERS: usize = 1000;

impl<'gc> ImportSet<'gc> {
    pub fn parse(form: Value<'gc>) -> Self {
        let mut set = ImportSet { library: form, filters: Vec::new() };
        for _ in 0..MAX_FILTERS {
            let mut items = set.library.bare().list_to_vec().unwrap_or_default();
            let word = items.first().and_then(|it| it.identifier_symbol()).map(Symbol::name);
            let is_list = |at: usize| items.get(at).is_some_and(|it| it.bare().is::<Pair>());
            match word {
                Some(word @ ("only" | "except" | "prefix" | "rename")) if is_list(1) => {
                    set.filters.insert(0, (word, items.split_off(2)));
                }
                Some("for" | "library") if is_list(1) => {}
                None if is_list(0) => {
                    set.filters.splice(..0, guile_filters(&items[1..]));
                    items.insert(0, Value::NIL);
                }
                _ => break,
            }
            set.library = items[1];
        }
        set
    }

    /// Makes the set's names visible in `namespace`. Its library must be loaded.
    pub fn import(&self, cx: Cx<'gc>, namespace: Namespace<'gc>) -> Outcome<'gc, ()> {
        let name = Name::parse(self.library)?;
        let mut names: Vec<(Symbol, Export)> = match (name.defined(cx), name.builtin(cx)) {
            (Some(inside), _) => exported(inside)
                .filter_map(|(name, global)| Some((name.to()?, Export::Loaded(global))))
                .collect(),
            (None, libraries) if !libraries.is_empty() => {
                let mut names = Vec::new();
                for &library in libraries.iter().rev() {
                    let symbols = library.exports().map(|name| cx.symbol(name));
                    let waits = |&name: &Symbol<'gc>| {
                        self.filters.is_empty() && namespace.find(cx, name).is_none()
                    };
                    names.extend(
                        symbols
                            .filter(|it| !waits(it))
                            .map(|it| (it, Export::Builtin(library, it))),
                    );
                    if self.filters.is_empty() {
                        // The names that have not been mentioned yet can wait until they are.
                        let inside = globals::inside(cx, library).into();
                        let others: Vec<_> =
                            namespace.fallbacks.get().items().filter(|&it| it != inside).collect();
                        namespace.fallbacks.set(cx, cx.cons(inside, cx.list(others)));
                    }
                }
                names
            }
            (None, _) => return Err(name.not_found(cx).at(self.library.span())),
        };
        for (word, operands) in &self.filters {
            filter(cx, &mut names, word, operands)?;
        }
        for (index, (name, export)) in names.into_iter().enumerate() {
            cx.poll_at(index)?;
            let origin = match export {
                Export::Loaded(global) => Some(global),
                Export::Builtin(library, name) => {
                    globals::offered(cx, [library].into_iter(), name)?
                }
            };
            let name = globals::key(cx, namespace, name);
            let global = namespace.declare(cx, name);
            namespace.bind(cx, name, global);
            origin.into_iter().for_each(|origin| global.follow(cx, origin));
        }
        Ok(())
    }
}

/// Guile takes `:name` for `#:name` in a module's options.
pub(super) fn option_name(option: Value<'_>) -> Option<&str> {
    let keyword = option.bare().to::<crate::value::Keyword>().map(|it| it.symbol().name());
    keyword.or_else(|| option.identifier_symbol()?.name().strip_prefix(':'))
}

/// The options of Guile's `((library) #:select (name ...) #:prefix prefix)`, as filters.
fn guile_filters<'gc>(options: &[Value<'gc>]) -> Vec<(&'gc str, Vec<Value<'gc>>)> {
    let mut filters = Vec::new();
    for &[option, value] in options.array_windows() {
        let items = Vec::from_iter(value.bare().items());
        filters.extend(match option_name(option) {
            Some("select") => Some(("select", items)),
            Some("hide") => Some(("except", items)),
            Some("prefix") => Some(("prefix", vec![value])),
            // It is `(symbol-prefix-proc 'prefix)`.
            Some("renamer") => Some((
                "prefix",
                Vec::from_iter(items.last().and_then(|it| datum::two_items(*it)).map(|it| it.1)),
            )),
            _ => None,
        });
    }
    filters.sort_by_key(|(word, _)| *word == "prefix");
    filters
}

enum Export<'gc> {
    Loaded(Global<'gc>),
    Builtin(&'static Library, Symbol<'gc>),
}

fn filter<'gc>(
    cx: Cx<'gc>,
    names: &mut Vec<(Symbol<'gc>, Export<'gc>)>,
    word: &str,
    operands: &[Value<'gc>],
) -> Outcome<'gc, ()> {
    cx.poll()?;
    let exported: HashSet<Value> = names.iter().map(|&(name, _)| name.into()).collect();
    let known = |form: Value<'gc>| {
        let name = Value::from(symbol(form)?);
        let found = exported.contains(&name);
        found.then_some(name).ok_or_else(|| bad(form, "the library does not export"))
    };
    match (word, operands) {
        ("prefix", &[prefix]) => {
            let prefix = symbol(prefix)?;
            names.iter_mut().for_each(|(name, _)| *name = cx.symbol(&format!("{prefix}{name}")));
        }
        ("prefix", _) => {
            return Err(bad(cx.list(operands.iter().copied()), "expected one prefix, got"));
        }
        ("select", _) => {
            let halves =
                |&it: &Value<'gc>| it.bare().to().map_or([it; 2], |it: Pair| [it.car(), it.cdr()]);
            let halves = Vec::from_iter(operands.iter().map(halves));
            filter(cx, names, "only", &Vec::from_iter(halves.iter().map(|it| it[0])))?;
            filter(cx, names, "rename", &Vec::from_iter(halves.into_iter().map(|it| cx.list(it))))?;
        }
        ("rename", _) => {
            let renaming = |&form: &Value<'gc>| match datum::two_items(form) {
                Some((old, new)) => Ok((known(old)?, symbol(new)?)),
                None => Err(bad(form, "expected (old-name new-name), got")),
            };
            let renamings: HashMap<_, _> =
                operands.iter().rev().map(renaming).collect::<Outcome<_>>()?;
            for (name, _) in names {
                *name = renamings.get(&Value::from(*name)).copied().unwrap_or(*name);
            }
        }
        _ => {
            let listed: HashSet<_> =
                operands.iter().map(|&form| known(form)).collect::<Outcome<_>>()?;
            names.retain(|&(name, _)| listed.contains(&name.into()) == (word == "only"));
        }
    }
    Ok(())
}

/// Whether `forms` are a program that says what it imports, and so sees nothing else. In a
/// dialect an `import` only adds. So it does if it names neither report, as in a script for Guile or Chez.
pub fn declares_imports(cx: Cx<'_>, forms: &[Value<'_>]) -> bool {
    let forms = forms.iter().map(|&form| worded(form));
    let imports = forms
        .skip_while(|form| matches!(form, Some(("define-library" | "library", _))))
        .map_while(|form| form.filter(|(word, _)| *word == "import"));
    let is_base = |set| {
        let name = Name::parse(ImportSet::parse(set).library).map(|it| it.0.join(" "));
        name.is_ok_and(|it| it.starts_with("scheme ") || it == "rnrs")
    };
    cx.options().expander.prelude.is_none() && imports.flat_map(|(_, sets)| sets).any(is_base)
}

/// A namespace that has only `import` and `define-library`, and `cond-expand` to choose them by.
pub fn program_namespace(cx: Cx<'_>) -> Namespace<'_> {
    let namespace = globals::namespace_seeing(cx, ["cekko program"]);
    let cond_expand = special::keyword(cx, "cond-expand");
    namespace.declare(cx, cond_expand.name).define(cx, cond_expand.into());
    namespace
}
