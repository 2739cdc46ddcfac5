//! `define` and `define-syntax`, in the first pass over a body: each binds its name, and leaves
//! its value for the second pass.

use super::expander::{Expander, MAX_NESTING, Use};
use super::scan::{Obstacle, Rest, Scan, Target};
use super::scope::Meaning;
use super::{globals, special};
use crate::code::Global;
use crate::code::form::Form;
use crate::syntax::{Alias, Macro};
use crate::value::{Outcome, Pair, Symbol, Value};

impl<'gc> Expander<'gc> {
    /// Notes that `name` is defined as a variable, to the value of `rest`.
    pub(super) fn declare(
        &mut self,
        name: Value<'gc>,
        rest: Rest<'gc>,
        scan: &mut Scan<'gc>,
    ) -> Outcome<'gc, ()> {
        if scan.in_expression || self.builds_on_outer(name, &rest)? {
            scan.items.push((Some(Target::Conditional(name)), rest));
        } else if self.scopes.is_outermost() {
            let global = self.global_to_define(name)?;
            self.extensions.defining.insert(global.into());
            if global.get().is_some_and(Value::is::<Macro>) {
                self.redefined.push(global);
            }
            scan.items.push((Some(Target::Global(global)), rest));
        } else if let Some(Meaning::Local(variable)) = self.scopes.innermost(name) {
            variable.assigned.set(true);
            scan.items.push((Some(Target::Again(variable)), rest));
        } else {
            let variable = self.variable_for(name)?;
            if let Rest::Procedure { .. } = rest {
                self.note_procedure(variable);
            }
            self.bind(name, Meaning::Local(variable));
            scan.items.push((Some(Target::Local(variable)), rest));
        }
        Ok(())
    }

    fn lambda_form(&self, parameters: Value<'gc>, body: Vec<Value<'gc>>) -> Value<'gc> {
        let lambda = special::keyword(self.cx, "lambda");
        self.cx.cons(lambda, self.cx.cons(parameters, self.cx.list(body)))
    }

    /// A name that a macro inserts is private to that use of the macro, at top level too.
    fn global_to_define(&self, name: Value<'gc>) -> Outcome<'gc, Global<'gc>> {
        let symbol = self.name_to_bind(name)?;
        let global = match name.bare().to::<Alias>() {
            None => globals::to_define(self.cx, self.namespace, symbol)?,
            Some(alias) => {
                let global = alias.global.get();
                let global = global.unwrap_or_else(|| Global::new(self.cx, symbol, None));
                alias.global.set(self.cx, Some(global));
                global
            }
        };
        self.note(|notes| notes.bind(name, Meaning::Global(global), self.span));
        Ok(global)
    }
}

pub fn define<'gc>(
    x: &mut Expander<'gc>,
    used: Use<'gc>,
    scan: &mut Scan<'gc>,
) -> Outcome<'gc, ()> {
    let mut body = x.operands(used, 1)?;
    let mut name = body.remove(0);
    let rest = match (name.bare().to::<Pair>(), &body[..]) {
        (None, []) => Rest::Form(Value::UNSPECIFIED),
        (None, [value]) if !scan.in_expression && x.is_macro_value(*value)? => {
            return define_syntax(x, used, scan);
        }
        (None, [value]) => Rest::Form(x.located(*value)),
        (Some(mut head), [_, ..]) => {
            // `(define ((f a) b) ...)` defines a procedure that returns a procedure.
            for _ in 0..MAX_NESTING {
                let Some(inner) = head.car().bare().to::<Pair>() else { break };
                (body, head) = (vec![x.lambda_form(head.cdr(), body)], inner);
            }
            name = head.car();
            Rest::Procedure { whole: x.located(used.form), parameters: head.cdr(), body }
        }
        (Some(_), []) => return Err(x.error_in(used, "this procedure has no body")),
        _ => return Err(x.malformed(used)),
    };
    x.declare(name, rest, scan).map_err(|fault| fault.by("define"))?;
    if let Some(&(Some(Target::Global(global)), _)) = scan.items.last()
        && x.options.define_returns
    {
        let args = [x.make(Form::Global(global)), x.constant(x.identifier(name)?)];
        scan.items.push((None, Rest::Expanded(x.call_builtin("%name!", args))));
    }
    Ok(())
}

pub fn define_syntax<'gc>(
    x: &mut Expander<'gc>,
    used: Use<'gc>,
    scan: &mut Scan<'gc>,
) -> Outcome<'gc, ()> {
    let [name, transformer] = x.exactly(used)?;
    let suspended = x.suspensions.len();
    let keyword = x.transformer(name, transformer)?;
    // From a procedural macro on, the forms of a user's `begin` run in turn, since it may call what they
    // define. Those that a macro has made may refer to each other's names, and so stay together.
    let is_users = name.bare().is::<Symbol>();
    if x.suspensions.len() > suspended && is_users && x.scopes.depth() == 0 && x.is_to_run() {
        let waits = !scan.items.is_empty();
        scan.postponed =
            Some((Obstacle::Definitions, Vec::from_iter(waits.then(|| x.located(used.form)))));
        if waits {
            x.suspensions.truncate(suspended);
            return Ok(());
        }
    }
    if !x.scopes.is_outermost() {
        x.bind(name, Meaning::Macro(keyword));
    } else if !x.previewing {
        let global = x.global_to_define(name)?;
        x.keywords.push(global);
        x.redefined.retain(|&other| other != global);
        global.define(x.cx, keyword.into());
    }
    Ok(())
}
