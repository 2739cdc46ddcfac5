//! Replacing a file whole.
//!
//! Invariant: whatever fails, and whenever the process is killed, the file holds either all of its
//! old content or all of the new.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// How many symbolic links in a row are followed.
const MAX_LINKS: usize = 40;

/// The new content of a file, which lies beside it under a hidden name until it is committed.
pub struct Replacement {
    target: PathBuf,
    temporary: PathBuf,
    pub file: File,
}

impl Replacement {
    pub fn begin(path: &Path) -> io::Result<Self> {
        let target = behind_links(path)?;
        let old = fs::metadata(&target).ok();
        match &old {
            Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(old) if !old.is_file() => {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            Some(old) if old.permissions().readonly() => {
                return Err(io::Error::other("it is read-only"));
            }
            _ => {}
        }
        let name = target.file_name().ok_or(io::ErrorKind::NotFound)?.to_string_lossy();
        let prefix = format!(".{}.saving-", &name[..name.floor_char_boundary(100)]);
        remove_leftovers(folder_of(&target), &prefix);

        let temporary = target.with_file_name(format!("{prefix}{:08x}", fastrand::u32(..)));
        let new = Replacement { file: File::create_new(&temporary)?, target, temporary };
        // Where there are no locks, nothing is taken for a leftover either.
        let _ = new.file.try_lock();
        old.map_or(Ok(()), |old| new.file.set_permissions(old.permissions()))?;
        Ok(new)
    }

    /// The file that will be replaced.
    pub fn target(&self) -> &Path {
        &self.target
    }

    pub fn commit(self) -> io::Result<()> {
        self.file.sync_all()?;
        fs::rename(&self.temporary, &self.target)?;
        // This makes the new name outlast a power cut, where a folder can be opened at all.
        let _ = File::open(folder_of(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl Drop for Replacement {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.temporary);
    }
}

/// Makes `text` the content of the file at `path`.
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub fn replace(path: &Path, text: &str) -> io::Result<()> {
    let mut new = Replacement::begin(path)?;
    new.file.write_all(text.as_bytes())?;
    new.commit()
}

/// The file that `path` stands for, which need not exist. A link to it stays a link.
pub fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().map_or_else(|| next.clone(), |folder| folder.join(&next));
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

/// Removes what a killed process left half written. One that is still writing holds a lock.
fn remove_leftovers(folder: &Path, prefix: &str) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(prefix)
            && entry.file_type().is_ok_and(|it| it.is_file())
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}
