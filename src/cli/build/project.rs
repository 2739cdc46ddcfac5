//! The files of a generated project.
//!
//! Invariant: nothing that the user wrote is pasted into Rust or TOML. A source is a file of its
//! own behind `include_str!`, a path is an escaped literal, and a name is reduced to plain ASCII.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use toml_writer::{ToTomlValue, TomlStringBuilder};

use super::runtime::Runtime;
use crate::cli::settings::Settings;
use crate::expand::files;

/// Cargo refuses these as a binary's name, or they would clash with the runtime's.
const RESERVED: [&str; 5] = ["build", "deps", "examples", "incremental", "cekko"];

const MAX_NAME_CHARS: usize = 64;

/// The paths by which a program finds its source files, and their texts.
pub type Sources = BTreeMap<PathBuf, String>;

pub struct Project {
    pub binary: String,
    /// Paths inside the project, and their texts.
    pub files: Vec<(String, String)>,
}

impl Project {
    pub fn new(program: &Path, sources: &Sources, settings: &Settings, runtime: &Runtime) -> Self {
        let binary = name_for(program);
        let mut calls = setup(program, settings);
        let mut copies = Vec::new();
        for (number, (path, text)) in (1..).zip(sources) {
            let copy = format!("scheme/{number}-{}.scm", name_for(path));
            calls.push(format!("embed_file({}, include_str!(\"../{copy}\"))", rust_path(path)));
            copies.push((copy, text.clone()));
        }
        let calls = calls.iter().fold(String::new(), |all, call| all + "\n        ." + call);
        // Each half is filled in by itself, so that a marker in a file's name is only text.
        let (head, tail) = include_str!("main.rs.in").split_once("@SETUP@").unwrap_or_default();
        let main =
            [head, &calls, &tail.replace("@PROGRAM@", &rust_path(&files::tidy(program)))].concat();

        let mut files = vec![
            ("Cargo.toml".into(), manifest(&binary, runtime)),
            ("src/main.rs".into(), main),
            (".gitignore".into(), "/target\n".into()),
        ];
        files.extend(runtime.lock_file.clone().map(|text| ("Cargo.lock".into(), text)));
        files.extend(copies);
        Project { binary, files }
    }
}

/// The calls on a `Builder` that give the interpreter which `cekko FILE` would have.
fn setup(program: &Path, settings: &Settings) -> Vec<String> {
    let language = &settings.language;
    let mut calls = vec![format!("dialect(Dialect::{:?})", language.dialect_of(Some(program)))];
    let switches = [
        (language.lazy, "lazy(true)"),
        (language.unhygienic, "unhygienic(true)"),
        (language.no_continuations, "continuations(false)"),
        (!settings.sandbox, "allow_files(true)"),
        (!settings.sandbox, "allow_environment(true)"),
        (!settings.sandbox, "allow_programs(true)"),
        (!settings.sandbox, "command_line_os(std::env::args_os())"),
    ];
    calls.extend(switches.into_iter().filter(|(on, _)| *on).map(|(_, call)| call.into()));
    calls.extend(settings.max_heap.map(|bytes| format!("max_heap({bytes})")));
    calls.extend(settings.max_stack.map(|bytes| format!("max_stack({bytes})")));
    calls.extend(settings.max_steps.map(|steps| format!("max_steps({steps})")));
    calls.extend(settings.max_work.map(|units| format!("max_work({units})")));
    calls.extend(settings.max_output.map(|bytes| format!("max_output({bytes})")));
    calls.extend(settings.max_time.map(|time| {
        format!("max_time(std::time::Duration::new({}, {}))", time.as_secs(), time.subsec_nanos())
    }));
    let folders = settings.library_folders(Some(program));
    calls.extend(folders.iter().map(|folder| format!("library_path({})", rust_path(folder))));
    calls
}

fn manifest(binary: &str, Runtime { key, place, .. }: &Runtime) -> String {
    let prefix = if binary.starts_with(|c: char| c.is_ascii_digit()) { "scheme-" } else { "" };
    format!(
        r#"[package]
name = "{prefix}{binary}"
version = "0.1.0"
edition = "2024"
publish = false

[[bin]]
name = "{binary}"
path = "src/main.rs"

[dependencies]
cekko = {{ {key} = {place}, default-features = false, features = ["process"] }}

# An interpreter is slow without optimisation.
[profile.dev]
opt-level = 1
debug = "line-tables-only"

[profile.release]
opt-level = 2
lto = "fat"
codegen-units = 1

# The project stands alone, even inside another's folder.
[workspace]
"#,
        place = TomlStringBuilder::new(place).as_basic().to_toml_value(),
    )
}

/// The stem of `path`, as a name that cargo and every file system accept.
fn name_for(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    name.truncate(MAX_NAME_CHARS);
    match name.as_str() {
        "" => "program".into(),
        reserved if RESERVED.contains(&reserved) => name + "-program",
        _ => name,
    }
}

/// An expression for `path`. It is a string literal, unless the path is not UTF-8.
fn rust_path(path: &Path) -> String {
    match path.to_str() {
        None if cfg!(unix) => format!(
            "<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b\"{}\")",
            path.as_os_str().as_encoded_bytes().escape_ascii()
        ),
        _ => format!("{:?}", path.to_string_lossy()),
    }
}
