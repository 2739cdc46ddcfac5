//! What instructions do with their operands. `None` means that one is out of the ordinary.

use crate::value::equal::polled_equal;
use crate::value::{Bytevector, Cx, Pair, Record, RecordType, Str, Value, Vector};

// The next two stay out of line because they lend out their locals. A routine that did so could
// not end with a jump.

#[inline(never)]
pub fn alike<'gc>(cx: Cx<'gc>, a: Value<'gc>, b: Value<'gc>) -> Option<bool> {
    polled_equal(cx, a, b).ok()
}

#[inline(never)]
pub fn record_of<'gc>(cx: Cx<'gc>, of: RecordType<'gc>, fields: &[Value<'gc>]) -> Value<'gc> {
    Record::new(cx, of, fields).into()
}

#[inline(always)]
pub fn follow(mut value: Value<'_>, mut path: u8) -> Option<Value<'_>> {
    while path > 1 {
        let pair = value.to::<Pair>()?;
        value = if path & 1 == 1 { pair.car() } else { pair.cdr() };
        path >>= 1;
    }
    Some(value)
}

#[inline(always)]
pub fn vector_length(vector: Value<'_>) -> Option<Value<'_>> {
    Some(vector.to::<Vector>()?.len().into())
}

#[inline(always)]
pub fn vector_ref(vector: Value<'_>, index: usize) -> Option<Value<'_>> {
    vector.to::<Vector>()?.get(index)
}

#[inline(always)]
pub fn vector_set<'gc>(
    cx: Cx<'gc>,
    vector: Value<'gc>,
    index: usize,
    value: Value<'gc>,
) -> Option<()> {
    vector.to::<Vector>()?.set(cx, index, value)
}

#[inline(always)]
pub fn field<'gc>(
    of: Option<RecordType<'gc>>,
    record: Value<'gc>,
    index: u16,
) -> Option<Value<'gc>> {
    of?.instance(record)?.get(index.into())
}

#[inline(always)]
pub fn set_field<'gc>(
    cx: Cx<'gc>,
    of: Option<RecordType<'gc>>,
    record: Value<'gc>,
    index: u16,
    value: Value<'gc>,
) -> Option<()> {
    of?.instance(record)?.set(cx, index.into(), value)
}

#[inline(always)]
pub fn string_ref(string: Value<'_>, index: usize) -> Option<Value<'_>> {
    string.to::<Str>()?.get(index).map(Value::from)
}

#[inline(always)]
pub fn string_length(string: Value<'_>) -> Option<Value<'_>> {
    Some(string.to::<Str>()?.len().into())
}

#[inline(always)]
pub fn byte_ref(bytes: Value<'_>, index: usize) -> Option<Value<'_>> {
    bytes.to::<Bytevector>()?.bytes().get(index).map(|&byte| byte.into())
}

#[inline(always)]
pub fn byte_set<'gc>(bytes: Value<'gc>, index: usize, byte: Value<'gc>) -> Option<()> {
    *bytes.to::<Bytevector>()?.bytes_mut().get_mut(index)? = byte.position().try_into().ok()?;
    Some(())
}

#[inline(always)]
pub fn char_code(c: Value<'_>) -> Option<Value<'_>> {
    Some((c.as_char()? as usize).into())
}

#[inline(always)]
pub fn same_char<'gc>(a: Value<'gc>, b: Value<'gc>) -> Option<bool> {
    Some(a.as_char()? == b.as_char()?)
}
