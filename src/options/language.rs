//! The ways in which the reader, the printer and the expander can depart from R7RS. Every default
//! is R7RS, and a dialect is a choice among the rest.

use std::path::Path;

/// The name of the dialect in use, and how to tell the one that a file asks for.
#[derive(Clone, Copy, Debug)]
pub struct DialectName {
    pub own: &'static str,
    pub asked_for: fn(Option<&Path>, &str) -> Option<&'static str>,
}

/// How text is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReaderOptions {
    /// Start as if the text began with `#!fold-case`.
    pub fold_case: bool,
    pub brackets: Brackets,
    pub dots: Dots,
    pub numbers: Numbers,
    /// A token that is nothing else is a symbol, even with a `|` in it or a `#` at its start.
    pub liberal_symbols: bool,
    /// The only letters that may follow a backslash in a string, if there is such a limit.
    pub only_escapes: Option<&'static str>,
    /// The only names of characters, if there is such a limit. Other characters must be ASCII.
    pub only_characters: Option<&'static [&'static str]>,
}

/// What square brackets and braces mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Brackets {
    /// `[a b]` is a list.
    #[default]
    Lists,
    /// So is `[a b)`.
    Interchangeable,
    /// `[a b]` is a list, and `#[a b]` a vector.
    ListsAndVectors,
    /// `[]`, `#[]`, `{}` and `#{}` enclose the elements of collections.
    Collections,
    /// They are letters like any other.
    Letters,
}

/// What a dot on its own means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dots {
    #[default]
    Pairs,
    Ignored,
    Symbols,
}

/// Which tokens are numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Numbers {
    #[default]
    All,
    /// Integers and floats.
    Decimals,
    /// Digits, perhaps after a minus sign.
    Integers,
}

/// How values are printed.
#[derive(Clone, Copy, Debug, Default)]
pub struct PrinterOptions {
    /// What stands in the place of `#<unspecified>`.
    pub unspecified: Option<&'static str>,
    pub procedures: Procedures,
    pub floats: Floats,
    /// `(quote a)` prints as `'a`.
    pub abbreviations: bool,
}

/// How procedures are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Procedures {
    /// `#<procedure f>`
    #[default]
    Named,
    /// `#<procedure:f>`
    AfterColon,
    /// `#<closure f>`, for the program's own.
    Closures,
    /// `(lambda (x) x)`, for the program's own.
    Source,
}

/// How floats are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Floats {
    /// So that they read back: `2.0`.
    #[default]
    Faithful,
    /// As Rust does: `2`, `NaN`, and never an exponent.
    Plain,
    /// Rounded to two places, and then as Go does: `0.33`, `2`, `1e+06`.
    Rounded,
}

/// How the program's forms are expanded. The built-in libraries always get the default.
#[derive(Clone, Copy, Debug, Default)]
pub struct ExpanderOptions {
    /// Macros insert plain symbols, which can capture and be captured.
    pub unhygienic: bool,
    /// The arguments of procedures are evaluated when they are first needed.
    pub lazy: bool,
    /// There is no `call/cc`.
    pub no_continuations: bool,

    /// A built-in library whose names hide the standard ones.
    pub prelude: Option<&'static str>,
    /// `x` and `X` are one variable.
    pub ignore_case: bool,
    /// A word that stands before the rest parameter, as the dot does.
    pub rest_marker: Option<&'static str>,
    /// A list pattern may have several ellipses, each of which takes all that it can match.
    pub greedy_ellipses: bool,
    pub literals: Literals,
    /// A body may have no expression.
    pub empty_bodies: bool,

    /// A definition may stand for an expression, and then adds to the enclosing body when it runs.
    pub definitions_anywhere: bool,
    /// So does `set!` of a name that is not bound.
    pub set_defines: bool,
    /// A top-level `define` returns its value, and names it if that is a procedure with no name.
    pub define_returns: bool,
    /// `(eval form)` sees the local variables around it.
    pub local_eval: bool,
    /// A keyword is a value, which `define` and `let` can give another name.
    pub first_class_macros: bool,
    /// A call may turn out to be a use of a macro that is defined before it runs.
    pub run_time_macros: bool,
    /// A syntax error is raised when its form is evaluated.
    pub run_time_errors: bool,
    /// The continuation of a top-level form goes on with the first form that has not run yet.
    pub forms_run_once: bool,
    /// Each call is printed while the prelude's variable `debugging` is true.
    pub debugging: bool,
}

/// What literal data evaluate to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Literals {
    #[default]
    Standard,
    /// `()` needs no quote.
    BareEmptyList,
    /// Constants are noted as immutable, and a vector with no quote is copied.
    Immutable,
    /// `:a` needs no quote, lists are made proper, and quoted collections are built.
    Collections,
}
