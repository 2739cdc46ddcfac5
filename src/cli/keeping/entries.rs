//! `FILE.entries`: what has been entered since FILE was saved. Whoever has its lock has the session.
//!
//! It is JSON Lines. A save is noted before it takes effect, by its checksum, so a kill at any moment
//! leaves a log that tells which entries the file lacks.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::port::atomic::behind_links;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Line {
    Version(u32),
    Entry(String),
    Saved(u32),
}

pub struct EntryLog {
    path: PathBuf,
    file: File,
    /// Whether it has an entry after its last save.
    is_ahead: bool,
}

impl EntryLog {
    /// Takes the lock on `session`.
    pub fn lock(session: &Path) -> io::Result<Self> {
        let path = behind_links(session)?.with_added_extension("entries");
        let mut options = File::options();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        loop {
            let file = options.read(true).append(true).create(true).open(&path)?;
            file.try_lock().map_err(|error| match error {
                TryLockError::WouldBlock => io::Error::other("another cekko has it open"),
                TryLockError::Error(error) => error,
            })?;
            // The last holder may have removed the file between the two calls.
            if is_at(&file, &path)? {
                return Ok(EntryLog { path, file, is_ahead: false });
            }
        }
    }

    /// The entries that the save with this `checksum` lacks.
    pub fn read(&mut self, checksum: Option<u32>) -> io::Result<Vec<String>> {
        let (mut bytes, mut entries) = (Vec::new(), Vec::new());
        self.file.read_to_end(&mut bytes)?;
        if bytes.is_empty() {
            return self.append(&Line::Version(VERSION)).map(|()| entries);
        }
        // A kill may have cut the last line short.
        let mut lines = bytes.split(|&byte| byte == b'\n').map(serde_json::from_slice);
        if !matches!(lines.next(), Some(Ok(Line::Version(VERSION)))) {
            let path = self.path.display();
            return Err(io::Error::other(format!("{path} is in the way, and is not its log")));
        }
        for line in lines.flatten() {
            match line {
                Line::Entry(text) => entries.push(text),
                Line::Saved(saved) if Some(saved) == checksum => entries.clear(),
                _ => {}
            }
        }
        self.is_ahead = !entries.is_empty();
        self.file.write_all(if bytes.ends_with(b"\n") { b"" } else { b"\n" }).map(|()| entries)
    }

    pub fn note_entry(&mut self, text: &str) -> io::Result<()> {
        self.is_ahead = true;
        self.append(&Line::Entry(text.to_owned()))
    }

    pub fn note_save(&mut self, checksum: u32) -> io::Result<()> {
        self.is_ahead = false;
        self.append(&Line::Saved(checksum))
    }

    /// Empties the log, if the save that has just taken effect has all of it.
    pub fn trim(&mut self) -> io::Result<()> {
        if self.is_ahead {
            return Ok(());
        }
        self.file.set_len(0).and_then(|()| self.append(&Line::Version(VERSION)))
    }

    /// Removes the log, unless it tells of something that the session's file lacks.
    pub fn close(&self) {
        if !self.is_ahead {
            let _ = fs::remove_file(&self.path);
        }
    }

    fn append(&mut self, line: &Line) -> io::Result<()> {
        self.file.write_all((serde_json::to_string(line)? + "\n").as_bytes())
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let inode = file.metadata()?.ino();
    Ok(path.metadata().is_ok_and(|there| there.ino() == inode))
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> io::Result<bool> {
    Ok(path.exists())
}
