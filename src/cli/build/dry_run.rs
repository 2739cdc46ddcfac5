//! A dry run: expanding a program without running it, to find its mistakes and the files that it needs.
//!
//! `import`, `define-library` and `load` expand into calls, which the machine would make. Here
//! each is acted out instead, so that the forms after it see the macros that they will see in a
//! real run. `expand::files` notes every file that is found on the way.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use crate::code::Namespace;
use crate::code::form::{Expr, Form, with_stack};
use crate::expand::library::{self, ImportSet, Name};
use crate::expand::{self, files};
use crate::machine::report::{self, Location};
use crate::reader;
use crate::value::{Condition, Cx, Fault, FaultKind, Outcome, Pair, Span, Str, Value};

/// The endings by which a string in a program is taken for the name of a source file.
const SOURCE_EXTENSIONS: [&str; 7] = ["scm", "ss", "sld", "sls", "rusp", "lisp", "lsp"];

/// Expands the program in `path`, and returns a warning for each `load` that may fail later.
pub fn check<'gc>(cx: Cx<'gc>, path: &Path, extra: &[PathBuf]) -> Outcome<'gc, Vec<String>> {
    let forms = reader::read_all(cx, files::open(cx, path)?)?;
    let main = cx.interaction().unwrap_or_else(|| library::program_namespace(cx));
    let (strings, computes_names, warnings) = Default::default();
    let (open, loaded) = (vec![path.to_owned()], HashSet::from_iter([files::tidy(path)]));
    let mut dry_run = DryRun { cx, main, open, loaded, strings, computes_names, warnings };
    dry_run.forms(forms, main)?;
    for path in extra {
        // Only the program knows when and where it is loaded, so it is read but not expanded.
        let forms = reader::read_all(cx, files::open(cx, path)?)?;
        dry_run.within(path, |it| it.data(cx.list(forms)))?;
    }
    Ok(dry_run.warnings)
}

struct DryRun<'gc> {
    cx: Cx<'gc>,
    main: Namespace<'gc>,
    /// The files that are being loaded, outermost first.
    open: Vec<PathBuf>,
    loaded: HashSet<PathBuf>,
    /// The strings so far that look like the names of source files.
    strings: Vec<String>,
    /// Whether `load` has been used on anything but a literal name.
    computes_names: bool,
    warnings: Vec<String>,
}

