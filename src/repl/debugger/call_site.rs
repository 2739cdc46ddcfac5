//! From a place in code to the call that is made there, and to where its value goes.
//!
//! A call that has become an instruction, or has been inlined, still has a slow path that makes it in
//! full. So the debugger needs no table of its own.

use gc_arena::Gc;

use crate::code::chunk::{Guard, Place};
use crate::code::op::{Access, Op, Slot};
use crate::code::{Code, liveness};

/// Where the value of a call goes.
pub enum Destination {
    /// It is the value of the whole procedure.
    Tail,
    /// It goes into `slot`, if it is wanted, and the code goes on from `next`.
    Here { slot: Option<Slot>, next: usize },
}

pub fn is_same_place<'gc>(a: Place<'gc>, b: Place<'gc>) -> bool {
    a.span == b.span && a.within.map(Gc::as_ptr) == b.within.map(Gc::as_ptr)
}

/// Whether the instruction does what an expression is written for, and does not only move values about.
pub fn is_action(op: Op<'_>) -> bool {
    use Op::*;
    !matches!(
        op,
        Const { .. }
            | Move(..)
            | Move2(..)
            | Move3(..)
            | GetGlobal { .. }
            | GetCell { .. }
            | NewCell { .. }
            | Closure { .. }
            | Patch { .. }
            | Unpack { .. }
            | Jump { .. }
            | IfTrue { .. }
    )
}

/// The instruction as it was compiled, whatever has been redefined since.
pub fn written(code: Code<'_>, position: usize) -> Op<'_> {
    *code.instructions()[position].op()
}

/// The first action from `position` on, if only instructions with the same place lead to it.
pub fn action_from(code: Code<'_>, position: usize) -> Option<usize> {
    let run = (position..code.places.len())
        .take_while(|&it| is_same_place(code.places[it], code.places[position]));
    let mut run = run.take_while(|&it| !matches!(written(code, it), Op::Jump { .. }));
    run.find(|&it| is_action(written(code, it)))
}

/// The guard of the call at `place`, which the instruction at `position` is a part of.
pub fn guard_of<'gc>(code: Code<'gc>, position: usize, place: Place<'gc>) -> Option<(usize, bool)> {
    let position = code.slow_path_at(position as u32).map_or(position as u32, |(_, at)| at);
    let is_its = |guard: &&Guard<'gc>| {
        guard.at <= position && is_same_place(code.places[guard.slow_path as usize], place)
    };
    code.guards.iter().rfind(is_its).map(|guard| (guard.slow_path as usize, guard.failed.get()))
}

/// Where the value goes of the call that the instruction at `position` makes, or stands for.
pub fn destination(code: Code<'_>, position: usize) -> Option<Destination> {
    let here = |slot| Some(Destination::Here { slot, next: position + 1 });
    let in_full = |slow_path| destination(code, action_from(code, slow_path)?);
    match written(code, position) {
        Op::Call { .. } if remembers_tail_call(code, position) => Some(Destination::Tail),
        Op::Call { base, .. } | Op::CallGlobal { base, .. } => here(Some(base)),
        Op::GetGlobal { .. } if let Some(call) = call_checked_at(code, position) => {
            destination(code, call)
        }
        Op::Loop { .. } => None,
        op if !op.falls_through() => Some(Destination::Tail),
        _ if code.slow_paths[position] != 0 => in_full(code.slow_paths[position] as usize),
        op if op.offset().is_some() => in_full(guard_of(code, position, code.places[position])?.0),
        op => {
            let mut accesses = Vec::new();
            op.accesses(&mut accesses);
            here(
                accesses
                    .pop()
                    .and_then(|it| if let Access::Write(slot) = it { Some(slot) } else { None }),
            )
        }
    }
}

fn remembers_tail_call(code: Code<'_>, position: usize) -> bool {
    let Some(Op::Const { k, .. }) = position.checked_sub(1).map(|it| written(code, it)) else {
        return false;
    };
    k.as_builtin().is_some_and(|builtin| builtin.name == "%remember-tail-call")
}

/// An operator that is unbound when its call is compiled gets checked before the operands, by a
/// `GetGlobal` whose result nothing reads. If there is one at `position`, this finds its call.
fn call_checked_at(code: Code<'_>, position: usize) -> Option<usize> {
    let Op::GetGlobal { global: operator, .. } = written(code, position) else { return None };
    let (is_read, mut open) = (liveness::is_read(code), 0);
    for at in position..code.places.len() {
        match written(code, at) {
            Op::GetGlobal { global, dst } if global == operator && !is_read(at + 1, dst) => {
                open += 1
            }
            Op::CallGlobal { global, .. } | Op::TailCallGlobal { global, .. }
                if global == operator =>
            {
                open -= 1
            }
            _ => {}
        }
        if open == 0 {
            return (at > position).then_some(at);
        }
    }
    None
}
