//! The history file: a line that gives the version, and then one line for each entry.
//!
//! Invariant: the file is only appended to or replaced whole, and only under a lock. So a REPL
//! that is killed loses no earlier entry, and several can run at once.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use crate::cli::folders;
use crate::port::atomic::replace;

pub const KEPT_ENTRIES: usize = 10_000;

const HEADER: &str = "#cekko-history 1";

pub struct HistoryFile {
    path: PathBuf,
}

impl HistoryFile {
    /// The file, and its newest entries in the order of their making.
    pub fn open() -> io::Result<(Self, Vec<String>)> {
        let folder = folders::state().ok_or_else(|| io::Error::other("there is no home folder"))?;
        let history = HistoryFile { path: folder.join("history") };
        let entries = history.locked(|mut file| {
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            // Windows does not replace a file that is open.
            drop(file);
            let text = String::from_utf8_lossy(&bytes);
            let mut lines = text.lines();
            if lines.next().is_some_and(|first| first != HEADER) {
                return Err(io::Error::other("it is in a format that this cekko does not know"));
            }
            let lines: Vec<_> = lines.collect();
            let kept = &lines[lines.len().saturating_sub(KEPT_ENTRIES)..];
            if lines.len() > 2 * KEPT_ENTRIES {
                replace(&history.path, &format!("{HEADER}\n{}\n", kept.join("\n")))?;
            }
            Ok(kept.iter().map(|line| unescaped(line)).collect())
        })?;
        Ok((history, entries))
    }

    pub fn append(&self, entry: &str) -> io::Result<()> {
        self.locked(|mut file| {
            let opening = match last_byte(&mut file)? {
                None => format!("{HEADER}\n"),
                Some(b'\n') => String::new(),
                // A crash has cut the last line short.
                Some(_) => "\n".to_owned(),
            };
            file.write_all(format!("{opening}{}\n", escaped(entry)).as_bytes())
        })
    }

    /// The lock is on a file of its own, since the history itself may be replaced.
    fn locked<T>(&self, work: impl FnOnce(File) -> io::Result<T>) -> io::Result<T> {
        let mut options = OpenOptions::new();
        options.read(true).append(true).create(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let attempt = || {
            self.path.parent().map_or(Ok(()), fs::create_dir_all)?;
            let lock = options.open(self.path.with_extension("lock"))?;
            lock.lock()?;
            work(options.open(&self.path)?)
        };
        attempt().map_err(|error| io::Error::other(format!("{}: {error}", self.path.display())))
    }
}

fn last_byte(file: &mut File) -> io::Result<Option<u8>> {
    if file.metadata()?.len() == 0 {
        return Ok(None);
    }
    let mut last = [0];
    file.seek(SeekFrom::End(-1))?;
    file.read_exact(&mut last).map(|()| Some(last[0]))
}

fn escaped(entry: &str) -> String {
    entry.replace('\\', "\\\\").replace('\n', "\\n").replace('\r', "\\r")
}

fn unescaped(line: &str) -> String {
    let parts = line.split("\\\\").map(|part| part.replace("\\n", "\n").replace("\\r", "\r"));
    parts.collect::<Vec<_>>().join("\\")
}
