//! Each test fails until its exercise in `docs/stages` is done. Remove its `#[ignore]` to start.

use crate::{PRELUDE, Stage, Stage1, Stage2, Stage3, eval, growth};

#[test]
#[ignore = "exercise 1.1"]
fn apply_spreads_a_list() {
    let mut machine = Stage1::default();
    assert_eq!(machine.eval("(apply - (cons 5 (cons 3 '())))").unwrap(), "2");
    assert_eq!(machine.eval("(+ 1 (call/cc (lambda (k) (apply k (cons 2 '())))))").unwrap(), "3");
    assert!(machine.eval("(apply car 5)").unwrap_err().starts_with("wrong type"));

    machine.eval("(define (loop n) (if (< 0 n) (apply loop (cons (- n 1) '())) n))").unwrap();
    let counts = allocation_counter::measure(|| drop(machine.eval("(loop 10000)").unwrap()));
    assert!(counts.count_max < 100, "apply must make a tail call");
}

/// Until the exercise is done, this overflows the stack, which ends the whole run of tests.
#[test]
#[ignore = "exercise 1.2"]
fn a_long_list_is_freed_without_recursion() {
    let source = "(define items (make-list (* 100 n)))
                  (define tail (cdr (cdr items)))
                  (set! items #f)
                  (set! tail (car (cdr tail)))";
    assert_eq!(growth::<Stage1>(source), 0);
}

#[test]
#[ignore = "exercise 2.1"]
fn a_box_is_traced_and_collected() {
    let fill = "(define b (box '()))
                (repeat n (lambda () (set-box! b (cons 7 (unbox b)))))";
    assert_eq!(growth::<Stage2>(fill), 1000);
    assert_eq!(eval::<Stage2>("(let ((b (box 1))) (set-box! b 2) (unbox b))").unwrap(), "2");
    assert_eq!(eval::<Stage2>("(pair? (box 1))").unwrap(), "#f");
    assert_eq!(growth::<Stage2>("(repeat n (lambda () (let ((b (box 0))) (set-box! b b))))"), 0);
}

#[test]
#[ignore = "exercise 2.2"]
fn the_heap_limit_counts_only_live_objects() {
    let mut machine = Stage2::default();
    machine.eval(PRELUDE).unwrap();
    assert_eq!(machine.eval("(car (make-list 150000))"), Err("out of memory".into()));
    // These are within the limit, but the garbage that comes with them is not.
    assert_eq!(machine.eval("(car (make-list 90000))").unwrap(), "1");
}

#[test]
#[ignore = "exercise 3.1"]
fn a_branch_that_cannot_run_keeps_nothing() {
    let keep = |body| format!("(define f (let ((items (make-list n))) (lambda () {body})))");
    assert_eq!(growth::<Stage3>(&keep("(if #f items 0)")), 0);
    assert_eq!(growth::<Stage3>(&keep("(if '() 0 (car items))")), 0);
    assert_eq!(growth::<Stage3>(&keep("(if 0 items 0)")), 1000);
}

#[test]
#[ignore = "exercise 3.2"]
fn only_an_assigned_variable_needs_a_cell() {
    let source = "(define (link a b next) (lambda () (cons (+ a b) next)))
                  (define chain #f)
                  (repeat n (lambda () (set! chain (link 1 2 chain))))";
    assert_eq!(growth::<Stage3>(source), 2000, "a closure and its `Vec` for each link");
}
