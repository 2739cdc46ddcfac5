//! What constants and literal collections evaluate to. See [`Literals`].

use crate::code::form::{Expr, Form};
use crate::expand::datum::{parts_of, strip};
use crate::expand::expander::Expander;
use crate::options::Literals;
use crate::reader::collection::Collection;
use crate::value::{Kind, Outcome, Pair, Symbol, Value, Vector};

impl<'gc> Expander<'gc> {
    /// The expression for a `form` with no quote, if that is not the standard one.
    pub(in crate::expand) fn bare_literal(
        &self,
        form: Value<'gc>,
    ) -> Outcome<'gc, Option<Expr<'gc>>> {
        Ok(match self.options.literals {
            Literals::BareEmptyList if form.bare().is_nil() => Some(self.constant(Value::NIL)),
            Literals::Immutable if form.bare().is::<Vector>() => {
                let original = self.constant(strip(&self.scratch, form)?);
                Some(self.call_builtin("vector-copy", [original]))
            }
            _ => None,
        })
    }

    /// Whether `form` is a name such as `:a`, which stands for itself and cannot be bound.
    pub(in crate::expand) fn is_self_evaluating(&self, form: Value<'gc>) -> bool {
        self.options.literals == Literals::Collections
            && form.identifier_symbol().is_some_and(Symbol::is_keyword)
    }

    /// Notes each part of a constant that could be changed, for the prelude's mutators to refuse.
    pub(in crate::expand) fn note_constant(&self, datum: Value<'gc>) -> Outcome<'gc, ()> {
        if self.options.literals == Literals::Immutable {
            for part in parts_of(datum) {
                self.hold_one::<Value>()?;
                if matches!(part.kind(), Some(Kind::Pair | Kind::Vector | Kind::Str)) {
                    self.cx.notes().set(self.cx, part, Value::TRUE);
                }
            }
        }
        Ok(())
    }

    /// The constructor and the list of elements, if the quoted `form` is a literal collection.
    pub(in crate::expand) fn quoted_collection(
        &self,
        form: Value<'gc>,
    ) -> Outcome<'gc, Option<(Expr<'gc>, Value<'gc>)>> {
        let list =
            form.bare().to::<Pair>().filter(|_| self.options.literals == Literals::Collections);
        let collection =
            list.and_then(|list| Collection::named(list.car().identifier_symbol()?.name()));
        let Some((list, collection)) = list.zip(collection) else { return Ok(None) };
        Ok(Some((self.make(Form::Global(self.in_prelude(collection.name())?)), list.cdr())))
    }

    /// Fails if `form`, which should be a list of `what`, is written as a collection.
    pub(in crate::expand) fn refuse_collection(
        &self,
        form: Value<'gc>,
        what: &str,
    ) -> Outcome<'gc, ()> {
        match self.quoted_collection(form)? {
            Some(_) => {
                Err(self.error_at(form, format!("expected {what} in parentheses, got")).about(form))
            }
            None => Ok(()),
        }
    }

    /// The end of a quoted list, given the expression for what follows its last item.
    pub(in crate::expand) fn quoted_tail(&self, tail: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
        if self.options.literals != Literals::Collections || tail.as_constant() == Some(Value::NIL)
        {
            return Ok(tail);
        }
        self.call_prelude("as-list", [tail])
    }
}
