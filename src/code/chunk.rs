//! The compiled body of a procedure, with the side tables that tie it to its source.
//!
//! Invariant: there is at least one instruction, the last does not fall through, and every jump
//! and slow path lands on an instruction. [`Code::new`] checks this, and `control` relies on it.

#![allow(unsafe_code)]

use std::cell::{Cell, OnceCell};
use std::ops::Deref;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc, GcWeak};

use super::Global;
use super::form::Lambda;
use super::instruction::Instruction;
use super::op::{Offset, Op, Slot};
use super::outline::{Outline, Recipe};
use crate::heap::meter::{self, Weight};
use crate::value::builtin::Arity;
use crate::value::handle::handle;
use crate::value::{Cx, Span, Symbol, Value};

handle! {
    /// The compiled body of a procedure.
    Code(Gc<'gc, Fields<'gc>>)
}

/// The position of an instruction.
pub type Position = u32;

/// What the compiler makes of a procedure, apart from its instructions.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Description<'gc> {
    pub name: Option<Symbol<'gc>>,
    pub span: Option<Span<'gc>>,
    pub arity: Arity,
    /// The parameters' names as the source has them, such as `x y . rest`.
    pub parameters: Box<[Option<Symbol<'gc>>]>,
    pub frame_size: usize,
    /// The slots of the *enclosing* procedure's frame that a closure over this code captures.
    pub captures: Box<[Slot]>,
    /// For each instruction, where it came from.
    pub places: Box<[Place<'gc>]>,
    /// For each instruction, where its slow path starts, or 0 if it has none.
    pub slow_paths: Box<[Position]>,
    /// Outer guards come before the inner ones at the same position.
    pub guards: Box<[Guard<'gc>]>,
    pub locals: Box<[Local<'gc>]>,
    /// The procedure's core form, if it has yet to be compiled or is small enough to inline.
    pub template: Option<Lambda<'gc>>,
    /// Whether it has yet to be compiled. That happens at its first call.
    pub deferred: bool,
    pub outline: Option<Gc<'gc, Outline<'gc>>>,
    pub recipe: Option<Gc<'gc, Recipe<'gc>>>,
}

#[derive(Clone, Copy, Default, Collect)]
#[collect(no_drop)]
pub struct Place<'gc> {
    pub span: Option<Span<'gc>>,
    /// The call that the instruction would have been inside, had it not been inlined.
    pub within: Option<Gc<'gc, InlinedCall<'gc>>>,
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct InlinedCall<'gc> {
    pub callee: Option<Symbol<'gc>>,
    pub caller: Place<'gc>,
    /// The parameters whose arguments are constants. The others are among the code's locals.
    pub constants: Box<[(Symbol<'gc>, Value<'gc>)]>,
}

impl<'gc> Place<'gc> {
    /// This place, and then the places of the inlined calls that it is inside.
    pub fn outwards(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |place| Some(place.within?.caller))
    }

    /// How many inlined calls this is inside.
    pub fn depth(self) -> u8 {
        (self.outwards().take(u8::MAX.into()).count() - 1) as u8
    }
}

/// The instructions from `at` on are right only while `global` keeps its value. After that,
/// the ones at `slow_path` do their job.
#[derive(Collect)]
#[collect(no_drop)]
pub struct Guard<'gc> {
    pub global: Global<'gc>,
    pub at: Position,
    pub slow_path: Position,
    pub failed: Cell<bool>,
}

/// A variable's name, and its slot while the instructions in `from..to` run.
#[derive(Clone, Copy, Collect)]
#[collect(no_drop)]
pub struct Local<'gc> {
    pub name: Symbol<'gc>,
    pub slot: Slot,
    /// How many inlined calls it is inside.
    pub depth: u8,
    pub from: Position,
    pub to: Position,
}

pub struct Fields<'gc> {
    pub instructions: Vec<Instruction<'gc>>,
    /// The number of arguments with which a call needs no further check.
    direct_argc: usize,
    description: Description<'gc>,
    /// A cache for `machine::liveness`.
    pub liveness: OnceCell<Box<[u64]>>,
    /// A cache for `compile::tail`.
    pub always_returns: Cell<Option<bool>>,
    /// Each object that the instructions and the description point to, once. Tracing this is
    /// many times quicker than tracing them.
    references: Box<[Gc<'gc, ()>]>,
    weight: Weight,
}

impl<'gc> Deref for Fields<'gc> {
    type Target = Description<'gc>;

    fn deref(&self) -> &Description<'gc> {
        &self.description
    }
}

impl<'gc> Description<'gc> {
    /// The description of code for `lambda` that has no side tables.
    pub fn of(lambda: Lambda<'gc>) -> Self {
        Description {
            name: lambda.name,
            span: lambda.span,
            arity: lambda.arity(),
            parameters: lambda.parameters.iter().map(|parameter| parameter.name).collect(),
            frame_size: lambda.parameters.len() + 1,
            captures: Box::default(),
            places: Box::default(),
            slow_paths: Box::default(),
            guards: Box::default(),
            locals: Box::default(),
            template: None,
            deferred: false,
            outline: None,
            recipe: None,
        }
    }
}

