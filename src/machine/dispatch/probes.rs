//! The routines that code is threaded with while a profiler is on.
//!
//! A *probe* stands in for the routine of an instruction that can take any time, or that allocates.
//! It stops the machine if the clock ticked or the heap crossed its line during that very
//! instruction. Other code has no probes, and so pays nothing.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::sync::atomic::{AtomicU32, Ordering};

use super::frames::Frames;
use super::registers::{Flow, Registers, Spilled, Window, rare};
use super::routines::{
    FIRSTS, Function, HOPS, IS_THREADED, ROUTINES, SECONDS, execute, go_on, one, routine_at, stop,
};
use crate::code::instruction::{Instruction, Routine, Routines};
use crate::code::op::Op;
use crate::code::op::Opcode::{self, *};
use crate::code::{self, CaseLambda};
use crate::heap::stats::{Probes, Size};
use crate::machine::control::Control;
use crate::machine::env::Env;
use crate::machine::fuel::Fuel;
use crate::value::{Cx, Outcome};

/// The ticks of the profiler's clock that have yet to be put on someone's account.
pub static TICKS: AtomicU32 = AtomicU32::new(0);

thread_local! {
    /// If a probe has stopped the machine: the size of the heap before its instruction.
    static CAUGHT: Cell<Option<Size>> = const { Cell::new(None) };
}

#[inline(always)]
pub fn has_ticked() -> bool {
    #[cfg(target_family = "wasm")]
    tick_by_the_clock();
    TICKS.load(Ordering::Relaxed) != 0
}

/// Why [`run`] has returned.
pub enum Halt {
    /// It has made as many hops as it was asked to.
    Arrived,
    /// A probe has stopped it after an instruction, before which the heap had this size.
    Caught(Size),
    Trap,
    Other,
}

/// As [`super::routines::run`], but returns at a tick too, and after `hops` routines if that is given.
#[inline(always)]
pub fn run<'gc>(
    cx: Cx<'gc>,
    state: (&mut Control<'gc>, &mut Env<'gc>, &mut Frames<'gc>),
    fuel: &mut Fuel,
    mut hops: impl FnMut(u32) -> Option<u32>,
) -> Outcome<'gc, Halt> {
    let mut has_arrived = false;
    let flow = Registers::lend(cx, state, fuel, |spilled| {
        loop {
            let ((control, env), last) = (spilled.load(), hops(HOPS));
            let hops = last.unwrap_or(HOPS).clamp(1, HOPS);
            // SAFETY: `lend` has checked the registers, and each routine keeps their invariant.
            let flow = unsafe { routine_at(control)(control, env, spilled, hops) };
            has_arrived = flow == Flow::Next && last.is_some();
            if !flow.goes_on() || has_arrived || spilled.heap_is_full() || has_ticked() {
                return flow;
            }
        }
    });
    let caught = CAUGHT.take();
    Ok(match (flow?, caught) {
        (_, Some(before)) => Halt::Caught(before),
        (Flow::Trap, _) => Halt::Trap,
        _ if has_arrived => Halt::Arrived,
        _ => Halt::Other,
    })
}

/// Whether the routine that is about to run at `control` is certain to make two transitions.
pub fn is_at_pair(control: Control<'_>) -> bool {
    let (code, at) = (control.code(), control.position());
    code.op(at).zip(code.op(at + 1)).is_some_and(|(first, second)| {
        IS_THREADED
            && FIRSTS.contains(&first.into())
            && SECONDS.contains(&second.into())
            && first.offset().is_none()
    })
}

pub(super) fn routines(probes: Probes, is_metered: bool) -> &'static Routines {
    const TIMING: Routines = Routines { of: routine::<false>, ..ROUTINES };
    const TRACKING: Routines = Routines { of: routine::<true>, ..ROUTINES };
    const METERED: Routines =
        Routines { metered: Some(Routine(metered as Function as *const ())), ..TRACKING };
    match probes {
        _ if is_metered => &METERED,
        Probes::Builtins => &TIMING,
        Probes::Allocations => &TRACKING,
    }
}

