//! What a macro's procedure can ask of the expander while it runs.
//!
//! Each function takes the use of a macro that is being expanded. There is none when a program works on
//! syntax by itself, and names then mean what they do at top level.

use super::datum;
use super::expander::{Expander, Use};
use super::rules::instantiate::instantiate;
use super::suspension::{Suspension, Task};
use crate::syntax::{Alias, Home, Macro, Transformer};
use crate::value::{Cx, Fault, Outcome, Pair, Symbol, Value};

type Current<'gc> = Option<Suspension<'gc>>;

fn expander<'gc>(cx: Cx<'gc>, current: Current<'gc>) -> Outcome<'gc, Expander<'gc>> {
    let outside = || cx.interaction().map(|main| Expander::new(cx, main));
    let x = current.map(|it| it.expander(cx)).or_else(outside);
    x.ok_or_else(|| Fault::error("there is no main environment"))
}

/// The list of what each variable in the pattern of `rule` matches in `form`, if it matches.
pub fn matches<'gc>(
    cx: Cx<'gc>,
    rule: Macro<'gc>,
    form: Value<'gc>,
    current: Current<'gc>,
) -> Outcome<'gc, Option<Value<'gc>>> {
    let (x, mut found) = (expander(cx, current)?, Vec::new());
    let Transformer::Rules(rules) = rule.transformer else { return Ok(None) };
    datum::join_tails(&x.scratch, form)?;
    for rule in &rules.rules {
        if x.matches(rule.pattern, cx.list([form]), rules.home, &mut found)? {
            return Ok(Some(cx.list(found.iter().map(|it| it.to_value(cx)).collect::<Vec<_>>())));
        }
    }
    Ok(None)
}

/// What the rules of `keyword` make of `operands`. The names that they insert are the current use's.
pub fn fill<'gc>(
    cx: Cx<'gc>,
    keyword: Macro<'gc>,
    operands: Value<'gc>,
    current: Current<'gc>,
) -> Outcome<'gc> {
    let (x, operands) = (expander(cx, current)?, operands.bare());
    let Transformer::Rules(rules) = keyword.transformer else { return Ok(Value::FALSE) };
    let used = Use { keyword, form: cx.cons(keyword.name, operands), operands };
    let (rule, found) = x.first_match(rules.as_ref(), used)?;
    let mut alone = None;
    instantiate(&x, rule, &found, |original, symbol| {
        let first = current.map_or(alone, |it| it.inserted.get());
        let alias = insert(cx, first, original, symbol, rules.home);
        alone = Some(alias);
        current.inspect(|it| it.inserted.set(cx, alone));
        alias.into()
    })
}

fn insert<'gc>(
    cx: Cx<'gc>,
    beside: Option<Alias<'gc>>,
    original: Value<'gc>,
    symbol: Symbol<'gc>,
    home: Home<'gc>,
) -> Alias<'gc> {
    beside.map_or_else(
        || Alias::new(cx, original, symbol, home),
        |it| it.sibling(cx, original, symbol, home),
    )
}

/// `identifier`, as the current use of a macro inserts it.
pub fn rename<'gc>(cx: Cx<'gc>, identifier: Value<'gc>, current: Suspension<'gc>) -> Outcome<'gc> {
    let symbol = symbol_of(identifier)?;
    let Task::Use { keyword, .. } = current.task else { return Ok(identifier) };
    let Transformer::Procedure(_, home) = keyword.transformer else { return Ok(identifier) };
    let alias = insert(cx, current.inserted.get(), identifier.bare(), symbol, home);
    current.inserted.set(cx, Some(alias));
    Ok(alias.into())
}

/// An identifier that no other is the same as.
pub fn temporary<'gc>(cx: Cx<'gc>, current: Current<'gc>) -> Outcome<'gc> {
    let (symbol, home) = (Symbol::uninterned(cx, "t"), expander(cx, current)?.home());
    Ok(Alias::new(cx, symbol.into(), symbol, Home { depth: 0, ..home }).into())
}

/// `datum`, with each symbol as if it had been written where `context` was. That is an identifier, or
/// else a form that starts with one.
pub fn in_context<'gc>(cx: Cx<'gc>, context: Value<'gc>, datum: Value<'gc>) -> Outcome<'gc> {
    let identifier = context.bare().to::<Pair>().map_or(context, Pair::car).bare();
    let aliases =
        Vec::from_iter(std::iter::successors(identifier.to(), |it: &Alias| it.original.to()));
    datum::copy_with(&expander(cx, None)?.scratch, datum, &|leaf| {
        let Some(symbol) = leaf.to::<Symbol>() else { return leaf };
        aliases
            .iter()
            .rfold(leaf, |inner, alias| alias.sibling(cx, inner, symbol, alias.home).into())
    })
}

/// Whether two identifiers mean the same where the macro is used.
pub fn mean_the_same<'gc>(
    cx: Cx<'gc>,
    a: Value<'gc>,
    b: Value<'gc>,
    current: Current<'gc>,
) -> Outcome<'gc, bool> {
    let x = expander(cx, current)?;
    symbol_of(a).and(symbol_of(b)).and_then(|_| x.matches_literal(a, b, x.home()))
}

/// Whether a binding of one identifier would capture the other. Outside a macro each template makes
/// aliases of its own, which stand for the same.
pub fn bind_the_same<'gc>(
    a: Value<'gc>,
    b: Value<'gc>,
    current: Current<'gc>,
) -> Outcome<'gc, bool> {
    symbol_of(a).and(symbol_of(b))?;
    let written =
        |it: Value<'gc>| it.to().filter(|_| current.is_none()).map_or(it, |it: Alias| it.original);
    Ok(written(a.bare()) == written(b.bare()))
}

fn symbol_of(identifier: Value<'_>) -> Outcome<'_, Symbol<'_>> {
    identifier.identifier_symbol().ok_or_else(|| Fault::expected("an identifier", identifier))
}
