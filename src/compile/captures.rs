//! Free variables. A closure captures these and nothing else, so it keeps nothing else alive.

use foldhash::{HashMap, HashSet};

use crate::code::form::{Expr, Form, Lambda, Variable, with_stack};

/// The free variables of each procedure, by its identity, in order of first mention.
pub type Captures<'gc> = HashMap<usize, Vec<Variable<'gc>>>;

pub fn analyse(lambda: Lambda<'_>) -> Captures<'_> {
    let mut analysis = Analysis::default();
    analysis.lambda(lambda);
    analysis.captures
}

#[derive(Default)]
struct Analysis<'gc> {
    /// How many procedures enclose the binding of each variable.
    depths: HashMap<Variable<'gc>, usize>,
    /// The free variables so far of the enclosing procedures, outermost first.
    open: Vec<(Vec<Variable<'gc>>, HashSet<Variable<'gc>>)>,
    captures: Captures<'gc>,
}

impl<'gc> Analysis<'gc> {
    fn bind(&mut self, variables: impl Iterator<Item = Variable<'gc>>) {
        self.depths.extend(variables.map(|variable| (variable, self.open.len())));
    }

    fn lambda(&mut self, lambda: Lambda<'gc>) {
        self.open.push(Default::default());
        self.bind(lambda.parameters.iter().copied());
        self.expr(lambda.body);
        self.captures.insert(lambda.identity(), self.open.pop().unwrap_or_default().0);
    }

    fn expr(&mut self, expr: Expr<'gc>) {
        with_stack(|| {
            match expr.form() {
                Form::Local(variable) | Form::SetLocal(variable, _) => self.mention(*variable),
                Form::Let(bindings, _) => self.bind(bindings.iter().map(|&(variable, _)| variable)),
                Form::Labels(labels, _) => {
                    self.bind(
                        labels.iter().flat_map(|(_, label)| label.parameters.iter().copied()),
                    );
                }
                Form::Lambda(lambda) => return self.lambda(*lambda),
                Form::Fix(procedures, body) => {
                    self.bind(procedures.iter().map(|&(name, _)| name));
                    procedures.iter().for_each(|&(_, lambda)| self.lambda(lambda));
                    return self.expr(*body);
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
        }
    }
}
