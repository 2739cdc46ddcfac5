//! The bits of a value.
//!
//! | low bits   | the rest                                                    |
//! |------------|-------------------------------------------------------------|
//! | `00`       | a 62-bit integer                                            |
//! | `10`       | a float, rotated so that two exponent bits serve as the tag |
//! | `kkkkkk01` | the address of a heap object of kind `k`                    |
//! | `xxxxxx11` | a constant, a character or the address of a builtin         |
//!
//! Invariant: a word with a heap tag was made from a live `Gc` of the type that its kind names.
//! Only [`Value::from_object`] makes one, and the `'gc` brand keeps it inside its arena.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::marker::PhantomData;
use std::{fmt, ptr};

use gc_arena::collect::Trace;
use gc_arena::{Collect, Gc};

use super::builtin::Builtin;
use super::handle::Handle;
use super::kind::Kind;

/// Any Scheme value. `==` is Scheme's `eq?`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value<'gc>(u64, PhantomData<Cell<&'gc ()>>);

const CLASS: u64 = 0b11;
const FIXNUM: u64 = 0b00;
const OBJECT: u64 = 0b01;
const FLOAT: u64 = 0b10;

const CONSTANT: u8 = 0x03;
const CHARACTER: u8 = 0x07;
const BUILTIN: u8 = 0x0b;

/// Adding this to a float's bits leaves `FLOAT` in bits 61 and 60 exactly when its exponent is
/// near zero or at either extreme. So zeros, infinities, NaN and all magnitudes from 1e-38 to
/// 1e38 need no allocation. (Melançon, Feeley and Serrano call this self-tagging.)
const FLOAT_BIAS: u64 = (1 << 59) + (FLOAT << 60);

impl<'gc> Value<'gc> {
    pub const FALSE: Self = Self::tagged(0, CONSTANT);
    pub const TRUE: Self = Self::tagged(1, CONSTANT);
    pub const NIL: Self = Self::tagged(2, CONSTANT);
    pub const UNSPECIFIED: Self = Self::tagged(3, CONSTANT);
    pub const EOF: Self = Self::tagged(4, CONSTANT);
    /// What a variable holds before its definition and after its last use. No program sees it.
    pub const BLANK: Self = Self::tagged(5, CONSTANT);

    pub const FIXNUM_MAX: i64 = i64::MAX >> 2;

    #[inline(always)]
    const fn word(bits: u64) -> Self {
        Value(bits, PhantomData)
    }

    #[inline(always)]
    const fn tagged(payload: u64, tag: u8) -> Self {
        Self::word(payload << 8 | tag as u64)
    }

    #[inline(always)]
    fn payload(self, tag: u8) -> Option<u64> {
        (self.0 as u8 == tag).then_some(self.0 >> 8)
    }

    /// A number that is the same for two values exactly when they are `eq?`.
    #[inline(always)]
    pub fn identity(self) -> u64 {
        self.0
    }

    #[inline(always)]
    pub fn is_true(self) -> bool {
        self != Self::FALSE
    }

    #[inline(always)]
    pub fn is_nil(self) -> bool {
        self == Self::NIL
    }

    /// `n` as an unboxed integer, if it fits.
    #[inline(always)]
    pub fn fixnum(n: i64) -> Option<Self> {
        n.checked_mul(4).map(|bits| Self::word(bits as u64))
    }

    #[inline(always)]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.0 & CLASS == FIXNUM).then_some(self.0 as i64 >> 2)
    }

    /// The value as a position. Anything but a non-negative fixnum gives one that is out of every
    /// range, because its tag or its sign ends up in the high bits.
    #[inline(always)]
    pub fn position(self) -> usize {
        usize::try_from(self.0.rotate_right(2)).unwrap_or(usize::MAX)
    }

    /// Both values, if both are fixnums.
    #[inline(always)]
    pub fn fixnums(self, other: Self) -> Option<Fixnums> {
        let both = Fixnums(self.0 as i64, other.0 as i64);
        if (self.0 | other.0) & CLASS == FIXNUM { Some(both) } else { None }
    }

    /// `x` without an allocation, if its exponent allows that.
    #[inline(always)]
    pub fn unboxed_float(x: f64) -> Option<Self> {
        let bits = x.to_bits().wrapping_add(FLOAT_BIAS).rotate_left(4);
        (bits & CLASS == FLOAT).then_some(Self::word(bits))
    }

    #[inline(always)]
    pub fn as_unboxed_float(self) -> Option<f64> {
        (self.0 & CLASS == FLOAT)
            .then_some(f64::from_bits(self.0.rotate_right(4).wrapping_sub(FLOAT_BIAS)))
    }

    #[inline(always)]
    pub fn as_char(self) -> Option<char> {
        // SAFETY: only `From<char>` makes a word with this tag, from a valid `char`.
        self.payload(CHARACTER).map(|code| unsafe { char::from_u32_unchecked(code as u32) })
    }

    #[inline(always)]
    pub fn as_builtin(self) -> Option<&'static Builtin> {
        let address = self.payload(BUILTIN)? as usize;
        // SAFETY: only `From<&'static Builtin>` makes a word with this tag, and it exposed the
        // reference's provenance.
        Some(unsafe { &*ptr::with_exposed_provenance(address) })
    }

    /// Addresses fit in 56 bits on every platform that has a user address space of that size
    /// or less, which is all that Rust's standard library runs on without pointer tagging.
    #[inline(always)]
    pub fn from_object<H: Handle<'gc>>(handle: H) -> Self {
        let address = Gc::as_ptr(handle.erase()).expose_provenance() as u64;
        debug_assert_eq!(address >> 56, 0);
        Self::tagged(address, Self::tag_of(H::KIND))
    }

    #[inline(always)]
    const fn tag_of(kind: Kind) -> u8 {
        (kind as u8) << 2 | OBJECT as u8
    }

    /// The heap object that this is, with its type forgotten.
    #[inline(always)]
    pub fn pointer(self) -> Option<Gc<'gc, ()>> {
        let address = (self.0 >> 8) as usize;
        // SAFETY: by the module's invariant the address came from `Gc::as_ptr` in this arena,
        // and the object is alive because tracing a value traces it.
        (self.0 & CLASS == OBJECT)
            .then(|| unsafe { Gc::from_ptr(ptr::with_exposed_provenance(address)) })
    }

    /// Whether this lives on the heap.
    #[inline(always)]
    pub fn is_object(self) -> bool {
        self.0 & CLASS == OBJECT
    }

    #[inline(always)]
    pub fn is_kind(self, kind: Kind) -> bool {
        self.0 as u8 == Self::tag_of(kind)
    }

    #[inline(always)]
    pub fn is<H: Handle<'gc>>(self) -> bool {
        self.is_kind(H::KIND)
    }

    /// This value as a heap object of one kind: `value.to::<Pair>()`.
    #[inline(always)]
    pub fn to<H: Handle<'gc>>(self) -> Option<H> {
        let address = self.payload(Self::tag_of(H::KIND))? as usize;
        // SAFETY: as in `pointer`; and the tag says that `from_object` was given an `H`.
        Some(unsafe { H::restore(Gc::from_ptr(ptr::with_exposed_provenance(address))) })
    }

    /// The kind of heap object that this is, if it is one.
    #[inline]
    pub fn kind(self) -> Option<Kind> {
        self.is_object().then(|| Kind::ALL[usize::from(self.0 as u8 >> 2)])
    }

    /// Where this is on the heap, if it is an object.
    pub fn address(self) -> Option<usize> {
        self.pointer().map(|object| Gc::as_ptr(object).addr())
    }
}

