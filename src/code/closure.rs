//! Closures. They are flat: each holds a copy of the variables that it uses, and no others.

use super::Code;
use crate::heap::Mutable;
use crate::value::handle::handle;
use crate::value::row::Row;
use crate::value::{Cx, HostProcedure, Value};

handle! {
    /// Code, and the values of the variables that it captured.
    Closure(Row<'gc, Mutable<Code<'gc>>>)
}

handle! {
    /// One closure for each clause of a `case-lambda`.
    CaseLambda(Row<'gc, ()>)
}

impl<'gc> Closure<'gc> {
    /// A closure over `count` values, which `captured` gives in order.
    #[inline(always)]
    pub fn new(
        cx: Cx<'gc>,
        code: Code<'gc>,
        count: usize,
        captured: impl FnMut(usize) -> Value<'gc>,
    ) -> Self {
        Closure(Row::new(cx, Mutable::new(code), count, captured))
    }

    /// A closure that captures nothing.
    pub fn closed(cx: Cx<'gc>, code: Code<'gc>) -> Self {
        Self::new(cx, code, 0, |_| Value::BLANK)
    }

    #[inline(always)]
    pub fn code(self) -> Code<'gc> {
        self.head().get()
    }

    /// Replaces deferred code with its compiled form.
    pub fn set_code(self, cx: Cx<'gc>, code: Code<'gc>) {
        self.head().set(cx, code);
    }
}

impl<'gc> CaseLambda<'gc> {
    pub fn new(cx: Cx<'gc>, clauses: &[Value<'gc>]) -> Self {
        CaseLambda(Row::new(cx, (), clauses.len(), |i| clauses[i]))
    }

    pub fn clauses(self) -> impl Iterator<Item = Closure<'gc>> {
        self.iter().filter_map(Value::to)
    }
}

impl<'gc> Value<'gc> {
    /// The procedure that this one traces, if `trace` made it. Any other value is its own.
    #[inline]
    pub fn untraced(self) -> Self {
        let is_tracing = |closure: &Closure| {
            closure.code().is_builtin()
                && closure.code().name().is_some_and(|it| it.name() == "%traced")
        };
        let tracing = self.to::<Closure>().filter(is_tracing);
        tracing.and_then(|it| it.iter().find(|captured| captured.is_procedure())).unwrap_or(self)
    }

    /// The name that a procedure was defined with.
    pub fn procedure_name(self) -> Option<&'gc str> {
        if let Some(builtin) = self.as_builtin() {
            return Some(builtin.name);
        }
        if let Some(procedure) = self.to::<HostProcedure>() {
            return Some(procedure.callable().name());
        }
        if self.untraced() != self {
            return self.untraced().procedure_name();
        }
        let closure = self.to::<Closure>().or_else(|| self.to::<CaseLambda>()?.clauses().next())?;
        closure.code().name().map(|name| name.name())
    }
}
