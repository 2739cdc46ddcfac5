//! Putting a session in a file without destroying anything.
//!
//! Invariant: a file is replaced with no backup only if this process has saved or opened just that
//! content. A backup is replaced only if it is an unchanged session itself.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::survey::{Survey, WORK_PER_POLL};
use super::unsaved::Unsaved;
use super::{vocabulary, write};
use crate::port::atomic::Replacement;
use crate::port::file_fault;
use crate::port::seal::{self, Seal, Sealer};
use crate::reader::saved::VERSION;
use crate::value::{Cx, Outcome};

/// A session that has been written beside its file, and has yet to take the file's place.
pub struct Draft {
    pub replacement: Replacement,
    pub saved: Saved,
}

pub struct Saved {
    #[cfg_attr(not(feature = "tools"), expect(dead_code))]
    pub checksum: u32,
    pub unsaved: Unsaved,
    /// Where the file's old content is kept.
    pub backup: Option<PathBuf>,
}

impl Draft {
    pub fn commit<'gc>(self) -> Outcome<'gc, Saved> {
        let path = self.replacement.target().to_owned();
        self.replacement.commit().map_err(|error| file_fault("write", &path, &error))?;
        Ok(self.saved)
    }
}

/// Writes the whole session, unless `stop` comes true first.
pub fn save<'gc>(cx: Cx<'gc>, path: &Path, stop: &dyn Fn() -> bool) -> Outcome<'gc, Draft> {
    draft(cx, path, VERSION, stop, |out| write::write(Survey::of_session(cx, stop)?, out))
}

/// Saves the whole session as a part of an evaluation, which Ctrl-C and the limits can stop.
pub fn save_now<'gc>(cx: Cx<'gc>, path: &Path) -> Outcome<'gc, Saved> {
    let draft = save(cx, path, &|| cx.count_work(WORK_PER_POLL).is_err());
    cx.check_interrupt().and(draft)?.commit()
}

/// Saves `source` as a session of version 1.
#[cfg(feature = "tools")]
pub fn save_source<'gc>(cx: Cx<'gc>, path: &Path, source: &str) -> Outcome<'gc, Saved> {
    let write = |out: &mut dyn Write| out.write_all(source.as_bytes()).map(|()| Unsaved::default());
    let draft = draft(cx, path, 1, &|| cx.is_interrupted(), write);
    cx.check_interrupt().and(draft)?.commit()
}

fn draft<'gc>(
    cx: Cx<'gc>,
    path: &Path,
    version: u32,
    stop: &dyn Fn() -> bool,
    body: impl FnOnce(&mut dyn Write) -> io::Result<Unsaved>,
) -> Outcome<'gc, Draft> {
    cx.require(|grants| grants.files, "files")?;
    let drafted = Replacement::begin(path).and_then(|replacement| {
        let mut out = Sealer::new(&replacement.file);
        vocabulary::dialect(cx).map_or(Ok(()), |dialect| writeln!(out, "#!{dialect}"))?;
        writeln!(out, "{}{version}", seal::FIRST_LINE)?;
        let unsaved = body(&mut out)?;
        let checksum = out.seal()?;
        cx.host.sessions.know(checksum);
        let backup = back_up(cx, replacement.target(), stop)?;
        Ok(Draft { replacement, saved: Saved { checksum, unsaved, backup } })
    });
    drafted.map_err(|error| file_fault("write", path, &error))
}

fn back_up(cx: Cx<'_>, path: &Path, stop: &dyn Fn() -> bool) -> io::Result<Option<PathBuf>> {
    if !fs::metadata(path).is_ok_and(|old| old.len() > 0)
        || matches!(seal::check(path, stop)?, Seal::Intact(it) if cx.host.sessions.knows(it))
    {
        return Ok(None);
    }
    for number in 1.. {
        let mut backup = path.as_os_str().to_owned();
        backup.push(if number == 1 { "~".into() } else { format!("~{number}") });
        match fs::symlink_metadata(&backup) {
            Err(_) => {}
            Ok(old)
                if old.is_file()
                    && matches!(seal::check(backup.as_ref(), stop)?, Seal::Intact(_)) =>
            {
                fs::remove_file(&backup)?;
            }
            Ok(_) => continue,
        }
        fs::hard_link(path, &backup).or_else(|_| fs::copy(path, &backup).map(drop))?;
        return Ok(Some(backup.into()));
    }
    unreachable!("some number is free")
}
