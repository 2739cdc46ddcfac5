//! Calls and jumps, and getting their arguments into place.

use foldhash::HashMap;

use super::emitter::{Callee, Dest, Emitter, JumpTarget, Operand};
use super::primitive;
use crate::code::Global;
use crate::code::form::{Expr, Form, Lambda, Variable};
use crate::code::op::{Op, Slot, Transfer};
use crate::compile::tail;
use crate::expand::catalog;

/// An argument larger than this is assumed to use every variable, to keep compilation linear.
const MAX_SEARCHED: usize = 200;

/// More arguments than this are evaluated in order, for the same reason.
const MAX_SCHEDULED: usize = 8;

impl<'gc> Emitter<'_, 'gc> {
    pub(super) fn application(&mut self, callee: Expr<'gc>, args: &[Expr<'gc>], dest: Dest) {
        if self.unit.optimise && self.primitive(callee, args, dest) {
            return;
        }
        // A misspelled keyword must be reported before its operands are taken for expressions.
        if self.is_users && matches!(callee.form(), Form::Global(it) if it.get().is_none()) {
            self.expr(callee, Dest::Effect);
        }
        let args: Vec<_> = args.iter().map(|&arg| self.operand(arg)).collect();
        let callee = self.callee(callee);
        match (callee, dest) {
            (Callee::Global(global), Dest::Tail) if self.keeps_frame_under(global) => {
                let args = self.atoms(&args);
                let in_full = |this: &mut Self| this.call(callee, &args, Dest::Tail);
                self.with_slow_path(&[global], in_full, |this, _| {
                    this.call_and_wait(callee, &args, dest)
                });
            }
            _ => self.call(callee, &args, dest),
        }
    }

    /// See `compile::tail`.
    fn keeps_frame_under(&self, global: Global<'gc>) -> bool {
        self.is_users
            && self.unit.optimise
            && !global.assigned.get()
            && global.get().is_some_and(tail::always_returns)
    }

    pub(super) fn callee(&mut self, callee: Expr<'gc>) -> Callee<'gc> {
        match callee.form() {
            Form::Global(global) => Callee::Global(*global),
            Form::Local(name) if let Some(&global) = self.unit.closed.get(name) => {
                Callee::Global(global)
            }
            Form::Const(value) => Callee::Operand(Operand::Const(*value)),
            _ => Callee::Operand(Operand::Slot(self.in_slot(self.operand(callee)))),
        }
    }

    /// Evaluates those of `args` that are neither in a slot nor constant.
    pub(super) fn atoms(&mut self, args: &[Operand<'gc>]) -> Vec<Operand<'gc>> {
        let atom =
            |&arg| if let Operand::Expr(_) = arg { Operand::Slot(self.in_slot(arg)) } else { arg };
        args.iter().map(atom).collect()
    }

    pub(super) fn call(&mut self, callee: Callee<'gc>, args: &[Operand<'gc>], dest: Dest) {
        match dest {
            Dest::Tail if self.unit.debug => {
                let args = self.atoms(args);
                let remember = catalog::builtin(self.unit.cx, "%remember-tail-call").into();
                self.call_and_wait(Callee::Operand(Operand::Const(remember)), &[], Dest::Effect);
                self.tail_call(callee, &args);
            }
            Dest::Tail => self.tail_call(callee, args),
            _ => self.call_and_wait(callee, args, dest),
        }
    }

    /// The callee's frame starts above all that is in use here, and its result arrives in its
    /// first slot. If the result is wanted in the topmost slot, the frame can start there.
    pub(super) fn call_and_wait(&mut self, callee: Callee<'gc>, args: &[Operand<'gc>], dest: Dest) {
        let base = match dest {
            Dest::Slot(slot) if usize::from(slot) + 1 == self.next => slot,
            _ => self.new_slot(),
        };
        let mut transfers = self.spread(args);
        let (argc, last) = (args.len() as u8, transfers.pop().unwrap_or_default());
        self.moves(&transfers);
        let op = match callee {
            Callee::Global(global) => Op::CallGlobal { argc, base, last, global },
            Callee::Operand(callee) => Op::Call { argc, base, callee: self.in_slot(callee), last },
        };
        self.emit(op);
        self.deliver(base, dest);
    }

    /// Puts `args` in new slots, side by side. Returns the copies that are still to be made.
    pub(super) fn spread(&mut self, args: &[Operand<'gc>]) -> Vec<Transfer> {
        let mut transfers = Vec::new();
        for &arg in args {
            let dst = self.new_slot();
            match arg {
                Operand::Slot(src) => transfers.push(Transfer { dst, src }),
                _ => self.load(dst, arg),
            }
        }
        transfers
    }

    fn tail_call(&mut self, callee: Callee<'gc>, args: &[Operand<'gc>]) {
        let argc = args.len() as u8;
        while self.next <= args.len() {
            self.new_slot();
        }
        match callee {
            Callee::Global(global) => {
                let last = self.overwrite(1, args);
                self.emit(Op::TailCallGlobal { argc, last, global });
            }
            Callee::Operand(Operand::Slot(callee)) if !(1..=argc.into()).contains(&callee) => {
                let last = self.overwrite(1, args);
                self.emit(Op::TailCall { argc, callee, last });
            }
            // An argument will take the callee's slot, so the callee goes ahead to slot 0.
            Callee::Operand(callee) => {
                let mut last = self.overwrite(0, &[&[callee], args].concat());
                if last.dst == 0 {
                    self.moves(&[std::mem::take(&mut last)]);
                }
                self.emit(Op::TailCall { argc, callee: 0, last });
            }
        }
    }

    pub(super) fn labels(
        &mut self,
        labels: &[(Variable<'gc>, Lambda<'gc>)],
        body: Expr<'gc>,
        dest: Dest,
    ) {
        for (name, lambda) in labels {
            let [label] = self.new_labels();
            self.jump_targets.insert(
                *name,
                JumpTarget { label, first_parameter: self.next as Slot, behind: false },
            );
            for &parameter in &lambda.parameters {
                let slot = self.new_slot();
                self.slots.insert(parameter, slot);
            }
        }
        let [end] = self.new_labels();
        self.expr(body, dest);
        for (name, lambda) in labels {
            let target = JumpTarget { behind: true, ..self.jump_targets[name] };
            self.jump_targets.insert(*name, target);
            self.jump(end);
            self.label(target.label);
            self.with_variables_of(
                lambda.name.is_some(),
                lambda.parameters.iter().copied(),
                |this| this.expr(lambda.body, dest),
            );
        }
        self.label(end);
    }

    pub(super) fn jump_with(&mut self, label: Variable<'gc>, args: &[Expr<'gc>]) {
        let target = self.jump_targets[&label];
        let args: Vec<_> = args.iter().map(|&arg| self.operand(arg)).collect();
        let last = self.overwrite(target.first_parameter, &args);
        if target.behind {
            self.emit_to(Op::Loop { last, to: 0 }, Some(target.label));
        } else {
            self.moves(&[last]);
            self.jump(target.label);
        }
    }

    /// Puts `args` in the slots from `first` on, which may hold variables that they use. Returns
    /// the one copy that is left for the call or jump to make.
    fn overwrite(&mut self, first: Slot, args: &[Operand<'gc>]) -> Transfer {
        let mut moves: Vec<_> = args.iter().copied().zip(first..).collect();
        if self.unit.optimise {
            self.schedule(&mut moves);
        }
        let uses = self.last_uses(moves.iter().map(|&(arg, _)| arg));
        let (mut transfers, mut constants) = (Vec::new(), Vec::new());
        for (index, (arg, dst)) in moves.into_iter().enumerate() {
            match arg {
                Operand::Const(_) => constants.push((dst, arg)),
                Operand::Expr(_) if self.unit.optimise && uses.is_free(dst, index) => {
                    self.load(dst, arg)
                }
                _ => transfers.push(Transfer { dst, src: self.in_slot(arg) }),
            }
        }
        let mut ordered = self.order(transfers);
        let clobbers = |last: &mut Transfer| constants.iter().any(|&(dst, _)| dst == last.src);
        let last = ordered.pop_if(|last| !clobbers(last)).unwrap_or_default();
        self.moves(&ordered);
        constants.into_iter().for_each(|(dst, constant)| self.load(dst, constant));
        last
    }

    /// Puts off an argument whose slot a later one reads, where no program could tell. So in
    /// `(loop (cdr l) (cons (car l) done))` both go straight to their slots.
    fn schedule(&self, moves: &mut [(Operand<'gc>, Slot)]) {
        let is_pure = |&(arg, _): &(Operand<'gc>, Slot)| match arg {
            Operand::Expr(expr) => primitive::is_pure(expr, &mut { MAX_SEARCHED }),
            _ => true,
        };
        if moves.len() > MAX_SCHEDULED {
            return;
        }
        for index in (0..moves.len()).rev() {
            let (Operand::Expr(expr), dst) = moves[index] else { continue };
            let later = self.last_uses(moves[index + 1..].iter().map(|&(arg, _)| arg));
            let Some(&reader) = later.slots.get(&dst).filter(|&&it| it != usize::MAX) else {
                continue;
            };
            let passed = &mut moves[index..=index + 1 + reader];
            let own = self.last_uses([Operand::Expr(expr)].into_iter());
            let spoils = passed[1..].iter().any(|(_, slot)| own.slots.contains_key(slot));
            if !spoils && passed.iter().all(is_pure) {
                passed.rotate_left(1);
            }
        }
    }

    fn last_uses(&self, args: impl Iterator<Item = Operand<'gc>>) -> LastUses {
        let mut uses = LastUses::default();
        for (index, arg) in args.enumerate() {
            let mut waiting = match arg {
                // A plain copy is made after everything else.
                Operand::Slot(slot) => {
                    uses.slots.insert(slot, usize::MAX);
                    continue;
                }
                Operand::Const(_) => continue,
                Operand::Expr(expr) => vec![expr],
            };
            for _ in 0..MAX_SEARCHED {
                let Some(expr) = waiting.pop() else { break };
                if let Form::Local(variable) | Form::SetLocal(variable, _) = expr.form()
                    && let Some(&slot) = self.slots.get(variable)
                {
                    uses.slots
                        .entry(slot)
                        .and_modify(|last| *last = index.max(*last))
                        .or_insert(index);
                }
                expr.for_each_part(|part| waiting.push(part));
            }
            if !waiting.is_empty() {
                uses.any = index;
            }
        }
        uses
    }

    /// Puts copies that are meant to happen at once in an order in which none spoils another.
    fn order(&mut self, mut waiting: Vec<Transfer>) -> Vec<Transfer> {
        waiting.retain(|transfer| transfer.dst != transfer.src);
        let mut ordered = Vec::new();
        while let Some(&Transfer { dst: blocked, .. }) = waiting.first() {
            let is_ready =
                |transfer: &Transfer| waiting.iter().all(|other| other.src != transfer.dst);
            if let Some(ready) = waiting.iter().position(is_ready) {
                ordered.push(waiting.remove(ready));
                continue;
            }
            // The rest form cycles. Saving one slot's old value breaks one.
            let spare = self.new_slot();
            ordered.push(Transfer { dst: spare, src: blocked });
            waiting.iter_mut().filter(|it| it.src == blocked).for_each(|it| it.src = spare);
        }
        ordered
    }

    pub(super) fn moves(&mut self, transfers: &[Transfer]) {
        for group in transfers.chunks(3) {
            match *group {
                [t, u, v] => self.emit(Op::Move3(t, u, v)),
                [t, u] => self.emit(Op::Move2(t, u)),
                [t] if t.dst != t.src => self.emit(Op::Move(t)),
                _ => {}
            }
        }
    }
}

/// For each slot, the last argument that needs its old value.
#[derive(Default)]
struct LastUses {
    slots: HashMap<Slot, usize>,
    /// The last argument that might need any slot.
    any: usize,
}

impl LastUses {
    /// Whether the argument at `index` can be computed straight into `slot`.
    fn is_free(&self, slot: Slot, index: usize) -> bool {
        self.any <= index && self.slots.get(&slot).is_none_or(|&last| last <= index)
    }
}
