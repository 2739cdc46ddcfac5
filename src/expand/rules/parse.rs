//! Parsing and checking a `syntax-rules` form.

use foldhash::{HashMap, HashSet};

use crate::expand::datum;
use crate::expand::expander::{Expander, Use};
use crate::syntax::rules::{
    Occurrence, Pattern, PatternItem, Rule, Rules, Sequence, Template, TemplateItem,
};
use crate::value::{Outcome, Pair, Value, Vector};

/// How deep ellipses may nest. It bounds all recursion over what variables have matched.
const MAX_ELLIPSES: usize = 64;

pub fn rules<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Rules<'gc>> {
    let operands = x.operands(used, 1)?;
    let ellipsis = operands[0].identifier_symbol().map(|_| operands[0].bare());
    let Some((&literals, rules)) = operands[usize::from(ellipsis.is_some())..].split_first() else {
        return Err(x.malformed(used));
    };
    let literals = x.list(literals, "the literals")?;
    literals.iter().try_for_each(|&literal| x.identifier(literal).map(drop))?;
    let literals: HashSet<_> = literals.into_iter().map(Value::bare).collect();

    let home = x.home();
    let rules = rules.iter().map(|&rule| {
        let (variables, inserted, levels) = Default::default();
        Parser { ellipsis, literals: &literals, variables, inserted, levels }.rule(x, rule)
    });
    Ok(Rules { rules: rules.collect::<Outcome<_>>()?, home })
}

struct Parser<'a, 'gc> {
    ellipsis: Option<Value<'gc>>,
    literals: &'a HashSet<Value<'gc>>,
    /// Each pattern variable's number, and the number of ellipses that it is under.
    variables: HashMap<Value<'gc>, (usize, usize)>,
    inserted: HashMap<Value<'gc>, usize>,
    /// The ellipses around the part of the template being parsed, outermost first.
    levels: Vec<Level>,
}

#[derive(Clone)]
struct Level {
    steps_through: Vec<Occurrence>,
    /// The most ellipses that any variable in the repeated template is under in the pattern.
    deepest: usize,
}

/// The items and the tail of a list or a vector.
fn parts<'gc>(
    x: &Expander<'gc>,
    form: Value<'gc>,
) -> Outcome<'gc, Option<(Vec<Value<'gc>>, Value<'gc>)>> {
    let form = form.bare();
    if let Some(vector) = form.to::<Vector>() {
        x.scratch.hold(vector.len() * size_of::<Value>())?;
        return Ok(Some((vector.iter().collect(), Value::NIL)));
    }
    let (items, rest) = x.spine(form)?;
    if rest.is::<Pair>() {
        return Err(x.error("a pattern or template is circular"));
    }
    Ok((!items.is_empty()).then_some((items, rest)))
}

