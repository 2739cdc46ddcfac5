//! The transitions of the machine: one `match`, with an arm for each instruction.
//!
//! An arm that meets something rare does nothing and traps, and `Machine::trap` does its work.

use super::arithmetic::{
    add, divide, less, less_or_same, modulo, multiply, quotient, remainder, same, subtract,
};
use super::dispatch::registers::{Flow, Registers, Window, rare};
use super::operands::{
    alike, byte_ref, byte_set, char_code, field, follow, record_of, same_char, set_field,
    string_length, string_ref, vector_length, vector_ref, vector_set,
};
use crate::code::Closure;
use crate::code::global::Entry;
use crate::code::op::{Op, Opcode, Transfer};
use crate::value::equal::counted_eqv;
use crate::value::{Cell, Pair, Value};

/// A `match` on an instruction, of which only the arm for `$opcode` is compiled.
macro_rules! only {
    ($opcode:ident, match $op:ident { $(Op::$name:ident $fields:tt => $arm:expr,)* }) => {
        match $op {
            $(
                #[allow(clippy::unneeded_struct_pattern)]
                Op::$name $fields if const { $opcode == Opcode::$name as u8 } => $arm,
            )*
            // This fails to compile unless there is an arm for every instruction.
            $(Op::$name { .. })|* => unreachable!("an instruction has the routine of another"),
        }
    };
}

