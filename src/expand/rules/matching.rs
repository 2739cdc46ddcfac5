//! Matching a form against a pattern.

use crate::expand::expander::Expander;
use crate::heap::meter::PAIR_BYTES;
use crate::syntax::Home;
use crate::syntax::rules::{Pattern, PatternItem, Sequence};
use crate::value::equal::equal;
use crate::value::{Cx, Outcome, Pair, Value, Vector};

/// What a pattern variable matched: a form, or under an ellipsis a sequence of matches.
pub enum Match<'gc> {
    One(Value<'gc>),
    Many(Vec<Match<'gc>>),
}

impl<'gc> Match<'gc> {
    /// The form, or a list for each ellipsis.
    pub fn to_value(&self, cx: Cx<'gc>) -> Value<'gc> {
        match self {
            Match::One(form) => *form,
            Match::Many(all) => cx.list(all.iter().map(|it| it.to_value(cx)).collect::<Vec<_>>()),
        }
    }
}

impl<'gc> Expander<'gc> {
    /// Whether `form` matches. If so, `found` has gained a match for each variable, in order.
    pub fn matches(
        &self,
        pattern: Pattern<'gc>,
        form: Value<'gc>,
        home: Home<'gc>,
        found: &mut Vec<Match<'gc>>,
    ) -> Outcome<'gc, bool> {
        let (sequence, list) = match (pattern, form.bare().to::<Vector>()) {
            (Pattern::Wildcard, _) => return Ok(true),
            (Pattern::Variable, _) => {
                found.push(Match::One(form));
                return Ok(true);
            }
            (Pattern::Literal(literal), _) => return self.matches_literal(form, literal, home),
            (Pattern::Datum(datum), _) => return Ok(equal(datum, form.bare())),
            (Pattern::List(sequence), _) => (sequence, form.bare()),
            (Pattern::Vector(sequence), Some(vector)) => {
                self.scratch.hold(vector.len() * PAIR_BYTES)?;
                (sequence, self.cx.list(vector.iter()))
            }
            (Pattern::Vector(_), None) => return Ok(false),
        };
        self.scratch.recurse(|| self.sequence_matches(&sequence, list, home, found))
    }

    fn sequence_matches(
        &self,
        sequence: &Sequence<PatternItem<'gc>, Pattern<'gc>>,
        mut rest: Value<'gc>,
        home: Home<'gc>,
        found: &mut Vec<Match<'gc>>,
    ) -> Outcome<'gc, bool> {
        for (index, item) in sequence.items.iter().enumerate() {
            let Some(variables) = item.repeated else {
                match rest.to::<Pair>() {
                    Some(pair) if self.matches(item.pattern, pair.car(), home, found)? => {
                        rest = pair.cdr()
                    }
                    _ => return Ok(false),
                }
                continue;
            };
            let later = &sequence.items[index + 1..];
            let needed = later.iter().filter(|item| item.repeated.is_none()).count();
            let available = rest.pairs().count().saturating_sub(needed);
            self.scratch.spend(available)?;
            self.scratch.hold(variables * (available + 1) * size_of::<Match>())?;
            let mut columns: Vec<_> =
                (0..variables).map(|_| Vec::with_capacity(available)).collect();
            let start = found.len();
            for pair in rest.pairs().take(available) {
                self.scratch.spend(1)?;
                if self.matches(item.pattern, pair.car(), home, found)? {
                    columns
                        .iter_mut()
                        .zip(found.drain(start..))
                        .for_each(|(column, one)| column.push(one));
                    rest = pair.cdr();
                } else if needed < later.len() {
                    // What this ellipsis cannot match is left to a later one.
                    found.truncate(start);
                    break;
                } else {
                    return Ok(false);
                }
            }
            found.extend(columns.into_iter().map(Match::Many));
        }
        self.matches(sequence.tail, rest, home, found)
    }
}
