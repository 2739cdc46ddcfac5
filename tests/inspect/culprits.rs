//! The error at the heap limit names the largest holders, and the path into the largest.

use crate::run::{cekko, feed};

/// The notes on the holders, without their figures.
fn notes(limit: &str, program: &str) -> Vec<String> {
    let imports = "(import (scheme base) (scheme lazy) (srfi 69))";
    let ran = feed(&mut cekko(&["--max-heap", limit, "-"]), format!("{imports} {program}"));
    assert!(ran.errors.contains("out of memory"), "{}", ran.errors);
    let notes = ran.errors.lines().filter_map(|line| line.trim().strip_prefix("= "));
    let notes = notes.filter(|note| note.starts_with("held by") || note.starts_with("mostly in"));
    let is_size =
        |word: &&str| word.trim_start_matches('(').starts_with(|c: char| c.is_ascii_digit());
    let is_unit = |word: &&str| ["KB", "MB"].iter().any(|unit| word.starts_with(unit));
    let words = |note: &str| {
        Vec::from_iter(note.split(' ').filter(|it| !is_size(it) && !is_unit(it))).join(" ")
    };
    notes.map(|note| words(note).trim_end_matches(',').to_owned()).collect()
}

#[test]
fn the_holder_is_named_and_not_the_line_that_tipped_the_heap_over() {
    let program = "
        (define-record-type server (new-server sessions) server? (sessions sessions))
        (define-record-type session (new-session history) session? (history history set-history!))
        (define atlas (make-vector 40000))
        (define server (new-server (make-hash-table)))
        (do ((i 0 (+ i 1))) (#f)
          (let* ((id (modulo i 100))
                 (old (hash-table-ref (sessions server) id (lambda () (new-session '())))))
            (set-history! old (cons (make-string 500) (history old)))
            (hash-table-set! (sessions server) id old)
            (make-list 20)))";
    let path =
        "mostly in server > sessions > [...] > history > cdr (repeated) > car: of type string";
    assert_eq!(notes("4M", program), ["held by server atlas", path]);
}

#[test]
fn each_kind_of_holder_is_named() {
    for (program, path) in [
        (
            "(define (grow kept) (grow (cons 1 kept))) (grow '())",
            "the calls in progress > kept in grow > cdr (repeated): of type pair",
        ),
        ("(define (dive) (+ 1 (dive))) (dive)", "the calls in progress: waiting calls"),
        (
            "(define log! (let ((lines '())) (lambda (line) (set! lines (cons line lines)))))
             (do () (#f) (log! 1))",
            "log! > lines > cdr (repeated): of type pair",
        ),
        (
            "(define-library (memo) (export note!) (import (scheme base) (srfi 69))
               (begin (define seen (make-hash-table)) (define (note! n) (hash-table-set! seen n n))))
             (import (memo))
             (do ((i 0 (+ i 1))) (#f) (note! i))",
            "seen in (memo): one hash table",
        ),
        (
            "(define chain (lambda () 0))
             (do () (#f) (let ((next chain)) (set! chain (lambda () (next)))))",
            "chain > next (repeated): of type closure",
        ),
        (
            "(define kept '())
             (guard (e ((string? e) e)) (do () (#f) (set! kept (cons kept 1))))",
            "kept > car (repeated): of type pair",
        ),
    ] {
        assert_eq!(notes("2M", program).last(), Some(&format!("mostly in {path}")), "{program}");
    }
}

#[test]
fn structures_that_are_wider_than_a_queue_are_counted_whole() {
    for make in [
        "(let ((wide (make-vector 40000))) (vector-map (lambda (_) (list 1)) wide))",
        "(let tree ((depth 16)) (if (= depth 0) 0 (cons (tree (- depth 1)) (tree (- depth 1)))))",
    ] {
        let program = format!("(define all '()) (do () (#f) (set! all (cons {make} all)))");
        assert!(notes("12M", &program)[0].starts_with("held by all"), "{make}");
    }
}

#[test]
fn nobody_is_blamed_for_one_huge_request() {
    assert_eq!(notes("8M", "(define small (list 1)) (make-vector 100000000)"), [""; 0]);
}
