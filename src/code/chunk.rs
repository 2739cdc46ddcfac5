//! The compiled body of a procedure, with the side tables that tie it to its source.
//!
//! Invariant: the instructions have passed `verify`, and never change. Once the code is threaded,
//! each holds the right routine and a target inside the code. One more stands after the last, so
//! that a position just past the end is the address of an instruction too.

#![allow(unsafe_code)]

use std::cell::{Cell, OnceCell};
use std::ops::Deref;

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc, GcWeak};

use super::Global;
use super::form::Lambda;
use super::instruction::{Instruction, Routines};
use super::op::{Offset, Op, Slot};
use super::outline::{Outline, Recipe};
use super::verify::verify;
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
    /// Whether it was compiled for debugging, and so its frames keep every slot.
    pub is_debuggable: bool,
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
    /// Where the callee is defined.
    pub span: Option<Span<'gc>>,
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
    instructions: Box<[Instruction<'gc>]>,
    routines: Cell<Option<&'static Routines>>,
    metered: OnceCell<Box<[bool]>>,
    has_failed_guard: Cell<bool>,
    /// The number of arguments with which a call needs no further check, once it is threaded.
    direct_argc: Cell<usize>,
    description: Description<'gc>,
    /// A cache for `liveness`.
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
            is_debuggable: false,
            outline: None,
            recipe: None,
        }
    }
}

impl<'gc> Code<'gc> {
    pub fn new(cx: Cx<'gc>, ops: Vec<Op<'gc>>, description: Description<'gc>) -> Self {
        verify(&ops, &description);

        let mut references = References(Vec::new());
        references.trace(&ops);
        references.trace(&description);
        references.0.sort_unstable_by_key(|&object| Gc::as_ptr(object));
        references.0.dedup_by_key(|&mut object| Gc::as_ptr(object));

        let Description { places, slow_paths, guards, locals, .. } = &description;
        let bytes = (ops.len() + 1) * size_of::<Instruction>()
            + size_of_val(&**places)
            + size_of_val(&**slow_paths)
            + size_of_val(&**guards)
            + size_of_val(&**locals)
            + size_of_val(&*references.0);
        let code = Code(cx.allocate(Fields {
            instructions: ops.into_iter().chain([Op::Underflow]).map(Instruction::new).collect(),
            routines: Cell::new(None),
            metered: OnceCell::new(),
            has_failed_guard: Cell::new(false),
            direct_argc: Cell::new(usize::MAX),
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
        self.direct_argc.get() == usize::from(argc)
    }

    #[inline(always)]
    pub fn instructions(self) -> &'gc [Instruction<'gc>] {
        &self.0.as_ref().instructions
    }

    pub fn ops(self) -> impl DoubleEndedIterator<Item = Op<'gc>> + ExactSizeIterator {
        (0..self.instructions.len() - 1).map(move |position| self.effective_op(position))
    }

    pub fn op(self, position: usize) -> Option<Op<'gc>> {
        (position < self.instructions.len() - 1).then(|| self.effective_op(position))
    }

    /// An instruction whose guard has failed is as good as a jump to that guard's slow path.
    fn effective_op(self, position: usize) -> Op<'gc> {
        match self.redirection(position) {
            Some(slow_path) => Op::Jump { to: slow_path as Offset - position as Offset - 1 },
            None => *self.instructions[position].op(),
        }
    }

    /// The slow path of the outermost guard that has failed at `position`.
    #[inline]
    pub fn redirection(self, position: usize) -> Option<usize> {
        if !self.has_failed_guard.get() {
            return None;
        }
        let guards = &self.guards[self.guards.partition_point(|it| (it.at as usize) < position)..];
        let mut here = guards.iter().take_while(|guard| guard.at as usize == position);
        here.find(|guard| guard.failed.get()).map(|guard| guard.slow_path as usize)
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

    #[inline(always)]
    pub fn is_threaded(self) -> bool {
        self.routines.get().is_some()
    }

    /// Gives each instruction its routine. The machine does this before it first enters the code.
    ///
    /// # Safety
    ///
    /// `routines` must be those of `machine::dispatch`.
    pub unsafe fn thread(self, cx: Cx<'gc>, routines: &'static Routines) {
        cx.host.widest_frame.update(|widest| widest.max(self.frame_size));
        self.routines.set(Some(routines));
        if routines.metered.is_some() {
            self.metered.get_or_init(|| self.places_to_meter());
        }
        (0..self.instructions.len()).for_each(|position| self.link(position));
        if self.arity.min == self.arity.max && !self.deferred {
            self.direct_argc.set(self.arity.min);
        }
    }

    /// Control cannot go far without coming to one of these: the start, the target of a jump, and
    /// every so many instructions of straight code.
    fn places_to_meter(self) -> Box<[bool]> {
        let mut places: Box<_> =
            (0..self.instructions.len()).map(|it| it.is_multiple_of(16)).collect();
        let targets = self.ops().enumerate().filter_map(|(position, op)| op.target(position));
        targets.for_each(|target| places[target] = true);
        places
    }

    fn link(self, position: usize) {
        let Some(routines) = self.routines.get() else { return };
        let (instruction, first) = (&self.instructions[position], self.instructions.as_ptr());
        let Some(op) = self.op(position) else {
            return instruction.link(routines.end, instruction);
        };
        let special = |at: usize| match self.redirection(at) {
            Some(_) => Some(routines.redirect),
            None => {
                routines.metered.filter(|_| self.metered.get().is_some_and(|places| places[at]))
            }
        };
        let next = self.op(position + 1).filter(|_| special(position + 1).is_none());
        let routine =
            special(position).unwrap_or_else(|| (routines.of)(op.into(), next.map(Into::into)));
        instruction.link(routine, first.wrapping_add(op.target(position).unwrap_or(position)));
    }

    /// Sends every use of `global`'s old value down its slow path. The routines are changed in
    /// place, so this reaches calls that are already waiting in some continuation.
    pub(super) fn stop_assuming(self, global: Global<'gc>) {
        for guard in self.guards.iter().filter(|guard| guard.global == global) {
            guard.failed.set(true);
            self.has_failed_guard.set(true);
            // The routine of the instruction before may have covered this one too.
            (guard.at.saturating_sub(1)..=guard.at)
                .for_each(|position| self.link(position as usize));
        }
    }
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

// SAFETY: `references` holds every pointer in the other fields. None of them is written later.
unsafe impl<'gc> Collect<'gc> for Fields<'gc> {
    fn trace<C: Trace<'gc>>(&self, cc: &mut C) {
        meter::count_traced(self.references.len());
        cc.trace(&self.references);
    }
}
