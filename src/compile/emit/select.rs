//! Instruction selection: which standard procedures have an instruction of their own.

use super::emitter::{Emitter, Operand};
use crate::code::op::{Op, Slot};
use crate::compile::assemble::Label;
use crate::value::{Kind, Symbol, Value};

#[derive(Clone, Copy)]
pub(super) enum Selected<'gc> {
    /// Stores its result in the slot that was asked for.
    Value(Op<'gc>),
    /// Has no result.
    Effect(Op<'gc>),
    /// Jumps if the result is true.
    Test(Op<'gc>),
}

/// A constant that the arithmetic instructions can work with.
fn small_number(operand: Operand<'_>) -> Option<Value<'_>> {
    let Operand::Const(k) = operand else { return None };
    (k.as_fixnum().is_some() || k.as_unboxed_float().is_some()).then_some(k)
}

fn small_index<T: TryFrom<i64>>(operand: Operand<'_>) -> Option<T> {
    small_number(operand)?.as_fixnum()?.try_into().ok()
}

/// The `path` of [`Op::Path`] for a name such as `cadr`.
fn path(name: &str) -> Option<u8> {
    let letters =
        name.strip_prefix('c')?.strip_suffix('r').filter(|it| (2..=4).contains(&it.len()))?;
    letters.bytes().try_fold(1, |path, letter| {
        Some(path << 1 | b"da".iter().position(|&it| it == letter)? as u8)
    })
}

impl<'gc> Emitter<'_, 'gc> {
    /// The instruction for a call of `name`, if it has one. Operands are loaded as it needs them.
    pub(super) fn select(
        &mut self,
        name: &str,
        args: &[Operand<'gc>],
        dst: Slot,
        slow_path: Label,
    ) -> Option<Selected<'gc>> {
        if let Some(test) = self.select_test(name, args) {
            return Some(Selected::Test(test));
        }
        if let Some(effect) = self.select_effect(name, args) {
            return Some(Selected::Effect(effect));
        }
        Some(Selected::Value(match (name, args) {
            ("+" | "-" | "*", &[mut so_far, ref middle @ .., last]) => {
                for &next in middle {
                    let partial = self.new_slot();
                    let op = self.arithmetic(name, partial, so_far, next);
                    self.slow_path = Some(slow_path);
                    self.emit(op);
                    so_far = Operand::Slot(partial);
                }
                self.arithmetic(name, dst, so_far, last)
            }
            ("-", &[a]) => Op::MulK { dst, a: self.in_slot(a), k: (-1).into() },
            ("/", &[a, b]) => Op::Div { dst, a: self.in_slot(a), b: self.in_slot(b) },
            ("quotient", &[a, b]) => Op::Quotient { dst, a: self.in_slot(a), b: self.in_slot(b) },
            ("remainder", &[a, b]) => Op::Remainder { dst, a: self.in_slot(a), b: self.in_slot(b) },
            ("modulo", &[a, b]) => Op::Modulo { dst, a: self.in_slot(a), b: self.in_slot(b) },
            ("cons", &[a, b]) => Op::Cons { dst, a: self.in_slot(a), b: self.in_slot(b) },
            ("list", &[a]) => {
                Op::Cons { dst, a: self.in_slot(a), b: self.in_slot(Operand::Const(Value::NIL)) }
            }
            ("car", &[a]) => Op::Car { dst, a: self.in_slot(a) },
            ("cdr", &[a]) => Op::Cdr { dst, a: self.in_slot(a) },
            (_, &[a]) if let Some(path) = path(name) => Op::Path { path, dst, a: self.in_slot(a) },
            ("vector-length", &[a]) => Op::VectorLength { dst, a: self.in_slot(a) },
            ("vector-ref", &[a, b]) => match small_index(b) {
                Some(k) => Op::VectorRefK { dst, a: self.in_slot(a), k },
                None => Op::VectorRef { dst, a: self.in_slot(a), b: self.in_slot(b) },
            },
            ("string-ref", &[a, b]) => {
                Op::StringRef { dst, a: self.in_slot(a), b: self.in_slot(b) }
            }
            ("string-length", &[a]) => Op::StringLength { dst, a: self.in_slot(a) },
            ("char->integer", &[a]) => Op::CharCode { dst, a: self.in_slot(a) },
            ("bytevector-u8-ref", &[a, b]) => {
                Op::ByteRef { dst, a: self.in_slot(a), b: self.in_slot(b) }
            }
            ("%value-ref", &[a, index, count, _]) => Op::ValueRef {
                index: small_index(index)?,
                k: small_index(count)?,
                dst,
                a: self.in_slot(a),
            },
            ("%record", [Operand::Const(of), fields @ ..]) => Op::NewRecord {
                of: of.to()?,
                argc: fields.len() as u8,
                dst,
                first: self.side_by_side(fields),
            },
            ("%record-ref", &[a, Operand::Const(of), index, _]) => {
                Op::RecordRef { of: of.to()?, index: small_index(index)?, dst, a: self.in_slot(a) }
            }
            ("%record-ref", &[a, Operand::Slot(of), index, _]) => {
                Op::LocalRecordRef { of, index: small_index(index)?, dst, a: self.in_slot(a) }
            }
            _ => return None,
        }))
    }

    fn arithmetic(&mut self, name: &str, dst: Slot, a: Operand<'gc>, b: Operand<'gc>) -> Op<'gc> {
        let commutes = name != "-" && small_number(a).is_some();
        let (a, b) = if commutes { (b, a) } else { (a, b) };
        let a = self.in_slot(a);
        match (name, small_number(b)) {
            ("+", Some(k)) => Op::AddK { dst, a, k },
            ("-", Some(k)) => Op::SubK { dst, a, k },
            (_, Some(k)) => Op::MulK { dst, a, k },
            ("+", None) => Op::Add { dst, a, b: self.in_slot(b) },
            ("-", None) => Op::Sub { dst, a, b: self.in_slot(b) },
            (_, None) => Op::Mul { dst, a, b: self.in_slot(b) },
        }
    }

    fn select_effect(&mut self, name: &str, args: &[Operand<'gc>]) -> Option<Op<'gc>> {
        Some(match (name, args) {
            ("set-car!", &[a, b]) => Op::SetCar { a: self.in_slot(a), b: self.in_slot(b) },
            ("set-cdr!", &[a, b]) => Op::SetCdr { a: self.in_slot(a), b: self.in_slot(b) },
            ("bytevector-u8-set!", &[a, b, c]) => {
                Op::ByteSet { a: self.in_slot(a), b: self.in_slot(b), c: self.in_slot(c) }
            }
            ("vector-set!", &[a, b, c]) => match small_index(b) {
                Some(k) => Op::VectorSetK { a: self.in_slot(a), b: self.in_slot(c), k },
                None => {
                    Op::VectorSet { a: self.in_slot(a), b: self.in_slot(b), c: self.in_slot(c) }
                }
            },
            ("%record-set!", &[a, b, Operand::Slot(of), index, _]) => Op::LocalRecordSet {
                of,
                index: small_index(index)?,
                a: self.in_slot(a),
                b: self.in_slot(b),
            },
            ("%record-set!", &[a, b, Operand::Const(of), index, _]) => Op::RecordSet {
                of: of.to()?,
                index: small_index(index)?,
                a: self.in_slot(a),
                b: self.in_slot(b),
            },
            _ => return None,
        })
    }

    fn select_test(&mut self, name: &str, args: &[Operand<'gc>]) -> Option<Op<'gc>> {
        let (when, to) = (true, 0);
        let zero = Operand::Const(0.into());
        Some(match (name, args) {
            ("=" | "<" | ">" | "<=" | ">=", &[a, b]) => self.comparison(name, a, b),
            ("zero?", &[a]) => self.comparison("=", a, zero),
            ("positive?", &[a]) => self.comparison(">", a, zero),
            ("negative?", &[a]) => self.comparison("<", a, zero),
            ("not", &[a]) => Op::IfTrue { when: false, a: self.in_slot(a), to },
            ("null?", &[a]) => Op::IfEqK { when, a: self.in_slot(a), to, k: Value::NIL },
            ("eof-object?", &[a]) => Op::IfEqK { when, a: self.in_slot(a), to, k: Value::EOF },
            ("pair?", &[a]) => Op::IfPair { when, a: self.in_slot(a), to },
            ("symbol?", &[a]) => Op::IfKind { when, a: self.in_slot(a), to, kind: Kind::Symbol },
            ("string?", &[a]) => Op::IfKind { when, a: self.in_slot(a), to, kind: Kind::Str },
            ("vector?", &[a]) => Op::IfKind { when, a: self.in_slot(a), to, kind: Kind::Vector },
            ("%table?", &[a]) => Op::IfKind { when, a: self.in_slot(a), to, kind: Kind::Table },
            ("%record?", &[a, Operand::Const(of)]) => {
                Op::IfRecord { of: of.to()?, when, a: self.in_slot(a), to }
            }
            // All three equivalences agree about a symbol, and about anything unboxed but a float.
            ("eq?" | "eqv?" | "equal?", &[a, Operand::Const(k)] | &[Operand::Const(k), a])
                if name == "eq?"
                    || k.is::<Symbol>()
                    || !(k.is_object() || k.as_float().is_some()) =>
            {
                Op::IfEqK { when, a: self.in_slot(a), to, k }
            }
            ("eq?", &[a, b]) => Op::IfEq { when, a: self.in_slot(a), b: self.in_slot(b), to },
            ("eqv?", &[a, b]) => Op::IfEqv { when, a: self.in_slot(a), b: self.in_slot(b), to },
            ("equal?", &[a, b]) => Op::IfEqual { when, a: self.in_slot(a), b: self.in_slot(b), to },
            ("char=?", &[a, b]) => {
                Op::IfCharEq { when, a: self.in_slot(a), b: self.in_slot(b), to }
            }
            _ => return None,
        })
    }

    fn comparison(&mut self, name: &str, a: Operand<'gc>, b: Operand<'gc>) -> Op<'gc> {
        let (when, to) = (true, 0);
        if small_number(a).is_some() && small_number(b).is_none() {
            let mirrored = [("<", ">"), (">", "<"), ("<=", ">="), (">=", "<=")]
                .into_iter()
                .find(|it| it.0 == name);
            return self.comparison(mirrored.map_or(name, |it| it.1), b, a);
        }
        let a = self.in_slot(a);
        if let Some(k) = small_number(b) {
            return match name {
                "<" => Op::IfLessK { when, a, to, k },
                ">" => Op::IfGreaterK { when, a, to, k },
                "<=" => Op::IfLessEqK { when, a, to, k },
                ">=" => Op::IfGreaterEqK { when, a, to, k },
                _ => Op::IfNumEqK { when, a, to, k },
            };
        }
        let b = self.in_slot(b);
        match name {
            "<" => Op::IfLess { when, a, b, to },
            ">" => Op::IfLess { when, a: b, b: a, to },
            "<=" => Op::IfLessEq { when, a, b, to },
            ">=" => Op::IfLessEq { when, a: b, b: a, to },
            _ => Op::IfNumEq { when, a, b, to },
        }
    }
}
