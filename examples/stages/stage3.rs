//! Stage 3: the same machine on A-normal code, with flat closures. It is safe for space.
//!
//! A closure or a frame keeps only the variables that its code mentions. The chapter is
//! `docs/stages/3-safe-for-space.md`.

#![forbid(unsafe_code)]

pub mod front_end;

use std::collections::{BTreeSet, HashMap};
use std::process::ExitCode;
use std::rc::Rc;

use front_end::Immediate::{Boolean, Integer, Nil, Unspecified};
use front_end::{Expr, Immediate, Name, Result, Shape};
use gc_arena::barrier::unlock;
use gc_arena::{Arena, Collect, Gc, Lock, Mutation, Rootable, static_collect};

// Code points to no value and has no cycles, so it stays on `Rc` and is not traced.
static_collect!(Term);
static_collect!(Lambda);

// A-normal code

/// An operand. It has its value at once, so nothing has to wait for it.
enum Atom {
    Constant(Immediate),
    Variable(Name),
    Lambda(Rc<Lambda>),
}

enum Term {
    Atom(Atom),
    If(Atom, Rc<Term>, Rc<Term>),
    Set(Name, Atom),
    Define(Name, Atom),
    Call(Vec<Atom>),
    /// `(let ((x first)) rest)`, held as `first` and `(lambda (x) rest)`. No other term waits.
    Let(Rc<Term>, Rc<Lambda>),
}

struct Lambda {
    parameters: Vec<Name>,
    body: Rc<Term>,
    /// The variables that the body mentions and does not bind.
    free: BTreeSet<Name>,
}

impl Lambda {
    fn new(parameters: Vec<Name>, body: Rc<Term>) -> Rc<Lambda> {
        let mut free = body.free();
        free.retain(|name| !parameters.contains(name));
        Rc::new(Lambda { parameters, body, free })
    }
}

impl Atom {
    fn free(&self) -> BTreeSet<Name> {
        match self {
            Atom::Constant(_) => BTreeSet::new(),
            Atom::Variable(name) => [name.clone()].into(),
            Atom::Lambda(lambda) => lambda.free.clone(),
        }
    }
}

impl Term {
    fn free(&self) -> BTreeSet<Name> {
        match self {
            Term::Atom(atom) | Term::Define(_, atom) => atom.free(),
            Term::If(test, yes, no) => &test.free() | &(&yes.free() | &no.free()),
            Term::Set(name, value) => &value.free() | &[name.clone()].into(),
            Term::Call(parts) => parts.iter().flat_map(Atom::free).collect(),
            Term::Let(first, rest) => &first.free() | &rest.free,
        }
    }
}

/// Puts `expr` in A-normal form: `(f (g x))` becomes `(let ((#0 (g x))) (f #0))`.
fn compile(expr: &Expr) -> Rc<Term> {
    let mut lets = Lets(Vec::new());
    let last = Rc::new(lets.term(expr));
    lets.0.into_iter().rfold(last, |rest, (name, first)| {
        Rc::new(Term::Let(Rc::new(first), Lambda::new(vec![name], rest)))
    })
}

/// The terms that must run first, in order, each with the name that is given to its value.
struct Lets(Vec<(Name, Term)>);

impl Lets {
    fn term(&mut self, expr: &Expr) -> Term {
        match expr {
            Expr::Constant(constant) => Term::Atom(Atom::Constant(*constant)),
            Expr::Variable(name) => Term::Atom(Atom::Variable(name.clone())),
            Expr::Lambda(it) => {
                Term::Atom(Atom::Lambda(Lambda::new(it.parameters.clone(), compile(&it.body))))
            }
            Expr::If(test, yes, no) => Term::If(self.atom(test), compile(yes), compile(no)),
            Expr::Begin(first, rest) => {
                self.bind(first);
                self.term(rest)
            }
            Expr::Set(name, value) => Term::Set(name.clone(), self.atom(value)),
            Expr::Define(name, value) => Term::Define(name.clone(), self.atom(value)),
            Expr::Call(parts) => {
                // In `(f x (g))`, `g` may assign `f` or `x`, so they must be read before it runs.
                let early = parts.iter().rposition(|part| !is_atom(part)).map_or(0, |at| at + 1);
                let mut atoms: Vec<_> = parts[..early].iter().map(|it| self.bind(it)).collect();
                atoms.extend(parts[early..].iter().map(|it| self.atom(it)));
                Term::Call(atoms)
            }
        }
    }

    fn atom(&mut self, expr: &Expr) -> Atom {
        match self.term(expr) {
            Term::Atom(atom) => atom,
            term => self.name(term),
        }
    }

    fn bind(&mut self, expr: &Expr) -> Atom {
        let term = self.term(expr);
        self.name(term)
    }

