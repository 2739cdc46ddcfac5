//! The special forms that open a scope.

use super::datum;
use super::expander::{Expander, Use};
use super::scope::Meaning;
use super::suspension::Suspension;
use crate::code::form::{Expr, Form, Lambda, LambdaFields, Variable};
use crate::value::{Keyword, Outcome, Symbol, Value};

/// The most parameters that a procedure may have.
const MAX_PARAMETERS: usize = 30_000;

impl<'gc> Expander<'gc> {
    /// `(lambda parameters . body)`
    pub(super) fn procedure(
        &mut self,
        parameters: Value<'gc>,
        body: &[Value<'gc>],
    ) -> Outcome<'gc, Expr<'gc>> {
        if parameters.bare().items().any(|it| it.bare().is::<Keyword>()) {
            let keyword = self.builtin_macro("cekko keywords", "lambda*")?;
            let operands = self.cx.cons(parameters, self.cx.list(body.iter().copied()));
            return self.expression(self.cx.cons(keyword, operands));
        }
        self.scoped(|x| {
            let (parameters, variadic) = x.bind_parameters(parameters)?;
            let body = x.body(body)?;
            Ok(x.make_lambda(parameters, variadic, body))
        })
    }

    pub(super) fn make_lambda(
        &self,
        parameters: Vec<Variable<'gc>>,
        variadic: bool,
        body: Expr<'gc>,
    ) -> Expr<'gc> {
        let parameters = parameters.into();
        let fields = LambdaFields { name: None, parameters, variadic, body, span: self.span };
        self.make(Form::Lambda(Lambda::new(self.cx, fields)))
    }

    /// Binds `(a b)`, `(a b . rest)` or `rest`, and tells whether there is a rest.
    fn bind_parameters(&mut self, form: Value<'gc>) -> Outcome<'gc, (Vec<Variable<'gc>>, bool)> {
        self.refuse_collection(form, "parameters")?;
        let (mut names, rest) = self.spine(form.bare())?;
        let mut variadic = !rest.is_nil();
        names.extend(variadic.then_some(rest));
        if let Some(marker) = self.options.rest_marker
            && let Some(position) = names
                .iter()
                .position(|name| name.identifier_symbol().is_some_and(|it| it.name() == marker))
        {
            if position + 2 != names.len() {
                return Err(self
                    .error_at(form, format!("exactly one name must follow {marker} in"))
                    .about(form));
            }
            names.remove(position);
            variadic = true;
        }
        if names.len() > MAX_PARAMETERS {
            return Err(
                self.error(format!("a procedure may have at most {MAX_PARAMETERS} parameters"))
            );
        }
        let variables = names.into_iter().map(|name| self.bind_variable(name));
        Ok((variables.collect::<Outcome<_>>()?, variadic))
    }

    /// `value`, which takes `name` for messages if it is a procedure without one.
    pub(super) fn named(&self, name: Option<Symbol<'gc>>, value: Expr<'gc>) -> Expr<'gc> {
        match value.form() {
            Form::Lambda(lambda) if lambda.name.is_none() => {
                let fields = LambdaFields { name, ..LambdaFields::clone(lambda) };
                value.with(self.cx, Form::Lambda(Lambda::new(self.cx, fields)))
            }
            Form::Call(callee, _) if callee.is_builtin("%case-lambda") => {
                value.map_parts(self.cx, |clause| self.named(name, clause))
            }
            Form::Const(constant) if let Some(waiting) = constant.to::<Suspension>() => {
                waiting.name.set(self.cx, name);
                value
            }
            _ => value,
        }
    }

    /// The fewest operands of `lambda` and `let`.
    fn fewest_operands(&self) -> usize {
        if self.options.empty_bodies { 1 } else { 2 }
    }

    /// The two halves of each item of `((left right) ...)`.
    fn binding_list(
        &self,
        used: Use<'gc>,
        form: Value<'gc>,
    ) -> Outcome<'gc, Vec<(Value<'gc>, Value<'gc>)>> {
        self.refuse_collection(form, "bindings")?;
        let halves = |binding: Value<'gc>| {
            datum::two_items(binding).ok_or_else(|| {
                self.error_at(binding, "expected a binding of the form (name value), got")
                    .about(binding)
            })
        };
        let bindings =
            self.list(form, "the bindings").and_then(|list| list.into_iter().map(halves).collect());
        bindings.map_err(|fault| fault.by(used.keyword.name.name()))
    }
}

