//! What rustyline asks about the text as it is typed: completions, a hint and colours.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::Context;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::validate::Validator;

use super::keys::Keys;
use super::names::Names;
use super::outline::Outline;
use super::rows::Cursor;
use super::{complete, highlight, hint};
use crate::cli::terminal;

pub struct Lisp {
    keys: Keys,
    pub names: Names,
    is_styled: bool,
    /// Whether the entry is still being edited. Once it is not, no bracket stays lit.
    editing: Cell<bool>,
    /// Where the prompt and the entry ended when they were last drawn.
    prompt_end: Cell<usize>,
    entry_end: Cell<Cursor>,
}

impl Lisp {
    pub fn new(keys: Keys, names: Names) -> Self {
        let (prompt_end, entry_end) = Default::default();
        let (is_styled, editing) = (terminal::is_styled(), true.into());
        Lisp { keys, names, is_styled, editing, prompt_end, entry_end }
    }

    fn outline<'a>(&self, text: &'a str) -> Outline<'a> {
        Outline::new(text, self.keys.options)
    }

    fn start(&self) -> Cursor {
        Cursor { column: self.prompt_end.get(), width: terminal::width() }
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
        let mut end = Cursor { column: 0, width: terminal::width() };
        let sent = end.advance(prompt);
        self.prompt_end.set(end.column);
        sent.into()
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
        sent.into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        let sent = [self.entry_end.get().settle(hint), hint].concat();
        self.painted(sent, Some(highlight::FAINT)).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.editing.set(kind != CmdKind::ForcedRefresh);
        kind != CmdKind::Other || !self.keys.is_pasting()
    }
}
