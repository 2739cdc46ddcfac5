//! The instructions of A-normal code.
//!
//! Each one is a `let` of A-normal form: it reads slots and constants, and names its result by
//! storing it in the slot `dst`. Slot 0 of a frame holds the procedure itself, and its arguments
//! follow.
//!
//! The instructions from [`Op::Builtin1`] on stand for a call of a standard procedure. Each has a
//! *slow path*: a stretch of ordinary instructions that makes the call in full. The machine takes
//! it for any operand that is out of the ordinary, such as a big integer or a wrong type, and
//! takes it always once the procedure's name has been redefined.

use gc_arena::Collect;
use strum::{EnumDiscriminants, VariantArray};

use super::{Code, Global};
use crate::value::builtin::Builtin;
use crate::value::{Kind, RecordType, Value};

/// A position in a frame.
pub type Slot = u16;

/// The distance of a jump, from the instruction after it.
pub type Offset = i32;

/// A copy from one slot to another. Calls and loops carry one, which saves them an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Collect)]
#[collect(require_static)]
pub struct Transfer {
    pub dst: Slot,
    pub src: Slot,
}

/// A name that ends in `K` takes its last operand, `k`, as a constant. One that begins with `If`
/// jumps when the outcome of its test equals `when`.
#[derive(Clone, Copy, Debug, Collect, EnumDiscriminants)]
#[strum_discriminants(name(Opcode), derive(VariantArray))]
#[collect(no_drop)]
#[repr(u8)]
#[rustfmt::skip]
pub enum Op<'gc> {
    Const { dst: Slot, k: Value<'gc> },
    Move(Transfer),
    Move2(Transfer, Transfer),
    Move3(Transfer, Transfer, Transfer),
    GetGlobal { dst: Slot, global: Global<'gc> },
    SetGlobal { a: Slot, global: Global<'gc> },
    Define { a: Slot, global: Global<'gc> },
    NewCell { dst: Slot, a: Slot },
    GetCell { dst: Slot, a: Slot },
    /// Stores `b` in the cell `a`.
    SetCell { a: Slot, b: Slot },
    /// Makes a closure over the slots that `code.captures` lists.
    Closure { dst: Slot, code: Code<'gc> },
    /// Stores `b` in the closure `a`, which was made before `b` was: they call each other.
    Patch { a: Slot, b: Slot, index: u16 },
    /// Copies what the running closure captured into the `count` slots from `dst` on.
    Unpack { dst: Slot, count: u16 },

    Jump { to: Offset },
    /// A jump backwards, which counts as a step.
    Loop { last: Transfer, to: Offset },
    IfTrue { when: bool, a: Slot, to: Offset },
    /// The callee's frame starts at `base`, and its result arrives in that slot.
    Call { argc: u8, base: Slot, callee: Slot, last: Transfer },
    CallGlobal { argc: u8, base: Slot, last: Transfer, global: Global<'gc> },
    TailCall { argc: u8, callee: Slot, last: Transfer },
    TailCallGlobal { argc: u8, last: Transfer, global: Global<'gc> },
    Return { a: Slot },
    ReturnK { k: Value<'gc> },
    /// The bottom of the active segment: bring frozen frames back, or finish.
    Underflow,

    Builtin1 { dst: Slot, a: Slot, builtin: &'static Builtin },
    Builtin2 { dst: Slot, a: Slot, b: Slot, builtin: &'static Builtin },
    BuiltinN { argc: u8, dst: Slot, first: Slot, builtin: &'static Builtin },

    Add { dst: Slot, a: Slot, b: Slot },
    AddK { dst: Slot, a: Slot, k: Value<'gc> },
    Sub { dst: Slot, a: Slot, b: Slot },
    SubK { dst: Slot, a: Slot, k: Value<'gc> },
    Mul { dst: Slot, a: Slot, b: Slot },
    MulK { dst: Slot, a: Slot, k: Value<'gc> },
    Div { dst: Slot, a: Slot, b: Slot },
    Quotient { dst: Slot, a: Slot, b: Slot },
    Remainder { dst: Slot, a: Slot, b: Slot },
    Modulo { dst: Slot, a: Slot, b: Slot },

    Cons { dst: Slot, a: Slot, b: Slot },
    Car { dst: Slot, a: Slot },
    Cdr { dst: Slot, a: Slot },
    /// `cadr` and its kin. From the low end of `path`, 1 is `car` and 0 is `cdr`, up to a last 1.
    Path { path: u8, dst: Slot, a: Slot },
    SetCar { a: Slot, b: Slot },
    SetCdr { a: Slot, b: Slot },
    VectorLength { dst: Slot, a: Slot },
    VectorRef { dst: Slot, a: Slot, b: Slot },
    VectorRefK { dst: Slot, a: Slot, k: u32 },
    VectorSet { a: Slot, b: Slot, c: Slot },
    VectorSetK { a: Slot, b: Slot, k: u32 },
    StringRef { dst: Slot, a: Slot, b: Slot },
    StringLength { dst: Slot, a: Slot },
    CharCode { dst: Slot, a: Slot },
    ByteRef { dst: Slot, a: Slot, b: Slot },
    ByteSet { a: Slot, b: Slot, c: Slot },
    /// The value at `index` of the `k` values in `a`.
    ValueRef { dst: Slot, a: Slot, index: u16, k: u32 },
    NewRecord { argc: u8, dst: Slot, first: Slot, of: RecordType<'gc> },
    RecordRef { dst: Slot, a: Slot, index: u16, of: RecordType<'gc> },
    RecordSet { a: Slot, b: Slot, index: u16, of: RecordType<'gc> },
    /// The same two for a type that is defined in a body, and so is in the slot `of`.
    LocalRecordRef { dst: Slot, a: Slot, index: u16, of: Slot },
    LocalRecordSet { a: Slot, b: Slot, index: u16, of: Slot },

    IfLess { when: bool, a: Slot, b: Slot, to: Offset },
    IfLessEq { when: bool, a: Slot, b: Slot, to: Offset },
    IfNumEq { when: bool, a: Slot, b: Slot, to: Offset },
    IfLessK { when: bool, a: Slot, to: Offset, k: Value<'gc> },
    IfLessEqK { when: bool, a: Slot, to: Offset, k: Value<'gc> },
    IfGreaterK { when: bool, a: Slot, to: Offset, k: Value<'gc> },
    IfGreaterEqK { when: bool, a: Slot, to: Offset, k: Value<'gc> },
    IfNumEqK { when: bool, a: Slot, to: Offset, k: Value<'gc> },
    IfEq { when: bool, a: Slot, b: Slot, to: Offset },
    IfEqK { when: bool, a: Slot, to: Offset, k: Value<'gc> },
    IfEqv { when: bool, a: Slot, b: Slot, to: Offset },
    IfEqual { when: bool, a: Slot, b: Slot, to: Offset },
    IfCharEq { when: bool, a: Slot, b: Slot, to: Offset },
    IfPair { when: bool, a: Slot, to: Offset },
    IfKind { when: bool, a: Slot, to: Offset, kind: Kind },
    IfRecord { when: bool, a: Slot, to: Offset, of: RecordType<'gc> },
}

const _: () = assert!(size_of::<Op>() == 16);

/// What an instruction does to one slot.
#[derive(Clone, Copy)]
pub enum Access {
    Read(Slot),
    Write(Slot),
}

impl Op<'_> {
    /// Whether the machine can go on to the next instruction after this one.
    pub fn falls_through(&self) -> bool {
        use Op::*;
        !matches!(
            self,
            Jump { .. }
                | Loop { .. }
                | TailCall { .. }
                | TailCallGlobal { .. }
                | Return { .. }
                | ReturnK { .. }
                | Underflow
        )
    }

    /// Whether an instruction that stands for a call can meet operands that it does not handle.
    pub fn has_slow_path(&self) -> bool {
        use Op::*;
        !matches!(
            self,
            Builtin1 { .. }
                | Builtin2 { .. }
                | BuiltinN { .. }
                | Cons { .. }
                | NewRecord { .. }
                | IfTrue { .. }
                | IfEq { .. }
                | IfEqK { .. }
                | IfEqv { .. }
                | IfPair { .. }
                | IfKind { .. }
                | IfRecord { .. }
        )
    }

    pub fn offset(mut self) -> Option<Offset> {
        self.offset_mut().copied()
    }

    /// Where it jumps to, if it stands at `position`.
    pub fn target(self, position: usize) -> Option<usize> {
        self.offset().map(|offset| (position + 1).wrapping_add_signed(offset as isize))
    }

    pub fn offset_mut(&mut self) -> Option<&mut Offset> {
        match self {
            Op::Jump { to } | Op::Loop { to, .. } => Some(to),
            _ => self.branch_mut().map(|(_, to)| to),
        }
    }

    /// The `when` and the `to` of an instruction that tests something.
    pub fn branch_mut(&mut self) -> Option<(&mut bool, &mut Offset)> {
        use Op::*;
        match self {
            IfTrue { when, to, .. }
            | IfLess { when, to, .. }
            | IfLessEq { when, to, .. }
            | IfNumEq { when, to, .. }
            | IfLessK { when, to, .. }
            | IfLessEqK { when, to, .. }
            | IfGreaterK { when, to, .. }
            | IfGreaterEqK { when, to, .. }
            | IfNumEqK { when, to, .. }
            | IfEq { when, to, .. }
            | IfEqK { when, to, .. }
            | IfEqv { when, to, .. }
            | IfEqual { when, to, .. }
            | IfCharEq { when, to, .. }
            | IfPair { when, to, .. }
            | IfKind { when, to, .. }
            | IfRecord { when, to, .. } => Some((when, to)),
            _ => None,
        }
    }

    /// The slots that the instruction reads and writes, in order.
    #[rustfmt::skip]
    pub fn accesses(&self, into: &mut Vec<Access>) {
        use Access::{Read, Write};
        use Op::*;
        let copy = |t: Transfer| [Read(t.src), Write(t.dst)].into_iter().filter(move |_| t.src != t.dst);
        let run = |first: Slot, count: u8| (first..first + Slot::from(count)).map(Read);
        match *self {
            Jump { .. } | ReturnK { .. } => {}
            Underflow => into.push(Read(0)),
            Const { dst, .. } | GetGlobal { dst, .. } => into.push(Write(dst)),
            Move(last) | Loop { last, .. } => into.extend(copy(last)),
            Move2(t, u) => into.extend(copy(t).chain(copy(u))),
            Move3(t, u, v) => into.extend(copy(t).chain(copy(u)).chain(copy(v))),
            Closure { dst, code } => {
                into.extend(code.captures.iter().copied().map(Read).chain([Write(dst)]));
            }
            Unpack { dst, count } => {
                into.extend([Read(0)].into_iter().chain((dst..dst + count).map(Write)));
            }
            Call { argc, base, callee, last } => {
                into.push(Read(callee));
                into.extend(copy(last).chain(run(base + 1, argc)).chain([Write(base)]));
            }
            CallGlobal { argc, base, last, .. } => {
                into.extend(copy(last).chain(run(base + 1, argc)).chain([Write(base)]));
            }
            TailCall { argc, callee, last } => {
                into.push(Read(callee));
                into.extend(copy(last).chain(run(1, argc)));
            }
            TailCallGlobal { argc, last, .. } => into.extend(copy(last).chain(run(1, argc))),
            BuiltinN { argc, dst, first, .. } | NewRecord { argc, dst, first, .. } => {
                into.extend(run(first, argc).chain([Write(dst)]));
            }

            SetGlobal { a, .. } | Define { a, .. } | Return { a } | IfTrue { a, .. }
            | IfLessK { a, .. } | IfLessEqK { a, .. } | IfGreaterK { a, .. }
            | IfGreaterEqK { a, .. } | IfNumEqK { a, .. } | IfEqK { a, .. } | IfPair { a, .. }
            | IfKind { a, .. } | IfRecord { a, .. } => into.push(Read(a)),

            SetCell { a, b } | Patch { a, b, .. } | SetCar { a, b } | SetCdr { a, b }
            | VectorSetK { a, b, .. } | RecordSet { a, b, .. } | IfLess { a, b, .. }
            | IfLessEq { a, b, .. } | IfNumEq { a, b, .. } | IfEq { a, b, .. }
            | IfEqv { a, b, .. } | IfEqual { a, b, .. } | IfCharEq { a, b, .. } => {
                into.extend([Read(a), Read(b)]);
            }
            LocalRecordRef { dst, a, of, .. } => into.extend([Read(a), Read(of), Write(dst)]),
            VectorSet { a, b, c } | ByteSet { a, b, c }
            | LocalRecordSet { a, b, of: c, .. } => into.extend([Read(a), Read(b), Read(c)]),

            NewCell { dst, a } | GetCell { dst, a } | Builtin1 { dst, a, .. } | AddK { dst, a, .. }
            | SubK { dst, a, .. } | MulK { dst, a, .. } | Car { dst, a } | Cdr { dst, a }
            | Path { dst, a, .. } | VectorLength { dst, a } | VectorRefK { dst, a, .. }
            | StringLength { dst, a } | CharCode { dst, a } | ValueRef { dst, a, .. }
            | RecordRef { dst, a, .. } => into.extend([Read(a), Write(dst)]),

            Builtin2 { dst, a, b, .. } | Add { dst, a, b } | Sub { dst, a, b } | Mul { dst, a, b }
            | Div { dst, a, b } | Quotient { dst, a, b } | Remainder { dst, a, b }
            | Modulo { dst, a, b } | Cons { dst, a, b } | VectorRef { dst, a, b }
            | StringRef { dst, a, b } | ByteRef { dst, a, b } => into.extend([Read(a), Read(b), Write(dst)]),
        }
    }
}
