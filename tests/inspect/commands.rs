//! `,heap`, `,retained` and `,why` at the REPL.

use crate::run::{cekko, feed, repl};

const NODE: &str = "(define-record-type node (node next) node? (next next))";

/// The rows whose first cell is `name`, without that cell.
fn rows<'a>(lines: &'a [String], name: &str) -> Vec<&'a str> {
    lines.iter().filter_map(|line| line.strip_prefix(name)?.strip_prefix(' ')).collect()
}

/// The size in bytes of something like `1.5 KB`, at the start of `text`.
fn size(text: &str) -> f64 {
    let mut words = text.split(' ');
    let number: f64 = words.next().unwrap().parse().unwrap();
    let power =
        ["bytes", "KB", "MB"].into_iter().position(|unit| words.clone().next() == Some(unit));
    number * 1024_f64.powi(power.unwrap() as i32)
}

#[test]
fn heap_counts_live_records_and_their_change() {
    let lines = repl(&format!(
        "{NODE} (define a (node (node #f)))\n,heap
         (define b (node (node (node a)))) (define dropped (node b)) (set! dropped #f)\n,heap
         ,heap\n(set! a #f) (set! b #f)\n,heap\n,heap"
    ));
    let objects = |row: &str| row.split(' ').take(2).collect::<Vec<_>>().join(" ");
    let rows: Vec<_> = rows(&lines, "node").into_iter().map(objects).collect();
    assert!(rows[0].starts_with("2 ") && rows[2].starts_with("5 ") && !rows[2].contains('+'));
    assert_eq!([&rows[1], &rows[3]], ["5 +3", "0 -5"]);
    assert_eq!(rows.len(), 4, "a type that has died out is shown once");
}

#[test]
fn the_types_account_for_nearly_all_of_a_large_value() {
    let values = [
        "(make-list 200000 0)",
        "(make-vector 800000 0)",
        "(list-tabulate 30000 (lambda (i) (make-vector (modulo i 40) 0)))",
        "(make-bytevector 6000000 0)",
        "(make-string 2000000 #\\λ)",
        "(expt 2 50000000)",
        "(let ((t (make-hash-table))) (do ((i 0 (+ i 1))) ((= i 200000) t) (hash-table-set! t i i)))",
        "(let ((p (open-output-string))) (write-string (make-string 6000000 #\\a) p) p)",
        "(let deep ((n 200000)) (if (= n 0) (call/cc values) (car (list (deep (- n 1)) n))))",
    ];
    for value in values {
        let lines = repl(&format!("(define x {value})\n,heap\n,retained 1"));
        let after_count = |row: &str| size(row.split_once(' ').unwrap().1);
        let total = after_count(rows(&lines, "(total)")[0]);
        assert!(size(rows(&lines, "(other)")[0]) < total * 0.02, "{value}: {lines:#?}");
        assert!(after_count(rows(&lines, "x")[0]) > total * 0.9, "{value}: {lines:#?}");
    }
}

#[test]
fn retained_lists_names_largest_first_and_shared_memory_apart() {
    let lines = repl(
        "(define small (make-list 100 0)) (define large (make-list 3000 0))
         (define one (make-list 1024 0)) (define other (cons 1 one))\n,retained",
    );
    let expected = [
        "kept only by objects bytes mostly in",
        "large 3,000 93.8 KB",
        "one and other 1,024 32 KB",
        "small 100 3.1 KB",
        "other 1 32 bytes",
    ];
    assert_eq!(lines[..5], expected);
    assert!(lines[5].starts_with("(the interpreter) "));
}

#[test]
fn a_procedure_that_mentions_a_name_does_not_share_its_memory() {
    let lines = repl(
        "(define data (make-list 1024 0)) (define (first) (car data)) (define (user) (first))
         (user)\n,retained 1",
    );
    assert_eq!(lines[2], "data 1,024 32 KB");
}

#[test]
fn memory_that_many_names_share_is_one_row() {
    let names: String = ('a'..='z').map(|name| format!("(define {name} all)")).collect();
    let lines = repl(&format!("(define all (make-list 1024 0)) {names}\n,retained\n,why z"));
    assert_eq!(lines[1], "a, all, b and others 1,024 32 KB");
    assert_eq!(lines.last().unwrap(), "also kept alive by all, b and others");
}

#[test]
fn a_library_s_private_and_exported_names_are_holders() {
    let lines = repl(
        "(define-library (my cache) (export shown) (import (scheme base))
           (begin (define hidden (make-list 2048 0)) (define shown (make-list 1024 0))))
         (import (my cache))\n,retained 2",
    );
    assert_eq!(lines[1..3], ["hidden in (my cache) 2,048 64 KB", "shown 1,024 32 KB"]);
}

#[test]
fn retained_says_where_in_a_value_the_bulk_is() {
    let lines = repl(&format!(
        "{NODE} (define table (make-hash-table))
         (define (keeper secret) (lambda () secret))
         (hash-table-set! table \"k\" (node (vector 0 (keeper (make-list 9000 0)))))\n,retained 1"
    ));
    assert!(lines[1].ends_with(r#" KB ["k"] > next > [1] > secret"#), "{lines:#?}");
}

#[test]
fn why_names_fields_keys_and_captured_variables() {
    let lines = repl(&format!(
        "{NODE} (define (keeper secret) (define (keep) (set! secret secret) secret) keep)
         (define table (make-hash-table))
         (hash-table-set! table '(1 2) (node (vector 0 (keeper (list 'a (string #\\b))))))
         ,why (cadr ((vector-ref (next (hash-table-ref table '(1 2))) 1)))"
    ));
    let expected = [
        "table #<hash-table size: 1>",
        "[(1 2)] #<node next: #(0 #<procedure keep>)>",
        "next #(0 #<procedure keep>)",
        "[1] #<procedure keep>",
        "secret (a \"b\")",
        "cdr (\"b\")",
        "car \"b\"",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn why_takes_the_shorter_way_and_names_the_other() {
    let lines =
        repl("(define far (list 1 2 3 4)) (define near (vector (cddr far)))\n,why (cdddr far)");
    assert_eq!(lines, ["near #((3 4))", "[0] (3 4)", "cdr (4)", "also kept alive by far"]);
}

#[test]
fn why_folds_a_repeated_pattern_and_cuts_a_path_that_has_none() {
    let lines = repl(&format!(
        "{NODE} (define end (make-weak-box #f))
         (define (chain n link) (let ((last (list 'end))) (set! end (make-weak-box last))
           (do ((i 0 (+ i 1)) (x last (link i x))) ((= i n) x))))
         (define x (chain 100000 (lambda (i x) (node (list x)))))\n,why (weak-box-value end)
         (define x (chain 100 (lambda (i x) (let ((v (make-vector 100 0))) (vector-set! v i x) v))))
         ,why (weak-box-value end)"
    ));
    assert_eq!(lines[1], "next, car (100,000 times) (end)");
    assert_eq!((lines.len(), &*lines[15], &*lines[27]), (28, "(76 more)", "[0] (end)"));
}

#[test]
fn why_finds_a_variable_in_a_saved_continuation() {
    let lines = repl(
        "(define k #f) (define box #f)
         (define (wait held) (set! box (make-weak-box held)) (call/cc (lambda (c) (set! k c))) (car held))
         (map wait (list (list 7)))\n,why (weak-box-value box)",
    );
    assert_eq!(lines[1..], ["k #<continuation>", "held in wait (7)"]);
}

#[test]
fn a_weak_entry_is_kept_by_its_key_and_never_keeps_that() {
    let lines = repl(
        "(define table (make-weak-key-hash-table)) (define keys (list 1 2 (list 'key)))
         (hash-table-set! table (caddr keys) (vector (caddr keys)))
         ,why (hash-table-ref table (caddr keys))
         ,why (let ((key (caddr keys))) (set! keys #f) key)",
    );
    assert_eq!(lines[0], "keys (1 2 (key))");
    assert_eq!(lines[4..], ["weak entry #((key))", "(key) is garbage: no root leads to it"]);
}

#[test]
fn mistakes_are_named_and_the_session_goes_on() {
    let ran = feed(&mut cekko(&[]), ",why 42\n,why (car 0)\n,retained many\n,retained -1\n'alive");
    assert_eq!(ran.output, "42 is not on the heap, so nothing needs to keep it alive\nalive\n");
    assert!(ran.errors.contains("car: expected a pair, got 0"));
    assert!(ran.errors.contains(",retained takes a number of rows, not many"));
    assert!(ran.errors.contains(",retained takes a number of rows, not -1"));
}

#[test]
fn a_leak_that_has_filled_the_heap_can_be_looked_at() {
    let input =
        "(define hoard '()) (let more () (set! hoard (cons (make-vector 999) hoard)) (more))
                 ,heap\n,retained 1\n,why (cdr hoard)\n,graph hoard";
    let ran = feed(&mut cekko(&["--max-heap", "8M"]), input);
    assert_eq!(ran.errors.matches("error").count(), 1, "{}", ran.errors);
    for part in ["\nvector ", "mostly in\nhoard ", "\n  cdr ", "digraph"] {
        assert!(ran.output.contains(part), "{part}");
    }
}

#[test]
fn a_million_objects_in_one_chain_are_looked_through() {
    let lines = repl("(define x (make-list 1000000 0))\n,heap\n,retained 1\n,why (last-pair x)");
    assert_eq!(rows(&lines, "x")[0], "1,000,000 30.5 MB");
    assert_eq!(lines.last().unwrap(), "cdr (999,999 times) (0)");
}

/// Nearly all of this program's time goes into the walk, so that is where the signal lands.
#[cfg(unix)]
#[test]
fn ctrl_c_ends_a_walk() {
    use std::io::Read;
    crate::inherited_signals::stop_ignoring();
    let program = "(define x (make-list 300000 0)) (write '?) (flush-output-port)
                   (let again () (heap-path x) (again))";
    let mut child = cekko(&["-e", program]).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    std::process::Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    assert_eq!(std::os::unix::process::ExitStatusExt::signal(&child.wait().unwrap()), Some(2));
}
