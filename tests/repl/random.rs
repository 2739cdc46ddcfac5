//! Seeded random sessions. To save and open one, or to stop it and go on, changes no answer.

use fastrand::Rng;

use crate::generator::{Generator, PROCEDURES};
use crate::pipe::{session, session_in};

/// `SESSION_SEEDS=2000 cargo test --release --test repl` tries more.
pub fn seeds() -> u64 {
    std::env::var("SESSION_SEEDS").map_or(12, |count| count.parse().unwrap())
}

const PRELUDE: &str = "(import (srfi 41))
(define (touch! it new)
  (cond ((pair? it) (set-cdr! it new) (touch! (car it) new))
        ((vector? it) (vector-set! it 0 new) (vector-ref it 1))
        ((point? it) (set-x! it new) (y-of it))
        ((string? it) (string-set! it 0 #\\z) it)
        ((hash-table? it) (hash-table-update!/default it new (lambda (n) (+ n 1)) 0) (hash-table-ref it new))
        ((stream? it) (stream-ref it (modulo (exact (round total)) 9)))
        ((promise? it) (force it))
        ((procedure? it) (it))
        (else it)))
(define (summary it) (if (or (number? it) (string? it)) it (map (lambda (v) (eq? v it)) (list v0 v1 v2 v3))))
(define v0 0) (define v1 1) (define v2 2) (define v3 3)
(define-syntax pick (syntax-rules () ((_ a b) a)))
";

/// `V` is one of the variables, `P` one of the procedures, and `C` a list of two closures.
const FORMS: &[&str] = &[
    "(define V (cons V V))",
    "(set! V (vector V V))",
    "(set! V (point V V))",
    "(set! V V)",
    "(define V (string #\\a #\\b))",
    "(define V (make-hash-table eqv?))",
    "(define V (delay (note! 5)))",
    "(define V (stream-map note! (stream-from 1)))",
    "(define V (make-parameter V))",
    "(define V (let ((held V)) (lambda () (let ((old held)) (set! held V) old))))",
    "(define-values (v0 v1) (apply values C))",
    "(define-values (v2 v3) (apply values C))",
    "(define-syntax pick (syntax-rules () ((_ a b) (let ((t b)) (if (pair? V) t a)))))",
    "(show (lambda () (P 1 2)))",
    "(show (lambda () (summary (pick V V))))",
    "(show (lambda () (summary (touch! V V))))",
    "(show (lambda () (summary (touch! V V))))",
    "(show (lambda () (summary (touch! V V))))",
    "(show (lambda () (summary (touch! V V))))",
];

fn forms(generator: &mut Generator, random: &mut Rng, count: usize) -> String {
    let patterns: String =
        (0..count).map(|_| format!("{}\n", FORMS[random.usize(..FORMS.len())])).collect();
    let fill = |c| match c {
        'V' => format!("v{}", random.usize(..4)),
        'P' => format!("p{}", random.usize(..PROCEDURES)),
        'C' => generator.closures(),
        _ => c.to_string(),
    };
    patterns.chars().map(fill).collect()
}

#[test]
fn a_session_that_was_saved_and_opened_answers_as_the_unsaved_one_does() {
    for seed in 0..seeds() {
        let (mut generator, mut random) = (Generator::new(seed), Rng::with_seed(seed));
        let start = generator.definitions() + PRELUDE;
        let parts = [0; 3].map(|_| forms(&mut generator, &mut random, 50));
        let expected = session(&[], &(start.clone() + &parts.concat())).success();

        let folder = tempfile::tempdir().unwrap();
        let inputs = [start].into_iter().chain(parts);
        let run =
            |input: String| session_in(folder.path(), &["--session", "s.scm"], &input).success();
        assert_eq!(inputs.map(run).collect::<String>(), expected, "seed {seed}");
    }
}

/// The values of `result` and `total` after each procedure has been called by the entries of `call`.
fn results(
    flags: &[&str],
    definitions: &str,
    mut call: impl FnMut(String) -> String,
) -> Vec<String> {
    let entries = (0..PROCEDURES).map(|n| {
        let call = call(format!("(set! result (p{n} 1 2))"));
        format!("(define result #f)\n{call}\n,abort\n(list 'result result total)\n")
    });
    let out = session(flags, &format!("{definitions}{}", String::from_iter(entries))).out;
    out.lines().filter(|line| line.starts_with("(result")).map(String::from).collect()
}

#[test]
fn stepping_changes_no_result() {
    let commands =
        [",into", ",into", ",into", ",next", ",finish", ",up", ",down", ",locals", ",gc"];
    for seed in 0..seeds() {
        let (definitions, mut random) = (Generator::new(seed).definitions(), Rng::with_seed(seed));
        let stepped = results(&[], &definitions, |form| {
            let steps = Vec::from_iter((0..40).map(|_| commands[random.usize(..commands.len())]));
            format!(",into {form}\n{}\n,continue", steps.join("\n"))
        });
        assert_eq!(stepped.len(), PROCEDURES);
        assert_eq!(stepped, results(&[], &definitions, |form| form), "seed {seed}");
    }
}

#[test]
fn a_call_that_is_given_its_value_or_made_again_goes_on_as_if_it_had_not_failed() {
    for seed in 0..seeds() {
        // A handler that is not for the error would raise it again from somewhere else.
        let sound = Generator::new(seed).definitions().replace("(guard (", "(unguarded (");
        let sound =
            format!("(define-syntax unguarded (syntax-rules () ((_ clauses body) 0))) {sound}");
        let expected = results(&[], &sound, |form| form);
        let flawed = sound
            + "(define calls 0)
            (define (tame n)
              (set! calls (+ calls 1))
              (if (< -1e30 n 1e30) (if (exact? n) (if (= calls 3) (runod n) (round n)) n) 7))";
        for (flags, mending) in
            [(&[][..], ",return (round n)"), (&["--debug"], "(define runod round)\n,retry")]
        {
            let mended = results(flags, &flawed, |form| {
                format!(",forget runod\n(set! calls 0) {form}\n{mending}")
            });
            // A procedure with a mistake of its own has no result, and is mended at the wrong place.
            let sound = expected.iter().take_while(|line| !line.starts_with("(result #f")).count();
            assert_eq!(mended[..sound], expected[..sound], "seed {seed}");
        }
    }
}
