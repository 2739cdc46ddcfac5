//! What rustyline asks about the text as it is typed: completions, a hint and colours.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::io::Write;

use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use super::keys::Keys;
use super::names::Names;
use super::outline::Outline;
use super::reflow::{self, Drawn};
use super::rows::Cursor;
use super::{complete, highlight, hint};
use crate::cli::terminal;
use crate::process::streams;

pub struct Lisp {
    keys: Keys,
    names: Names,
    is_styled: bool,
    /// Whether the entry is still being edited. Once it is not, no bracket stays lit.
    editing: Cell<bool>,
    /// The prompt that was last drawn, and where the entry after it ended.
    prompt: RefCell<String>,
    entry_end: Cell<Cursor>,
    /// This is kept only for a terminal that reflows.
    drawn: RefCell<Option<Drawn>>,
    reflows: bool,
}

impl Lisp {
    pub fn new(keys: Keys, names: Names) -> Self {
        let (prompt, entry_end, drawn) = Default::default();
        let reflows = reflow::terminal_reflows();
        let (is_styled, editing) = (terminal::is_styled(), true.into());
        Lisp { keys, names, is_styled, editing, prompt, entry_end, drawn, reflows }
    }

    /// Ends an entry.
    pub fn finish(&self) {
        self.drawn.take();
        self.names.finish();
    }

    fn outline<'a>(&self, text: &'a str) -> Outline<'a> {
        Outline::new(text, self.keys.options)
    }

    fn start(&self) -> Cursor {
        let mut cursor = Cursor::new(terminal::width());
        cursor.advance(&self.prompt.borrow());
        cursor
    }

    fn painted(&self, text: String, colour: Option<&str>) -> String {
        highlight::painted(text, colour.filter(|_| self.is_styled))
    }
}

impl rustyline::Helper for Lisp {}

/// `keys` decides what Enter does, since it must also indent.
impl Validator for Lisp {}

impl Completer for Lisp {
    type Candidate = Pair;

    fn complete(
        &self,
        text: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        Ok(complete::candidates(&self.outline(&text[..at]), &self.names))
    }
}

impl Hinter for Lisp {
    type Hint = hint::Hint;

    fn hint(&self, text: &str, at: usize, _: &Context) -> Option<hint::Hint> {
        // A hint stands after the entry, where it would be far from a cursor in the middle.
        if self.keys.is_pasting() || !text[at..].chars().all(|c| matches!(c, ')' | ']')) {
            return None;
        }
        let mut end = self.start();
        end.advance(text);
        hint::signature(&self.outline(&text[..at]), &self.names, end)
    }
}

impl Highlighter for Lisp {
    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        // rustyline has yet to send anything of this drawing, so the screen can still be mended.
        let width = terminal::width();
        if let Some(drawn) = self.drawn.take().filter(|drawn| drawn.width != width) {
            let _ = streams::output().write_all(drawn.blank_rows(width).as_bytes());
        }
        self.prompt.replace(prompt.into());
        Cursor::new(width).advance(prompt).into()
    }

    fn highlight<'l>(&self, text: &'l str, at: usize) -> Cow<'l, str> {
        let runs =
            highlight::runs(&self.outline(text), self.editing.get().then_some(at), &self.names);
        let (mut cursor, mut start) = (self.start(), 0);
        let mut sent = String::from(if text.is_empty() { "" } else { cursor.settle(text) });
        for (run, colour) in runs {
            let split = at.checked_sub(start).filter(|&split| split < run.len());
            let (before, after) = run.split_at(split.unwrap_or(run.len()));
            let mut part = cursor.advance(before);
            if !after.is_empty() {
                part += cursor.settle(after);
                part += &cursor.advance(after);
            }
            sent += &self.painted(part, colour);
            start += run.len();
        }
        self.entry_end.set(cursor);
        self.drawn.replace(self.reflows.then(|| Drawn {
            width: cursor.width,
            before: [&self.prompt.borrow(), &text[..at]].concat(),
            after: text[at..].into(),
        }));
        sent.into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.drawn.borrow_mut().iter_mut().for_each(|drawn| drawn.after += hint);
        let sent = [self.entry_end.get().settle(hint), hint].concat();
        self.painted(sent, Some(highlight::FAINT)).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.editing.set(kind != CmdKind::ForcedRefresh);
        kind != CmdKind::Other || !self.keys.is_pasting()
    }
}
