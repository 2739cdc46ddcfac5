//! Bytevectors, and UTF-8.

use super::convert::{FromValue, range};
use super::declare::builtins;
use super::sequence::destination;
use crate::value::string::Text;
use crate::value::{Bytevector, Cx, Fault, Outcome, Str, Value};

builtins! {
    "scheme base" {
        "bytevector?" (object) => |_, object: Value| object.is::<Bytevector>(),
            "Whether `object` is a bytevector.";
        "make-bytevector" (k [byte]) => make_bytevector, "A new bytevector of `k` copies of `byte`.";
        "bytevector" (. bytes) => bytevector, "A new bytevector of the arguments.";
        "bytevector-length" (bytevector) => |_, bytevector: Bytevector| bytevector.bytes().len(),
            "The number of bytes in `bytevector`.";
        "bytevector-u8-ref" (bytevector k) => u8_ref, "The byte at position `k` of `bytevector`.";
        "bytevector-u8-set!" (bytevector k byte) => u8_set,
            "Stores `byte` at position `k` of `bytevector`.";
        "bytevector-copy" (bytevector [start] [end]) => copy,
            "A new bytevector of the bytes of `bytevector`, from `start` up to `end`.";
        "bytevector-copy!" (to at from [start] [end]) => copy_into,
            "Copies `from`, from `start` up to `end`, to position `at` of `to`. They may overlap.";
        "bytevector-append" (. bytevectors) => append, "A new bytevector that joins the arguments.";
        "utf8->string" (bytevector [start] [end]) => utf8_to_string,
            "The string that the bytes from `start` up to `end` encode in UTF-8.";
        "string->utf8" (string [start] [end]) => string_to_utf8,
            "The UTF-8 encoding of the characters of `string`, from `start` up to `end`.";
    }
}

fn make_bytevector<'gc>(cx: Cx<'gc>, k: usize, byte: Option<u8>) -> Outcome<'gc, Bytevector<'gc>> {
    cx.reserve(k, 1)?;
    Ok(Bytevector::new(cx, cx.repeated(byte.unwrap_or(0), k)?))
}

fn bytevector<'gc>(cx: Cx<'gc>, bytes: &[Value<'gc>]) -> Outcome<'gc, Bytevector<'gc>> {
    let bytes: Outcome<Vec<u8>> = bytes.iter().copied().map(u8::from_value).collect();
    Ok(Bytevector::new(cx, bytes?))
}

fn u8_ref<'gc>(_: Cx<'gc>, bytevector: Bytevector<'gc>, k: usize) -> Outcome<'gc, u8> {
    let bytes = bytevector.bytes();
    bytes.get(k).copied().ok_or_else(|| Fault::out_of_range(k, bytes.len()))
}

fn u8_set<'gc>(_: Cx<'gc>, bytevector: Bytevector<'gc>, k: usize, byte: u8) -> Outcome<'gc, ()> {
    let mut bytes = bytevector.bytes_mut();
    let len = bytes.len();
    *bytes.get_mut(k).ok_or_else(|| Fault::out_of_range(k, len))? = byte;
    Ok(())
}

fn copy<'gc>(
    cx: Cx<'gc>,
    bytevector: Bytevector<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, Bytevector<'gc>> {
    let bytes = bytevector.bytes();
    let part = &bytes[range(start, end, bytes.len())?];
    cx.reserve(part.len(), 1)?;
    Ok(Bytevector::new(cx, cx.copied(part)?))
}

fn copy_into<'gc>(
    cx: Cx<'gc>,
    to: Bytevector<'gc>,
    at: usize,
    from: Bytevector<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, ()> {
    let source = range(start, end, from.bytes().len())?;
    destination(at, source.len(), to.bytes().len())?;
    cx.move_in_blocks(source, at, |source, target| {
        if to == from {
            to.bytes_mut().copy_within(source, target.start);
        } else {
            to.bytes_mut()[target].copy_from_slice(&from.bytes()[source]);
        }
    })
}

fn append<'gc>(cx: Cx<'gc>, bytevectors: &[Value<'gc>]) -> Outcome<'gc, Bytevector<'gc>> {
    let parts = bytevectors.iter().copied().map(Bytevector::from_value);
    let len = parts.clone().map(|part| Ok(part?.bytes().len())).sum::<Outcome<usize>>()?;
    cx.reserve(len, 1)?;
    let mut joined = Vec::with_capacity(len);
    for part in parts {
        cx.append(&mut joined, &part?.bytes())?;
    }
    Ok(Bytevector::new(cx, joined))
}

fn utf8_to_string<'gc>(
    cx: Cx<'gc>,
    bytevector: Bytevector<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, Str<'gc>> {
    let bytes = bytevector.bytes();
    let part = range(start, end, bytes.len())?;
    let mut ascii = true;
    cx.in_blocks(part.clone(), |block| ascii = ascii && bytes[block].is_ascii())?;
    if ascii {
        cx.reserve(part.len(), 1)?;
        return Ok(Str::new(cx, Text::of_latin1(cx, &bytes[part])?));
    }
    let text = str::from_utf8(&bytes[part.clone()]).map_err(|error| {
        Fault::error(format!("invalid UTF-8 at index {}", part.start + error.valid_up_to()))
    })?;
    cx.reserve(text.len(), size_of::<char>())?;
    Ok(Str::new(cx, Text::copy_of(cx, text)?))
}

fn string_to_utf8<'gc>(
    cx: Cx<'gc>,
    string: Str<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, Bytevector<'gc>> {
    let part = range(start, end, string.len())?;
    cx.reserve(part.len(), 1)?;
    Ok(Bytevector::new(cx, string.encode(cx, part)?.into_bytes()))
}
