//! `cekko build`.
//!
//! Cargo would compile the whole runtime again for a generated project. So these tests hand its
//! `main.rs` to rustc, with the library that the tests themselves are linked to.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::command_line::cekko;
use crate::folder_with;

/// Builds `main.scm` in a folder of these files. Gives the status, the messages and `main.rs`.
fn build(files: &[(&str, &str)], flags: &[&str]) -> (Option<i32>, String, Option<String>) {
    let folder = folder_with(files);
    let (status, text) =
        cekko(folder.path(), &[&["build", "main.scm", "-o", "out"], flags].concat());
    (status, text, fs::read_to_string(folder.path().join("out/src/main.rs")).ok())
}

#[track_caller]
fn embedded(files: &[(&str, &str)], flags: &[&str]) -> Vec<String> {
    let (status, text, _) = build(files, flags);
    assert_eq!(status, Some(0), "{text}");
    text.lines().filter_map(|line| line.strip_prefix("embedded ")).map(str::to_owned).collect()
}

/// The newest build of the library, beside this test's own binary.
fn library() -> PathBuf {
    let files = fs::read_dir(std::env::current_exe().unwrap().parent().unwrap()).unwrap();
    let is_library = |name: &str| name.starts_with("libcekko-") && name.ends_with(".rlib");
    let libraries = files.flatten().filter(|it| it.file_name().to_str().is_some_and(is_library));
    libraries.max_by_key(|it| it.metadata().unwrap().modified().unwrap()).unwrap().path()
}

fn compile(project: &Path) -> PathBuf {
    let (library, binary) = (library(), project.join("binary"));
    let output = Command::new(Path::new(env!("CARGO")).with_file_name("rustc"))
        .args(["--edition=2024", "-Dwarnings", "-Cstrip=debuginfo"])
        .arg(format!("--extern=cekko={}", library.display()))
        .arg(format!("-Ldependency={}", library.parent().unwrap().display()))
        .args([&project.join("src/main.rs"), Path::new("-o"), &binary])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    binary
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "a release library is linked only by slow LTO")]
fn the_binary_works_without_the_sources_and_text_stays_text() {
    let name = "src/9 \"); panic!(\"{}\\ @SETUP@\n*\u{202e}.scm";
    let sources = folder_with(&[
        (
            name,
            r###"(import (scheme base) (scheme write) (scheme load) (scheme process-context)
                         (srfi 1) (my shapes))
                 (load "../parts/greeting.scm")
                 (display (list greeting (area 3) (last (command-line)) "\"#); \\ {} */ λ"))
                 (if (null? (cdr (command-line))) (car 0) (exit 7))"###,
        ),
        ("parts/greeting.scm", "(define greeting (include \"word.scm\"))"),
        ("parts/word.scm", "'hello"),
        ("lib/my/shapes.sld", "(define-library (my shapes) (include-library-declarations \"d\"))"),
        ("lib/my/d", "(export area) (import (scheme base)) (begin (define area square))"),
    ]);
    let project = tempfile::tempdir().unwrap();
    let arguments = ["build", "-I", "lib", name, "-o", project.path().to_str().unwrap()];
    assert_eq!(cekko(sources.path(), &arguments).0, Some(0));
    drop(sources);

    let manifest = fs::read_to_string(project.path().join("Cargo.toml")).unwrap();
    assert!(manifest.contains("name = \"scheme-9-panic-SETUP\"\n"), "{manifest}");
    let binary = compile(project.path());
    fs::remove_dir_all(project.path().join("scheme")).unwrap();
    let output = Command::new(&binary).arg("word").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), r##"(hello 9 word "#); \ {} */ λ)"##);
    assert_eq!(output.status.code(), Some(7));
    let output = Command::new(&binary).output().unwrap();
    assert!(output.stderr.starts_with(b"error: car: expected a pair, got 0\n"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
#[cfg_attr(not(debug_assertions), ignore = "a release library is linked only by slow LTO")]
fn a_binary_that_is_killed_has_passed_on_its_output() {
    let main = r#"(import (scheme base) (scheme file) (cekko host))
                  (define log (open-output-file "log"))
                  (write-string "kept" log)
                  (write-string "ready")
                  (let forever () (forever))"#;
    let folder = folder_with(&[("main.scm", main)]);
    assert_eq!(cekko(folder.path(), &["build", "main.scm", "-o", "out"]).0, Some(0));
    let mut child = Command::new(compile(&folder.path().join("out")))
        .current_dir(folder.path())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut output = [0; 5];
    child.stdout.take().unwrap().read_exact(&mut output).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(&output, b"ready");
    assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), "kept");
}

#[cfg(target_os = "linux")]
#[test]
#[cfg_attr(not(debug_assertions), ignore = "a release library is linked only by slow LTO")]
fn a_binary_keeps_odd_names_and_dies_of_its_signal_with_its_ports_flushed() {
    use rustix::process::{Pid, Signal, kill_process};
    use std::os::unix::{ffi::OsStrExt, process::ExitStatusExt};

    crate::inherited_signals::stop_ignoring();
    let [program, log] = [b"main\xff", b"log \xe9"].map(|it| std::ffi::OsStr::from_bytes(it));
    let main = "(define log (open-output-file (cadr (command-line))))
                (begin (write 'kept log) (write '?) (read-line))";
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(program), main).unwrap();
    let mut build = Command::new(env!("CARGO_BIN_EXE_cekko"));
    build.current_dir(&folder).args(["build", "-o", "out"]).arg(program).output().unwrap();
    fs::remove_file(folder.path().join(program)).unwrap();
    let binary = compile(&folder.path().join("out"));
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        let mut command = Command::new(&binary);
        command.current_dir(&folder).arg(log).stderr(Stdio::null());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let _kept_open = child.stdin.take();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert_eq!(fs::read_to_string(folder.path().join(log)).unwrap(), "kept");
    }
}

