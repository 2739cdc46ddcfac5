//! Source files that a program asks for: by `include`, `load` or `import`.

use std::path::{Component, Path, PathBuf};

use super::expander::{Expander, Use};
use super::special;
use crate::port::os_string;
use crate::reader;
use crate::value::source::Origin;
use crate::value::{Cx, Fault, FaultKind, Outcome, Source, Str, Value};

/// What is added to a name that no file has.
const EXTENSIONS: [&str; 2] = ["scm", "ss"];

/// Opens a source file on the program's behalf. Every route to one passes through here.
pub fn open<'gc>(cx: Cx<'gc>, path: &Path) -> Outcome<'gc, Source<'gc>> {
    if !is_embedded(cx, path) && !may_open(cx, path) {
        cx.require(|grants| grants.sources, "files")?;
        let message = format!("cannot read {}: it is not a regular file", path.display());
        return Err(Fault::new(FaultKind::File, message));
    }
    read(cx, path)
}

/// A pipe or a device is more than a source: to read it has effects, and may never end.
fn may_open(cx: Cx<'_>, path: &Path) -> bool {
    let grants = cx.options().grants;
    grants.files || grants.sources && (path.is_file() || !path.exists())
}

/// Opens a source file that the host has chosen, which needs no grant.
pub fn read<'gc>(cx: Cx<'gc>, path: &Path) -> Outcome<'gc, Source<'gc>> {
    let source = match cx.options().embedded.get(&tidy(path)) {
        Some(text) => Source::new(cx, Origin::File(path.into()), 1, text.clone()),
        None => reader::open(cx, path)?,
    };
    note(cx, path);
    Ok(source)
}

/// Fails if `source` asks for another dialect, since an interpreter runs only one.
pub fn expect_own_dialect<'gc>(cx: Cx<'gc>, source: Source<'gc>) -> Outcome<'gc, ()> {
    let Some(dialect) = cx.options().dialect else { return Ok(()) };
    match (dialect.asked_for)(source.path(), source.text()) {
        Some(other) if other != dialect.own => {
            let message =
                format!("{} is in the dialect {other}, not {}", source.name(), dialect.own);
            Err(Fault::new(FaultKind::File, message)
                .with_help(format!("run cekko with --dialect {other}")))
        }
        _ => Ok(()),
    }
}

/// The first of `candidates` that the program can open. Embedded files come before all others,
/// so that what is on the disk cannot change a program that carries its files with it.
pub fn first(cx: Cx<'_>, candidates: impl IntoIterator<Item = PathBuf>) -> Option<PathBuf> {
    let candidates = Vec::from_iter(candidates);
    let on_disk =
        || candidates.iter().find(|path| may_open(cx, path) && path.exists() && !path.is_dir());
    let found = candidates.iter().find(|path| is_embedded(cx, path)).or_else(on_disk);
    found.inspect(|path| note(cx, path)).cloned()
}

/// The file that `name` means in the file `from`: the one beside that file, unless only the
/// working directory has one. `name` may leave out its extension.
pub fn locate(cx: Cx<'_>, name: &str, from: Option<&Path>) -> PathBuf {
    let name = &os_string::from_text(name);
    let beside = from.and_then(Path::parent).map_or(name.into(), |folder| folder.join(name));
    let exact = [beside.clone(), name.into()];
    let longer = EXTENSIONS
        .iter()
        .flat_map(|extension| exact.clone().map(|path| path.with_added_extension(extension)));
    first(cx, exact.clone().into_iter().chain(longer)).unwrap_or(beside)
}

/// `path` without `.` and needless `..`, so that an embedded file has one name.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            part => tidy.push(part),
        }
    }
    tidy
}

pub fn is_embedded(cx: Cx<'_>, path: &Path) -> bool {
    cx.options().embedded.contains_key(&tidy(path))
}

fn note(cx: Cx<'_>, path: &Path) {
    if let Some(used) = &mut *cx.host.sources_used.borrow_mut() {
        used.push(path.into());
    }
}

pub(super) fn include<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc> {
    let folding = x.is_keyword(used.keyword.into(), "include-ci")?;
    let forms = x.included(&x.operands(used, 1)?, folding)?;
    Ok(x.cx.cons(special::keyword(x.cx, "begin"), x.cx.list(forms)))
}

impl<'gc> Expander<'gc> {
    /// The forms in the files that `names` name.
    pub(super) fn included(
        &self,
        names: &[Value<'gc>],
        folding: bool,
    ) -> Outcome<'gc, Vec<Value<'gc>>> {
        let read = if folding { reader::read_all_folding } else { reader::read_all };
        let mut forms = Vec::new();
        for &name in names {
            let span = name.span().or(self.span);
            let Some(name) = name.bare().to::<Str>() else {
                return Err(self.error_at(name, "include: expected a file name, got").about(name));
            };
            let path = locate(self.cx, &name.to_string(), span.and_then(|span| span.source.path()));
            if span.is_some_and(|span| span.source.path() == Some(&path)) {
                return Err(self.error("include: this file includes itself"));
            }
            let source = open(self.cx, &path).map_err(|fault| fault.at(span).by("include"))?;
            forms.extend(match &self.notes {
                Some(notes) => notes.borrow_mut().read(self.cx, source, span, folding)?,
                None => read(self.cx, source)?,
            });
        }
        Ok(forms)
    }
}
