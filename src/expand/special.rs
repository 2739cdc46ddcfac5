//! The forms that the expander knows itself. All others are macros, under `src/scheme`.

use crate::syntax::{Macro, Transformer};
use crate::value::Cx;

pub struct Special {
    pub name: &'static str,
    pub library: &'static str,
    pub shape: &'static str,
    pub doc: &'static str,
    pub(super) core: Core,
}

/// Which special form one is. `dispatch` says what is done for each.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Core {
    Quote,
    Quasiquote,
    If,
    Set,
    Lambda,
    Let,
    Letrec,
    LetValues,
    LetSyntax,
    LetrecSyntax,
    Define,
    DefineSyntax,
    DefineRecordType,
    SyntaxError,
    CondExpand,
    Include,
    CaseLambda,
    SyntaxCase,
    Syntax,
    Import,
    DefineLibrary,
    Library,
    Splice,
    Begin,
    /// A word that only other forms look for.
    Auxiliary,
}

/// The special form that `keyword` is, if it is one.
pub fn of(keyword: Macro<'_>) -> Option<&'static Special> {
    match keyword.transformer {
        Transformer::Special(index) => SPECIALS.get(index),
        Transformer::Rules(_) | Transformer::Procedure(..) => None,
    }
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

/// A keyword for the special form of this name, which must exist.
pub fn keyword<'gc>(cx: Cx<'gc>, name: &str) -> Macro<'gc> {
    let index = SPECIALS.iter().position(|special| special.name == name);
    Macro::new(cx, cx.symbol(name), Transformer::Special(index.expect("a special form's name")))
}

const fn base(shape: &'static str, core: Core, doc: &'static str) -> Special {
    within("scheme base", shape, core, doc)
}

/// The name is the first word of `shape`.
const fn within(
    library: &'static str,
    shape: &'static str,
    core: Core,
    doc: &'static str,
) -> Special {
    let name = if shape.as_bytes()[0] == b'(' { shape.split_at(1).1 } else { shape };
    let mut end = 0;
    while end < name.len() && name.as_bytes()[end] != b' ' {
        end += 1;
    }
    Special { name: name.split_at(end).0, library, shape, doc, core }
}

#[rustfmt::skip]
pub static SPECIALS: &[Special] = &[
    base("(quote datum)", Core::Quote, "The datum itself, not evaluated."),
    base("(quasiquote template)", Core::Quasiquote, "As `quote`, but the unquoted parts are evaluated."),
    base("(if test consequent [alternative])", Core::If, "Evaluates `consequent` unless `test` is `#f`, and `alternative` if it is."),
    base("(set! name expression)", Core::Set, "Assigns a variable."),
    base("(begin form ...)", Core::Begin, "Evaluates the forms in order, for the value of the last."),
    base("(lambda parameters body ...)", Core::Lambda, "A procedure."),
    base("(let [name] ((name expression) ...) body ...)", Core::Let, "Binds variables for the body. With a name, the body can call itself by it."),
    base("(letrec ((name expression) ...) body ...)", Core::Letrec, "Binds variables whose expressions can refer to each other."),
    base("(letrec* ((name expression) ...) body ...)", Core::Letrec, "As `letrec`, evaluating the expressions from left to right."),
    base("(let-values ((parameters expression) ...) body ...)", Core::LetValues, "Binds variables to the multiple values of each expression."),
    base("(let-syntax ((name transformer) ...) body ...)", Core::LetSyntax, "Binds macros for the body."),
    base("(letrec-syntax ((name transformer) ...) body ...)", Core::LetrecSyntax, "Binds macros that can use each other."),
    base("(define name expression)", Core::Define, "Defines a variable. `(define (name parameter ...) body ...)` defines a procedure."),
    base("(define-syntax name transformer)", Core::DefineSyntax, "Defines a macro."),
    base("(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)", Core::DefineRecordType, "Defines a new type, and procedures to make, recognise, read and change its records."),
    base("(syntax-rules [ellipsis] (literal ...) (pattern template) ...)", Core::Auxiliary, "A hygienic macro transformer: the first pattern that matches selects its template."),
    base("(syntax-error message form ...)", Core::SyntaxError, "Stops the expansion with this message."),
    base("(cond-expand (requirement form ...) ...)", Core::CondExpand, "Stands for the forms of the first clause whose requirement is met."),
    base("(include file ...)", Core::Include, "Stands for the forms in the files, which are found from the including file."),
    base("(include-ci file ...)", Core::Include, "As `include`, folding the case of names."),
    base("else", Core::Auxiliary, "Marks the last clause of `cond`, `case` and their like."),
    base("=>", Core::Auxiliary, "In a clause, passes the tested value to a procedure."),
    base("...", Core::Auxiliary, "In a macro's pattern or template, repeats what stands before it."),
    base("_", Core::Auxiliary, "In a macro's pattern, matches anything."),
    base("(unquote expression)", Core::Auxiliary, "In a `quasiquote`, inserts a value."),
    base("(unquote-splicing expression)", Core::Auxiliary, "In a `quasiquote`, inserts the elements of a list."),
    within("scheme case-lambda", "(case-lambda (parameters body ...) ...)", Core::CaseLambda, "A procedure that runs the first clause that fits its arguments."),
    within("cekko syntax", "(syntax-case form (literal ...) (pattern [fender] expression) ...)", Core::SyntaxCase, "Evaluates the expression of the first clause whose pattern matches `form` and whose fender is true."),
    within("cekko syntax", "(syntax template)", Core::Syntax, "The form that `template` makes of the pattern variables. It is also written `#'template`."),
    within("cekko program", "(import import-set ...)", Core::Import, "Makes the names that libraries export visible."),
    within("cekko internal", "(%splice form ...)", Core::Splice, "Among definitions it is `begin`, and elsewhere a body."),
    within("cekko program", "(library name (export spec ...) (import import-set ...) body ...)", Core::Library, "Defines a library as R6RS does."),
    within("cekko program", "(define-library name declaration ...)", Core::DefineLibrary, "Defines a library, and runs its body."),
];
