//! Contification: procedures that always return to the same place need no closure and no call.
//!
//! Each expression is in some *context*, which stands for the place that its value goes to; an
//! expression in tail position shares its parent's. If every call of a group of procedures is in
//! one context, or in tail position in the group itself, the group becomes labels and the calls
//! become jumps. That covers named `let`, `do`, and a helper that is called once.

use foldhash::{HashMap, HashSet};

use crate::code::form::{Expr, Form, Inlined, Lambda, Variable};
use crate::code::scratch::Scratch;
use crate::value::Outcome;

pub fn find<'gc>(scratch: &Scratch<'gc>, body: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let (contexts, groups, members, placements) = Default::default();
    let mut analysis = Analysis { scratch, contexts, groups, members, placements };
    analysis.operand(body);
    let placements = scratch.finish(analysis.placements)?;
    if placements.is_empty() {
        return Ok(body);
    }
    let (labels, moving) = Default::default();
    scratch.finish(Rewriter { scratch, placements, labels, moving }.expr(body))
}

type Context = usize;
type Group<'gc> = [(Variable<'gc>, Lambda<'gc>)];

#[derive(Clone, Copy)]
enum Placement {
    /// Nothing outside the group calls it.
    Unused,
    /// There is one call from outside, and the labels go where that is.
    AtCall,
    /// The labels go where the procedures were defined.
    InPlace,
}

/// How one group of procedures is used.
#[derive(Default)]
struct Uses {
    /// Whether the walk is inside the group's own bodies.
    inside: bool,
    inner_calls: Vec<Context>,
    outer_calls: Vec<Context>,
    escapes: bool,
}

struct Analysis<'a, 'gc> {
    scratch: &'a Scratch<'gc>,
    /// A union-find forest: the body of a label joins the context of its callers.
    contexts: Vec<Context>,
    groups: Vec<Uses>,
    members: HashMap<Variable<'gc>, (usize, Lambda<'gc>)>,
    /// By the first name of each group.
    placements: HashMap<Variable<'gc>, Placement>,
}

impl<'gc> Analysis<'_, 'gc> {
    fn new_context(&mut self) -> Context {
        self.contexts.push(self.contexts.len());
        self.contexts.len() - 1
    }

    fn root(&mut self, mut context: Context) -> Context {
        while self.contexts[context] != context {
            self.contexts[context] = self.contexts[self.contexts[context]];
            context = self.contexts[context];
        }
        context
    }

    fn operand(&mut self, expr: Expr<'gc>) {
        let context = self.new_context();
        self.expr(expr, context);
    }

    fn expr(&mut self, expr: Expr<'gc>, context: Context) {
        self.scratch.visit((), || match expr.form() {
            Form::Local(variable) => {
                if let Some(&(group, _)) = self.members.get(variable) {
                    self.groups[group].escapes = true;
                }
            }
            Form::Call(callee, args) => {
                match callee.as_local().and_then(|name| self.members.get(&name)) {
                    Some(&(group, lambda))
                        if !lambda.variadic && lambda.arity().accepts(args.len()) =>
                    {
                        let uses = &mut self.groups[group];
                        if uses.inside { &mut uses.inner_calls } else { &mut uses.outer_calls }
                            .push(context);
                    }
                    _ => self.operand(*callee),
                }
                args.iter().for_each(|&arg| self.operand(arg));
            }
            Form::If(test, yes, no) => {
                self.operand(*test);
                self.expr(*yes, context);
                self.expr(*no, context);
            }
            Form::Seq(effects, last) => {
                effects.iter().for_each(|&effect| self.operand(effect));
                self.expr(*last, context);
            }
            Form::Let(bindings, body) => {
                bindings.iter().for_each(|&(_, value)| self.operand(value));
                self.expr(*body, context);
            }
            Form::Inlined(inlined) => {
                inlined.guard.iter().flat_map(|(_, args)| args).for_each(|&arg| self.operand(arg));
                self.expr(inlined.body, context);
            }
            Form::Fix(procedures, body) => self.fix(procedures, *body, context),
            _ => expr.for_each_part(|part| self.operand(part)),
        });
    }

    fn fix(&mut self, procedures: &Group<'gc>, body: Expr<'gc>, context: Context) {
        let group = self.groups.len();
        self.groups.push(Uses { inside: true, ..Uses::default() });
        self.members.extend(procedures.iter().map(|&(name, lambda)| (name, (group, lambda))));
        let first = self.contexts.len();
        let own = first..first + procedures.len();
        self.contexts.extend(own.clone());
        procedures
            .iter()
            .zip(own.clone())
            .for_each(|((_, lambda), own)| self.expr(lambda.body, own));
        self.groups[group].inside = false;
        self.expr(body, context);

        let uses = std::mem::take(&mut self.groups[group]);
        if uses.escapes || !uses.inner_calls.iter().all(|&call| own.contains(&self.root(call))) {
            return;
        }
        let (placement, returns_to) = match uses.outer_calls[..] {
            [] => (Placement::Unused, None),
            [only] => (Placement::AtCall, Some(only)),
            ref calls if calls.iter().all(|&call| self.root(call) == self.root(context)) => {
                (Placement::InPlace, Some(context))
            }
            _ => return,
        };
        if let Some(returns_to) = returns_to {
            self.contexts[own].fill(returns_to);
        }
        self.placements.insert(procedures[0].0, placement);
    }
}