pub fn lambda<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, x.fewest_operands())?;
    x.procedure(operands[0], &operands[1..])
}

pub fn case_lambda<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let mut clauses = Vec::new();
    for clause in x.operands(used, 0)? {
        match &x.list(clause, "a clause")?[..] {
            [parameters, body @ ..] if !body.is_empty() => {
                clauses.push(x.inside(clause, |x| x.procedure(*parameters, body))?);
            }
            _ => return Err(x.malformed(used)),
        }
    }
    Ok(x.call_builtin("%case-lambda", clauses))
}

pub fn let_<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, x.fewest_operands())?;
    let label = operands[0].identifier_symbol().filter(|_| operands.len() > 1).map(|_| operands[0]);
    let operands = &operands[usize::from(label.is_some())..];
    let (names, values): (Vec<_>, Vec<_>) = x.binding_list(used, operands[0])?.into_iter().unzip();
    let values = x.expressions(&values)?;
    let body = &operands[1..];
    x.scoped(|x| {
        if let Some(label) = label {
            let label = x.bind_variable(label)?;
            x.note_procedure(label);
            let procedure = x.procedure(x.cx.list(names), body)?;
            let call = x.make(Form::Call(label.read(x.cx, x.span), values.into()));
            return Ok(x.make(Form::Letrec([(label, x.named(label.name, procedure))].into(), call)));
        }
        let mut bindings = Vec::new();
        for (name, value) in names.into_iter().zip(values) {
            if let Some(keyword) = value.as_constant().and_then(Value::to) {
                x.name_to_bind(name)?;
                x.bind(name, Meaning::Macro(keyword));
                continue;
            }
            let variable = x.bind_variable(name)?;
            bindings.push((variable, x.named(variable.name, value)));
        }
        let body = x.body(body)?;
        Ok(if bindings.is_empty() { body } else { x.make(Form::Let(bindings.into(), body)) })
    })
}

/// `letrec*` too: its order of evaluation is one that `letrec` allows.
pub fn letrec<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, 2)?;
    let written = x.binding_list(used, operands[0])?;
    x.scoped(|x| {
        let variables: Vec<_> =
            written.iter().map(|&(name, _)| x.bind_variable(name)).collect::<Outcome<_>>()?;
        let mut bindings = Vec::new();
        for (variable, &(_, value)) in variables.into_iter().zip(&written) {
            let value = x.expression(value)?;
            bindings.push((variable, x.named(variable.name, value)));
        }
        let body = x.body(&operands[1..])?;
        Ok(x.make(Form::Letrec(bindings.into(), body)))
    })
}

pub fn let_values<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, 2)?;
    let (lists, values): (Vec<_>, Vec<_>) = x.binding_list(used, operands[0])?.into_iter().unzip();
    let values = x.expressions(&values)?;
    x.scoped(|x| {
        let lists: Vec<_> =
            lists.into_iter().map(|list| x.bind_parameters(list)).collect::<Outcome<_>>()?;
        let body = x.body(&operands[1..])?;
        Ok(lists.into_iter().zip(values).rfold(body, |body, ((parameters, variadic), value)| {
            let count = x.constant(parameters.len() - usize::from(variadic));
            let check = [value, count, x.constant(variadic), x.constant(used.keyword.name)];
            let value = x.call_builtin("%expect-values", check);
            let receiver = x.make_lambda(parameters, variadic, body);
            x.call_builtin("%apply-values", [x.named(Some(used.keyword.name), receiver), value])
        }))
    })
}

pub fn let_syntax<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, 2)?;
    let mut macros = Vec::new();
    for (name, transformer) in x.binding_list(used, operands[0])? {
        macros.push((name, x.transformer(name, transformer)?));
    }
    x.scoped(|x| {
        for (name, keyword) in macros {
            x.bind(name, Meaning::Macro(keyword));
        }
        x.body(&operands[1..])
    })
}

pub fn letrec_syntax<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, 2)?;
    x.scoped(|x| {
        for (name, transformer) in x.binding_list(used, operands[0])? {
            let keyword = x.transformer(name, transformer)?;
            x.bind(name, Meaning::Macro(keyword));
        }
        x.body(&operands[1..])
    })
}
