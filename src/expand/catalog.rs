//! An index of the built-in libraries, which costs next to nothing to make.
//!
//! Their files under `src/scheme` are ordinary libraries, but they are not read. They are skimmed
//! line by line for where each definition starts, and `globals` reads one only when a program
//! mentions it. So these files must keep to a layout:
//!
//! - `(export`, `(import` and `(include` start a line at indent 2, and imports are whole libraries;
//! - there are only definitions, at indent 4 in a `.sld` file and at indent 0 in an included one;
//! - the `;;` comment just above a definition is its doc.

use std::sync::OnceLock;

use foldhash::fast::RandomState;
use include_dir::{Dir, File, include_dir};

use super::special::{SPECIALS, Special};
use crate::value::Cx;
use crate::value::builtin::Builtin;

type HashMap<K, V> = hashbrown::HashMap<K, V, RandomState>;

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/scheme");

/// The library of cekko's own workings. It exports all that it defines, but not to users.
pub const INTERNAL: &str = "cekko internal";

/// How the names of the dialects' libraries start.
pub const DIALECTS: &str = "cekko dialect ";

#[derive(Default)]
pub struct Library {
    /// The parts of its name, joined by spaces.
    pub name: String,
    /// The path of its `.sld` file. A library of builtins alone needs none.
    path: Option<&'static str>,
    native: HashMap<&'static str, Definition>,
    header: OnceLock<Header>,
    written: OnceLock<HashMap<&'static str, Definition>>,
}

#[derive(Default)]
struct Header {
    /// From the name outside the library to the name inside it.
    exports: HashMap<&'static str, &'static str>,
    /// From the name inside the library to the first other name that it is exported under.
    renamed: HashMap<&'static str, &'static str>,
    imports: Vec<String>,
    includes: Vec<&'static str>,
}

#[derive(Clone, Copy)]
pub enum Definition {
    Builtin(&'static Builtin),
    Special(&'static Special),
    /// Scheme text, which starts at `start` in `text`.
    Written {
        file: &'static str,
        text: &'static str,
        start: usize,
    },
}

/// Every built-in library, in no particular order.
pub fn libraries(cx: Cx<'_>) -> impl Iterator<Item = &'static Library> {
    all(cx).values()
}

pub fn library(cx: Cx<'_>, name: &str) -> Option<&'static Library> {
    all(cx).get(name)
}

/// The builtin of this name in `(scheme base)` or `(cekko internal)`, which must exist.
pub fn builtin(cx: Cx<'_>, name: &str) -> &'static Builtin {
    let home = library(cx, if name.starts_with('%') { INTERNAL } else { "scheme base" });
    match home.and_then(|home| home.native.get(name)) {
        Some(Definition::Builtin(builtin)) => builtin,
        _ => unreachable!("{name} is a builtin"),
    }
}

fn all(cx: Cx<'_>) -> &'static HashMap<String, Library> {
    static ALL: OnceLock<HashMap<String, Library>> = OnceLock::new();
    ALL.get_or_init(|| {
        let mut all = HashMap::default();
        for &path in files().keys() {
            if let Some(stem) = path.strip_suffix(".sld") {
                entry(&mut all, &stem.replace('/', " ")).path = Some(path);
            }
        }
        let builtins = cx.host.builtins.iter().copied().flatten();
        let builtins = builtins.map(|it| (it.library, it.name, Definition::Builtin(it)));
        let specials = SPECIALS.iter().map(|it| (it.library, it.name, Definition::Special(it)));
        for (library, name, definition) in builtins.chain(specials) {
            entry(&mut all, library).native.insert(name, definition);
        }
        all
    })
}

fn entry<'a>(all: &'a mut HashMap<String, Library>, name: &str) -> &'a mut Library {
    all.entry_ref(name).or_insert_with(|| Library { name: name.to_owned(), ..Library::default() })
}

/// The compiled-in files by path. `Dir::get_file` would compare paths with every one of them.
fn files() -> &'static HashMap<&'static str, &'static File<'static>> {
    static BY_PATH: OnceLock<HashMap<&str, &File>> = OnceLock::new();
    BY_PATH.get_or_init(|| {
        let (mut files, mut folders) = (HashMap::default(), vec![&FILES]);
        while let Some(folder) = folders.pop() {
            folders.extend(folder.dirs());
            files.extend(folder.files().filter_map(|file| Some((file.path().to_str()?, file))));
        }
        files
    })
}

/// The path and the text of a compiled-in file.
fn file(path: &str) -> Option<(&'static str, &'static str)> {
    let (&path, file) = files().get_key_value(path)?;
    Some((path, file.contents_utf8()?))
}

fn beside(path: &str, name: &str) -> Option<(&'static str, &'static str)> {
    let folder = path.rsplit_once('/').map(|(folder, _)| folder);
    match name.strip_prefix("../") {
        Some(name) => beside(folder?, name),
        None => file(&folder.map_or(name.into(), |folder| format!("{folder}/{name}"))),
    }
}

impl Library {
    /// Whether this is a library for programs to import, and not a dialect's or cekko's own.
    pub fn is_public(&self) -> bool {
        self.name != INTERNAL && !self.name.starts_with(DIALECTS)
    }

    /// The name inside the library of what it exports as `name`.
    pub fn export<'a>(&self, name: &'a str) -> Option<&'a str> {
        let listed = self.header().exports.get(name).copied();
        let implied = || {
            self.native.contains_key(name)
                || (self.name == INTERNAL && self.definition(name).is_some())
        };
        listed.or_else(|| implied().then_some(name))
    }

    /// The name that `inner` is exported under, if that is never its own.
    pub fn renamed(&self, inner: &str) -> Option<&'static str> {
        let Header { exports, renamed, .. } = self.header();
        renamed.get(inner).copied().filter(|_| exports.get(inner) != Some(&inner))
    }

    /// The names that the library exports, perhaps some of them twice.
    pub fn exports(&self) -> impl Iterator<Item = &'static str> {
        self.header().exports.keys().chain(self.native.keys()).copied()
    }

