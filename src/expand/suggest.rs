//! What to say about a name that is not bound.

use super::expander::Expander;
use super::{catalog, globals, other_schemes};
use crate::code::Namespace;
use crate::code::form::{Expr, Form};
use crate::value::{Cx, Fault, FaultKind, Span, Symbol};

/// The most names of the user's own that are compared with a misspelled one.
const MAX_CANDIDATES: usize = 20_000;

/// How far out an operator is still suspected of a fault in its operands. Advice is slow to find.
const MAX_SUSPECT_NESTING: usize = 100;

/// The most bytes before a name in which its variable is looked for.
const MAX_SEARCHED: usize = 8192;

/// A library to import `name` from, or a name that is close to it and in sight at `place`.
pub fn advice<'gc>(
    cx: Cx<'gc>,
    name: Symbol<'gc>,
    namespace: Option<Namespace<'gc>>,
    place: Option<Span<'gc>>,
) -> Option<String> {
    let name = name.name();
    if globals::is_withheld(cx, name) {
        return Some("continuations are turned off (--no-continuations)".into());
    }
    if let Some(library) = library_with(cx, name) {
        return Some(format!("it is in a library: (import ({}))", library.name));
    }
    if let Some(instead) = other_schemes::instead_of(name) {
        return Some(instead.into());
    }
    if name.ends_with(',') {
        return Some("operands are separated by spaces, not by commas".into());
    }
    near_miss(cx, name, namespace, place).map(|close| format!("did you mean `{close}`?"))
}

/// The built-in library that `name` is best imported from.
pub fn library_with(cx: Cx<'_>, name: &str) -> Option<&'static catalog::Library> {
    let public = catalog::libraries(cx).filter(|library| library.is_public());
    let rank = |library: &&catalog::Library| {
        let family = ["scheme base", "scheme r5rs", "scheme", "srfi"]
            .iter()
            .position(|it| library.name.starts_with(it));
        ([0, 3, 1, 2, 4][family.unwrap_or(4)], library.name.clone())
    };
    public.filter(|library| library.export(name).is_some()).min_by_key(rank)
}

/// A name in sight at `place` of which `name` may be a misspelling.
pub fn near_miss<'gc>(
    cx: Cx<'gc>,
    name: &str,
    namespace: Option<Namespace<'gc>>,
    place: Option<Span<'gc>>,
) -> Option<&'gc str> {
    let defined = namespace.into_iter().flat_map(|namespace| namespace.bindings(cx));
    let defined = defined.filter(|(_, global)| global.get().is_some()).map(|(name, _)| name);
    let locals = place.into_iter().flat_map(words_before);
    let own = locals.chain(defined.take(MAX_CANDIDATES).map(|name| name.name()));
    let seen = namespace.into_iter().flat_map(|namespace| globals::libraries_seen(cx, namespace));
    let standard = seen.flat_map(|library| library.exports()).map(|name| (1, name));
    closest(name, own.map(|name| (0, name)).chain(standard))
}

/// The words of the definition that `place` is in, up to there. They stand in for the local
/// variables, some of which the compiler has done away with.
fn words_before(place: Span<'_>) -> impl Iterator<Item = &str> {
    let before = &place.source.text()[..place.start as usize];
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(MAX_SEARCHED))..];
    let lines = before[before.rfind("\n(").unwrap_or(0)..].lines();
    let code = lines.flat_map(|line| line.split(';').take(1));
    let unquoted = code.flat_map(|code| code.split('"').step_by(2));
    unquoted.flat_map(|code| code.split(|c: char| c.is_whitespace() || "()[],`".contains(c)))
}

/// What may have been meant by a library with these `parts` to its name.
pub(super) fn library(cx: Cx<'_>, parts: &[String]) -> Option<String> {
    let name = other_schemes::libraries(&parts.join(" ")).swap_remove(0);
    let names = catalog::libraries(cx).map(|library| library.name.as_str());
    if parts[0] == "srfi" {
        let number = |name: &str| name.strip_prefix("srfi ")?.parse::<u32>().ok();
        let mut numbers: Vec<_> = names.filter_map(number).collect();
        numbers.sort_unstable();
        let numbers: Vec<_> = numbers.iter().map(u32::to_string).collect();
        return Some(format!("the built-in SRFIs are {}; add others with -I", numbers.join(" ")));
    }
    let close = closest(&name, names.map(|name| (0, name)));
    let close = close.map(|close| format!("did you mean ({close})?"));
    close.or_else(|| other_schemes::instead_of_library(&parts[0]).map(Into::into))
}

impl<'gc> Expander<'gc> {
    /// A form with a misspelled keyword is taken for a call, and then its operands make no sense.
    /// Adds that suspicion to a `fault` in the operands of `callee`.
    pub(super) fn suspecting(&self, callee: Expr<'gc>, fault: Fault<'gc>) -> Fault<'gc> {
        let Form::Global(global) = *callee.form() else { return fault };
        let is_vague = fault.kind == FaultKind::Syntax && fault.who.is_none();
        if !is_vague || global.get().is_some() || self.nesting > MAX_SUSPECT_NESTING {
            return fault;
        }
        match advice(self.cx, global.name, global.home, None) {
            Some(advice) => fault.with_help(format!("`{}` is not defined; {advice}", global.name)),
            None => fault,
        }
    }
}

/// The candidate that takes the fewest edits to reach, if that is few. A lower rank breaks a tie.
fn closest<'a>(name: &str, candidates: impl Iterator<Item = (u8, &'a str)>) -> Option<&'a str> {
    let allowed = match name.len() {
        0..=2 | 100.. => return None,
        3..=5 => 1,
        _ => 2,
    };
    let lower = name.to_ascii_lowercase();
    let letters = |name: &str| {
        name.bytes().fold(0_u64, |set, byte| set | 1 << (byte.to_ascii_lowercase() % 64))
    };
    let own_letters = letters(name);
    candidates
        // An edit changes the length by one at most, and the set of letters by two.
        .filter(|(_, other)| other.len().abs_diff(name.len()) <= allowed && *other != name)
        .filter(|(_, other)| (letters(other) ^ own_letters).count_ones() as usize <= allowed * 2)
        .map(|(rank, other)| {
            (strsim::osa_distance(&lower, &other.to_ascii_lowercase()), rank, other)
        })
        .filter(|&(distance, ..)| distance <= allowed)
        .min()
        .map(|(.., close)| close)
}
