//! Stage 2: the same machine on gc-arena, which collects between steps and reclaims cycles.
//!
//! It keeps variables that will never be used again. The chapter is `docs/stages/2-tracing.md`.

#![forbid(unsafe_code)]

pub mod front_end;

use std::collections::HashMap;
use std::process::ExitCode;
use std::rc::Rc;

use front_end::Immediate::{Boolean, Integer, Nil, Unspecified};
use front_end::{Expr, Immediate, Lambda, Name, Result, Shape};
use gc_arena::barrier::unlock;
use gc_arena::{Arena, Collect, Gc, Lock, Mutation, Rootable, static_collect};

// Code points to no value and has no cycles, so it stays on `Rc` and is not traced.
static_collect!(Expr);
static_collect!(Lambda);

// Values

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
enum Value<'gc> {
    Immediate(#[collect(require_static)] Immediate),
    Pair(Gc<'gc, Pair<'gc>>),
    Closure(Gc<'gc, Closure<'gc>>),
    Primitive(&'static str),
    Continuation(Kont<'gc>),
}

#[derive(Collect)]
#[collect(no_drop)]
struct Pair<'gc> {
    car: Lock<Value<'gc>>,
    cdr: Lock<Value<'gc>>,
}

/// Code, with the whole environment in which its `lambda` was evaluated.
#[derive(Collect)]
#[collect(no_drop)]
struct Closure<'gc> {
    lambda: Rc<Lambda>,
    env: Env<'gc>,
}

// The three registers

/// C: what the machine does next.
#[derive(Collect)]
#[collect(no_drop)]
enum Control<'gc> {
    Eval(Rc<Expr>),
    Return(Value<'gc>),
}

/// E: the local variables in scope, innermost first. Closures share its tail.
type Env<'gc> = Option<Gc<'gc, Binding<'gc>>>;

#[derive(Collect)]
#[collect(no_drop)]
struct Binding<'gc> {
    name: Name,
    value: Lock<Value<'gc>>,
    next: Env<'gc>,
}

/// K: the work that is waiting for a value, most recent first.
type Kont<'gc> = Option<Gc<'gc, Frame<'gc>>>;

/// A frame never changes, so `call/cc` can share it and return to it any number of times.
#[derive(Collect)]
#[collect(no_drop)]
struct Frame<'gc> {
    work: Work<'gc>,
    env: Env<'gc>,
    next: Kont<'gc>,
}

/// There is one kind of work for each place where an expression waits for a part of itself.
#[derive(Collect)]
#[collect(no_drop)]
enum Work<'gc> {
    If(Rc<Expr>, Rc<Expr>),
    Begin(Rc<Expr>),
    Set(Name),
    Define(Name),
    /// The parts of a call, and the values of those that are done.
    Call(Rc<[Rc<Expr>]>, Vec<Value<'gc>>),
}

/// Everything that the machine knows between two steps. So it is the collector's only root.
#[derive(Collect)]
#[collect(no_drop)]
struct State<'gc> {
    control: Control<'gc>,
    env: Env<'gc>,
    kont: Kont<'gc>,
    globals: HashMap<Name, Value<'gc>>,
}

// The transitions

impl<'gc> State<'gc> {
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
    fn step(&mut self, mc: &Mutation<'gc>) -> Result<Option<String>> {
        self.control = match (&self.control, self.kont) {
            (Control::Eval(expr), _) => self.eval(mc, &expr.clone())?,
            (Control::Return(value), Some(frame)) => self.resume(mc, &frame, *value)?,
            (Control::Return(value), None) => return Ok(Some(value.written())),
        };
        Ok(None)
    }

    /// An expression either has a value at once, or pushes a frame and turns to its first part.
    fn eval(&mut self, mc: &Mutation<'gc>, expr: &Expr) -> Result<Control<'gc>> {
        Ok(match expr {
            Expr::Constant(constant) => Control::Return(Value::Immediate(*constant)),
            Expr::Variable(name) => Control::Return(self.get(name)?),
            Expr::Lambda(lambda) => {
                let closure = Closure { lambda: lambda.clone(), env: self.env };
                Control::Return(Value::Closure(Gc::new(mc, closure)))
            }
            Expr::If(test, yes, no) => self.push(mc, Work::If(yes.clone(), no.clone()), test),
            Expr::Begin(first, rest) => self.push(mc, Work::Begin(rest.clone()), first),
            Expr::Set(name, value) => self.push(mc, Work::Set(name.clone()), value),
            Expr::Define(name, value) => self.push(mc, Work::Define(name.clone()), value),
            Expr::Call(parts) => self.push(mc, Work::Call(parts.clone(), vec![]), &parts[0]),
        })
    }

    fn push(&mut self, mc: &Mutation<'gc>, work: Work<'gc>, first: &Rc<Expr>) -> Control<'gc> {
        let frame = Frame { work, env: self.env, next: self.kont };
        self.kont = Some(Gc::new(mc, frame));
        Control::Eval(first.clone())
    }

