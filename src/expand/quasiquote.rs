//! `quasiquote`. The parts of a template that hold nothing unquoted become constants.

use super::datum;
use super::expander::{Expander, Use};
use crate::code::form::{Expr, Form};
use crate::value::{Outcome, Pair, Value, Vector};

/// The most items that are joined by nested calls, each of which needs variables of its own.
const MAX_NESTED: usize = 32;

pub fn quasiquote<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let [template] = x.exactly(used)?;
    // Without a place of its own, what builds the template has that of the form, backquote and all.
    x.template(template.bare(), 0)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Quasiquote,
    Unquote,
    Splice,
}

enum Item<'gc> {
    One(Expr<'gc>),
    Spliced(Expr<'gc>),
}

impl<'gc> Item<'gc> {
    fn single(&self) -> Option<Expr<'gc>> {
        if let Item::One(expr) = *self { Some(expr) } else { None }
    }
}

impl<'gc> Expander<'gc> {
    /// `level` counts the quasiquotes that stand between `form` and the outermost one.
    pub(super) fn template(&mut self, form: Value<'gc>, level: usize) -> Outcome<'gc, Expr<'gc>> {
        self.inside(form, |x| match x.mark(form)? {
            Some((Mark::Unquote, _, operand)) if level == 0 => x.unquoted(operand),
            Some((Mark::Splice, ..)) if level == 0 => {
                Err(x.error("unquote-splicing: allowed only inside a list or a vector"))
            }
            Some((mark, keyword, operand)) => {
                let level = if mark == Mark::Quasiquote { level + 1 } else { level - 1 };
                x.kept_mark(keyword, &[operand], level)
            }
            None if let Some((constructor, elements)) = x.quoted_collection(form)? => {
                x.collection_template(constructor, elements, level)
            }
            None if form.bare().is::<Pair>() => x.list_template(form, level),
            None => match form.bare().to::<Vector>() {
                Some(vector) => x.vector_template(vector, level),
                None => x.quoted(form),
            },
        })
    }

    fn list_template(&mut self, form: Value<'gc>, level: usize) -> Outcome<'gc, Expr<'gc>> {
        let mut items = Vec::new();
        let mut pairs = form.bare().pairs();
        // `(a . ,b)` is read as `(a unquote b)`, so any tail may turn out to be a mark.
        while self.mark(pairs.rest())?.is_none() {
            match pairs.next() {
                Some(pair) => self.item(pair.car(), level, &mut items)?,
                None if pairs.rest().is::<Pair>() => {
                    return Err(self.error("quasiquote: the template is circular"));
                }
                None => break,
            }
        }
        let tail = self.template(pairs.rest(), level)?;
        Ok(self.join(items, self.quoted_tail(tail)?))
    }

    fn collection_template(
        &mut self,
        constructor: Expr<'gc>,
        elements: Value<'gc>,
        level: usize,
    ) -> Outcome<'gc, Expr<'gc>> {
        let elements = self.list(elements, "a collection's elements")?;
        let items = self.items(elements, level)?;
        Ok(match items.iter().map(Item::single).collect() {
            Some(operands) => self.make(Form::Call(constructor, operands)),
            None => self
                .call_builtin("apply", [constructor, self.join(items, self.constant(Value::NIL))]),
        })
    }

    fn vector_template(&mut self, vector: Vector<'gc>, level: usize) -> Outcome<'gc, Expr<'gc>> {
        let items = self.items(vector.iter(), level)?;
        let list = self.join(items, self.constant(Value::NIL));
        Ok(match list.as_constant().map(Value::list_to_vec) {
            Some(Ok(elements)) => self.constant(Vector::new(self.cx, &elements)),
            _ => self.call_builtin("list->vector", [list]),
        })
    }

