//! `let-values` as a `let`.
//!
//! The expander makes a procedure of the body and applies that to the values. Taking them apart
//! in place needs no closure and no call, and lets a loop run through the form.

use crate::code::form::{Expr, Form, Variable};
use crate::expand::catalog;
use crate::value::{Cx, Value};

/// The `let` that does what `call` does, if that applies a `lambda` to several values.
pub fn as_let<'gc>(cx: Cx<'gc>, call: Expr<'gc>) -> Option<Expr<'gc>> {
    let Form::Call(callee, args) = call.form() else { return None };
    let [receiver, checked] = **args else { return None };
    let receiver = receiver.as_lambda().filter(|_| callee.is_builtin("%apply-values"))?;
    // Each `%value-ref` checks the count itself.
    let Form::Call(check, args) = checked.form() else { return None };
    let [producer, _, _, who] = **args else { return None };
    let who = who.as_constant().filter(|_| check.is_builtin("%expect-values"))?;
    let count = receiver.parameters.len();
    if receiver.variadic || count < 2 {
        return None;
    }
    let all = Variable::new(cx, None);
    let value_ref = Expr::constant(cx, catalog::builtin(cx, "%value-ref"));
    let part = |index: usize| {
        let constants: [Value; 3] = [index.into(), count.into(), who];
        let args =
            [all.read(cx, None)].into_iter().chain(constants.map(|it| Expr::constant(cx, it)));
        call.with(cx, Form::Call(value_ref, args.collect()))
    };
    let parts = receiver.parameters.iter().copied().zip((0..).map(part)).collect();
    let body = call.with(cx, Form::Let(parts, receiver.body));
    Some(call.with(cx, Form::Let([(all, producer)].into(), body)))
}
