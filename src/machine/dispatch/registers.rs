//! The machine's state for as long as it makes transitions without help, and the moves that
//! calls and returns are made of.

// Calls and returns do not check the bounds of the frames. See `docs/architecture.md`.
#![allow(unsafe_code)]

use super::call::blame;
use super::control::{Control, Cursor};
use super::frames::{Frame, Top};
use super::slots::{Base, Window};
use super::{Fuel, Machine, dispatch};
use crate::code::global::Entry;
use crate::code::op::Slot;
use crate::value::builtin::Builtin;
use crate::value::{Cx, Fault, Outcome, Value};

pub struct Turn<'gc> {
    pub cx: Cx<'gc>,
    /// Of these two, only the code is kept up to date during the turn. The position and the
    /// frame travel from one transition to the next as a [`Cursor`] and a [`Window`].
    pub control: Control<'gc>,
    pub base: Base<'gc>,
    /// The active frames of the continuation.
    pub kont: Top<'gc>,
    /// The highest base that a callee's frame may have.
    pub limit: Base<'gc>,
    pub fuel: Fuel,
    /// What went wrong in a builtin.
    pub fault: Option<Fault<'gc>>,
    /// Room to put two arguments side by side.
    pub pair: [Value<'gc>; 2],
}

/// Where control is after a transition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Next,
    Jumped,
    /// The instruction cannot handle its operands, and its slow path must.
    SlowPath,
    /// The instruction has done nothing, and needs a slow path.
    Help,
    /// A builtin has failed.
    Failed,
    OutOfFuel,
}

#[inline(always)]
pub fn rare(flow: Flow) -> Flow {
    std::hint::cold_path();
    flow
}

#[inline(always)]
pub fn help() -> Flow {
    rare(Flow::Help)
}

impl<'gc> Machine<'gc> {
    /// Makes transitions until one of them cannot go on, or just one if `SINGLE` is set.
    #[inline(always)]
    pub(super) fn take_turn<const SINGLE: bool>(
        &mut self,
        cx: Cx<'gc>,
        fuel: &mut Fuel,
    ) -> Outcome<'gc, Flow> {
        let frames = &mut self.kont.active;
        let mut turn = Turn {
            cx,
            control: self.control,
            base: self.env.frame().base(),
            kont: frames.top(self.env.limit + 1),
            limit: self.env.slots.base(self.env.limit),
            fuel: *fuel,
            fault: None,
            pair: [Value::BLANK; 2],
        };
        let flow = if SINGLE { dispatch::run_one(&mut turn) } else { dispatch::run(&mut turn) };
        // SAFETY: the frames have been borrowed all along.
        unsafe { frames.set_top(turn.kont) };
        (self.control, *fuel) = (turn.control, turn.fuel);
        self.env.base = self.env.slots.position(turn.base);
        turn.fault.map_or(Ok(flow), Err)
    }
}

impl<'gc> Turn<'gc> {
    /// Makes the running procedure wait, and returns the frame that starts at its slot `offset`.
    /// Does neither if the active segment must grow or be frozen first.
    #[inline(always)]
    pub fn push(
        &mut self,
        at: Cursor<'gc>,
        env: &Window<'gc>,
        offset: Slot,
    ) -> Option<Window<'gc>> {
        let above = env.above(offset, self.limit)?;
        // SAFETY: each frame starts above the last, and there is room for one at every base.
        unsafe { self.kont.push(Frame { control: self.control.moved_to(at), base: env.base() }) };
        Some(above)
    }

    /// Starts a procedure whose arguments are in their slots.
    #[inline(always)]
    pub fn enter(
        &mut self,
        entry: &Entry<'gc>,
        at: &mut Cursor<'gc>,
        env: &mut Window<'gc>,
    ) -> Flow {
        (*at, env[0]) = (self.control.switch_to(entry.start), entry.closure);
        self.burn()
    }

    /// Returns `value`. Slot 0 of this frame is the slot in which the caller expects it.
    #[inline(always)]
    pub fn resume(
        &mut self,
        value: Value<'gc>,
        at: &mut Cursor<'gc>,
        env: &mut Window<'gc>,
    ) -> Flow {
        env[0] = value;
        // SAFETY: the lowest frame is the sentinel, whose code never returns.
        let frame = unsafe { self.kont.pop() };
        (*at, *env) = (self.control.switch_to(frame.control), frame.base.window());
        Flow::Jumped
    }

    /// Counts a step.
    #[inline(always)]
    pub fn burn(&mut self) -> Flow {
        self.fuel.steps = self.fuel.steps.wrapping_sub(1);
        if self.fuel.steps == 0 { rare(Flow::OutOfFuel) } else { Flow::Jumped }
    }

    /// Stores what a builtin returned. Leaves if it failed, or if it filled the heap.
    #[inline(always)]
    pub fn store(&mut self, outcome: Outcome<'gc>, by: &Builtin, slot: &mut Value<'gc>) -> Flow {
        match outcome {
            Ok(value) => *slot = value,
            Err(fault) => {
                self.keep(fault, by);
                return rare(Flow::Failed);
            }
        }
        if self.fuel.heap_is_full(self.cx) { rare(Flow::OutOfFuel) } else { Flow::Next }
    }

    #[cold]
    #[inline(never)]
    fn keep(&mut self, fault: Fault<'gc>, by: &Builtin) {
        self.fault = Some(blame(fault, by));
    }
}
