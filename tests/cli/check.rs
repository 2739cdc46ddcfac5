//! `cekko check`: what it finds, and what it keeps silent about.

use std::path::{Path, PathBuf};

use crate::{run_among, run_on, success};

/// The findings in the first of `files`, a line each.
fn findings_among(files: &[(&str, &str)], flags: &[&str]) -> Vec<String> {
    let bytes = Vec::from_iter(files.iter().map(|(name, text)| (*name, text.as_bytes())));
    let arguments = [&["check", "--format", "short", files[0].0], flags].concat();
    let (status, output, errors) = run_among(&bytes, &arguments);
    assert_eq!((status, &*errors), (i32::from(!output.is_empty()), ""));
    output.lines().map(str::to_owned).collect()
}

fn findings(program: &str) -> Vec<String> {
    let all = findings_among(&[("main.scm", program)], &[]);
    all.iter().map(|it| it.strip_prefix("main.scm:").unwrap().to_owned()).collect()
}

/// The line and column of each finding.
fn places(program: &str) -> Vec<String> {
    findings(program).iter().map(|it| it.split_once(": ").unwrap().0.to_owned()).collect()
}

const MISTAKES: &str = "\
(define (area width height) (* width height))
(define (never-run items)
  (let ((total 0) (count))
    total))
(define (nor-this items)
  (if)
  (display (lenght items) #\\nonsense)
  (area 3))
(car '(1) 2)
";

#[test]
fn every_mistake_is_reported_and_not_only_the_first() {
    insta::assert_snapshot!(findings(MISTAKES).join("\n"));
}

#[test]
fn the_full_format_shows_each_line_of_source() {
    let (status, output, _) = run_on(b"(define (f x) (cons x))\n(f y)", &["check", "-"]);
    assert_eq!(status, 1);
    insta::assert_snapshot!(output);
}

#[test]
fn nothing_is_run() {
    let program = "(display 1) (delete-file \"main.scm\") (exit 7) (let spin () (spin))";
    let files = [("main.scm", program.as_bytes())];
    assert_eq!(run_among(&files, &["check", "main.scm", "main.scm"]), success(""));
}

#[test]
fn a_wrong_count_is_found_for_each_kind_of_procedure() {
    for call in [
        "(define (f a . rest) a) (f)",
        "(define f (case-lambda ((a) 1) ((a b c) 3))) (f 1 2)",
        "(define-record-type point (point-at x y) point? (x point-x)  (y point-y)) (point-at 1)",
        "(define-record-type point (point-at x) point? (x point-x)) (point-x)",
        "(let loop ((a 1) (b 2)) (loop a))",
        "(define (f) (define (inner a) a) (inner))",
        "(let ((f (lambda (a) a))) (f))",
        "((lambda (a) a))",
        "(define first car) (first)",
        "(define (f) (g 1)) (define (g) 1)",
        "(map car)",
        "(import (scheme base) (rename (srfi 1) (fold reduce-left))) (reduce-left +)",
        "(define-syntax twice (syntax-rules () ((_ e) (begin e e)))) (twice (cons 1))",
    ] {
        let found = findings(call);
        assert!(matches!(&found[..], [it] if it.contains("argument")), "{call}: {found:?}");
    }
}

#[test]
fn correct_programs_of_unusual_shapes_pass() {
    for program in [
        "(define (f a) a) (set! f (lambda () 1)) (f)",
        "(define (f a) a) (f 1) (define (f a b) a) (f 1 2)",
        "(car '(1)) (define (car a b) a) (car 1 2)",
        "(define (f car) (car 1 2 3))",
        "(define (even? n) (odd? n)) (define (odd? n) (even? n))",
        "(eval '(define made 1) (interaction-environment)) (display made)",
        "(load (string-append \"a\" \"b\")) (from-that-file)",
        "(cond-expand (chibi (import (chibi)) (their-own)) (else))",
        "'(nothing is looked up here) `(nor ,(+ 1 2) here)",
        "(define-syntax def (syntax-rules () ((_ n) (define n 1)))) (def a) a",
        "(define-values (a . b) (values 1 2)) (list a b)",
        "(import (scheme base) (srfi 64)) (test-error (car))",
        "(car) ; check: ignore",
    ] {
        assert_eq!(findings(program), [""; 0], "{program}");
    }
}

#[test]
fn a_name_that_is_used_too_early_is_found() {
    assert_eq!(places("(display later)\n(define later 1)"), ["1:10"]);
}

#[test]
fn a_missing_bracket_spoils_only_its_own_form() {
    let program = "(define (f x)\n  (+ x 1)\n(define (g) (f 1) (oops))\n(g 1)\n";
    assert_eq!(places(program), ["1:1", "3:20", "4:1"]);
    assert_eq!(places("(define (f x)\n  (+ x 1)))\n(oops)"), ["2:11", "3:2"]);
}

#[test]
fn libraries_and_loaded_files_are_followed() {
    let files = [
        ("main.scm", "(import (scheme base) (scheme load) (shop cart))\n(total)\n(hidden)"),
        (
            "shop/cart.sld",
            "(define-library (shop cart) (export total absent) (import (scheme base))\n\
             (include \"cart.scm\"))",
        ),
        ("shop/cart.scm", "(define (hidden) 1)\n(define (total cart) (display cart))"),
    ];
    insta::assert_snapshot!(findings_among(&files, &[]).join("\n"));
}

#[test]
fn a_file_is_judged_as_a_part_of_the_program_that_loads_it() {
    let files = [
        ("part.scm", "(define (f) (from-main) (from-nowhere))"),
        ("main.scm", "(define (from-main) 1) (load \"part.scm\") (its-own-mistake)"),
    ];
    assert_eq!(findings_among(&files, &[]), ["part.scm:1:26: unbound variable: from-nowhere"]);
}

#[test]
fn each_dialect_is_checked_by_its_own_rules() {
    for dialect in ["rusch", "gosch", "rusp", "lispy", "heist"] {
        let program = "(define f (lambda (a) a))\n(f 1)\n(define g (lambda () (f nowhere)))";
        let found = findings_among(&[("main.scm", program)], &["--dialect", dialect]);
        assert!(
            matches!(&found[..], [it] if it.starts_with("main.scm:3:25: unbound")),
            "{found:?}"
        );
    }
}

#[test]
fn a_macro_that_never_ends_is_a_finding() {
    let program = "(define-syntax grow (syntax-rules () ((_ x ...) (grow x ... x ...)))) (grow 1)";
    let found = findings_among(&[("main.scm", program)], &["--max-heap", "4M"]);
    assert!(matches!(&found[..], [it] if it.contains("--max-heap")), "{found:?}");
}

#[test]
fn a_file_that_cannot_be_read_is_a_finding() {
    let (status, output, _) = run_among(&[("a.scm", b"(a)")], &["check", "none.scm", "a.scm"]);
    assert_eq!(status, 1);
    assert!(output.contains("none.scm") && output.contains("unbound variable: a"), "{output}");
}

fn programs_in(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            programs_in(&path, found);
        } else if path.extension().is_some_and(|it| it == "scm" || it == "sld") {
            found.push(path);
        }
    }
}

#[test]
fn the_examples_pass() {
    let mut programs = Vec::new();
    programs_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("examples"), &mut programs);
    assert!(programs.len() > 10);
    let names = programs.iter().map(|path| path.to_str().unwrap());
    assert_eq!(run_among(&[], &Vec::from_iter(["check"].into_iter().chain(names))), success(""));
}
