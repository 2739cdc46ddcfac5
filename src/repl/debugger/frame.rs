//! The frames of a stopped computation as the user counts them, and as a backtrace does: an inlined
//! call is a frame, and the built-in libraries have none.

use crate::code::Namespace;
use crate::code::chunk::Place;
use crate::code::op::Slot;
use crate::inspect::edges::operand_of;
use crate::machine::backtrace::{procedure_at, users_places};
use crate::machine::report::{Excerpt, Location};
use crate::machine::stopped::{Activation, Stopped};
use crate::value::context::Dynamic;
use crate::value::{Cx, Fault, Outcome, Span, Symbol, Value};

#[derive(Clone)]
pub struct Frame<'gc> {
    pub stopped: Stopped<'gc>,
    pub activation: Activation<'gc>,
    /// How many activations are newer than its own.
    pub newer: usize,
    pub place: Place<'gc>,
    /// The call that it is making.
    pub span: Span<'gc>,
}

/// Innermost first.
pub fn all(stopped: Stopped<'_>) -> impl Iterator<Item = Frame<'_>> {
    stopped.activations().enumerate().flat_map(move |(newer, activation)| {
        users_places(activation.control).map(move |(place, span)| Frame {
            stopped,
            activation: activation.clone(),
            newer,
            place,
            span,
        })
    })
}

impl<'gc> Frame<'gc> {
    pub fn procedure(&self) -> Option<Symbol<'gc>> {
        procedure_at(self.activation.control, self.place)
    }

    /// Its number, its procedure and its place, over the line of source.
    pub fn describe(&self, number: usize) -> String {
        let name = self.procedure().map_or(String::new(), |name| format!("{name} "));
        let left = if self.activation.has_left { ", a tail call" } else { "" };
        format!(
            "frame {number}: {name}at {}{left}\n{}",
            Location::of(self.span),
            Excerpt::of(self.span)
        )
    }

    /// Whether the call that it is making has been inlined.
    pub fn callee_is_inlined(&self) -> bool {
        self.activation.control.place().depth() > self.place.depth()
    }

    /// The top level that its source belongs to, which may be a library's. Code does not say, but the
    /// variables that it mentions do.
    pub fn namespace(&self, cx: Cx<'gc>) -> Outcome<'gc, Namespace<'gc>> {
        let code = self.activation.control.code();
        let is_own = |place: &Place<'gc>| {
            place.span.is_some_and(|span| span.source == self.span.source)
                && place.depth() == self.place.depth()
        };
        let own = code.ops().zip(&code.places).filter(|(_, place)| is_own(place));
        let globals = own.filter_map(|(op, _)| operand_of(op)?.to::<crate::code::Global>());
        let mut homes = globals.filter_map(|global| global.home);
        let home = homes.find(|home| home.builtin.is_none()).or(cx.interaction());
        home.ok_or_else(|| Fault::error("there is no main environment"))
    }

    /// The dynamic environment of its call. The library's frames above it have each kept the part
    /// that they changed: see `scheme/base/control.scm`.
    pub fn dynamic(&self) -> Dynamic<'gc> {
        let mut dynamic = self.stopped.dynamic();
        for (newer, it) in self.stopped.activations().take(self.newer + 1).enumerate() {
            let locals: Vec<_> = it.control.code().locals_at(it.control.position()).collect();
            let is_above = |depth| newer < self.newer || depth > self.place.depth();
            for local in locals.into_iter().rev().filter(|local| is_above(local.depth)) {
                let part = match local.name.name() {
                    "%outer-winders" => &mut dynamic.winders,
                    "%outer-handlers" => &mut dynamic.handlers,
                    "%outer-parameters" => &mut dynamic.parameters,
                    _ => continue,
                };
                *part = slot(&it, local.slot).unwrap_or(*part);
            }
        }
        dynamic
    }
}

/// What a slot holds, unless it has been blanked.
pub fn slot<'gc>(activation: &Activation<'gc>, slot: Slot) -> Option<Value<'gc>> {
    activation.slots.get(usize::from(slot)).copied().filter(|&value| value != Value::BLANK)
}
