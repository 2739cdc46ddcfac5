//! `syntax-case` and `syntax`, on the patterns and templates of `syntax-rules`.
//!
//! A clause's pattern becomes a macro of one rule, with which `%syntax-match` takes the form apart. A
//! template becomes one whose pattern is the variables that it uses, and `%syntax-fill` applies that to
//! their values. Both are in `internal/expansion.scm`, and come back to `procedural`.

use foldhash::HashSet;

use super::datum::parts_of;
use super::expander::{Expander, Use};
use super::rules::PatternVariable;
use super::scope::Meaning;
use crate::code::form::{Expr, Form, Variable};
use crate::syntax::{Alias, Home, Macro};
use crate::value::{Fault, Outcome, Value};

pub fn syntax_case<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let operands = x.operands(used, 2)?;
    let (input, value) = (Variable::new(x.cx, None), x.expression(operands[0])?);
    let mut clauses = Vec::new();
    for &clause in &operands[2..] {
        clauses
            .push(x.inside(clause, |x| x.scoped(|x| x.clause(used, input, operands[1], clause)))?);
    }
    let failure = x.call_internal("%no-clause-matches", [input.read(x.cx, None)])?;
    let body =
        clauses.into_iter().rfold(failure, |otherwise, Clause { found, variables, test, body }| {
            let choice =
                x.make(Form::Let(variables.into(), x.make(Form::If(test, body, otherwise))));
            x.make(Form::Let([found].into(), choice))
        });
    Ok(x.make(Form::Let([(input, value)].into(), body)))
}

struct Clause<'gc> {
    /// The list of what the variables have matched, or `#f`.
    found: (Variable<'gc>, Expr<'gc>),
    variables: Vec<(Variable<'gc>, Expr<'gc>)>,
    test: Expr<'gc>,
    body: Expr<'gc>,
}

pub fn syntax<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let ([template], cx) = (x.exactly(used)?, x.cx);
    let (mut seen, mut patterns, mut values) = (HashSet::default(), Vec::new(), Vec::new());
    for identifier in parts_of(template).filter(|it| it.identifier_symbol().is_some()) {
        let Some((variable, depth)) =
            x.pattern_variable(identifier).filter(|_| seen.insert(identifier))
        else {
            continue;
        };
        if identifier == template.bare() && depth == 0 {
            return Ok(variable.read(cx, x.span));
        }
        patterns.push(
            (0..depth).fold(identifier, |inner, _| cx.list([inner, cx.symbol("...").into()])),
        );
        values.push(variable.read(cx, x.span));
    }
    let (rule, _) = x.macro_of_rule(used, Value::NIL, cx.list(patterns), template)?;
    x.call_internal("%syntax-fill", [x.constant(rule), x.call_builtin("list", values)])
}

impl<'gc> Expander<'gc> {
    fn clause(
        &mut self,
        used: Use<'gc>,
        input: Variable<'gc>,
        literals: Value<'gc>,
        clause: Value<'gc>,
    ) -> Outcome<'gc, Clause<'gc>> {
        let (pattern, fender, body) = match self.list(clause, "a clause")?[..] {
            [pattern, body] => (pattern, Value::TRUE, body),
            [pattern, fender, body] => (pattern, fender, body),
            _ => return Err(self.malformed(used)),
        };
        let cx = self.cx;
        let (rule, names) = self.macro_of_rule(used, literals, cx.list([pattern]), Value::FALSE)?;
        let (found, mut variables) = (Variable::new(cx, None), Vec::new());
        for PatternVariable { identifier, number, depth } in names {
            let variable = self.variable_for(identifier)?;
            self.bind(identifier, Meaning::Pattern(variable, depth));
            let args = [found.read(cx, None), self.constant(number)];
            variables.push((variable, self.call_internal("%matched", args)?));
        }
        let test = Form::If(found.read(cx, None), self.expression(fender)?, self.constant(false));
        let matching =
            self.call_internal("%syntax-match", [self.constant(rule), input.read(cx, None)])?;
        Ok(Clause {
            found: (found, matching),
            variables,
            test: self.make(test),
            body: self.expression(body)?,
        })
    }

    fn macro_of_rule(
        &mut self,
        used: Use<'gc>,
        literals: Value<'gc>,
        operands: Value<'gc>,
        template: Value<'gc>,
    ) -> Outcome<'gc, (Macro<'gc>, Vec<PatternVariable<'gc>>)> {
        let rule = self.cx.list([self.cx.cons(self.cx.symbol("_"), operands), template]);
        let used = Use { operands: self.cx.list([literals, rule]), ..used };
        self.rules_at(used.keyword.name, used, self.template_home())
    }

    /// A `syntax-rules` form that is a part of the expression for a macro's procedure.
    pub(super) fn rules_as_procedure(&mut self, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let (keyword, _) = self.rules_at(used.keyword.name, used, self.template_home())?;
        self.call_internal("%rules-procedure", [self.constant(keyword)])
    }

    /// The scopes inside a macro's procedure will be gone when what it has inserted is looked up.
    fn template_home(&self) -> Home<'gc> {
        Home { depth: self.transformer_depth.unwrap_or(0), ..self.home() }
    }

    /// Unlike `resolve` this loads nothing, since most names in a template are not for this code.
    fn pattern_variable(&self, identifier: Value<'gc>) -> Option<(Variable<'gc>, usize)> {
        let original =
            |&(name, _): &(Value<'gc>, _)| name.to().map(|it: Alias| (it.original, it.home.depth));
        let mut names = std::iter::successors(Some((identifier, self.scopes.depth())), original);
        match names.find_map(|(name, depth)| self.scopes.find(name, depth))? {
            Meaning::Pattern(variable, depth) => Some((variable, depth)),
            _ => None,
        }
    }

    pub(super) fn outside_template(&self, identifier: Value<'gc>) -> Fault<'gc> {
        let fault = self.error_at(identifier, "a pattern variable is used outside a template:");
        fault.about(identifier).with_help("write #' before it")
    }
}
