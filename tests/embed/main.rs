//! The library as a host sees it, and the commands that are built on it.

#[cfg(all(feature = "cli", unix))]
mod build;
#[cfg(all(feature = "cli", unix))]
mod command_line;
mod conversions;
mod coroutines;
mod data_as_code;
mod evaluation;
mod grants;
#[cfg(all(unix, feature = "cli"))]
#[path = "../common/signals.rs"]
mod inherited_signals;
mod memory;
mod procedures;
mod tasks;
mod unicode;

use std::fs;

use cekko::{Error, Interpreter, Script};
use tempfile::TempDir;

#[track_caller]
fn failure<'a>(scheme: &mut Interpreter, script: impl Into<Script<'a>>) -> Error {
    scheme.run(script).expect_err("the script should fail")
}

/// A new folder that holds these files.
fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}
