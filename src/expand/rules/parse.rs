//! Parsing and checking a `syntax-rules` form.

use foldhash::{HashMap, HashSet};

use crate::expand::datum;
use crate::expand::expander::{Expander, Use};
use crate::syntax::rules::{
    Home, Occurrence, Pattern, PatternItem, Rule, Rules, Sequence, Template, TemplateItem,
};
use crate::value::{Outcome, Pair, Value, Vector};

/// How deep ellipses may nest. It bounds all recursion over what variables have matched.
const MAX_ELLIPSES: usize = 64;

pub struct PatternVariable<'gc> {
    pub identifier: Value<'gc>,
    /// Its position among its rule's matches, and the number of ellipses that it is under.
    pub number: usize,
    pub depth: usize,
}

/// The rules, and the variables of their patterns.
pub fn rules<'gc>(
    x: &mut Expander<'gc>,
    used: Use<'gc>,
    home: Home<'gc>,
) -> Outcome<'gc, (Rules<'gc>, Vec<PatternVariable<'gc>>)> {
    let operands = x.operands(used, 1)?;
    let ellipsis = operands[0].identifier_symbol().map(|_| operands[0].bare());
    let Some((&literals, rules)) = operands[usize::from(ellipsis.is_some())..].split_first() else {
        return Err(x.malformed(used));
    };
    let literals = x.list(literals, "the literals")?;
    literals.iter().try_for_each(|&literal| x.identifier(literal).map(drop))?;
    let literals: HashSet<_> = literals.into_iter().map(Value::bare).collect();

    let mut found = Vec::new();
    let rules = rules.iter().map(|&rule| {
        let (variables, enclosing, ellipses_seen, inserted, levels) = Default::default();
        Parser {
            ellipsis,
            literals: &literals,
            variables,
            enclosing,
            ellipses_seen,
            inserted,
            levels,
        }
        .rule(x, rule, &mut found)
    });
    let rules = rules.collect::<Outcome<_>>()?;
    let copy = x.cx.host.sessions.expected.get().then(|| datum::copy(&x.scratch, used.operands));
    found.sort_by_key(|variable| variable.number);
    Ok((Rules { rules, home, operands: copy.transpose()? }, found))
}

struct Parser<'a, 'gc> {
    ellipsis: Option<Value<'gc>>,
    literals: &'a HashSet<Value<'gc>>,
    /// Each pattern variable's number, and the ellipses that it is under, outermost first.
    variables: HashMap<Value<'gc>, (usize, Box<[Ellipsis]>)>,
    /// The ellipses around the part of the pattern being parsed.
    enclosing: Vec<Ellipsis>,
    ellipses_seen: usize,
    inserted: HashMap<Value<'gc>, usize>,
    /// The ellipses around the part of the template being parsed, outermost first.
    levels: Vec<Level>,
}

/// An ellipsis of the pattern, by its number.
type Ellipsis = usize;

