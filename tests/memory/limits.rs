//! `--max-heap`, `--max-stack` and `--max-steps`, and their defaults.

use crate::cekko::{cekko, each_fails, under_ulimit};

const GROW: &str = "(let grow ((kept '())) (grow (cons 1 kept)))";
const DIVE: &str = "(let dive () (+ 1 (dive)))";
const SPIN: &str = "(let spin () (spin))";

const LIMITS: [(&str, &str, &str); 3] =
    [("--max-heap", "2M", GROW), ("--max-stack", "1M", DIVE), ("--max-steps", "100000", SPIN)];

#[test]
fn each_limit_ends_a_program_and_names_its_flag() {
    for (flag, amount, runaway) in LIMITS {
        let program = format!("(display 'before) {runaway} (display 'after)");
        assert_eq!(cekko(&format!("{flag} {amount}")).program(&program).failure(flag), "before");
    }
}

#[test]
fn the_repl_keeps_its_definitions_through_each_limit() {
    for (flag, amount, runaway) in LIMITS {
        let input = format!("(define (f) '(1 2)) {runaway} (f) {runaway} (map - (f))");
        let ended = cekko(&format!("{flag} {amount}")).session(&input);
        assert_eq!(ended.failure(flag), "(1 2)\n(-1 -2)");
        assert_eq!(ended.messages().len(), 2);
    }
}

#[test]
fn the_repl_recovers_from_a_definition_that_has_filled_the_heap() {
    let input = "(define kept '()) (let grow () (set! kept (cons 1 kept)) (grow))
                 (set! kept #f) (length (make-list 30000))";
    let ended = cekko("--max-heap 2M").session(input);
    assert_eq!((ended.failure("--max-heap"), ended.messages().len()), ("30000", 1));
}

#[test]
fn heap_and_stack_exhaustion_can_be_caught_again_and_again() {
    for (flag, amount, runaway) in &LIMITS[..2] {
        let program = format!(
            "(do ((i 0 (+ i 1))) ((= i 4))
               (display (guard (e ((error-object? e) i)) {runaway})))"
        );
        assert_eq!(cekko(&format!("{flag} {amount}")).program(&program).success(), "0123");
    }
}

#[test]
fn a_handler_that_goes_on_growing_is_stopped() {
    let hoard = "(define kept '())
                 (let retry () (guard (e (#t #f)) (do () (#f) (set! kept (cons 1 kept)))) (retry))";
    cekko("--max-heap 2M").program(hoard).failure("--max-heap");
    let dive = "(define (dive) (+ 1 (with-exception-handler (lambda (e) (dive)) dive))) (dive)";
    cekko("--max-stack 1M").program(dive).failure("--max-stack");
}

#[test]
fn nothing_outlives_the_step_limit() {
    let forms = [
        "(let retry () (guard (e (#t (retry))) (spin)))",
        "(with-exception-handler (lambda (e) (spin)) spin)",
        "(dynamic-wind list spin spin)",
        "(let ((again (call/cc values))) (again again))",
        "(let loop () (eval '(+ 1 2) (interaction-environment)) (loop))",
        "(force (let next () (delay-force (next))))",
    ];
    each_fails("--max-steps 20000", "(define (spin) (spin))", &forms, "--max-steps");
}

#[test]
fn the_heap_limit_counts_every_kind_of_data() {
    let setup = "(import (srfi 69))
                 (define (hoard make) (do ((i 0 (+ i 1)) (kept '() (cons (make i) kept))) (#f kept)))";
    let forms = [
        "(hoard (lambda (i) (make-vector 1000)))",
        "(hoard (lambda (i) (make-string 10000)))",
        "(hoard (lambda (i) (make-bytevector 10000)))",
        "(hoard (lambda (i) (expt 2 100000)))",
        "(hoard (lambda (i) (string->symbol (string-append (make-string 999) (number->string i)))))",
        "(hoard (lambda (i) (open-input-string (make-string 10000))))",
        "(hoard (lambda (i) (eval `(lambda () ,@(make-list 500 i)) (interaction-environment))))",
        "(let ((rules `(syntax-rules () ((_) ,(make-list 9000 1)))) (own (environment '(scheme base))))
           (do ((i 0 (+ i 1))) ((= i 30))
             (eval `(define-syntax ,(string->symbol (number->string i)) ,rules) own)))",
        "(let ((table (make-hash-table))) (do ((i 0 (+ i 1))) (#f) (hash-table-set! table i i)))",
        "(let ((port (open-output-string))) (do () (#f) (write-string \"some words\" port)))",
        "(let double ((text \"x\")) (double (string-append text text)))",
        "(let dive () (+ 1 (dive)))",
    ];
    each_fails("--max-heap 2M --max-steps 5000000", setup, &forms, "--max-heap");
}

#[test]
fn garbage_does_not_count_against_the_heap_limit() {
    let program = "(define kept (make-list 100000 0))
                   (do ((i 0 (+ i 1))) ((= i 30)) (make-vector 80000) (make-list 10000))
                   (display (length kept))";
    assert_eq!(cekko("--max-heap 4M").program(program).success(), "100000");
}

#[test]
fn the_default_stack_holds_ten_million_frames() {
    let program =
        "(define (count n) (if (= n 0) 0 (+ 1 (count (- n 1))))) (display (count 10000000))";
    assert_eq!(cekko("").program(program).success(), "10000000");
}

#[test]
#[cfg(target_os = "linux")]
fn the_default_heap_is_half_of_what_the_process_may_have() {
    under_ulimit("-v 2097152").program("(make-vector 200000000)").failure("limited to 1 GB");
}
