//! The limits on work, time and output.

use std::process::{Command, Stdio};

use crate::cekko::{cekko, each_fails, under_ulimit};

const DATA: &str = "
    (define n 100000)
    (define items (iota n)) (define other-items (iota n))
    (define text (make-string (* 16 n) #\\1)) (define other-text (string-copy text))
    (define cells (make-vector n 1)) (define bytes (make-bytevector (* 16 n) 49))
    (define big (expt 2 (* 64 n))) (define other-big (+ (- big 1) 1))
    (define name (string->symbol text)) (define table (make-hash-table))";

/// Each touches some hundred thousand words.
const DEAR: &[&str] = &[
    "(length items)",
    "(append items '())",
    "(memv -1 items)",
    "(list-tail items n)",
    "(apply + items)",
    "(equal? items other-items)",
    "(equal? text other-text)",
    "(string=? text other-text)",
    "(string-append text text)",
    "(symbol->string name)",
    "(vector-fill! cells 0)",
    "(bytevector-copy bytes)",
    "(+ big 1)",
    "(< big other-big)",
    "(eqv? big other-big)",
    "(* big 3)",
    "(hash-table-ref/default table text 0)",
    "(hash-table-ref/default table items 0)",
    "(hash-by-identity big)",
    "(write-string text (open-output-string))",
    "(write items (open-output-string))",
    "(read-line (open-input-string text))",
    "(eval `(quote ,items) (interaction-environment))",
    "(gc)",
    "(numerator big)",
    "(bitwise-not big)",
    "(string->number (symbol->string name) 2)",
    "(heap-census)",
];

#[test]
fn a_builtin_costs_work_in_proportion_to_what_it_touches() {
    let loops = DEAR.iter().map(|call| {
        format!("(define turns 0) (let loop () (set! last {call}) (set! turns (+ turns 1)) (loop)) turns")
    });
    let ended = cekko("--max-work 5000000")
        .session(&format!("{DATA} (define last #f) {}", loops.collect::<String>()));
    let turns: Vec<u64> =
        ended.failure("--max-work").lines().map(|it| it.parse().unwrap()).collect();
    assert_eq!((turns.len(), ended.messages().len()), (DEAR.len(), DEAR.len()));
    for (call, turns) in DEAR.iter().zip(turns) {
        assert!(turns < 250, "{call} was called {turns} times");
    }
}

#[test]
fn so_does_long_code_between_two_steps() {
    let body = "(set-car! cell (+ (car cell) 1))".repeat(2000);
    let ended = cekko("--max-work 2000000")
        .session(&format!("(define cell (list 0)) (let loop () {body} (loop)) (car cell)"));
    assert!(ended.failure("--max-work").parse::<u64>().unwrap() < 16 * 2_000_000);
}

#[test]
fn the_work_runs_out_at_the_same_point_however_the_collector_is_paced() {
    let program =
        "(define (f n a) (display n) (f (+ n 1) (cons (make-list 20 (* n n)) a))) (f 0 '())";
    let run = |flags| {
        cekko(&format!("--max-work 60000 {flags}"))
            .program(program)
            .failure("--max-work")
            .to_owned()
    };
    let usual = run("");
    assert!(usual.len() > 500);
    for flags in ["", "--gc-stress", "--gc-min-sleep 1K --gc-increment 100"] {
        assert_eq!(run(flags), usual, "{flags}");
    }
}

#[test]
fn no_handler_sees_these_limits_and_the_session_goes_on() {
    let forms = [
        "(let again () (guard (e (#t (again))) (forever)))",
        "(dynamic-wind list forever forever)",
        "(let factorial ((n -1) (a 1)) (log-it) (factorial (- n 1) (* n a)))",
    ];
    let setup = "(define file (open-output-file \"out\")) (define (log-it) (write-char #\\. file))
                 (define (forever) (log-it) (forever))";
    for flags in ["--max-work 300000", "--max-time 0.5", "--max-output 2K"] {
        each_fails(flags, setup, &forms, flags.split(' ').next().unwrap());
    }
}

#[test]
fn output_is_cut_at_the_limit_and_between_characters() {
    let ended = cekko("--max-output 1001").program("(let loop () (display \"λλλ\") (loop))");
    assert_eq!(ended.failure("more than 1001 bytes (--max-output)"), "λ".repeat(500));
    let exactly =
        "(display (make-string 9999) (open-output-string)) (display (make-string 10 #\\a))";
    assert_eq!(cekko("--max-output 10").program(exactly).success(), "aaaaaaaaaa");
}

#[test]
fn the_time_limit_ends_a_wait_for_input_or_for_a_reader() {
    let endless = "(let loop () (display 'more) (loop))";
    for arguments in [&["-e", "(read-line)"][..], &["-"], &["-e", endless]] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cekko"));
        command.args(["--max-time", "0.2"]).args(arguments);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let _held_open = (child.stdin.take(), child.stdout.take());
        let ended = child.wait_with_output().unwrap();
        let errors = String::from_utf8(ended.stderr).unwrap();
        assert!(
            ended.status.code() == Some(1) && errors.contains("0.2 s (--max-time)"),
            "{errors}"
        );
    }
}

#[test]
fn what_was_written_before_the_time_ran_out_is_kept() {
    let ended = cekko("--max-time 0.5").program("(display 'before) (let loop () (loop))");
    assert_eq!(ended.failure("--max-time"), "before");
}

#[test]
fn a_buffer_that_grows_for_ever_meets_the_heap_limit() {
    let forms = [
        "(let ((port (open-output-string))) (let loop () (write-string piece port) (loop)))",
        "(let ((port (open-output-bytevector))) (let loop () (write-bytevector (string->utf8 piece) port) (loop)))",
        "(let loop ((text piece)) (loop (string-append text text)))",
        "(let loop ((items '(1))) (apply list items) (loop (append items items)))",
        "(read-line (open-input-file \"/dev/zero\"))",
        "(read-bytevector 100000000000 (open-binary-input-file \"/dev/zero\"))",
    ];
    for form in forms {
        let program = format!("(define piece (make-string 100000)) {form}");
        for limit in ["-v 100000", "-v 200000"] {
            under_ulimit(limit).program(&program).failure("--max-heap");
        }
    }
}
