//! `,expand`: core forms, written as Scheme again.

use foldhash::{HashMap, HashSet};

use super::names::namespace;
use crate::code::form::{Bindings, Expr, Form, Lambda, Variable, with_stack};
use crate::expand::library::worded;
use crate::expand::suspension::Suspension;
use crate::machine::engine::Failure;
use crate::repl::input;
use crate::repl::session::Session;
use crate::value::{Cx, Outcome, Symbol, Value};
use crate::view::View;
use crate::{compile, expand, printer, reader};

pub fn show(session: &mut Session, text: &str) -> Result<(), Failure> {
    let (width, mut texts) = (session.width(), Vec::new());
    let count = session.engine.attempt(|cx, _| Ok(forms(cx, text)?.len()))?;
    for index in 0..count {
        session.engine.begin_call(|cx| {
            let (_, rest) = expand::preview(cx, forms(cx, text)?[index], namespace(cx)?)?;
            Ok((compile::top_level(cx, rest).into(), Vec::new()))
        })?;
        session.engine.finish()?;
        texts.push(session.engine.attempt(|cx, machine| {
            let (form, whole) = (forms(cx, text)?[index], machine.take_result().to::<Suspension>());
            let datum = match (worded(form), whole) {
                // These leave no core form that would mean anything to a reader.
                (Some(("define-syntax" | "define-library" | "import", _)), _) | (_, None) => form,
                (_, Some(whole)) => whole.assembled(cx).map(|it| Writer::new(cx, it).datum(it))?,
            };
            printer::pretty(cx, datum, width)
        })?);
    }
    session.say(&texts.join("\n"))
}

fn forms<'gc>(cx: Cx<'gc>, text: &str) -> Outcome<'gc, Vec<Value<'gc>>> {
    reader::read_all(cx, input::source(cx, text))
}

/// Hygiene lets two variables have one name. Where the text would confuse them, the inner one
/// gets a number.
struct Writer<'gc> {
    cx: Cx<'gc>,
    /// The names of the globals that are mentioned anywhere, and of the variables in scope.
    taken: HashSet<Value<'gc>>,
    names: HashMap<Variable<'gc>, Value<'gc>>,
    numbered: usize,
}

impl<'gc> Writer<'gc> {
    fn new(cx: Cx<'gc>, whole: Expr<'gc>) -> Self {
        let (mut taken, mut waiting) = (HashSet::default(), vec![whole]);
        while let Some(expr) = waiting.pop() {
            if let Form::Global(global) | Form::SetGlobal(global, _) = expr.form() {
                taken.insert(global.name.into());
            }
            expr.for_each_part(|part| waiting.push(part));
        }
        Writer { cx, taken, names: HashMap::default(), numbered: 0 }
    }

    fn datum(&mut self, expr: Expr<'gc>) -> Value<'gc> {
        with_stack(|| match expr.form() {
            Form::Const(value) => self.constant(*value),
            Form::Local(variable) => self.names[variable],
            Form::Global(global) => global.name.into(),
            Form::SetLocal(variable, _) => self.with_parts("set!", &[self.names[variable]], expr),
            Form::SetGlobal(global, _) => self.with_parts("set!", &[global.name.into()], expr),
            Form::Define(global, _) => self.with_parts("define", &[global.name.into()], expr),
            Form::If(test, yes, no) if no.as_constant() == Some(Value::UNSPECIFIED) => {
                let parts = [self.datum(*test), self.datum(*yes)];
                self.form("if", parts)
            }
            Form::If(..) => self.with_parts("if", &[], expr),
            Form::Lambda(lambda) => self.lambda(*lambda),
            Form::Call(..) => self.cx.list(self.parts(expr)),
            Form::Let(bindings, body) => {
                let values = bindings.iter().map(|&(_, value)| self.datum(value)).collect();
                self.binding_form("let", bindings, *body, |_| values)
            }
            Form::Letrec(bindings, body) => self.binding_form("letrec*", bindings, *body, |this| {
                bindings.iter().map(|&(_, value)| this.datum(value)).collect()
            }),
            // Of the forms that the expander makes, only sequences are left.
            _ => self.with_parts("begin", &[], expr),
        })
    }

    fn constant(&self, value: Value<'gc>) -> Value<'gc> {
        match value.view() {
            View::Pair(_) | View::Nil | View::Symbol(_) => self.form("quote", [value]),
            View::Unspecified => self.form("if", [Value::FALSE; 2]),
            View::Builtin(builtin) => self.cx.symbol(builtin.name).into(),
            _ => value,
        }
    }

    fn form(&self, keyword: &str, parts: impl Into<Vec<Value<'gc>>>) -> Value<'gc> {
        self.cx.cons(self.cx.symbol(keyword), self.cx.list(parts.into()))
    }

    fn parts(&mut self, expr: Expr<'gc>) -> Vec<Value<'gc>> {
        let mut parts = Vec::new();
        expr.for_each_part(|part| parts.push(self.datum(part)));
        parts
    }

    fn with_parts(&mut self, keyword: &str, first: &[Value<'gc>], expr: Expr<'gc>) -> Value<'gc> {
        let parts = self.parts(expr);
        self.form(keyword, [first, &parts].concat())
    }

    fn lambda(&mut self, lambda: Lambda<'gc>) -> Value<'gc> {
        self.scoped(lambda.parameters.iter().copied(), |this, mut names| {
            let rest = names.pop_if(|_| lambda.variadic).unwrap_or(Value::NIL);
            this.with_body("lambda", this.cx.list_onto(names, rest), lambda.body)
        })
    }

    fn binding_form(
        &mut self,
        keyword: &str,
        bindings: &Bindings<'gc, Expr<'gc>>,
        body: Expr<'gc>,
        values: impl FnOnce(&mut Self) -> Vec<Value<'gc>>,
    ) -> Value<'gc> {
        self.scoped(bindings.iter().map(|&(variable, _)| variable), |this, names| {
            let cx = this.cx;
            let pairs = names.into_iter().zip(values(this)).map(|(name, it)| cx.list([name, it]));
            this.with_body(keyword, cx.list(pairs), body)
        })
    }

    fn with_body(&mut self, keyword: &str, head: Value<'gc>, body: Expr<'gc>) -> Value<'gc> {
        if let Form::Seq(..) = body.form() {
            return self.with_parts(keyword, &[head], body);
        }
        let body = self.datum(body);
        self.form(keyword, [head, body])
    }

    /// Runs `write` with names for `variables`.
    fn scoped(
        &mut self,
        variables: impl Iterator<Item = Variable<'gc>>,
        write: impl FnOnce(&mut Self, Vec<Value<'gc>>) -> Value<'gc>,
    ) -> Value<'gc> {
        let names: Vec<_> = variables.map(|variable| self.name(variable)).collect();
        let written = write(self, names.clone());
        for name in &names {
            self.taken.remove(name);
        }
        written
    }

    fn name(&mut self, variable: Variable<'gc>) -> Value<'gc> {
        let stem = variable.name.map_or("t", Symbol::name);
        let mut name = self.cx.symbol(stem).into();
        while !self.taken.insert(name) {
            self.numbered += 1;
            name = self.cx.symbol(&format!("{stem}.{}", self.numbered)).into();
        }
        self.names.insert(variable, name);
        name
    }
}
