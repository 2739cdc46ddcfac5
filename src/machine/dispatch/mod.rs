//! Threaded code: how the machine gets from one transition to the next.
//!
//! A loop round `step::transition` would do, and is what a trace uses. But a processor runs the
//! same `match` much faster when it is cut into *routines*: one small function for each
//! arm, which ends by jumping straight to the routine of the next instruction. A few kinds of
//! instruction make up most code, so each pair of those has a routine too, which saves a jump.
//!
//! Rust does not promise to turn a call in tail position into a jump, though an optimised build
//! does. So routines count their hops, and go back to [`run`] before the stack could grow far.
//!
//! Invariant: an instruction holds the routine that [`route`] gives for it and its successor.

#![allow(unsafe_code)]

use std::mem::transmute;

use seq_macro::seq;
use strum::VariantArray;

use super::control::Cursor;
use super::registers::{Flow, Turn};
use super::slots::Window;
use super::step::transition;
use crate::code::instruction::Routine;
use crate::code::op::Opcode::{self, *};

/// The hot registers are arguments, so they stay in the processor's own.
type Function = for<'gc> fn(Cursor<'gc>, Window<'gc>, &mut Turn<'gc>, u32) -> Flow;

/// How many routines may follow each other before one returns.
const HOPS: u32 = if cfg!(debug_assertions) { 16 } else { 1024 };

/// The instructions that share a routine with a following one from [`SECONDS`]. None of them can
/// redefine a global, which might rewrite that instruction.
#[rustfmt::skip]
const FIRSTS: [Opcode; 28] = [
    Const, Move, Move2, GetGlobal, GetCell, Unpack, Add, AddK, Sub, SubK, Mul, Cons, Car, Cdr,
    Path, VectorRef, VectorRefK, VectorSet, RecordRef, IfTrue, IfLess, IfLessEq, IfNumEq, IfLessK,
    IfNumEqK, IfEq, IfEqK, IfPair,
];

#[rustfmt::skip]
const SECONDS: [Opcode; 32] = [
    Const, Move, Move2, GetGlobal, GetCell, Loop, Call, CallGlobal, TailCall, TailCallGlobal,
    Return, ReturnK, Add, AddK, Sub, SubK, Mul, Cons, Car, Cdr, Path, VectorRef, VectorRefK,
    VectorSet, RecordRef, IfTrue, IfLess, IfNumEq, IfNumEqK, IfEq, IfEqK, IfPair,
];

static ONES: [Function; 96] = seq!(N in 0..96 { [#(one::<N>,)*] });
static TWOS: [[Function; SECONDS.len()]; FIRSTS.len()] = seq!(F in 0..28 {
    [#(seq!(S in 0..32 { [#(two::<{ FIRSTS[F] as u8 }, { SECONDS[S] as u8 }>,)*] }),)*]
});
const _: () = assert!(Opcode::VARIANTS.len() <= ONES.len());

/// The routine for an instruction of the kind `first`, with one of the kind `second` after it.
pub fn route(first: Opcode, second: Option<Opcode>) -> Routine {
    let row = FIRSTS.iter().position(|&it| it == first);
    let column = SECONDS.iter().position(|&it| Some(it) == second);
    let function = row.zip(column).map_or(ONES[first as usize], |(row, column)| TWOS[row][column]);
    Routine(function as *const ())
}

/// Makes transitions until one of them cannot go on.
#[inline]
pub(super) fn run(turn: &mut Turn<'_>) -> Flow {
    loop {
        let cursor = turn.control.cursor();
        match routine_at(cursor)(cursor, turn.base.window(), turn, HOPS) {
            Flow::Next => {}
            flow => return flow,
        }
    }
}

/// Makes one transition, of whatever kind.
pub(super) fn run_one(turn: &mut Turn<'_>) -> Flow {
    one::<ANY>(turn.control.cursor(), turn.base.window(), turn, 1)
}

#[inline(always)]
fn routine_at(cursor: Cursor<'_>) -> Function {
    // SAFETY: a machine runs only the code of its own interpreter, whose router is `route`.
    unsafe { transmute::<*const (), Function>(cursor.routine().0) }
}

fn one<'gc, const OPCODE: u8>(
    mut cursor: Cursor<'gc>,
    mut env: Window<'gc>,
    turn: &mut Turn<'gc>,
    hops: u32,
) -> Flow {
    // SAFETY: see the invariant.
    let flow = unsafe { transition::<OPCODE>(&mut cursor, &mut env, turn) };
    go_on(flow, cursor, env, turn, hops)
}

fn two<'gc, const FIRST: u8, const SECOND: u8>(
    mut cursor: Cursor<'gc>,
    mut env: Window<'gc>,
    turn: &mut Turn<'gc>,
    hops: u32,
) -> Flow {
    // SAFETY: see the invariant.
    match unsafe { transition::<FIRST>(&mut cursor, &mut env, turn) } {
        Flow::Next => {}
        flow => return go_on(flow, cursor, env, turn, hops),
    }
    // SAFETY: the first instruction has fallen through to the second.
    let flow = unsafe { transition::<SECOND>(&mut cursor, &mut env, turn) };
    go_on(flow, cursor, env, turn, hops)
}

#[inline(always)]
fn go_on<'gc>(
    flow: Flow,
    cursor: Cursor<'gc>,
    env: Window<'gc>,
    turn: &mut Turn<'gc>,
    hops: u32,
) -> Flow {
    match flow {
        Flow::Next | Flow::Jumped => match hops.wrapping_sub(1) {
            0 => stop(cursor, env, turn, Flow::Next),
            hops => routine_at(cursor)(cursor, env, turn, hops),
        },
        Flow::SlowPath => slow_path(cursor, env, turn),
        _ => stop(cursor, env, turn, flow),
    }
}

#[cold]
#[inline(never)]
fn stop<'gc>(cursor: Cursor<'gc>, env: Window<'gc>, turn: &mut Turn<'gc>, flow: Flow) -> Flow {
    (turn.control, turn.base) = (turn.control.moved_to(cursor), env.base());
    // Were the result known here, the compiler would call this and return it, not jump here.
    std::hint::black_box(flow)
}

#[cold]
#[inline(never)]
fn slow_path<'gc>(cursor: Cursor<'gc>, env: Window<'gc>, turn: &mut Turn<'gc>) -> Flow {
    stop(turn.control.moved_to(cursor).on_slow_path().cursor(), env, turn, Flow::Next)
}

/// Stands for every opcode.
pub(super) const ANY: u8 = u8::MAX;

/// A `match` on an instruction, of which only the arm for `$opcode` is compiled.
macro_rules! only {
    ($opcode:ident, match $op:ident { $(Op::$name:ident $fields:tt => $arm:expr,)* }) => {
        match $op {
            $(
                #[allow(clippy::unneeded_struct_pattern)]
                Op::$name $fields
                if const { $opcode == $crate::machine::dispatch::ANY || $opcode == Opcode::$name as u8 }
                => $arm,
            )*
            other => {
                // This fails to compile unless there is an arm for every instruction.
                let ($(Op::$name { .. })|*) = other;
                // SAFETY: the caller of `transition` promises the instruction's kind.
                unsafe { std::hint::unreachable_unchecked() }
            }
        }
    };
}

pub(super) use only;
