//! Threaded code: how the machine gets from one transition to the next.
//!
//! A loop round `step::transition` would do. But a processor runs the
//! same `match` much faster when it is cut into *routines*: one small function for each
//! arm, which ends by jumping straight to the routine of the next instruction. A few kinds of
//! instruction make up most code, so each pair of those has a routine too, which saves a jump.
//!
//! Rust does not promise to turn a call in tail position into a jump, though an optimised build
//! for the usual processors does. So routines count their hops, and go back to [`run`] before the
//! stack could grow far. For any other build, `build.rs` chooses the plain loop: see [`looping`].
//!
//! Invariant: an instruction's routine is the one for its kind, or for it and its successor.

#![allow(unsafe_code)]

use std::hint::assert_unchecked;
use std::mem::transmute;
use std::ptr::fn_addr_eq;

use seq_macro::seq;
use strum::VariantArray;

use super::frames::Frames;
use super::registers::{Flow, Registers, Spilled, Window, rare};
use crate::code::Code;
use crate::code::instruction::{Instruction, Routine, Routines};
use crate::code::op::Opcode::{self, *};
use crate::machine::control::Control;
use crate::machine::env::Env;
use crate::machine::fuel::Fuel;
use crate::machine::step::transition;
use crate::value::{Cx, Outcome};

/// The hot registers are arguments, so they stay in the processor's own.
///
/// # Safety
///
/// The registers must keep their invariant, and this must be a routine for the instruction.
pub(super) type Function =
    for<'gc> unsafe fn(*const Instruction<'gc>, Window<'gc>, &mut Spilled<'gc>, u32) -> Flow;

pub(super) const IS_THREADED: bool = cfg!(threaded_code);

/// How many routines may follow each other before one returns.
pub(super) const HOPS: u32 = if IS_THREADED && cfg!(debug_assertions) { 16 } else { 1024 };

/// The instructions that share a routine with a following one from [`SECONDS`]. None of them can
/// redefine a global, which might redirect that instruction.
#[rustfmt::skip]
pub(super) const FIRSTS: [Opcode; 28] = [
    Const, Move, Move2, GetGlobal, GetCell, Unpack, Add, AddK, Sub, SubK, Mul, Cons, Car, Cdr,
    Path, VectorRef, VectorRefK, VectorSet, RecordRef, IfTrue, IfLess, IfLessEq, IfNumEq, IfLessK,
    IfNumEqK, IfEq, IfEqK, IfPair,
];

#[rustfmt::skip]
pub(super) const SECONDS: [Opcode; 32] = [
    Const, Move, Move2, GetGlobal, GetCell, Loop, Call, CallGlobal, TailCall, TailCallGlobal,
    Return, ReturnK, Add, AddK, Sub, SubK, Mul, Cons, Car, Cdr, Path, VectorRef, VectorRefK,
    VectorSet, RecordRef, IfTrue, IfLess, IfNumEq, IfNumEqK, IfEq, IfEqK, IfPair,
];

static ONES: [Function; 96] = seq!(N in 0..96 { [#(one::<N>,)*] });
static TWOS: [[Function; SECONDS.len()]; FIRSTS.len()] = seq!(F in 0..28 {
    [#(seq!(S in 0..32 { [#(two::<{ FIRSTS[F] as u8 }, { SECONDS[S] as u8 }>,)*] }),)*]
});
const _: () = assert!(Opcode::VARIANTS.len() <= ONES.len());

pub(super) const ROUTINES: Routines = Routines {
    of: |first, second| {
        if !IS_THREADED {
            return Routine(looping as Function as *const ());
        }
        let row = FIRSTS.iter().position(|&it| it == first);
        let column = SECONDS.iter().position(|&it| Some(it) == second);
        let pair = row.zip(column).map(|(row, column)| TWOS[row][column]);
        Routine(pair.unwrap_or(ONES[first as usize]) as *const ())
    },
    redirect: Routine(redirect as Function as *const ()),
    metered: None,
    end: Routine(end as Function as *const ()),
};
pub(super) const METERED: Routines =
    Routines { metered: Some(Routine(metered as Function as *const ())), ..ROUTINES };

/// Makes transitions until one of them cannot go on, or just one if `SINGLE` is set.
#[inline(always)]
pub fn run<'gc, const SINGLE: bool>(
    cx: Cx<'gc>,
    state: (&mut Control<'gc>, &mut Env<'gc>, &mut Frames<'gc>),
    fuel: &mut Fuel,
) -> Outcome<'gc, Flow> {
    let (code, position) = (state.0.code(), state.0.position());
    if SINGLE {
        cx.host.budget.work.overspend(1);
    }
    Registers::lend(cx, state, fuel, |spilled| {
        loop {
            let (control, env) = spilled.load();
            // SAFETY: `lend` has checked the registers, and each routine keeps their invariant.
            let flow = unsafe {
                if SINGLE {
                    return alone(code, position)(control, env, spilled, 1);
                }
                routine_at(control)(control, env, spilled, HOPS)
            };
            // Instructions such as `Cons` do not look at the heap's size. This bounds what they add.
            if !flow.goes_on() || spilled.heap_is_full() {
                return flow;
            }
        }
    })
}

/// The routine that makes the transition at `position`, and not the one after it.
fn alone(code: Code<'_>, position: usize) -> Function {
    match code.op(position) {
        None => end,
        Some(_) if code.redirection(position).is_some() => redirect,
        Some(op) => ONES[Opcode::from(op) as usize],
    }
}

/// # Safety
///
/// `control` must point at an instruction of threaded code.
#[inline(always)]
pub(super) unsafe fn routine_at(control: *const Instruction<'_>) -> Function {
    // SAFETY: code is threaded only with this module's routines.
    unsafe { transmute::<*const (), Function>((*control).routine().0) }
}

pub(super) unsafe fn one<'gc, const OPCODE: u8>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    hops: u32,
) -> Flow {
    let mut registers = Registers { control, env, spilled };
    // SAFETY: see `Function`.
    unsafe {
        let flow = execute::<OPCODE>(&mut registers);
        go_on(flow, registers, hops)
    }
}

unsafe fn two<'gc, const FIRST: u8, const SECOND: u8>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    hops: u32,
) -> Flow {
    let mut registers = Registers { control, env, spilled };
    // SAFETY: see `Function`. After `Next`, control is at the second instruction.
    unsafe {
        match execute::<FIRST>(&mut registers) {
            Flow::Next => {}
            flow => return go_on(flow, registers, hops),
        }
        let flow = execute::<SECOND>(&mut registers);
        go_on(flow, registers, hops)
    }
}

/// The routine of every ordinary instruction, where code is not threaded. It is a loop round the
/// `match`, which takes no stack and which browsers run faster.
unsafe fn looping<'gc>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    mut hops: u32,
) -> Flow {
    let mut registers = Registers { control, env, spilled };
    // SAFETY: see `Function`. An instruction that has this routine is an ordinary one.
    unsafe {
        loop {
            let flow = seq!(N in 0..96 {
                match Opcode::from((*registers.control).op()) as u8 {
                    #(N => execute::<N>(&mut registers),)*
                    _ => unreachable!("there are no more kinds of instruction"),
                }
            });
            hops -= 1;
            let stays = matches!(flow, Flow::Next | Flow::Jump | Flow::Entered | Flow::Return)
                && hops > 0
                && fn_addr_eq(routine_at(registers.control), looping as Function);
            if !stays {
                return go_on(flow, registers, 1);
            }
        }
    }
}

