//! The line editor: rustyline, taught Lisp. `line_editor` joins the parts.

mod complete;
mod highlight;
mod hint;
mod history;
mod indent;
mod keys;
mod line_editor;
mod names;
mod outline;

pub use line_editor::Editor;
