//! The expander: syntax in, core forms out.
//!
//! Hygiene is by renaming (Clinger and Rees, 1991): see [`crate::syntax::Alias`] and `scope`.
//! The expander recurses over code, up to [`MAX_NESTING`] levels, on a stack that grows to suit.

mod binding;
mod body;
pub mod catalog;
pub mod datum;
mod elsewhere;
pub mod features;
pub mod files;
pub mod foresight;
pub mod globals;
pub mod hosted;
pub mod library;
pub mod optional;
mod quasiquote;
mod record;
mod rules;
mod scope;
pub mod special;
pub mod suggest;

use scope::{Meaning, Scopes};
use special::Handler;

use crate::code::form::{Expr, Form, with_stack};
use crate::code::{Global, Namespace};
use crate::options::ExpanderOptions;
use crate::syntax::{Home, Macro, Syntax, Transformer};
use crate::value::{Cx, Fault, FaultKind, Outcome, Pair, Span, Value};

/// How deep code may nest. Each use of a macro counts as a level.
pub const MAX_NESTING: usize = 100_000;

/// A form that is expanded counts as a step, so that the step limit stops a macro too. Counting
/// in batches lets a definition of ordinary size cost none.
const FORMS_COUNTED_AT_ONCE: u64 = 4096;

/// Expands one top-level form. Macro definitions take effect at once.
pub fn expand<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    namespace: Namespace<'gc>,
) -> Outcome<'gc, Expr<'gc>> {
    let mut expander = Expander::new(cx, namespace);
    let expr = expander.top_level(form)?;
    expander.optional_passes(expr)
}

/// Expands a form that is only to be looked at, so a macro definition has no effect.
pub fn preview<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    namespace: Namespace<'gc>,
) -> Outcome<'gc, Expr<'gc>> {
    let mut expander = Expander { previewing: true, ..Expander::new(cx, namespace) };
    // What these options put off until the form runs would only hide its meaning.
    (expander.options.late_macros, expander.options.late_errors) = (false, false);
    expander.top_level(form)
}

pub struct Expander<'gc> {
    cx: Cx<'gc>,
    namespace: Namespace<'gc>,
    scopes: Scopes<'gc>,
    nesting: usize,
    /// The forms that have been looked at so far.
    forms: u64,
    /// The place of the innermost form that has one. Forms that a macro made up get this.
    span: Option<Span<'gc>>,
    /// Macros that the form being expanded redefines as variables.
    redefined: Vec<Global<'gc>>,
    /// The top-level macros that it defines.
    keywords: Vec<Global<'gc>>,
    previewing: bool,
    options: ExpanderOptions,
    optional: optional::State<'gc>,
}

/// One use of a macro or special form.
#[derive(Clone, Copy)]
pub struct Use<'gc> {
    keyword: Macro<'gc>,
    form: Value<'gc>,
    /// The list of what follows the keyword.
    operands: Value<'gc>,
}

impl<'gc> Expander<'gc> {
    fn new(cx: Cx<'gc>, namespace: Namespace<'gc>) -> Self {
        let options = optional::options_in(cx, namespace);
        let scopes = Scopes::new(cx, options.ignore_case);
        let (redefined, keywords, previewing, optional) = Default::default();
        Expander {
            cx,
            namespace,
            scopes,
            nesting: 0,
            forms: 0,
            span: None,
            redefined,
            keywords,
            previewing,
            options,
            optional,
        }
    }

    fn expression(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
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
        expanded.or_else(|fault| self.raise_later(fault))
    }

