//! The emitter's state, the simple forms, and getting a value to where it is wanted.
//!
//! Slots are handed out like a stack. Invariant: all slots from `next` on are free.

use std::rc::Rc;

use foldhash::HashMap;

use crate::code::Global;
use crate::code::chunk::{InlinedCall, Place};
use crate::code::form::{Expr, Form, Inlined, Variable};
use crate::code::op::{Op, Slot, Transfer};
use crate::code::scratch::Scratch;
use crate::compile::assemble::{Instruction, Item, Label, Listing, Scope};
use crate::compile::captures::Captures;
use crate::value::{Cx, Value};

/// The most slots that a frame may have. This leaves room in a window for one call's arguments.
pub const MAX_FRAME: usize = 65_000;

/// How far [`likelihood`] looks into an expression.
const LOOKAHEAD: usize = 4;

/// A guess at how often an arm of a conditional is taken. The likelier one goes first, where it
/// needs no jump: a loop goes on more often than it ends, and a recursion too.
fn likelihood(arm: Expr<'_>, depth: usize) -> u8 {
    match arm.form() {
        Form::Const(_) | Form::Local(_) => 0,
        Form::Jump(..) => 3,
        Form::If(_, yes, no) if depth > 0 => {
            likelihood(*yes, depth - 1).max(likelihood(*no, depth - 1)).max(2)
        }
        Form::Seq(_, last) | Form::Let(_, last) if depth > 0 => likelihood(*last, depth - 1).max(1),
        _ => 1,
    }
}

/// What the code is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Speed,
    /// Each call in the source is a call in the machine.
    Stepping,
    /// Its frames and closures keep every variable in scope, and it remembers its tail calls.
    Debugging,
}

/// What is shared by a procedure and those inside it.
pub struct Unit<'gc> {
    pub cx: Cx<'gc>,
    pub scratch: Rc<Scratch<'gc>>,
    pub optimise: bool,
    pub debug: bool,
    pub captures: Captures<'gc>,
    /// Local procedures that capture nothing. Each is made once, and kept in a private global.
    pub closed: HashMap<Variable<'gc>, Global<'gc>>,
    pub too_large: bool,
}

impl<'gc> Unit<'gc> {
    pub fn new(scratch: &Rc<Scratch<'gc>>, captures: Captures<'gc>, purpose: Purpose) -> Self {
        let (optimise, debug) = (purpose != Purpose::Stepping, purpose == Purpose::Debugging);
        let (cx, scratch, closed) = (scratch.cx, scratch.clone(), HashMap::default());
        Unit { cx, scratch, optimise, debug, captures, closed, too_large: false }
    }
}

/// Where the value of an expression goes. Code for `Test` and `Tail` never falls through.
#[derive(Clone, Copy)]
pub enum Dest {
    Effect,
    Slot(Slot),
    Test { yes: Label, no: Label },
    Tail,
}

