//! `,load`, `,reload` and `,save`

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::dialect::Dialect;
use crate::expand::files;
use crate::machine::engine::{Failure, Program, Scope};
use crate::port::atomic::replace;
use crate::port::{file_fault, os_string};
use crate::repl::journal;
use crate::repl::session::Session;

/// Marks a file as one that `,save` wrote. The version of its layout follows.
const MARK: &str = ";;; A cekko session, version";

/// The path that the user means by `typed`, which may be in quotes or begin with `~/`.
pub fn path(typed: &str) -> PathBuf {
    match typed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => path(&quoted.replace("\\\"", "\"").replace("\\\\", "\\")),
        None => match (typed.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => home.join(os_string::from_text(rest)),
            _ => os_string::from_text(typed).into(),
        },
    }
}

fn require_files(session: &mut Session) -> Result<(), Failure> {
    session.engine.attempt(|cx, _| cx.require(|grants| grants.files, "files"))
}

pub fn load(session: &mut Session, file: &str) -> Result<(), Failure> {
    require_files(session)?;
    let path = path(file);
    // A file with a mistake is the one to reload, but a mistyped name is not.
    if path.exists() {
        session.state.last_file = Some(path.clone());
    }
    evaluate(session, &path)
}

pub fn reload(session: &mut Session, _: &str) -> Result<(), Failure> {
    let path = session.state.last_file.clone();
    let path = path.ok_or_else(|| session.error("no file has been loaded; use ,load FILE"))?;
    evaluate(session, &path)
}

fn evaluate(session: &mut Session, path: &Path) -> Result<(), Failure> {
    if path.is_file() {
        session.engine.attempt(|cx, _| files::expect_own_dialect(cx, files::read(cx, path)?))?;
    }
    session.engine.run(Program::File(path), Scope::Interactive)?;
    session.succeeded();
    session.engine.enter(|cx, machine| machine.reset(cx));
    session.remark(&format!("Loaded {}.", path.display()))
}

pub fn save(session: &mut Session, file: &str) -> Result<(), Failure> {
    require_files(session)?;
    let script =
        session.engine.attempt(|cx, _| journal::script(cx, &session.state.journal.borrow()))?;
    let mut text = match session.state.dialect {
        Dialect::Standard => format!("{MARK} 1\n"),
        dialect => format!("#!{dialect}\n{MARK} 1\n"),
    };
    script.forms.iter().for_each(|form| text += &format!("\n{form}\n"));

    let path = path(file);
    let backup = session.engine.attempt(|_, _| {
        let written = back_up(&path).and_then(|backup| replace(&path, &text).map(|()| backup));
        written.map_err(|error| file_fault("write", &path, &error))
    })?;
    if !script.left_out.is_empty() {
        let names = script.left_out.join(", ");
        session.warn(&format!("warning: left out, since they cannot be made from source: {names}"));
    }
    let kept = backup.map(|it| format!(" What it held before is in {}.", it.display()));
    session.remark(&format!("Saved {}.{}", path.display(), kept.unwrap_or_default()))
}

/// Copies the file at `path`, if it holds something that `,save` did not write.
fn back_up(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut start = Vec::new();
    if path.is_file() {
        File::open(path)?.take(100).read_to_end(&mut start)?;
    }
    if start.is_empty() || String::from_utf8_lossy(&start).contains(MARK) {
        return Ok(None);
    }
    let mut backup = path.as_os_str().to_owned();
    backup.push("~");
    fs::copy(path, &backup).map(|_| Some(backup.into()))
}