    fn expressions(&mut self, forms: &[Value<'gc>]) -> Outcome<'gc, Vec<Expr<'gc>>> {
        forms.iter().map(|&form| self.expression(form)).collect()
    }

    fn keyword_expression(&mut self, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if let Some(rewritten) = self.rewrite(used)? {
            return self.expression(rewritten);
        }
        match used.handler() {
            Some(Handler::Expression(expand)) => expand(self, used),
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
            _ => Err(self.error_in(used, special::misplaced(used.keyword))),
        }
    }

    /// What a use of a macro stands for, unless it is a use of a special form.
    fn rewrite(&mut self, used: Use<'gc>) -> Outcome<'gc, Option<Value<'gc>>> {
        let rewritten = match (used.keyword.transformer, used.handler()) {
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
            Meaning::Remote { get, .. } => Ok(self.call_local(get, [])),
            Meaning::Macro(keyword) if self.options.first_class_macros => {
                Ok(self.constant(keyword))
            }
            Meaning::Macro(_) => {
                Err(self.error("a keyword cannot be used as a value:").about(identifier))
            }
        }
    }

    fn literal(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if let Some(expr) = self.bare_literal(form) {
            return Ok(expr);
        }
        if form.bare().is_nil() {
            return Err(self.error("() is not an expression").with_help("the empty list is '()"));
        }
        self.quoted(form)
    }

    fn quoted(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let datum = datum::strip_unless(self.cx, form, || self.is_interrupted());
        let datum = datum.map_or_else(|| self.poll().map(|()| form), Ok)?;
        self.note_constant(datum);
        Ok(self.constant(datum))
    }

    /// `form` as a use of a macro, if it is one. Code that the expander writes names a keyword
    /// by the macro itself.
    fn macro_use(&mut self, form: Value<'gc>) -> Outcome<'gc, Option<Use<'gc>>> {
        let Some(pair) = form.bare().to::<Pair>() else { return Ok(None) };
        let keyword = self.keyword(pair.car())?;
        Ok(keyword.map(|keyword| Use { keyword, form, operands: pair.cdr() }))
    }

    fn keyword(&mut self, form: Value<'gc>) -> Outcome<'gc, Option<Macro<'gc>>> {
        if self.is_anonymous_macro(form)? {
            return self.anonymous_macro(form).map(Some);
        }
        if form.identifier_symbol().is_none() {
            return Ok(form.bare().to());
        }
        Ok(if let Meaning::Macro(keyword) = self.resolve(form)? { Some(keyword) } else { None })
    }

    /// Whether `form` is an identifier that means the special form of this name.
    fn is_keyword(&mut self, form: Value<'gc>, name: &str) -> Outcome<'gc, bool> {
        Ok(self.keyword(form)?.and_then(special::of).is_some_and(|special| special.name == name))
    }

    /// Runs `expand` one level deeper, at the place of `form`.
    fn inside<T>(
        &mut self,
        form: Value<'gc>,
        expand: impl FnOnce(&mut Self) -> Outcome<'gc, T>,
    ) -> Outcome<'gc, T> {
        let outer = self.span;
        self.span = form.span().or(outer);
        self.nesting += 1;
        self.forms += 1;
        let result = if self.nesting > MAX_NESTING {
            self.optional.too_deep = true;
            Err(self
                .error(format!("code is nested more than {MAX_NESTING} levels deep"))
                .with_help("is it circular, or does a macro expand for ever?"))
        } else {
            self.poll().and_then(|()| with_stack(|| expand(self)))
        };
        self.nesting -= 1;
        self.span = outer;
        result
    }

    /// A built-in definition is loaded whole or not at all, so nothing may stop that half way.
    fn poll(&self) -> Outcome<'gc, ()> {
        if self.namespace.builtin.is_some() {
            return Ok(());
        }
        let in_batch = !self.forms.is_multiple_of(FORMS_COUNTED_AT_ONCE);
        let polled =
            if in_batch { self.cx.poll() } else { self.cx.count_steps(FORMS_COUNTED_AT_ONCE) };
        polled.map_err(|fault| fault.at(self.span).by(""))
    }

    fn is_interrupted(&self) -> bool {
        self.namespace.builtin.is_none() && self.cx.is_interrupted()
    }

    /// Where a macro that is defined here looks its identifiers up.
    fn home(&self) -> Home<'gc> {
        Home { namespace: self.namespace, depth: self.scopes.depth() }
    }

    fn make(&self, form: Form<'gc>) -> Expr<'gc> {
        Expr::new(self.cx, form, self.span)
    }

    fn constant(&self, value: impl Into<Value<'gc>>) -> Expr<'gc> {
        self.make(Form::Const(value.into()))
    }

    /// A call of the builtin with this name, whatever the name means in the program.
    fn call_builtin(&self, name: &str, args: impl Into<Box<[Expr<'gc>]>>) -> Expr<'gc> {
        self.make(Form::Call(self.constant(catalog::builtin(self.cx, name)), args.into()))
    }

    /// `form` with a place: its own, or else the current one.
    fn located(&self, form: Value<'gc>) -> Value<'gc> {
        match self.span {
            Some(span) if !form.is::<Syntax>() => Syntax::new(self.cx, form, span).into(),
            _ => form,
        }
    }

    /// The items of `form`, which is `what` and must be a proper list.
    fn list(&self, form: Value<'gc>, what: &str) -> Outcome<'gc, Vec<Value<'gc>>> {
        let fault =
            |_| self.error_at(form, format!("{what} must be a proper list, got")).about(form);
        form.bare().list_to_vec().map_err(fault)
    }

    /// The operands of `used`, of which there must be at least `min`.
    fn operands(&self, used: Use<'gc>, min: usize) -> Outcome<'gc, Vec<Value<'gc>>> {
        let operands = used.operands.list_to_vec().ok();
        operands.filter(|operands| operands.len() >= min).ok_or_else(|| self.malformed(used))
    }

    fn exactly<const N: usize>(&self, used: Use<'gc>) -> Outcome<'gc, [Value<'gc>; N]> {
        self.operands(used, N)?.try_into().map_err(|_| self.malformed(used))
    }

    fn error(&self, message: impl Into<String>) -> Fault<'gc> {
        Fault::new(FaultKind::Syntax, message).at(self.span)
    }

    fn error_at(&self, form: Value<'gc>, message: impl Into<String>) -> Fault<'gc> {
        Fault::new(FaultKind::Syntax, message).at(form.span()).at(self.span)
    }

    fn error_in(&self, used: Use<'gc>, message: impl Into<String>) -> Fault<'gc> {
        self.error_at(used.form, message).by(used.keyword.name.name())
    }

    fn malformed(&self, used: Use<'gc>) -> Fault<'gc> {
        let fault = self.error_in(used, "bad syntax:").about(used.form);
        match special::of(used.keyword) {
            Some(special) => fault.with_help(format!("the form is {}", special.shape)),
            None => fault,
        }
    }
}

impl Use<'_> {
    fn handler(self) -> Option<Handler> {
        special::of(self.keyword).map(|special| special.handler)
    }
}
