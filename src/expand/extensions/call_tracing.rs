//! A pass that lets a program watch its calls.
//!
//! Each call that the program wrote is preceded by a test of the prelude's variable `debugging`,
//! and if that is true by a call of the prelude's `show-step`. That gets the call's syntax, and the
//! name and value of each local variable that the call reads. Other variables are left out, since
//! showing them would keep them alive.

use foldhash::HashSet;

use crate::code::Global;
use crate::code::form::{Expr, Form, Variable};
use crate::expand::expander::Expander;
use crate::syntax::Syntax;
use crate::value::{Outcome, Value};

/// The most variables that are shown for one call.
const MAX_SHOWN: usize = 8;

pub fn instrument<'gc>(x: &Expander<'gc>, expr: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let (flag, show) = (x.in_prelude("debugging")?, x.in_prelude("show-step")?);
    flag.assigned.set(true);
    x.scratch.finish(
        Instrumenter { x, flag, show, in_scope: HashSet::default(), read: Vec::new() }.expr(expr),
    )
}

struct Instrumenter<'a, 'gc> {
    x: &'a Expander<'gc>,
    flag: Global<'gc>,
    show: Global<'gc>,
    /// The variables that are certain to have a value here.
    in_scope: HashSet<Variable<'gc>>,
    /// The variables that have been read so far, in order.
    read: Vec<Variable<'gc>>,
}

impl<'gc> Instrumenter<'_, 'gc> {
    fn expr(&mut self, expr: Expr<'gc>) -> Expr<'gc> {
        let bound = match expr.form() {
            Form::Lambda(lambda) => lambda.parameters.to_vec(),
            Form::Let(bindings, _) => bindings.iter().map(|&(variable, _)| variable).collect(),
            _ => Vec::new(),
        };
        let first = self.read.len();
        self.read.extend(expr.as_local());
        self.in_scope.extend(&bound);
        let x = self.x;
        let expr = x.scratch.visit(expr, || expr.map_parts(x.cx, |part| self.expr(part)));
        bound.iter().for_each(|variable| _ = self.in_scope.remove(variable));

        let mut shown = Vec::new();
        for variable in self.read.drain(first..) {
            if shown.len() < MAX_SHOWN
                && self.in_scope.contains(&variable)
                && !shown.contains(&variable)
            {
                shown.push(variable);
            }
        }
        self.read.extend(&shown);
        self.announced(expr, &shown).unwrap_or(expr)
    }

    /// `expr` after its announcement, if it is a call that the program wrote.
    fn announced(&self, expr: Expr<'gc>, shown: &[Variable<'gc>]) -> Option<Expr<'gc>> {
        let (cx, span) = (self.x.cx, expr.span()?);
        let Form::Call(callee, _) = expr.form() else { return None };
        // The parts of a call that a macro made up all have the place of the macro's use.
        callee.span().filter(|&place| place != span)?;
        let variables =
            shown.iter().filter_map(|it| Some([Expr::constant(cx, it.name?), it.read(cx, None)]));
        let place = Expr::constant(cx, Syntax::new(cx, Value::NIL, span));
        let args = [place].into_iter().chain(variables.flatten()).collect();
        let show = expr.with(cx, Form::Call(expr.with(cx, Form::Global(self.show)), args));
        let flag = expr.with(cx, Form::Global(self.flag));
        let test = expr.with(cx, Form::If(flag, show, Expr::constant(cx, false)));
        Some(expr.with(cx, Form::Seq([test].into(), expr)))
    }
}
