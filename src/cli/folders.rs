//! Where the user's own files are, by each system's custom.

use std::env;
use std::path::PathBuf;

/// cekko's folder for what the user writes: `init.scm`.
pub fn configuration() -> Option<PathBuf> {
    folder("XDG_CONFIG_HOME", "APPDATA", ".config")
}

/// cekko's folder for what it writes itself, such as the history.
pub fn state() -> Option<PathBuf> {
    folder("XDG_STATE_HOME", "LOCALAPPDATA", ".local/state")
}

/// The folders in `CEKKO_PATH`. An empty entry does not stand for the working folder.
pub fn libraries() -> Vec<PathBuf> {
    let list = env::var_os("CEKKO_PATH").unwrap_or_default();
    env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}

fn folder(variable: &str, windows_variable: &str, under_home: &str) -> Option<PathBuf> {
    let named = |name| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let in_home = |folder| Some(env::home_dir()?.join(folder));
    let shared = named(variable).or_else(|| match env::consts::OS {
        "windows" => named(windows_variable),
        "macos" => in_home("Library/Application Support"),
        _ => in_home(under_home),
    });
    Some(shared?.join("cekko"))
}
