//! Files that were written for Guile, Chez or MIT Scheme, and what they may ask of the system.

use crate::{run_among, run_on, run_source, success};

#[test]
fn a_guile_module_of_ones_own_is_found_and_keeps_its_secrets() {
    let module = b"(define-module (my tools) #:use-module (srfi srfi-1) #:export (total))
        (define (total items) (fold + secret items)) (define secret 0) (define-public (twice x) (* 2 x))";
    let main = b"(add-to-load-path \"lib\") (use-modules (my tools) ((my tools) #:prefix t:))
        (write (list (total '(1 2)) (t:twice 2) (defined? 'secret)))";
    let ended = run_among(&[("lib/my/tools.scm", module), ("main.scm", main)], &["main.scm"]);
    assert_eq!(ended, success("(3 4 #f)"));
}

#[test]
fn libraries_of_both_reports_import_each_other() {
    let six =
        b"#!r6rs (library (six) (export six) (import (rnrs) (three)) (define six (fx* 2 three)))";
    let three =
        b"(define-library (three) (export three) (import (scheme base)) (begin (define three 3)))";
    let main = b"(import (scheme write) (six)) (write six)";
    let files: &[(&str, &[u8])] = &[("six.sls", six), ("three.sld", three), ("main.scm", main)];
    assert_eq!(run_among(files, &["main.scm"]), success("6"));
}

#[test]
fn an_import_that_names_no_base_only_adds() {
    assert_eq!(
        run_source("(import (srfi :26)) (printf \"~a\" ((cut + 1 <>) 2))\n#!eof ) junk"),
        success("3")
    );
}

#[test]
fn a_program_may_define_any_of_the_names_below_its_use() {
    let source = "(define (f) (list (time 1) (while 2) (reset 3) (module 4) (library 5)))
        (define (time x) x) (define (while x) x) (define (reset x) x) (define (module x) x) (define (library x) x)
        (write (f))";
    assert_eq!(run_source(source), success("(1 2 3 4 5)"));
}

#[cfg(unix)]
#[test]
fn a_programs_arguments_stay_text() {
    let source =
        r#"(write (list (program-output "echo" "a; $b") (system "exit 3") (directory-files ".")))"#;
    assert_eq!(run_source(source), success(r#"("a; $b\n" 3 ("main.scm"))"#));
}

#[test]
fn the_sandbox_has_no_programs_folders_or_sleep() {
    for form in [
        r#"(system "true")"#,
        r#"(directory-files ".")"#,
        r#"(current-directory "..")"#,
        "(sleep 1)",
    ] {
        let (status, _, errors) = run_on(b"", &["--sandbox", "-e", form]);
        assert!(status == 1 && errors.contains("the sandbox gives no access"), "{form}: {errors}");
    }
}
