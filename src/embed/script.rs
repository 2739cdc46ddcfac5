//! The things that an interpreter can evaluate: text, files and data.

use std::borrow::Cow;
use std::path::PathBuf;

use super::Value;
use super::transfer::copy_in;
use crate::machine::engine::{Engine, Failure, Program, Scope, evaluation};
use crate::reader;

/// Something to evaluate. Text and a [`Value`] convert into one, so this is needed only to name
/// a text, to run a file or to run a whole program.
///
/// ```
/// use cekko::{Interpreter, Script};
///
/// let error = Interpreter::new().run(Script::named("settings", "(oops)")).unwrap_err();
/// assert_eq!(error.to_string(), "settings:1:2: unbound variable: oops");
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Script<'a> {
    content: Content<'a>,
    is_program: bool,
}

#[derive(Clone, Debug)]
enum Content<'a> {
    Text { name: Cow<'a, str>, text: Cow<'a, str> },
    File(PathBuf),
    Form(Value),
}

impl<'a> Script<'a> {
    /// Source text, with the name that errors give it. Without one it is `<eval>`.
    pub fn named(name: impl Into<Cow<'a, str>>, text: impl Into<Cow<'a, str>>) -> Self {
        Script {
            content: Content::Text { name: name.into(), text: text.into() },
            is_program: false,
        }
    }

    /// The forms in a file. The host chooses this file, so it needs no grant.
    ///
    /// ```
    /// use cekko::{Interpreter, Script};
    ///
    /// let mut scheme = Interpreter::builder().embed_file("answer.scm", "(* 6 7)").build();
    /// assert_eq!(scheme.eval::<i64>(Script::file("answer.scm"))?, 42);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Script { content: Content::File(path.into()), is_program: false }
    }

    /// Treats a text or a file as an R7RS program, as `cekko FILE` does: if it starts with
    /// `import`, it sees only what it imports. The interpreter's globals are then replaced by
    /// the program's, and what the host has defined is in the library `(cekko host)`. Otherwise
    /// `import` adds to what is visible, as it does at the REPL.
    ///
    /// ```
    /// use cekko::{Interpreter, Script};
    ///
    /// let text = "(import (scheme base)) (sin 0)";
    /// assert!(Interpreter::new().run(text).is_ok());
    /// assert!(Interpreter::new().run(Script::from(text).program()).is_err());
    /// ```
    pub fn program(mut self) -> Self {
        self.is_program = true;
        self
    }

    /// Reads the script, and gets `engine` ready to evaluate it.
    pub(crate) fn begin(self, engine: &mut Engine) -> Result<(), Failure> {
        let scope = if self.is_program { Scope::Main } else { Scope::Interactive };
        match self.content {
            Content::Text { name, text } => {
                let text = reader::with_plain_line_ends(text.into_owned());
                engine.begin(Program::Text { name: &name, first_line: 1, text: &text }, scope)
            }
            Content::File(path) => engine.begin(Program::File(&path), scope),
            Content::Form(form) => {
                engine.begin_call(|cx| evaluation(cx, vec![copy_in(cx, form)?], None))
            }
        }
    }
}

impl<'a> From<&'a str> for Script<'a> {
    fn from(text: &'a str) -> Self {
        Script::named("<eval>", text)
    }
}

impl<'a> From<&'a String> for Script<'a> {
    fn from(text: &'a String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for Script<'_> {
    fn from(text: String) -> Self {
        Script::named("<eval>", text)
    }
}

impl From<Value> for Script<'_> {
    fn from(form: Value) -> Self {
        Script { content: Content::Form(form), is_program: false }
    }
}