/// Two fixnums, each times four. Most arithmetic works on that directly. It gives `None` where
/// the result is no fixnum.
#[derive(Clone, Copy)]
pub struct Fixnums(i64, i64);

impl Fixnums {
    #[inline(always)]
    pub fn integers(self) -> (i64, i64) {
        (self.0 >> 2, self.1 >> 2)
    }

    #[inline(always)]
    pub fn sum<'gc>(self) -> Option<Value<'gc>> {
        Some(Value::word(self.0.checked_add(self.1)? as u64))
    }

    #[inline(always)]
    pub fn difference<'gc>(self) -> Option<Value<'gc>> {
        Some(Value::word(self.0.checked_sub(self.1)? as u64))
    }

    #[inline(always)]
    pub fn product<'gc>(self) -> Option<Value<'gc>> {
        Some(Value::word(self.0.checked_mul(self.1 >> 2)? as u64))
    }

    #[inline(always)]
    pub fn quotient<'gc>(self) -> Option<Value<'gc>> {
        Value::fixnum(self.0.checked_div(self.1)?)
    }

    /// The quotient, if there is no remainder.
    #[inline(always)]
    pub fn whole_quotient<'gc>(self) -> Option<Value<'gc>> {
        if self.0.checked_rem(self.1)? == 0 { self.quotient() } else { None }
    }

    #[inline(always)]
    pub fn remainder<'gc>(self) -> Option<Value<'gc>> {
        Some(Value::word(self.0.checked_rem(self.1)? as u64))
    }

    #[inline(always)]
    pub fn modulo<'gc>(self) -> Option<Value<'gc>> {
        let remainder = self.0.checked_rem(self.1)?;
        let has_wrong_sign = remainder != 0 && (remainder ^ self.1) < 0;
        Some(Value::word(if has_wrong_sign { remainder + self.1 } else { remainder } as u64))
    }

    /// Applies an order test, such as `i64::lt`.
    #[inline(always)]
    pub fn are(self, related: impl Fn(&i64, &i64) -> bool) -> bool {
        related(&self.0, &self.1)
    }
}

impl From<bool> for Value<'_> {
    #[inline(always)]
    fn from(b: bool) -> Self {
        if b { Self::TRUE } else { Self::FALSE }
    }
}

impl From<char> for Value<'_> {
    #[inline(always)]
    fn from(c: char) -> Self {
        Self::tagged(c.into(), CHARACTER)
    }
}

impl From<i32> for Value<'_> {
    #[inline(always)]
    fn from(n: i32) -> Self {
        Self::word((i64::from(n) << 2) as u64)
    }
}

impl From<u8> for Value<'_> {
    #[inline(always)]
    fn from(n: u8) -> Self {
        i32::from(n).into()
    }
}

/// For lengths and positions, which memory keeps far below the fixnum limit.
impl From<usize> for Value<'_> {
    #[inline(always)]
    fn from(n: usize) -> Self {
        debug_assert!(n as u64 <= Self::FIXNUM_MAX as u64);
        Self::word((n as u64) << 2)
    }
}

impl From<&'static Builtin> for Value<'_> {
    fn from(builtin: &'static Builtin) -> Self {
        Self::tagged(ptr::from_ref(builtin).expose_provenance() as u64, BUILTIN)
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.as_fixnum(), self.kind()) {
            (Some(n), _) => write!(f, "{n}"),
            (_, Some(kind)) => write!(f, "#<{kind:?} {:#x}>", self.0 >> 8),
            (_, None) => write!(f, "#<immediate {:#x}>", self.0),
        }
    }
}

// SAFETY: the one pointer that a value can hold is traced.
unsafe impl<'gc> Collect<'gc> for Value<'gc> {
    #[inline(always)]
    fn trace<T: Trace<'gc>>(&self, cc: &mut T) {
        if let Some(pointer) = self.pointer() {
            cc.trace_gc(pointer);
        }
    }
}