impl<'gc> Parser<'_, 'gc> {
    fn rule(mut self, x: &mut Expander<'gc>, form: Value<'gc>) -> Outcome<'gc, Rule<'gc>> {
        let halves = datum::two_items(form)
            .and_then(|(pattern, template)| Some((pattern.bare().to::<Pair>()?.cdr(), template)));
        let Some((operands, template)) = halves else {
            return Err(x.error_at(form, "expected ((keyword ...) template), got").about(form));
        };
        let pattern = self.pattern(x, operands, 0)?;
        let template = self.template(x, template, false)?;
        let mut inserted = vec![Value::NIL; self.inserted.len()];
        self.inserted.into_iter().for_each(|(identifier, index)| inserted[index] = identifier);
        Ok(Rule {
            written: datum::strip(&x.scratch, operands)?,
            pattern,
            template,
            inserted: inserted.into(),
        })
    }

    fn is_ellipsis(&self, x: &Expander<'gc>, form: Value<'gc>) -> bool {
        let spelled = match self.ellipsis {
            Some(ellipsis) => form.bare() == ellipsis,
            None => x.word(form) == Some("...") && x.is_local(form).is_ok_and(|local| !local),
        };
        spelled && !self.literals.contains(&form.bare())
    }

    fn pattern(
        &mut self,
        x: &mut Expander<'gc>,
        form: Value<'gc>,
        depth: usize,
    ) -> Outcome<'gc, Pattern<'gc>> {
        x.inside(form, |x| {
            if let Some(word) = x.word(form) {
                return if self.literals.contains(&form.bare()) {
                    Ok(Pattern::Literal(form.bare()))
                } else if self.is_ellipsis(x, form) {
                    Err(x.error("this ellipsis follows nothing that it could repeat"))
                } else if word == "_" {
                    Ok(Pattern::Wildcard)
                } else if self
                    .variables
                    .insert(form.bare(), (self.variables.len(), depth))
                    .is_some()
                {
                    Err(x.error("this pattern variable appears twice:").about(form))
                } else if depth > MAX_ELLIPSES {
                    Err(x.error(format!("ellipses are nested more than {MAX_ELLIPSES} deep")))
                } else {
                    Ok(Pattern::Variable)
                };
            }
            let Some((forms, tail)) = parts(x, form)? else {
                return Ok(Pattern::Datum(datum::strip(&x.scratch, form)?));
            };
            let mut items = Vec::new();
            let mut forms = forms.into_iter().peekable();
            while let Some(item) = forms.next() {
                let repeats = forms.next_if(|&next| self.is_ellipsis(x, next)).is_some();
                let before = self.variables.len();
                let pattern = self.pattern(x, item, depth + usize::from(repeats))?;
                items.push(PatternItem {
                    pattern,
                    repeated: repeats.then(|| self.variables.len() - before),
                });
            }
            let ellipses = items.iter().filter(|item| item.repeated.is_some()).count();
            if ellipses > 1 && !x.options.greedy_ellipses {
                return Err(x.error("a list in a pattern may have only one ellipsis"));
            }
            let tail = self.pattern(x, tail, depth)?;
            let make = if form.bare().is::<Vector>() { Pattern::Vector } else { Pattern::List };
            Ok(make(x.cx.allocate(Sequence::new(items, tail))))
        })
    }

    /// In an `escaped` template, which stands in `(... template)`, an ellipsis is only a name.
    fn template(
        &mut self,
        x: &mut Expander<'gc>,
        form: Value<'gc>,
        escaped: bool,
    ) -> Outcome<'gc, Template<'gc>> {
        x.inside(form, |x| {
            if form.identifier_symbol().is_some() {
                return self.identifier(x, form, escaped);
            }
            let Some((forms, tail)) = parts(x, form)? else {
                return Ok(Template::Datum(form.bare()));
            };
            let is_vector = form.bare().is::<Vector>();
            if !escaped && !is_vector && forms.len() > 1 && self.is_ellipsis(x, forms[0]) {
                return match datum::two_items(form) {
                    Some((_, template)) => self.template(x, template, true),
                    None => Err(x.error("an escape has the form (... template)")),
                };
            }
            let mut items = Vec::new();
            let mut forms = forms.into_iter().peekable();
            while let Some(item) = forms.next() {
                let mut count = 0;
                while forms.next_if(|&next| !escaped && self.is_ellipsis(x, next)).is_some() {
                    count += 1;
                }
                items.push(self.template_item(x, item, count, escaped)?);
            }
            let tail = self.template(x, tail, escaped)?;
            let make = if is_vector { Template::Vector } else { Template::List };
            Ok(make(x.cx.allocate(Sequence::new(items, tail))))
        })
    }

    fn template_item(
        &mut self,
        x: &mut Expander<'gc>,
        form: Value<'gc>,
        ellipses: usize,
        escaped: bool,
    ) -> Outcome<'gc, TemplateItem<'gc>> {
        let outer = self.levels.len();
        if outer + ellipses > MAX_ELLIPSES {
            return Err(x.error(format!("ellipses are nested more than {MAX_ELLIPSES} deep")));
        }
        if ellipses > 0 {
            let level = Level { steps_through: Vec::new(), deepest: self.deepest(x, form)? };
            self.levels.resize(outer + ellipses, level);
        }
        let template = self.template(x, form, escaped)?;
        let levels = self.levels.split_off(outer);
        if levels.iter().any(|level| level.steps_through.is_empty()) {
            return Err(x
                .error_at(form, "no pattern variable can repeat this often in")
                .about(form));
        }
        let ellipses = levels.into_iter().map(|level| level.steps_through.into()).collect();
        Ok(TemplateItem { template, ellipses })
    }

    fn deepest(&self, x: &mut Expander<'gc>, form: Value<'gc>) -> Outcome<'gc, usize> {
        x.inside(form, |x| match parts(x, form)? {
            Some((items, tail)) => {
                items.into_iter().try_fold(self.deepest(x, tail)?, |most, item| {
                    Ok(most.max(self.deepest(x, item)?))
                })
            }
            None => Ok(self.variables.get(&form.bare()).map_or(0, |&(_, depth)| depth)),
        })
    }

    fn identifier(
        &mut self,
        x: &Expander<'gc>,
        form: Value<'gc>,
        escaped: bool,
    ) -> Outcome<'gc, Template<'gc>> {
        let Some(&(variable, depth)) = self.variables.get(&form.bare()) else {
            if !escaped && self.is_ellipsis(x, form) {
                return Err(x.error("this ellipsis follows nothing that it could repeat"));
            }
            let next = self.inserted.len();
            return Ok(Template::Identifier(*self.inserted.entry(form.bare()).or_insert(next)));
        };
        let Some(spare) = self.levels.len().checked_sub(depth) else {
            return Err(x.error("too few ellipses follow the pattern variable").about(form));
        };
        // A variable under spare ellipses goes with the innermost ones. But beside a deeper
        // variable it keeps pace with that one from the outside, as in SRFI 149.
        let deepest = self.levels.last().map_or(0, |level| level.deepest);
        let first_level =
            if deepest > depth { self.levels.len().saturating_sub(deepest) } else { spare };
        let occurrence = Occurrence { variable, first_level };
        for level in &mut self.levels[first_level..][..depth] {
            level.steps_through.push(occurrence);
        }
        Ok(Template::Variable(occurrence))
    }
}
