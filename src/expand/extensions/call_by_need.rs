//! Call by need, as a pass from core forms to core forms.
//!
//! An argument of one of the program's procedures, or the value of a `let` variable, becomes a
//! *thunk*, and reading the variable evaluates that once (`src/scheme/cekko/internal/lazy.scm`).
//!
//! Invariant: only those variables ever hold a thunk, and they may hold a plain value too. So
//! results, data and built-in procedures never meet one, and a built-in procedure can call the
//! program's procedures as it always does.

use foldhash::HashSet;

use crate::code::Global;
use crate::code::form::{Expr, Form, Lambda, LambdaFields, Variable};
use crate::expand::expander::Expander;
use crate::expand::{catalog, globals};
use crate::value::source::Origin;
use crate::value::{Cx, Outcome, Source, Span};

/// Procedures that are quick and cannot fail if their arguments are small numbers.
const ARITHMETIC: [&str; 8] = ["+", "-", "*", "=", "<", ">", "<=", ">="];

/// How deep such calls may nest in an argument that is evaluated early.
const MAX_EARLY_DEPTH: usize = 3;

pub fn by_need<'gc>(x: &Expander<'gc>, expr: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let internal = |name| globals::internal(x.cx, name);
    // A procedure with no place counts as built in, so one that `eval` makes needs a place.
    let nowhere = expr.span().is_none().then(|| Span {
        source: Source::new(x.cx, Origin::Input("<eval>".into()), 1, ""),
        start: 0,
        end: 0,
    });
    let mut pass = Pass {
        x,
        cx: x.cx,
        thunk: internal("%thunk")?,
        need: internal("%need")?,
        need_all: internal("%need-all")?,
        peek: internal("%peek")?,
        nowhere,
        delayed: HashSet::default(),
        unready: HashSet::default(),
        procedures: HashSet::default(),
    };
    x.scratch.finish(pass.value(expr))
}

struct Pass<'a, 'gc> {
    x: &'a Expander<'gc>,
    cx: Cx<'gc>,
    thunk: Global<'gc>,
    need: Global<'gc>,
    need_all: Global<'gc>,
    peek: Global<'gc>,
    nowhere: Option<Span<'gc>>,
    /// The variables that may hold a thunk.
    delayed: HashSet<Variable<'gc>>,
    /// The variables that may be read before they have their value.
    unready: HashSet<Variable<'gc>>,
    /// The variables that always hold a procedure of the program's.
    procedures: HashSet<Variable<'gc>>,
}