/// An argument, which may still have to be evaluated.
#[derive(Clone, Copy)]
pub enum Operand<'gc> {
    Slot(Slot),
    Const(Value<'gc>),
    Expr(Expr<'gc>),
}

#[derive(Clone, Copy)]
pub enum Callee<'gc> {
    Global(Global<'gc>),
    Operand(Operand<'gc>),
}

#[derive(Clone, Copy)]
pub struct JumpTarget {
    pub label: Label,
    pub first_parameter: Slot,
    /// Whether the label has been placed, so that a jump to it goes backwards.
    pub behind: bool,
}

pub struct Emitter<'u, 'gc> {
    pub unit: &'u mut Unit<'gc>,
    pub listing: Listing<'gc>,
    /// The slow paths, which go after everything else.
    pub cold: Vec<Item<'gc>>,
    pub slots: HashMap<Variable<'gc>, Slot>,
    pub jump_targets: HashMap<Variable<'gc>, JumpTarget>,
    pub next: usize,
    pub frame_size: usize,
    pub place: Place<'gc>,
    /// The slow path of the next instruction.
    pub slow_path: Option<Label>,
    /// Whether the procedure is the user's, and so worth a line in a backtrace.
    pub is_users: bool,
}

impl<'gc> Emitter<'_, 'gc> {
    pub fn expr(&mut self, expr: Expr<'gc>, dest: Dest) {
        if self.unit.too_large {
            return;
        }
        let (next, place) = (self.next, self.place);
        self.place.span = expr.span().or(place.span);
        self.unit.scratch.clone().visit((), || self.outlined(expr, dest));
        (self.next, self.place) = (next, place);
    }

    pub fn form(&mut self, expr: Expr<'gc>, dest: Dest) {
        match expr.form() {
            Form::Const(value) => self.deliver_constant(*value, dest),
            Form::Local(variable) => match self.unit.closed.get(variable) {
                Some(&global) => self.compute(dest, |dst| Op::GetGlobal { dst, global }),
                None if variable.assigned.get() => {
                    let a = self.slots[variable];
                    self.compute(dest, |dst| Op::GetCell { dst, a });
                }
                None => self.deliver(self.slots[variable], dest),
            },
            &Form::Global(global) => self.compute(dest, |dst| Op::GetGlobal { dst, global }),
            Form::SetLocal(variable, value) => {
                let a = self.slots[variable];
                self.assign(*value, dest, |b| Op::SetCell { a, b });
            }
            &Form::SetGlobal(global, value) => {
                self.assign(value, dest, |a| Op::SetGlobal { a, global })
            }
            &Form::Define(global, value) => self.assign(value, dest, |a| Op::Define { a, global }),
            Form::If(test, yes, no) => self.conditional(*test, *yes, *no, dest),
            Form::Lambda(lambda) => self.closure(*lambda, dest),
            Form::Seq(effects, last) => {
                effects.iter().for_each(|&effect| self.expr(effect, Dest::Effect));
                self.expr(*last, dest);
            }
            Form::Call(callee, args) => self.application(*callee, args, dest),
            Form::Let(bindings, body) => self.let_(bindings, *body, dest),
            Form::Fix(procedures, body) => self.fix(procedures, *body, dest),
            Form::Labels(labels, body) => self.labels(labels, *body, dest),
            Form::Jump(label, args) => self.jump_with(*label, args),
            Form::Inlined(inlined) => self.inlined(inlined, dest),
            Form::Letrec(..) => unreachable!("the first pass takes letrec apart"),
        }
    }

    pub fn assign(&mut self, value: Expr<'gc>, dest: Dest, op: impl FnOnce(Slot) -> Op<'gc>) {
        let slot = self.in_slot(self.operand(value));
        self.emit(op(slot));
        self.deliver_constant(Value::UNSPECIFIED, dest);
    }

    pub fn conditional(
        &mut self,
        test: Expr<'gc>,
        consequent: Expr<'gc>,
        alternative: Expr<'gc>,
        dest: Dest,
    ) {
        let [yes, no, end] = self.new_labels();
        self.expr(test, Dest::Test { yes, no });
        let mut arms = [(yes, consequent), (no, alternative)];
        if self.unit.optimise
            && likelihood(alternative, LOOKAHEAD) > likelihood(consequent, LOOKAHEAD)
        {
            arms.reverse();
        }
        for (label, arm) in arms {
            self.label(label);
            self.expr(arm, dest);
            self.jump(end);
        }
        self.label(end);
    }

    pub fn let_(&mut self, bindings: &[(Variable<'gc>, Expr<'gc>)], body: Expr<'gc>, dest: Dest) {
        // `(or a b)` is `(let ((t a)) (if t t b))`. When only its truth matters, `t` is not needed.
        if let (&[(variable, value)], Form::If(test, yes, no)) = (bindings, body.form())
            && matches!(dest, Dest::Test { .. } | Dest::Effect)
            && [test, yes].iter().all(|part| part.as_local() == Some(variable))
            && variable.uses.get() == 2
            && !variable.assigned.get()
            && self.unit.optimise
        {
            return self.conditional(value, Expr::constant(self.unit.cx, true), *no, dest);
        }
        for &(variable, value) in bindings {
            let slot = self.new_slot();
            self.expr(value, Dest::Slot(slot));
            self.slots.insert(variable, slot);
        }
        self.mark_binding(bindings);
        // The arguments of an inlined call are bound just outside it, but belong to the callee.
        let are_arguments =
            matches!(body.form(), Form::Inlined(_)) && body.span() == self.place.span;
        let variables = bindings.iter().map(|&(variable, _)| variable);
        self.with_variables_of(are_arguments, variables, |this| this.expr(body, dest));
    }

    /// Like [`Self::with_variables`], for variables that may belong to the call `inlined` in `body`.
    pub fn with_variables_of(
        &mut self,
        inlined: bool,
        variables: impl Iterator<Item = Variable<'gc>>,
        body: impl FnOnce(&mut Self),
    ) {
        let first = self.listing.scopes.len();
        self.with_variables(variables, |this| {
            this.listing.scopes[first..].iter_mut().for_each(|it| it.depth += u8::from(inlined));
            body(this)
        });
    }

    /// Emits `body` in the scope of variables whose slots have just been given their values.
    pub fn with_variables(
        &mut self,
        variables: impl Iterator<Item = Variable<'gc>>,
        body: impl FnOnce(&mut Self),
    ) {
        let ([from, to], depth) = (self.new_labels(), self.place.depth());
        for variable in variables {
            let slot = self.slots[&variable];
            if variable.assigned.get() {
                self.emit(Op::NewCell { dst: slot, a: slot });
            }
            self.listing.scopes.extend(variable.name.map(|name| Scope {
                name,
                slot,
                depth,
                from,
                to,
            }));
        }
        self.label(from);
        body(self);
        self.label(to);
    }

    pub fn inlined(&mut self, inlined: &Inlined<'gc>, dest: Dest) {
        let body = |this: &mut Self| {
            let caller = this.place;
            let ([from, to], depth) = (this.new_labels(), caller.depth() + 1);
            let mut constants = Vec::new();
            for &(name, argument) in &inlined.parameters {
                match this.operand(argument) {
                    Operand::Slot(slot) => {
                        this.listing.scopes.push(Scope { name, slot, depth, from, to })
                    }
                    Operand::Const(value) => constants.push((name, value)),
                    Operand::Expr(_) => {}
                }
            }
            let (callee, span) = (inlined.name, inlined.span);
            let call = InlinedCall { callee, span, caller, constants: constants.into() };
            this.place = Place { span: None, within: Some(this.unit.cx.allocate(call)) };
            this.label(from);
            this.expr(inlined.body, dest);
            this.label(to);
            this.place = caller;
        };
        let Some((global, args)) = &inlined.guard else { return body(self) };
        let args: Vec<_> = args.iter().map(|&arg| self.operand(arg)).collect();
        self.with_slow_path(
            &[*global],
            |this| this.call(Callee::Global(*global), &args, dest),
            |this, _| body(this),
        );
    }

    /// Emits `usual`, and out of line `in_full`, which does the same job when one of `assumed`
    /// has been redefined. `usual` gets the label of that slow path.
    pub fn with_slow_path(
        &mut self,
        assumed: &[Global<'gc>],
        in_full: impl FnOnce(&mut Self),
        usual: impl FnOnce(&mut Self, Label),
    ) {
        let [slow_path, rejoin] = self.new_labels();
        let next = self.next;
        std::mem::swap(&mut self.listing.items, &mut self.cold);
        self.label(slow_path);
        in_full(self);
        self.jump(rejoin);
        std::mem::swap(&mut self.listing.items, &mut self.cold);
        self.next = next;

        let changeable = assumed.iter().filter(|global| !global.is_constant());
        self.listing.items.extend(changeable.map(|&global| Item::Guard(global, slow_path)));
        usual(self, slow_path);
        self.label(rejoin);
    }

    // Getting values to where they are wanted.

    pub fn operand(&self, expr: Expr<'gc>) -> Operand<'gc> {
        match expr.form() {
            Form::Const(value) => Operand::Const(*value),
            Form::Local(variable)
                if !variable.assigned.get()
                    && let Some(&slot) = self.slots.get(variable) =>
            {
                Operand::Slot(slot)
            }
            _ => Operand::Expr(expr),
        }
    }

    pub fn in_slot(&mut self, operand: Operand<'gc>) -> Slot {
        if let Operand::Slot(slot) = operand {
            return slot;
        }
        let slot = self.new_slot();
        self.load(slot, operand);
        slot
    }

    pub fn load(&mut self, dst: Slot, operand: Operand<'gc>) {
        match operand {
            Operand::Slot(src) => self.deliver(src, Dest::Slot(dst)),
            Operand::Const(k) => self.emit(Op::Const { dst, k }),
            Operand::Expr(expr) => self.expr(expr, Dest::Slot(dst)),
        }
    }

    /// Emits an instruction that stores a result, and takes that to `dest`.
    pub fn compute(&mut self, dest: Dest, op: impl FnOnce(Slot) -> Op<'gc>) {
        let dst = if let Dest::Slot(slot) = dest { slot } else { self.new_slot() };
        self.emit(op(dst));
        self.deliver(dst, dest);
    }

    pub fn deliver(&mut self, a: Slot, dest: Dest) {
        match dest {
            Dest::Slot(dst) if dst != a => self.emit(Op::Move(Transfer { dst, src: a })),
            Dest::Slot(_) | Dest::Effect => {}
            Dest::Test { yes, no } => self.branch(Op::IfTrue { when: true, a, to: 0 }, yes, no),
            Dest::Tail => self.emit(Op::Return { a }),
        }
    }

    pub fn deliver_constant(&mut self, k: Value<'gc>, dest: Dest) {
        match dest {
            Dest::Effect => {}
            Dest::Slot(dst) => self.emit(Op::Const { dst, k }),
            Dest::Test { yes, no } => self.jump(if k.is_true() { yes } else { no }),
            Dest::Tail => self.emit(Op::ReturnK { k }),
        }
    }

    // The listing.

    pub fn new_slot(&mut self) -> Slot {
        self.next += 1;
        self.frame_size = self.frame_size.max(self.next);
        self.unit.too_large |= self.next > MAX_FRAME;
        (self.next - 1).min(MAX_FRAME) as Slot
    }

    pub fn new_labels<const N: usize>(&mut self) -> [Label; N] {
        self.listing.labels += N;
        std::array::from_fn(|index| Label(self.listing.labels - N + index))
    }

    pub fn label(&mut self, label: Label) {
        self.add(Item::Label(label));
    }

    pub fn emit(&mut self, op: Op<'gc>) {
        self.emit_to(op, None);
    }

    pub fn emit_to(&mut self, op: Op<'gc>, target: Option<Label>) {
        let instruction =
            Instruction { op, target, slow_path: self.slow_path.take(), place: self.place };
        self.add(Item::Instruction(instruction));
    }

    fn add(&mut self, item: Item<'gc>) {
        // The listing may be half empty, and the assembler copies it.
        self.unit.scratch.note(3 * size_of::<Item>());
        self.listing.items.push(item);
    }

    pub fn jump(&mut self, label: Label) {
        self.emit_to(Op::Jump { to: 0 }, Some(label));
    }

    pub fn branch(&mut self, test: Op<'gc>, yes: Label, no: Label) {
        self.emit_to(test, Some(yes));
        self.jump(no);
    }
}
