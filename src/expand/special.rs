//! The forms that the expander knows itself. All others are macros, under `src/scheme`.

use super::body::{self, Scan};
use super::scope::Meaning;
use super::{Expander, MAX_NESTING, Use, binding, features, files, library, quasiquote, record};
use crate::code::form::{Expr, Form};
use crate::options::Literals;
use crate::printer;
use crate::syntax::{Macro, Transformer};
use crate::value::{Cx, Outcome, Str, Value};

pub struct Special {
    pub name: &'static str,
    pub library: &'static str,
    pub shape: &'static str,
    pub doc: &'static str,
    pub(super) handler: Handler,
}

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
    /// A word that only other forms look for.
    Auxiliary,
}

/// The special form that `keyword` is, if it is one.
pub fn of(keyword: Macro<'_>) -> Option<&'static Special> {
    match keyword.transformer {
        Transformer::Special(index) => SPECIALS.get(index),
        Transformer::Rules(_) => None,
    }
}

/// A keyword for the special form of this name, which must exist.
pub fn keyword<'gc>(cx: Cx<'gc>, name: &str) -> Macro<'gc> {
    let index = SPECIALS.iter().position(|special| special.name == name);
    Macro::new(cx, cx.symbol(name), Transformer::Special(index.expect("a special form's name")))
}

/// What to say of an auxiliary word that stands where an expression should.
pub(super) fn misplaced(keyword: Macro<'_>) -> &'static str {
    match of(keyword).map(|special| special.name) {
        Some("unquote" | "unquote-splicing") => "a comma has a meaning only inside a quasiquote",
        Some("else") => "allowed only in the last clause of a cond, case or guard",
        Some("syntax-rules") => "allowed only in define-syntax, let-syntax or letrec-syntax",
        _ => "this keyword has no meaning here",
    }
}

const fn base(shape: &'static str, handler: Handler, doc: &'static str) -> Special {
    within("scheme base", shape, handler, doc)
}

/// The name is the first word of `shape`.
const fn within(
    library: &'static str,
    shape: &'static str,
    handler: Handler,
    doc: &'static str,
) -> Special {
    let name = if shape.as_bytes()[0] == b'(' { shape.split_at(1).1 } else { shape };
    let mut end = 0;
    while end < name.len() && name.as_bytes()[end] != b' ' {
        end += 1;
    }
    Special { name: name.split_at(end).0, library, shape, doc, handler }
}

use Handler::{Auxiliary, Begin, Definition, Expression, Rewrite, TopLevel};

#[rustfmt::skip]
pub static SPECIALS: &[Special] = &[
    base("(quote datum)", Expression(quote), "The datum itself, not evaluated."),
    base("(quasiquote template)", Expression(quasiquote::quasiquote), "As `quote`, but the unquoted parts are evaluated."),
    base("(if test consequent [alternative])", Expression(conditional), "Evaluates `consequent` unless `test` is `#f`, and `alternative` if it is."),
    base("(set! name expression)", Expression(assignment), "Assigns a variable."),
    base("(begin form ...)", Begin, "Evaluates the forms in order, for the value of the last."),
    base("(lambda parameters body ...)", Expression(binding::lambda), "A procedure."),
    base("(let [name] ((name expression) ...) body ...)", Expression(binding::let_), "Binds variables for the body. With a name, the body can call itself by it."),
    base("(letrec ((name expression) ...) body ...)", Expression(binding::letrec), "Binds variables whose expressions can refer to each other."),
    base("(letrec* ((name expression) ...) body ...)", Expression(binding::letrec), "As `letrec`, evaluating the expressions from left to right."),
    base("(let-values ((parameters expression) ...) body ...)", Expression(binding::let_values), "Binds variables to the multiple values of each expression."),
    base("(let-syntax ((name transformer) ...) body ...)", Expression(binding::let_syntax), "Binds macros for the body."),
    base("(letrec-syntax ((name transformer) ...) body ...)", Expression(binding::letrec_syntax), "Binds macros that can use each other."),
    base("(define name expression)", Definition(body::define), "Defines a variable. `(define (name parameter ...) body ...)` defines a procedure."),
    base("(define-syntax name transformer)", Definition(body::define_syntax), "Defines a macro."),
    base("(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)", Definition(record::define_record_type), "Defines a new type, and procedures to make, recognise, read and change its records."),
    base("(syntax-rules [ellipsis] (literal ...) (pattern template) ...)", Auxiliary, "A hygienic macro transformer: the first pattern that matches selects its template."),
    base("(syntax-error message form ...)", Rewrite(syntax_error), "Stops the expansion with this message."),
    base("(cond-expand (requirement form ...) ...)", Rewrite(features::cond_expand), "Stands for the forms of the first clause whose requirement is met."),
    base("(include file ...)", Rewrite(files::include), "Stands for the forms in the files, which are found from the including file."),
    base("(include-ci file ...)", Rewrite(files::include), "As `include`, folding the case of names."),
    base("else", Auxiliary, "Marks the last clause of `cond`, `case` and their like."),
    base("=>", Auxiliary, "In a clause, passes the tested value to a procedure."),
    base("...", Auxiliary, "In a macro's pattern or template, repeats what stands before it."),
    base("_", Auxiliary, "In a macro's pattern, matches anything."),
    base("(unquote expression)", Auxiliary, "In a `quasiquote`, inserts a value."),
    base("(unquote-splicing expression)", Auxiliary, "In a `quasiquote`, inserts the elements of a list."),
    within("scheme case-lambda", "(case-lambda (parameters body ...) ...)", Expression(binding::case_lambda), "A procedure that runs the first clause that fits its arguments."),
    within("cekko program", "(import import-set ...)", TopLevel(library::import), "Makes the names that libraries export visible."),
    within("cekko program", "(define-library name declaration ...)", TopLevel(library::define_library), "Defines a library, and runs its body."),
];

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
    let value = x.expression(value)?;
    let form = match x.resolve(name)? {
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
        Meaning::Remote { set, .. } => return Ok(x.call_local(set, [value])),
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
