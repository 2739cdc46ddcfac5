//! Procedural macros, whose procedures run on the machine and so cannot run during an expansion.
//!
//! Where the expander meets a use of one, it leaves a [`Suspension`] as a constant, and goes on with the
//! rest of the form. That holds the scopes, and in a body the first pass so far. The top-level form then
//! expands to a call of `%finish-expansion`, in `internal/expansion.scm`. That runs each procedure in turn,
//! resumes the expansion on its result, and at last puts the pieces together and evaluates them.
//!
//! Invariant: suspensions are resumed in the order of their making, and those that one makes come next.
//! So a macro has its procedure before its first use.

use foldhash::HashSet;
use gc_arena::lock::RefLock;
use gc_arena::{Collect, Gc};

use super::datum;
use super::expander::{Expander, Use};
use super::scan::{Obstacle, Rest, Scan, Whole};
use super::scope::Saved;
use crate::code::form::{Expr, Form};
use crate::code::{Global, Namespace};
use crate::heap::Mutable;
use crate::syntax::{Alias, Macro, Syntax, Transformer};
use crate::value::handle::handle;
use crate::value::{Cx, Fault, FaultKind, Outcome, Span, Symbol, Value};

handle!(Suspension(Gc<'gc, Fields<'gc>>));

#[derive(Collect)]
#[collect(no_drop)]
pub struct Fields<'gc> {
    namespace: Namespace<'gc>,
    scopes: Saved<'gc>,
    redefined: Vec<Global<'gc>>,
    keywords: Vec<Global<'gc>>,
    transformer_depth: Option<usize>,
    nesting: usize,
    span: Option<Span<'gc>>,
    previewing: bool,
    pub(super) task: Task<'gc>,
    /// What it stands for, once that is known. It may have further suspensions in it.
    expr: Mutable<Option<Expr<'gc>>>,
    /// The name that it is defined under, which it takes if it turns out to be a procedure.
    pub(super) name: Mutable<Option<Symbol<'gc>>>,
    /// One of the aliases that this use has inserted.
    pub(super) inserted: Mutable<Option<Alias<'gc>>>,
}

#[derive(Collect)]
#[collect(no_drop)]
pub(super) enum Task<'gc> {
    /// The top-level form.
    Whole,
    /// To evaluate a macro's procedure.
    Define(Global<'gc>),
    Use {
        keyword: Macro<'gc>,
        form: Value<'gc>,
        /// Whether the form is a `set!` of the keyword.
        assigns: bool,
        /// The first pass that it has held up, if it stands where a definition may.
        scan: Option<RefLock<Option<(Scan<'gc>, Whole<'gc>)>>>,
    },
}

impl<'gc> Expander<'gc> {
    /// The expression that evaluates a top-level form, which has expanded to `expr`.
    pub(super) fn conclude(&mut self, expr: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
        match self.suspensions.is_empty() {
            true => self.extension_passes(expr),
            false => self.call_with_suspensions("%finish-expansion", expr),
        }
    }

    pub(super) fn call_with_suspensions(
        &mut self,
        name: &str,
        expr: Expr<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let (whole, waiting) = (self.suspension(Task::Whole, Some(expr)), self.take_suspensions());
        // With no place it is a tail call, and the form itself keeps a frame if it has one.
        self.span = None;
        self.call_internal(name, [self.constant(whole), self.constant(waiting)])
    }