impl<'gc> Code<'gc> {
    pub fn new(cx: Cx<'gc>, ops: Vec<Op<'gc>>, description: Description<'gc>) -> Self {
        verify(&ops, &description);
        let widest = &cx.host.widest_frame;
        widest.set(widest.get().max(description.frame_size));

        let mut references = References(Vec::new());
        references.trace(&ops);
        references.trace(&description);
        references.0.sort_unstable_by_key(|&object| Gc::as_ptr(object));
        references.0.dedup_by_key(|&mut object| Gc::as_ptr(object));

        let Description { arity, deferred, places, slow_paths, guards, locals, .. } = &description;
        let bytes = ops.len() * size_of::<Instruction>()
            + size_of_val(&**places)
            + size_of_val(&**slow_paths)
            + size_of_val(&**guards)
            + size_of_val(&**locals)
            + size_of_val(&*references.0);
        let code = Code(cx.allocate(Fields {
            instructions: cx.host.router.thread(&ops),
            direct_argc: if arity.min == arity.max && !deferred { arity.min } else { usize::MAX },
            description,
            liveness: OnceCell::new(),
            always_returns: Cell::new(None),
            references: references.0.into(),
            weight: Weight::new(bytes),
        }));
        for guard in &code.guards {
            guard.global.add_dependent(cx, code.into());
        }
        code
    }

    pub fn name(self) -> Option<Symbol<'gc>> {
        self.name
    }

    /// Whether the code is part of cekko and not of the user's program.
    pub fn is_builtin(self) -> bool {
        self.span.is_some_and(|span| span.source.is_builtin())
    }

    #[inline(always)]
    pub fn takes_directly(self, argc: u8) -> bool {
        self.direct_argc == usize::from(argc)
    }

    pub fn ops(self) -> impl DoubleEndedIterator<Item = Op<'gc>> + ExactSizeIterator {
        self.0.as_ref().instructions.iter().map(|it| it.op.get())
    }

    pub fn op(self, position: usize) -> Option<Op<'gc>> {
        self.instructions.get(position).map(|it| it.op.get())
    }

    /// If `position` is in a slow path: where that starts, and the instruction that it stands in for.
    pub fn slow_path_at(self, position: Position) -> Option<(Position, Position)> {
        let slow_paths =
            self.slow_paths.iter().copied().zip(0..).filter(|&(slow_path, _)| slow_path != 0);
        let slow_paths =
            slow_paths.chain(self.guards.iter().map(|guard| (guard.slow_path, guard.at)));
        slow_paths.filter(|&(slow_path, _)| slow_path <= position).max()
    }

    /// The variables in scope at the instruction before `position`, outermost first. A slow path
    /// is in the scope of the instruction that it stands in for.
    pub fn locals_at(self, position: usize) -> impl Iterator<Item = &'gc Local<'gc>> {
        let fields = self.0.as_ref();
        let position = position.saturating_sub(1) as Position;
        let at = self.slow_path_at(position).map_or(position, |(_, at)| at);
        fields.locals.iter().filter(move |local| (local.from..local.to).contains(&at))
    }

    pub fn bytes(self) -> usize {
        meter::object_bytes(size_of::<Fields>()) + self.weight.get()
    }

    /// Sends every use of `global`'s old value on its slow path. The instructions are changed in
    /// place, so this reaches calls that are already waiting in some continuation.
    pub(super) fn stop_assuming(self, cx: Cx<'gc>, global: Global<'gc>) {
        for guard in self.guards.iter().rev() {
            guard.failed.set(guard.failed.get() || guard.global == global);
            if guard.failed.get() {
                let to = guard.slow_path as Offset - guard.at as Offset - 1;
                cx.host.router.rewrite(&self.instructions, guard.at as usize, Op::Jump { to });
            }
        }
    }
}

fn verify(ops: &[Op], description: &Description) {
    let inside = |position: i64| (0..ops.len() as i64).contains(&position);
    let guarded = description.guards.iter().map(|guard| &guard.slow_path);
    assert!(ops.last().is_some_and(|op| !op.falls_through()), "code runs off its end");
    let shares_base =
        |op: &Op| matches!(op, Op::Call { base: 0, .. } | Op::CallGlobal { base: 0, .. });
    assert!(!ops.iter().any(shares_base), "a callee's frame starts at its caller's base");
    assert!(
        description.slow_paths.iter().chain(guarded).all(|&slow_path| inside(slow_path.into()))
    );
}

struct References<'gc>(Vec<Gc<'gc, ()>>);

impl<'gc> Trace<'gc> for References<'gc> {
    fn trace_gc(&mut self, object: Gc<'gc, ()>) {
        if self.0.last().is_none_or(|&last| !Gc::ptr_eq(last, object)) {
            self.0.push(object);
        }
    }

    fn trace_gc_weak(&mut self, _: GcWeak<'gc, ()>) {
        unreachable!("code holds no weak pointer");
    }
}

// SAFETY: `references` holds every pointer in the other fields. The only instruction that is
// written later is a jump, which holds none.
unsafe impl<'gc> Collect<'gc> for Fields<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        meter::count_traced(self.references.len());
        cc.trace(&self.references);
    }
}
