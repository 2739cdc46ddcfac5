//! `cekko profile` and `,profile`. Times are compared only as shares of one run's samples.

use std::fs;

use crate::run::{Ran, cekko, feed, repl, squeezed};

/// Profiles `program` as `p.scm`, and returns the folded stacks and the flame graph too.
fn profile(flags: &[&str], program: &str) -> (Ran, String, String) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("p.scm"), program).unwrap();
    let arguments = [&["profile", "--folded", "f", "--svg", "s"], flags, &["p.scm"]].concat();
    let ran = feed(cekko(&arguments).current_dir(&folder), "");
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    (ran, read("f"), read("s"))
}

/// The sum over the stacks that have `part` in them.
fn amount(folded: &str, part: &str) -> f64 {
    let lines = folded.lines().map(|line| line.rsplit_once(' ').unwrap());
    lines.filter(|(stack, _)| stack.contains(part)).map(|it| it.1.parse::<f64>().unwrap()).sum()
}

#[test]
fn time_is_split_as_the_work_is_whether_or_not_it_is_inlined() {
    let program = "(define (spin n) (if (> n 0) (spin (- n 1)) n))
        (define (light) (+ 1 (spin 5000)))
        (define (heavy) (+ 1 (spin 15000)))
        (define (main) (do ((i 0 (+ i 1))) ((= i 2500)) (light) (heavy)))
        (main)";
    for flags in [&[][..], &["--no-optimize"]] {
        let (ran, folded, svg) = profile(flags, program);
        let [light, heavy] =
            ["light (p.scm:2);spin", "heavy (p.scm:3);spin"].map(|it| amount(&folded, it));
        assert!((0.55..0.92).contains(&(heavy / (light + heavy))), "{folded}");
        assert!(ran.output.lines().nth(2).unwrap().ends_with("p.scm:1"), "{}", ran.output);
        assert!(svg.contains("heavy (p.scm:3)"));
    }
}

#[test]
fn an_inlined_procedure_has_time_of_its_own() {
    let program = "(define (mix x) (remainder (+ (* x 1103) 12345) 65521))
        (define (main) (do ((i 0 (+ i 1)) (x 1 (mix x))) ((= i 10000000) x)))
        (main)";
    let (_, folded, _) = profile(&[], program);
    assert!(
        amount(&folded, "main (p.scm:2);mix (p.scm:1)") > amount(&folded, "") / 5.0,
        "{folded}"
    );
}

#[test]
fn the_collector_and_a_slow_builtin_have_rows_of_their_own() {
    let program = "(define kept (make-list 300000 0))
        (define (measure) (do ((i 0 (+ i 1))) ((= i 10)) (gc) (length kept) (list-copy kept)))
        (measure)";
    let (ran, folded, _) = profile(&[], program);
    assert!(ran.output.contains("(collector)"), "{}", ran.output);
    assert!(amount(&folded, "(p.scm:2);list-copy") > 0.0, "{folded}");
}

#[test]
fn allocation_is_ranked_by_line_with_garbage_included() {
    let program = "(define (small) (make-vector 100 0))
        (define (large) (map - (make-list 78 0)))
        (define makers (vector small large))
        (do ((i 0 (+ i 1))) ((= i 100000)) ((vector-ref makers (remainder i 2))))";
    let (ran, folded, _) = profile(&["--allocations"], program);
    let near = |part, bytes: f64| (amount(&folded, part) / bytes / 50000.0 - 1.0).abs() < 0.12;
    assert!(near("small (p.scm:1)", 860.0) && near("large (p.scm:2)", 78.0 * 64.0), "{folded}");
    assert!(ran.output.contains("estimated by sampling"));
    assert!(squeezed(ran.output.lines().nth(2).unwrap()).ends_with("large p.scm:2"));
}

#[test]
fn a_program_that_fails_or_exits_keeps_its_status_and_has_a_profile() {
    for (ending, status) in [("(car 0)", 1), ("(exit 7)", 7)] {
        let (ran, folded, _) = profile(&["--allocations"], &format!("(iota 100000) {ending}"));
        assert_eq!(ran.status, status);
        assert!(amount(&folded, "p.scm:1") >= 3_200_000.0, "{folded}");
    }
}

#[test]
fn both_ends_of_a_deep_stack_are_read() {
    let program = "(define (deep n) (if (= n 0) (car (make-list 200000 0)) (+ 1 (deep (- n 1)))))
        (define (outer) (+ 1 (deep 300000)))
        (display (outer))";
    let (_, folded, _) = profile(&["--allocations"], program);
    assert_eq!(amount(&folded, "outer (p.scm:2);deep (p.scm:1);make-list"), 6_400_000.0);
}

#[test]
fn a_name_stays_text_in_every_output() {
    let name = r"|<script>a;b\n\x1b;|";
    let program = format!("(define ({name}) (make-list 1000 0)) (display (car ({name})))");
    let (ran, folded, svg) = profile(&["--allocations"], &program);
    assert!(amount(&folded, "<script>a:b") > 0.0 && !ran.output.contains('\x1b'));
    assert!(svg.contains("&lt;script&gt;a:b") && !svg.contains('\x1b'));
}

#[test]
fn a_report_never_takes_the_place_of_a_program() {
    let ran = feed(&mut cekko(&["profile", "--svg", "a.scm", "b.scm"]), "");
    assert!(ran.status == 2 && ran.errors.contains("expected a file for the report, not a.scm"));
}

#[test]
fn the_repl_profiles_code_that_has_already_run_and_gives_its_value() {
    let lines = repl(
        "(define (build n) (if (= n 0) '() (cons n (build (- n 1)))))\n(length (build 5))
         ,profile --allocations (length (build 500))\n,profile 1\n(length (build 7))",
    );
    assert_eq!([&lines[0], &lines[1], &lines[lines.len() - 1]], ["5", "500", "7"]);
    assert!(lines[4].contains("15.6 KB build"), "{lines:?}");
}
