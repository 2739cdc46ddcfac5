//! Seeded random programs in the stages' language.
//!
//! They are well typed, so they fail only where a fault is planted. They also end: whatever could
//! make a loop (recursion, a continuation, an assigned procedure) is called only while fuel lasts.
//!
//! Scheme does not say whether an operator is evaluated before its operands. The stages do so, and
//! cekko reads a global one after them. So an operator that may change gets only simple operands.

use fastrand::Rng;

/// `view` copies a value down to a depth, since cekko and the stages write a cycle differently.
pub const PRELUDE: &str = "
    (define fuel 0)
    (define (spend!) (set! fuel (- fuel 1)) (< 0 fuel))
    (define re-entries 0)
    (define (hook x) x)
    (define (next pair) (if (pair? (cdr pair)) (cdr pair) pair))
    (define (view x depth)
      (if (pair? x) (if (= depth 0) '() (cons (car x) (view (cdr x) (- depth 1)))) x))";

/// A program plants one of these, since cekko is free to report either of two different errors.
const FAULTS: [&str; 7] = [
    "(car 1)",
    "(+ 1 '())",
    "(1 2)",
    "(next)",
    "((lambda (x) x) 1 2)",
    "(begin (set! missing 1) 1)",
    "(+ missing 1)",
];

#[derive(Clone, PartialEq)]
enum Type {
    Integer,
    /// Its car is an integer, and its cdr is `()` or another of these.
    Pair,
    Procedure(Vec<Type>, Box<Type>),
    /// A procedure from an integer to an integer, which may be called only after `spend!`.
    Looping,
}

use Type::{Integer, Looping, Pair, Procedure};

pub struct Generator {
    rng: Rng,
    scope: Vec<(String, Type)>,
    fault: &'static str,
}

impl Generator {
    /// The top-level forms of a program that follows `PRELUDE`.
    pub fn program(seed: u64) -> Vec<String> {
        let mut rng = Rng::with_seed(seed);
        let fault = FAULTS[rng.usize(..FAULTS.len())];
        let mut generator = Generator { rng, scope: vec![("hook".into(), Looping)], fault };
        let mut forms = Vec::new();
        for turn in 0..4 {
            forms.push(generator.definition(format!("g{turn}")));
            for _ in 0..2 {
                let kind = generator.data_type();
                let value = generator.expr(&kind, 4);
                forms.push(format!("(begin (set! fuel 12) (view {value} 6))"));
            }
            // Code that cekko has compiled on the old meaning of a name must see the new one.
            match generator.rng.u8(..8) {
                0 => forms.push("(define * -)".into()),
                1 => forms.push("(define (next pair) pair)".into()),
                _ => {}
            }
        }
        forms
    }

    /// A definition cannot fail, so that a later form never meets an unbound name by accident.
    fn definition(&mut self, name: String) -> String {
        let kind = if self.rng.u8(..3) == 0 { Looping } else { self.any_type(2) };
        if kind == Looping {
            self.scope.push((name.clone(), Looping));
        }
        let value = match &kind {
            Integer | Pair => self.expr(&kind, 0),
            Procedure(parameters, result) => self.lambda(parameters, result, 3),
            Looping => self.lambda(&[Integer], &Integer, 3),
        };
        self.scope.push((name.clone(), kind));
        format!("(define {name} {value})")
    }

    fn data_type(&mut self) -> Type {
        if self.rng.u8(..3) == 0 { Pair } else { Integer }
    }

    fn any_type(&mut self, depth: u8) -> Type {
        if depth == 0 || self.rng.bool() {
            return self.data_type();
        }
        let parameters = (0..self.rng.u8(..3)).map(|_| self.any_type(depth - 1)).collect();
        Procedure(parameters, Box::new(self.any_type(depth - 1)))
    }

    /// A variable in scope whose type fits, unless an inner one of the same name hides it.
    fn variable(&mut self, fits: impl Fn(&Type) -> bool) -> Option<(String, Type)> {
        let is_hidden = |at: usize| self.scope[at + 1..].iter().any(|it| it.0 == self.scope[at].0);
        let found = (0..self.scope.len()).filter(|&at| fits(&self.scope[at].1) && !is_hidden(at));
        self.rng.choice(found.collect::<Vec<_>>()).map(|at| self.scope[at].clone())
    }

    /// Names for `kinds`, and a body in which they are bound. There are few, so some are shadowed.
    fn bind(&mut self, kinds: &[Type], result: &Type, depth: u8) -> (Vec<String>, String) {
        let first = self.rng.usize(..8);
        let names: Vec<_> = (first..first + kinds.len()).map(|n| format!("v{n}")).collect();
        self.scope.extend(names.iter().cloned().zip(kinds.iter().cloned()));
        let body = self.expr(result, depth);
        self.scope.truncate(self.scope.len() - kinds.len());
        (names, body)
    }

    fn lambda(&mut self, parameters: &[Type], result: &Type, depth: u8) -> String {
        let (names, body) = self.bind(parameters, result, depth);
        format!("(lambda ({}) {body})", names.join(" "))
    }

    fn expr(&mut self, kind: &Type, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(kind) };
        match self.rng.u8(..12) {
            0 => {
                let test = self.test(depth);
                format!("(if {test} {} {})", self.expr(kind, depth), self.expr(kind, depth))
            }
            1 | 2 => {
                let bound = self.any_type(2);
                let value = self.expr(&bound, depth);
                let (names, body) = self.bind(&[bound], kind, depth);
                format!("(let (({} {value})) {body})", names[0])
            }
            3..=5 => format!("(begin {} {})", self.effect(depth), self.expr(kind, depth)),
            6 | 7 => self.call(kind, depth),
            _ => match kind {
                Procedure(parameters, result) => self.lambda(parameters, result, depth + 1),
                Pair if self.rng.bool() => {
                    format!("(let ((x {})) (next x))", self.expr(&Pair, depth))
                }
                Pair => format!("(cons {} {})", self.expr(&Integer, depth), self.expr(kind, depth)),
                _ => self.integer(depth),
            },
        }
    }

    fn leaf(&mut self, kind: &Type) -> String {
        match (self.variable(|it| it == kind), kind) {
            (Some((name, _)), _) if self.rng.u8(..5) > 0 => name,
            (_, Procedure(parameters, result)) => self.lambda(parameters, result, 0),
            (_, Pair) => format!("(cons {} '())", self.leaf(&Integer)),
            _ => self.rng.i8(-9..10).to_string(),
        }
    }

    fn call(&mut self, kind: &Type, depth: u8) -> String {
        let known = self.variable(|it| matches!(it, Procedure(_, result) if **result == *kind));
        let (mut parts, parameters) = match known {
            Some((name, Procedure(parameters, _))) => (vec![name], parameters),
            _ => {
                let parameters = vec![self.any_type(1), self.data_type()];
                let callee = Procedure(parameters.clone(), Box::new(kind.clone()));
                (vec![self.expr(&callee, depth)], parameters)
            }
        };
        parts.extend(parameters.iter().map(|parameter| self.expr(parameter, depth)));
        format!("({})", parts.join(" "))
    }

    fn integer(&mut self, depth: u8) -> String {
        if self.rng.u8(..40) == 0 {
            return self.fault.into();
        }
        match self.rng.u8(..10) {
            0 | 1 => format!("(+ {} {})", self.expr(&Integer, depth), self.expr(&Integer, depth)),
            2 => format!("(- {} {})", self.expr(&Integer, depth), self.expr(&Integer, depth)),
            3 => format!("(let ((x {})) (* x 2))", self.expr(&Integer, depth)),
            4 => format!("(car {})", self.expr(&Pair, depth)),
            5 => {
                let (names, body) = self.bind(&[Looping], &Integer, depth);
                format!("(call/cc (lambda ({}) {body}))", names[0])
            }
            // The continuation outlives its `call/cc`, and each return after the first is counted.
            6 | 7 => format!(
                "(let ((again 0))
                   (let ((value (call/cc (lambda (k) (set! {} k) {}))))
                     (set! re-entries (+ re-entries again)) (set! again 1) value))",
                self.looping(),
                self.expr(&Integer, depth)
            ),
            _ => self.jump(depth),
        }
    }

    fn looping(&mut self) -> String {
        self.variable(|it| *it == Looping).expect("hook is always in scope").0
    }

    /// Fuel is spent after the operand has its value, since that may be returned many times.
    fn jump(&mut self, depth: u8) -> String {
        let operand = self.expr(&Integer, depth);
        format!("(let ((x {operand})) (if (spend!) ({} (+ x 1)) x))", self.looping())
    }

    fn test(&mut self, depth: u8) -> String {
        match self.rng.u8(..4) {
            0 => format!("(null? (cdr {}))", self.expr(&Pair, depth)),
            1 => format!("(= {} {})", self.expr(&Integer, depth), self.leaf(&Integer)),
            _ => format!("(< {} {})", self.leaf(&Integer), self.expr(&Integer, depth)),
        }
    }

    fn effect(&mut self, depth: u8) -> String {
        match (self.rng.u8(..10), self.variable(|it| matches!(it, Integer | Pair))) {
            (0..=4, Some((name, kind))) => format!("(set! {name} {})", self.expr(&kind, depth)),
            (5, _) => format!("(set-car! {} {})", self.leaf(&Pair), self.expr(&Integer, depth)),
            (6, _) => format!("(set-cdr! {} {})", self.expr(&Pair, depth), self.leaf(&Pair)),
            (7, _) => {
                format!("(set! {} {})", self.looping(), self.lambda(&[Integer], &Integer, depth))
            }
            _ => self.jump(depth),
        }
    }
}