    /// A mark of an inner `quasiquote`, which stays in the result. Its operands are at `level`.
    fn kept_mark(
        &mut self,
        keyword: Value<'gc>,
        operands: &[Value<'gc>],
        level: usize,
    ) -> Outcome<'gc, Expr<'gc>> {
        let items = self.items(std::iter::once(keyword).chain(operands.iter().copied()), level)?;
        Ok(self.join(items, self.constant(Value::NIL)))
    }

    fn items(
        &mut self,
        forms: impl IntoIterator<Item = Value<'gc>>,
        level: usize,
    ) -> Outcome<'gc, Vec<Item<'gc>>> {
        let mut items = Vec::new();
        forms.into_iter().try_for_each(|form| self.item(form, level, &mut items))?;
        Ok(items)
    }

    /// Adds what `form` stands for in a list or a vector. There an `unquote` or `unquote-splicing`
    /// may have any number of operands, as in R6RS.
    fn item(
        &mut self,
        form: Value<'gc>,
        level: usize,
        items: &mut Vec<Item<'gc>>,
    ) -> Outcome<'gc, ()> {
        self.hold_one::<Item>()?;
        if let Some(pair) = form.bare().to::<Pair>()
            && let Some(mark @ (Mark::Unquote | Mark::Splice)) = self.as_mark(pair.car())?
            && let (operands, rest) = self.spine(pair.cdr())?
            && rest.is_nil()
        {
            return self.inside(form, |x| {
                if level > 0 {
                    items.push(Item::One(x.kept_mark(pair.car(), &operands, level - 1)?));
                    return Ok(());
                }
                let item = if mark == Mark::Splice { Item::Spliced } else { Item::One };
                operands.iter().try_for_each(|&it| x.unquoted(it).map(|it| items.push(item(it))))
            });
        }
        items.push(Item::One(self.template(form, level)?));
        Ok(())
    }

    /// Never a constant, so that what holds it is made anew each time and can be changed safely.
    fn unquoted(&mut self, operand: Value<'gc>) -> Outcome<'gc, Expr<'gc>> {
        let expr = self.expression(operand)?;
        Ok(if expr.as_constant().is_some() { self.make(Form::Seq([].into(), expr)) } else { expr })
    }

    fn join(&self, mut items: Vec<Item<'gc>>, mut tail: Expr<'gc>) -> Expr<'gc> {
        while let Some(cdr) = tail.as_constant()
            && let Some(car) = items.last().and_then(Item::single).and_then(Expr::as_constant)
        {
            items.pop();
            tail = self.constant(self.cx.cons(car, cdr));
        }
        if tail.as_constant() == Some(Value::NIL)
            && let Some(&Item::Spliced(list)) = items.last()
        {
            items.pop();
            tail = list;
        }
        if items.len() > MAX_NESTED {
            let lists = items.into_iter().map(|item| match item {
                Item::One(item) => self.call_builtin("list", [item]),
                Item::Spliced(list) => list,
            });
            return self.call_builtin("append", Vec::from_iter(lists.chain([tail])));
        }
        items.into_iter().rfold(tail, |rest, item| match item {
            Item::One(first) => self.call_builtin("cons", [first, rest]),
            Item::Spliced(list) => self.call_builtin("append", [list, rest]),
        })
    }

    /// The mark, its keyword and its operand, if `form` is `(unquote x)` or one of its kin.
    fn mark(&mut self, form: Value<'gc>) -> Outcome<'gc, Option<(Mark, Value<'gc>, Value<'gc>)>> {
        let Some((keyword, operand)) = datum::two_items(form) else { return Ok(None) };
        Ok(self.as_mark(keyword)?.map(|mark| (mark, keyword, operand)))
    }

    fn as_mark(&self, keyword: Value<'gc>) -> Outcome<'gc, Option<Mark>> {
        let mark = match self.word(keyword) {
            Some("quasiquote") => Mark::Quasiquote,
            Some("unquote") => Mark::Unquote,
            Some("unquote-splicing") => Mark::Splice,
            _ => return Ok(None),
        };
        Ok((!self.is_local(keyword)?).then_some(mark))
    }
}
