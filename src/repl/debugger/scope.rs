//! A frame's variables, and evaluating a form among them.
//!
//! Optimised code forgets a variable that is a constant, that only renames another, or that its closure
//! has no use for. So the source is expanded again, to learn which names are in scope. Otherwise such a
//! name would be taken for a top-level one.

use super::frame::{self, Frame};
use crate::code::form::{Expr, Form, Lambda, LambdaFields, Variable, with_stack};
use crate::expand::extensions::run_time_expansion::expand_within;
use crate::expand::library::worded;
use crate::expand::{catalog, globals};
use crate::machine::backtrace::{self, value_in};
use crate::value::{Cell, Cx, Fault, FaultKind, Outcome, Span, Symbol, Value};
use crate::{compile, expand, reader};

/// A name and what its slot holds: a value, a cell, or a blank if it is gone.
pub type Binding<'gc> = (Symbol<'gc>, Value<'gc>);

/// A variable in the source, and the expression that it is bound to.
type Written<'gc> = (Variable<'gc>, Option<Expr<'gc>>);

/// The variables that `frame` can see, outermost first.
pub fn variables<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>) -> Vec<Binding<'gc>> {
    let (control, slots) = (frame.activation.control, &frame.activation.slots);
    let own = backtrace::variables(control, frame.place, slots);
    let outer = frame.place.outwards().skip(1).map(|it| backtrace::variables(control, it, slots));
    let mut outer: Vec<_> = outer.flatten().collect();
    if let Some(recipe) = control.code().recipe {
        let closed = recipe.closed.iter().map(|&(variable, global)| (variable, global.get()));
        let itself = recipe.itself.map(|it| (it, frame::slot(&frame.activation, 0)));
        outer.extend(closed.chain(itself).filter_map(|(it, value)| it.name.zip(value)));
    }
    // Code knows its variables by name alone, so of two that differ neither can be trusted.
    let known = |name| {
        let own = own.iter().find(|it| it.0 == name).map(|it| it.1);
        let mut outer = outer.iter().filter(|it| it.0 == name).map(|it| it.1);
        own.or_else(|| outer.next().filter(|&first| outer.all(|other| other == first)))
    };

    let written = in_scope(cx, frame).unwrap_or_default();
    let is_visible = |variable: Variable<'gc>| {
        written.iter().rfind(|it| it.0.name == variable.name).is_some_and(|it| it.0 == variable)
    };
    let value = |mut variable: Variable<'gc>| loop {
        let bound_to = written.iter().find(|it| it.0 == variable).and_then(|it| it.1);
        match bound_to.filter(|_| !variable.assigned.get()).map(Expr::form) {
            Some(&Form::Const(value)) => return Some(value),
            Some(&Form::Local(other)) if !other.assigned.get() && is_visible(other) => {
                variable = other
            }
            _ => return known(variable.name?),
        }
    };
    let visible = written.iter().map(|it| it.0).filter(|&it| is_visible(it));
    let mut all: Vec<_> =
        visible.filter_map(|it| Some((it.name?, value(it).unwrap_or(Value::BLANK)))).collect();
    let others = own.iter().filter(|own| all.iter().all(|it| it.0 != own.0));
    all.extend(others.collect::<Vec<_>>());
    all
}

fn contains<'gc>(outer: Span<'gc>, inner: Span<'gc>) -> bool {
    outer.source == inner.source && outer.start <= inner.start && inner.end <= outer.end
}

fn in_scope<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>) -> Option<Vec<Written<'gc>>> {
    let around = |forms: Vec<Value<'gc>>| {
        forms.into_iter().find(|form| form.span().is_some_and(|it| contains(it, frame.span)))
    };
    // The lines of an entry at the prompt may begin or end in the middle of another.
    let mut form = match reader::read_all(cx, frame.span.source) {
        Ok(forms) => around(forms)?,
        Err(_) => reader::read_again(cx, frame.activation.control.code().span?)?,
    };
    while let Some(("define-library" | "begin", parts)) = worded(form) {
        form = around(parts)?;
    }
    let (expr, _) = expand::preview(cx, form, frame.namespace(cx).ok()?).ok()?;
    let mut scope = Vec::new();
    find(expr, frame.span, &mut scope).then_some(scope)
}

/// Looks for the expression at `place`, and leaves in `scope` what is bound around it.
fn find<'gc>(expr: Expr<'gc>, place: Span<'gc>, scope: &mut Vec<Written<'gc>>) -> bool {
    if expr.span() == Some(place) {
        return true;
    }
    let outer = scope.len();
    let found = with_stack(|| {
        match expr.form() {
            Form::Let(bindings, body) => {
                return bindings.iter().any(|it| find(it.1, place, scope)) || {
                    scope.extend(bindings.iter().map(|it| (it.0, Some(it.1))));
                    find(*body, place, scope)
                };
            }
            // Only a constant is sure not to lead back to its own variable.
            Form::Letrec(bindings, _) => {
                scope.extend(bindings.iter().map(|it| (it.0, it.1.as_constant().map(|_| it.1))))
            }
            Form::Lambda(lambda) => scope.extend(lambda.parameters.iter().map(|&it| (it, None))),
            _ => {}
        }
        let mut found = false;
        expr.for_each_part(|part| found = found || find(part, place, scope));
        found
    });
    if !found {
        scope.truncate(outer);
    }
    found
}

pub fn gone<'gc>(name: Symbol<'gc>) -> Fault<'gc> {
    Fault::new(FaultKind::Unbound, format!("{name} is gone: the program no longer needed it"))
        .with_help("cekko --debug keeps every variable")
}

/// A procedure that evaluates `form` among the variables of `frame`.
pub fn evaluation<'gc>(cx: Cx<'gc>, frame: &Frame<'gc>, form: Value<'gc>) -> Outcome<'gc> {
    let make = |form| Expr::new(cx, form, None);
    let constant = |value: Value<'gc>| Expr::constant(cx, value);
    let builtin = |name, args: &[Expr<'gc>]| {
        make(Form::Call(constant(catalog::builtin(cx, name).into()), args.into()))
    };
    let internal = |name, argument| {
        let callee = make(Form::Global(globals::internal(cx, name)?));
        Outcome::Ok(make(Form::Call(callee, [argument].into())))
    };
    let raise = |fault: Fault<'gc>| internal("raise", constant(fault.into_condition(cx).into()));

    let (variables, mut accessors) = (variables(cx, frame), Vec::new());
    for &(name, slot) in &variables {
        let new = Variable::new(cx, None);
        let (get, set) = match value_in(slot) {
            None => (raise(gone(name))?, raise(gone(name))?),
            Some(_) if slot.is::<Cell>() => (
                builtin("%cell-ref", &[constant(slot)]),
                builtin("%cell-set!", &[constant(slot), new.read(cx, None)]),
            ),
            Some(value) => {
                let why =
                    format!("cannot assign {name}: the program never does, so it has no location");
                (constant(value), raise(Fault::error(why))?)
            }
        };
        let get = if cx.options().expander.lazy { internal("%need", get)? } else { get };
        let setter = LambdaFields {
            parameters: [new].into(),
            ..LambdaFields::clone(&Lambda::thunk(cx, set))
        };
        accessors.extend(
            [Lambda::thunk(cx, get), Lambda::new(cx, setter)].map(|it| make(Form::Lambda(it))),
        );
    }
    let scope = cx.list(variables.iter().map(|&(name, _)| cx.cons(name, false)));
    let procedure = expand_within(cx, form, cx.list([scope]), frame.namespace(cx)?)?;
    Ok(compile::top_level(cx, make(Form::Call(procedure, accessors.into()))).into())
}
