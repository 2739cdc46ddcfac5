//! From a procedure's core form to data that reads like Scheme:
//! `(code ENVIRONMENT ITSELF (CAPTURED ...) LAMBDA (PLACE ...))`.
//!
//! Each local variable gets a name that no other in the description has. Any other symbol is a
//! top-level variable of the environment. The places are those of the forms, in the order of the text.

use foldhash::{HashMap, HashSet};

use super::vocabulary::{KEYWORDS, without_number};
use crate::code::form::{Expr, Form, Lambda, Variable, with_stack};
use crate::code::scratch::Scratch;
use crate::code::{Code, Global, Namespace};
use crate::compile::deoptimise;
use crate::value::{Cx, Pair, Source, Span, Symbol, Value};

/// The description of `code`, unless its form was not kept.
pub fn describe<'gc>(cx: Cx<'gc>, code: Code<'gc>) -> Option<Value<'gc>> {
    let (lambda, itself, captured) = match code.recipe {
        Some(recipe) => {
            let body = deoptimise::body_of(&Scratch::exempt_if(cx, true), &recipe).ok()?;
            (recipe.lambda.with_body(cx, body), recipe.itself, &*recipe.as_ref().captured)
        }
        None => (code.template?, None, &[][..]),
    };
    let taken = KEYWORDS.into_iter().map(|keyword| cx.symbol(keyword).into()).collect();
    let (environment, names, places, source) = Default::default();
    let mut describer = Describer { cx, environment, names, taken, places, source };
    let itself = itself.map_or(Value::FALSE, |itself| describer.name(itself));
    let captured = captured.iter().map(|&variable| match describer.name(variable) {
        name if variable.assigned.get() => cx.list([cx.symbol("cell").into(), name]),
        name => name,
    });
    let captured = cx.list(captured.collect::<Vec<_>>());
    let lambda = describer.lambda(lambda);
    let environment = describer.environment.map_or(Value::FALSE, Value::from);
    let places = cx.list(describer.places);
    Some(cx.list([cx.symbol("code").into(), environment, itself, captured, lambda, places]))
}

struct Describer<'gc> {
    cx: Cx<'gc>,
    /// The home of the first of the user's top-level variables that was met.
    environment: Option<Namespace<'gc>>,
    names: HashMap<Variable<'gc>, Value<'gc>>,
    taken: HashSet<Value<'gc>>,
    places: Vec<Value<'gc>>,
    /// The source that the last of those is in.
    source: Option<Source<'gc>>,
}

impl<'gc> Describer<'gc> {
    fn expr(&mut self, expr: Expr<'gc>) -> Value<'gc> {
        with_stack(|| self.form(expr))
    }

    fn form(&mut self, expr: Expr<'gc>) -> Value<'gc> {
        match expr.form() {
            Form::Lambda(lambda) => return self.lambda(*lambda),
            Form::Inlined(inlined) => return self.expr(inlined.body),
            _ => self.place(expr.span()),
        }
        let (keyword, mut parts) = match expr.form() {
            Form::Const(value) if is_self_evaluating(value.bare()) => return *value,
            Form::Const(value) => return self.list(Some("quote"), vec![*value]),
            Form::Local(variable) => return self.name(*variable),
            Form::Global(global) => return self.global(*global),
            Form::Let(bindings, body) => return self.bind("let", bindings, *body, Self::expr),
            Form::Letrec(bindings, body) => {
                return self.bind("letrec*", bindings, *body, Self::expr);
            }
            Form::Fix(procedures, body) | Form::Labels(procedures, body) => {
                return self.bind("letrec*", procedures, *body, Self::lambda);
            }
            Form::SetLocal(variable, _) => (Some("set!"), vec![self.name(*variable)]),
            Form::SetGlobal(global, _) => (Some("set!"), vec![self.global(*global)]),
            Form::Define(global, _) => (Some("define"), vec![self.global(*global)]),
            Form::If(..) => (Some("if"), Vec::new()),
            Form::Seq(..) => (Some("begin"), Vec::new()),
            _ => (None, Vec::new()),
        };
        expr.for_each_part(|part| parts.push(self.expr(part)));
        self.list(keyword, parts)
    }

    fn lambda(&mut self, lambda: Lambda<'gc>) -> Value<'gc> {
        self.place(lambda.span);
        let mut parameters: Vec<_> = lambda.parameters.iter().map(|&it| self.name(it)).collect();
        let rest = parameters.pop_if(|_| lambda.variadic).unwrap_or(Value::NIL);
        let name = lambda.name.map_or(Value::FALSE, Value::from);
        let parts = vec![name, self.cx.list_onto(parameters, rest), self.expr(lambda.body)];
        self.list(Some("lambda"), parts)
    }

    fn bind<T: Copy>(
        &mut self,
        keyword: &str,
        bindings: &[(Variable<'gc>, T)],
        body: Expr<'gc>,
        describe: fn(&mut Self, T) -> Value<'gc>,
    ) -> Value<'gc> {
        let cx = self.cx;
        let names: Vec<_> = bindings.iter().map(|&(variable, _)| self.name(variable)).collect();
        let bindings = names.into_iter().zip(bindings);
        let bindings = bindings.map(|(name, &(_, value))| cx.list([name, describe(self, value)]));
        let parts = vec![cx.list(bindings.collect::<Vec<_>>()), self.expr(body)];
        self.list(Some(keyword), parts)
    }

    fn list(&self, keyword: Option<&str>, parts: Vec<Value<'gc>>) -> Value<'gc> {
        let parts = self.cx.list(parts);
        keyword.map_or(parts, |keyword| self.cx.cons(self.cx.symbol(keyword), parts))
    }

    fn name(&mut self, variable: Variable<'gc>) -> Value<'gc> {
        let mut number = self.names.len();
        *self.names.entry(variable).or_insert_with(|| {
            let own = variable.name.map_or("", Symbol::name);
            let is_plain = !own.is_empty() && without_number(own) == own;
            let mut name = is_plain.then(|| self.cx.symbol(own).into());
            loop {
                if let Some(name) = name.filter(|&name| self.taken.insert(name)) {
                    return name;
                }
                number += 1;
                name = Some(self.cx.symbol(&format!("{own}~{number}")).into());
            }
        })
    }

    fn global(&mut self, global: Global<'gc>) -> Value<'gc> {
        let home = global.home.filter(|home| home.builtin.is_none());
        self.environment = self.environment.or(home);
        let is_plain = home.is_some() && home == self.environment;
        let name = global.name.into();
        if is_plain && !self.taken.contains(&name) { name } else { global.into() }
    }

    fn place(&mut self, span: Option<Span<'gc>>) {
        let Some(span) = span else { return self.places.push(Value::FALSE) };
        if span.source.is_builtin() {
            return self.places.push(Value::TRUE);
        }
        if self.source.replace(span.source) != Some(span.source) {
            self.places.push(span.source.into());
        }
        self.places.extend([span.start, span.end].map(|offset| Value::from(offset as usize)));
    }
}

fn is_self_evaluating(value: Value<'_>) -> bool {
    !(value.is::<Symbol>() || value.is::<Pair>() || value.is::<Global>() || value.is_nil())
}
