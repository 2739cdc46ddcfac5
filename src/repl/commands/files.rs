//! `,load`, `,reload` and `,save`

use std::path::{Path, PathBuf};

use crate::expand::files;
use crate::machine::engine::{Failure, Program, Scope};
use crate::port::{os_string, seal};
use crate::repl::journal;
use crate::repl::session::Session;
use crate::session::file::{self, Saved};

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
    // A saved session names its language itself, and may be far too large to read as text.
    if path.is_file() && seal::version_of_file(path).is_none_or(|version| version == 1) {
        session.engine.attempt(|cx, _| files::expect_own_dialect(cx, files::read(cx, path)?))?;
    }
    session.engine.begin(Program::File(path), Scope::Interactive)?;
    session.finish()?;
    session.succeeded();
    session.engine.enter(|cx, machine| machine.reset(cx));
    session.remark(&format!("Loaded {}.", path.display()))
}

pub fn save(session: &mut Session, argument: &str) -> Result<(), Failure> {
    require_files(session)?;
    let (first, rest) = argument.split_once(char::is_whitespace).unwrap_or((argument, ""));
    let path = path(if first == "--source" { rest.trim() } else { argument });
    let saved = match first {
        "--source" if rest.is_empty() => return Err(session.error(",save --source needs a FILE")),
        "--source" => save_source(session, &path)?,
        _ => session.engine.attempt(|cx, _| file::save_now(cx, &path))?,
    };
    saved.unsaved.warning("cannot be saved").iter().for_each(|warning| session.warn(warning));
    let kept = saved.backup.map(|it| format!(" What it held before is in {}.", it.display()));
    session.remark(&format!("Saved {}.{}", path.display(), kept.unwrap_or_default()))
}

fn save_source(session: &mut Session, path: &Path) -> Result<Saved, Failure> {
    let script =
        session.engine.attempt(|cx, _| journal::script(cx, &session.state.journal.borrow()))?;
    let source: String = script.forms.iter().map(|form| format!("\n{form}\n")).collect();
    let saved = session.engine.attempt(|cx, _| file::save_source(cx, path, &(source + "\n")))?;
    for (names, fate) in [
        (script.left_out, "left out, since they cannot be made from source"),
        (script.stateful, "these will be made anew, without the state that they have now"),
    ] {
        if !names.is_empty() {
            session.warn(&format!("warning: {fate}: {}", names.join(", ")));
        }
    }
    Ok(saved)
}
