//! The transitions of the machine: one `match`, with an arm for each instruction.
//!
//! `turn` has the few lines that push, enter and resume a frame. An arm that meets something rare
//! does nothing and asks for `help`, which it gets in `Machine::help`.

// `thread` compiles each arm on its own, and tells the compiler which one it is.
#![allow(unsafe_code)]

use super::arithmetic::{
    add, divide, less, less_or_same, modulo, multiply, quotient, remainder, same, subtract,
};
use super::call::compute;
use super::control::Cursor;
use super::dispatch::only;
use super::operands::{
    alike, byte_ref, byte_set, char_code, closure_over, entry, field, follow, record_of, same_char,
    set_field, string_length, string_ref, vector_length, vector_ref, vector_set,
};
use super::registers::{Flow, Turn, help, rare};
use super::slots::Window;
use crate::code::Closure;
use crate::code::op::{Op, Opcode, Transfer};
use crate::value::equal::eqv;
use crate::value::{Cell, Pair, Value};

/// Makes one transition.
///
/// # Safety
///
/// `OPCODE` must be that of the next instruction, or `thread::ANY`.
#[inline(always)]
pub unsafe fn transition<'gc, const OPCODE: u8>(
    control: &mut Cursor<'gc>,
    env: &mut Window<'gc>,
    turn: &mut Turn<'gc>,
) -> Flow {
    // The operands are bound by reference, so that each is loaded only where it is needed.
    let (cx, op) = (turn.cx, control.fetch());
    only! { OPCODE, match op {
        // Variables.
        Op::Const { dst, k } => bind(Some(*k), &mut env[dst]),
        Op::Move(t) => transfer(env, [t]),
        Op::Move2(t, u) => transfer(env, [t, u]),
        Op::Move3(t, u, v) => transfer(env, [t, u, v]),
        Op::GetGlobal { dst, global } => match global.get() {
            None => help(),
            value => bind(value, &mut env[dst]),
        },
        Op::SetGlobal { a, global } => match global.try_assign(cx, env[a]) {
            Some(()) => Flow::Next,
            None => help(),
        },
        Op::Define { .. } => help(),
        Op::NewCell { dst, a } => bind(Some(Cell::new(cx, env[a]).into()), &mut env[dst]),
        Op::GetCell { dst, a } => match env[a].to::<Cell>().map(|cell| cell.get()) {
            Some(Value::BLANK) | None => help(),
            value => bind(value, &mut env[dst]),
        },
        Op::SetCell { a, b } => {
            env[a].to::<Cell>().inspect(|cell| cell.set(cx, env[b]));
            Flow::Next
        },

        // Closures.
        Op::Closure { dst, code } => bind(Some(closure_over(cx, *code, env.base())), &mut env[dst]),
        Op::Patch { a, b, index } => {
            env[a].to::<Closure>().and_then(|closure| closure.set(cx, usize::from(*index), env[b]));
            Flow::Next
        },
        Op::Unpack { dst, .. } => {
            env[0].to::<Closure>().inspect(|closure| env.fill(*dst, closure.iter()));
            Flow::Next
        },

        // Jumps.
        Op::Jump { .. } => branch(control, Some(true), &true),
        Op::IfTrue { when, a, .. } => branch(control, Some(env[a].is_true()), when),
        Op::Loop { last, .. } => {
            env.transfer(*last);
            control.jump();
            turn.burn()
        },

        // A call that has work after it: remember where to go on.
        Op::Call { argc, base, callee, last } => match entry(env[callee], *argc) {
            Some(entry) if let Some(above) = turn.push(*control, env, *base) => {
                env.transfer(*last);
                *env = above;
                turn.enter(&entry, control, env)
            }
            _ => help(),
        },
        Op::CallGlobal { argc, base, last, global } => match global.entry(*argc) {
            Some(entry) if let Some(above) = turn.push(*control, env, *base) => {
                env.transfer(*last);
                *env = above;
                turn.enter(entry, control, env)
            }
            _ => help(),
        },

        // A tail call pushes nothing, so a loop runs in constant space.
        Op::TailCall { argc, callee, last } => match entry(env[callee], *argc) {
            Some(entry) => {
                env.transfer(*last);
                turn.enter(&entry, control, env)
            }
            None => help(),
        },
        Op::TailCallGlobal { argc, last, global } => match global.entry(*argc) {
            Some(entry) => {
                env.transfer(*last);
                turn.enter(entry, control, env)
            }
            None => help(),
        },

        Op::Return { a } => turn.resume(env[a], control, env),
        Op::ReturnK { k } => turn.resume(*k, control, env),
        Op::Underflow {} => help(),

        // Builtins.
        Op::Builtin1 { dst, a, builtin } => {
            turn.store(compute(cx, builtin, env.run(*a, 1)), builtin, &mut env[dst])
        },
        Op::Builtin2 { dst, a, b, builtin } => {
            turn.pair = [env[a], env[b]];
            turn.store(compute(cx, builtin, &turn.pair), builtin, &mut env[dst])
        },
        Op::BuiltinN { argc, dst, first, builtin } => {
            turn.store(compute(cx, builtin, env.run(*first, *argc)), builtin, &mut env[dst])
        },

        // Standard procedures. Each takes its slow path for operands that it cannot handle.
        Op::Add { dst, a, b } => bind(add(env[a], env[b]), &mut env[dst]),
        Op::AddK { dst, a, k } => bind(add(env[a], *k), &mut env[dst]),
        Op::Sub { dst, a, b } => bind(subtract(env[a], env[b]), &mut env[dst]),
        Op::SubK { dst, a, k } => bind(subtract(env[a], *k), &mut env[dst]),
        Op::Mul { dst, a, b } => bind(multiply(env[a], env[b]), &mut env[dst]),
        Op::MulK { dst, a, k } => bind(multiply(env[a], *k), &mut env[dst]),
        Op::Div { dst, a, b } => bind(divide(env[a], env[b]), &mut env[dst]),
        Op::Quotient { dst, a, b } => bind(quotient(env[a], env[b]), &mut env[dst]),
        Op::Remainder { dst, a, b } => bind(remainder(env[a], env[b]), &mut env[dst]),
        Op::Modulo { dst, a, b } => bind(modulo(env[a], env[b]), &mut env[dst]),

        Op::Cons { dst, a, b } => bind(Some(cx.cons(env[a], env[b])), &mut env[dst]),
        Op::Car { dst, a } => bind(env[a].to().map(Pair::car), &mut env[dst]),
        Op::Cdr { dst, a } => bind(env[a].to().map(Pair::cdr), &mut env[dst]),
        Op::Path { path, dst, a } => bind(follow(env[a], *path), &mut env[dst]),
        Op::SetCar { a, b } => done(env[a].to::<Pair>().map(|pair| pair.set_car(cx, env[b]))),
        Op::SetCdr { a, b } => done(env[a].to::<Pair>().map(|pair| pair.set_cdr(cx, env[b]))),

        Op::VectorLength { dst, a } => bind(vector_length(env[a]), &mut env[dst]),
        Op::VectorRef { dst, a, b } => bind(vector_ref(env[a], env[b].position()), &mut env[dst]),
        Op::VectorRefK { dst, a, k } => bind(vector_ref(env[a], *k as usize), &mut env[dst]),
        Op::VectorSet { a, b, c } => done(vector_set(cx, env[a], env[b].position(), env[c])),
        Op::VectorSetK { a, b, k } => done(vector_set(cx, env[a], *k as usize, env[b])),
        Op::StringRef { dst, a, b } => bind(string_ref(env[a], env[b].position()), &mut env[dst]),
        Op::StringLength { dst, a } => bind(string_length(env[a]), &mut env[dst]),
        Op::CharCode { dst, a } => bind(char_code(env[a]), &mut env[dst]),
        Op::ByteRef { dst, a, b } => bind(byte_ref(env[a], env[b].position()), &mut env[dst]),
        Op::ByteSet { a, b, c } => done(byte_set(env[a], env[b].position(), env[c])),
        Op::ValueRef { dst, a, index, k } => {
            bind(env[a].one_of(*k as usize, usize::from(*index)), &mut env[dst])
        },

        Op::NewRecord { argc, dst, first, of } => {
            bind(Some(record_of(cx, *of, env.run(*first, *argc))), &mut env[dst])
        },
        Op::RecordRef { dst, a, index, of } => bind(field(Some(*of), env[a], *index), &mut env[dst]),
        Op::RecordSet { a, b, index, of } => done(set_field(cx, Some(*of), env[a], *index, env[b])),
        Op::LocalRecordRef { dst, a, index, of } => {
            bind(field(env[of].to(), env[a], *index), &mut env[dst])
        },
        Op::LocalRecordSet { a, b, index, of } => {
            done(set_field(cx, env[of].to(), env[a], *index, env[b]))
        },

        Op::IfLess { when, a, b, .. } => branch(control, less(env[a], env[b]), when),
        Op::IfLessEq { when, a, b, .. } => branch(control, less_or_same(env[a], env[b]), when),
        Op::IfNumEq { when, a, b, .. } => branch(control, same(env[a], env[b]), when),
        Op::IfLessK { when, a, k, .. } => branch(control, less(env[a], *k), when),
        Op::IfLessEqK { when, a, k, .. } => branch(control, less_or_same(env[a], *k), when),
        Op::IfGreaterK { when, a, k, .. } => branch(control, less(*k, env[a]), when),
        Op::IfGreaterEqK { when, a, k, .. } => branch(control, less_or_same(*k, env[a]), when),
        Op::IfNumEqK { when, a, k, .. } => branch(control, same(env[a], *k), when),
        Op::IfEq { when, a, b, .. } => branch(control, Some(env[a] == env[b]), when),
        Op::IfEqK { when, a, k, .. } => branch(control, Some(env[a] == *k), when),
        Op::IfEqv { when, a, b, .. } => branch(control, Some(eqv(env[a], env[b])), when),
        Op::IfEqual { when, a, b, .. } => branch(control, alike(cx, env[a], env[b]), when),
        Op::IfCharEq { when, a, b, .. } => branch(control, same_char(env[a], env[b]), when),
        Op::IfPair { when, a, .. } => branch(control, Some(env[a].is::<Pair>()), when),
        Op::IfKind { when, a, kind, .. } => branch(control, Some(env[a].is_kind(*kind)), when),
        Op::IfRecord { when, a, of, .. } => {
            branch(control, Some(of.instance(env[a]).is_some()), when)
        },
    }}
}

/// Stores a result, or takes the slow path if there is none.
#[inline(always)]
fn bind<'gc>(result: Option<Value<'gc>>, slot: &mut Value<'gc>) -> Flow {
    let Some(value) = result else { return rare(Flow::SlowPath) };
    *slot = value;
    Flow::Next
}

/// Takes the slow path if an effect could not be had.
#[inline(always)]
fn done(effect: Option<()>) -> Flow {
    if effect.is_some() { Flow::Next } else { rare(Flow::SlowPath) }
}

/// Jumps if the outcome of a test is `when`, or takes the slow path if it has none.
#[inline(always)]
fn branch(control: &mut Cursor<'_>, outcome: Option<bool>, when: &bool) -> Flow {
    match outcome {
        Some(outcome) if outcome == *when => {
            control.jump();
            Flow::Jumped
        }
        Some(_) => Flow::Next,
        None => rare(Flow::SlowPath),
    }
}

#[inline(always)]
fn transfer<const N: usize>(env: &mut Window<'_>, transfers: [&Transfer; N]) -> Flow {
    transfers.into_iter().for_each(|it| env.transfer(*it));
    Flow::Next
}
