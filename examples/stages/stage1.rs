//! Stage 1: the textbook CEK machine, with its memory managed by counting references.
//!
//! It leaks every cycle. The chapter is `docs/stages/1-reference-counting.md`.

#![forbid(unsafe_code)]

pub mod front_end;

use std::cell::RefCell;
use std::collections::HashMap;
use std::process::ExitCode;
use std::rc::Rc;

use front_end::Immediate::{Boolean, Integer, Nil, Unspecified};
use front_end::{Expr, Immediate, Lambda, Name, Result, Shape};

// Values

#[derive(Clone)]
enum Value {
    Immediate(Immediate),
    Pair(Rc<Pair>),
    Closure(Rc<Closure>),
    Primitive(&'static str),
    Continuation(Kont),
}

struct Pair {
    car: RefCell<Value>,
    cdr: RefCell<Value>,
}

/// Code, with the whole environment in which its `lambda` was evaluated.
struct Closure {
    lambda: Rc<Lambda>,
    env: Env,
}

// The three registers

/// C: what the machine does next.
enum Control {
    Eval(Rc<Expr>),
    Return(Value),
}

/// E: the local variables in scope, innermost first. Closures share its tail.
type Env = Option<Rc<Binding>>;

struct Binding {
    name: Name,
    value: RefCell<Value>,
    next: Env,
}

/// K: the work that is waiting for a value, most recent first.
type Kont = Option<Rc<Frame>>;

/// A frame never changes, so `call/cc` can share it and return to it any number of times.
struct Frame {
    work: Work,
    env: Env,
    next: Kont,
}

/// There is one kind of work for each place where an expression waits for a part of itself.
enum Work {
    If(Rc<Expr>, Rc<Expr>),
    Begin(Rc<Expr>),
    Set(Name),
    Define(Name),
    /// The parts of a call, and the values of those that are done.
    Call(Rc<[Rc<Expr>]>, Vec<Value>),
}

/// Everything that the machine knows between two steps. None of it is on the Rust stack.
struct State {
    control: Control,
    env: Env,
    kont: Kont,
    globals: HashMap<Name, Value>,
}

// The transitions

impl State {
    fn new() -> Self {
        let globals = PRIMITIVES.map(|(name, _)| (name.into(), Value::Primitive(name))).into();
        State { control: Control::Return(Value::UNSPECIFIED), env: None, kont: None, globals }
    }

    fn load(&mut self, expr: &Rc<Expr>) {
        self.control = Control::Eval(expr.clone());
        self.env = None;
        self.kont = None;
    }

    /// Makes one transition, or gives the answer if no work is left.
    fn step(&mut self) -> Result<Option<String>> {
        self.control = match (&self.control, self.kont.clone()) {
            (Control::Eval(expr), _) => self.eval(&expr.clone())?,
            (Control::Return(value), Some(frame)) => self.resume(&frame, value.clone())?,
            (Control::Return(value), None) => return Ok(Some(value.written())),
        };
        Ok(None)
    }

    /// An expression either has a value at once, or pushes a frame and turns to its first part.
    fn eval(&mut self, expr: &Expr) -> Result<Control> {
        Ok(match expr {
            Expr::Constant(constant) => Control::Return(Value::Immediate(*constant)),
            Expr::Variable(name) => Control::Return(self.get(name)?),
            Expr::Lambda(lambda) => {
                let closure = Closure { lambda: lambda.clone(), env: self.env.clone() };
                Control::Return(Value::Closure(Rc::new(closure)))
            }
            Expr::If(test, yes, no) => self.push(Work::If(yes.clone(), no.clone()), test),
            Expr::Begin(first, rest) => self.push(Work::Begin(rest.clone()), first),
            Expr::Set(name, value) => self.push(Work::Set(name.clone()), value),
            Expr::Define(name, value) => self.push(Work::Define(name.clone()), value),
            Expr::Call(parts) => self.push(Work::Call(parts.clone(), vec![]), &parts[0]),
        })
    }

