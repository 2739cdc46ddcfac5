//! Expanding a form when it is evaluated, as an interpreter with no expansion stage does.
//!
//! The code around the form has been compiled by then. So that code passes in a getter and a
//! setter for each local variable that the form may use, and keeps a list of the local scopes.
//! The form is expanded in a copy of those scopes, into a procedure that takes the accessors.

use foldhash::HashSet;

use crate::code::form::{Expr, Form, Variable};
use crate::code::{Global, Namespace};
use crate::expand::datum::parts_of;
use crate::expand::expander::Expander;
use crate::expand::scope::Meaning;
use crate::value::{Cx, Fault, FaultKind, Outcome, Pair, Value};

/// How deep and how large an expansion may grow before its branches wait until they are taken.
/// That lets a macro recur on a condition that only run time can decide.
const EAGER_NESTING: usize = 600;
const EAGER_FORMS: u64 = 50_000;

/// The most parts of a form that are searched for names, so that nested calls stay linear.
const MAX_SEARCHED: usize = 400;

/// A procedure that takes the accessors for `scopes` and evaluates `form`.
///
/// `scopes` has a list for each scope, outermost first, of each identifier paired with its macro
/// or with `#f`.
pub fn expand_within<'gc>(
    cx: Cx<'gc>,
    form: Value<'gc>,
    scopes: Value<'gc>,
    namespace: Namespace<'gc>,
) -> Outcome<'gc, Expr<'gc>> {
    let mut x = Expander::new(cx, namespace);
    let mut accessors = Vec::new();
    for scope in scopes.items() {
        x.scopes.reopen();
        for binding in scope.items().filter_map(Value::to::<Pair>) {
            let meaning = binding.cdr().to().map(Meaning::Macro).unwrap_or_else(|| {
                let (get, set) = (Variable::new(cx, None), Variable::new(cx, None));
                accessors.extend([get, set]);
                Meaning::Accessors { get, set }
            });
            x.scopes.bind(binding.car(), meaning);
        }
    }
    let body = x.top_level(form)?;
    x.conclude(x.make_lambda(accessors, false, body))
}

impl<'gc> Expander<'gc> {
    /// An expression that raises `fault` in the place of `form`, if it may wait until then.
    pub(in crate::expand) fn raise_at_run_time(
        &self,
        form: Value<'gc>,
        fault: Fault<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        if self.notes.is_some() {
            return self.recover(form, fault);
        }
        if !self.options.run_time_errors
            || fault.kind != FaultKind::Syntax
            || self.extensions.too_deep
        {
            return Err(fault);
        }
        self.call_internal("raise", [self.constant(fault.into_condition(self.cx))])
    }

    /// The call of `callee` on `operands`, which was written as `form`.
    pub(in crate::expand) fn call(
        &mut self,
        form: Value<'gc>,
        callee: Expr<'gc>,
        operands: Vec<Expr<'gc>>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let call = self.make(Form::Call(callee, operands.clone().into()));
        match (callee.form(), &operands[..]) {
            _ if self.notes.is_some() => Ok(call),
            _ if self.may_be_macro(callee) => self.call_or_expand(form, callee, operands),
            _ if self.scopes.depth() == 0 => Ok(call),
            (&Form::Global(global), &[operand]) if self.is_local_eval(global) => {
                let (scopes, accessors) = self.capture(None);
                let args = [vec![callee, self.constant(global.root()), operand], scopes, accessors];
                self.call_internal("%eval-within", args.concat())
            }
            (&Form::Global(global), _) if self.may_become_macro(global) => {
                let test = self.call_builtin("%holds-macro?", [self.constant(global)]);
                let expansion = self.when_evaluated(form)?;
                Ok(self.make(Form::If(test, expansion, call)))
            }
            _ => Ok(call),
        }
    }

    /// A call that is a use of a macro, if that is what `callee` turns out to give.
    fn call_or_expand(
        &mut self,
        form: Value<'gc>,
        callee: Expr<'gc>,
        operands: Vec<Expr<'gc>>,
    ) -> Outcome<'gc, Expr<'gc>> {
        // Call by need takes a variable with no name for a built-in macro's own.
        let operator = callee
            .as_local()
            .unwrap_or_else(|| Variable::new(self.cx, Some(self.cx.symbol("operator"))));
        let (cx, span) = (self.cx, callee.span());
        let written = form.bare().to::<Pair>().map_or(Value::NIL, Pair::cdr);
        let (scopes, accessors) = self.capture(Some(written));
        let known = vec![
            self.constant(cx.cons(false, false)),
            operator.read(cx, span),
            self.constant(written),
        ];
        let choice = self.make(Form::If(
            self.call_builtin("%macro?", [operator.read(cx, span)]),
            self.call_internal("%expand-use", [known, scopes, accessors].concat())?,
            self.make(Form::Call(operator.read(cx, span), operands.into())),
        ));
        let is_bound = callee.as_local().is_some();
        Ok(if is_bound {
            choice
        } else {
            self.make(Form::Let([(operator, callee)].into(), choice))
        })
    }