impl<'gc> Pass<'_, 'gc> {
    /// An expression for the value of `expr`, which is never a thunk.
    fn value(&mut self, expr: Expr<'gc>) -> Expr<'gc> {
        let (cx, x) = (self.cx, self.x);
        x.scratch.visit(expr, || match expr.form() {
            Form::Local(variable) if self.delayed.contains(variable) => self.apply(self.need, expr),
            Form::Lambda(lambda) => expr.with(cx, Form::Lambda(self.lambda(*lambda))),
            Form::Call(callee, args) if !self.is_strict(*callee) => self.call(expr, *callee, args),
            Form::Let(bindings, body) => {
                let bindings = bindings
                    .iter()
                    .map(|&(variable, value)| (variable, self.bound(variable, value)));
                expr.with(cx, Form::Let(bindings.collect(), self.value(*body)))
            }
            Form::Letrec(bindings, body) => {
                for &(variable, value) in bindings {
                    let is_procedure = value.as_lambda().is_some() && !variable.assigned.get();
                    if is_procedure { &mut self.procedures } else { &mut self.unready }
                        .insert(variable);
                }
                let bindings = bindings.iter().map(|&(variable, value)| {
                    let value = self.value(value);
                    self.unready.remove(&variable);
                    (variable, value)
                });
                expr.with(cx, Form::Letrec(bindings.collect(), self.value(*body)))
            }
            _ => expr.map_parts(cx, |part| self.value(part)),
        })
    }

    /// What `let` binds `variable` to. One with no name is a built-in macro's, as in `or`.
    fn bound(&mut self, variable: Variable<'gc>, value: Expr<'gc>) -> Expr<'gc> {
        if variable.name.is_none() {
            return self.value(value);
        }
        self.delayed.insert(variable);
        self.argument(value)
    }

    fn lambda(&mut self, lambda: Lambda<'gc>) -> Lambda<'gc> {
        let cx = self.cx;
        self.delayed.extend(&lambda.parameters);
        let (mut parameters, mut body) = (lambda.parameters.clone(), self.value(lambda.body));
        // The list of further arguments is data, so all of it is evaluated when it is needed.
        if let Some(rest) = parameters.last_mut().filter(|_| lambda.variadic) {
            let thunks = Variable::new(cx, None);
            let list = self.thunk(self.apply(self.need_all, thunks.read(cx, lambda.span)));
            body = body.with(cx, Form::Let([(std::mem::replace(rest, thunks), list)].into(), body));
        }
        Lambda::new(
            cx,
            LambdaFields { parameters, body, span: lambda.span.or(self.nowhere), ..*lambda },
        )
    }

    /// Whether `callee` is built in, or is the loop of a built-in macro such as `do`.
    fn is_strict(&self, callee: Expr<'gc>) -> bool {
        match *callee.form() {
            Form::Const(value) => value.as_builtin().is_some(),
            Form::Global(global) => self.x.is_primitive(global),
            Form::Local(variable) => variable.name.is_none(),
            _ => false,
        }
    }

    fn call(&mut self, call: Expr<'gc>, callee: Expr<'gc>, args: &[Expr<'gc>]) -> Expr<'gc> {
        let cx = self.cx;
        let is_own = callee.as_local().is_some_and(|variable| self.procedures.contains(&variable));
        let callee = self.value(callee);
        let args: Vec<_> = args.iter().map(|&arg| self.argument(arg)).collect();
        if is_own || args.iter().all(|&arg| is_value(arg)) {
            return call.with(cx, Form::Call(callee, args.into()));
        }
        // (let* ((f callee) (lazy (%takes-thunks? f)))
        //   (f (let ((a arg)) (if lazy a (%need a))) ...))
        let [procedure, lazy] = [(); 2].map(|()| Variable::new(cx, None));
        let read = |variable: Variable<'gc>| variable.read(cx, call.span());
        let bind =
            |variable, value, body| call.with(cx, Form::Let([(variable, value)].into(), body));
        let passed = args.into_iter().map(|arg| {
            let it = Variable::new(cx, None);
            let choice = Form::If(read(lazy), read(it), self.apply(self.need, read(it)));
            if is_value(arg) { arg } else { bind(it, arg, call.with(cx, choice)) }
        });
        let body = call.with(cx, Form::Call(read(procedure), passed.collect()));
        bind(procedure, callee, bind(lazy, self.test("%takes-thunks?", read(procedure)), body))
    }

    /// An expression for the value of `arg` or a thunk of it, which has no effect and cannot fail.
    fn argument(&mut self, arg: Expr<'gc>) -> Expr<'gc> {
        if is_value(arg) {
            return self.value(arg);
        }
        let mut conditions = Vec::new();
        let early = self.early(arg, 0, &mut conditions);
        if let Some(early) = early.filter(|_| conditions.is_empty()) {
            return early;
        }
        let value = self.value(arg);
        let thunk = self.thunk(value);
        let no = || Expr::constant(self.cx, false);
        let all =
            conditions.into_iter().reduce(|all, next| arg.with(self.cx, Form::If(all, next, no())));
        all.zip(early).map_or(thunk, |(all, early)| arg.with(self.cx, Form::If(all, early, thunk)))
    }

    /// An expression that may be evaluated now in the place of `expr`, if `conditions` hold, since
    /// nothing could tell the difference. That keeps a loop's accumulator, such as `(+ sum i)`,
    /// from growing into a chain of thunks.
    fn early(
        &self,
        expr: Expr<'gc>,
        depth: usize,
        conditions: &mut Vec<Expr<'gc>>,
    ) -> Option<Expr<'gc>> {
        match expr.form() {
            Form::Const(_) => Some(expr),
            Form::Local(variable) if variable.assigned.get() || self.unready.contains(variable) => {
                None
            }
            Form::Local(variable) => {
                Some(self.apply(self.peek, variable.read(self.cx, expr.span())))
            }
            Form::Call(callee, args) if depth < MAX_EARLY_DEPTH && args.len() == 2 => {
                let Form::Global(global) = *callee.form() else { return None };
                let condition =
                    match Some(global.name.name()).filter(|_| self.x.is_primitive(global))? {
                        "cons" => "%evaluated?",
                        name => ARITHMETIC.contains(&name).then_some("%small-number?")?,
                    };
                let mut operands = Vec::new();
                for &arg in args {
                    operands.push(self.early(arg, depth + 1, conditions)?);
                    conditions
                        .push(self.test(condition, self.early(arg, depth + 1, &mut Vec::new())?));
                }
                Some(expr.with(self.cx, Form::Call(*callee, operands.into())))
            }
            _ => None,
        }
    }

    fn thunk(&self, value: Expr<'gc>) -> Expr<'gc> {
        self.apply(self.thunk, value.with(self.cx, Form::Lambda(Lambda::thunk(self.cx, value))))
    }

    fn apply(&self, procedure: Global<'gc>, arg: Expr<'gc>) -> Expr<'gc> {
        arg.with(self.cx, Form::Call(arg.with(self.cx, Form::Global(procedure)), [arg].into()))
    }

    fn test(&self, builtin: &str, arg: Expr<'gc>) -> Expr<'gc> {
        arg.with(
            self.cx,
            Form::Call(Expr::constant(self.cx, catalog::builtin(self.cx, builtin)), [arg].into()),
        )
    }
}

fn is_value(expr: Expr<'_>) -> bool {
    matches!(expr.form(), Form::Const(_) | Form::Lambda(_))
}
