//! Recovery files: the session of a plain REPL that was hung up on or terminated.
//!
//! Each has an empty file beside it until some later REPL has told the user of it.

use std::fs::{self, DirBuilder, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::keeper::keep_going;
use crate::cli::folders;
use crate::machine::engine::Engine;
use crate::port::cause;
use crate::process::streams::complain;
use crate::session::{self, file};

const MOST_KEPT: usize = 10;
const UNTOLD: &str = "untold";

fn folder() -> Option<PathBuf> {
    Some(folders::state()?.join("recovery"))
}

/// The recovery files, oldest first, since a name begins with its time.
fn files() -> Vec<PathBuf> {
    let entries = folder().and_then(|it| it.read_dir().ok()).into_iter().flatten().flatten();
    let mut files = Vec::from_iter(entries.map(|entry| entry.path()));
    files.retain(|path| path.extension().is_some_and(|it| it == "scm"));
    files.sort();
    files
}

/// Saves the session in a new file, and removes the oldest ones.
pub fn leave(engine: &mut Engine) {
    let saved = create().map_err(|error| cause(&error)).and_then(|path| {
        let saved = engine.attempt(|cx, _| file::save(cx, &path, &keep_going)?.commit());
        let _ = match saved {
            Ok(_) => File::create(path.with_extension(UNTOLD)).map(drop),
            Err(_) => fs::remove_file(&path),
        };
        saved.map_err(|failure| failure.message)
    });
    if let Err(why) = saved {
        return complain(&format!("warning: there is no recovery file: {why}"));
    }
    for old in files().iter().rev().skip(MOST_KEPT) {
        let _ = (fs::remove_file(old), fs::remove_file(old.with_extension(UNTOLD)));
    }
}

/// An empty file that only the user can read. A save keeps its permissions.
fn create() -> io::Result<PathBuf> {
    let folder = folder().ok_or_else(|| io::Error::other("there is no home folder"))?;
    let (mut builder, mut options) = (DirBuilder::new(), File::options());
    #[cfg(unix)]
    {
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    builder.recursive(true).create(&folder)?;
    let time = humantime::format_rfc3339_seconds(SystemTime::now()).to_string().replace(':', "");
    let path = folder.join(format!("{time}-{}.scm", std::process::id()));
    options.write(true).create_new(true).open(&path).map(|_| path)
}

/// What to tell the user of the files that no REPL has told of yet.
pub fn news() -> Vec<String> {
    let untold =
        files().into_iter().filter(|it| fs::remove_file(it.with_extension(UNTOLD)).is_ok());
    let note = |path: PathBuf| {
        format!("note: an earlier REPL was cut off. To get its session back:\n  {}", command(&path))
    };
    untold.map(note).collect()
}

/// The command that opens the file, as a shell would need it.
fn command(path: &Path) -> String {
    let name = path.to_string_lossy();
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c));
    let name = if is_plain { name } else { format!("'{}'", name.replace('\'', r"'\''")).into() };
    let flags: String = session::flags_for(path).iter().map(|flag| format!("{flag} ")).collect();
    format!("cekko {flags}-i {name}")
}
