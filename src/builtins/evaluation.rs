//! The Rust half of `eval`, `load` and `import`. The other half, which runs what these compile,
//! is in `src/scheme/cekko/internal/evaluation.scm`.

use std::path::Path;

use super::declare::builtins;
use crate::code::{Closure, Namespace};
use crate::expand::library::{self, ImportSet, Name};
use crate::expand::{self, features, files, forward_declarations, globals};
use crate::port::os_string;
use crate::value::{Cx, Fault, FaultKind, Outcome, Str, Value};
use crate::{compile, reader};

builtins! {
    "scheme base" {
        "features" () => feature_list, "The list of the feature identifiers that `cond-expand` takes as true.";
    }
    "scheme repl" {
        "interaction-environment" () => interaction_environment, "The environment of the REPL or the main program, with every standard name.";
    }
    "cekko internal" {
        "%compile" (form environment) => compile_form, "A procedure that evaluates `form`.";
        "%environment?" (object) => |_, object: Value| object.is::<Namespace>(), "Whether `object` is an environment.";
        "%main-environment" () => main_environment, "The environment of the REPL or the main program.";
        "%empty-environment" () => library::program_namespace, "A new environment with nothing imported.";
        "%locate" (name from) => locate, "The file that `name` means in the file `from`.";
        "%read-source" (path) => read_source, "The list of the forms in a file, with their places.";
        "%forward-declare!" (forms environment) => forward_declare, "Notes the macros that `forms` will redefine.";
        "%missing-library" (set loading) => missing_library, "The file to load before `set` can be imported, or `#f`.";
        "%import-set!" (set environment) => import_set, "Imports from a library that is loaded.";
        "%add-library-folder!" (folder) => add_library_folder, "Puts a folder first on the library path.";
        "%library-folders" () => library_folders, "The library path, as a list of strings.";
        "%register-library!" (name environment exports) => register_library, "Makes a library known.";
    }
}

fn feature_list(cx: Cx<'_>) -> Value<'_> {
    cx.list(features::all().map(|name| cx.symbol(name).into()).collect::<Vec<_>>())
}

fn main_environment(cx: Cx<'_>) -> Outcome<'_, Namespace<'_>> {
    cx.interaction().ok_or_else(|| Fault::error("there is no main environment"))
}

fn interaction_environment(cx: Cx<'_>) -> Outcome<'_, Namespace<'_>> {
    let namespace = main_environment(cx)?;
    globals::also_see(cx, namespace, globals::standard(cx));
    Ok(namespace)
}

fn compile_form<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    environment: Namespace<'gc>,
) -> Outcome<'gc, Closure<'gc>> {
    Ok(compile::top_level(cx, expand::expand(cx, form, environment)?))
}

fn locate<'gc>(cx: Cx<'gc>, name: String, from: Value<'gc>) -> String {
    let from = from.to::<Str>().map(|from| os_string::from_text(&from.to_string()));
    os_string::to_text(files::locate(cx, &name, from.as_deref().map(Path::new)))
}

fn read_source(cx: Cx<'_>, path: String) -> Outcome<'_> {
    let source =
        files::open(cx, os_string::from_text(&path).as_ref()).map_err(|fault| fault.by("load"))?;
    files::expect_own_dialect(cx, source).map_err(|fault| fault.by("load"))?;
    Ok(cx.list(expand::modules::of_file(cx, reader::read_all(cx, source)?)))
}

fn forward_declare<'gc>(
    cx: Cx<'gc>,
    forms: Value<'gc>,
    environment: Namespace<'gc>,
) -> Outcome<'gc, ()> {
    forward_declarations::declare(cx, forms.items(), environment)
}

/// `loading` lists the library files whose loading has led here.
fn missing_library<'gc>(
    cx: Cx<'gc>,
    set: Value<'gc>,
    loading: Value<'gc>,
) -> Outcome<'gc, Option<String>> {
    let form = ImportSet::parse(set).library;
    let name = Name::parse(form).map_err(|fault| fault.by("import"))?;
    if name.is_loaded(cx) {
        return Ok(None);
    }
    let file = name.file(cx).ok_or_else(|| name.not_found(cx).at(form.span()).by("import"))?;
    let file = os_string::to_text(file);
    if loading.items().filter_map(Value::to::<Str>).any(|other| other.to_string() == file) {
        let message = format!("the library {name} imports itself, directly or through others");
        return Err(Fault::new(FaultKind::Syntax, message).at(form.span()).by("import"));
    }
    Ok(Some(file))
}

fn import_set<'gc>(cx: Cx<'gc>, set: Value<'gc>, environment: Namespace<'gc>) -> Outcome<'gc, ()> {
    ImportSet::parse(set).import(cx, environment).map_err(|fault| fault.by("import"))
}

fn add_library_folder(cx: Cx<'_>, folder: String) {
    let (folder, mut added) =
        (os_string::from_text(&folder).into(), cx.host.added_library_path.borrow_mut());
    added.retain(|other| *other != folder);
    added.insert(0, folder);
}

fn library_folders(cx: Cx<'_>) -> Value<'_> {
    let folders =
        library::folders(cx).into_iter().map(|it| Str::new(cx, &*os_string::to_text(it)).into());
    cx.list(folders.collect::<Vec<_>>())
}

fn register_library<'gc>(
    cx: Cx<'gc>,
    name: Value<'gc>,
    inside: Namespace<'gc>,
    exports: Value<'gc>,
) -> Outcome<'gc, ()> {
    library::register(cx, &Name::parse(name)?, inside, exports)
        .map_err(|fault| fault.by("define-library"))
}
