//! What sets the stages apart: the objects that each of them keeps.

use crate::{PRELUDE, Stage, Stage1, Stage2, Stage3, growth};

#[test]
fn every_stage_frees_a_dropped_list() {
    let source = "(define items (make-list n)) (set! items #f)";
    assert_eq!(growth::<Stage1>(source), 0);
    assert_eq!(growth::<Stage2>(source), 0);
    assert_eq!(growth::<Stage3>(source), 0);
}

#[test]
fn only_counting_leaks_a_cycle_of_pairs() {
    let source = "(repeat n (lambda () (let ((ring (cons 1 '()))) (set-cdr! ring ring))))";
    assert_eq!(growth::<Stage1>(source), 1000);
    assert_eq!(growth::<Stage2>(source), 0);
    assert_eq!(growth::<Stage3>(source), 0);
}

#[test]
fn only_counting_leaks_a_recursive_closure() {
    let source = "(repeat n (lambda () (let ((self #f)) (set! self (lambda () self)))))";
    assert_eq!(growth::<Stage1>(source), 2000, "a closure and a binding for each turn");
    assert_eq!(growth::<Stage2>(source), 0);
    assert_eq!(growth::<Stage3>(source), 0);
}

#[test]
fn garbage_is_collected_while_a_loop_runs() {
    fn peak<S: Stage>() -> u64 {
        let source = format!("{PRELUDE} (repeat 20000 (lambda () (cons 1 2)))");
        allocation_counter::measure(|| drop(S::default().eval(&source).unwrap())).count_max
    }
    let peaks = [peak::<Stage1>(), peak::<Stage2>(), peak::<Stage3>()];
    assert!(peaks.iter().all(|&peak| peak < 2000), "{peaks:?}");
}

/// The list keeps the collector marking for many steps, in which new pairs go into old objects.
#[test]
fn what_is_stored_during_marking_survives() {
    let source = format!(
        "{PRELUDE}
         (define (sum items total) (if (null? items) total (sum (cdr items) (+ total (car items)))))
         (let ((variable (make-list 1000)) (pair (cons '() '())))
           (repeat 3000 (lambda ()
                          (set! variable (cons 1 variable))
                          (set-car! pair (cons 2 (car pair)))
                          (set-cdr! pair (cons 3 (cdr pair)))))
           (sum variable (sum (car pair) (sum (cdr pair) 0))))"
    );
    assert_eq!(crate::eval::<Stage2>(&source).unwrap(), "518500");
    assert_eq!(crate::eval::<Stage3>(&source).unwrap(), "518500");
}

#[test]
fn only_a_flat_closure_lets_go_of_what_it_does_not_mention() {
    let source = "(define (loop i previous) (if (= i 0) previous (loop (- i 1) (lambda () i))))
                  (define last (loop n #f))";
    assert_eq!(growth::<Stage2>(source), 3000, "a closure and two bindings for each turn");
    assert_eq!(growth::<Stage3>(source), 0);
}

#[test]
fn only_a_trimmed_frame_lets_go_of_what_it_will_not_read() {
    let source = "(define saved #f)
                  (define (save k) (set! saved k) 0)
                  (let ((items (make-list n))) (+ (car items) (call/cc save)))";
    assert_eq!(growth::<Stage2>(source), 1000);
    assert_eq!(growth::<Stage3>(source), 0);
}
