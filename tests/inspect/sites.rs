//! Allocation sites, `,mark` and `,since`, `leaks?` and `allocated-by`.

use crate::run::{cekko, feed, repl};

fn has(lines: &[String], line: &str) -> bool {
    lines.iter().any(|it| it.contains(line))
}

#[test]
fn tracking_reaches_code_that_ran_before_it_was_switched_on() {
    let lines = repl(
        "(define (pair) (cons 1 2))\n(define (row) (make-vector 1000 0))
         (define old (list (pair) (row)))\n,sites on
         (define a (pair))\n(define b (row))\n,sites\n,why a\n,why (car old)",
    );
    assert_eq!(lines[0], "bytes objects mostly made at in");
    assert!(lines[1].ends_with("1 vector <stdin>:2 row"), "{lines:?}");
    assert!(has(&lines, "32 bytes 1 pair <stdin>:1 pair") && has(&lines, "estimated by sampling"));
    assert!(has(&lines, "made at <stdin>:1, in pair") && has(&lines, "made at an unknown place"));
}

#[test]
fn a_program_is_tracked_from_the_moment_that_it_asks() {
    let lines = repl("(define kept (begin (track-allocations! #t) (iota 100000)))\n,sites");
    assert!(lines[1].starts_with("3.1 MB") && lines[1].contains("pair <stdin>:1"), "{lines:?}");
}

#[test]
fn what_a_library_makes_has_the_users_line_even_after_a_tail_call() {
    for maker in
        ["(map - '(1 2))", "(list-tabulate 2 -)", "(apply list '(1 2))", "(string-copy \"a\")"]
    {
        let lines = repl(&format!(
            ",sites on\n(define (make)\n{maker})\n(define makers (list make))
             (define made (list ((car makers))))\n,why (car made)"
        ));
        assert!(has(&lines, "made at <stdin>:3, in make"), "{maker}: {lines:?}");
    }
}

#[test]
fn live_bytes_are_estimated_closely_and_garbage_is_left_out() {
    let lines = repl(
        ",sites on\n(define kept '())
         (do ((i 0 (+ i 1))) ((= i 40000))
           (set! kept (cons (make-bytevector 1000) kept))
           (make-vector 500 i))\n,sites",
    );
    let megabytes: f64 = lines[1].split(' ').next().unwrap().parse().unwrap();
    assert!((36.0..47.0).contains(&megabytes) && lines[1].contains("bytevector <stdin>:4"));
    assert!(!has(&lines, "<stdin>:5"), "{lines:?}");
}

#[test]
fn tracking_keeps_nothing_alive_and_does_not_grow_with_the_run() {
    let lines = repl(
        ",sites on
         (define (churn n)
           (do ((i 0 (+ i 1))) ((= i n)) ((eval `(lambda () (map - '(,i))) (interaction-environment))))
           (gc) (gc)
           (cdr (assq 'live-bytes (gc-stats))))
         (let* ((first (churn 200)) (second (churn 200))) (- (churn 5000) second))",
    );
    assert!(lines[0].parse::<i64>().unwrap() < 4096, "{lines:?}");
}

#[test]
fn the_commands_say_what_they_need() {
    let ran = feed(&mut cekko(&[]), ",sites\n,since\n,sites on\n,sites off\n,sites\n,sites x");
    assert_eq!(ran.errors.matches("allocations are not being tracked").count(), 2);
    assert!(
        ran.errors.contains("there is no mark") && ran.errors.contains("number of rows, not x")
    );
}

#[test]
fn since_shows_the_new_survivors_though_the_count_is_the_same() {
    let lines = repl(
        "(define old (make-list 1000 0)) (define swapped (make-list 100 0))\n,mark
         (set! swapped (make-list 100 1)) (define dead (make-list 500 0)) (set! dead #f)\n,since",
    );
    assert_eq!(lines[..2], ["bytes objects type held by", "3.1 KB 100 pair swapped"]);
    assert!(
        !has(&lines, "old") && !has(&lines, "dead") && has(&lines, "held through swapped > cdr")
    );
}

#[test]
fn since_sees_an_old_table_grow_and_gives_the_place_if_tracked() {
    let lines = repl(
        "(define table (make-hash-table))\n,sites on\n,mark
         (define (fill) (do ((i 0 (+ i 1))) ((= i 5000)) (hash-table-set! table i i)))\n(fill)\n,since",
    );
    assert!(lines[1].ends_with("0 hash table table <stdin>:4 in fill"), "{lines:?}");
}

#[test]
fn a_mark_keeps_nothing_alive() {
    let lines = repl(
        "(define x (list 1)) (define box (make-weak-box x))\n,mark\n(set! x #f) (gc) (weak-box-value box)",
    );
    assert_eq!(lines, ["#f"]);
}

#[test]
fn allocated_by_is_exact_from_the_first_call() {
    let lines = repl(
        "(allocated-by (lambda () 1)) (allocated-by (lambda () (cons 1 2)))
         (allocated-by (lambda () (do ((i 0 (+ i 1))) ((= i 100)) (make-list 1000 i))))",
    );
    assert_eq!(lines, ["0", "32", "3200000"]);
}

const STATE: &str = "(define n 0) (define kept '()) (define table (make-hash-table))
    (define port (open-output-string))";

fn leaks(body: &str) -> Vec<String> {
    repl(&format!("{STATE}\n(define (call) (set! n (+ n 1)) {body})\n(display (leaks? call 1000))"))
}

#[test]
fn leaks_describes_what_stays() {
    assert_eq!(leaks("(set! kept (cons n kept))")[0], "32 bytes stay after each call");
    for (body, cause) in [
        ("(set! kept (cons n kept))", "pair, made at <stdin>:3 in call, held through kept > cdr"),
        ("(when (= 0 (remainder n 50)) (set! kept (cons n kept)))", "held through kept"),
        (
            "(hash-table-set! table n n)",
            "hash table, made at <stdin>:3 in call, held through table",
        ),
        ("(write n port)", "port, held through port"),
    ] {
        let lines = leaks(body);
        assert!(has(&lines, cause), "{body}: {lines:?}");
    }
}

#[test]
fn garbage_a_cache_and_a_buffer_are_no_leaks() {
    for body in [
        "(make-vector 1000 (string->symbol (number->string n)))",
        "(hash-table-set! table (remainder n 200) (list n))",
        "(set! kept (if (= 0 (remainder n 61)) '() (cons n kept)))",
        "(when (= n 300) (set! kept (iota 1000)))",
    ] {
        assert_eq!(leaks(body), ["#f"], "{body}");
    }
}