#[derive(Clone)]
struct Level {
    steps_through: Vec<Occurrence>,
    /// For each ellipsis of the pattern, the most levels from this one outwards that step through
    /// one of its variables.
    reach: HashMap<Ellipsis, usize>,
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
    fn rule(
        mut self,
        x: &mut Expander<'gc>,
        form: Value<'gc>,
        found: &mut Vec<PatternVariable<'gc>>,
    ) -> Outcome<'gc, Rule<'gc>> {
        let halves = datum::two_items(form)
            .and_then(|(pattern, template)| Some((pattern.bare().to::<Pair>()?.cdr(), template)));
        let Some((operands, template)) = halves else {
            return Err(x.error_at(form, "expected ((keyword ...) template), got").about(form));
        };
        let pattern = self.pattern(x, operands)?;
        let template = self.template(x, template, false)?;
        found.extend(self.variables.iter().map(|(&identifier, (number, under))| PatternVariable {
            identifier,
            number: *number,
            depth: under.len(),
        }));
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

    fn pattern(&mut self, x: &mut Expander<'gc>, form: Value<'gc>) -> Outcome<'gc, Pattern<'gc>> {
        x.inside(form, |x| {
            if let Some(word) = x.word(form) {
                return if self.literals.contains(&form.bare()) {
                    Ok(Pattern::Literal(form.bare()))
                } else if self.is_ellipsis(x, form) {
                    Err(x.error("this ellipsis follows nothing that it could repeat"))
                } else if word == "_" {
                    Ok(Pattern::Wildcard)
                } else if self.variables.contains_key(&form.bare()) {
                    Err(x.error("this pattern variable appears twice:").about(form))
                } else if self.enclosing.len() > MAX_ELLIPSES {
                    Err(x.error(format!("ellipses are nested more than {MAX_ELLIPSES} deep")))
                } else {
                    let variable = (self.variables.len(), self.enclosing[..].into());
                    self.variables.insert(form.bare(), variable);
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
                self.enclosing.extend(repeats.then_some(self.ellipses_seen));
                self.ellipses_seen += usize::from(repeats);
                let pattern = self.pattern(x, item)?;
                self.enclosing.pop_if(|_| repeats);
                items.push(PatternItem {
                    pattern,
                    repeated: repeats.then(|| self.variables.len() - before),
                });
            }
            let ellipses = items.iter().filter(|item| item.repeated.is_some()).count();
            if ellipses > 1 && !x.options.greedy_ellipses {
                return Err(x.error("a list in a pattern may have only one ellipsis"));
            }
            let tail = self.pattern(x, tail)?;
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
            let mut level = Level { steps_through: Vec::new(), reach: HashMap::default() };
            self.find_reach(x, form, 0, &mut level.reach)?;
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

    /// Fills in [`Level::reach`] for `form`, which is under `inner` further ellipses of its own.
    fn find_reach(
        &self,
        x: &mut Expander<'gc>,
        form: Value<'gc>,
        inner: usize,
        reach: &mut HashMap<Ellipsis, usize>,
    ) -> Outcome<'gc, ()> {
        x.inside(form, |x| {
            let Some((items, tail)) = parts(x, form)? else {
                let under = self.variables.get(&form.bare()).map_or(&[][..], |(_, under)| under);
                for &ellipsis in under {
                    let most = reach.entry(ellipsis).or_default();
                    *most = under.len().saturating_sub(inner).max(*most);
                }
                return Ok(());
            };
            let mut following = 0;
            for &item in items.iter().rev() {
                if self.is_ellipsis(x, item) {
                    following += 1;
                } else {
                    self.find_reach(x, item, inner + std::mem::take(&mut following), reach)?;
                }
            }
            self.find_reach(x, tail, inner, reach)
        })
    }

    fn identifier(
        &mut self,
        x: &Expander<'gc>,
        form: Value<'gc>,
        escaped: bool,
    ) -> Outcome<'gc, Template<'gc>> {
        let Some(&(variable, ref under)) = self.variables.get(&form.bare()) else {
            if !escaped && self.is_ellipsis(x, form) {
                return Err(x.error("this ellipsis follows nothing that it could repeat"));
            }
            let next = self.inserted.len();
            return Ok(Template::Identifier(*self.inserted.entry(form.bare()).or_insert(next)));
        };
        let depth = under.len();
        let Some(spare) = self.levels.len().checked_sub(depth) else {
            return Err(x.error("too few ellipses follow the pattern variable").about(form));
        };
        // A variable under spare ellipses goes with the innermost ones, as in R6RS. But one that
        // was matched along with a deeper variable, as in `(a b ...) ...`, keeps pace with that
        // from the outside, as in SRFI 149.
        let beside = self.levels.last().zip(under.last());
        let reach = beside.and_then(|(level, ellipsis)| level.reach.get(ellipsis).copied());
        let first_level = spare.min(self.levels.len().saturating_sub(reach.unwrap_or(0)));
        let occurrence = Occurrence { variable, first_level };
        for level in &mut self.levels[first_level..][..depth] {
            level.steps_through.push(occurrence);
        }
        Ok(Template::Variable(occurrence))
    }
}
