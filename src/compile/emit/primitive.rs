//! Calls of builtins, which need no frame.
//!
//! `select` picks an instruction for the common ones. This file wraps that in a guard and gives
//! it its slow path: the same call, made in full.

use super::emitter::{Callee, Dest, Emitter, MAX_FRAME, Operand};
use super::select::Selected;
use crate::code::Global;
use crate::code::form::{Expr, Form};
use crate::code::op::{Op, Slot};
use crate::compile::assemble::Label;
use crate::value::Value;
use crate::value::builtin::{Action, Builtin};

/// A call whose callee is, for now, a builtin that takes its arguments.
#[derive(Clone, Copy)]
struct Primitive<'gc> {
    builtin: &'static Builtin,
    /// The name that it is called by, if any.
    global: Option<Global<'gc>>,
}

impl<'gc> Primitive<'gc> {
    fn of(callee: Expr<'gc>, argc: usize) -> Option<Self> {
        let (value, global) = match *callee.form() {
            Form::Const(value) => (value, None),
            Form::Global(global) if !global.assigned.get() => (global.get()?, Some(global)),
            _ => return None,
        };
        let builtin = value.as_builtin()?;
        let usable = builtin.arity.accepts(argc) && matches!(builtin.action, Action::Compute(_));
        usable.then_some(Primitive { builtin, global })
    }

    fn callee(self) -> Callee<'gc> {
        self.global.map_or(Callee::Operand(Operand::Const(self.builtin.into())), Callee::Global)
    }

    /// The name that `select` knows it by. A dialect's builtin may have the same spelling.
    fn name(self) -> &'static str {
        let standard =
            ["scheme base", "scheme cxr", "cekko internal"].contains(&self.builtin.library);
        if standard { self.builtin.name } else { "" }
    }
}

/// Whether `expr` has no effect, and is made of at most `forms` forms.
pub(super) fn is_pure(expr: Expr<'_>, forms: &mut usize) -> bool {
    const PURE: &[&str] = &[
        "+",
        "-",
        "*",
        "/",
        "quotient",
        "remainder",
        "modulo",
        "cons",
        "car",
        "cdr",
        "cadr",
        "cddr",
        "vector-ref",
        "string-ref",
        "%record-ref",
        "=",
        "<",
        ">",
        "eq?",
        "null?",
        "not",
    ];
    let is_pure_call =
        |callee, argc| Primitive::of(callee, argc).is_some_and(|it| PURE.contains(&it.name()));
    let mut pure = match expr.form() {
        Form::Const(_) | Form::Local(_) | Form::Global(_) | Form::If(..) => true,
        Form::Call(callee, args) => is_pure_call(*callee, args.len()),
        _ => false,
    };
    *forms = forms.saturating_sub(1);
    expr.for_each_part(|part| pure = pure && *forms > 0 && is_pure(part, forms));
    pure
}

