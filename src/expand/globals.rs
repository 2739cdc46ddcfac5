//! Top-level names: finding the global that a symbol means, and loading it on first use.

use super::catalog::{self, Definition, Library};
use super::expander::{Expander, options_in};
use super::other_schemes::STANDARD;
use super::scan::{Scan, Target};
use super::special;
use crate::code::{Global, Namespace};
use crate::reader;
use crate::syntax::Macro;
use crate::value::source::Origin;
use crate::value::{Cx, Fault, Outcome, Source, Symbol, Value};

/// What a file with no `import`, and the REPL, can see. An earlier library wins.
pub fn standard(cx: Cx<'_>) -> impl Iterator<Item = &'static str> {
    cx.options().expander.prelude.into_iter().chain(STANDARD.iter().copied())
}

/// A user's namespace that sees these built-in libraries.
pub fn namespace_seeing(
    cx: Cx<'_>,
    libraries: impl IntoIterator<Item = &'static str>,
) -> Namespace<'_> {
    let namespace = Namespace::new(cx, None);
    also_see(cx, namespace, libraries.into_iter());
    namespace
}

/// Lets `namespace` see these built-in libraries too, behind those that it sees already.
pub fn also_see<'a, 'gc>(
    cx: Cx<'gc>,
    namespace: Namespace<'gc>,
    libraries: impl Iterator<Item = &'a str>,
) {
    let mut seen: Vec<_> = namespace.fallbacks.get().items().collect();
    for library in libraries.filter_map(|name| catalog::library(cx, name)) {
        let inside = inside(cx, library).into();
        if !seen.contains(&inside) {
            seen.push(inside);
        }
    }
    namespace.fallbacks.set(cx, cx.list(seen));
}

/// The built-in libraries that `namespace` sees, in the order in which they are searched.
pub fn libraries_seen<'gc>(
    cx: Cx<'gc>,
    namespace: Namespace<'gc>,
) -> impl Iterator<Item = &'static Library> {
    let insides = namespace.fallbacks.get().items().filter_map(Value::to::<Namespace>);
    insides.filter_map(move |inside| catalog::library(cx, inside.builtin?))
}

/// The namespace inside a built-in library.
pub fn inside<'gc>(cx: Cx<'gc>, library: &'static Library) -> Namespace<'gc> {
    let key = cx.symbol(&library.name).into();
    cx.builtin_libraries().get(cx, key).and_then(Value::to).unwrap_or_else(|| {
        let namespace = Namespace::new(cx, Some(&library.name));
        cx.builtin_libraries().set(cx, key, namespace.into());
        namespace
    })
}

/// The symbol that `namespace` keeps `name` under.
pub fn key<'gc>(cx: Cx<'gc>, namespace: Namespace<'gc>, name: Symbol<'gc>) -> Symbol<'gc> {
    let ignore_case = cx.options().expander.ignore_case && options_in(cx, namespace).ignore_case;
    if ignore_case { name.folded(cx) } else { name }
}

/// The name that programs know a library's own `name` by. The dialect in use has the say over
/// what dialects share.
fn public_name<'gc>(cx: Cx<'gc>, library: &Library, name: Symbol<'gc>) -> Symbol<'gc> {
    let prelude =
        cx.options().expander.prelude.filter(|_| library.name.starts_with(catalog::DIALECTS));
    let exporter = prelude.and_then(|prelude| catalog::library(cx, prelude)).unwrap_or(library);
    exporter.renamed(name.name()).map_or(name, |outer| cx.symbol(outer))
}

/// The global that `name` means in `namespace`. It need not be bound.
pub fn resolve<'gc>(
    cx: Cx<'gc>,
    namespace: Namespace<'gc>,
    name: Symbol<'gc>,
) -> Outcome<'gc, Global<'gc>> {
    let name = key(cx, namespace, name);
    if let Some(global) = namespace.find(cx, name) {
        return Ok(global);
    }
    let Some(library) = namespace.builtin.and_then(|name| catalog::library(cx, name)) else {
        let global = namespace.declare(cx, name);
        if let Some(origin) = offered(cx, libraries_seen(cx, namespace), name)? {
            global.follow(cx, origin);
        }
        return Ok(global);
    };
    // Nothing can be redefined inside a built-in library, so it shares what it imports.
    if let Some(definition) = library.definition(name.name()) {
        load(cx, namespace, (name, public_name(cx, library, name)), definition)?;
    } else {
        let imports = library.imports().filter_map(|name| catalog::library(cx, name));
        if let Some(origin) = first_export(cx, imports, name)? {
            namespace.bind(cx, name, origin);
        }
    }
    Ok(namespace.declare(cx, name))
}

