//! `syntax-rules`: a form is parsed once, then matched and instantiated at each use.

mod instantiate;
mod matching;
mod parse;

use super::expander::{Expander, Use};
use super::special;
use crate::printer;
use crate::syntax::rules::Rules;
use crate::syntax::{Home, Macro, Transformer};
use crate::value::{Cx, Outcome, Pair, Symbol, Value};

/// The macro whose [`Rules`] had these `operands` and this `home`.
pub fn macro_of<'gc>(
    cx: Cx<'gc>,
    name: Symbol<'gc>,
    operands: Value<'gc>,
    home: Home<'gc>,
) -> Outcome<'gc, Macro<'gc>> {
    let keyword = special::keyword(cx, "syntax-rules");
    let used = Use { keyword, form: cx.cons(keyword, operands), operands };
    let rules = Rules { home, ..parse::rules(&mut Expander::new(cx, home.namespace), used)? };
    Ok(Macro::new(cx, name, Transformer::Rules(cx.allocate(rules))))
}

impl<'gc> Expander<'gc> {
    /// The macro that `spec` describes: a `syntax-rules` form, another keyword, or a use of a
    /// macro that stands for one of those.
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
                    let rules = parse::rules(x, used).map_err(|fault| fault.by("syntax-rules"))?;
                    return Ok(Macro::new(x.cx, symbol, Transformer::Rules(x.cx.allocate(rules))));
                }
                if let Some(rewritten) = x.rewrite(used)? {
                    return x.transformer(name, rewritten);
                }
            }
            let fault = x.error("expected a syntax-rules form, got").about(spec);
            Err(fault.with_help("syntax-rules is the only kind of macro that cekko has"))
        })
    }

    /// What `used` stands for, by the first rule that matches it.
    pub(super) fn transcribe(&mut self, rules: &'gc Rules<'gc>, used: Use<'gc>) -> Outcome<'gc> {
        let by_user = rules.home.namespace.builtin.is_none();
        if by_user {
            self.cx.count_steps(1)?;
        }
        let mut matches = Vec::new();
        let held = self.scratch.held();
        for rule in &rules.rules {
            matches.clear();
            self.scratch.set_held(held);
            if self.matches(rule.pattern, used.operands, rules.home, &mut matches)? {
                let renames = !(by_user && self.cx.options().expander.unhygienic);
                let home = renames.then_some(rules.home);
                let form = instantiate::instantiate(self, rule, &matches, home);
                self.scratch.set_held(held);
                return form.map_err(|fault| fault.at(self.span).by(used.keyword.name.name()));
            }
        }
        let fault = self.error_in(used, "bad syntax:").about(used.form);
        if !(1..=4).contains(&rules.rules.len()) {
            return Err(fault);
        }
        let shape = |rule: &crate::syntax::rules::Rule<'gc>| {
            printer::brief(self.cx, self.cx.cons(used.keyword.name, rule.written), 80)
        };
        let shapes: Vec<_> = rules.rules.iter().map(shape).collect();
        Err(fault.with_help(format!("the form is {}", shapes.join(" or "))))
    }
}
