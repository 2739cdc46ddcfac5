//! From the data that `describe` gives, back to code that is compiled at its first call.
//!
//! Invariant: the forms are as well made as the expander's, whatever the data. Each variable is
//! bound once, and is used only in its scope.

use foldhash::HashMap;

use super::expect::{self, damaged, expected, list, object, optional};
use super::vocabulary::without_number;
use crate::code::chunk::Description;
use crate::code::form::{Expr, Form, Lambda, LambdaFields, Variable};
use crate::code::outline::Recipe;
use crate::code::scratch::Scratch;
use crate::code::{Code, Global, Namespace};
use crate::compile;
use crate::expand::{datum, globals};
use crate::heap::Mutable;
use crate::value::source::Origin;
use crate::value::{Cx, Outcome, Pair, Source, Span, Symbol, Value};

pub fn rebuild<'gc>(scratch: &Scratch<'gc>, description: Value<'gc>) -> Outcome<'gc, Code<'gc>> {
    let cx = scratch.cx;
    let [_, environment, itself, captured, lambda, places] = list(description)?[..] else {
        return Err(expected("the code of a procedure", description));
    };
    let (environment, places) = (optional(environment)?, list(places)?.into_iter());
    let (scope, source, builtin) = Default::default();
    let mut rebuilder = Rebuilder { cx, scratch, environment, scope, places, source, builtin };
    let itself = itself.is_true().then(|| rebuilder.bind(itself)).transpose()?;
    let (mut variables, mut cells) = (Vec::new(), Vec::new());
    for name in list(captured)? {
        let in_cell = datum::two_items(name).map(|(_, name)| name);
        variables.push(rebuilder.bind(in_cell.unwrap_or(name))?);
        cells.push(in_cell.is_some());
    }
    variables.iter().zip(&cells).for_each(|(variable, &cell)| variable.assigned.set(cell));
    let lambda = rebuilder.expr(lambda)?.as_lambda().ok_or_else(|| expected("a lambda", lambda))?;
    let mut plain = variables.iter().zip(cells).filter(|it| !it.1).map(|it| it.0).chain(&itself);
    if plain.any(|variable| variable.assigned.get()) {
        return Err(damaged("a procedure assigns a captured variable that has no cell"));
    }

    let mut description = Description::of(lambda);
    if itself.is_none() && variables.is_empty() {
        description.template = Some(lambda);
    } else {
        let (captured, closed, compiled) =
            (variables.into(), [].into(), Mutable::new(Value::FALSE));
        description.recipe =
            Some(cx.allocate(Recipe { lambda, itself, captured, closed, compiled }));
    }
    Ok(compile::deferred_code(cx, description))
}

struct Rebuilder<'a, 'gc> {
    cx: Cx<'gc>,
    scratch: &'a Scratch<'gc>,
    environment: Option<Namespace<'gc>>,
    scope: HashMap<Value<'gc>, Variable<'gc>>,
    places: std::vec::IntoIter<Value<'gc>>,
    source: Option<Source<'gc>>,
    /// Stands for the text of all the built-in libraries, which no report shows.
    builtin: Option<Source<'gc>>,
}

