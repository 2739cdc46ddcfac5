//! Bodies and top-level forms: the places where definitions may stand.
//!
//! Both take two passes. The first expands each form only far enough to see whether it defines
//! something. The second expands the rest, when all the names are known.

use super::dispatch::{Handler, handler};
use super::expander::{Expander, Use};
use super::globals;
use super::scan::{Obstacle, Rest, Scan, Target, Whole};
use crate::code::form::{Expr, Form, Variable};
use crate::value::context::TopLevelForm;
use crate::value::{Fault, Outcome, Value};

impl<'gc> Expander<'gc> {
    pub(super) fn body(&mut self, forms: &[Value<'gc>]) -> Outcome<'gc, Expr<'gc>> {
        self.scoped(|x| x.both_passes(forms, Scan::default(), Whole::Body))
    }

    /// The forms of a `begin` that is an expression, and so those of a clause or of `when`. They
    /// are a body, but it must end with an expression: a definition there would be meant for the
    /// code outside, which cannot see it.
    pub(super) fn sequence(&mut self, forms: &[Value<'gc>]) -> Outcome<'gc, Expr<'gc>> {
        if forms.len() < 2 || self.options.definitions_anywhere {
            let exprs = self.expressions(forms)?;
            return Ok(Expr::sequence(self.cx, exprs, self.span));
        }
        self.scoped(|x| x.both_passes(forms, Scan::default(), Whole::Sequence))
    }

    /// Goes on with `scan` over `forms`, and then makes the second pass.
    pub(super) fn both_passes(
        &mut self,
        forms: &[Value<'gc>],
        mut scan: Scan<'gc>,
        whole: Whole<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        forms.iter().try_for_each(|&form| self.scan(form, &mut scan))?;
        if let Some((Obstacle::Macro(used, nesting), _)) = scan.postponed {
            return self.suspend_scan(used, nesting, scan, whole);
        }
        match (whole, scan.trailing) {
            (Whole::TopLevel(form), _) => self.finish_top_level(form, scan),
            (Whole::Body, _) if scan.items.is_empty() && !self.options.empty_bodies => {
                Err(self.error("a body needs at least one expression"))
            }
            (Whole::Body, _) => self.with_conditional_definitions(|x| x.finish_body(scan)),
            (Whole::Sequence, Some(used)) => {
                self.recover(used.form, self.misplaced_definition(used))?;
                self.finish_body(scan)
            }
            (Whole::Sequence, None) => self.finish_body(scan),
        }
    }

    pub(super) fn misplaced_definition(&self, used: Use<'gc>) -> Fault<'gc> {
        self.error_in(used, "a definition cannot stand where an expression is needed")
            .with_help("put it and the code that uses it inside (let () ...)")
    }

    fn finish_body(&mut self, scan: Scan<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let definitions = scan.items.iter().rposition(|(target, _)| target.is_some());
        let mut bindings = Vec::new();
        let mut effects = Vec::new();
        for (index, (target, rest)) in scan.items.into_iter().enumerate() {
            let value = self.finish(target, rest)?;
            match target {
                Some(Target::Local(variable)) => bindings.push((variable, value)),
                // An expression among the definitions keeps its place as one of them.
                _ if definitions > Some(index) => {
                    bindings.push((Variable::new(self.cx, None), value))
                }
                _ => effects.push(value),
            }
        }
        let body = Expr::sequence(self.cx, effects, self.span);
        Ok(if bindings.is_empty() { body } else { self.make(Form::Letrec(bindings.into(), body)) })
    }

    pub(super) fn top_level(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        self.span = form.span();
        self.both_passes(&[form], Scan::default(), Whole::TopLevel(form))
    }

    fn finish_top_level(&mut self, form: Value<'gc>, scan: Scan<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let watched = self.watched(form, &scan);
        let mut exprs = Vec::new();
        for (target, rest) in scan.items {
            let value = self.finish(target, rest)?;
            exprs.push(match target {
                Some(Target::Global(global)) => self.make(Form::Define(global, value)),
                _ => value,
            });
        }
        if let Some((_, forms)) = scan.postponed.filter(|(_, forms)| !forms.is_empty()) {
            let args = [self.constant(self.cx.list(forms)), self.constant(self.namespace)];
            exprs.push(self.call_internal("%eval-all", args)?);
        }
        if let Some((watcher, form)) = self.cx.host.watcher.get().zip(watched) {
            watcher.note(self.cx, &form);
        }
        Ok(Expr::sequence(self.cx, exprs, self.span))
    }

    /// What to tell the host's watcher about `form`, if there is one that should hear of it.
    fn watched(&self, form: Value<'gc>, scan: &Scan<'gc>) -> Option<TopLevelForm<'gc>> {
        self.cx.host.watcher.get()?;
        let variables = scan.items.iter().filter_map(|(target, _)| match target {
            Some(Target::Global(global)) => Some(global),
            _ => None,
        });
        let public = variables.chain(&self.keywords).filter(|global| global.home.is_some());
        (!self.previewing && self.cx.interaction() == Some(self.namespace)).then(|| TopLevelForm {
            form,
            defined: public.map(|global| global.name).map(Value::from).collect(),
            defines_macro: !self.keywords.is_empty(),
            imports: matches!(scan.postponed, Some((Obstacle::Import, _))),
        })
    }

    /// A call of a procedure of `(cekko internal)`.
    pub(super) fn call_internal(
        &self,
        name: &str,
        args: impl Into<Box<[Expr<'gc>]>>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let callee = self.make(Form::Global(globals::internal(self.cx, name)?));
        Ok(self.make(Form::Call(callee, args.into())))
    }

    pub(super) fn scan(&mut self, form: Value<'gc>, scan: &mut Scan<'gc>) -> Outcome<'gc, ()> {
        if let Some((_, postponed)) = &mut scan.postponed {
            postponed.push(self.located(form));
            return Ok(());
        }
        let scanned = self.inside(form, |x| {
            let used = x.macro_use(form)?;
            if let Some(used) = used
                && let Some(rewritten) = x.rewrite(used)?
            {
                return x.scan(rewritten, scan);
            }
            if let Some(used) = used.filter(|used| used.keyword.procedure().is_some()) {
                return x.scan_procedural(used, scan);
            }
            match used.and_then(|used| Some((used, handler(used)?))) {
                Some((used, Handler::Definition(define))) => {
                    define(x, used, scan)?;
                    scan.trailing = Some(used);
                }
                Some((used, Handler::Begin)) => {
                    x.operands(used, 0)?.into_iter().try_for_each(|form| x.scan(form, scan))?;
                }
                Some((used, Handler::TopLevel(expand))) if x.scopes.is_outermost() => {
                    scan.items.push((None, Rest::Expanded(expand(x, used)?)));
                    scan.postponed = Some((Obstacle::Import, Vec::new()));
                }
                _ => {
                    x.hold_one::<(Target, Rest)>()?;
                    scan.items.push((None, Rest::Form(x.located(form))));
                    scan.trailing = None;
                }
            }
            Ok(())
        });
        scanned.or_else(|fault| {
            self.raise_at_run_time(form, fault)
                .map(|raise| scan.items.push((None, Rest::Expanded(raise))))
        })
    }

    pub(super) fn finish(
        &mut self,
        target: Option<Target<'gc>>,
        rest: Rest<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let value = match rest {
            Rest::Form(form) => self.expression(form)?,
            Rest::Procedure { whole, parameters, body } => {
                let procedure = self.inside(whole, |x| x.procedure(parameters, &body));
                procedure.or_else(|fault| self.recover(whole, fault))?
            }
            Rest::Expanded(value) => value,
        };
        Ok(match target {
            Some(Target::Local(variable)) => self.named(variable.name, value),
            Some(Target::Again(variable)) => {
                self.make(Form::SetLocal(variable, self.named(variable.name, value)))
            }
            Some(Target::Global(global)) => self.named(Some(global.name), value),
            Some(Target::Conditional(name)) => self.define_conditionally(name, value)?,
            None => value,
        })
    }
}
