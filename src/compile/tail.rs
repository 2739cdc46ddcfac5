//! Which tail calls can afford to keep their frame.
//!
//! A tail call leaves no trace of its caller. So when `(error ...)` or `(map f 5)` stands last
//! in a procedure, the report could not say where. But a library procedure that never ends in a
//! tail call to the user's code cannot be part of a loop, and keeping one frame under it is safe.

use foldhash::HashSet;

use crate::code::Closure;
use crate::code::form::{Expr, Form, Variable, with_stack};
use crate::value::Value;
use crate::value::builtin::{Action, Request};
use crate::view::View;

/// Whether `procedure` is part of cekko, and returns to its caller without handing over to a
/// procedure that it was given.
pub fn always_returns(procedure: Value<'_>) -> bool {
    Search::default().procedure(procedure)
}

#[derive(Default)]
struct Search<'gc> {
    visited: HashSet<Value<'gc>>,
    /// Local procedures whose bodies are checked along with the one that defines them.
    local: HashSet<Variable<'gc>>,
}

impl<'gc> Search<'gc> {
    fn procedure(&mut self, procedure: Value<'gc>) -> bool {
        match procedure.view() {
            View::Builtin(builtin) => {
                matches!(
                    builtin.action,
                    Action::Compute(_) | Action::Request(Request::Uncaught | Request::Break)
                )
            }
            View::CaseLambda(cases) => cases.clauses().all(|clause| self.closure(clause)),
            View::Closure(closure) => self.closure(closure),
            _ => false,
        }
    }

    fn closure(&mut self, closure: Closure<'gc>) -> bool {
        let code = closure.code();
        match (code.always_returns.get(), code.template) {
            _ if !code.is_builtin() => false,
            (Some(known), _) => known,
            (None, Some(lambda)) => !self.visited.insert(closure.into()) || self.tail(lambda.body),
            (None, None) => false,
        }
    }

    fn tail(&mut self, expr: Expr<'gc>) -> bool {
        with_stack(|| match expr.form() {
            Form::If(_, yes, no) => self.tail(*yes) && self.tail(*no),
            Form::Seq(_, last) | Form::Let(_, last) => self.tail(*last),
            Form::Letrec(bindings, body) => {
                let known = bindings.iter().filter(|(name, _)| !name.assigned.get());
                let known: Vec<_> =
                    known.filter_map(|&(name, value)| Some((name, value.as_lambda()?))).collect();
                self.local.extend(known.iter().map(|&(name, _)| name));
                known.iter().all(|(_, lambda)| self.tail(lambda.body)) && self.tail(*body)
            }
            Form::Call(callee, args) => match callee.form() {
                Form::Const(_) if callee.is_builtin("%apply-values") => {
                    let receiver = args.first().and_then(|receiver| receiver.as_lambda());
                    receiver.is_some_and(|receiver| self.tail(receiver.body))
                }
                Form::Const(procedure) => self.procedure(*procedure),
                Form::Global(global) => {
                    global.get().is_some_and(|procedure| self.procedure(procedure))
                }
                Form::Local(name) => self.local.contains(name),
                _ => false,
            },
            _ => true,
        })
    }
}
