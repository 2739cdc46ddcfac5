//! What library procedures cost at ten times the size.

use crate::cekko::{FIGURES, cekko};

/// The steps and the allocated bytes of `form`, where `setup` has prepared data of size `n`.
fn cost(setup: &str, form: &str, n: u64) -> [u64; 2] {
    cekko("")
        .program(&format!(
            "{FIGURES} (define n {n}) {setup}
             (define (job) {form})
             (define (figures) (map figure '(steps allocated-bytes)))
             (job)
             (let ((before (figures))) (job) (apply show (map - (figures) before)))"
        ))
        .numbers()
}

#[track_caller]
fn assert_growth(setup: &str, forms: &[&str], n: u64, most: u64) {
    for form in forms {
        let [small, large] = [n, 10 * n].map(|n| cost(setup, form, n));
        let within = (0..2).all(|it| large[it] <= most * small[it]);
        assert!(within, "{form}: steps and bytes went from {small:?} to {large:?}");
    }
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
    assert_growth(setup, &forms, 5000, 3);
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
    assert_growth(setup, &forms, 300, 20);
}
