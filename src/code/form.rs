//! Core forms: what the expander makes and the compiler consumes.
//!
//! They live on the heap like everything else. So a tree of any depth is freed without
//! recursion, and a procedure can keep its form until its first call, or to be inlined.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use gc_arena::{Collect, Gc};

use super::Global;
pub use super::scratch::with_stack;
use crate::value::builtin::Arity;
use crate::value::{Cx, Span, Symbol, Value};

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Expr<'gc>(Gc<'gc, (Form<'gc>, Option<Span<'gc>>)>);

pub type Bindings<'gc, T> = Box<[(Variable<'gc>, T)]>;

#[derive(Collect)]
#[collect(no_drop)]
pub enum Form<'gc> {
    Const(Value<'gc>),
    Local(Variable<'gc>),
    Global(Global<'gc>),
    SetLocal(Variable<'gc>, Expr<'gc>),
    SetGlobal(Global<'gc>, Expr<'gc>),
    Define(Global<'gc>, Expr<'gc>),
    If(Expr<'gc>, Expr<'gc>, Expr<'gc>),
    Lambda(Lambda<'gc>),
    /// Expressions for their effects, and then one for its value.
    Seq(Box<[Expr<'gc>]>, Expr<'gc>),
    Call(Expr<'gc>, Box<[Expr<'gc>]>),
    Let(Bindings<'gc, Expr<'gc>>, Expr<'gc>),
    /// `letrec*`. The compiler's first passes take it apart.
    Letrec(Bindings<'gc, Expr<'gc>>, Expr<'gc>),

    // Only the compiler makes the forms below.
    /// Procedures that may call each other and are never assigned.
    Fix(Bindings<'gc, Lambda<'gc>>, Expr<'gc>),
    /// Procedures that are only ever jumped to, from tail positions of this form.
    Labels(Bindings<'gc, Lambda<'gc>>, Expr<'gc>),
    Jump(Variable<'gc>, Box<[Expr<'gc>]>),
    /// The body of a procedure, in the place of a call to it.
    Inlined(Gc<'gc, Inlined<'gc>>),
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Inlined<'gc> {
    pub name: Option<Symbol<'gc>>,
    pub span: Option<Span<'gc>>,
    /// For a top-level procedure: its global, and the call to make if that is redefined. The
    /// arguments are constants or variables.
    pub guard: Option<(Global<'gc>, Box<[Expr<'gc>]>)>,
    /// For backtraces: the constant or variable that stands for each parameter. No code reads these.
    pub parameters: Box<[(Symbol<'gc>, Expr<'gc>)]>,
    pub body: Expr<'gc>,
}

impl<'gc> Expr<'gc> {
    pub fn new(cx: Cx<'gc>, form: Form<'gc>, span: Option<Span<'gc>>) -> Self {
        Expr(cx.allocate((form, span)))
    }

    pub fn constant(cx: Cx<'gc>, value: impl Into<Value<'gc>>) -> Self {
        Self::new(cx, Form::Const(value.into()), None)
    }

    /// The expressions in order, for the value of the last.
    pub fn sequence(cx: Cx<'gc>, mut exprs: Vec<Self>, span: Option<Span<'gc>>) -> Self {
        match exprs.pop() {
            None => Self::new(cx, Form::Const(Value::UNSPECIFIED), span),
            Some(only) if exprs.is_empty() => only,
            Some(last) => Self::new(cx, Form::Seq(exprs.into(), last), span),
        }
    }

    pub fn form(self) -> &'gc Form<'gc> {
        &self.0.as_ref().0
    }

    pub fn span(self) -> Option<Span<'gc>> {
        self.0.1
    }

    /// Another form in the same place in the source.
    pub fn with(self, cx: Cx<'gc>, form: Form<'gc>) -> Self {
        Self::new(cx, form, self.span())
    }

    pub fn as_constant(self) -> Option<Value<'gc>> {
        if let Form::Const(value) = self.form() { Some(*value) } else { None }
    }

    pub fn as_local(self) -> Option<Variable<'gc>> {
        if let Form::Local(variable) = self.form() { Some(*variable) } else { None }
    }

    pub fn as_lambda(self) -> Option<Lambda<'gc>> {
        if let Form::Lambda(lambda) = self.form() { Some(*lambda) } else { None }
    }

    /// Whether this is a constant that holds the builtin of this name.
    pub fn is_builtin(self, name: &str) -> bool {
        self.as_constant().and_then(Value::as_builtin).is_some_and(|builtin| builtin.name == name)
    }

    /// Whether this is `(break)`, which stops in the debugger.
    pub fn is_break(self) -> bool {
        let Form::Call(callee, args) = self.form() else { return false };
        let is_builtin = |global: Global| global.home.is_some_and(|home| home.builtin.is_some());
        args.is_empty()
            && matches!(callee.form(), Form::Global(it) if it.name.name() == "break" && is_builtin(it.root()))
    }

    /// Calls `visit` on each direct part, in the order of evaluation. The part of a procedure
    /// is its body.
    pub fn for_each_part(self, mut visit: impl FnMut(Self)) {
        match self.form() {
            Form::Const(_) | Form::Local(_) | Form::Global(_) => {}
            Form::SetLocal(_, value) | Form::SetGlobal(_, value) | Form::Define(_, value) => {
                visit(*value);
            }
            Form::If(test, yes, no) => [*test, *yes, *no].into_iter().for_each(visit),
            Form::Lambda(lambda) => visit(lambda.body),
            Form::Seq(effects, last) => effects.iter().chain([last]).copied().for_each(visit),
            Form::Call(callee, args) => [callee].into_iter().chain(args).copied().for_each(visit),
            Form::Let(bindings, body) | Form::Letrec(bindings, body) => {
                bindings.iter().map(|&(_, value)| value).chain([*body]).for_each(visit);
            }
            Form::Fix(procedures, body) | Form::Labels(procedures, body) => {
                procedures.iter().map(|(_, lambda)| lambda.body).chain([*body]).for_each(visit);
            }
            Form::Jump(_, args) => args.iter().copied().for_each(visit),
            Form::Inlined(inlined) => {
                let args = inlined.guard.iter().flat_map(|(_, args)| args).copied();
                args.chain([inlined.body]).for_each(visit);
            }
        }
    }

    /// This form with `change` applied to each part that [`Expr::for_each_part`] visits.
    pub fn map_parts(self, cx: Cx<'gc>, mut change: impl FnMut(Self) -> Self) -> Self {
        let mut all = |exprs: &[Self]| exprs.iter().map(|&expr| change(expr)).collect::<Box<_>>();
        let form = match self.form() {
            Form::Const(_) | Form::Local(_) | Form::Global(_) => return self,
            Form::SetLocal(variable, value) => Form::SetLocal(*variable, change(*value)),
            Form::SetGlobal(global, value) => Form::SetGlobal(*global, change(*value)),
            Form::Define(global, value) => Form::Define(*global, change(*value)),
            Form::If(test, yes, no) => Form::If(change(*test), change(*yes), change(*no)),
            Form::Lambda(lambda) => Form::Lambda(lambda.with_body(cx, change(lambda.body))),
            Form::Seq(effects, last) => Form::Seq(all(effects), change(*last)),
            Form::Call(callee, args) => {
                Form::Call(change(*callee), args.iter().map(|&arg| change(arg)).collect())
            }
            form @ (Form::Let(bindings, body) | Form::Letrec(bindings, body)) => {
                let make = if matches!(form, Form::Let(..)) { Form::Let } else { Form::Letrec };
                let bindings = bindings.iter().map(|&(variable, value)| (variable, change(value)));
                make(bindings.collect(), change(*body))
            }
            form @ (Form::Fix(procedures, body) | Form::Labels(procedures, body)) => {
                let make = if matches!(form, Form::Fix(..)) { Form::Fix } else { Form::Labels };
                let procedures = procedures
                    .iter()
                    .map(|&(name, lambda)| (name, lambda.with_body(cx, change(lambda.body))));
                make(procedures.collect(), change(*body))
            }
            Form::Jump(label, args) => Form::Jump(*label, all(args)),
            Form::Inlined(inlined) => {
                let guard = inlined.guard.as_ref().map(|(global, args)| (*global, all(args)));
                let body = change(inlined.body);
                let parameters = inlined.parameters.clone();
                Form::Inlined(cx.allocate(Inlined { guard, parameters, body, ..**inlined }))
            }
        };
        self.with(cx, form)
    }
}

#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Lambda<'gc>(Gc<'gc, LambdaFields<'gc>>);

#[derive(Clone, Collect)]
#[collect(no_drop)]
pub struct LambdaFields<'gc> {
    pub name: Option<Symbol<'gc>>,
    /// The last takes the list of remaining arguments if `variadic` is set.
    pub parameters: Box<[Variable<'gc>]>,
    pub variadic: bool,
    pub body: Expr<'gc>,
    pub span: Option<Span<'gc>>,
}

impl<'gc> Lambda<'gc> {
    pub fn new(cx: Cx<'gc>, fields: LambdaFields<'gc>) -> Self {
        Lambda(cx.allocate(fields))
    }

    pub fn thunk(cx: Cx<'gc>, body: Expr<'gc>) -> Self {
        let parameters = Box::default();
        Self::new(
            cx,
            LambdaFields { name: None, parameters, variadic: false, body, span: body.span() },
        )
    }

    pub fn with_body(self, cx: Cx<'gc>, body: Expr<'gc>) -> Self {
        Self::new(cx, LambdaFields { body, ..LambdaFields::clone(&self) })
    }

    pub fn arity(self) -> Arity {
        let count = self.parameters.len();
        if self.variadic { Arity::at_least(count - 1) } else { Arity::exactly(count) }
    }

    /// Whether the procedure is part of cekko and not of the user's program.
    pub fn is_builtin(self) -> bool {
        self.span.is_some_and(|span| span.source.is_builtin())
    }

    /// A number that no other live procedure form has.
    pub fn identity(self) -> usize {
        Gc::as_ptr(self.0).addr()
    }
}

impl<'gc> Deref for Lambda<'gc> {
    type Target = LambdaFields<'gc>;

    fn deref(&self) -> &LambdaFields<'gc> {
        &self.0
    }
}

/// A local variable. Two are the same variable only if they are the same object.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Variable<'gc>(Gc<'gc, VariableFields<'gc>>);

#[derive(Collect)]
#[collect(no_drop)]
pub struct VariableFields<'gc> {
    /// A variable that the compiler or a built-in macro made up has no name.
    pub name: Option<Symbol<'gc>>,
    pub assigned: Cell<bool>,
    /// How often the expander saw it read.
    pub uses: Cell<u32>,
}

impl<'gc> Variable<'gc> {
    pub fn new(cx: Cx<'gc>, name: Option<Symbol<'gc>>) -> Self {
        Variable(cx.allocate(VariableFields { name, assigned: false.into(), uses: 0.into() }))
    }

    /// An expression that reads the variable.
    pub fn read(self, cx: Cx<'gc>, span: Option<Span<'gc>>) -> Expr<'gc> {
        self.uses.set(self.uses.get().saturating_add(1));
        Expr::new(cx, Form::Local(self), span)
    }
}

impl<'gc> Deref for Variable<'gc> {
    type Target = VariableFields<'gc>;

    fn deref(&self) -> &VariableFields<'gc> {
        &self.0
    }
}

impl PartialEq for Variable<'_> {
    fn eq(&self, other: &Self) -> bool {
        Gc::ptr_eq(self.0, other.0)
    }
}

impl Eq for Variable<'_> {}

impl Hash for Variable<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Gc::as_ptr(self.0).hash(state);
    }
}
