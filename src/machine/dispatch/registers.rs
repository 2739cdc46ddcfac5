//! The machine's registers in the form that the processor keeps them in, as addresses, and the
//! moves that calls and returns are made of.
//!
//! Nothing here checks a bound. It rests on three checks that are made once: `code::verify` on
//! all code, [`Frames`] on each frame that it is given, and [`Registers::lend`] on the rest.
//!
//! Invariant: `control` points at an instruction of threaded code. `env` starts at or below
//! `limit`, and the slots reach past `limit` by the widest frame there is. There is room for a
//! waiting frame at every base up to `limit`.

#![allow(unsafe_code)]

use std::borrow::Borrow;
use std::ops::{Index, IndexMut};
use std::slice;

use super::frames::{Frame, Frames, Saved};
use crate::code::global::Entry;
use crate::code::instruction::Instruction;
use crate::code::op::{Slot, Transfer};
use crate::code::{Closure, Code};
use crate::machine::control::Control;
use crate::machine::env::Env;
use crate::machine::fuel::Fuel;
use crate::value::{Cx, Fault, Outcome, Value};

/// What follows a transition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Next,
    /// The instruction's target.
    Jump,
    /// The same, and that counts as a step.
    Loop,
    /// The procedure that has just been entered.
    Entered,
    /// The frame that waits for the value in slot 0.
    Return,
    /// The instruction cannot handle its operands, and its slow path must.
    SlowPath,
    /// The instruction has done nothing, and leaves its work to `Machine::trap`.
    Trap,
    /// A builtin has failed, or the work is used up.
    Failed,
    OutOfFuel,
}

impl Flow {
    /// Whether the routines have returned only because their hops ran out, or for a slow path.
    #[inline(always)]
    pub fn goes_on(self) -> bool {
        matches!(self, Flow::Next | Flow::Jump)
    }
}

#[inline(always)]
pub fn rare(flow: Flow) -> Flow {
    std::hint::cold_path();
    flow
}

pub struct Registers<'a, 'gc> {
    pub(super) control: *const Instruction<'gc>,
    pub env: Window<'gc>,
    pub(super) spilled: &'a mut Spilled<'gc>,
}

/// The registers that stay in memory.
pub(super) struct Spilled<'gc> {
    cx: Cx<'gc>,
    /// Its code is always the running one. The rest is written only when the routines stop.
    running: Saved<'gc>,
    /// The end of the active frames.
    kont: *mut Saved<'gc>,
    /// The highest base that a callee's frame may have.
    limit: *mut Value<'gc>,
    fuel: Fuel,
    fault: Option<Fault<'gc>>,
    /// Room to put two arguments side by side.
    pair: [Value<'gc>; 2],
}

impl<'a, 'gc> Registers<'a, 'gc> {
    /// Lends the machine's state to `run`, and takes it back.
    #[inline(always)]
    pub(super) fn lend(
        cx: Cx<'gc>,
        (control, env, frames): (&mut Control<'gc>, &mut Env<'gc>, &mut Frames<'gc>),
        fuel: &mut Fuel,
        run: impl FnOnce(&mut Spilled<'gc>) -> Flow,
    ) -> Outcome<'gc, Flow> {
        let (origin, limit) = (env.slots_mut_ptr(), env.limit());
        assert!(origin.cast() == frames.sentinel.slots, "the frames are another machine's");
        assert!(env.base.max(limit) + cx.host.widest_frame.get() <= env.slots().len());
        let running = Saved::new(Frame { control: *control, base: env.base }, origin.cast());
        assert!(frames.len() <= env.base && frames.saved[frames.len()].slots <= running.slots);
        frames.saved.reserve((limit + 1).saturating_sub(frames.saved.len()));

        let first = frames.saved.as_mut_ptr();
        let mut spilled = Spilled {
            cx,
            running,
            kont: first.wrapping_add(frames.saved.len()),
            limit: origin.wrapping_add(limit),
            fuel: *fuel,
            fault: None,
            pair: [Value::BLANK; 2],
        };
        let flow = run(&mut spilled);

        // SAFETY: every frame below `kont` has been written. If the sentinel has been popped, it
        // is still in its place, and this puts it back.
        unsafe { frames.saved.set_len(spilled.kont.offset_from_unsigned(first).max(1)) };
        let running = spilled.running.frame(origin.cast());
        (*control, env.base, *fuel) = (running.control, running.base, spilled.fuel);
        spilled.fault.map_or(Ok(flow), Err)
    }

    #[inline(always)]
    pub fn cx(&self) -> Cx<'gc> {
        self.spilled.cx
    }

    /// Whether a callee's frame may start at the slot `offset`. If not, the active segment must
    /// grow or be frozen first.
    #[inline(always)]
    pub fn has_room(&self, offset: Slot) -> bool {
        self.env.0.wrapping_add(offset.into()) <= self.spilled.limit
    }

    /// Makes the running procedure wait, and moves to the frame that starts at its slot `offset`.
    #[inline(always)]
    pub fn push(&mut self, offset: Slot) {
        assert!(self.has_room(offset));
        debug_assert!(offset > 0);
        let (Spilled { kont, running, .. }, slots) = (&mut *self.spilled, self.env.0.cast());
        // SAFETY: a verified call starts its frame above this one, so there is room for it.
        unsafe {
            kont.write(Saved { code: running.code, instruction: self.control.cast(), slots });
            *kont = kont.add(1);
        }
        self.env.0 = self.env.0.wrapping_add(offset.into());
    }

