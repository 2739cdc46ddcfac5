//! Each dialect, as a choice of options.

use std::path::Path;

use super::Dialect;
use crate::options::{Brackets, DialectName, Dots, Floats, Literals, Numbers, Options, Procedures};

impl Dialect {
    /// Turns on the options that make up the dialect. It leaves laziness, hygiene and
    /// continuations alone, since those go with any dialect.
    pub(crate) fn apply(self, options: &mut Options) {
        let asked_for =
            |path: Option<&Path>, text: &str| Dialect::detect(path, text).map(Dialect::name);
        options.dialect = Some(DialectName { own: self.name(), asked_for });
        match self {
            Self::Standard => {}
            Self::Rusch => rusch(options),
            Self::Gosch => gosch(options),
            Self::Rusp => rusp(options),
            Self::Lispy => lispy(options),
            Self::Heist => heist(options),
        }
    }
}

/// What follows from walking the program's text with an environment at hand, as the originals of
/// rusch, gosch and Heist do.
fn tree_walker(Options { reader, expander, .. }: &mut Options) {
    reader.liberal_symbols = true;
    expander.definitions_anywhere = true;
    expander.empty_bodies = true;
    expander.local_eval = true;
    expander.first_class_macros = true;
    expander.run_time_errors = true;
}

/// What rusch and gosch share.
fn minimal(options: &mut Options) {
    tree_walker(options);
    let Options { reader, printer, expander, .. } = options;
    reader.brackets = Brackets::Interchangeable;
    reader.numbers = Numbers::Decimals;
    printer.unspecified = Some("<nil>");
    printer.procedures = Procedures::Source;
    expander.literals = Literals::BareEmptyList;
    expander.set_defines = true;
}

fn rusch(options: &mut Options) {
    minimal(options);
    options.printer.floats = Floats::Plain;
    options.expander.prelude = Some("cekko dialect rusch");
}

fn gosch(options: &mut Options) {
    minimal(options);
    let Options { reader, printer, expander, .. } = options;
    reader.dots = Dots::Ignored;
    printer.floats = Floats::Rounded;
    printer.abbreviations = true;
    expander.prelude = Some("cekko dialect gosch");
    expander.debugging = true;
}

fn rusp(Options { reader, printer, expander, .. }: &mut Options) {
    reader.brackets = Brackets::Collections;
    reader.only_escapes = Some("\\tn0\"");
    reader.only_characters = Some(&["space", "tab", "newline", "null"]);
    printer.unspecified = Some("none");
    printer.procedures = Procedures::Closures;
    expander.prelude = Some("cekko dialect rusp");
    expander.literals = Literals::Collections;
}

fn lispy(Options { reader, expander, .. }: &mut Options) {
    reader.liberal_symbols = true;
    reader.brackets = Brackets::Letters;
    reader.dots = Dots::Symbols;
    reader.numbers = Numbers::Integers;
    reader.only_escapes = Some("\\tn\"");
    expander.prelude = Some("cekko dialect lispy");
    expander.rest_marker = Some("&rest");
    expander.definitions_anywhere = true;
}

fn heist(options: &mut Options) {
    tree_walker(options);
    let Options { reader, printer, expander, .. } = options;
    reader.brackets = Brackets::ListsAndVectors;
    printer.procedures = Procedures::AfterColon;
    printer.abbreviations = true;
    expander.prelude = Some("cekko dialect heist");
    expander.ignore_case = true;
    expander.greedy_ellipses = true;
    expander.literals = Literals::Immutable;
    expander.define_returns = true;
    expander.run_time_macros = true;
    expander.forms_run_once = true;
}
