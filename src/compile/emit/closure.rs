//! Procedures and the closures that carry them.
//!
//! A procedure's first instruction copies what it captured into slots. From then on a captured
//! variable is like any other, and is let go of after its last use.

use super::emitter::{Dest, Emitter, Unit};
use crate::code::chunk::{Description, Place};
use crate::code::form::{Expr, Lambda, Variable};
use crate::code::op::{Op, Slot};
use crate::code::{Closure, Code, Global};
use crate::compile::assemble::Scope;

impl<'gc> Unit<'gc> {
    /// The variables that a closure of `lambda` holds. It finds `itself` in slot 0.
    fn captured(&self, lambda: Lambda<'gc>, itself: Option<Variable<'gc>>) -> Vec<Variable<'gc>> {
        let free = self.captures[&lambda.identity()].iter().copied();
        free.filter(|&variable| Some(variable) != itself && !self.closed.contains_key(&variable))
            .collect()
    }

    /// The code for `lambda`, unless the unit is too large or a limit stops it. `sources` are the
    /// slots of its captured variables in the enclosing frame.
    pub(super) fn code(
        &mut self,
        lambda: Lambda<'gc>,
        itself: Option<Variable<'gc>>,
        sources: &[Slot],
        template: Option<Lambda<'gc>>,
    ) -> Option<Code<'gc>> {
        let captured = self.captured(lambda, itself);
        self.scratch.note(captured.len() * size_of::<[Scope; 3]>());
        let mut emitter = Emitter {
            unit: self,
            listing: Default::default(),
            cold: Vec::new(),
            slots: itself.map(|itself| (itself, 0)).into_iter().collect(),
            jump_targets: Default::default(),
            next: 1,
            frame_size: 1,
            place: Place { span: lambda.span, within: None },
            slow_path: None,
            is_users: !lambda.is_builtin(),
        };
        emitter.body(lambda, &captured);

        let Emitter { mut listing, cold, frame_size, slots, .. } = emitter;
        listing.slots = slots;
        listing.items.extend(cold);
        let description = Description {
            frame_size,
            captures: sources.into(),
            template,
            is_debuggable: self.debug,
            recipe: template.is_none().then(|| self.recipe(lambda, itself, &captured)).flatten(),
            ..Description::of(lambda)
        };
        (!self.too_large).then(|| listing.assemble(&self.scratch, description))?
    }
}

impl<'gc> Emitter<'_, 'gc> {
    fn body(&mut self, lambda: Lambda<'gc>, captured: &[Variable<'gc>]) {
        for &variable in lambda.parameters.iter().chain(captured) {
            let slot = self.new_slot();
            self.slots.insert(variable, slot);
        }
        if let Some(first) = captured.first() {
            self.emit(Op::Unpack { dst: self.slots[first], count: captured.len() as u16 });
        }
        // A captured variable that is assigned arrives in its cell, so it gets no new one.
        let [from, to] = self.new_labels();
        let scope = |variable: &Variable<'gc>| {
            Some(Scope { name: variable.name?, slot: self.slots[variable], depth: 0, from, to })
        };
        let scopes: Vec<_> = captured.iter().filter_map(scope).collect();
        self.listing.scopes.extend(scopes);
        self.label(from);
        self.with_variables(lambda.parameters.iter().copied(), |this| {
            this.expr(lambda.body, Dest::Tail)
        });
        self.label(to);
    }

    /// The code of a procedure inside this one, and the variables that it captures.
    fn inner(
        &mut self,
        lambda: Lambda<'gc>,
        itself: Option<Variable<'gc>>,
    ) -> Option<(Code<'gc>, Vec<Variable<'gc>>)> {
        let captured = self.unit.captured(lambda, itself);
        let sources: Vec<_> = captured.iter().map(|variable| self.slots[variable]).collect();
        Some((self.unit.code(lambda, itself, &sources, None)?, captured))
    }

    pub(super) fn closure(&mut self, lambda: Lambda<'gc>, dest: Dest) {
        let Some((code, captured)) = self.inner(lambda, None) else { return };
        if captured.is_empty() && self.unit.optimise {
            self.deliver_constant(Closure::closed(self.unit.cx, code).into(), dest);
        } else {
            self.compute(dest, |dst| Op::Closure { dst, code });
        }
    }

    pub(super) fn fix(
        &mut self,
        procedures: &[(Variable<'gc>, Lambda<'gc>)],
        body: Expr<'gc>,
        dest: Dest,
    ) {
        // A variable from outside the group has a slot by now, and a member does not.
        let needs_frame = |&(_, lambda): &(_, Lambda<'gc>)| {
            self.unit
                .captured(lambda, None)
                .iter()
                .any(|variable| self.slots.contains_key(variable))
        };
        if self.unit.optimise && !self.unit.debug && !procedures.iter().any(needs_frame) {
            self.closed_procedures(procedures);
            return self.expr(body, dest);
        }
        for &(name, _) in procedures {
            let slot = self.new_slot();
            self.slots.insert(name, slot);
        }
        let mut patches = Vec::new();
        for &(name, lambda) in procedures {
            let Some((code, _)) = self.inner(lambda, Some(name)) else { return };
            let a = self.slots[&name];
            // The members that come later have higher slots, which are still empty.
            for (index, &b) in code.captures.iter().enumerate().filter(|&(_, &b)| b > a) {
                patches.push(Op::Patch { a, b, index: index as u16 });
            }
            self.emit(Op::Closure { dst: a, code });
        }
        patches.into_iter().for_each(|patch| self.emit(patch));
        self.with_variables(procedures.iter().map(|&(name, _)| name), |this| this.expr(body, dest));
    }

    fn closed_procedures(&mut self, procedures: &[(Variable<'gc>, Lambda<'gc>)]) {
        let cx = self.unit.cx;
        for &(name, _) in procedures {
            let symbol = name.name.unwrap_or_else(|| cx.symbol("lambda"));
            self.unit.closed.insert(name, Global::new(cx, symbol, None));
        }
        for &(name, lambda) in procedures {
            let Some((code, _)) = self.inner(lambda, None) else { return };
            self.unit.closed[&name].define(cx, Closure::closed(cx, code).into());
        }
    }
}