/// The global that a definition of `name` in `namespace` assigns. Until the definition has run,
/// an imported name keeps its imported value.
pub(super) fn to_define<'gc>(
    cx: Cx<'gc>,
    namespace: Namespace<'gc>,
    name: Symbol<'gc>,
) -> Outcome<'gc, Global<'gc>> {
    if namespace.builtin.is_some() {
        Ok(namespace.declare(cx, name))
    } else {
        resolve(cx, namespace, name)
    }
}

/// Whether the options keep the built-in `name` from the program.
pub fn is_withheld(cx: Cx<'_>, name: &str) -> bool {
    cx.options().expander.no_continuations
        && matches!(name, "call/cc" | "call-with-current-continuation")
}

/// As [`first_export`], for the program and not for another built-in library.
pub fn offered<'gc>(
    cx: Cx<'gc>,
    libraries: impl Iterator<Item = &'static Library>,
    name: Symbol<'gc>,
) -> Outcome<'gc, Option<Global<'gc>>> {
    if is_withheld(cx, name.name()) { Ok(None) } else { first_export(cx, libraries, name) }
}

/// What the first of `libraries` that exports `name` exports under it.
pub fn first_export<'gc>(
    cx: Cx<'gc>,
    mut libraries: impl Iterator<Item = &'static Library>,
    name: Symbol<'gc>,
) -> Outcome<'gc, Option<Global<'gc>>> {
    let found = libraries.find_map(|library| Some((library, library.export(name.name())?)));
    found.map(|(library, inner)| resolve(cx, inside(cx, library), cx.symbol(inner))).transpose()
}

/// The global that `name` means inside `(cekko internal)`.
pub fn internal<'gc>(cx: Cx<'gc>, name: &str) -> Outcome<'gc, Global<'gc>> {
    let library = catalog::library(cx, catalog::INTERNAL);
    let library = library.ok_or_else(|| Fault::error("the built-in libraries are missing"))?;
    resolve(cx, inside(cx, library), cx.symbol(name))
}

/// Expands a built-in definition. The expander cannot evaluate, so a value that is written in
/// Scheme joins `cx.unevaluated`, which the compiler attends to before the next form runs.
/// Messages call it by the name that it is exported under.
fn load<'gc>(
    cx: Cx<'gc>,
    namespace: Namespace<'gc>,
    (name, public): (Symbol<'gc>, Symbol<'gc>),
    definition: Definition,
) -> Outcome<'gc, ()> {
    let define = |value| {
        namespace.declare(cx, name).define(cx, value);
        Ok(())
    };
    let (file, text) = match definition {
        Definition::Builtin(builtin) => return define(builtin.into()),
        Definition::Special(special) => return define(special::keyword(cx, special.name).into()),
        Definition::Written { file, text, start } => (file, &text[start..]),
    };
    let source = Source::new(cx, Origin::Builtin(file), 1, text);
    let Some(form) = reader::read_first(cx, source)? else { return Ok(()) };
    let mut expander = Expander::new(cx, namespace);
    let mut scan = Scan::default();
    expander.scan(form, &mut scan)?;
    if let Some(keyword) = namespace.declare(cx, name).get().and_then(Value::to::<Macro>)
        && keyword.name == name
    {
        return define(Macro::new(cx, public, keyword.transformer).into());
    }
    for (target, rest) in scan.items {
        let value = expander.finish(None, rest)?;
        if let Some(Target::Global(global)) = target {
            let value =
                expander.named(Some(if global.name == name { public } else { global.name }), value);
            cx.evaluate_later(global, value);
        }
    }
    Ok(())
}