    /// Starts a procedure whose arguments are in their slots.
    #[inline(always)]
    pub fn enter(&mut self, entry: Entry<'gc>) -> Flow {
        (self.spilled.running.code, self.control) = entry.start();
        self.env[0] = entry.closure();
        self.burn()
    }

    /// Goes back to the frame that waits.
    ///
    /// # Safety
    ///
    /// The sentinel must not have been popped.
    #[inline(always)]
    pub(super) unsafe fn pop(&mut self) {
        // SAFETY: there is a frame, if only the sentinel.
        let frame = unsafe {
            self.spilled.kont = self.spilled.kont.sub(1);
            self.spilled.kont.read()
        };
        self.spilled.running.code = frame.code;
        (self.control, self.env.0) = (frame.instruction.cast(), frame.slots.cast());
    }

    /// Counts a step.
    #[inline(always)]
    pub(super) fn burn(&mut self) -> Flow {
        let steps = &mut self.spilled.fuel.steps;
        *steps = steps.wrapping_sub(1);
        if *steps == 0 { rare(Flow::OutOfFuel) } else { Flow::Entered }
    }

    /// Stores the result of something that may have allocated any amount. Stops if it failed, or if
    /// it filled the heap.
    #[inline(always)]
    pub fn store(&mut self, outcome: Outcome<'gc>, dst: Slot) -> Flow {
        match outcome {
            Ok(value) => self.env[dst] = value,
            Err(fault) => {
                self.spilled.keep(fault);
                return rare(Flow::Failed);
            }
        }
        if self.spilled.heap_is_full() { rare(Flow::OutOfFuel) } else { Flow::Next }
    }

    /// The values of two slots, side by side. A routine that lent out a local of its own for this
    /// could not end with a jump.
    #[inline(always)]
    pub fn pair(&mut self, a: Slot, b: Slot) -> &[Value<'gc>] {
        self.spilled.pair = [self.env[a], self.env[b]];
        &self.spilled.pair
    }

    /// A closure of `code` that captures slots of this frame.
    #[inline(always)]
    pub fn closure(&self, code: Code<'gc>) -> Value<'gc> {
        #[inline(never)]
        fn out_of_line<'gc>(cx: Cx<'gc>, code: Code<'gc>, env: Window<'gc>) -> Value<'gc> {
            let captures = &*code.captures;
            Closure::new(cx, code, captures.len(), |i| env[captures[i]]).into()
        }
        out_of_line(self.cx(), code, Window(self.env.0))
    }
}

impl<'gc> Spilled<'gc> {
    /// The two registers that travel from routine to routine, as they were last saved.
    #[inline(always)]
    pub fn load(&self) -> (*const Instruction<'gc>, Window<'gc>) {
        (self.running.instruction.cast(), Window(self.running.slots.cast()))
    }

    #[inline(always)]
    pub fn save(&mut self, control: *const Instruction<'gc>, env: Window<'gc>) {
        (self.running.instruction, self.running.slots) = (control.cast(), env.0.cast());
    }

    pub fn code(&self) -> Code<'gc> {
        self.running.code
    }

    /// Moves the saved control to the slow path of the instruction just fetched.
    pub fn take_slow_path(&mut self) {
        let origin = self.running.slots;
        let frame = self.running.frame(origin);
        self.running = Saved::new(Frame { control: frame.control.slow_path(), ..frame }, origin);
    }

    #[inline(always)]
    pub fn heap_is_full(&self) -> bool {
        self.fuel.heap_is_full(self.cx)
    }

    /// Counts a unit of work.
    #[inline(always)]
    pub fn is_out_of_work(&mut self) -> bool {
        self.cx.check_interrupt().map_err(|fault| self.keep(fault)).is_err()
    }

    #[cold]
    #[inline(never)]
    fn keep(&mut self, fault: Fault<'gc>) {
        self.fault = Some(fault);
    }
}

/// The running procedure's slots. Only a transition sees one, and indexes it by the operands of its
/// instruction, which have been verified.
pub struct Window<'gc>(*mut Value<'gc>);

impl<'gc> Window<'gc> {
    #[inline(always)]
    pub fn transfer(&mut self, Transfer { dst, src }: Transfer) {
        self[dst] = self[src];
    }

    /// Stores `values` in the `count` slots from `first` on.
    #[inline(always)]
    pub fn fill(&mut self, first: Slot, count: u16, values: impl Iterator<Item = Value<'gc>>) {
        for (slot, value) in (usize::from(first)..).zip(values.take(count.into())) {
            // There are few of them. A volatile store keeps the compiler from vectorising this.
            // SAFETY: as in `index`.
            unsafe { self.0.add(slot).write_volatile(value) };
        }
    }

    /// `count` slots from `first` on.
    #[inline(always)]
    pub fn run(&self, first: Slot, count: u8) -> &[Value<'gc>] {
        // SAFETY: as in `index`.
        unsafe { slice::from_raw_parts(self.0.add(first.into()), count.into()) }
    }
}

impl<'gc, S: Borrow<Slot>> Index<S> for Window<'gc> {
    type Output = Value<'gc>;

    #[inline(always)]
    fn index(&self, slot: S) -> &Value<'gc> {
        // SAFETY: the slot is inside its frame, and the frame inside the environment.
        unsafe { &*self.0.add((*slot.borrow()).into()) }
    }
}

impl<'gc, S: Borrow<Slot>> IndexMut<S> for Window<'gc> {
    #[inline(always)]
    fn index_mut(&mut self, slot: S) -> &mut Value<'gc> {
        // SAFETY: as in `index`.
        unsafe { &mut *self.0.add((*slot.borrow()).into()) }
    }
}