impl<'gc> DryRun<'gc> {
    fn forms(
        &mut self,
        forms: impl IntoIterator<Item = Value<'gc>>,
        namespace: Namespace<'gc>,
    ) -> Outcome<'gc, ()> {
        for form in forms {
            self.expr(expand::expand(self.cx, form, namespace)?, true)?;
            while let Some(name) = self.strings.pop_if(|_| self.computes_names) {
                self.guess(|it| it.load_if_found(&name))?;
            }
        }
        Ok(())
    }

    /// `certain` tells whether the expression runs whenever its top-level form does.
    fn expr(&mut self, expr: Expr<'gc>, certain: bool) -> Outcome<'gc, ()> {
        match expr.form() {
            // A dialect may put a syntax error off until its form is evaluated.
            Form::Const(value) if let Some(error) = value.to::<Condition>() => {
                self.warn(error.span, &report::describe(self.cx, *value));
            }
            Form::Const(value) => return self.data(*value),
            Form::Call(callee, args) if self.call(*callee, args, expr.span(), certain)? => {
                return Ok(());
            }
            Form::Global(_) if is_load(expr) => self.computed_load(expr.span()),
            _ => {}
        }
        let certain = certain && !matches!(expr.form(), Form::If(..) | Form::Lambda(_));
        let mut parts = Vec::new();
        expr.for_each_part(|part| parts.push(part));
        with_stack(|| parts.into_iter().try_for_each(|part| self.expr(part, certain)))?;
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
                self.import(imports, inside)?;
                self.forms(body.items(), inside)?;
                library::register(self.cx, &Name::parse(name)?, inside, exports)
                    .map_err(|fault| fault.by("define-library"))?;
            }
            (Some("environment"), sets, _) => {
                sets.iter().try_for_each(|&set| self.guess(|it| it.find_library(set)))?;
                return Ok(false);
            }
            (_, [first, ..], _) if is_load(callee) && first.is::<Str>() => {
                for name in constants.iter().filter_map(|name| name.to::<Str>()) {
                    self.load(&name.to_string(), span, certain)?;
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
            if let Some(name) = datum.to::<Str>().map(|name| name.to_string()) {
                let extension = Path::new(&name).extension().unwrap_or_default();
                if SOURCE_EXTENSIONS.iter().any(|known| extension == *known) {
                    self.strings.push(name);
                }
            }
            let Some(pair) = datum.to::<Pair>().filter(|_| seen.insert(datum)) else { continue };
            match pair.car().identifier_symbol().map(|word| word.name()) {
                Some("import") => {
                    for set in pair.cdr().items() {
                        self.guess(|it| it.find_library(set))?;
                    }
                }
                Some("load" | "include") => {
                    let name = pair.cdr().items().next().and_then(|name| name.bare().to::<Str>());
                    self.guess(|it| {
                        name.map_or(Ok(false), |name| it.load_if_found(&name.to_string()))
                    })?;
                }
                _ => {}
            }
            waiting.extend([pair.cdr(), pair.car()]);
        }
        Ok(())
    }

    fn import(&mut self, sets: Value<'gc>, namespace: Namespace<'gc>) -> Outcome<'gc, ()> {
        sets.items().try_for_each(|set| {
            self.find_library(set)?;
            ImportSet::parse(set).import(self.cx, namespace).map_err(|fault| fault.by("import"))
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
        if self.open.contains(&path) {
            let message = format!("the library {name} imports itself, directly or through others");
            return Err(Fault::new(FaultKind::Syntax, message).at(form.span()).by("import"));
        }
        self.file(&path, library::program_namespace(self.cx))
    }

    fn load(&mut self, name: &str, span: Option<Span<'gc>>, certain: bool) -> Outcome<'gc, ()> {
        if self.load_if_found(name)? {
            return Ok(());
        }
        if certain {
            let path = files::locate(self.cx, name, self.open.last().map(PathBuf::as_path));
            return files::open(self.cx, &path).map(|_| ()).map_err(|it| it.at(span).by("load"));
        }
        self.warn(span, &format!("there is no file {name:?} to embed"));
        Ok(())
    }

    /// A `load` in a procedure looks beside the file that calls the procedure, which may be any
    /// of those that are open.
    fn load_if_found(&mut self, name: &str) -> Outcome<'gc, bool> {
        let places = self.open.iter().rev().map(|from| files::locate(self.cx, name, Some(from)));
        let Some(path) = places.into_iter().find(|path| path.is_file()) else { return Ok(false) };
        if self.loaded.insert(files::tidy(&path)) {
            self.file(&path, self.main)?;
        }
        Ok(true)
    }

    /// Follows a lead that the program may never take, so a mistake there is only a warning.
    fn guess<T>(&mut self, follow: impl FnOnce(&mut Self) -> Outcome<'gc, T>) -> Outcome<'gc, ()> {
        match follow(self) {
            Err(fault) if matches!(fault.kind, FaultKind::Read | FaultKind::Syntax) => {
                let span = fault.span;
                self.warn(span, &report::describe(self.cx, fault.into_condition(self.cx).into()));
                Ok(())
            }
            outcome => outcome.map(|_| ()),
        }
    }

    fn computed_load(&mut self, span: Option<Span<'gc>>) {
        self.computes_names = true;
        self.warn(
            span,
            "this load computes its file's name; if that file is not listed, name it with --embed",
        );
    }

    fn file(&mut self, path: &Path, namespace: Namespace<'gc>) -> Outcome<'gc, ()> {
        let forms = reader::read_all(self.cx, files::open(self.cx, path)?)?;
        self.within(path, |it| it.forms(forms, namespace))
    }

    fn within<T>(&mut self, path: &Path, work: impl FnOnce(&mut Self) -> T) -> T {
        self.open.push(path.to_owned());
        let result = with_stack(|| work(self));
        self.open.pop();
        result
    }

    fn warn(&mut self, span: Option<Span<'gc>>, message: &str) {
        let place = span.map(|span| format!("{}: ", Location::of(span))).unwrap_or_default();
        self.warnings.push(format!("warning: {place}{message}"));
    }
}

/// The name under which a built-in library defines the global that `expr` is.
fn builtin_name(expr: Expr<'_>) -> Option<&str> {
    let Form::Global(global) = expr.form() else { return None };
    let root = global.root();
    root.home?.builtin.map(|_| root.name.name())
}

/// A dialect may define a `load` of its own, under a longer name.
fn is_load(expr: Expr<'_>) -> bool {
    builtin_name(expr).is_some_and(|name| name == "load" || name.ends_with("-load"))
}