    pub fn imports(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.header().imports.iter().map(String::as_str)
    }

    /// How the library itself defines `name`.
    pub fn definition(&self, name: &str) -> Option<Definition> {
        self.native.get(name).or_else(|| self.written().get(name)).copied()
    }

    fn text(&self) -> Option<(&'static str, &'static str)> {
        file(self.path?)
    }

    fn header(&self) -> &Header {
        self.header.get_or_init(|| {
            let mut header = Header::default();
            let text = self.text().map_or("", |(_, text)| text);
            for declaration in text.split("\n  (").skip(1).filter(|it| !it.starts_with("begin")) {
                let mut words = tokens(declaration);
                match words.next() {
                    Some("export") => header.read_exports(words),
                    Some("import") => header.read_imports(words),
                    Some("include") => header.includes.extend(words.filter_map(unquoted)),
                    _ => {}
                }
            }
            header
        })
    }

    fn written(&self) -> &HashMap<&'static str, Definition> {
        self.written.get_or_init(|| {
            let mut written = HashMap::default();
            let Some((path, text)) = self.text() else { return written };
            skim(path, text, "\n    (define", &mut written);
            let included = self.header().includes.iter();
            for (path, text) in included.filter_map(|name| beside(path, name)) {
                skim(path, text, "\n(define", &mut written);
            }
            written
        })
    }
}

impl Header {
    fn read_exports(&mut self, mut words: impl Iterator<Item = &'static str>) {
        while let Some(word) = words.next() {
            let renamed = (word == "(").then(|| words.nth(1).zip(words.next())).flatten();
            let (inner, outer) = renamed.unwrap_or((word, word));
            if outer != ")" {
                self.exports.insert(outer, inner);
            }
            if renamed.is_some() {
                self.renamed.entry(inner).or_insert(outer);
            }
        }
    }

    fn read_imports(&mut self, mut words: impl Iterator<Item = &'static str>) {
        while words.next() == Some("(") {
            let parts: Vec<_> = words.by_ref().take_while(|&word| word != ")").collect();
            self.imports.push(parts.join(" "));
        }
    }
}

fn unquoted(word: &str) -> Option<&str> {
    word.strip_prefix('"')?.strip_suffix('"')
}

/// The parentheses and words of `text`, which holds no string with a space or semicolon in it.
fn tokens(mut text: &'static str) -> impl Iterator<Item = &'static str> {
    std::iter::from_fn(move || {
        text = text.trim_ascii_start();
        while text.starts_with(';') {
            text = text.split_once('\n')?.1.trim_ascii_start();
        }
        let end = text.bytes().position(|byte| b"() \n\r".contains(&byte))?;
        let token;
        (token, text) = text.split_at(end.max(1));
        Some(token)
    })
}

/// Notes each definition in `text` under every name that it defines.
fn skim(
    file: &'static str,
    text: &'static str,
    opening: &str,
    into: &mut HashMap<&'static str, Definition>,
) {
    for found in memchr::memmem::find_iter(text.as_bytes(), opening) {
        let start = found + opening.len() - "(define".len();
        let mut words = tokens(&text[start + 1..]);
        let names = match words.next() {
            Some("define-record-type") => record_names(words, true),
            Some("define-condition-type") => record_names(words, false),
            Some("define-values") => words.skip(1).take_while(|&word| word != ")").collect(),
            _ => Vec::from_iter(words.find(|&word| word != "(")),
        };
        into.extend(
            names.into_iter().map(|name| (name, Definition::Written { file, text, start })),
        );
    }
}

/// The names that a record type's definition defines. Its second operand is a constructor or a parent.
fn record_names(
    mut words: impl Iterator<Item = &'static str>,
    has_constructor: bool,
) -> Vec<&'static str> {
    let mut names = Vec::new();
    for operand in 0.. {
        match words.next() {
            None | Some(")") => break,
            Some("(") => {
                let list: Vec<_> = words.by_ref().take_while(|&word| word != ")").collect();
                // The constructor is the first of its list; a field's procedures are all but that.
                names.extend(if operand == 1 { &list[..1] } else { &list[1..] });
            }
            Some(_) if operand == 1 && !has_constructor => {}
            Some(name) => names.push(name),
        }
    }
    names
}
