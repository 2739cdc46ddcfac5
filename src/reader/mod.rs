//! From text to data.
//!
//! The [`lexer`] cuts bytes into tokens and knows nothing of the heap. The `parser` builds data
//! from them with a stack of its own, so nesting is limited by memory alone. Source text gives
//! forms whose parts carry spans; a port gives plain data.

mod atom;
mod balance;
pub mod collection;
mod error;
mod escapes;
mod file;
mod foreign;
mod hash;
mod labels;
pub mod lexer;
mod metered;
mod parser;
mod port;
mod recovery;
pub mod saved;
pub mod spelling;
#[cfg(test)]
mod tests;

pub use balance::is_incomplete;
pub use file::{LARGEST as LARGEST_SOURCE, decode, open, with_plain_line_ends};
pub use port::{read_datum, read_form};
pub use recovery::Recovered;

use crate::options::ReaderOptions;
use crate::value::{Cx, Outcome, Source, Span, Value};
use parser::forms;

/// Every form of `source`, with spans.
pub fn read_all<'gc>(cx: Cx<'gc>, source: Source<'gc>) -> Outcome<'gc, Vec<Value<'gc>>> {
    saved::refuse_as_source(source)?;
    // Code that is compiled from now on must keep its core forms, or it could not be saved.
    cx.host.sessions.expected.update(|so_far| so_far || source.text().contains("save-session"));
    // In Chez, `#!eof` ends a file.
    let goes_on = |form: &Outcome<'gc>| !form.as_ref().is_ok_and(|it| it.bare() == Value::EOF);
    forms(cx, source, 0, options_for(cx, source)).take_while(goes_on).collect()
}

/// Like [`read_all`], as if the text began with `#!fold-case`.
pub fn read_all_folding<'gc>(cx: Cx<'gc>, source: Source<'gc>) -> Outcome<'gc, Vec<Value<'gc>>> {
    let mut options = options_for(cx, source);
    options.fold_case = true;
    forms(cx, source, 0, options).collect()
}

/// Like [`read_all`] or [`read_all_folding`], but goes on after a mistake.
pub fn read_recovering<'gc>(
    cx: Cx<'gc>,
    source: Source<'gc>,
    folding: bool,
) -> Outcome<'gc, Recovered<'gc>> {
    let options = options_for(cx, source);
    recovery::read(cx, source, ReaderOptions { fold_case: options.fold_case || folding, ..options })
}

/// The first form of `source`, with spans. What follows it is not looked at.
pub fn read_first<'gc>(cx: Cx<'gc>, source: Source<'gc>) -> Outcome<'gc, Option<Value<'gc>>> {
    forms(cx, source, 0, options_for(cx, source)).next().transpose()
}

/// The form that starts at `span`, where one has been read before.
pub fn read_again<'gc>(cx: Cx<'gc>, span: Span<'gc>) -> Option<Value<'gc>> {
    forms(cx, span.source, span.start as usize, options_for(cx, span.source)).next()?.ok()
}

/// The built-in libraries and `.sld` files are R7RS, whatever the program is written in.
pub fn options_for<'gc>(cx: Cx<'gc>, source: Source<'gc>) -> ReaderOptions {
    let is_library = source.path().and_then(|path| path.extension()).is_some_and(|it| it == "sld");
    if source.is_builtin() || is_library { ReaderOptions::default() } else { cx.options().reader }
}
