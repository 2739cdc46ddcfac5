//! `syntax-rules`: a form is parsed once, then matched and instantiated at each use.

pub mod instantiate;
mod matching;
mod parse;

use super::expander::{Expander, Use};
use super::special;
use crate::printer;
use crate::syntax::rules::{Rule, Rules};
use crate::syntax::{Alias, Home, Macro, Transformer};
use crate::value::{Cx, Outcome, Pair, Symbol, Value};
use matching::Match;
pub use parse::PatternVariable;

/// The macro whose [`Rules`] had these `operands` and this `home`.
pub fn macro_of<'gc>(
    cx: Cx<'gc>,
    name: Symbol<'gc>,
    operands: Value<'gc>,
    home: Home<'gc>,
) -> Outcome<'gc, Macro<'gc>> {
    let keyword = special::keyword(cx, "syntax-rules");
    let used = Use { keyword, form: cx.cons(keyword, operands), operands };
    Ok(Expander::new(cx, home.namespace).rules_at(name, used, home)?.0)
}

impl<'gc> Expander<'gc> {
    /// The macro that `spec` describes: a `syntax-rules` form, another keyword, a use of a
    /// macro that stands for one of those, or an expression for a procedure.
    pub(super) fn transformer(
        &mut self,
        name: Value<'gc>,
        spec: Value<'gc>,
    ) -> Outcome<'gc, Macro<'gc>> {
        let symbol = self.identifier(name)?;
        self.inside(spec, |x| {
            if !spec.bare().is::<Pair>()
                && let Some(keyword) = x.keyword(spec)?
            {
                return Ok(keyword);
            }
            if let Some(used) = x.macro_use(spec)? {
                if x.is_keyword(used.keyword.into(), "syntax-rules")? {
                    return Ok(x.rules_at(symbol, used, x.home())?.0);
                }
                if let Some(rewritten) = x.rewrite(used)? {
                    return x.transformer(name, rewritten);
                }
            }
            if x.options.prelude.is_none() {
                return x.procedural_macro(symbol, spec);
            }
            let fault = x.error("expected a syntax-rules form, got").about(spec);
            Err(fault.with_help("this dialect has no other kind of macro"))
        })
    }

    /// The macro `name` that has the rules in `used`, and the variables of their patterns.
    pub(super) fn rules_at(
        &mut self,
        name: Symbol<'gc>,
        used: Use<'gc>,
        home: Home<'gc>,
    ) -> Outcome<'gc, (Macro<'gc>, Vec<PatternVariable<'gc>>)> {
        let parsed = parse::rules(self, used, home);
        let (rules, variables) = parsed.map_err(|fault| fault.by(used.keyword.name.name()))?;
        Ok((Macro::new(self.cx, name, Transformer::Rules(self.cx.allocate(rules))), variables))
    }

    /// What `used` stands for, by the first rule that matches it.
    pub(super) fn transcribe(&mut self, rules: &'gc Rules<'gc>, used: Use<'gc>) -> Outcome<'gc> {
        let by_user = rules.home.namespace.builtin.is_none();
        if by_user {
            self.cx.count_steps(1)?;
        }
        let (cx, held, mut first) = (self.cx, self.scratch.held(), None::<Alias>);
        let renames = !(by_user && cx.options().expander.unhygienic);
        let (rule, matches) = self.first_match(rules, used)?;
        let form = instantiate::instantiate(self, rule, &matches, |identifier, symbol| {
            if !renames {
                return identifier;
            }
            let alias = Alias::new(cx, identifier, symbol, rules.home);
            first.replace(alias).inspect(|earlier| earlier.join(cx, alias));
            alias.into()
        });
        self.scratch.set_held(held);
        form.map_err(|fault| fault.at(self.span).by(used.keyword.name.name()))
    }

    pub(super) fn first_match(
        &self,
        rules: &'gc Rules<'gc>,
        used: Use<'gc>,
    ) -> Outcome<'gc, (&'gc Rule<'gc>, Vec<Match<'gc>>)> {
        let (mut matches, held) = (Vec::new(), self.scratch.held());
        for rule in &rules.rules {
            matches.clear();
            self.scratch.set_held(held);
            if self.matches(rule.pattern, used.operands, rules.home, &mut matches)? {
                return Ok((rule, matches));
            }
        }
        let fault = self.error_in(used, "bad syntax:").about(used.form);
        if !(1..=4).contains(&rules.rules.len()) {
            return Err(fault);
        }
        let shape = |rule: &Rule<'gc>| {
            printer::brief(self.cx, self.cx.cons(used.keyword.name, rule.written), 80)
        };
        let shapes: Vec<_> = rules.rules.iter().map(shape).collect();
        Err(fault.with_help(format!("the form is {}", shapes.join(" or "))))
    }
}
