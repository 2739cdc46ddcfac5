//! A dry run: expanding a program without running it, to find its mistakes and the files that it needs.
//!
//! `import`, `define-library` and `load` expand into calls, which the machine would make. Here
//! each is acted out instead, so that the forms after it see the macros that they will see in a
//! real run. A mistake is noted and passed over: only a limit or an interrupt ends a dry run.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashSet;

use super::guesses::{self, unknown};
use super::uses::{Uses, builtin_name};
use crate::code::Namespace;
use crate::code::form::{Expr, Form, with_stack};
use crate::expand::library::{self, ImportSet, Name};
use crate::expand::notes::Notes;
use crate::expand::{self, files, forward_declarations, globals};
use crate::value::{Cx, Fault, FaultKind, Outcome, Pair, Source, Span, Str, Value};

/// The endings by which a name is taken for that of a source file.
const SOURCE_EXTENSIONS: [&str; 7] = ["scm", "ss", "sld", "sls", "rusp", "lisp", "lsp"];

pub struct DryRun<'gc> {
    pub cx: Cx<'gc>,
    pub main: Namespace<'gc>,
    /// The mistakes that stop a run when their top-level form is reached.
    pub mistakes: Vec<Fault<'gc>>,
    pub doubts: Vec<Doubt<'gc>>,
    pub notes: Rc<RefCell<Notes<'gc>>>,
    pub(super) uses: Uses<'gc>,
    /// Each top-level form and library, with its namespace. A library comes before its body.
    pub(super) regions: Vec<(Span<'gc>, Namespace<'gc>)>,
    /// The namespaces that may have names which the dry run has not seen.
    pub(super) incomplete: Vec<Namespace<'gc>>,
    /// The files that the program may never load.
    pub(super) guessed: Vec<Source<'gc>>,
    guessing: bool,
    /// The files that are being loaded, outermost first.
    open: Vec<PathBuf>,
    loaded: HashSet<PathBuf>,
    /// The strings so far that look like the names of source files.
    strings: Vec<String>,
    /// Whether `load` has been used on anything but a literal name.
    computes_names: bool,
}