fn routine<const TRACKS: bool>(first: Opcode, second: Option<Opcode>) -> Routine {
    let probe = |opcode| -> Option<Function> {
        Some(match opcode {
            Builtin1 => probe::<{ Builtin1 as u8 }, TRACKS>,
            Builtin2 => probe::<{ Builtin2 as u8 }, TRACKS>,
            BuiltinN => probe::<{ BuiltinN as u8 }, TRACKS>,
            Closure if TRACKS => probe::<{ Closure as u8 }, true>,
            Cons if TRACKS => probe::<{ Cons as u8 }, true>,
            NewCell if TRACKS => probe::<{ NewCell as u8 }, true>,
            NewRecord if TRACKS => probe::<{ NewRecord as u8 }, true>,
            TailCall if TRACKS => tail_call::<{ TailCall as u8 }>,
            TailCallGlobal if TRACKS => tail_call::<{ TailCallGlobal as u8 }>,
            _ => return None,
        })
    };
    match probe(first) {
        Some(probe) => Routine(probe as *const ()),
        None => (ROUTINES.of)(first, second.filter(|&second| probe(second).is_none())),
    }
}

unsafe fn probe<'gc, const OPCODE: u8, const TRACKS: bool>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    hops: u32,
) -> Flow {
    // A tick that came earlier is not this instruction's.
    if has_ticked() {
        return stop(control, env, spilled, Flow::OutOfFuel);
    }
    let mut registers = Registers { control, env, spilled };
    let before = if TRACKS { registers.cx().heap_size() } else { Size::default() };
    // SAFETY: see `Function`.
    let mut flow = unsafe { execute::<OPCODE>(&mut registers) };
    if (has_ticked() || (TRACKS && registers.spilled.heap_is_full())) && flow != Flow::Failed {
        CAUGHT.set(Some(before));
        flow = rare(Flow::OutOfFuel);
    }
    // SAFETY: as above.
    unsafe { go_on(flow, registers, hops) }
}

/// Traps if the user's code is about to give up its frame to a library's, so that its line is noted.
unsafe fn tail_call<'gc, const OPCODE: u8>(
    control: *const Instruction<'gc>,
    env: Window<'gc>,
    spilled: &mut Spilled<'gc>,
    hops: u32,
) -> Flow {
    // SAFETY: see `Function`.
    let callee = match unsafe { (*control).op() } {
        Op::TailCall { callee, .. } => Some(env[callee]),
        Op::TailCallGlobal { global, .. } => global.get(),
        _ => None,
    };
    let closure = callee.and_then(|it| it.to().or_else(|| it.to::<CaseLambda>()?.clauses().next()));
    if closure.is_some_and(|it: code::Closure| it.code().is_builtin())
        && !spilled.code().is_builtin()
    {
        return stop(control.wrapping_add(1), env, spilled, Flow::Trap);
    }
    // SAFETY: as above.
    unsafe { one::<OPCODE>(control, env, spilled, hops) }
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
    // SAFETY: see `Function`. `routine` gives one of this folder's for the instruction.
    unsafe {
        let Routine(routine) = routine::<true>(Opcode::from((*control).op()), None);
        std::mem::transmute::<*const (), Function>(routine)(control, env, spilled, hops)
    }
}

/// When the next tick is due, while time is profiled where no thread can keep it.
#[cfg(target_family = "wasm")]
pub static NEXT_TICK: std::sync::Mutex<Option<web_time::Instant>> = std::sync::Mutex::new(None);

#[cfg(target_family = "wasm")]
fn tick_by_the_clock() {
    if let Ok(Some(due)) = NEXT_TICK.lock().as_deref_mut() {
        while *due <= web_time::Instant::now() {
            *due += web_time::Duration::from_millis(1);
            TICKS.fetch_add(1, Ordering::Relaxed);
        }
    }
}
