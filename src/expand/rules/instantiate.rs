//! Filling in a template.

use super::matching::Match;
use crate::expand::expander::Expander;
use crate::heap::meter::PAIR_BYTES;
use crate::syntax::rules::{Occurrence, Rule, Template, TemplateItem};
use crate::value::{Outcome, Pair, Symbol, Value, Vector};

/// The form that `rule` makes of `matches`, with what `rename` makes of each identifier that it inserts.
pub fn instantiate<'gc>(
    x: &Expander<'gc>,
    rule: &Rule<'gc>,
    matches: &[Match<'gc>],
    mut rename: impl FnMut(Value<'gc>, Symbol<'gc>) -> Value<'gc>,
) -> Outcome<'gc> {
    let rename = |&it: &Value<'gc>| it.identifier_symbol().map_or(it, |symbol| rename(it, symbol));
    let inserted = rule.inserted.iter().map(rename).collect();
    Instance { x, matches, inserted, indices: Vec::new() }.form(rule.template)
}

struct Instance<'a, 'gc> {
    x: &'a Expander<'gc>,
    matches: &'a [Match<'gc>],
    inserted: Vec<Value<'gc>>,
    /// Which repetition each enclosing ellipsis is at, outermost first.
    indices: Vec<usize>,
}

impl<'a, 'gc> Instance<'a, 'gc> {
    fn form(&mut self, template: Template<'gc>) -> Outcome<'gc> {
        let sequence = match template {
            Template::Datum(datum) => return Ok(datum),
            Template::Identifier(index) => return Ok(self.inserted[index]),
            Template::Variable(occurrence) => match self.current(occurrence) {
                Match::One(form) => return Ok(*form),
                Match::Many(_) => unreachable!("the parser counted the ellipses"),
            },
            Template::List(sequence) | Template::Vector(sequence) => sequence,
        };
        let mut forms = Vec::with_capacity(sequence.items.len());
        let (scratch, held) = (&self.x.scratch, self.x.scratch.held());
        scratch.recurse(|| {
            sequence.items.iter().try_for_each(|item| self.repeat(item, 0, &mut forms))
        })?;
        scratch.set_held(held);
        if let Template::Vector(_) = template {
            return Ok(Vector::new(self.x.cx, &forms).into());
        }
        // A list after the dot joins this one, and a list's spine carries no spans.
        let tail = scratch.recurse(|| self.form(sequence.tail))?;
        let joins = tail.bare().is::<Pair>() || tail.bare().is_nil();
        Ok(self.x.cx.list_onto(forms, if joins { tail.bare() } else { tail }))
    }

    /// Adds the forms for `item`, of whose ellipses the first `done` are already being repeated.
    fn repeat(
        &mut self,
        item: &TemplateItem<'gc>,
        done: usize,
        forms: &mut Vec<Value<'gc>>,
    ) -> Outcome<'gc, ()> {
        let Some(occurrences) = item.ellipses.get(done) else {
            // Its place in the buffer, and the pair that it will get.
            self.x.scratch.hold(2 * size_of::<Value>() + PAIR_BYTES)?;
            forms.push(self.form(item.template)?);
            return Ok(());
        };
        let mut lengths = occurrences.iter().map(|&occurrence| match self.current(occurrence) {
            Match::Many(matches) => matches.len(),
            Match::One(_) => unreachable!("the parser counted the ellipses"),
        });
        let length = lengths.next().unwrap_or(0);
        if lengths.any(|other| other != length) {
            return Err(self.x.error("sequences of different lengths are repeated together"));
        }
        for index in 0..length {
            self.x.scratch.spend(1)?;
            self.indices.push(index);
            self.repeat(item, done + 1, forms)?;
            self.indices.pop();
        }
        Ok(())
    }

    /// The part of a variable's match that the current indices select.
    fn current(&self, occurrence: Occurrence) -> &'a Match<'gc> {
        let indices = self.indices.iter().skip(occurrence.first_level);
        indices.fold(&self.matches[occurrence.variable], |found, &index| match found {
            Match::Many(matches) => &matches[index],
            Match::One(_) => found,
        })
    }
}
