//! The line editor: rustyline, taught Lisp. `line_editor` joins the parts.

mod backend;
mod complete;
mod helper;
mod highlight;
mod hint;
mod history;
mod indent;
mod keys;
mod line_editor;
mod modes;
mod names;
pub mod outline;
mod paste;
mod reflow;
mod rows;

pub use backend::{Answer, Backend, Local, Question};
pub use line_editor::Editor;
