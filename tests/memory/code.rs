//! The reader, the expander, the compiler and the printer under the heap limit.

use crate::cekko::{cekko, each_fails, under_ulimit};

const SETUP: &str = r#"
    (define-syntax while (syntax-rules () ((_ c b) (if c (begin b (while c b))))))
    (define-syntax double (syntax-rules () ((_ a ...) (double a ... a ...))))
    (define-syntax cube (syntax-rules () ((_ ((a ...) ...) ...) 1)))
    (define (nest times wrap) (do ((i 0 (+ i 1)) (x 1 (wrap x))) ((= i times) x)))
    (define (inside-itself list) (set-car! (cdr list) list) list)
    (define names (map (lambda (i) (gensym)) (iota 5000)))
    (define nowhere (open-output-file "printed"))"#;

/// Each is small on the heap, and needs hundreds of megabytes outside it.
const GREEDY: [&str; 9] = [
    "(while #t 1)",
    "(double 1)",
    "(eval (inside-itself (cons '+ (iota 10000))))",
    "(eval (nest 40 (lambda (x) (list 'begin x x))))",
    "(eval (cons 'cube (make-list 1000 (make-list 1000 (make-list 1000 1)))))",
    "(eval (list 'quasiquote (nest 40 (lambda (x) (vector x x)))))",
    "((eval (fold (lambda (name body) `(lambda (,name) ,body)) (cons 'list names) names)) 1)",
    "(write-simple (inside-itself (list 1 2)) nowhere)",
    "(pp (nest 40 (lambda (x) (list x x))))",
];

#[test]
fn memory_outside_the_heap_counts_against_its_limit() {
    each_fails("--max-heap 8M", SETUP, &GREEDY, "--max-heap");
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_address_space_gives_the_same_error() {
    for form in GREEDY {
        under_ulimit("-v 200000").program(&format!("{SETUP} {form}")).failure("--max-heap");
    }
}

#[test]
fn one_long_token_counts_against_the_heap_limit() {
    let program = r#"(with-output-to-file "data"
                       (lambda ()
                         (display "\"")
                         (do ((i 0 (+ i 1))) ((= i 300)) (display (make-string 100000 #\a)))))
                     (call-with-input-file "data" read)"#;
    cekko("--max-heap 2M").program(program).failure("--max-heap");
}
