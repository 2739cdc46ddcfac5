//! Inlining: a call of a small procedure becomes a copy of its body.
//!
//! The pass copies all that it walks, with fresh variables, so one body can be inlined any number
//! of times. On the way it replaces variables that only rename a constant or another variable.
//!
//! A top-level procedure is inlined under a guard, which restores the call if it is redefined.

use foldhash::HashMap;

use crate::code::form::{Expr, Form, Inlined, Lambda, LambdaFields, Variable};
use crate::code::scratch::Scratch;
use crate::code::{CaseLambda, Closure, Global};
use crate::value::{Cx, Outcome, Symbol, Value};

/// The most forms in a body that is worth inlining.
const SMALL: usize = 36;

/// How many inlined bodies may stand inside each other.
const MAX_DEPTH: usize = 4;

/// The most forms that one call in the source may turn into.
const MAX_GROWTH: usize = 120;

pub fn procedure<'gc>(
    scratch: &Scratch<'gc>,
    lambda: Lambda<'gc>,
    itself: Closure<'gc>,
) -> Outcome<'gc, Lambda<'gc>> {
    let (renamed, small) = Default::default();
    let mut inliner =
        Inliner { cx: scratch.cx, scratch, renamed, small, itself, depth: 0, growth: 0 };
    scratch.finish(inliner.lambda(lambda))
}

pub fn is_small(lambda: Lambda<'_>) -> bool {
    size(lambda).is_some()
}

/// The number of forms in a procedure that is small and makes no procedure of its own.
fn size(lambda: Lambda<'_>) -> Option<usize> {
    fn count(expr: Expr<'_>, total: &mut usize) {
        let nests = matches!(expr.form(), Form::Lambda(_) | Form::Letrec(..) | Form::Fix(..));
        *total += if nests || expr.is_break() { SMALL + 1 } else { 1 };
        if *total <= SMALL {
            expr.for_each_part(|part| count(part, total));
        }
    }
    let mut total = 0;
    count(lambda.body, &mut total);
    (!lambda.variadic && total <= SMALL).then_some(total)
}

fn mentions<'gc>(expr: Expr<'gc>, variable: Variable<'gc>) -> bool {
    let mut found = expr.as_local() == Some(variable);
    expr.for_each_part(|part| found = found || mentions(part, variable));
    found
}

