//! `,save --source`

use std::fs;

use crate::pipe::{output, session_in};

/// What `check` prints in a new session that loads what a session of `input` has saved.
#[track_caller]
fn restored(input: &str, check: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    session_in(folder.path(), &[], &format!("{input}\n,save --source s.scm"));
    session_in(folder.path(), &["s.scm"], "").success();
    session_in(folder.path(), &["-i", "s.scm"], check).success()
}

#[test]
fn a_session_of_version_1_loads_and_is_saved_as_it_was() {
    let sample = "tests/repl/samples/session-1.scm";
    assert_eq!(output(&format!(",load {sample}\n(twice small) seen")), "8\n(a \"b\")\n");

    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.scm");
    output(&format!(",load {sample}\n,save --source {}", copy.display()));
    assert!(fs::read_to_string(copy).unwrap().starts_with(include_str!("samples/session-1.scm")));
}

#[test]
fn only_the_latest_definition_that_ran_is_saved() {
    let input = "(define (f) 1) (define (f) 2) (define x (f)) (define x (car 0)) (display 'noise)
        (define gone 0)\n,forget gone";
    assert_eq!(restored(input, "(f) x (guard (e (#t 'none)) gone)"), "2\n2\nnone\n");
}

#[test]
fn definitions_of_every_kind_are_saved() {
    let input = "(import (srfi 26)) (define-values (a b) (values 1 2))
        (define-record-type point (point x) point? (x x)) (define p (point 3))
        (define-syntax def (syntax-rules () ((_ name) (define name 'name)))) (def made)
        (eval '(define (evaluated) 4) (interaction-environment))
        (define add (cut + <> 1))";
    assert_eq!(restored(input, "(list a b (x p) made (evaluated) (add 4))"), "(1 2 3 made 4 5)\n");
}

#[test]
fn a_variable_whose_source_is_stale_is_saved_by_its_value() {
    let input = "(define a 1) (define b (+ a 1)) (define a 5) (define n 0) (define n (+ n 1))
        (define c 0) (set! c 9) (list 'x \"y\") (define r $1)
        (define (f) 1) (set! f (lambda () 7)) (define t 3) (define u t)\n,forget t";
    assert_eq!(restored(input, "(list a b n c r (f) u)"), "(5 2 1 9 (x \"y\") 7 3)\n");
}

#[test]
fn a_procedure_keeps_the_definition_that_it_wraps() {
    let input = "(define (f x) x) (define (more g) (lambda (x) (+ 1 (g x))))
        (define f (more f)) (define f (more f))";
    assert_eq!(restored(input, "(f 0)"), "2\n");
}

#[test]
fn what_cannot_be_made_again_does_not_keep_the_rest_from_loading() {
    let input =
        "(define-record-type t (make a) t? (a a)) (define old (make 1)) (define l (list old))
        (define-record-type t (make a b) t? (a a) (b b))
        (make-hash-table) (define table $1) (define last (lambda () 'there))";
    assert_eq!(restored(input, "(last)"), "there\n");
    let folder = tempfile::tempdir().unwrap();
    let ended = session_in(folder.path(), &[], &format!("{input}\n,save --source s.scm"));
    assert!(ended.err.starts_with("warning: left out") && ended.err.contains(": table\n"));
}

#[test]
fn a_session_in_a_dialect_says_so() {
    let folder = tempfile::tempdir().unwrap();
    session_in(folder.path(), &["--dialect", "rusch"], "(define x 1)\n,save --source s.scm")
        .success();
    let saved = fs::read_to_string(folder.path().join("s.scm")).unwrap();
    assert!(saved.starts_with("#!rusch\n;;; A cekko session, version 1\n\n(define x 1)\n"));
}

#[test]
fn a_dialect_that_ignores_case_is_saved_in_an_order_that_loads() {
    let folder = tempfile::tempdir().unwrap();
    let input = "(define X 1) (define y (+ X 1)) (define x 7)\n,save --source s.scm";
    session_in(folder.path(), &["--dialect", "heist"], input).success();
    let out = session_in(folder.path(), &["-i", "s.scm"], "(list x y)").success();
    assert_eq!(out, "; => (7 2)\n");
}

#[test]
fn each_variable_whose_state_is_left_out_is_named() {
    let input = "(define seen (make-hash-table)) (hash-table-set! seen 'a 1) (define plain 1)
        (define next (let ((n 0)) (lambda () (set! n (+ n 1)) n))) (next)\n,save --source s.scm";
    let warning = session_in(tempfile::tempdir().unwrap().path(), &[], input).err;
    assert!(warning.ends_with("that they have now: next, seen\n"), "{warning}");
}