    fn push(&mut self, work: Work, first: &Rc<Expr>) -> Control {
        let frame = Frame { work, env: self.env.clone(), next: self.kont.clone() };
        self.kont = Some(Rc::new(frame));
        Control::Eval(first.clone())
    }

    /// Pops `frame`, and does its work with the `value` that it was waiting for.
    fn resume(&mut self, frame: &Frame, value: Value) -> Result<Control> {
        self.env = frame.env.clone();
        self.kont = frame.next.clone();
        Ok(match &frame.work {
            Work::If(yes, no) => Control::Eval(if value.is_true() { yes } else { no }.clone()),
            Work::Begin(rest) => Control::Eval(rest.clone()),
            Work::Set(name) => {
                self.set(name, value)?;
                Control::Return(Value::UNSPECIFIED)
            }
            Work::Define(name) => {
                self.globals.insert(name.clone(), value);
                Control::Return(Value::UNSPECIFIED)
            }
            Work::Call(parts, done) => {
                // A copy, since a continuation may come back to this frame with another value.
                let done = [&done[..], &[value]].concat();
                match parts.get(done.len()) {
                    Some(part) => self.push(Work::Call(parts.clone(), done), part),
                    None => self.apply(&done[0], &done[1..])?,
                }
            }
        })
    }

    /// A call pushes no frame of its own, so a loop of tail calls does not grow the continuation.
    fn apply(&mut self, callee: &Value, args: &[Value]) -> Result<Control> {
        let arity = callee.arity()?;
        if args.len() != arity {
            let (callee, count) = (callee.written(), args.len());
            return Err(format!("wrong number of arguments: {callee} takes {arity}, got {count}"));
        }
        Ok(match callee {
            Value::Closure(closure) => self.enter(closure, args),
            Value::Continuation(kont) => {
                self.kont = kont.clone();
                Control::Return(args[0].clone())
            }
            Value::Primitive("call/cc") => {
                self.apply(&args[0], &[Value::Continuation(self.kont.clone())])?
            }
            Value::Primitive(name) => Control::Return(primitive(name, args)?),
            _ => unreachable!("only a procedure has an arity"),
        })
    }

    /// The body sees the closure's variables and not the caller's, which is lexical scope.
    fn enter(&mut self, closure: &Closure, args: &[Value]) -> Control {
        self.env = closure.env.clone();
        for (name, value) in closure.lambda.parameters.iter().zip(args) {
            let (name, value) = (name.clone(), RefCell::new(value.clone()));
            self.env = Some(Rc::new(Binding { name, value, next: self.env.clone() }));
        }
        Control::Eval(closure.lambda.body.clone())
    }

    fn local(&self, name: &Name) -> Option<Rc<Binding>> {
        let mut bindings = std::iter::successors(self.env.clone(), |it| it.next.clone());
        bindings.find(|binding| binding.name == *name)
    }

    fn global(&mut self, name: &Name) -> Result<&mut Value> {
        self.globals.get_mut(name).ok_or_else(|| format!("unbound variable: {name}"))
    }

    fn get(&mut self, name: &Name) -> Result<Value> {
        match self.local(name) {
            Some(binding) => Ok(binding.value.borrow().clone()),
            None => self.global(name).cloned(),
        }
    }

    fn set(&mut self, name: &Name, value: Value) -> Result<()> {
        match self.local(name) {
            Some(binding) => *binding.value.borrow_mut() = value,
            None => *self.global(name)? = value,
        }
        Ok(())
    }
}

// The run loop

pub struct Machine {
    state: State,
}

impl Default for Machine {
    fn default() -> Self {
        Machine { state: State::new() }
    }
}

impl Machine {
    /// Runs one top-level form to its end, and gives its value as text.
    pub fn run(&mut self, expr: &Rc<Expr>) -> Result<String> {
        self.state.load(expr);
        loop {
            if let Some(answer) = self.state.step()? {
                return Ok(answer);
            }
        }
    }

