//! The state of one expansion, and the small tools that every special form uses: places, errors,
//! operands and the limit on nesting.

use std::cell::RefCell;
use std::rc::Rc;

use super::notes::Notes;
use super::scope::{Meaning, Scopes};
use super::special::{self, Core};
use super::{catalog, datum};
use crate::code::form::{Expr, Form, Variable};
use crate::code::scratch::Scratch;
use crate::code::{Global, Namespace};
use crate::options::ExpanderOptions;
use crate::syntax::{Home, Macro, Syntax};
use crate::value::{Cx, Fault, FaultKind, Outcome, Span, Value};

/// How deep code may nest. Each use of a macro counts as a level.
pub const MAX_NESTING: usize = 100_000;

/// A form that is expanded counts as a step, so that the step limit stops a macro too. Counting
/// in batches lets a definition of ordinary size cost none.
const FORMS_COUNTED_AT_ONCE: u64 = 4096;

pub struct Expander<'gc> {
    pub cx: Cx<'gc>,
    pub namespace: Namespace<'gc>,
    pub scopes: Scopes<'gc>,
    pub scratch: Rc<Scratch<'gc>>,
    pub nesting: usize,
    /// The forms that have been looked at so far.
    pub forms: u64,
    /// The place of the innermost form that has one. Forms that a macro made up get this.
    pub span: Option<Span<'gc>>,
    /// Macros that the form being expanded redefines as variables.
    pub redefined: Vec<Global<'gc>>,
    /// The top-level macros that it defines.
    pub keywords: Vec<Global<'gc>>,
    pub previewing: bool,
    /// Inside the expression for a macro's procedure, the number of scopes around that.
    pub transformer_depth: Option<usize>,
    /// What must run on the machine before the expansion is whole, in order: see `suspension`.
    pub suspensions: Vec<Value<'gc>>,
    /// Only a dry run takes notes.
    pub notes: Option<Rc<RefCell<Notes<'gc>>>>,
    pub options: ExpanderOptions,
    pub extensions: Extensions<'gc>,
}

/// What the dialects' extensions keep track of while one top-level form is expanded.
#[derive(Default)]
pub struct Extensions<'gc> {
    /// The globals that the form defines.
    pub defining: foldhash::HashSet<Value<'gc>>,
    /// The local variables that are written as procedures, and so are never macros.
    pub procedures: foldhash::HashSet<Variable<'gc>>,
    /// For each open body, innermost last.
    pub shadows: Vec<Vec<Shadow<'gc>>>,
    /// Whether the nesting limit has been passed, which no enclosing form may recover from.
    pub too_deep: bool,
}

/// The variable that a conditional definition sets, and what its name means until then.
#[derive(Clone, Copy)]
pub struct Shadow<'gc> {
    pub hidden: Meaning<'gc>,
    pub variable: Variable<'gc>,
    /// An object that the program cannot get hold of.
    pub unset: Value<'gc>,
}

/// One use of a macro or special form.
#[derive(Clone, Copy, gc_arena::Collect)]
#[collect(no_drop)]
pub struct Use<'gc> {
    pub keyword: Macro<'gc>,
    pub form: Value<'gc>,
    /// The list of what follows the keyword.
    pub operands: Value<'gc>,
}

impl<'gc> Expander<'gc> {
    pub fn new(cx: Cx<'gc>, namespace: Namespace<'gc>) -> Self {
        let options = options_in(cx, namespace);
        let scopes = Scopes::new(cx, options.ignore_case);
        let (redefined, keywords, previewing, extensions) = Default::default();
        Expander {
            cx,
            namespace,
            scopes,
            scratch: Rc::new(Scratch::exempt_if(cx, namespace.builtin.is_some())),
            nesting: 0,
            forms: 0,
            span: None,
            redefined,
            keywords,
            previewing,
            transformer_depth: None,
            suspensions: Vec::new(),
            notes: None,
            options,
            extensions,
        }
    }

    /// Whether the form will be evaluated, and is not only looked at.
    pub fn is_to_run(&self) -> bool {
        !self.previewing && self.notes.is_none() && self.namespace.builtin.is_none()
    }

    pub fn only_preview(&mut self) {
        self.previewing = true;
        // What these options put off until the form runs would only hide its meaning.
        (self.options.run_time_macros, self.options.run_time_errors) = (false, false);
    }

    pub fn quoted(&mut self, form: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let datum = datum::strip(&self.scratch, form)?;
        self.note_constant(datum)?;
        Ok(self.constant(datum))
    }

