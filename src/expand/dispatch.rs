//! From a special form to the function that expands it. The shortest of those are here too.

use super::expander::{Expander, MAX_NESTING, Use};
use super::scan::Scan;
use super::scope::Meaning;
use super::special::Core;
use super::{
    binding, definition, features, files, library, modules, quasiquote, record, syntax_case,
};
use crate::code::form::{Expr, Form};
use crate::options::Literals;
use crate::printer;
use crate::value::{Outcome, Str, Value};

type Expand = for<'gc> fn(&mut Expander<'gc>, Use<'gc>) -> Outcome<'gc, Expr<'gc>>;

#[derive(Clone, Copy)]
pub(super) enum Handler {
    Expression(Expand),
    /// Stands for another form, as a macro does.
    Rewrite(for<'gc> fn(&mut Expander<'gc>, Use<'gc>) -> Outcome<'gc>),
    Definition(for<'gc> fn(&mut Expander<'gc>, Use<'gc>, &mut Scan<'gc>) -> Outcome<'gc, ()>),
    Begin,
    /// Must run before the forms after it can be expanded.
    TopLevel(Expand),
    Auxiliary,
}

/// What to do for `used`, unless it is a use of a macro.
pub(super) fn handler(used: Use<'_>) -> Option<Handler> {
    use Handler::{Definition, Expression, Rewrite, TopLevel};
    Some(match used.core()? {
        Core::Quote => Expression(quote),
        Core::Quasiquote => Expression(quasiquote::quasiquote),
        Core::If => Expression(conditional),
        Core::Set => Expression(assignment),
        Core::Lambda => Expression(binding::lambda),
        Core::Let => Expression(binding::let_),
        Core::Letrec => Expression(binding::letrec),
        Core::LetValues => Expression(binding::let_values),
        Core::LetSyntax => Expression(binding::let_syntax),
        Core::LetrecSyntax => Expression(binding::letrec_syntax),
        Core::Define => Definition(definition::define),
        Core::DefineSyntax => Definition(definition::define_syntax),
        Core::DefineRecordType => Definition(record::define_record_type),
        Core::SyntaxError => Rewrite(syntax_error),
        Core::CondExpand => Rewrite(features::cond_expand),
        Core::Include => Rewrite(files::include),
        Core::CaseLambda => Expression(binding::case_lambda),
        Core::SyntaxCase => Expression(syntax_case::syntax_case),
        Core::Syntax => Expression(syntax_case::syntax),
        Core::Import => TopLevel(library::import),
        Core::DefineLibrary => TopLevel(library::define_library),
        Core::Library => Rewrite(modules::library),
        Core::Begin | Core::Splice => Handler::Begin,
        Core::Auxiliary => Handler::Auxiliary,
    })
}

fn quote<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let [datum] = x.exactly(used)?;
    if x.options.literals == Literals::Collections {
        // Collections are built as in a template, at a level that no `unquote` can leave.
        return x.template(datum, MAX_NESTING + 1);
    }
    x.quoted(datum)
}

fn conditional<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let (test, yes, no) = match x.operands(used, 2)?[..] {
        [test, yes] => (test, yes, Value::UNSPECIFIED),
        [test, yes, no] => (test, yes, no),
        _ => return Err(x.malformed(used)),
    };
    let form = Form::If(x.expression(test)?, x.branch(yes)?, x.branch(no)?);
    Ok(x.make(form))
}

fn assignment<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc, Expr<'gc>> {
    let [name, value] = x.exactly(used)?;
    x.name_to_bind(name).map_err(|fault| fault.by("set!"))?;
    if let Some(keyword) = x.keyword(name)?.filter(|keyword| keyword.procedure().is_some()) {
        return x.suspend_use(keyword, used.form, true);
    }
    let value = x.expression(value)?;
    let form = match x.resolve(name)? {
        Meaning::Pattern(..) => return Err(x.outside_template(name)),
        Meaning::Local(variable) => {
            variable.assigned.set(true);
            Form::SetLocal(variable, value)
        }
        Meaning::Global(global) => {
            global.assigned.set(true);
            if x.options.set_defines && global.get().is_none() {
                return Ok(x.assign_or_define(global, value));
            }
            Form::SetGlobal(global, value)
        }
        Meaning::Accessors { set, .. } => return Ok(x.call_local(set, [value])),
        Meaning::Macro(_) => return Err(x.error_in(used, "cannot assign the keyword").about(name)),
    };
    Ok(x.make(form))
}

fn syntax_error<'gc>(x: &mut Expander<'gc>, used: Use<'gc>) -> Outcome<'gc> {
    let operands = x.operands(used, 1)?;
    let message = match operands[0].bare().to::<Str>() {
        Some(message) => message.to_string(),
        None => printer::brief(x.cx, operands[0], 200),
    };
    // The first form that has a place of its own is the one to point at.
    let culprit = operands[1..].iter().find(|form| form.span().is_some());
    let fault = x.error_at(*culprit.unwrap_or(&used.form), message);
    Err(operands[1..].iter().fold(fault, |fault, &form| fault.about(form)))
}
