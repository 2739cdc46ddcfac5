//! What is said of a program that fails. Each snapshot holds the reports of one kind of mistake.

use crate::{run_among, run_source};

fn assert_reports(name: &str, sources: &[&str]) {
    let report = |source| {
        let (status, _, errors) = run_source(source);
        assert_eq!(status, 1, "{source}");
        errors
    };
    let reports: Vec<_> = sources.iter().map(report).collect();
    insta::with_settings!({ omit_expression => true }, {
        insta::assert_snapshot!(name, reports.join("\n"));
    });
}

#[test]
fn a_wrong_argument_is_shown_with_its_place() {
    assert_reports(
        "arguments",
        &[
            "(vector-ref (vector 1 2) 2)",
            "(string-append \"größe: \" (+ 1 \"2\"))",
            "(map car '(1))",
            "(map car)",
            "(define (area w h) (* w h))\n(area 1)",
            "(1 + 2)",
            "(define-record-type point (make-point x) point? (x point-x))\n(point-x '(1))",
            "(let-values (((a b) (values 1))) a)",
            "(let ((ring (list 1))) (set-cdr! ring ring) (length ring))",
        ],
    );
}

#[test]
fn a_backtrace_is_short_and_folds_repeats() {
    assert_reports(
        "backtraces",
        &[
            "(define (dequeue! items)\n  (let ((oldest (car items)))\n    (list oldest)))\n\
             (define (drain items)\n  (cons (dequeue! items) '()))\n(drain '())",
            "(define (sum items)\n  (+ (car items) (sum (cdr items))))\n(sum (iota 100000))",
            "(define (ping n) (if (= n 0) (car n) (list (pong n))))\n\
             (define (pong n) (list (ping (- n 1))))\n(ping 1000)",
        ],
    );
}

#[test]
fn whatever_is_raised_prints_sensibly() {
    assert_reports(
        "raised",
        &[
            "(error \"Unknown operator:\" '(a \"b\") \"c\")",
            "(error 'withdraw \"not enough money\" 100)",
            "(error 'withdraw: \"not enough money\")",
            "(raise (list 'up 1))",
            "(guard (e ((string? e) e)) (raise 42))",
            "(assert (= 1 2))",
            "(with-exception-handler list (lambda () (error \"fell\")))",
        ],
    );
}

#[test]
fn an_unbound_name_gets_advice() {
    assert_reports(
        "unbound",
        &[
            "(dispaly 1)",
            "(define (double number) (* 2 numbr))\n(double 1)",
            "(import (scheme base))\n(display 1)",
            "(cut + 1 <>)",
            "(map (lamda (x) x) '(1))",
            "(define start (lamda () 1))",
            "(defun twice (x) (* 2 x))",
            "(set! total 1)",
            "(define (early) (twice 1))\n(define-syntax-rule (twice x) (* 2 x))\n(early)",
            "(let () (define a b) (define b 1) a)",
        ],
    );
}

#[test]
fn bad_syntax_is_shown_beside_the_right_form() {
    assert_reports(
        "syntax",
        &[
            "(if 1 2 3 4)",
            "(let ((x 1) (y)) x)",
            "(define (f x x) x)",
            "(define (f))",
            "(display ())",
            "(cond (else 1) (#t 2))",
            "(cond (#f 1))\n(else 2)",
            "(list 1, 2)",
            "(if #t (define x 1))",
            "(define-syntax swap! (syntax-rules () ((_ a b) 'swapped)))\n(swap! 1)",
            "(define-syntax one 1)",
        ],
    );
}

#[test]
fn an_imbalance_points_at_the_likely_parenthesis() {
    assert_reports(
        "parentheses",
        &[
            "(define (f x)\n  (let ((y (* x 2))\n    (+ x y)))\n\n(display (f 1))",
            "(define (f x))\n  (* x 2))",
        ],
    );
}

#[test]
fn a_library_that_cannot_be_imported_gets_advice() {
    assert_reports(
        "libraries",
        &[
            "(import (scheme bsae))",
            "(import (srfi 999))",
            "(import (oop goops))",
            "(import (my tools))",
            "(import (only (scheme base) display))",
        ],
    );
}

#[test]
fn an_error_in_a_loaded_file_names_both_files() {
    let files =
        [("main.scm", &b"\n(load \"part.scm\")\n'done"[..]), ("part.scm", b"(car 0)\n'done")];
    insta::assert_snapshot!("loaded", run_among(&files, &["main.scm"]).2);
}
