//! Source text, and places in it. Text lives for as long as some code or syntax points into it.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use gc_arena::{Collect, Gc};

use super::Cx;
use super::handle::handle;
use crate::heap::meter::Weight;

handle! {
    /// The text of a file or of an input.
    Source(Gc<'gc, Fields>)
}

/// Where a text came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    File(PathBuf),
    /// Text that is in no file, with the name that messages give it, such as `<repl>`.
    Input(String),
    /// A part of a library that is compiled into cekko. Backtraces and traces pass over these.
    Builtin(&'static str),
}

#[derive(Collect)]
#[collect(require_static)]
pub struct Fields {
    pub origin: Origin,
    /// The number of the text's first line, counting from 1.
    pub first_line: usize,
    text: Cow<'static, str>,
    _weight: Weight,
}

impl<'gc> Source<'gc> {
    /// `text` has `\n` for every line end.
    pub fn new(
        cx: Cx<'gc>,
        origin: Origin,
        first_line: usize,
        text: impl Into<Cow<'static, str>>,
    ) -> Self {
        let text = text.into();
        let _weight = Weight::new(if let Cow::Owned(text) = &text { text.capacity() } else { 0 });
        Source(cx.allocate(Fields { origin, first_line, text, _weight }))
    }

    pub fn text(self) -> &'gc str {
        &self.0.as_ref().text
    }

    pub fn name(self) -> Cow<'gc, str> {
        match &self.0.as_ref().origin {
            Origin::File(path) => path.to_string_lossy(),
            Origin::Input(name) => name.into(),
            Origin::Builtin(name) => (*name).into(),
        }
    }

    pub fn path(self) -> Option<&'gc Path> {
        match &self.0.as_ref().origin {
            Origin::File(path) => Some(path),
            _ => None,
        }
    }

    pub fn is_builtin(self) -> bool {
        matches!(self.origin, Origin::Builtin(_))
    }
}

/// A range of bytes in a source text.
#[derive(Clone, Copy, PartialEq, Eq, Collect)]
#[collect(no_drop)]
pub struct Span<'gc> {
    pub source: Source<'gc>,
    pub start: u32,
    pub end: u32,
}

impl<'gc> Span<'gc> {
    pub fn text(self) -> &'gc str {
        self.source.text().get(self.start as usize..self.end as usize).unwrap_or_default()
    }

    /// The line on which the span starts, split where it starts.
    pub fn split_line(self) -> (&'gc str, &'gc str) {
        let (before, after) =
            self.source.text().split_at_checked(self.start as usize).unwrap_or_default();
        (before.rsplit('\n').next().unwrap_or_default(), after.lines().next().unwrap_or_default())
    }

    pub fn line(self) -> usize {
        let text = self.source.text().as_bytes();
        let before = text.get(..self.start as usize).unwrap_or(text);
        self.source.first_line + memchr::memchr_iter(b'\n', before).count()
    }

    /// The column in characters, counting from 1.
    pub fn column(self) -> usize {
        self.split_line().0.chars().count() + 1
    }
}