    /// Runs `expand` one level deeper, at the place of `form`.
    pub fn inside<T>(
        &mut self,
        form: Value<'gc>,
        expand: impl FnOnce(&mut Self) -> Outcome<'gc, T>,
    ) -> Outcome<'gc, T> {
        let outer = self.span;
        self.span = form.span().or(outer);
        self.nesting += 1;
        self.forms += 1;
        let result = if self.nesting > MAX_NESTING {
            self.extensions.too_deep = true;
            Err(self
                .error(format!("code is nested more than {MAX_NESTING} levels deep"))
                .with_help("is it circular, or does a macro expand for ever?"))
        } else {
            let (scratch, span) = (self.scratch.clone(), self.span);
            let expanded = self.poll().and_then(|()| scratch.recurse(|| expand(self)));
            expanded.map_err(|fault| {
                if fault.kind == FaultKind::HeapLimit { fault.at(span) } else { fault }
            })
        };
        self.nesting -= 1;
        self.span = outer;
        result
    }

    /// A built-in definition is loaded whole or not at all, so nothing may stop that half way.
    pub fn poll(&self) -> Outcome<'gc, ()> {
        if self.namespace.builtin.is_some() {
            return Ok(());
        }
        let in_batch = !self.forms.is_multiple_of(FORMS_COUNTED_AT_ONCE);
        let polled =
            if in_batch { self.cx.poll() } else { self.cx.count_steps(FORMS_COUNTED_AT_ONCE) };
        polled.map_err(|fault| fault.at(self.span).by(""))
    }

    /// Adds to the notes, if any are being taken.
    #[inline]
    pub fn note(&self, add: impl FnOnce(&mut Notes<'gc>)) {
        if let Some(notes) = &self.notes {
            add(&mut notes.borrow_mut());
        }
    }

    /// Binds `identifier` in the innermost scope.
    pub fn bind(&mut self, identifier: Value<'gc>, meaning: Meaning<'gc>) {
        self.note(|notes| notes.bind(identifier, meaning, self.span));
        self.scopes.bind(identifier, meaning);
    }

    /// What stands in for `form`, which has a `fault`, if this is a dry run and can go on.
    pub fn recover(&self, form: Value<'gc>, fault: Fault<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let Some(notes) = self.notes.as_ref().filter(|_| !self.extensions.too_deep) else {
            return Err(fault);
        };
        notes.borrow_mut().mistake(fault.at(form.span()))?;
        notes.borrow_mut().failed.push(form);
        Ok(self.constant(Value::UNSPECIFIED))
    }

    /// Where a macro that is defined here looks its identifiers up.
    pub fn home(&self) -> Home<'gc> {
        Home { namespace: self.namespace, depth: self.scopes.depth() }
    }

    pub fn make(&self, form: Form<'gc>) -> Expr<'gc> {
        Expr::new(self.cx, form, self.span)
    }

    pub fn constant(&self, value: impl Into<Value<'gc>>) -> Expr<'gc> {
        self.make(Form::Const(value.into()))
    }

    /// A call of the builtin with this name, whatever the name means in the program.
    pub fn call_builtin(&self, name: &str, args: impl Into<Box<[Expr<'gc>]>>) -> Expr<'gc> {
        self.make(Form::Call(self.constant(catalog::builtin(self.cx, name)), args.into()))
    }

    /// `form` with a place: its own, or else the current one.
    pub fn located(&self, form: Value<'gc>) -> Value<'gc> {
        match self.span {
            Some(span) if !form.is::<Syntax>() => Syntax::new(self.cx, form, span).into(),
            _ => form,
        }
    }

    /// The items of `form`, which is `what` and must be a proper list.
    pub fn list(&self, form: Value<'gc>, what: &str) -> Outcome<'gc, Vec<Value<'gc>>> {
        let (items, rest) = self.spine(form.bare())?;
        if rest.is_nil() {
            return Ok(items);
        }
        Err(self.error_at(form, format!("{what} must be a proper list, got")).about(form))
    }

    /// The items of `list`, and what follows them. That is a pair if the list is circular.
    pub fn spine(&self, list: Value<'gc>) -> Outcome<'gc, (Vec<Value<'gc>>, Value<'gc>)> {
        let mut pairs = list.pairs();
        let items = pairs.by_ref().map(|pair| self.hold_one::<Value>().map(|()| pair.car()));
        Ok((items.collect::<Outcome<_>>()?, pairs.rest()))
    }

    /// Counts one more item of a buffer, which may be about to double.
    pub fn hold_one<T>(&self) -> Outcome<'gc, ()> {
        self.scratch.hold(3 * size_of::<T>())
    }

    /// The operands of `used`, of which there must be at least `min`.
    pub fn operands(&self, used: Use<'gc>, min: usize) -> Outcome<'gc, Vec<Value<'gc>>> {
        let (operands, rest) = self.spine(used.operands)?;
        if rest.is_nil() && operands.len() >= min {
            Ok(operands)
        } else {
            Err(self.malformed(used))
        }
    }

    pub fn exactly<const N: usize>(&self, used: Use<'gc>) -> Outcome<'gc, [Value<'gc>; N]> {
        self.operands(used, N)?.try_into().map_err(|_| self.malformed(used))
    }

    pub fn error(&self, message: impl Into<String>) -> Fault<'gc> {
        Fault::new(FaultKind::Syntax, message).at(self.span)
    }

    pub fn error_at(&self, form: Value<'gc>, message: impl Into<String>) -> Fault<'gc> {
        Fault::new(FaultKind::Syntax, message).at(form.span()).at(self.span)
    }

    pub fn error_in(&self, used: Use<'gc>, message: impl Into<String>) -> Fault<'gc> {
        self.error_at(used.form, message).by(used.keyword.name.name())
    }

    pub fn malformed(&self, used: Use<'gc>) -> Fault<'gc> {
        let fault = self.error_in(used, "bad syntax:").about(used.form);
        match special::of(used.keyword) {
            Some(special) => fault.with_help(format!("the form is {}", special.shape)),
            None => fault,
        }
    }
}

impl Use<'_> {
    /// The special form that this is a use of, if any.
    pub fn core(self) -> Option<Core> {
        special::of(self.keyword).map(|special| special.core)
    }
}

/// The options for code in `namespace`. A library does not see the prelude, so it is written in
/// the standard language even when the program is not.
pub fn options_in<'gc>(cx: Cx<'gc>, namespace: Namespace<'gc>) -> ExpanderOptions {
    let all = cx.options().expander;
    let seen = || namespace.fallbacks.get().items().filter_map(Value::to::<Namespace>);
    let sees = |name| seen().any(|library| library.builtin == Some(name));
    if namespace.builtin.is_some() {
        ExpanderOptions::default()
    } else if all.prelude.is_none_or(sees) {
        all
    } else {
        let ExpanderOptions { unhygienic, lazy, no_continuations, .. } = all;
        ExpanderOptions { unhygienic, lazy, no_continuations, ..ExpanderOptions::default() }
    }
}