    /// The reader allows no `#` in a name, so this one cannot hide a variable of the program's.
    fn name(&mut self, term: Term) -> Atom {
        let name = Name::from(format!("#{}", self.0.len()));
        self.0.push((name.clone(), term));
        Atom::Variable(name)
    }
}

fn is_atom(expr: &Expr) -> bool {
    matches!(expr, Expr::Constant(_) | Expr::Variable(_) | Expr::Lambda(_))
}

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

/// Code, with the bindings of its free variables and no others.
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
    Eval(Rc<Term>),
    Return(Value<'gc>),
}

/// E: the local variables that are still needed. Closures copy the list and share its bindings.
type Env<'gc> = Vec<Gc<'gc, Binding<'gc>>>;

#[derive(Collect)]
#[collect(no_drop)]
struct Binding<'gc> {
    name: Name,
    value: Lock<Value<'gc>>,
}

/// K: the work that is waiting for a value, most recent first.
type Kont<'gc> = Option<Gc<'gc, Frame<'gc>>>;

/// A frame never changes, so `call/cc` can share it and return to it any number of times.
#[derive(Collect)]
#[collect(no_drop)]
struct Frame<'gc> {
    /// The rest of a `let`, which is the only kind of work.
    work: Closure<'gc>,
    next: Kont<'gc>,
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
        State { control: Control::Return(Value::UNSPECIFIED), env: vec![], kont: None, globals }
    }

    fn load(&mut self, expr: &Rc<Expr>) {
        self.control = Control::Eval(compile(expr));
        self.env = vec![];
        self.kont = None;
    }

    /// Makes one transition, or gives the answer if no work is left.
    fn step(&mut self, mc: &Mutation<'gc>) -> Result<Option<String>> {
        self.control = match (&self.control, self.kont) {
            (Control::Eval(term), _) => self.eval(mc, &term.clone())?,
            (Control::Return(value), Some(frame)) => self.resume(mc, &frame, *value),
            (Control::Return(value), None) => return Ok(Some(value.written())),
        };
        Ok(None)
    }

    /// Every operand is an atom, so only `let` pushes a frame.
    fn eval(&mut self, mc: &Mutation<'gc>, term: &Term) -> Result<Control<'gc>> {
        Ok(match term {
            Term::Atom(atom) => Control::Return(self.value(mc, atom)?),
            Term::If(test, yes, no) => {
                Control::Eval(if self.value(mc, test)?.is_true() { yes } else { no }.clone())
            }
            Term::Set(name, atom) => {
                let value = self.value(mc, atom)?;
                self.set(mc, name, value)?;
                Control::Return(Value::UNSPECIFIED)
            }
            Term::Define(name, atom) => {
                let value = self.value(mc, atom)?;
                self.globals.insert(name.clone(), value);
                Control::Return(Value::UNSPECIFIED)
            }
            Term::Call(parts) => {
                let done = parts.iter().map(|it| self.value(mc, it)).collect::<Result<Vec<_>>>()?;
                self.apply(mc, &done[0], &done[1..])?
            }
            Term::Let(first, rest) => self.push(mc, self.close(rest), first),
        })
    }

    fn value(&mut self, mc: &Mutation<'gc>, atom: &Atom) -> Result<Value<'gc>> {
        Ok(match atom {
            Atom::Constant(constant) => Value::Immediate(*constant),
            Atom::Variable(name) => self.get(name)?,
            Atom::Lambda(lambda) => Value::Closure(Gc::new(mc, self.close(lambda))),
        })
    }

    /// This is what makes the machine safe for space. A free name that is not local is a global.
    fn close(&self, lambda: &Rc<Lambda>) -> Closure<'gc> {
        let env = lambda.free.iter().filter_map(|name| self.local(name)).collect();
        Closure { lambda: lambda.clone(), env }
    }

    fn push(&mut self, mc: &Mutation<'gc>, work: Closure<'gc>, first: &Rc<Term>) -> Control<'gc> {
        let frame = Frame { work, next: self.kont };
        self.kont = Some(Gc::new(mc, frame));
        Control::Eval(first.clone())
    }

    /// Pops `frame`, and does its work with the `value` that it was waiting for.
    fn resume(
        &mut self,
        mc: &Mutation<'gc>,
        frame: &Frame<'gc>,
        value: Value<'gc>,
    ) -> Control<'gc> {
        self.kont = frame.next;
        self.enter(mc, &frame.work, &[value])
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
        self.env = closure.env.clone();
        for (name, value) in closure.lambda.parameters.iter().zip(args) {
            let (name, value) = (name.clone(), Lock::new(*value));
            self.env.push(Gc::new(mc, Binding { name, value }));
        }
        Control::Eval(closure.lambda.body.clone())
    }

    fn local(&self, name: &Name) -> Option<Gc<'gc, Binding<'gc>>> {
        self.env.iter().copied().find(|binding| binding.name == *name)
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