#[derive(Clone, Copy)]
enum Atom<'gc> {
    Variable(Variable<'gc>),
    Constant(Value<'gc>),
}

struct Inliner<'a, 'gc> {
    scratch: &'a Scratch<'gc>,
    cx: Cx<'gc>,
    /// What each variable of the input stands for in the output.
    renamed: HashMap<Variable<'gc>, Atom<'gc>>,
    /// The local procedures of the output that can be inlined.
    small: HashMap<Variable<'gc>, Lambda<'gc>>,
    /// The procedure being compiled.
    itself: Closure<'gc>,
    depth: usize,
    growth: usize,
}

type Bound<'gc> = Vec<(Variable<'gc>, Expr<'gc>)>;

impl<'gc> Inliner<'_, 'gc> {
    fn expr(&mut self, expr: Expr<'gc>) -> Expr<'gc> {
        let cx = self.cx;
        self.scratch.visit(expr, || match expr.form() {
            Form::Local(variable) => match self.atom(*variable) {
                Atom::Variable(variable) => variable.read(cx, expr.span()),
                Atom::Constant(value) => expr.with(cx, Form::Const(value)),
            },
            Form::SetLocal(variable, value) => match self.atom(*variable) {
                Atom::Variable(variable) => {
                    expr.with(cx, Form::SetLocal(variable, self.expr(*value)))
                }
                Atom::Constant(_) => unreachable!("an assigned variable is never replaced"),
            },
            Form::Lambda(lambda) => expr.with(cx, Form::Lambda(self.lambda(*lambda))),
            Form::Let(bindings, body) => {
                let values = bindings.iter().map(|&(variable, value)| (variable, self.expr(value)));
                let values = values.collect();
                self.bind(expr, values, |this| this.expr(*body))
            }
            Form::Fix(procedures, body) => {
                let names: Vec<_> = procedures.iter().map(|&(name, _)| self.fresh(name)).collect();
                let lambdas = procedures.iter().map(|&(_, lambda)| self.lambda(lambda));
                let procedures: Box<[_]> = names.into_iter().zip(lambdas).collect();
                if let [(name, lambda)] = *procedures {
                    self.offer(name, lambda);
                }
                expr.with(cx, Form::Fix(procedures, self.expr(*body)))
            }
            Form::Call(..) if let Some(binding) = super::values::as_let(cx, expr) => {
                self.expr(binding)
            }
            Form::Call(callee, args) => self.call(expr, *callee, args),
            _ => expr.map_parts(cx, |part| self.expr(part)),
        })
    }

    fn lambda(&mut self, lambda: Lambda<'gc>) -> Lambda<'gc> {
        let parameters = lambda.parameters.iter().map(|&parameter| self.fresh(parameter)).collect();
        let body = self.expr(lambda.body);
        Lambda::new(self.cx, LambdaFields { parameters, body, ..*lambda })
    }

    fn atom(&self, variable: Variable<'gc>) -> Atom<'gc> {
        self.renamed.get(&variable).copied().unwrap_or(Atom::Variable(variable))
    }

    fn fresh(&mut self, variable: Variable<'gc>) -> Variable<'gc> {
        let fresh = Variable::new(self.cx, variable.name);
        fresh.assigned.set(variable.assigned.get());
        self.renamed.insert(variable, Atom::Variable(fresh));
        fresh
    }

    fn offer(&mut self, name: Variable<'gc>, lambda: Lambda<'gc>) {
        if is_small(lambda) && !mentions(lambda.body, name) {
            self.small.insert(name, lambda);
        }
    }

    /// Binds variables of the input to values of the output, around what `body` makes.
    fn bind(
        &mut self,
        place: Expr<'gc>,
        bindings: Bound<'gc>,
        body: impl FnOnce(&mut Self) -> Expr<'gc>,
    ) -> Expr<'gc> {
        let (mut values, mut procedures) = (Vec::new(), Vec::new());
        for (variable, value) in bindings {
            match value.form() {
                _ if variable.assigned.get() => values.push((self.fresh(variable), value)),
                Form::Const(constant) => {
                    self.renamed.insert(variable, Atom::Constant(*constant));
                }
                Form::Local(other) if !other.assigned.get() => {
                    other.uses.set(other.uses.get().saturating_sub(1));
                    self.renamed.insert(variable, Atom::Variable(*other));
                }
                Form::Lambda(lambda) => {
                    let name = self.fresh(variable);
                    self.offer(name, *lambda);
                    procedures.push((name, *lambda));
                }
                _ => values.push((self.fresh(variable), value)),
            }
        }
        let body = procedures.into_iter().fold(body(self), |body, procedure| {
            place.with(self.cx, Form::Fix([procedure].into(), body))
        });
        if values.is_empty() { body } else { place.with(self.cx, Form::Let(values.into(), body)) }
    }

    fn call(&mut self, call: Expr<'gc>, callee: Expr<'gc>, args: &[Expr<'gc>]) -> Expr<'gc> {
        let fits = |lambda: &Lambda| !lambda.variadic && lambda.parameters.len() == args.len();
        if let Some(lambda) = callee.as_lambda().filter(fits) {
            let args = args.iter().map(|&arg| self.expr(arg));
            let bindings = lambda.parameters.iter().copied().zip(args).collect();
            return self.bind(call, bindings, |this| this.expr(lambda.body));
        }
        let callee = self.expr(callee);
        let args: Box<[_]> = args.iter().map(|&arg| self.expr(arg)).collect();
        let (lambda, global) = match callee.form() {
            Form::Local(name) => (self.small.get(name).copied(), None),
            Form::Global(global) => (self.template(*global, args.len()), Some(*global)),
            _ => (None, None),
        };
        match lambda.filter(fits).filter(|&lambda| self.has_room_for(lambda)) {
            Some(lambda) => self.inline(call, lambda, global, &args),
            None => call.with(self.cx, Form::Call(callee, args)),
        }
    }

    /// The form of the procedure that a call of `global` would enter, as things stand.
    fn template(&self, global: Global<'gc>, argc: usize) -> Option<Lambda<'gc>> {
        let value = global.get().filter(|_| !global.assigned.get())?;
        let fits = |clause: &Closure| clause.code().arity.accepts(argc);
        let closure = value.to().or_else(|| value.to::<CaseLambda>()?.clauses().find(fits))?;
        closure.code().template.filter(|_| closure != self.itself)
    }

    /// The name of `variable` and what stands for it, without counting that as a use.
    fn stand_in(&self, variable: Variable<'gc>) -> Option<(Symbol<'gc>, Expr<'gc>)> {
        let form = match self.atom(variable) {
            Atom::Constant(constant) => Form::Const(constant),
            Atom::Variable(other) => Form::Local(other),
        };
        Some((variable.name?, Expr::new(self.cx, form, None)))
    }

    fn has_room_for(&mut self, lambda: Lambda<'gc>) -> bool {
        let Some(size) = size(lambda) else { return false };
        self.growth = size + if self.depth == 0 { 0 } else { self.growth };
        self.depth < MAX_DEPTH && self.growth <= MAX_GROWTH
    }

    fn inline(
        &mut self,
        call: Expr<'gc>,
        lambda: Lambda<'gc>,
        global: Option<Global<'gc>>,
        args: &[Expr<'gc>],
    ) -> Expr<'gc> {
        let cx = self.cx;
        // The arguments are evaluated outside the guard, and both the body and the call that the
        // guard falls back on use the results.
        let results = lambda.parameters.iter().map(|parameter| Variable::new(cx, parameter.name));
        let results: Vec<_> = results.collect();
        let read = |this: &mut Self| -> Box<[_]> {
            results.iter().map(|result| this.expr(result.read(cx, call.span()))).collect()
        };
        // The body may be inside another copy of itself, whose variables must survive this one.
        let outer = std::mem::take(&mut self.renamed);
        self.depth += 1;
        let inlined =
            self.bind(call, results.iter().copied().zip(args.iter().copied()).collect(), |this| {
                let guard = global
                    .filter(|global| !global.is_constant())
                    .map(|global| (global, read(this)));
                let parameters = lambda.parameters.iter().copied().zip(read(this)).collect();
                let body = this.bind(call, parameters, |this| this.expr(lambda.body));
                let shown = results.iter().filter(|_| !lambda.is_builtin());
                let parameters = shown.filter_map(|&it| this.stand_in(it)).collect();
                let inlined =
                    Inlined { name: lambda.name, span: lambda.span, guard, parameters, body };
                call.with(cx, Form::Inlined(cx.allocate(inlined)))
            });
        self.depth -= 1;
        self.renamed = outer;
        inlined
    }
}