    fn take_suspensions(&mut self) -> Value<'gc> {
        self.cx.list(std::mem::take(&mut self.suspensions))
    }

    fn suspension(&mut self, task: Task<'gc>, expr: Option<Expr<'gc>>) -> Suspension<'gc> {
        let Expander { cx, namespace, transformer_depth, nesting, span, previewing, .. } = *self;
        Suspension(cx.allocate(Fields {
            namespace,
            scopes: self.scopes.save(cx),
            redefined: self.redefined.clone(),
            keywords: self.keywords.clone(),
            transformer_depth,
            nesting,
            span,
            previewing,
            task,
            expr: Mutable::new(expr),
            name: Mutable::new(None),
            inserted: Mutable::new(None),
        }))
    }

    /// The macro `name`, whose procedure is the value of `spec`.
    pub(super) fn procedural_macro(
        &mut self,
        name: Symbol<'gc>,
        spec: Value<'gc>,
    ) -> Outcome<'gc, Macro<'gc>> {
        let outer = self.transformer_depth.replace(self.scopes.depth());
        let value = self.expression(spec);
        self.transformer_depth = outer;
        let (value, global) = (self.named(Some(name), value?), Global::new(self.cx, name, None));
        if self.namespace.builtin.is_some() {
            self.cx.evaluate_later(global, value);
        } else {
            let definition = self.suspension(Task::Define(global), Some(value));
            self.suspensions.push(definition.into());
        }
        Ok(Macro::new(self.cx, name, Transformer::Procedure(global, self.home())))
    }

    /// What stands for `form`, an expression that is a use of the procedural macro `keyword`.
    pub(super) fn suspend_use(
        &mut self,
        keyword: Macro<'gc>,
        form: Value<'gc>,
        assigns: bool,
    ) -> Outcome<'gc, Expr<'gc>> {
        self.suspend(Task::Use { keyword, form, assigns, scan: None })
    }

    /// The first pass has come to a use of a procedural macro.
    pub(super) fn scan_procedural(
        &mut self,
        used: Use<'gc>,
        scan: &mut Scan<'gc>,
    ) -> Outcome<'gc, ()> {
        let used = Use { form: self.located(used.form), ..used };
        if self.notes.is_some() {
            self.note(|notes| notes.unseen.push(self.scopes.is_outermost()));
            scan.items.push((None, Rest::Form(Value::UNSPECIFIED)));
            scan.trailing = None;
        } else {
            scan.postponed = Some((Obstacle::Macro(used, self.nesting), Vec::new()));
        }
        Ok(())
    }

    /// What stands for all the forms of `scan`.
    pub(super) fn suspend_scan(
        &mut self,
        used: Use<'gc>,
        nesting: usize,
        scan: Scan<'gc>,
        whole: Whole<'gc>,
    ) -> Outcome<'gc, Expr<'gc>> {
        let (outer, scan) = (self.nesting, Some(RefLock::new(Some((scan, whole)))));
        self.nesting = nesting;
        let expr = self.suspend(Task::Use {
            keyword: used.keyword,
            form: used.form,
            assigns: false,
            scan,
        });
        self.nesting = outer;
        expr
    }

    fn suspend(&mut self, task: Task<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if self.namespace.builtin.is_some() {
            return Err(self.error("a built-in definition cannot use a procedural macro"));
        }
        let suspension = self.suspension(task, None);
        self.suspensions.push(suspension.into());
        Ok(self.constant(suspension))
    }

    /// `expr`, with what each suspension stands for in its place.
    fn assemble(&self, expr: Expr<'gc>) -> Expr<'gc> {
        let waiting = expr.as_constant().and_then(Value::to::<Suspension>);
        self.scratch.visit(expr, || match waiting.and_then(|it| it.expr.get().zip(Some(it))) {
            Some((inner, it)) => self.named(it.name.get(), self.assemble(inner)),
            None => expr.map_parts(self.cx, |part| self.assemble(part)),
        })
    }

    /// Fails if the procedure of a macro uses a variable that will exist only when the program runs.
    fn expect_closed(&self, expr: Expr<'gc>) -> Outcome<'gc, ()> {
        let (mut bound, mut waiting) = (HashSet::default(), vec![expr]);
        while let Some(expr) = waiting.pop() {
            match expr.form() {
                Form::Lambda(lambda) => bound.extend(lambda.parameters.iter().copied()),
                Form::Let(all, _) | Form::Letrec(all, _) => bound.extend(all.iter().map(|it| it.0)),
                Form::Local(variable) | Form::SetLocal(variable, _)
                    if !bound.contains(variable) =>
                {
                    let name = variable.name.map_or("a variable", Symbol::name);
                    let message = format!("{name} has no value yet when a macro's procedure runs");
                    let fault = Fault::new(FaultKind::Syntax, message);
                    return Err(fault
                        .at(expr.span())
                        .by("")
                        .with_help("define it at top level, or inside the macro"));
                }
                _ => {}
            }
            expr.for_each_part(|part| waiting.push(part));
        }
        Ok(())
    }
}

impl<'gc> Suspension<'gc> {
    /// An expander that stands where this was made.
    pub(super) fn expander(self, cx: Cx<'gc>) -> Expander<'gc> {
        let mut x = Expander::new(cx, self.namespace);
        x.scopes.restore(self.scopes);
        (x.redefined, x.keywords) = (self.redefined.clone(), self.keywords.clone());
        (x.transformer_depth, x.nesting, x.span) =
            (self.transformer_depth, self.nesting, self.span);
        if self.previewing {
            x.only_preview();
        }
        x
    }

    /// What it stands for, once all the suspensions in that have been resumed.
    pub fn assembled(self, cx: Cx<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let x = self.expander(cx);
        x.scratch.finish(x.assemble(x.constant(self)))
    }

    /// What the machine must evaluate for it.
    pub fn work(self, cx: Cx<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let mut x = self.expander(cx);
        match self.task {
            Task::Whole => x.extension_passes(self.assembled(cx)?),
            Task::Define(global) => {
                let value = self.assembled(cx)?;
                x.expect_closed(value)?;
                let checked =
                    x.call_internal("%checked-transformer", [x.extension_passes(value)?])?;
                Ok(x.make(Form::Define(global, checked)))
            }
            Task::Use { keyword, form, assigns, .. } => {
                x.span = form.span().or(x.span);
                let procedure =
                    keyword.procedure().map_or(x.constant(false), |it| x.make(Form::Global(it)));
                let [form, assigns, this] =
                    [x.located(form), assigns.into(), self.into()].map(|it| x.constant(it));
                x.call_internal("%transform", [procedure, form, assigns, this])
            }
        }
    }

    /// Expands `result`, the value of that work. Returns the list of the suspensions that this makes.
    pub fn resume(self, cx: Cx<'gc>, result: Value<'gc>) -> Outcome<'gc> {
        let Task::Use { form, scan, .. } = &self.task else { return Ok(Value::NIL) };
        let mut x = self.expander(cx);
        datum::join_tails(&x.scratch, result)?;
        let result = match form.span().filter(|_| result.span().is_none()) {
            Some(span) => Syntax::new(cx, result, span).into(),
            None => result,
        };
        let expr = match scan.as_ref().map(RefLock::take) {
            None => x.expression(result)?,
            Some(Some((mut scan, whole))) => {
                let mut forms = scan.postponed.take().map(|(_, forms)| forms).unwrap_or_default();
                forms.insert(0, result);
                x.both_passes(&forms, scan, whole)?
            }
            Some(None) => return Err(x.error_at(*form, "a macro's procedure has returned twice")),
        };
        self.expr.set(cx, Some(expr));
        Ok(x.take_suspensions())
    }
}