/// Makes one transition. `dispatch` compiles this once for each `OPCODE`.
#[inline(always)]
pub fn transition<'gc, const OPCODE: u8>(op: &Op<'gc>, machine: &mut Registers<'_, 'gc>) -> Flow {
    // The operands are bound by reference, so that each is loaded only where it is needed.
    let (cx, env) = (machine.cx(), &mut machine.env);
    only! { OPCODE, match op {
        // Variables.
        Op::Const { dst, k } => bind(Some(*k), &mut env[dst]),
        Op::Move(t) => transfer(env, [t]),
        Op::Move2(t, u) => transfer(env, [t, u]),
        Op::Move3(t, u, v) => transfer(env, [t, u, v]),
        Op::GetGlobal { dst, global } => match global.get() {
            None => trap(),
            value => bind(value, &mut env[dst]),
        },
        Op::SetGlobal { a, global } => match global.try_assign(cx, env[a]) {
            Some(()) => Flow::Next,
            None => trap(),
        },
        Op::Define { .. } => trap(),
        Op::NewCell { dst, a } => bind(Some(Cell::new(cx, env[a]).into()), &mut env[dst]),
        Op::GetCell { dst, a } => match env[a].to::<Cell>().map(|cell| cell.get()) {
            Some(Value::BLANK) | None => trap(),
            value => bind(value, &mut env[dst]),
        },
        Op::SetCell { a, b } => {
            env[a].to::<Cell>().inspect(|cell| cell.set(cx, env[b]));
            Flow::Next
        },

        // Closures.
        Op::Closure { dst, code } => machine.store(Ok(machine.closure(*code)), *dst),
        Op::Patch { a, b, index } => {
            env[a].to::<Closure>().and_then(|closure| closure.set(cx, usize::from(*index), env[b]));
            Flow::Next
        },
        Op::Unpack { dst, count } => {
            env[0].to::<Closure>().inspect(|closure| env.fill(*dst, *count, closure.iter()));
            Flow::Next
        },

        // Jumps.
        Op::Jump { .. } => Flow::Jump,
        Op::IfTrue { when, a, .. } => branch(Some(env[a].is_true()), when),
        Op::Loop { last, .. } => {
            env.transfer(*last);
            Flow::Loop
        },

        // A call that has work after it: remember where to go on.
        Op::Call { argc, base, callee, last } => match Entry::of(env[callee], *argc) {
            Some(entry) if machine.has_room(*base) => {
                machine.env.transfer(*last);
                machine.push(*base);
                machine.enter(entry)
            }
            _ => trap(),
        },
        Op::CallGlobal { argc, base, last, global } => match global.entry(*argc) {
            Some(entry) if machine.has_room(*base) => {
                machine.env.transfer(*last);
                machine.push(*base);
                machine.enter(entry)
            }
            _ => trap(),
        },

        // A tail call pushes nothing, so a loop runs in constant space.
        Op::TailCall { argc, callee, last } => match Entry::of(env[callee], *argc) {
            Some(entry) => {
                env.transfer(*last);
                machine.enter(entry)
            }
            None => trap(),
        },
        Op::TailCallGlobal { argc, last, global } => match global.entry(*argc) {
            Some(entry) => {
                env.transfer(*last);
                machine.enter(entry)
            }
            None => trap(),
        },

        Op::Return { a } => give_back(env[a], env),
        Op::ReturnK { k } => give_back(*k, env),
        Op::Underflow {} => trap(),

        // Builtins.
        Op::Builtin1 { dst, a, builtin } => {
            let outcome = builtin.compute(cx, env.run(*a, 1));
            machine.store(outcome, *dst)
        },
        Op::Builtin2 { dst, a, b, builtin } => {
            let outcome = builtin.compute(cx, machine.pair(*a, *b));
            machine.store(outcome, *dst)
        },
        Op::BuiltinN { argc, dst, first, builtin } => {
            let outcome = builtin.compute(cx, env.run(*first, *argc));
            machine.store(outcome, *dst)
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
            let record = record_of(cx, *of, env.run(*first, *argc));
            machine.store(Ok(record), *dst)
        },
        Op::RecordRef { dst, a, index, of } => bind(field(Some(*of), env[a], *index), &mut env[dst]),
        Op::RecordSet { a, b, index, of } => done(set_field(cx, Some(*of), env[a], *index, env[b])),
        Op::LocalRecordRef { dst, a, index, of } => {
            bind(field(env[of].to(), env[a], *index), &mut env[dst])
        },
        Op::LocalRecordSet { a, b, index, of } => {
            done(set_field(cx, env[of].to(), env[a], *index, env[b]))
        },

        Op::IfLess { when, a, b, .. } => branch(less(env[a], env[b]), when),
        Op::IfLessEq { when, a, b, .. } => branch(less_or_same(env[a], env[b]), when),
        Op::IfNumEq { when, a, b, .. } => branch(same(env[a], env[b]), when),
        Op::IfLessK { when, a, k, .. } => branch(less(env[a], *k), when),
        Op::IfLessEqK { when, a, k, .. } => branch(less_or_same(env[a], *k), when),
        Op::IfGreaterK { when, a, k, .. } => branch(less(*k, env[a]), when),
        Op::IfGreaterEqK { when, a, k, .. } => branch(less_or_same(*k, env[a]), when),
        Op::IfNumEqK { when, a, k, .. } => branch(same(env[a], *k), when),
        Op::IfEq { when, a, b, .. } => branch(Some(env[a] == env[b]), when),
        Op::IfEqK { when, a, k, .. } => branch(Some(env[a] == *k), when),
        Op::IfEqv { when, a, b, .. } => branch(Some(counted_eqv(cx, env[a], env[b])), when),
        Op::IfEqual { when, a, b, .. } => branch(alike(cx, env[a], env[b]), when),
        Op::IfCharEq { when, a, b, .. } => branch(same_char(env[a], env[b]), when),
        Op::IfPair { when, a, .. } => branch(Some(env[a].is::<Pair>()), when),
        Op::IfKind { when, a, kind, .. } => branch(Some(env[a].is_kind(*kind)), when),
        Op::IfRecord { when, a, of, .. } => branch(Some(of.instance(env[a]).is_some()), when),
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
fn branch(outcome: Option<bool>, when: &bool) -> Flow {
    match outcome {
        Some(outcome) if outcome == *when => Flow::Jump,
        Some(_) => Flow::Next,
        None => rare(Flow::SlowPath),
    }
}

#[inline(always)]
fn transfer<const N: usize>(env: &mut Window<'_>, transfers: [&Transfer; N]) -> Flow {
    transfers.into_iter().for_each(|it| env.transfer(*it));
    Flow::Next
}

/// Slot 0 of this frame is the slot in which the caller expects its value.
#[inline(always)]
fn give_back<'gc>(value: Value<'gc>, env: &mut Window<'gc>) -> Flow {
    env[0] = value;
    Flow::Return
}

#[inline(always)]
fn trap() -> Flow {
    rare(Flow::Trap)
}
