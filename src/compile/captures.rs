//! Free variables. A closure captures these and nothing else, so it keeps nothing else alive.

use foldhash::{HashMap, HashSet};

use crate::code::form::{Expr, Form, Lambda, Variable};
use crate::code::scratch::Scratch;
use crate::value::Outcome;

/// The free variables of each procedure, by its identity, in order of first mention.
pub type Captures<'gc> = HashMap<usize, Vec<Variable<'gc>>>;

/// With `all_in_scope`, which is for debugging, each procedure counts as mentioning all that it could.
pub fn analyse<'gc>(
    scratch: &Scratch<'gc>,
    lambda: Lambda<'gc>,
    all_in_scope: bool,
) -> Outcome<'gc, Captures<'gc>> {
    let (depths, open, captures) = Default::default();
    let mut analysis =
        Analysis { scratch, depths, open, captures, in_scope: all_in_scope.then(Vec::new) };
    analysis.lambda(lambda);
    scratch.finish(analysis.captures)
}

struct Analysis<'a, 'gc> {
    scratch: &'a Scratch<'gc>,
    /// How many procedures enclose the binding of each variable.
    depths: HashMap<Variable<'gc>, usize>,
    /// The free variables so far of the enclosing procedures, outermost first.
    open: Vec<(Vec<Variable<'gc>>, HashSet<Variable<'gc>>)>,
    captures: Captures<'gc>,
    /// The named variables that have their slots by now, if closures are to capture them all.
    in_scope: Option<Vec<Variable<'gc>>>,
}

impl<'gc> Analysis<'_, 'gc> {
    fn bind(&mut self, variables: impl Iterator<Item = Variable<'gc>>) {
        self.depths.extend(variables.map(|variable| (variable, self.open.len())));
    }

    fn within(
        &mut self,
        variables: impl Iterator<Item = Variable<'gc>> + Clone,
        body: impl FnOnce(&mut Self),
    ) {
        self.bind(variables.clone());
        let Some(in_scope) = &mut self.in_scope else { return body(self) };
        let outer = in_scope.len();
        in_scope.extend(variables.filter(|variable| variable.name.is_some()));
        body(self);
        self.in_scope.iter_mut().for_each(|in_scope| in_scope.truncate(outer));
    }

    fn lambda(&mut self, lambda: Lambda<'gc>) {
        self.open.push(Default::default());
        self.in_scope.clone().into_iter().flatten().for_each(|variable| self.mention(variable));
        self.within(lambda.parameters.iter().copied(), |this| this.expr(lambda.body));
        self.captures.insert(lambda.identity(), self.open.pop().unwrap_or_default().0);
    }

    fn expr(&mut self, expr: Expr<'gc>) {
        self.scratch.visit((), || {
            match expr.form() {
                Form::Local(variable) | Form::SetLocal(variable, _) => self.mention(*variable),
                Form::Let(bindings, body) => {
                    bindings.iter().for_each(|&(_, value)| self.expr(value));
                    return self.within(bindings.iter().map(|it| it.0), |this| this.expr(*body));
                }
                Form::Labels(labels, _) => {
                    self.bind(
                        labels.iter().flat_map(|(_, label)| label.parameters.iter().copied()),
                    );
                }
                Form::Lambda(lambda) => return self.lambda(*lambda),
                Form::Fix(procedures, body) => {
                    return self.within(procedures.iter().map(|it| it.0), |this| {
                        procedures.iter().for_each(|&(_, lambda)| this.lambda(lambda));
                        this.expr(*body);
                    });
                }
                _ => {}
            }
            expr.for_each_part(|part| self.expr(part));
        });
    }

    /// Each procedure between the binding and the mention must carry the variable in.
    fn mention(&mut self, variable: Variable<'gc>) {
        for (ordered, seen) in self.open[self.depths[&variable]..].iter_mut().rev() {
            if !seen.insert(variable) {
                break;
            }
            ordered.push(variable);
            self.scratch.note(4 * size_of::<Variable>());
        }
    }
}