unsafe fn redirect<'gc>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    hops: u32,
) -> Flow {
    // SAFETY: see `Function`. A target is an instruction of the same code.
    unsafe { go_on(Flow::Jump, Registers { control: (*control).target(), env, spilled }, hops) }
}

unsafe fn metered<'gc>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    hops: u32,
) -> Flow {
    if spilled.is_out_of_work() {
        return stop(control, env, spilled, Flow::Failed);
    }
    // SAFETY: see `Function`.
    unsafe { ONES[Opcode::from((*control).op()) as usize](control, env, spilled, hops) }
}

fn end<'gc>(_: *const Instruction<'gc>, _: Window<'gc>, _: &mut Spilled<'gc>, _: u32) -> Flow {
    unreachable!("verified code does not run off its end")
}

/// Fetches an instruction, makes its transition, and moves control to what follows.
///
/// # Safety
///
/// The instruction must be of the kind `OPCODE`.
#[inline(always)]
pub(super) unsafe fn execute<const OPCODE: u8>(registers: &mut Registers<'_, '_>) -> Flow {
    // SAFETY: the instruction is not the one that stands after the last, so it has a successor.
    let (instruction, next) = unsafe { (&*registers.control, registers.control.add(1)) };
    // SAFETY: the caller promises this. The compiler then drops the test that `transition` makes.
    unsafe { assert_unchecked(Opcode::from(instruction.op()) as u8 == OPCODE) };
    registers.control = next;
    if OPCODE == Underflow as u8 {
        return rare(Flow::Trap);
    }
    let flow = transition::<OPCODE>(instruction.op(), registers);
    match flow {
        Flow::Next => registers.control = next,
        Flow::Jump => registers.control = instruction.target(),
        Flow::Loop => {
            registers.control = instruction.target();
            return registers.burn();
        }
        // SAFETY: only `Underflow` runs once the sentinel has been popped, and that traps.
        Flow::Return => unsafe { registers.pop() },
        _ => {}
    }
    flow
}

/// # Safety
///
/// The registers must keep their invariant.
#[inline(always)]
pub(super) unsafe fn go_on(flow: Flow, registers: Registers<'_, '_>, hops: u32) -> Flow {
    let Registers { control, env, spilled } = registers;
    match flow {
        Flow::Next | Flow::Jump | Flow::Loop | Flow::Entered | Flow::Return => {
            match if IS_THREADED { hops.wrapping_sub(1) } else { 0 } {
                0 => stop(control, env, spilled, Flow::Next),
                // SAFETY: the caller promises that control is at an instruction.
                hops => unsafe { routine_at(control)(control, env, spilled, hops) },
            }
        }
        Flow::SlowPath => slow_path(control, env, spilled),
        Flow::Trap | Flow::Failed | Flow::OutOfFuel => stop(control, env, spilled, flow),
    }
}

#[cold]
#[inline(never)]
pub(super) fn stop<'gc>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    flow: Flow,
) -> Flow {
    spilled.save(control, env);
    // Were the result known here, the compiler would call this and return it, not jump here.
    std::hint::black_box(flow)
}

#[cold]
#[inline(never)]
fn slow_path<'gc>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
) -> Flow {
    spilled.save(control, env);
    spilled.take_slow_path();
    std::hint::black_box(Flow::Jump)
}