#[test]
fn files_are_found_behind_macros_procedures_and_eval() {
    let main = r#"(define-syntax use (syntax-rules () ((_ file) (load file))))
                  (use "a.scm")
                  (define (later) (load "b.scm"))
                  (eval '(load "c.scm") (environment '(d)))
                  (cond-expand ((library (e)) 1) (else (load "missing.scm")))
                  (let ((load list)) (load "unused.scm"))
                  (from-a ())"#;
    let files = [
        ("a.scm", "(define-syntax from-a (syntax-rules () ((_ x) 'x))) (load \"main.scm\")"),
        ("b.scm", ""),
        ("c.scm", ""),
        ("d.sld", "(define-library (d))"),
        ("e.sld", "(define-library (e))"),
        ("main.scm", main),
        ("unused.scm", ""),
    ];
    assert_eq!(embedded(&files, &[]), files.map(|(name, _)| name)[..6]);
}

#[test]
fn a_computed_name_gets_a_guess_and_a_warning() {
    let main = r#"(for-each load (list "a.scm" (string-append "b" ".scm")))"#;
    let files = [("a.scm", ""), ("b.scm", ""), ("main.scm", main)];
    assert_eq!(embedded(&files, &[]), ["a.scm", "main.scm"]);
    assert_eq!(embedded(&files, &["--embed", "./b.scm"]), ["a.scm", "b.scm", "main.scm"]);
    assert!(build(&files, &[]).1.starts_with("warning: main.scm:1:11: this load computes"));
}

#[test]
fn a_mistake_in_a_file_that_may_never_be_loaded_is_a_warning() {
    let (status, text, _) = build(&[("main.scm", "'(load \"a.scm\")"), ("a.scm", "(if)")], &[]);
    assert_eq!(status, Some(0));
    assert!(text.starts_with("warning: a.scm:1:1: if: bad syntax: (if)\n"), "{text}");
}

#[test]
fn a_syntax_error_that_heist_puts_off_is_a_warning() {
    let (status, text, _) = build(&[("main.scm", "#!heist\n(define (f) (if))")], &[]);
    assert_eq!(status, Some(0));
    assert!(text.starts_with("warning: main.scm:2:13: if: bad syntax"), "{text}");
}

#[test]
fn mistakes_are_reported_and_nothing_is_written() {
    for (main, other, message) in [
        ("(display 1", "", "main.scm:1:1"),
        ("(define (never-called) (if))", "", "main.scm:1:24"),
        ("(load \"other.sld\")", "\n(let ((x)) x)", "other.sld:2:"),
        ("(import (other))", "(define-library (other) (export x))", "does not define: x"),
        ("(import (other))", "(define-library (other) (import (other)))", "imports itself"),
        ("(import (absent))", "", "there is no library (absent)"),
        ("(load \"absent.scm\")", "", "cannot read absent.scm"),
    ] {
        let (status, text, written) = build(&[("main.scm", main), ("other.sld", other)], &[]);
        assert_eq!((status, written), (Some(1), None), "{main}");
        assert!(text.contains(message), "{text}");
    }
}

#[test]
fn the_program_does_not_run_at_build_time() {
    let (status, text, _) = build(&[("main.scm", "(display \"it ran\") (exit 3)")], &[]);
    assert_eq!((status, text.contains("it ran")), (Some(0), false));
}

#[test]
fn an_existing_file_is_overwritten_only_by_force() {
    let files = [("main.scm", "1"), ("out/src/main.rs", "mine")];
    let (status, text, main) = build(&files, &[]);
    assert_eq!((status, main.as_deref()), (Some(1), Some("mine")));
    assert!(text.contains("out/src/main.rs already exists"), "{text}");
    assert!(build(&files, &["--force"]).2.unwrap().contains("fn main"));
}

#[test]
fn the_project_keeps_the_language_the_limits_and_the_sandbox() {
    let flags = ["--lazy", "--max-heap", "1M", "--sandbox"];
    let files = [("main.scm", "#!heist\n(load \"part\")"), ("part.scm", "1")];
    let main = build(&files, &flags).2.unwrap();
    for call in ["Dialect::Heist", "lazy(true)", "max_heap(1048576)", "embed_file(\"part.scm\""] {
        assert!(main.contains(call), "{main}");
    }
    assert!(!main.contains("allow_") && !main.contains("command_line"), "{main}");
}

#[test]
fn the_runtime_is_where_the_flags_say() {
    let folder = folder_with(&[("main.scm", "1"), ("a\"b/Cargo.toml", "name = \"cekko\"")]);
    let manifest = |flag, place| {
        let (status, text) =
            cekko(folder.path(), &["build", "main.scm", "-o", "out", "--force", flag, place]);
        let manifest = fs::read_to_string(folder.path().join("out/Cargo.toml"));
        if status == Some(0) { manifest.unwrap() } else { text }
    };
    assert!(manifest("--runtime-path", "a\"b").contains("/a\\\"b\", default-features = false"));
    assert!(manifest("--runtime-git", "file:///cekko").contains("git = \"file:///cekko\""));
    assert!(manifest("--runtime-git", ".").contains("git = \"file:///"));
    assert!(manifest("--runtime-path", ".").contains("does not hold the cekko crate"));
    assert!(manifest("--runtime-git", "nowhere").contains("neither a folder nor a URL"));
}