    /// Pops `frame`, and does its work with the `value` that it was waiting for.
    fn resume(
        &mut self,
        mc: &Mutation<'gc>,
        frame: &Frame<'gc>,
        value: Value<'gc>,
    ) -> Result<Control<'gc>> {
        self.env = frame.env;
        self.kont = frame.next;
        Ok(match &frame.work {
            Work::If(yes, no) => Control::Eval(if value.is_true() { yes } else { no }.clone()),
            Work::Begin(rest) => Control::Eval(rest.clone()),
            Work::Set(name) => {
                self.set(mc, name, value)?;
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
                    Some(part) => self.push(mc, Work::Call(parts.clone(), done), part),
                    None => self.apply(mc, &done[0], &done[1..])?,
                }
            }
        })
    }

    /// A call pushes no frame of its own, so a loop of tail calls does not grow the continuation.
    fn apply(
        &mut self,
        mc: &Mutation<'gc>,
        callee: &Value<'gc>,
        args: &[Value<'gc>],
    ) -> Result<Control<'gc>> {
        let arity = callee.arity()?;
        if args.len() != arity {
            let (callee, count) = (callee.written(), args.len());
            return Err(format!("wrong number of arguments: {callee} takes {arity}, got {count}"));
        }
        Ok(match callee {
            Value::Closure(closure) => self.enter(mc, closure, args),
            Value::Continuation(kont) => {
                self.kont = *kont;
                Control::Return(args[0])
            }
            Value::Primitive("call/cc") => {
                self.apply(mc, &args[0], &[Value::Continuation(self.kont)])?
            }
            Value::Primitive(name) => Control::Return(primitive(mc, name, args)?),
            _ => unreachable!("only a procedure has an arity"),
        })
    }

    /// The body sees the closure's variables and not the caller's, which is lexical scope.
    fn enter(
        &mut self,
        mc: &Mutation<'gc>,
        closure: &Closure<'gc>,
        args: &[Value<'gc>],
    ) -> Control<'gc> {
        self.env = closure.env;
        for (name, value) in closure.lambda.parameters.iter().zip(args) {
            let (name, value) = (name.clone(), Lock::new(*value));
            self.env = Some(Gc::new(mc, Binding { name, value, next: self.env }));
        }
        Control::Eval(closure.lambda.body.clone())
    }

    fn local(&self, name: &Name) -> Option<Gc<'gc, Binding<'gc>>> {
        let mut bindings = std::iter::successors(self.env, |it| it.next);
        bindings.find(|binding| binding.name == *name)
    }

    fn global(&mut self, name: &Name) -> Result<&mut Value<'gc>> {
        self.globals.get_mut(name).ok_or_else(|| format!("unbound variable: {name}"))
    }

    fn get(&mut self, name: &Name) -> Result<Value<'gc>> {
        match self.local(name) {
            Some(binding) => Ok(binding.value.get()),
            None => self.global(name).copied(),
        }
    }

    fn set(&mut self, mc: &Mutation<'gc>, name: &Name, value: Value<'gc>) -> Result<()> {
        match self.local(name) {
            // `Gc::write` is the write barrier. If the collector has traced this binding, it
            // must trace it again, or it would miss `value`. Only the barrier opens a `Lock`.
            Some(binding) => unlock!(Gc::write(mc, binding), Binding, value).set(value),
            // The globals are part of the root, and `mutate_root` is the barrier for that.
            None => *self.global(name)? = value,
        }
        Ok(())
    }
}

// The run loop

pub struct Machine {
    arena: Arena<Rootable![State<'_>]>,
}

impl Default for Machine {
    fn default() -> Self {
        Machine { arena: Arena::new(|_| State::new()) }
    }
}

impl Machine {
    /// Runs one top-level form to its end, and gives its value as text.
    pub fn run(&mut self, expr: &Rc<Expr>) -> Result<String> {
        self.arena.mutate_root(|_, state| state.load(expr));
        loop {
            if let Some(answer) = self.arena.mutate_root(|mc, state| state.step(mc))? {
                return Ok(answer);
            }
            // No `Gc` can leave the closure above, so here the root leads to all that is in use.
            // The collector works in proportion to what the step allocated, and then stops.
            self.arena.collect_debt();
        }
    }

    /// The cycle under way keeps what died after it was marked, so it takes a second to free all.
    pub fn collect_garbage(&mut self) {
        self.arena.finish_cycle();
        self.arena.finish_cycle();
    }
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

fn primitive<'gc>(mc: &Mutation<'gc>, name: &str, args: &[Value<'gc>]) -> Result<Value<'gc>> {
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
            let pair = Pair { car: Lock::new(*car), cdr: Lock::new(*cdr) };
            Value::Pair(Gc::new(mc, pair))
        }
        ("car", [Value::Pair(pair)]) => pair.car.get(),
        ("cdr", [Value::Pair(pair)]) => pair.cdr.get(),
        ("set-car!", [Value::Pair(pair), value]) => {
            unlock!(Gc::write(mc, *pair), Pair, car).set(*value);
            Value::UNSPECIFIED
        }
        ("set-cdr!", [Value::Pair(pair), value]) => {
            unlock!(Gc::write(mc, *pair), Pair, cdr).set(*value);
            Value::UNSPECIFIED
        }
        _ => {
            let args: Vec<_> = args.iter().map(Value::written).collect();
            return Err(format!("wrong type: {name} cannot take {}", args.join(" and ")));
        }
    })
}

impl Value<'_> {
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
            Value::Pair(pair) => Shape::Pair(pair.car.get(), pair.cdr.get()),
            Value::Closure(_) => Shape::Other("closure"),
            Value::Primitive(name) => Shape::Other(name),
            Value::Continuation(_) => Shape::Other("continuation"),
        })
    }
}
