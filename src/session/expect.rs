//! Taking apart data from a file that may have been edited.

use super::vocabulary::Words;
use crate::value::{Fault, FaultKind, Handle, Outcome, Source, Span, Symbol, Value};

/// A fault in the file. `restore` adds the file's name and the line.
pub fn damaged<'gc>(why: impl Into<String>) -> Fault<'gc> {
    Fault::new(FaultKind::Read, why)
}

pub fn expected<'gc>(noun: &str, got: Value<'gc>) -> Fault<'gc> {
    damaged(format!("expected {noun}, got")).about(got)
}

pub fn object<'gc, H: Handle<'gc>>(value: Value<'gc>) -> Outcome<'gc, H> {
    value.to().ok_or_else(|| expected(H::KIND.noun(), value))
}

/// An object, or `#f` for none.
pub fn optional<'gc, H: Handle<'gc>>(value: Value<'gc>) -> Outcome<'gc, Option<H>> {
    value.is_true().then(|| object(value)).transpose()
}

pub fn list(value: Value<'_>) -> Outcome<'_, Vec<Value<'_>>> {
    value.list_to_vec().map_err(|_| expected("a list", value))
}

pub fn natural(value: Value<'_>) -> Outcome<'_, u32> {
    let number = value.as_fixnum().and_then(|number| number.try_into().ok());
    number.ok_or_else(|| expected("a natural number", value))
}

pub fn meaning<T: Copy>(words: Words<T>, value: Value<'_>) -> Outcome<'_, T> {
    let word = object::<Symbol>(value)?.name();
    let found = words.iter().find(|it| it.0 == word).map(|it| it.1);
    found.ok_or_else(|| expected(&format!("a word such as {}", words[0].0), value))
}

/// An edit to the source may have moved its text. The span then stands at the nearest character.
pub fn span<'gc>(source: Source<'gc>, ends: [Value<'gc>; 2]) -> Outcome<'gc, Span<'gc>> {
    let inside = |offset: u32| source.text().floor_char_boundary(offset as usize) as u32;
    let start = inside(natural(ends[0])?);
    Ok(Span { source, start, end: inside(natural(ends[1])?).max(start) })
}
