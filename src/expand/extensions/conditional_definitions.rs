//! Definitions in the place of expressions, such as `(if ready (define x 1))`.
//!
//! Whether such a definition happens is known only at run time. So its body gets a *shadow*: a
//! variable that starts out unset. Once the body is expanded, each use of the name in it is made
//! to use the shadow if that is set, and what the name meant before if it is not.

use crate::code::Global;
use crate::code::form::{Expr, Form, Variable};
use crate::expand::datum::parts_of;
use crate::expand::definition::define;
use crate::expand::expander::{Expander, Shadow, Use};
use crate::expand::scan::{Rest, Scan};
use crate::expand::scope::Meaning;
use crate::value::{Outcome, Value};

impl<'gc> Expander<'gc> {
    /// Expands a body with `expand`, and gives it the shadows that turn out to be needed.
    pub(in crate::expand) fn with_conditional_definitions(
        &mut self,
        expand: impl FnOnce(&mut Self) -> Outcome<'gc, Expr<'gc>>,
    ) -> Outcome<'gc, Expr<'gc>> {
        self.extensions.shadows.push(Vec::new());
        let body = expand(self);
        let shadows = self.extensions.shadows.pop().unwrap_or_default();
        self.scratch.finish(shadows.into_iter().fold(body?, |body, shadow| {
            let binding = (shadow.variable, self.constant(shadow.unset));
            self.make(Form::Let([binding].into(), self.redirect(body, shadow)))
        }))
    }

    /// A use of `define` where an expression is needed.
    pub(in crate::expand) fn definition_as_expression(
        &mut self,
        used: Use<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let mut scan = Scan::in_expression();
        define(self, used, &mut scan)?;
        let exprs = scan.items.into_iter().map(|(target, rest)| self.finish(target, rest));
        let exprs = exprs.collect::<Outcome<_>>()?;
        Ok(Expr::sequence(self.cx, exprs, self.span))
    }

    /// Whether a definition is like `(define x (+ x 1))`, which needs the `x` outside its body.
    pub(in crate::expand) fn builds_on_outer(
        &mut self,
        name: Value<'gc>,
        rest: &Rest<'gc>,
    ) -> Outcome<'gc, bool> {
        let (&Rest::Form(value), true) = (rest, self.options.definitions_anywhere) else {
            return Ok(false);
        };
        let head = value.bare().items().next();
        if self.scopes.is_outermost() || self.is_keyword(head.unwrap_or(Value::NIL), "lambda")? {
            return Ok(false);
        }
        let mut mentioned = false;
        for part in parts_of(value) {
            self.scratch.spend(1)?;
            mentioned |= part == name.bare();
        }
        Ok(mentioned && self.scopes.innermost(name).is_none() && self.keyword(name)?.is_none())
    }

    /// Defines `name` in the innermost body, or at top level if there is none.
    pub(in crate::expand) fn define_conditionally(
        &mut self,
        name: Value<'gc>,
        value: Expr<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let value = self.named(Some(self.identifier(name)?), value);
        match self.resolve(name)? {
            Meaning::Macro(_) => {
                Err(self.error("define: cannot redefine a keyword here:").about(name))
            }
            Meaning::Accessors { set, .. } => Ok(self.call_local(set, [value])),
            hidden => {
                self.note(|notes| notes.bind(name, hidden, self.span));
                Ok(self.store_in_shadow(hidden, value))
            }
        }
    }

    /// `set!` of a global that is not bound yet, and may still not be when this is evaluated.
    pub(in crate::expand) fn assign_or_define(
        &mut self,
        global: Global<'gc>,
        value: Expr<'gc>,
    ) -> Expr<'gc> {
        let result = Variable::new(self.cx, None);
        let is_bound = self.call_builtin("%bound?", [self.constant(global)]);
        let assign = self.make(Form::SetGlobal(global, result.read(self.cx, None)));
        let define = self.store_in_shadow(Meaning::Global(global), result.read(self.cx, None));
        self.make(Form::Let(
            [(result, value)].into(),
            self.make(Form::If(is_bound, assign, define)),
        ))
    }

    fn store_in_shadow(&mut self, hidden: Meaning<'gc>, value: Expr<'gc>) -> Expr<'gc> {
        let cx = self.cx;
        self.note(|notes| _ = notes.conditional.insert(hidden));
        let form = match (self.extensions.shadows.last_mut(), hidden) {
            (Some(shadows), _) => {
                let known = shadows.iter().find(|shadow| shadow.hidden == hidden).copied();
                let shadow = known.unwrap_or_else(|| {
                    let (variable, unset) =
                        (Variable::new(cx, None), cx.cons(Value::NIL, Value::NIL));
                    variable.assigned.set(true);
                    *shadows.push_mut(Shadow { hidden, variable, unset })
                });
                Form::SetLocal(shadow.variable, value)
            }
            (None, Meaning::Global(global)) => Form::Define(global, value),
            (None, Meaning::Local(variable)) => {
                variable.assigned.set(true);
                Form::SetLocal(variable, value)
            }
            (None, _) => return value,
        };
        self.make(form)
    }

    /// `expr`, with each use of what `shadow` hides made to try the shadow first.
    fn redirect(&self, expr: Expr<'gc>, shadow: Shadow<'gc>) -> Expr<'gc> {
        let cx = self.cx;
        let expr =
            self.scratch.visit(expr, || expr.map_parts(cx, |part| self.redirect(part, shadow)));
        let either = |unset, set| {
            let test = [shadow.variable.read(cx, None), self.constant(shadow.unset)];
            expr.with(cx, Form::If(self.call_builtin("eq?", test), unset, set))
        };
        let hidden_global = match shadow.hidden {
            Meaning::Global(global) => Some(Value::from(global)),
            _ => None,
        };
        let assignment = |value, assign: &dyn Fn(Expr<'gc>) -> Form<'gc>| {
            let result = Variable::new(cx, None);
            let outer = expr.with(cx, assign(result.read(cx, None)));
            let inner = expr.with(cx, Form::SetLocal(shadow.variable, result.read(cx, None)));
            expr.with(cx, Form::Let([(result, value)].into(), either(outer, inner)))
        };
        match (expr.form(), shadow.hidden) {
            (&Form::Local(a), Meaning::Local(b)) if a == b => {
                either(expr, shadow.variable.read(cx, None))
            }
            (&Form::Global(a), Meaning::Global(b)) if a == b => {
                either(expr, shadow.variable.read(cx, None))
            }
            (&Form::SetLocal(a, value), Meaning::Local(b)) if a == b => {
                assignment(value, &|value| Form::SetLocal(a, value))
            }
            (&Form::SetGlobal(a, value), Meaning::Global(b)) if a == b => {
                assignment(value, &|value| Form::SetGlobal(a, value))
            }
            (Form::Call(callee, args), _)
                if callee.is_builtin("%bound?") && args[0].as_constant() == hidden_global =>
            {
                either(expr, self.constant(true))
            }
            _ => expr,
        }
    }
}
