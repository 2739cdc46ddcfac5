//! Imports go one way, between folders and within them. The exceptions are all in [`CIRCLES`].

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::Visit;
use syn::{Item, UseTree};

/// A folder imports only from those before it.
const FOLDERS: &[&str] = &[
    "options",
    "number",
    "heap",
    "limits",
    "value",
    "port",
    "code",
    "syntax",
    "view",
    "reader",
    "printer",
    "expand",
    "compile",
    "machine",
    "inspect",
    "session",
    "check",
    "builtins",
    "dialect",
    "trace",
    "profile",
    "process",
    "embed",
    "repl",
    "playground",
    "cli",
    "testing",
    "fuzzing",
];

/// The files that import each other. Each group defines types that contain one another, so no order
/// of its files is possible.
const CIRCLES: &[&[&str]] = &[
    // A value can be a builtin, which is a function of the context and of values. It returns a value
    // or a fault, and a fault holds values and a place in source text, which is a value too.
    &["value::builtin", "value::context", "value::fault", "value::source", "value::word"],
    // An instruction names a global or inner code, and code keeps its core form, which names globals
    // too. A global knows its namespace, and the code that it last called or that has inlined it.
    &[
        "code::chunk",
        "code::closure",
        "code::form",
        "code::global",
        "code::instruction",
        "code::namespace",
        "code::op",
        "code::outline",
        "code::verify",
    ],
];

type Name = Vec<String>;

#[derive(Default)]
struct Module {
    /// What each name that is brought in by `use` stands for.
    uses: BTreeMap<String, Name>,
    /// The paths that its own code depends on, which leaves out what it only re-exports.
    mentions: Vec<Name>,
}

impl Module {
    fn add_use(&mut self, tree: &UseTree, mut path: Name, is_reexport: bool) {
        let (ident, name) = match tree {
            UseTree::Path(it) => {
                path.push(it.ident.to_string());
                return self.add_use(&it.tree, path, is_reexport);
            }
            UseTree::Group(it) => {
                return it.items.iter().for_each(|it| self.add_use(it, path.clone(), is_reexport));
            }
            UseTree::Glob(_) => return self.mentions.push(path),
            UseTree::Name(it) => (&it.ident, &it.ident),
            UseTree::Rename(it) => (&it.ident, &it.rename),
        };
        path.extend((ident != "self").then(|| ident.to_string()));
        let name = if name == "self" { path[path.len() - 1].clone() } else { name.to_string() };
        self.mentions.extend((!is_reexport).then(|| path.clone()));
        self.uses.insert(name, path);
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            // A module that is written out in place is tests, or leans on the file around it.
            Item::Mod(_) => {}
            Item::Use(it) => {
                self.add_use(&it.tree, Name::new(), !matches!(it.vis, syn::Visibility::Inherited));
            }
            _ => syn::visit::visit_item(self, item),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let name: Name = path.segments.iter().map(|it| it.ident.to_string()).collect();
        self.mentions.extend((name.len() > 1).then_some(name));
        syn::visit::visit_path(self, path);
    }
}

fn read_modules(folder: &Path, parent: &Name, modules: &mut BTreeMap<Name, Module>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let (stem, mut name) = (path.file_stem().unwrap().to_str().unwrap(), parent.clone());
        name.extend((!["mod", "lib"].contains(&stem)).then(|| stem.to_owned()));
        if path.is_dir() {
            read_modules(&path, &name, modules);
        } else if path.extension().is_some_and(|it| it == "rs")
            && !["tests", "main"].contains(&stem)
        {
            let file = syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap();
            modules.entry(name).or_default().visit_file(&file);
        }
    }
}

/// The module that defines what `path` means in the module `at`, through any re-exports.
fn home(modules: &BTreeMap<Name, Module>, mut at: Name, path: &[String]) -> Name {
    for (index, word) in path.iter().enumerate() {
        let child = [&at[..], std::slice::from_ref(word)].concat();
        match (word.as_str(), modules[&at].uses.get(word)) {
            ("crate", _) => at.clear(),
            ("super", _) => drop(at.pop()),
            _ if modules.contains_key(&child) => at = child,
            (_, Some(used)) if used[0] != *word => {
                return home(modules, at, &[used, &path[index + 1..]].concat());
            }
            _ => break,
        }
    }
    at
}

/// Each file, and the files that it imports.
fn imports() -> BTreeMap<String, BTreeSet<String>> {
    let mut modules = BTreeMap::new();
    read_modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &Name::new(), &mut modules);
    let imports_of = |(name, module): (&Name, &Module)| {
        let homes = module.mentions.iter().map(|path| home(&modules, name.clone(), path));
        (name.join("::"), homes.filter(|it| it != name).map(|it| it.join("::")).collect())
    };
    modules.iter().map(imports_of).collect()
}

#[test]
fn a_folder_imports_only_from_those_before_it() {
    let rank = |module: &str| {
        let folder = module.split("::").next().unwrap();
        let rank = FOLDERS.iter().chain(&[""]).position(|it| *it == folder);
        rank.unwrap_or_else(|| panic!("give `{folder}` a place in the order"))
    };
    let mut backwards = Vec::new();
    for (from, all) in imports() {
        let later = all.iter().filter(|to| rank(to) > rank(&from));
        backwards.extend(later.map(|to| format!("{from} imports {to}")));
    }
    assert!(backwards.is_empty(), "{backwards:#?}");
}

#[test]
fn the_only_circles_of_imports_are_the_named_ones() {
    let imports = imports();
    let reach = |start: &str| {
        let (mut seen, mut waiting) = (BTreeSet::new(), Vec::from_iter(&imports[start]));
        while let Some(next) = waiting.pop() {
            if seen.insert(next.as_str()) {
                waiting.extend(&imports[next]);
            }
        }
        seen
    };
    let reached: BTreeMap<_, _> = imports.keys().map(|it| (it.as_str(), reach(it))).collect();
    let circle =
        |file| reached[file].iter().copied().filter(|it| reached[it].contains(file)).collect();
    let circles: BTreeSet<Vec<_>> = reached.keys().copied().map(circle).collect();
    let (named, unnamed): (Vec<_>, Vec<_>) =
        circles.iter().filter(|it| !it.is_empty()).partition(|it| CIRCLES.contains(&&it[..]));
    let lines: Vec<_> = unnamed.iter().map(|circle| circle.join(" ")).collect();
    assert!(lines.is_empty(), "these files import each other: {lines:#?}");
    assert_eq!(named.len(), CIRCLES.len(), "a named circle is gone");
}
