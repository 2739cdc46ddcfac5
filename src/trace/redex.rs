//! The redex: what the next instruction of unoptimised code reduces, in the program's own terms.

use super::evaluation_context::{ProgramPoint, source_of};
use super::step_filter::StepFilter;
use crate::code::form::{Expr, Form};
use crate::code::op::{Op, Slot, Transfer};
use crate::code::{Closure, Code};
use crate::expand::catalog;
use crate::inspect::abbreviate::{head, keyword, listed, quoted, written};
use crate::value::builtin::{Action, Request};
use crate::value::{Cell, Cx, Value};
use crate::view::View;

const MAX_CHARS: usize = 60;

/// What an instruction is about to do.
pub enum Redex {
    Call {
        callee: Callee,
        name: String,
        text: String,
        tail: bool,
    },
    Return {
        value: String,
    },
    Branch {
        test: String,
        outcome: bool,
    },
    Bind {
        bindings: String,
    },
    Closure {
        /// What it is for, if that can be said.
        purpose: Option<String>,
        captured: String,
    },
    Define {
        name: String,
        value: String,
    },
    Assign {
        name: String,
        value: String,
    },
    /// Reads a variable that has no value.
    Lookup {
        name: String,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Shown,
    Primitive,
    SteppedOver,
    CallCc,
    Collect,
    Continuation,
}

pub(super) fn is_tail_call(op: Op<'_>) -> bool {
    matches!(op, Op::TailCall { .. } | Op::TailCallGlobal { .. })
}

/// Whether `expr` is an internal call that the expander has wrapped round one of the program's
/// expressions, as it does for `--lazy`.
fn is_expander_wrapper(expr: Expr<'_>) -> bool {
    let Form::Call(callee, args) = expr.form() else { return false };
    is_named_internal(*callee) && matches!(**args, [arg] if arg.span() == expr.span())
}

fn is_named_internal(callee: Expr<'_>) -> bool {
    let name = match *callee.form() {
        Form::Global(global) => Some(global.name.name()),
        Form::Const(value) => value.procedure_name(),
        _ => None,
    };
    name.is_some_and(|name| name.starts_with('%'))
}

/// Whether `expr` calls a procedure that only a built-in macro can name.
fn is_internal_call<'gc>(cx: Cx<'gc>, expr: Expr<'gc>) -> bool {
    let Form::Call(callee, _) = expr.form() else { return false };
    let is_private = || {
        let Form::Global(global) = callee.form() else { return None };
        let (library, name) = (catalog::library(cx, global.home?.builtin?)?, global.name.name());
        Some(library.export(name).or(library.renamed(name)).is_none())
    };
    is_named_internal(*callee) || is_private() == Some(true)
}

/// The call that the instruction's own is an operand of, if one macro has made both up.
fn made_up_caller<'gc>(point: ProgramPoint<'_, 'gc>) -> Option<Expr<'gc>> {
    let mut enclosing = point.enclosing().map(|part| part.expr);
    let (inner, outer) = (enclosing.next()?, enclosing.next()?);
    let is_made_up = matches!(outer.form(), Form::Call(..)) && outer.span() == inner.span();
    (is_made_up && !point.code.is_builtin()).then_some(outer)
}

/// Whether the call only packs an argument for an internal one, as the `cons` in a `delay` does.
fn is_packing(point: ProgramPoint<'_, '_>) -> bool {
    let is_pack = |expr: Expr| match expr.form() {
        Form::Call(callee, _) => match callee.form() {
            Form::Global(global) => matches!(global.name.name(), "cons" | "list"),
            _ => false,
        },
        _ => false,
    };
    point.enclosing().next().is_some_and(|part| is_pack(part.expr))
        && made_up_caller(point).is_some_and(|outer| is_internal_call(point.cx, outer))
}

/// The form that has made a procedure which the program neither names nor spells as a `lambda`.
pub(super) fn maker(code: Code<'_>) -> Option<String> {
    // This name is only for the message about a wrong number of values.
    let is_unnamed = code.name().is_none_or(|name| name.name() == "let-values");
    let keyword = keyword(code.span.filter(|_| is_unnamed)?.text())?;
    let is_spelled = matches!(keyword, "lambda" | "λ" | "case-lambda");
    (!is_spelled).then(|| format!("({keyword} ...)"))
}

impl StepFilter {
    /// Whether the instruction is a transition, and not only a preparation for one.
    pub(super) fn is_transition(&mut self, point: ProgramPoint<'_, '_>) -> bool {
        let Some(op) = point.code.op(point.position) else { return false };
        match op {
            Op::Call { .. } | Op::CallGlobal { .. } => {
                !point.enclosing().next().is_some_and(|it| is_expander_wrapper(it.expr))
                    && !is_packing(point)
            }
            Op::IfTrue { .. } => {
                point.written_test().is_some_and(|test| !is_expander_wrapper(test))
            }
            Op::Return { .. } => true,
            Op::Define { .. } | Op::SetGlobal { .. } | Op::SetCell { .. } => true,
            Op::ReturnK { k } => k != Value::UNSPECIFIED || !self.is_form(point.code),
            Op::Move(transfer) => transfer == Transfer::default(),
            Op::Closure { .. } => {
                !matches!(point.code.op(point.position + 1), Some(Op::Define { .. }))
            }
            Op::GetGlobal { global, .. } => global.get().is_none(),
            Op::GetCell { a, .. } => {
                point.slot(a).and_then(Value::to::<Cell>).is_none_or(|it| it.get() == Value::BLANK)
            }
            _ => is_tail_call(op),
        }
    }

