//! What library procedures cost on large data.

use crate::cekko::{FIGURES, cekko};

/// The bytes that `form` allocates, where `setup` has prepared data of size `n`.
fn allocated(setup: &str, form: &str, n: u64) -> u64 {
    let [bytes] = cekko("")
        .program(&format!(
            "{FIGURES} (define n {n}) {setup}
             (define (job) {form})
             (job)
             (let ((before (figure 'allocated-bytes)))
               (do ((i 0 (+ i 1))) ((= i 20)) (job))
               (show (- (figure 'allocated-bytes) before)))"
        ))
        .numbers();
    bytes
}

#[test]
fn leaving_a_walk_early_costs_nothing_for_the_rest() {
    let setup = "(define entries (map cons (iota n) (iota n)))
                 (define native (alist->hash-table entries))
                 (define custom (alist->hash-table entries =))
                 (define (any-key table)
                   (call/cc (lambda (k) (hash-table-walk table (lambda (key value) (k key))))))";
    let forms = [
        "(any-key native)",
        "(any-key custom)",
        "(call/cc (lambda (k) (hash-fold k 0 native)))",
        "(hash-table-delete! native (any-key native))",
    ];
    for form in forms {
        let [small, large] = [5000, 50_000].map(|n| allocated(setup, form, n));
        assert!(large < 3 * small, "{form}: {small} bytes became {large}");
    }
}

#[test]
fn searches_take_linear_time() {
    let setup = "(define up (iota n))
                 (define down (reverse up))
                 (define (table-of key) (alist->hash-table (map (lambda (i) (list (key i))) up) =))";
    let forms = [
        "(lset= eqv? up down)",
        "(lset-xor equal? up down)",
        "(lset-intersection eq? up down)",
        "(apply lset-union = (map list up))",
        "(apply lset-adjoin eqv? '() up)",
        "(delete-duplicates (map number->string up) string=?)",
        "(table-of (lambda (i) (make-rectangular 1 i)))",
        "(table-of (lambda (i) (+ (expt 2 100) i)))",
        r#"(string-contains (make-string n #\a) (string-pad "b" (quotient n 10) #\a))"#,
    ];
    // A search that is quadratic takes tens of millions of steps.
    for form in forms {
        let program = format!("(define n 10000) {setup} {form} (display 'done)");
        assert_eq!(cekko("--max-steps 2000000").program(&program).success(), "done", "{form}");
    }
}
