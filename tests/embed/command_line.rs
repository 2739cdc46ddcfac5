//! The `cekko` command's help, its sandbox, and a program on its standard input.

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::folder_with;

fn start(folder: &Path, arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cekko"));
    command.current_dir(folder).args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit status, and the standard output followed by the standard error.
fn finish(child: Child) -> (Option<i32>, String) {
    let output = child.wait_with_output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

pub fn cekko(folder: &Path, arguments: &[&str]) -> (Option<i32>, String) {
    finish(start(folder, arguments))
}

fn printed(arguments: &[&str]) -> String {
    let (status, text) = cekko(Path::new("."), arguments);
    assert_eq!(status, Some(0), "{text}");
    text
}

#[test]
fn it_tells_its_version_and_shows_examples() {
    assert_eq!(printed(&["--version"]), format!("cekko {}\n", env!("CARGO_PKG_VERSION")));
    assert!(printed(&["--help"]).contains("Examples:"));
    assert!(printed(&["build", "--help"]).contains("not translated"));
}

#[test]
fn the_manual_has_every_flag() {
    let manual = include_str!("../../docs/command-line.md");
    let help = printed(&["--help"]) + &printed(&["build", "--help"]);
    let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
    for flag in words.filter(|word| word.starts_with("--")) {
        assert!(manual.contains(flag), "docs/command-line.md does not mention {flag}");
    }
}

#[test]
fn each_shell_gets_completions() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = printed(&["completions", shell]);
        assert!(script.contains("max-heap") && script.contains("runtime-git"), "{shell}");
    }
}

#[test]
fn the_sandbox_runs_a_file_and_lets_it_open_no_other() {
    let program = "(import (scheme base) (scheme write) (scheme load) (srfi 1))
                   (display (last '(1 2))) (load \"answers.scm\")";
    let folder = folder_with(&[("homework.scm", program), ("answers.scm", "(display 42)")]);
    assert_eq!(cekko(folder.path(), &["homework.scm"]), (Some(0), "242".into()));
    let (status, text) = cekko(folder.path(), &["--sandbox", "homework.scm"]);
    assert_eq!(status, Some(1));
    assert!(text.starts_with("2error: load: the sandbox gives no access to files"), "{text}");
}

#[test]
fn a_program_on_the_standard_input_can_name_its_dialect() {
    let mut child = start(Path::new("."), &["-", "word"]);
    let program = "#!rusch\n(display (eq? (command-line) '(\"-\" \"word\")))";
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let (status, text) = finish(child);
    assert_eq!((status, text.trim()), (Some(0), "#t"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_ends_the_wait_for_a_program() {
    crate::inherited_signals::stop_ignoring();
    let mut child = start(Path::new("."), &["-"]);
    // A pipe holds less than this, so once it is written the command is reading.
    let mut kept_open = child.stdin.take().unwrap();
    kept_open.write_all(&[b' '; 1 << 20]).unwrap();
    while child.try_wait().unwrap().is_none() {
        Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    }
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&child.wait().unwrap()), Some(2));
}
