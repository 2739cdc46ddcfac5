//! Parameters and multiple values. Closures are in `code`, with what they run.

use gc_arena::{Collect, Gc};

use super::handle::handle;
use super::row::Row;
use super::{Cx, Kind, Pair, Value};
use crate::heap::Mutable;

handle!(Parameter(Gc<'gc, ParameterFields<'gc>>));

handle! {
    /// The result of `values` with any number of arguments but one.
    Values(Row<'gc, ()>)
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct ParameterFields<'gc> {
    /// The value outside every `parameterize`.
    pub outermost: Mutable<Value<'gc>>,
    /// A procedure that `parameterize` applies to a new value, or `#f`.
    pub converter: Mutable<Value<'gc>>,
}

impl<'gc> Parameter<'gc> {
    pub fn new(cx: Cx<'gc>, value: Value<'gc>, converter: Value<'gc>) -> Self {
        let (outermost, converter) = (Mutable::new(value), Mutable::new(converter));
        Parameter(cx.allocate(ParameterFields { outermost, converter }))
    }

    /// The value in the current dynamic extent.
    #[inline]
    pub fn get(self, cx: Cx<'gc>) -> Value<'gc> {
        let mut bindings = cx.dynamic.get().parameters.items().filter_map(Value::to::<Pair>);
        let binding = bindings.find(|binding| {
            cx.host.budget.work.overspend(1);
            binding.car() == self.into()
        });
        binding.map_or_else(|| self.outermost.get(), Pair::cdr)
    }
}

impl<'gc> Value<'gc> {
    #[inline]
    pub fn is_procedure(self) -> bool {
        use Kind::{CaseLambda, Closure, Continuation, HostProcedure, Parameter};
        let kinds = [Closure, CaseLambda, Continuation, Parameter, HostProcedure];
        kinds.into_iter().any(|kind| self.is_kind(kind)) || self.as_builtin().is_some()
    }

    /// The value at `index`, if this is what `values` returns for exactly `count` of them.
    #[inline(always)]
    pub fn one_of(self, count: usize, index: usize) -> Option<Self> {
        self.to::<Values>().filter(|values| values.len() == count)?.get(index)
    }

    /// What `(values ...)` returns.
    #[inline]
    pub fn values(cx: Cx<'gc>, values: &[Value<'gc>]) -> Self {
        match values {
            [only] => *only,
            _ => Values(Row::new(cx, (), values.len(), |i| values[i])).into(),
        }
    }
}
