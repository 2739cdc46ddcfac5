//! The `cekko` command, seen from outside its process.

#![cfg(feature = "cli")]

mod check;
mod examples;
mod help;
#[cfg(unix)]
#[path = "../common/signals.rs"]
mod inherited_signals;
mod lsp;
mod messages;
#[cfg(target_os = "linux")]
mod names;
mod other_schemes;
#[cfg(unix)]
mod signals;
mod sources;
mod statuses;
#[cfg(unix)]
mod streams;

use std::fs;
use std::io::Write;
use std::process::{Child, Command, Stdio};

const CEKKO: &str = env!("CARGO_BIN_EXE_cekko");

/// The exit status, the standard output and the standard error.
type Ending = (i32, String, String);

fn start(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(child: Child) -> Ending {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// Runs cekko in a fresh folder that holds `files`.
fn run_among(files: &[(&str, &[u8])], arguments: &[&str]) -> Ending {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    finish(start(Command::new(CEKKO).current_dir(&folder).args(arguments)))
}

/// Runs `source` as the file `main.scm`.
fn run_source(source: impl AsRef<[u8]>) -> Ending {
    run_among(&[("main.scm", source.as_ref())], &["main.scm"])
}

/// Runs cekko on `input`, which it must read to the end.
fn run_on(input: &[u8], arguments: &[&str]) -> Ending {
    let mut child = start(Command::new(CEKKO).args(arguments));
    child.stdin.take().unwrap().write_all(input).unwrap();
    finish(child)
}

/// How a program ends that prints `output` and no diagnostic.
fn success(output: &str) -> Ending {
    (0, output.into(), String::new())
}