    pub(super) fn redex(&self, point: ProgramPoint<'_, '_>) -> Option<Redex> {
        let cx = point.cx;
        let held = |slot: Slot| point.slot(slot).unwrap_or(Value::BLANK);
        let shown = |slot| written(cx, held(slot));
        let name_of = |slot: Slot| {
            let locals = point.code.locals_at(point.position + 1);
            locals.filter(|local| local.slot == slot).last().map(|local| local.name.to_string())
        };
        let variable = |slot| name_of(slot).unwrap_or("a variable".into());
        Some(match point.code.op(point.position)? {
            Op::Call { argc, base, callee, last, .. } => {
                self.call(point, point.slot(callee), Some(base), argc, last)
            }
            Op::CallGlobal { argc, base, last, global, .. } => {
                self.call(point, global.get(), Some(base), argc, last)
            }
            Op::TailCall { argc, callee, last, .. } => {
                self.call(point, point.slot(callee), None, argc, last)
            }
            Op::TailCallGlobal { argc, last, global, .. } => {
                self.call(point, global.get(), None, argc, last)
            }
            Op::Return { a } => Redex::Return { value: shown(a) },
            Op::ReturnK { k } => Redex::Return { value: written(cx, k) },
            Op::IfTrue { a, .. } => {
                let test = head(&source_of(point.written_test()?.span()), MAX_CHARS);
                Redex::Branch { test, outcome: held(a).is_true() }
            }
            Op::Define { a, global } => {
                let value = if held(a).is::<Closure>() { "a procedure".into() } else { shown(a) };
                Redex::Define { name: global.name.to_string(), value }
            }
            Op::SetGlobal { a, global } => {
                Redex::Assign { name: global.name.to_string(), value: shown(a) }
            }
            Op::SetCell { a, b } => Redex::Assign { name: variable(a), value: shown(b) },
            Op::GetGlobal { global, .. } => Redex::Lookup { name: global.name.to_string() },
            Op::GetCell { a, .. } => Redex::Lookup { name: variable(a) },
            Op::Closure { code, .. } => Redex::Closure {
                purpose: maker(code).or(code.name().map(|name| name.to_string())),
                captured: listed(code.captures.iter().filter_map(|&it| name_of(it))),
            },
            _ => {
                let Form::Let(bindings, _) = point.enclosing().next()?.expr.form() else {
                    return None;
                };
                let bound = bindings.iter().filter_map(|(variable, _)| {
                    let (_, slot) = point.outline.slots.iter().find(|it| it.0 == *variable)?;
                    Some(format!("{} to {}", variable.name?, shown(*slot)))
                });
                Redex::Bind { bindings: listed(bound) }
            }
        })
    }

    /// A call whose frame starts at `base`, or a tail call.
    fn call<'gc>(
        &self,
        point: ProgramPoint<'_, 'gc>,
        procedure: Option<Value<'gc>>,
        base: Option<Slot>,
        argc: u8,
        last: Transfer,
    ) -> Redex {
        let operator = point.enclosing().next().and_then(|part| match part.expr.form() {
            Form::Call(callee, _) => match callee.form() {
                // A `do` calls itself by a name that the program cannot see.
                Form::Local(variable) => {
                    let own = procedure.and_then(Value::procedure_name);
                    variable.name.map(|it| it.name()).or(own).or(Some("loop"))
                }
                Form::Global(global) => Some(global.name.name()),
                _ if keyword(part.expr.span()?.text()) == Some("do") => Some("loop"),
                _ => None,
            },
            _ => None,
        });
        let name = operator.or(procedure.and_then(Value::procedure_name));
        let mut name = name.map_or_else(
            || procedure.map_or(String::new(), |it| written(point.cx, it)),
            String::from,
        );
        let args = (base.unwrap_or(0) + 1..).take(argc.into());
        let args =
            args.filter_map(|slot| point.slot(if slot == last.dst { last.src } else { slot }));
        let args: String = args.map(|arg| format!(" {}", quoted(point.cx, arg))).collect();
        let mut text = format!("({name}{args})");
        // A macro has made this call up, and the program knows it by the macro's name.
        let is_internal = name.starts_with('%')
            || point.enclosing().next().is_some_and(|part| is_internal_call(point.cx, part.expr));
        if is_internal && !point.code.is_builtin() {
            text = source_of(point.code.places[point.position].span);
            name = keyword(&text).unwrap_or(&name).into();
            if made_up_caller(point).is_some() {
                text = format!("a part of {text}");
            }
        }
        let callee = procedure.map_or(Callee::Primitive, |it| self.classify(it));
        Redex::Call { callee, name, text: head(&text, MAX_CHARS), tail: base.is_none() }
    }

    fn classify(&self, procedure: Value<'_>) -> Callee {
        let of_code = |code: Code| match code.span {
            _ if self.shows(code) && can_be_shown(code) => Callee::Shown,
            Some(_) => Callee::SteppedOver,
            None => Callee::Primitive,
        };
        match procedure.view() {
            View::Closure(closure) => of_code(closure.code()),
            View::CaseLambda(cases) => {
                cases.clauses().next().map_or(Callee::Primitive, |it| of_code(it.code()))
            }
            View::Continuation(_) => Callee::Continuation,
            View::Builtin(builtin) => match builtin.action {
                Action::Request(Request::CallCc) => Callee::CallCc,
                Action::Request(Request::Collect) => Callee::Collect,
                Action::Request(_) => Callee::SteppedOver,
                _ => Callee::Primitive,
            },
            _ => Callee::Primitive,
        }
    }
}

/// Whether `code` is unoptimised, or can be compiled again so.
fn can_be_shown(code: Code<'_>) -> bool {
    code.outline.is_some() || code.template.is_some() || code.recipe.is_some()
}
