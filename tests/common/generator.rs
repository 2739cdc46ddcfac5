//! Seeded random programs that always end.
//!
//! Every expression is a number, but for a rare mistake. Loops count down, and a procedure calls
//! only earlier ones. Operands have effects, so a wrong order or a lost assignment shows.

#![allow(dead_code, reason = "each suite uses a part")]

use fastrand::Rng;

const PRELUDE: &str = "
(define-record-type point (point x y) point? (x x-of set-x!) (y y-of))
(define total 0)
(define (tame n) (if (< -1e30 n 1e30) (if (exact? n) (round n) n) 7))
(define (note! n) (set! total (tame (+ (* total 3) n))) (if (> (abs total) 1e9) (set! total 1)) n)
(define (show thunk)
  (write (guard (e ((error-object? e) 'error) (#t (list 'raised e))) (thunk)))
  (display \" \") (write total) (newline))
";

/// In a pattern, `E` is an expression, `T` a test, `V` a variable in scope and `K` a constant.
/// `A`, `B` and `C` are new variables. They come into scope after `{`, and leave it at `}`.
/// `F`, `G` and `N` are new names that no other expression uses.
const EXPRESSIONS: &[&str] = &[
    "(+ E E)",
    "(+ E K E)",
    "(- E E)",
    "(- V K)",
    "(- E)",
    "(tame (* E E))",
    "(tame (/ E 2))",
    "(quotient (exact (round E)) 3)",
    "(modulo (exact (round E)) -5)",
    "(remainder (exact (round E)) 7)",
    "(if T E E)",
    "(if T V E)",
    "(cond (T E) (T K) (else E))",
    "(case E ((0 1) E) ((2.5 3) V) (else E))",
    "(or (and T E) E)",
    "(note! E)",
    "(begin (set! V E) E)",
    "(begin (when T (set! V (tame E))) V)",
    "(let ((A E) (B V) (C K)) { E })",
    "(let* ((A E) (B A) (C B)) { (set! B E) E })",
    "((lambda (A B C) { E }) E V E)",
    "((lambda (A B . N) (let ((C (length N))) { E })) E E E)",
    "(let ((F (lambda (A B C) { E }))) (+ (F E V K) (F V V E)))",
    "(let ((F (lambda (A B C) { E }))) (if T (F E V K) (F K E V)))",
    "(let () (define A E) (define (F B C) { E }) (define (G) (F A A)) (G))",
    "(let F ((N 3) (A E) (B V) (C K)) { (if (= N 0) E (F (- N 1) (tame E) A B)) })",
    "(let F ((A V) (B V) (C K) (N 3)) { (if (> N 0) (F (+ A 1) (- B A) (+ C B N) (- N 1)) E) })",
    "(let F ((N 2) (A E) (B K) (C V)) { (if (< N 1) E (+ V (F (- N 1) C E A))) })",
    "(do ((N (list V K V) (cdr N)) (G '() (cons (car N) G))) ((null? N) (- (car G) (cadr G))) E)",
    "(letrec ((F (lambda (N A B C) { (if (= N 0) E (G (- N 1) B A)) }))
              (G (lambda (N A B) (F N A V B))))
       (G 2 E V))",
    "(let F ((N 2) (G '()))
       (if (= N 0) (- ((car G)) ((cadr G)))
           (let ((A N) (B E) (C V)) { (F (- N 1) (cons (lambda () E) G)) })))",
    "(car (cons E E))",
    "(cadr (list E E E))",
    "(let ((N (cons V K))) (set-cdr! N E) (+ (car N) (cdr N)))",
    "(let ((N (vector V E K))) (vector-set! N 1 E) (vector-ref N (modulo (exact (round V)) 3)))",
    "(let ((N (point E V))) (set-x! N E) (- (x-of N) (y-of N)))",
    "(let () (define-record-type N (F x) G (x get put!)) (let ((r (F E))) (put! r V) (get r)))",
    "(let-values (((A B C) (values E V K))) { E })",
    "(let F ((N 2) (A V)) (let-values (((B C) (floor/ N 2))) { (if (= N 0) E (F (- N 1) E)) }))",
    "(let ((N (bytevector 1 2))) (bytevector-u8-set! N 1 (if T 255 0)) (bytevector-u8-ref N 1))",
    "(+ (string-length \"abc\") (char->integer (string-ref \"abc\" (if T 0 2))))",
    "(apply + E (map (lambda (A B C) { E }) (list V K) (list K V) (list V V)))",
    "(call/cc (lambda (F) (+ E (if T (F E) E))))",
    "(let ((N 0) (G #f))
       (let ((A V) (B (call/cc (lambda (F) (set! G F) K))) (C K))
         { (set! N (+ N 1)) (if (< N 3) (G E) E) }))",
    "(dynamic-wind (lambda () (note! 1)) (lambda () E) (lambda () (note! 2)))",
    "(guard (N ((number? N) N)) (+ E (if T (raise V) K)))",
];

