//! Which code a trace shows, and what it calls the code that it steps over.

use foldhash::{HashMap, HashSet};

use super::evaluation_context::ProgramPoint;
use super::record::{Place, SourceText};
use crate::code::Code;
use crate::value::{Cx, Span, Value};

#[derive(Default)]
pub struct StepFilter {
    /// Whether the built-in libraries are stepped through.
    library: bool,
    sources: Vec<SourceText>,
    /// How many of `sources` have been handed out.
    announced: usize,
    /// The places of the top-level forms that have started.
    forms: HashSet<Place>,
    /// For a built-in definition, by the address of its text, the procedure that the program had
    /// called when it last ran. So a helper of `map` goes by the name `map`.
    on_behalf_of: HashMap<usize, String>,
}

/// Whether `code` is the part of the library that feeds top-level forms to the machine.
pub fn is_driver(code: Code<'_>) -> bool {
    code.is_builtin() && code.span.is_some_and(|it| it.source.name().ends_with("/evaluation.scm"))
}

fn definition(code: Code<'_>) -> Option<usize> {
    code.span.map(|span| span.source.text().as_ptr().addr())
}

impl StepFilter {
    pub fn new(library: bool) -> Self {
        StepFilter { library, ..StepFilter::default() }
    }

    /// Whether calls of `code` are stepped through.
    pub fn shows(&self, code: Code<'_>) -> bool {
        code.span.is_some() && !is_driver(code) && (self.library || !code.is_builtin())
    }

    /// The instruction at `position`, if it is one that the trace can show.
    pub(super) fn point<'a, 'gc>(
        &self,
        cx: Cx<'gc>,
        code: Code<'gc>,
        position: usize,
        slots: &'a [Value<'gc>],
    ) -> Option<ProgramPoint<'a, 'gc>> {
        let outline = code.outline.filter(|_| self.shows(code))?.as_ref();
        Some(ProgramPoint { cx, code, outline, position, slots })
    }

    pub(super) fn place(&mut self, span: Span<'_>) -> Place {
        let (source, text) = (span.source, span.source.text());
        let known = |it: &SourceText| it.text == text && it.name == source.name();
        let id = self.sources.iter().rposition(known).unwrap_or_else(|| {
            let (id, first_line) = (self.sources.len(), source.first_line);
            let name = source.name().into();
            self.sources.push(SourceText { id, name, first_line, text: text.into() });
            id
        });
        Place { source: id, start: span.start, end: span.end }
    }

    /// The texts that places have begun to refer to since the last call.
    pub fn new_sources(&mut self) -> &[SourceText] {
        &self.sources[std::mem::replace(&mut self.announced, self.sources.len())..]
    }

    pub(super) fn note_form(&mut self, code: Code<'_>) {
        let place = code.span.map(|span| self.place(span));
        self.forms.extend(place);
    }

    pub(super) fn is_form(&mut self, code: Code<'_>) -> bool {
        let is_thunk = code.name().is_none() && code.parameters.is_empty();
        let place = code.span.filter(|_| is_thunk).map(|span| self.place(span));
        place.is_some_and(|place| self.forms.contains(&place))
    }

    pub(super) fn note_helper(&mut self, code: Code<'_>, of: &str) {
        if let Some(definition) = definition(code).filter(|_| code.is_builtin())
            && self.on_behalf_of.get(&definition).is_none_or(|known| known != of)
        {
            self.on_behalf_of.insert(definition, of.into());
        }
    }

    /// What to call the procedure that has this code.
    pub(super) fn name(&mut self, code: Code<'_>) -> String {
        let alias = definition(code).filter(|_| !self.shows(code));
        match (alias.and_then(|it| self.on_behalf_of.get(&it)).cloned(), code.name()) {
            (Some(alias), _) => alias,
            (None, Some(name)) => name.to_string(),
            (None, None) if self.is_form(code) => "top level".into(),
            (None, None) if code.span.is_none() => "eval".into(),
            (None, None) => "lambda".into(),
        }
    }
}