    /// There is nothing to do: whatever counting can free is free already.
    pub fn collect_garbage(&mut self) {}
}

fn main() -> ExitCode {
    front_end::main(Machine::run)
}

// The primitives

/// Each name, with its number of arguments.
#[rustfmt::skip]
const PRIMITIVES: [(&str, usize); 13] = [
    ("+", 2), ("-", 2), ("*", 2), ("=", 2), ("<", 2), ("null?", 1), ("pair?", 1),
    ("cons", 2), ("car", 1), ("cdr", 1), ("set-car!", 2), ("set-cdr!", 2), ("call/cc", 1),
];

fn primitive(name: &str, args: &[Value]) -> Result<Value> {
    use Value::Immediate;
    let checked = |n: Option<i64>| match n {
        Some(n) => Ok(Immediate(Integer(n))),
        None => Err(format!("overflow in {name}")),
    };
    Ok(match (name, args) {
        ("+", [Immediate(Integer(a)), Immediate(Integer(b))]) => checked(a.checked_add(*b))?,
        ("-", [Immediate(Integer(a)), Immediate(Integer(b))]) => checked(a.checked_sub(*b))?,
        ("*", [Immediate(Integer(a)), Immediate(Integer(b))]) => checked(a.checked_mul(*b))?,
        ("=", [Immediate(Integer(a)), Immediate(Integer(b))]) => Immediate(Boolean(a == b)),
        ("<", [Immediate(Integer(a)), Immediate(Integer(b))]) => Immediate(Boolean(a < b)),
        ("null?", [value]) => Immediate(Boolean(matches!(value, Immediate(Nil)))),
        ("pair?", [value]) => Immediate(Boolean(matches!(value, Value::Pair(_)))),
        ("cons", [car, cdr]) => {
            let pair = Pair { car: RefCell::new(car.clone()), cdr: RefCell::new(cdr.clone()) };
            Value::Pair(Rc::new(pair))
        }
        ("car", [Value::Pair(pair)]) => pair.car.borrow().clone(),
        ("cdr", [Value::Pair(pair)]) => pair.cdr.borrow().clone(),
        ("set-car!", [Value::Pair(pair), value]) => {
            *pair.car.borrow_mut() = value.clone();
            Value::UNSPECIFIED
        }
        ("set-cdr!", [Value::Pair(pair), value]) => {
            *pair.cdr.borrow_mut() = value.clone();
            Value::UNSPECIFIED
        }
        _ => {
            let args: Vec<_> = args.iter().map(Value::written).collect();
            return Err(format!("wrong type: {name} cannot take {}", args.join(" and ")));
        }
    })
}

impl Value {
    const UNSPECIFIED: Self = Value::Immediate(Unspecified);

    fn is_true(&self) -> bool {
        !matches!(self, Value::Immediate(Boolean(false)))
    }

    fn arity(&self) -> Result<usize> {
        let arity = match self {
            Value::Closure(closure) => Some(closure.lambda.parameters.len()),
            Value::Primitive(name) => PRIMITIVES.iter().find(|it| it.0 == *name).map(|it| it.1),
            Value::Continuation(_) => Some(1),
            _ => None,
        };
        arity.ok_or_else(|| format!("wrong type: {} is not a procedure", self.written()))
    }

    fn written(&self) -> String {
        front_end::written(self, |value| match value {
            Value::Immediate(immediate) => Shape::Immediate(*immediate),
            Value::Pair(pair) => Shape::Pair(pair.car.borrow().clone(), pair.cdr.borrow().clone()),
            Value::Closure(_) => Shape::Other("closure"),
            Value::Primitive(name) => Shape::Other(name),
            Value::Continuation(_) => Shape::Other("continuation"),
        })
    }
}
