//! The scripts, and how each is given its size.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use serde::{Deserialize, Serialize};

use crate::inspect::columns::printable;
use crate::port::file::is_scheme_file;
use crate::port::file_fault;
use crate::reader;

pub const MOST_SIZE: u64 = 1 << 40;

#[derive(Clone, Serialize, Deserialize)]
pub struct Script {
    pub path: OsString,
    pub size: u64,
    pub kind: Kind,
    /// The bytes that it means to keep for each unit of its size.
    pub keeps: u64,
    /// What is typed in one round of a session.
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// It reads its size from the standard input.
    Sized,
    /// It knows of no size, so it is loaded that many times in one interpreter.
    Repeated,
    /// Its text is typed at a REPL that many times.
    Session,
}

/// The scripts that `paths` name. A folder stands for the Scheme files in it.
pub fn open_all(paths: &[PathBuf], size: Option<u64>) -> Result<Vec<Script>, String> {
    let mut files = Vec::new();
    for path in paths {
        let Ok(entries) = path.read_dir() else {
            files.push(path.clone());
            continue;
        };
        let mut inside = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
        inside.retain(|it| is_scheme_file(it) && it.extension() != Some("sld".as_ref()));
        if inside.is_empty() {
            return Err(format!("there is no script in {}", path.display()));
        }
        inside.sort();
        files.append(&mut inside);
    }
    files.into_iter().map(|path| Script::open(path, size)).collect()
}

impl Script {
    fn open(path: PathBuf, size: Option<u64>) -> Result<Script, String> {
        let unreadable = |error| file_fault("read", &path, &error).message.clone();
        let about = fs::metadata(&path).map_err(unreadable)?;
        if !about.is_file() || about.len() > reader::LARGEST_SOURCE as u64 {
            return Err(format!("{} is no file of source that can be read again", path.display()));
        }
        let text = reader::decode(fs::read(&path).map_err(unreadable)?)
            .map_err(|why| format!("cannot read {}: {why}", path.display()))?;

        let header = |name: &str| {
            text.lines().zip(1..).find_map(|(line, number)| {
                let comment = line.strip_prefix(';')?.trim_start_matches([';', ' ']);
                Some((comment.strip_prefix(name)?.strip_prefix(':')?.trim(), number))
            })
        };
        let count = |name: &str, least: u64| {
            let parse = |(word, line): (&str, usize)| {
                word.parse().ok().filter(|it| (least..=MOST_SIZE).contains(it)).ok_or_else(|| {
                    let (file, word) = (path.display(), printable(word));
                    format!("{file}:{line}: expected a whole number from {least} after {name}:, got `{word}`")
                })
            };
            header(name).map(parse).transpose()
        };
        let size = if size.is_some() { size } else { count("size", 1)? };
        let keeps = count("keeps", 0)?.unwrap_or(0);
        let kind = match size {
            _ if header("mode").is_some_and(|(mode, _)| mode == "repl") => Kind::Session,
            Some(_) => Kind::Sized,
            None => Kind::Repeated,
        };
        let text = if kind == Kind::Session { text + "\n" } else { String::new() };
        Ok(Script { path: path.into(), size: size.unwrap_or(1), kind, keeps, text })
    }

    pub fn path(&self) -> &Path {
        self.path.as_ref()
    }

    /// What its size counts.
    pub fn unit(&self) -> &'static str {
        match self.kind {
            Kind::Sized => "unit of size",
            Kind::Repeated => "load",
            Kind::Session => "round",
        }
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.path.to_string_lossy()))
    }
}
