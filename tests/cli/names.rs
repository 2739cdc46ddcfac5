//! File names, arguments and environment variables that are not UTF-8.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::process::Command;

use crate::{CEKKO, Ending, finish, start, success};

fn os(bytes: &[u8]) -> &OsStr {
    OsStr::from_bytes(bytes)
}

fn run(program: &str, arguments: &[&[u8]]) -> (Ending, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let library = "(define-library (a) (export x) (import (scheme base)) (include \"x.scm\"))";
    for (name, text) in [
        (&b"d\xe9/main\xff.scm"[..], program),
        (b"d\xe9/beside.scm", "(write 'beside)"),
        (b"lib\x80/a.sld", library),
        (b"lib\x80/x.scm", "(define x 'library)"),
        (b"data\xe9", "(write 'data)"),
    ] {
        let path = folder.path().join(os(name));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let mut cekko = Command::new(CEKKO);
    cekko.current_dir(&folder).env(os(b"V\xe9"), os(b"data\xe9"));
    (finish(start(cekko.args(arguments.iter().map(|it| os(it))))), folder)
}

const MAIN: &[u8] = b"d\xe9/main\xff.scm";

#[test]
fn an_argument_still_names_its_file() {
    let program = r#"(define name (cadr (command-line)))
                     (write (call-with-input-file name read))
                     (load name)
                     (with-output-to-file (string-append name ".out") newline)
                     (delete-file name)
                     (write (map file-exists? (command-line)))"#;
    let (ending, folder) = run(program, &[MAIN, b"data\xe9"]);
    assert_eq!(ending, success("(write (quote data))data(#t #f)"));
    assert!(folder.path().join(os(b"data\xe9.out")).exists());
}

#[test]
fn sources_are_found_from_such_folders() {
    let program = r#"(load "beside.scm") (include "beside.scm") (import (a)) (write x)"#;
    assert_eq!(run(program, &[b"-I", b"lib\x80", MAIN]).0, success("besidebesidelibrary"));
}

#[test]
fn an_expression_or_a_variable_can_hold_such_a_name() {
    let expression = b"(load \"data\xe9\") (load (get-environment-variable \"V\xe9\"))";
    assert_eq!(run("", &[b"-e", expression]).0, success("datadata"));
}

#[test]
fn every_command_takes_them() {
    for (arguments, made) in [
        (&[&b"--gc-log"[..], b"out\xfe", MAIN][..], &b"out\xfe"[..]),
        (&[b"trace", b"--html", b"out\xfe", MAIN, b"\xfd"], b"out\xfe"),
        (&[b"build", MAIN, b"-o", b"out\xfe", b"--runtime-git", b"lib\x80"], b"out\xfe/Cargo.toml"),
    ] {
        let ((status, _, errors), folder) = run("(load \"beside.scm\")", arguments);
        assert_eq!(status, 0, "{errors}");
        assert!(folder.path().join(os(made)).exists());
    }
}