impl<'gc> Rebuilder<'_, 'gc> {
    fn expr(&mut self, data: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let (cx, span) = (self.cx, self.place()?);
        let form = match self.scope.get(&data) {
            Some(variable) => return Ok(variable.read(cx, span)),
            None if data.is::<Symbol>() || data.is::<Global>() => Form::Global(self.global(data)?),
            None if data.is::<Pair>() => self.scratch.recurse(|| self.compound(data, span))?,
            None => Form::Const(data),
        };
        Ok(Expr::new(cx, form, span))
    }

    fn exprs(&mut self, data: &[Value<'gc>]) -> Outcome<'gc, Box<[Expr<'gc>]>> {
        data.iter().map(|&data| self.expr(data)).collect()
    }

    fn compound(&mut self, data: Value<'gc>, span: Option<Span<'gc>>) -> Outcome<'gc, Form<'gc>> {
        let items = list(data)?;
        self.scratch.hold(size_of_val(&*items))?;
        Ok(match (items[0].to().map_or("", Symbol::name), &items[1..]) {
            ("quote", &[constant]) => Form::Const(constant),
            ("lambda", &[name, parameters, body]) => self.lambda(name, parameters, body, span)?,
            ("if", &[test, yes, no]) => Form::If(self.expr(test)?, self.expr(yes)?, self.expr(no)?),
            ("set!", &[name, value]) if let Some(&variable) = self.scope.get(&name) => {
                variable.assigned.set(true);
                Form::SetLocal(variable, self.expr(value)?)
            }
            ("set!", &[name, value]) => Form::SetGlobal(self.global(name)?, self.expr(value)?),
            ("define", &[name, value]) => Form::Define(self.global(name)?, self.expr(value)?),
            ("begin", [effects @ .., last]) => Form::Seq(self.exprs(effects)?, self.expr(*last)?),
            (keyword @ ("let" | "letrec*"), &[bindings, body]) => {
                self.binding_form(keyword == "letrec*", bindings, body)?
            }
            (_, args) => Form::Call(self.expr(items[0])?, self.exprs(args)?),
        })
    }

    fn lambda(
        &mut self,
        name: Value<'gc>,
        parameters: Value<'gc>,
        body: Value<'gc>,
        span: Option<Span<'gc>>,
    ) -> Outcome<'gc, Form<'gc>> {
        let mut pairs = parameters.pairs();
        let mut names: Vec<_> = pairs.by_ref().map(Pair::car).collect();
        let variadic = !pairs.rest().is_nil();
        names.extend(variadic.then_some(pairs.rest()));
        let (parameters, body) = self.within(&names, |this| this.expr(body))?;
        let (name, parameters) = (optional(name)?, parameters.into());
        let fields = LambdaFields { name, parameters, variadic, body, span };
        Ok(Form::Lambda(Lambda::new(self.cx, fields)))
    }

    fn binding_form(
        &mut self,
        recursive: bool,
        bindings: Value<'gc>,
        body: Value<'gc>,
    ) -> Outcome<'gc, Form<'gc>> {
        let halves = |it| datum::two_items(it).ok_or_else(|| expected("a binding", it));
        let (names, values): (Vec<_>, Vec<_>) =
            list(bindings)?.into_iter().map(halves).collect::<Outcome<_>>()?;
        let outside = (!recursive).then(|| self.exprs(&values)).transpose()?;
        let (variables, (values, body)) = self.within(&names, |this| {
            Ok((outside.map_or_else(|| this.exprs(&values), Ok)?, this.expr(body)?))
        })?;
        let make = if recursive { Form::Letrec } else { Form::Let };
        Ok(make(variables.into_iter().zip(values).collect(), body))
    }

    /// The variables for `names`, and what `inside` makes in their scope.
    fn within<T>(
        &mut self,
        names: &[Value<'gc>],
        inside: impl FnOnce(&mut Self) -> Outcome<'gc, T>,
    ) -> Outcome<'gc, (Vec<Variable<'gc>>, T)> {
        let variables = names.iter().map(|&name| self.bind(name)).collect::<Outcome<_>>()?;
        let made = inside(self)?;
        for name in names {
            self.scope.remove(name);
        }
        Ok((variables, made))
    }

    fn bind(&mut self, name: Value<'gc>) -> Outcome<'gc, Variable<'gc>> {
        let own = without_number(object::<Symbol>(name)?.name());
        let variable = Variable::new(self.cx, (!own.is_empty()).then(|| self.cx.symbol(own)));
        match self.scope.insert(name, variable) {
            None => Ok(variable),
            Some(_) => Err(damaged("a variable is bound inside its own scope:").about(name)),
        }
    }

    fn global(&self, name: Value<'gc>) -> Outcome<'gc, Global<'gc>> {
        match (name.to(), self.environment) {
            (Some(symbol), Some(environment)) => globals::resolve(self.cx, environment, symbol),
            _ => object(name),
        }
    }

    fn place(&mut self) -> Outcome<'gc, Option<Span<'gc>>> {
        let mut first = self.places.next().unwrap_or(Value::FALSE);
        if let Some(source) = first.to() {
            (self.source, first) = (Some(source), self.places.next().unwrap_or(Value::FALSE));
        }
        match (first, self.source) {
            (Value::FALSE, _) => Ok(None),
            (Value::TRUE, _) => {
                let empty = || Source::new(self.cx, Origin::Builtin("a built-in library"), 1, "");
                Ok(Some(Span { source: *self.builtin.get_or_insert_with(empty), start: 0, end: 0 }))
            }
            (_, Some(source)) => {
                expect::span(source, [first, self.places.next().unwrap_or(first)]).map(Some)
            }
            (_, None) => Err(expected("source text", first)),
        }
    }
}
