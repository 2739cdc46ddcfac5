//! `cond-expand`, and the features that it can ask about.

use std::env::consts;

use super::expander::{Expander, Use};
use super::{library, special};
use crate::value::{Condition, Fault, FaultKind, Outcome, Str, Value};

/// What `(features)` lists.
pub fn all() -> impl Iterator<Item = &'static str> {
    let language = [
        "r7rs",
        "exact-closed",
        "exact-complex",
        "ieee-float",
        "full-unicode",
        "ratios",
        "cekko",
        concat!("cekko-", env!("CARGO_PKG_VERSION")),
    ];
    let platform = [
        consts::FAMILY,
        consts::OS,
        if cfg!(target_arch = "x86_64") { "x86-64" } else { consts::ARCH },
        if cfg!(target_endian = "little") { "little-endian" } else { "big-endian" },
    ];
    let platform = platform.into_iter().filter(|name| !name.is_empty());
    language.into_iter().chain(platform).chain(cfg!(unix).then_some("posix"))
}

pub(super) fn cond_expand<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc> {
    let forms = x.chosen_clause(&x.operands(used, 0)?)?;
    Ok(x.cx.cons(special::keyword(x.cx, "begin"), x.cx.list(forms)))
}

/// The reader leaves its `error` in a clause that it cannot read, for the case that that is taken.
fn read_fault(error: Condition<'_>) -> Fault<'_> {
    let message = error.message.get().to::<Str>().map(|it| it.to_string()).unwrap_or_default();
    let fault = Fault::new(FaultKind::Read, message).at(error.span).by("");
    error.help.as_deref().into_iter().fold(fault, Fault::with_help)
}

impl<'gc> Expander<'gc> {
    /// The forms of the first clause whose requirement is met, or none.
    pub(super) fn chosen_clause(
        &mut self,
        clauses: &[Value<'gc>],
    ) -> Outcome<'gc, Vec<Value<'gc>>> {
        for &clause in clauses {
            let mut forms = self.list(clause, "cond-expand: a clause")?;
            if self.is_met(forms.first().copied().unwrap_or(clause))? {
                let unread = forms.last().and_then(|form| form.bare().to::<Condition>());
                return match unread.filter(|error| error.kind == FaultKind::Read) {
                    Some(error) => Err(read_fault(error)),
                    None => Ok(forms.split_off(1)),
                };
            }
        }
        Ok(Vec::new())
    }

    fn is_met(&mut self, requirement: Value<'gc>) -> Outcome<'gc, bool> {
        if let Some(feature) = requirement.identifier_symbol() {
            let srfi = feature.name().strip_prefix("srfi-").map(|number| format!("srfi {number}"));
            return Ok(feature.name() == "else"
                || all().any(|name| name == feature.name())
                || srfi
                    .is_some_and(|library| super::catalog::library(self.cx, &library).is_some()));
        }
        self.inside(requirement, |x| {
            let (parts, rest) = x.spine(requirement.bare())?;
            let parts = if rest.is_nil() { parts } else { Vec::new() };
            let word = parts.first().and_then(|word| word.identifier_symbol());
            match (word.map(|word| word.name()), parts.get(1..).unwrap_or_default()) {
                (Some("and"), all) => {
                    all.iter().try_fold(true, |met, &one| Ok(met && x.is_met(one)?))
                }
                (Some("or"), any) => {
                    any.iter().try_fold(false, |met, &one| Ok(met || x.is_met(one)?))
                }
                (Some("not"), &[one]) => Ok(!x.is_met(one)?),
                (Some("library"), &[name]) => {
                    Ok(library::exists(x.cx, &library::Name::parse(name)?))
                }
                _ => Err(x.error("cond-expand: expected a requirement, got").about(requirement)),
            }
        })
    }
}