struct Rewriter<'a, 'gc> {
    scratch: &'a Scratch<'gc>,
    placements: HashMap<Variable<'gc>, Placement>,
    labels: HashSet<Variable<'gc>>,
    /// The groups that are on their way to their one call, by each of their names.
    moving: HashMap<Variable<'gc>, &'gc Group<'gc>>,
}

impl<'gc> Rewriter<'_, 'gc> {
    fn expr(&mut self, expr: Expr<'gc>) -> Expr<'gc> {
        let cx = self.scratch.cx;
        self.scratch.visit(expr, || match expr.form() {
            Form::Fix(procedures, body)
                if let Some(&placement) = self.placements.get(&procedures[0].0) =>
            {
                self.labels.extend(procedures.iter().map(|&(name, _)| name));
                match placement {
                    Placement::Unused => self.expr(*body),
                    Placement::AtCall => {
                        self.moving
                            .extend(procedures.iter().map(|&(name, _)| (name, &**procedures)));
                        self.expr(*body)
                    }
                    Placement::InPlace => {
                        let body = self.expr(*body);
                        self.labels_around(expr, procedures, body)
                    }
                }
            }
            Form::Call(callee, args)
                if let Some(label) = callee.as_local().filter(|it| self.labels.contains(it)) =>
            {
                let jump = expr
                    .with(cx, Form::Jump(label, args.iter().map(|&arg| self.expr(arg)).collect()));
                let Some(group) = self.moving.get(&label).copied() else { return jump };
                for (name, _) in group {
                    self.moving.remove(name);
                }
                self.labels_around(expr, group, jump)
            }
            _ => expr.map_parts(cx, |part| self.expr(part)),
        })
    }

    /// A label keeps its procedure's name, so that backtraces read as if it had been called.
    fn labels_around(
        &mut self,
        place: Expr<'gc>,
        group: &Group<'gc>,
        body: Expr<'gc>,
    ) -> Expr<'gc> {
        let cx = self.scratch.cx;
        let label = |&(name, lambda): &(Variable<'gc>, Lambda<'gc>)| {
            let mut body = self.expr(lambda.body);
            if lambda.name.is_some() {
                let (name, span) = (lambda.name, lambda.span);
                let inlined = Inlined { name, span, guard: None, parameters: [].into(), body };
                body = place.with(cx, Form::Inlined(cx.allocate(inlined)));
            }
            (name, lambda.with_body(cx, body))
        };
        place.with(cx, Form::Labels(group.iter().map(label).collect(), body))
    }
}