/// Something that may or may not go wrong in a run.
pub enum Doubt<'gc> {
    /// A syntax error that the dialect raises only when its expression is evaluated.
    Deferred(Fault<'gc>),
    /// A mistake in a file that the program may never load.
    OnGuess(Fault<'gc>),
    /// A `load` that may never be reached, of a file that is not there.
    MissingFile(Option<Span<'gc>>, String),
    ComputedLoad(Option<Span<'gc>>),
}

impl<'gc> DryRun<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        DryRun {
            cx,
            main: cx.interaction().unwrap_or_else(|| library::program_namespace(cx)),
            mistakes: Vec::new(),
            doubts: Vec::new(),
            notes: Rc::default(),
            uses: Uses::default(),
            regions: Vec::new(),
            incomplete: Vec::new(),
            guessed: Vec::new(),
            guessing: false,
            open: Vec::new(),
            loaded: HashSet::default(),
            strings: Vec::new(),
            computes_names: false,
        }
    }

    /// Expands the program in `path`.
    pub fn program(&mut self, path: &Path) -> Outcome<'gc, ()> {
        let forms = self.read(files::read(self.cx, path)?, None)?;
        if library::declares_imports(self.cx, &forms) {
            self.main = library::program_namespace(self.cx);
        }
        self.loaded.insert(files::tidy(path));
        self.open.push(path.to_owned());
        forward_declarations::declare(self.cx, forms.iter().copied(), self.main)?;
        self.forms(forms, self.main)
    }

    /// Reads a file but does not expand it, as only the program knows when and where that is done.
    pub fn data_file(&mut self, path: &Path) -> Outcome<'gc, ()> {
        let forms = self.read(files::read(self.cx, path)?, None)?;
        self.within(path, |it| it.data(it.cx.list(forms)))
    }

    fn forms(
        &mut self,
        forms: impl IntoIterator<Item = Value<'gc>>,
        namespace: Namespace<'gc>,
    ) -> Outcome<'gc, ()> {
        for form in forms {
            self.regions.extend(form.span().map(|span| (span, namespace)));
            let expanded = expand::expand_noting(self.cx, form, namespace, &self.notes);
            self.take_mistakes(expand::options_in(self.cx, namespace).run_time_errors);
            let unseen = std::mem::take(&mut self.notes.borrow_mut().unseen);
            self.incomplete.extend(unseen.contains(&true).then_some(namespace));
            self.notes.borrow_mut().damaged.extend(form.span().filter(|_| unseen.contains(&false)));
            let mut failed = std::mem::take(&mut self.notes.borrow_mut().failed);
            match expanded {
                Ok(expr) => self.expr(expr, true)?,
                Err(fault) => {
                    self.mistake(fault)?;
                    failed.push(form);
                }
            }
            failed.into_iter().try_for_each(|it| guesses::define_names(self.cx, it, namespace))?;
            while let Some(name) = self.strings.pop_if(|_| self.computes_names) {
                self.guess(|it| it.load_if_found(&name, None))?;
            }
        }
        Ok(())
    }

    /// `certain` tells whether the expression runs whenever its top-level form does.
    fn expr(&mut self, expr: Expr<'gc>, certain: bool) -> Outcome<'gc, ()> {
        self.cx.poll()?;
        self.uses.add(self.cx, expr, certain)?;
        match expr.form() {
            Form::Const(value) => return self.data(*value),
            Form::Call(callee, args) if self.call(*callee, args, expr.span(), certain)? => {
                return Ok(());
            }
            Form::Global(_) if is_load(expr) => {
                self.computes_names = true;
                self.doubt_load(Doubt::ComputedLoad(expr.span()));
            }
            _ => {}
        }
        let mut parts = Vec::new();
        expr.for_each_part(|part| parts.push(part));
        for (index, part) in parts.into_iter().enumerate() {
            let waits = matches!((expr.form(), index), (Form::If(..), 1..) | (Form::Lambda(_), _));
            with_stack(|| self.expr(part, certain && !waits))?;
        }
        if let Form::Define(global, _) = expr.form() {
            // Any value will do: it hides a macro of this name, and lets a library export it.
            global.define(self.cx, Value::UNSPECIFIED);
        }
        Ok(())
    }

    /// Acts out a call that would evaluate forms, and tells whether it was one.
    fn call(
        &mut self,
        callee: Expr<'gc>,
        args: &[Expr<'gc>],
        span: Option<Span<'gc>>,
        certain: bool,
    ) -> Outcome<'gc, bool> {
        let constants: Vec<_> = args.iter().map_while(|arg| arg.as_constant()).collect();
        let namespace = constants.last().and_then(|last| last.to::<Namespace>());
        match (builtin_name(callee), &constants[..], namespace) {
            (Some("%import"), [sets, _], Some(namespace)) => self.import(*sets, namespace)?,
            (Some("%eval-all"), [forms, _], Some(namespace)) => {
                self.forms(forms.items(), namespace)?;
            }
            (Some("%define-library"), &[name, imports, body, exports], _) => {
                let inside = library::program_namespace(self.cx);
                self.regions.extend(span.map(|span| (span, inside)));
                self.import(imports, inside)?;
                self.forms(body.items(), inside)?;
                self.register(&Name::parse(name)?, inside, exports)?;
            }
            (Some("environment"), sets, _) => {
                sets.iter().try_for_each(|&set| self.guess(|it| it.find_library(set)))?;
                return Ok(false);
            }
            (_, [first, ..], _) if is_load(callee) && first.is::<Str>() => {
                for (name, arg) in constants.iter().zip(args) {
                    let Some(name) = name.to::<Str>() else { continue };
                    let loaded = self.load(&name.to_string(), arg.span(), certain);
                    loaded.or_else(|fault| self.lack(self.main, fault.at(span).by("load")))?;
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Looks through data that the program may give to `load` or `eval`.
    fn data(&mut self, datum: Value<'gc>) -> Outcome<'gc, ()> {
        let (mut waiting, mut seen) = (vec![datum], HashSet::default());
        while let Some(datum) = waiting.pop().map(Value::bare) {
            self.cx.check_interrupt()?;
            let name = datum.to::<Str>().map(|name| name.to_string());
            self.strings.extend(name.filter(|name| is_source_name(name.as_ref())));
            let Some(pair) = datum.to::<Pair>().filter(|_| seen.insert(datum)) else { continue };
            match pair.car().identifier_symbol().map(|word| word.name()) {
                Some("import") => {
                    for set in pair.cdr().items() {
                        self.guess(|it| it.find_library(set))?;
                    }
                }
                Some("load" | "include") => {
                    if let Some(name) = pair.cdr().items().next().and_then(|it| it.bare().to()) {
                        self.guess(|it| it.load_if_found(&Str::to_string(&name), None))?;
                    }
                }
                _ => {}
            }
            waiting.extend([pair.cdr(), pair.car()]);
        }
        Ok(())
    }

    fn import(&mut self, sets: Value<'gc>, namespace: Namespace<'gc>) -> Outcome<'gc, ()> {
        sets.items().try_for_each(|set| {
            let found = self.find_library(set);
            let imported = found.and_then(|()| ImportSet::parse(set).import(self.cx, namespace));
            imported.or_else(|fault| self.lack(namespace, fault.at(set.span()).by("import")))
        })
    }

    /// Loads the library that `set` imports from, if that is a file on the library path.
    fn find_library(&mut self, set: Value<'gc>) -> Outcome<'gc, ()> {
        let form = ImportSet::parse(set).library;
        let name = Name::parse(form).ok().filter(|name| !name.is_loaded(self.cx));
        let Some((name, path)) = name.and_then(|name| name.file(self.cx).map(|it| (name, it)))
        else {
            return Ok(());
        };
        if self.open.iter().any(|open| files::tidy(open) == files::tidy(&path)) {
            let message = format!("the library {name} imports itself, directly or through others");
            return Err(Fault::new(FaultKind::Syntax, message).at(form.span()).by("import"));
        }
        self.file(&path, form.span(), library::program_namespace(self.cx))
    }

    /// A name that the library lacks is exported all the same, so that importers are not blamed.
    fn register(
        &mut self,
        name: &Name,
        inside: Namespace<'gc>,
        specs: Value<'gc>,
    ) -> Outcome<'gc, ()> {
        let cx = self.cx;
        for spec in specs.items() {
            let Err(fault) = library::export(cx, name, inside, spec) else { continue };
            if let Some(lacking) = fault.irritants.first().and_then(|it| it.identifier_symbol()) {
                globals::resolve(cx, inside, lacking)?.define(cx, unknown());
            }
            if !self.incomplete.contains(&inside) {
                self.mistake(fault.by("define-library"))?;
            }
        }
        let sound = specs.items().filter(|&spec| library::export(cx, name, inside, spec).is_ok());
        library::register(cx, name, inside, cx.list(sound.collect::<Vec<_>>()))
    }

    fn load(&mut self, name: &str, span: Option<Span<'gc>>, certain: bool) -> Outcome<'gc, ()> {
        if self.load_if_found(name, span)? {
            return Ok(());
        }
        if certain {
            let path = files::locate(self.cx, name, self.open.last().map(PathBuf::as_path));
            return files::open(self.cx, &path).map(drop);
        }
        self.doubt_load(Doubt::MissingFile(span, name.into()));
        Ok(())
    }

    /// A `load` in a procedure looks beside the file that calls the procedure, which may be any
    /// of those that are open.
    fn load_if_found(&mut self, name: &str, span: Option<Span<'gc>>) -> Outcome<'gc, bool> {
        let cx = self.cx;
        let mut places = self.open.iter().rev().map(|from| files::locate(cx, name, Some(from)));
        let Some(path) = places.find(|path| path.is_file() || files::is_embedded(cx, path)) else {
            return Ok(false);
        };
        if self.loaded.insert(files::tidy(&path)) {
            self.file(&path, span, self.main)?;
        }
        Ok(true)
    }

    fn file(
        &mut self,
        path: &Path,
        named_at: Option<Span<'gc>>,
        namespace: Namespace<'gc>,
    ) -> Outcome<'gc, ()> {
        let source = files::open(self.cx, path)?;
        files::expect_own_dialect(self.cx, source)?;
        let forms = self.read(source, named_at)?;
        forward_declarations::declare(self.cx, forms.iter().copied(), namespace)?;
        self.within(path, |it| it.forms(forms, namespace))
    }

    fn read(
        &mut self,
        source: Source<'gc>,
        named_at: Option<Span<'gc>>,
    ) -> Outcome<'gc, Vec<Value<'gc>>> {
        self.guessed.extend(self.guessing.then_some(source));
        let forms = self.notes.borrow_mut().read(self.cx, source, named_at, false);
        self.take_mistakes(false);
        forms.map(|forms| expand::modules::of_file(self.cx, forms))
    }

    fn within<T>(&mut self, path: &Path, work: impl FnOnce(&mut Self) -> T) -> T {
        self.open.push(path.to_owned());
        let result = with_stack(|| work(self));
        self.open.pop();
        result
    }

    /// Follows a lead that the program may never take.
    fn guess<T>(&mut self, follow: impl FnOnce(&mut Self) -> Outcome<'gc, T>) -> Outcome<'gc, ()> {
        let was_guessing = std::mem::replace(&mut self.guessing, true);
        let outcome = follow(self).map(drop).or_else(|fault| self.mistake(fault));
        self.guessing = was_guessing;
        outcome
    }

    /// Notes a `load` whose file is not known.
    fn doubt_load(&mut self, doubt: Doubt<'gc>) {
        self.doubts.push(doubt);
        self.incomplete.push(self.main);
    }

    /// Notes a mistake that has kept some names from `namespace`.
    fn lack(&mut self, namespace: Namespace<'gc>, fault: Fault<'gc>) -> Outcome<'gc, ()> {
        self.incomplete.push(namespace);
        self.mistake(fault)
    }

    fn mistake(&mut self, fault: Fault<'gc>) -> Outcome<'gc, ()> {
        self.notes.borrow_mut().mistake(fault)?;
        self.take_mistakes(false);
        Ok(())
    }

    fn take_mistakes(&mut self, syntax_is_deferred: bool) {
        for fault in self.notes.borrow_mut().mistakes.drain(..) {
            if self.guessing {
                self.doubts.push(Doubt::OnGuess(fault));
            } else if syntax_is_deferred && fault.kind == FaultKind::Syntax {
                self.doubts.push(Doubt::Deferred(fault));
            } else {
                self.mistakes.push(fault);
            }
        }
    }
}

pub fn is_source_name(name: &Path) -> bool {
    name.extension().is_some_and(|ending| SOURCE_EXTENSIONS.iter().any(|known| ending == *known))
}

/// A dialect may define a `load` of its own, under a longer name.
fn is_load(expr: Expr<'_>) -> bool {
    builtin_name(expr).is_some_and(|name| name == "load" || name.ends_with("-load"))
}
