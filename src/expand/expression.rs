//! Expressions: telling a macro use from a variable, a constant or a call.

use super::dispatch::{Handler, handler};
use super::expander::{Expander, Use};
use super::scope::Meaning;
use super::special::{self, Core};
use crate::code::form::{Expr, Form};
use crate::syntax::{Macro, Transformer};
use crate::value::{Outcome, Pair, Value};

impl<'gc> Expander<'gc> {
    pub(super) fn expression(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let expanded = self.inside(form, |this| {
            if let Some(used) = this.macro_use(form)? {
                return this.keyword_expression(used);
            }
            if form.identifier_symbol().is_some() {
                return this.reference(form);
            }
            let Some(call) = form.bare().to::<Pair>() else { return this.literal(form) };
            let operands = this.list(call.cdr(), "a call's arguments")?;
            let callee = this.expression(call.car())?;
            let operands = this.expressions(&operands).map_err(|it| this.suspecting(callee, it))?;
            this.call(form, callee, operands)
        });
        expanded.or_else(|fault| self.raise_at_run_time(form, fault))
    }

    pub(super) fn expressions(&mut self, forms: &[Value<'gc>]) -> Outcome<'gc, Vec<Expr<'gc>>> {
        forms.iter().map(|&form| self.expression(form)).collect()
    }

    fn keyword_expression(&mut self, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if let Some(rewritten) = self.rewrite(used)? {
            return self.expression(rewritten);
        }
        match handler(used) {
            None if used.keyword.procedure().is_some() => {
                self.suspend_use(used.keyword, used.form, false)
            }
            Some(Handler::Expression(expand)) => expand(self, used),
            Some(Handler::Begin) if used.core() == Some(Core::Splice) => {
                self.scoped(|x| x.body(&x.operands(used, 1)?))
            }
            Some(Handler::Begin) => self.sequence(&self.operands(used, 0)?),
            Some(Handler::Definition(_))
                if self.options.definitions_anywhere
                    && self.is_keyword(used.keyword.into(), "define")? =>
            {
                self.definition_as_expression(used)
            }
            Some(Handler::Definition(_)) => Err(self.misplaced_definition(used)),
            Some(Handler::TopLevel(_)) => Err(self.error_in(used, "allowed only at top level")),
            _ if self.is_anonymous_macro(used.form)? => {
                self.anonymous_macro(used.form).map(|keyword| self.constant(keyword))
            }
            _ if self.transformer_depth.is_some()
                && self.is_keyword(used.keyword.into(), "syntax-rules")? =>
            {
                self.rules_as_procedure(used)
            }
            _ => Err(self.error_in(used, special::misplaced(used.keyword))),
        }
    }

    /// What a use of a macro stands for, unless it is a use of a special form.
    pub(super) fn rewrite(&mut self, used: Use<'gc>) -> Outcome<'gc, Option<Value<'gc>>> {
        let rewritten = match (used.keyword.transformer, handler(used)) {
            (Transformer::Rules(rules), _) => self.transcribe(rules.as_ref(), used)?,
            (_, Some(Handler::Rewrite(rewrite))) => rewrite(self, used)?,
            _ => return Ok(None),
        };
        Ok(Some(self.located(rewritten)))
    }

    fn reference(&mut self, identifier: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if self.is_self_evaluating(identifier) {
            return self.quoted(identifier);
        }
        match self.resolve(identifier)? {
            Meaning::Local(variable) => Ok(variable.read(self.cx, self.span)),
            Meaning::Global(global) => Ok(self.make(Form::Global(global))),
            Meaning::Accessors { get, .. } => Ok(self.call_local(get, [])),
            Meaning::Pattern(..) => Err(self.outside_template(identifier)),
            Meaning::Macro(keyword) if keyword.procedure().is_some() => {
                self.suspend_use(keyword, identifier, false)
            }
            Meaning::Macro(keyword) if self.options.first_class_macros => {
                Ok(self.constant(keyword))
            }
            Meaning::Macro(_) => {
                Err(self.error("a keyword cannot be used as a value:").about(identifier))
            }
        }
    }

    fn literal(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if let Some(expr) = self.bare_literal(form)? {
            return Ok(expr);
        }
        if form.bare().is_nil() {
            return Err(self.error("() is not an expression").with_help("the empty list is '()"));
        }
        self.quoted(form)
    }

    /// `form` as a use of a macro, if it is one. Code that the expander writes names a keyword
    /// by the macro itself.
    pub(super) fn macro_use(&mut self, form: Value<'gc>) -> Outcome<'gc, Option<Use<'gc>>> {
        let Some(pair) = form.bare().to::<Pair>() else { return Ok(None) };
        let keyword = self.keyword(pair.car())?;
        Ok(keyword.map(|keyword| Use { keyword, form, operands: pair.cdr() }))
    }

    pub(super) fn keyword(&mut self, form: Value<'gc>) -> Outcome<'gc, Option<Macro<'gc>>> {
        if self.is_anonymous_macro(form)? {
            return self.anonymous_macro(form).map(Some);
        }
        if form.identifier_symbol().is_none() {
            return Ok(form.bare().to());
        }
        Ok(if let Meaning::Macro(keyword) = self.resolve(form)? { Some(keyword) } else { None })
    }

    /// Whether `form` is an identifier that means the special form of this name.
    pub(super) fn is_keyword(&mut self, form: Value<'gc>, name: &str) -> Outcome<'gc, bool> {
        Ok(self.keyword(form)?.and_then(special::of).is_some_and(|special| special.name == name))
    }
}