impl<'gc> Emitter<'_, 'gc> {
    /// Emits the call if its callee is a builtin, and tells whether it was.
    pub(super) fn primitive(&mut self, callee: Expr<'gc>, args: &[Expr<'gc>], dest: Dest) -> bool {
        let Some(primitive) = Primitive::of(callee, args.len()) else { return false };
        // `(not (pair? x))` is one test with its outcomes swapped.
        if let ("not", [arg]) = (primitive.name(), args)
            && let Form::Call(callee, args) = arg.form()
            && let Some(inner) = Primitive::of(*callee, args.len())
        {
            self.place.span = arg.span().or(self.place.span);
            self.primitive_call(inner, args, Some(primitive), dest);
        } else {
            self.primitive_call(primitive, args, None, dest);
        }
        true
    }

    fn primitive_call(
        &mut self,
        primitive: Primitive<'gc>,
        args: &[Expr<'gc>],
        not: Option<Primitive<'gc>>,
        dest: Dest,
    ) {
        let args: Vec<_> = args.iter().map(|&arg| self.operand(arg)).collect();
        let args = self.evaluate_for(primitive.name(), &args);
        let in_full = |this: &mut Self| match not {
            None => this.call(primitive.callee(), &args, dest),
            Some(not) => {
                let result = this.new_slot();
                this.call(primitive.callee(), &args, Dest::Slot(result));
                this.call(not.callee(), &[Operand::Slot(result)], dest);
            }
        };
        let assumed: Vec<_> =
            [not, Some(primitive)].into_iter().filter_map(|it| it?.global).collect();
        self.with_slow_path(&assumed, in_full, |this, slow_path| {
            if let (None, Dest::Tail, true) = (not, dest, this.is_users) {
                // A tail call would overwrite the variables that an error's backtrace shows. While
                // the guard holds, the callee is a builtin, and needs no tail call.
                let waiting = |this: &mut Self| this.call_and_wait(primitive.callee(), &args, dest);
                return this.with_slow_path(&[], waiting, |this, slow_path| {
                    this.instruction(primitive, &args, slow_path, dest)
                });
            }
            if not.is_none() {
                return this.instruction(primitive, &args, slow_path, dest);
            }
            this.decide(dest, |this, yes, no| {
                this.instruction(primitive, &args, slow_path, Dest::Test { yes: no, no: yes });
            });
        });
    }

    fn instruction(
        &mut self,
        primitive: Primitive<'gc>,
        args: &[Operand<'gc>],
        slow_path: Label,
        dest: Dest,
    ) {
        let dst = if let Dest::Slot(slot) = dest { slot } else { self.new_slot() };
        let selected = self.select(primitive.name(), args, dst, slow_path);
        let selected = selected
            .unwrap_or_else(|| Selected::Value(self.builtin_call(primitive.builtin, args, dst)));
        let (Selected::Value(op) | Selected::Effect(op) | Selected::Test(op)) = selected;
        let slow_path = op.has_slow_path().then_some(slow_path);
        match selected {
            Selected::Test(_) => self.decide(dest, |this, yes, no| {
                this.slow_path = slow_path;
                this.branch(op, yes, no);
            }),
            Selected::Value(_) => {
                self.slow_path = slow_path;
                self.emit(op);
                self.deliver(dst, dest);
            }
            Selected::Effect(_) => {
                self.slow_path = slow_path;
                self.emit(op);
                self.deliver_constant(Value::UNSPECIFIED, dest);
            }
        }
    }

    fn builtin_call(
        &mut self,
        builtin: &'static Builtin,
        args: &[Operand<'gc>],
        dst: Slot,
    ) -> Op<'gc> {
        match *args {
            [a] => Op::Builtin1 { dst, a: self.in_slot(a), builtin },
            [a, b] => Op::Builtin2 { dst, a: self.in_slot(a), b: self.in_slot(b), builtin },
            _ => Op::BuiltinN {
                argc: args.len() as u8,
                dst,
                first: self.side_by_side(args),
                builtin,
            },
        }
    }

    /// Evaluates the arguments. Where the instruction wants them side by side, they go there
    /// at once.
    fn evaluate_for(&mut self, name: &str, args: &[Operand<'gc>]) -> Vec<Operand<'gc>> {
        let kept = match (name, args) {
            ("%record", [Operand::Const(_), ..]) => 1,
            ("+" | "-" | "*" | "vector-set!" | "bytevector-u8-set!", _)
            | ("%record-ref" | "%record-set!" | "%value-ref", _)
            | (_, [_] | [_, _]) => {
                return self.atoms(args);
            }
            _ => 0,
        };
        let first = self.side_by_side(&args[kept..]);
        args[..kept].iter().copied().chain((first..).map(Operand::Slot)).take(args.len()).collect()
    }

    /// The first of a run of slots that hold `args`.
    pub(super) fn side_by_side(&mut self, args: &[Operand<'gc>]) -> Slot {
        if let Some(&Operand::Slot(first)) = args.first()
            && args
                .iter()
                .zip(first..)
                .all(|(arg, next)| matches!(*arg, Operand::Slot(slot) if slot == next))
        {
            return first;
        }
        let first = self.next.min(MAX_FRAME) as Slot;
        let transfers = self.spread(args);
        self.moves(&transfers);
        first
    }

    /// Emits `test`, which jumps to one of two labels, and takes its outcome to `dest`.
    fn decide(&mut self, dest: Dest, test: impl FnOnce(&mut Self, Label, Label)) {
        if let Dest::Test { yes, no } = dest {
            return test(self, yes, no);
        }
        let [yes, no, end] = self.new_labels();
        test(self, yes, no);
        for (label, outcome) in [(yes, true), (no, false)] {
            self.label(label);
            self.deliver_constant(outcome.into(), dest);
            self.jump(end);
        }
        self.label(end);
    }
}
