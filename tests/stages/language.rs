//! Every stage runs the same language, and gives the same errors.

use crate::{Stage1, Stage2, Stage3, eval};

#[track_caller]
fn check(source: &str, expected: Result<&str, &str>) {
    let expected = expected.map(String::from).map_err(String::from);
    assert_eq!(eval::<Stage1>(source), expected, "stage 1: {source}");
    assert_eq!(eval::<Stage2>(source), expected, "stage 2: {source}");
    assert_eq!(eval::<Stage3>(source), expected, "stage 3: {source}");
}

#[test]
fn a_continuation_resumes_a_walk() {
    check(include_str!("../../examples/stages/generator.scm"), Ok("(2 3)"));
}

#[test]
fn closures_share_an_assigned_variable() {
    let pair = "(define both (let ((n 0)) (cons (lambda () (set! n (+ n 1))) (lambda () n))))";
    check(&format!("{pair} ((car both)) ((car both)) ((cdr both))"), Ok("2"));
}

#[test]
fn a_variable_is_read_before_a_later_operand_assigns_it() {
    check("(let ((x 1)) (cons x (begin (set! x 2) x)))", Ok("(1 . 2)"));
    check("(let ((f car)) (f (begin (set! f cdr) (cons 1 2))))", Ok("1"));
}

#[test]
fn recursion_does_not_use_the_rust_stack() {
    check("(define (sum n) (if (= n 0) 0 (+ n (sum (- n 1))))) (sum 30000)", Ok("450015000"));
}

#[test]
fn a_cycle_is_written_in_part() {
    let ring = "(define ring (cons 1 '())) (set-cdr! ring ring) ring";
    check(ring, Ok(&format!("({}...)", "1 ".repeat(100))));
}

#[test]
fn a_fault_says_what_was_wrong() {
    check("(car '())", Err("wrong type: car cannot take ()"));
    check("(+ 1 #t)", Err("wrong type: + cannot take 1 and #t"));
    check("(call/cc 5)", Err("wrong type: 5 is not a procedure"));
    check("(cons 1)", Err("wrong number of arguments: #<cons> takes 2, got 1"));
    check("((lambda () 1) 2)", Err("wrong number of arguments: #<closure> takes 0, got 1"));
    check("(begin x 1)", Err("unbound variable: x"));
    check("(set! x 1)", Err("unbound variable: x"));
    check("(* 4294967296 4294967296)", Err("overflow in *"));
}

#[test]
fn bad_text_is_refused_with_its_line() {
    check("1 ; (\n(car\n", Err("line 2: missing )"));
    for (source, message) in [
        (")", "unexpected )"),
        ("'", "nothing follows '"),
        ("'a", "only () can be quoted"),
        ("()", "() is not an expression: write '()"),
        ("1.5", "1.5 is not a 64-bit integer"),
        ("#0", "#0 cannot name a variable"),
        ("(if)", "malformed if"),
        ("(let (x) x)", "malformed let"),
        ("(define () 1)", "expected a name, got a list"),
        ("(lambda (x))", "a body needs an expression"),
        ("(lambda (x x) x)", "x is bound twice"),
        ("(lambda (if) 1)", "if cannot name a variable"),
        ("(lambda () (define x 1) x)", "define belongs at the top level"),
        (&"(".repeat(100_000), "nested more than 200 deep"),
    ] {
        check(source, Err(&format!("line 1: {message}")));
    }
}
