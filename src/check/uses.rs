//! What the expanded code defines, reads and calls. It is judged only at the end of a dry run, since
//! a procedure may use a name that is defined further down.

use foldhash::{HashMap, HashSet};

use super::guesses;
use crate::code::Global;
use crate::code::form::{Expr, Form, Lambda};
use crate::expand::Meaning;
use crate::reader;
use crate::value::builtin::Arity;
use crate::value::{Cx, Outcome, Pair, Span, Value};

/// How many names in a row may be defined as one another, and how often one name may be defined,
/// before its procedure counts as unknown.
const MAX_ALIASES: usize = 3;
const MAX_DEFINITIONS: usize = 8;

#[derive(Default)]
pub struct Uses<'gc> {
    /// The uses of globals that had no value yet.
    pub unbound: Vec<Reference<'gc>>,
    pub calls: Vec<Call<'gc>>,
    /// The expressions that each variable is defined as, or bound to by a `let`.
    pub values: HashMap<Meaning<'gc>, Vec<Expr<'gc>>>,
    pub assigned: HashSet<Meaning<'gc>>,
    /// The globals that were imported and then defined.
    redefined: HashSet<Value<'gc>>,
    /// The program's quoted symbols and lists, and whether it can evaluate them.
    pub data: Vec<Value<'gc>>,
    pub has_eval: bool,
    /// The symbols that such data would define.
    pub evaluated: HashSet<Value<'gc>>,
}

pub struct Reference<'gc> {
    pub global: Global<'gc>,
    pub span: Span<'gc>,
    /// Whether it is evaluated at once, and so before any later definition.
    pub certain: bool,
}

pub struct Call<'gc> {
    pub span: Span<'gc>,
    pub callee: Expr<'gc>,
    pub args: &'gc [Expr<'gc>],
    /// What a global callee meant at that point, if it was imported.
    imported: Option<Global<'gc>>,
}

/// The numbers of arguments that one procedure takes, and where the program defines it.
pub struct Signature<'gc> {
    pub arities: Vec<Arity>,
    pub span: Option<Span<'gc>>,
}

impl<'gc> Uses<'gc> {
    /// Notes what `expr` itself does. Its parts come later.
    pub fn add(&mut self, cx: Cx<'gc>, expr: Expr<'gc>, certain: bool) -> Outcome<'gc, ()> {
        if let (&Form::Global(global) | &Form::SetGlobal(global, _), Some(span)) =
            (expr.form(), expr.span())
            && guesses::is_unbound(global)
        {
            self.unbound.push(Reference { global, span, certain });
        }
        match expr.form() {
            Form::Const(datum) if datum.is::<Pair>() || datum.identifier_symbol().is_some() => {
                self.data.push(*datum);
            }
            Form::Global(_) => self.has_eval |= builtin_name(expr) == Some("eval"),
            Form::SetLocal(variable, _) => _ = self.assigned.insert(Meaning::Local(*variable)),
            Form::SetGlobal(global, _) => _ = self.assigned.insert(Meaning::Global(*global)),
            Form::Define(global, value) => {
                self.redefined.extend((global.root() != *global).then(|| Value::from(*global)));
                self.give(Meaning::Global(*global), *value);
            }
            Form::Let(bindings, _) | Form::Letrec(bindings, _) => {
                bindings.iter().for_each(|&(name, value)| self.give(Meaning::Local(name), value));
            }
            Form::Call(callee, args) if let Some(span) = expr.span() => {
                let global = as_global(*callee);
                let imported = global.map(Global::root).filter(|&root| Some(root) != global);
                self.calls.push(Call { span, callee: *callee, args, imported });
                // This may be another Scheme's way to define something.
                if let Some(global) = global.filter(|&it| certain && guesses::has_no_meaning(it))
                    && let Some((form, home)) = reader::read_again(cx, span).zip(global.home)
                {
                    guesses::define_names(cx, form, home)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn give(&mut self, variable: Meaning<'gc>, value: Expr<'gc>) {
        self.values.entry(variable).or_default().push(value);
    }

    /// Takes in the definitions that have been loaded from the built-in libraries.
    pub fn add_builtins(&mut self, cx: Cx<'gc>) {
        cx.unevaluated().for_each(|it| self.give(Meaning::Global(it.global), it.value));
    }

    /// Each procedure that `call` may reach, if all of them are known.
    pub fn callees(&self, call: &Call<'gc>) -> Option<Vec<Signature<'gc>>> {
        let mut found = self.signatures(call.callee, 0)?;
        // The program may call an imported procedure before it redefines the name.
        if let Some(imported) = call.imported
            && as_global(call.callee).is_some_and(|global| global.root() != imported)
        {
            found.extend(self.signatures_in(Meaning::Global(imported), 0)?);
        }
        Some(found)
    }

    fn signatures(&self, expr: Expr<'gc>, aliases: usize) -> Option<Vec<Signature<'gc>>> {
        match expr.form() {
            Form::Local(variable) => self.signatures_in(Meaning::Local(*variable), aliases),
            // An alias may have been made before the program redefined a built-in name.
            Form::Global(global) if aliases > 0 && self.redefined.contains(&(*global).into()) => {
                None
            }
            Form::Global(global) => self.signatures_in(Meaning::Global(*global), aliases),
            _ => {
                let arities = clauses(expr)?.iter().map(|clause| clause.arity()).collect();
                Some(vec![Signature { arities, span: expr.span() }])
            }
        }
    }

    fn signatures_in(&self, variable: Meaning<'gc>, aliases: usize) -> Option<Vec<Signature<'gc>>> {
        if self.assigned.contains(&variable) || aliases > MAX_ALIASES {
            return None;
        }
        match (self.values.get(&variable), variable) {
            (Some(values), _) if values.len() <= MAX_DEFINITIONS => {
                let all = values.iter().map(|&value| self.signatures(value, aliases + 1));
                Some(all.collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
            }
            (None, Meaning::Global(global)) if global.root() != global => {
                self.signatures_in(Meaning::Global(global.root()), aliases)
            }
            (None, Meaning::Global(global)) => {
                let arities = vec![global.get()?.as_builtin()?.arity];
                Some(vec![Signature { arities, span: None }])
            }
            _ => None,
        }
    }
}

/// The clauses of the procedure that `expr` makes, if it is a `lambda` or a `case-lambda`.
pub fn clauses(expr: Expr<'_>) -> Option<Vec<Lambda<'_>>> {
    match expr.form() {
        Form::Lambda(lambda) => Some(vec![*lambda]),
        Form::Call(callee, args) if callee.is_builtin("%case-lambda") => {
            args.iter().map(|clause| clause.as_lambda()).collect()
        }
        _ => None,
    }
}

pub fn as_global(expr: Expr<'_>) -> Option<Global<'_>> {
    if let Form::Global(global) = expr.form() { Some(*global) } else { None }
}

/// The name under which a built-in library defines the global that `expr` is.
pub fn builtin_name(expr: Expr<'_>) -> Option<&str> {
    let root = as_global(expr)?.root();
    root.home?.builtin.map(|_| root.name.name())
}