    /// Whether the value of `callee` is one that only run time can tell from a macro.
    fn may_be_macro(&self, callee: Expr<'gc>) -> bool {
        self.options.first_class_macros
            && match callee.form() {
                Form::Local(variable) => {
                    variable.name.is_some() && !self.extensions.procedures.contains(variable)
                }
                Form::Global(_) | Form::Const(_) | Form::Lambda(_) => false,
                _ => true,
            }
    }

    /// One branch of a conditional.
    pub(in crate::expand) fn branch(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let is_large = self.nesting > EAGER_NESTING || self.forms > EAGER_FORMS;
        if self.options.run_time_macros && is_large && form.bare().is::<Pair>() {
            return self.when_evaluated(form);
        }
        self.expression(form)
    }

    pub(in crate::expand) fn call_local<const N: usize>(
        &self,
        procedure: Variable<'gc>,
        args: [Expr<'gc>; N],
    ) -> Expr<'gc> {
        self.make(Form::Call(procedure.read(self.cx, self.span), args.into()))
    }

    fn is_local_eval(&self, global: Global<'gc>) -> bool {
        self.options.local_eval && global.name.name() == "eval" && self.is_primitive(global)
    }

    fn may_become_macro(&self, global: Global<'gc>) -> bool {
        let is_own = || global.get().is_some_and(Value::is_procedure) && global.root() == global;
        (self.options.run_time_macros || self.will_be_redefined(global))
            && !(is_own()
                || self.is_primitive(global)
                || self.extensions.defining.contains(&global.into()))
    }

    /// An expression that expands `form` the first time that it is evaluated.
    fn when_evaluated(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let cache = self.constant(self.cx.cons(false, false));
        let (scopes, accessors) = self.capture(Some(form));
        let args = [vec![cache, self.constant(self.located(form))], scopes, accessors];
        self.call_internal("%expand-at-run-time", args.concat())
    }

    /// The constants that describe the scopes, and the accessors that go with them.
    ///
    /// A variable with a setter is slower and lives longer, so one that the expansion of `form`
    /// cannot name is left out. Only a local or unhygienic macro can name one that `form` does not.
    fn capture(&self, form: Option<Value<'gc>>) -> (Vec<Expr<'gc>>, Vec<Expr<'gc>>) {
        let name =
            |identifier: Value<'gc>| Some(self.scopes.key(identifier.identifier_symbol()?.into()));
        let is_macro = |(_, meaning)| matches!(meaning, Meaning::Macro(_));
        let has_macros = self.scopes.all().flatten().any(is_macro);
        let is_small = |&form: &Value<'gc>| parts_of(form).nth(MAX_SEARCHED).is_none();
        let searched = form.filter(|_| !has_macros && !self.options.unhygienic).filter(is_small);
        let mentioned =
            searched.map(|form| parts_of(form).filter_map(name).collect::<HashSet<_>>());
        let is_needed = |identifier| {
            mentioned
                .as_ref()
                .zip(name(identifier))
                .is_none_or(|(names, name)| names.contains(&name))
        };

        let (cx, mut scopes, mut accessors) = (self.cx, Vec::new(), Vec::new());
        for scope in self.scopes.all() {
            let bindings = scope.filter(|&(identifier, _)| is_needed(identifier)).map(
                |(identifier, meaning)| {
                    match meaning {
                        Meaning::Macro(keyword) => return cx.cons(identifier, keyword),
                        Meaning::Local(variable) => accessors.extend(self.accessors(variable)),
                        Meaning::Accessors { get, set } => {
                            accessors.extend([get, set].map(|it| it.read(cx, None)))
                        }
                        Meaning::Pattern(variable, _) => accessors.extend(self.accessors(variable)),
                        Meaning::Global(_) => unreachable!("a scope binds no global"),
                    }
                    cx.cons(identifier, false)
                },
            );
            scopes.push(cx.list(bindings.collect::<Vec<_>>()));
        }
        (vec![self.constant(cx.list(scopes)), self.constant(self.namespace)], accessors)
    }

    fn accessors(&self, variable: Variable<'gc>) -> [Expr<'gc>; 2] {
        let value = Variable::new(self.cx, None);
        variable.assigned.set(true);
        let assignment = self.make(Form::SetLocal(variable, value.read(self.cx, None)));
        [
            self.make_lambda(Vec::new(), false, variable.read(self.cx, self.span)),
            self.make_lambda(vec![value], false, assignment),
        ]
    }
}