const TESTS: &[&str] = &[
    "(< E E)",
    "(> K V)",
    "(<= V K)",
    "(>= V V)",
    "(= E K)",
    "(zero? V)",
    "(eqv? V K)",
    "(equal? (list V) (list E))",
    "(not T)",
    "(not (negative? E))",
    "(and T T)",
    "(or T T)",
    "(point? V)",
    "(pair? (if T '() (list V)))",
];

const CONSTANTS: &[&str] = &[
    "0",
    "1",
    "2",
    "3",
    "-1",
    "-7",
    "100",
    "2.5",
    "0.0",
    "-0.5",
    "1e-50",
    "3000000000",
    "2305843009213693951",
    "-2305843009213693952",
];

/// Each changes what code that has been compiled already must do.
const REDEFINITIONS: &[&str] = &[
    "(define car (let ((old car)) (lambda (pair) (old pair))))",
    "(define - (let ((old -)) (lambda all (if (= (length all) 1) 5 (apply old all)))))",
    "(define (x-of point) 11)",
    "(set! zero? positive?)",
    "(define (note! n) (set! total (+ total 1)) n)",
];

pub const PROCEDURES: usize = 8;

pub struct Generator {
    random: Rng,
    scope: Vec<String>,
    /// How many of the procedures `p0`, `p1`... may be called.
    procedures: usize,
    names: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Generator { random: Rng::with_seed(seed), scope: Vec::new(), procedures: 0, names: 0 }
    }

    pub fn program(mut self) -> String {
        let calls: String = (0..PROCEDURES)
            .map(|n| format!("(show (lambda () (p{n} 1 2))) (show (lambda () (p{n} -3 0.5)))\n"))
            .collect();
        let definitions = self.definitions();
        let (changed, redefinition) = (self.random.usize(..3), self.pick(REDEFINITIONS));
        [&*definitions, &calls, &self.procedure(changed), redefinition, &calls].concat()
    }

    /// The procedures `p0`, `p1` and so on, each of two numbers, and all that they need.
    pub fn definitions(&mut self) -> String {
        (0..PROCEDURES).fold(PRELUDE.into(), |all: String, n| all + &self.procedure(n))
    }

    /// A list of two thunks that share variables.
    pub fn closures(&mut self) -> String {
        self.fill(
            "(let ((A 1) (B 2) (C 3)) { (list (lambda () (set! A (tame E)) A) (lambda () E)) })",
            2,
        )
    }

    /// The first few are small enough to be inlined.
    fn procedure(&mut self, n: usize) -> String {
        (self.procedures, self.scope) = (n.min(4), vec!["a".into(), "b".into()]);
        format!("(define (p{n} a b) (tame {}))\n", self.expression(1 + n / 2))
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn expression(&mut self, depth: usize) -> String {
        let pattern = match self.random.usize(..400) {
            0 => "(car V)",
            1..40 => "K",
            40..100 => "V",
            _ if depth == 0 => "V",
            100..130 if self.procedures > 0 => {
                &format!("(p{} E E)", self.random.usize(..self.procedures))
            }
            _ => self.pick(EXPRESSIONS),
        };
        self.fill(pattern, depth.saturating_sub(1))
    }

    fn fill(&mut self, pattern: &str, depth: usize) -> String {
        self.names += 1;
        let (id, outer) = (self.names, self.scope.len());
        let mut text = String::new();
        for c in pattern.chars() {
            match c {
                'E' => text += &self.expression(depth),
                'T' => {
                    let test = self.pick(if depth == 0 { &TESTS[..8] } else { TESTS });
                    text += &self.fill(test, depth.saturating_sub(1));
                }
                'V' => text += &self.scope[self.random.usize(..self.scope.len())],
                'K' => text += self.pick(CONSTANTS),
                'A' | 'B' | 'C' | 'F' | 'G' | 'N' => text += &format!("{c}{id}"),
                '{' => self.scope.extend(['A', 'B', 'C'].map(|name| format!("{name}{id}"))),
                '}' => self.scope.truncate(outer),
                _ => text.push(c),
            }
        }
        text
    }
}
