//! Takes `letrec*`, and so every body with definitions, apart (Ghuloum and Dybvig, 2009).
//!
//! The bindings are sorted by who mentions whom. Procedures that call each other become one
//! `Fix`; a value that does not mention itself becomes a `Let`; only a recursive value is assigned.
//!
//! This first pass also splits calls that have more arguments than an instruction can count.

use foldhash::HashMap;

use crate::code::form::{Expr, Form, Variable};
use crate::code::scratch::Scratch;
use crate::expand::catalog;
use crate::value::{Cx, Outcome, Value};

/// The most arguments that one call instruction passes.
pub const MAX_ARGUMENTS: usize = 250;

pub fn lower<'gc>(scratch: &Scratch<'gc>, expr: Expr<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let (members, groups) = Default::default();
    scratch.finish(Lowering { cx: scratch.cx, scratch, members, groups }.expr(expr))
}

struct Lowering<'a, 'gc> {
    scratch: &'a Scratch<'gc>,
    cx: Cx<'gc>,
    /// For each variable of an enclosing `letrec*`, its group and its position in that.
    members: HashMap<Variable<'gc>, (usize, usize)>,
    /// For each enclosing `letrec*`, what each binding so far mentions. The last is still growing.
    groups: Vec<Vec<Vec<usize>>>,
}

type Binding<'gc> = (Variable<'gc>, Expr<'gc>);

fn is_procedure((variable, value): &Binding) -> bool {
    value.as_lambda().is_some() && !variable.assigned.get()
}

impl<'gc> Lowering<'_, 'gc> {
    fn expr(&mut self, expr: Expr<'gc>) -> Expr<'gc> {
        let cx = self.cx;
        if let Form::Local(variable) | Form::SetLocal(variable, _) = expr.form()
            && let Some(&(group, position)) = self.members.get(variable)
            && let Some(mentions) = self.groups[group].last_mut()
        {
            mentions.push(position);
        }
        self.scratch.visit(expr, || match expr.form() {
            Form::Letrec(bindings, body) => self.letrec(expr, bindings, *body),
            Form::Call(callee, args) if args.len() > MAX_ARGUMENTS => {
                let args = [*callee, self.list(expr, args)].into();
                self.expr(expr.with(cx, Form::Call(self.builtin("apply"), args)))
            }
            _ => expr.map_parts(cx, |part| self.expr(part)),
        })
    }

    fn builtin(&self, name: &str) -> Expr<'gc> {
        Expr::constant(self.cx, catalog::builtin(self.cx, name))
    }

    /// An expression for the list of `items`, built a piece at a time.
    fn list(&self, place: Expr<'gc>, items: &[Expr<'gc>]) -> Expr<'gc> {
        let call = |name, args| place.with(self.cx, Form::Call(self.builtin(name), args));
        call(
            "append",
            items.chunks(MAX_ARGUMENTS).map(|piece| call("list", piece.into())).collect(),
        )
    }

    fn letrec(
        &mut self,
        whole: Expr<'gc>,
        bindings: &[Binding<'gc>],
        body: Expr<'gc>,
    ) -> Expr<'gc> {
        let group = self.groups.len();
        self.groups.push(Vec::new());
        let members = bindings.iter().enumerate();
        self.members
            .extend(members.map(|(position, &(variable, _))| (variable, (group, position))));

        let mut done = Vec::new();
        let mut last_effect = None;
        for (position, binding) in bindings.iter().enumerate() {
            // Anything but a procedure may have an effect, so it must keep its order.
            let after = if is_procedure(binding) { None } else { last_effect.replace(position) };
            self.groups[group].push(Vec::from_iter(after));
            done.push((binding.0, self.expr(binding.1)));
        }
        let mentions = self.groups.pop().unwrap_or_default();
        for (variable, _) in bindings {
            self.members.remove(variable);
        }

        let body = self.expr(body);
        components(self.scratch, &mentions).into_iter().rfold(body, |body, component| {
            let recursive = component.len() > 1 || mentions[component[0]].contains(&component[0]);
            let members: Vec<_> = component.into_iter().map(|position| done[position]).collect();
            self.bind(whole, members, recursive, body)
        })
    }

    fn bind(
        &self,
        whole: Expr<'gc>,
        members: Vec<Binding<'gc>>,
        recursive: bool,
        mut body: Expr<'gc>,
    ) -> Expr<'gc> {
        let cx = self.cx;
        let (procedures, mut values): (Vec<_>, Vec<_>) =
            members.into_iter().partition(is_procedure);
        if recursive && !values.is_empty() {
            let assign = |(variable, value): &mut Binding<'gc>| {
                variable.assigned.set(true);
                let value = std::mem::replace(value, Expr::constant(cx, Value::BLANK));
                value.with(cx, Form::SetLocal(*variable, value))
            };
            body = whole.with(cx, Form::Seq(values.iter_mut().map(assign).collect(), body));
        }
        if !procedures.is_empty() {
            let lambdas =
                procedures.iter().filter_map(|&(name, value)| Some((name, value.as_lambda()?)));
            body = whole.with(cx, Form::Fix(lambdas.collect(), body));
        }
        if values.is_empty() { body } else { whole.with(cx, Form::Let(values.into(), body)) }
    }
}

/// The strongly connected components of a graph, each after all that it points to, and each in
/// ascending order (Tarjan, 1972).
fn components(scratch: &Scratch, edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const FINISHED: usize = usize::MAX;

    struct Search<'a, 'gc> {
        scratch: &'a Scratch<'gc>,
        edges: &'a [Vec<usize>],
        /// For a node on the stack, the lowest height of the stack that it is known to reach.
        lowest: Vec<usize>,
        stack: Vec<usize>,
        found: Vec<Vec<usize>>,
    }

    impl Search<'_, '_> {
        fn visit(&mut self, node: usize) -> usize {
            if self.lowest[node] != UNSEEN {
                return self.lowest[node];
            }
            self.stack.push(node);
            let height = self.stack.len();
            self.lowest[node] = height;
            for &next in &self.edges[node] {
                let reached = self.scratch.visit(FINISHED, || self.visit(next));
                self.lowest[node] = reached.min(self.lowest[node]);
            }
            if self.lowest[node] == height {
                let mut component = self.stack.split_off(height - 1);
                component.iter().for_each(|&member| self.lowest[member] = FINISHED);
                component.sort_unstable();
                self.found.push(component);
            }
            self.lowest[node]
        }
    }

    let mut search = Search {
        scratch,
        edges,
        lowest: vec![UNSEEN; edges.len()],
        stack: Vec::new(),
        found: Vec::new(),
    };
    for node in 0..edges.len() {
        search.visit(node);
    }
    search.found
}
