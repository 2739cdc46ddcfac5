//! What the expander writes down in a dry run: the mistakes that it has gone past, and what each
//! name in the text means.
//!
//! The notes are taken where names are bound and resolved, so they hold for any kind of macro.

use foldhash::{HashMap, HashSet};

use super::scope::Meaning;
use crate::reader;
use crate::value::{Cx, Fault, FaultKind, Outcome, Source, Span, Value};

#[derive(Default)]
pub struct Notes<'gc> {
    pub mistakes: Vec<Fault<'gc>>,
    /// The forms that a constant stands in for.
    pub failed: Vec<Value<'gc>>,
    /// For each use of a procedural macro that may define something, whether it is at top level.
    pub unseen: Vec<bool>,
    /// The text that the reader had to guess at, and the forms with such a use inside.
    pub damaged: Vec<Span<'gc>>,
    /// Each file that was read, and the place that names it.
    pub sources: Vec<(Source<'gc>, Option<Span<'gc>>)>,
    pub bindings: Vec<Binding<'gc>>,
    /// The identifiers that were bound or resolved, by their source and start. A macro may use one
    /// many times, and then the last counts.
    pub mentions: HashMap<(Value<'gc>, u32), (Span<'gc>, Meaning<'gc>)>,
    /// What the names that a dialect may define at run time mean until then.
    pub conditional: HashSet<Meaning<'gc>>,
    /// The forms that have opened the current scopes.
    pub(super) scopes: Vec<Option<Span<'gc>>>,
}

/// A definition, a parameter or the like, whose name is written in the text.
#[derive(Clone, Copy)]
pub struct Binding<'gc> {
    pub name: Span<'gc>,
    pub meaning: Meaning<'gc>,
    /// The form that makes it.
    pub form: Span<'gc>,
    /// The form that it is local to.
    pub scope: Option<Span<'gc>>,
}

impl<'gc> Notes<'gc> {
    /// Notes a mistake in the program. A limit or an interrupt is none, and is handed back.
    pub fn mistake(&mut self, fault: Fault<'gc>) -> Outcome<'gc, ()> {
        use FaultKind::{Denied, File, Read, Syntax};
        if !matches!(fault.kind, Read | Syntax | File | Denied) {
            return Err(fault);
        }
        self.mistakes.push(fault);
        Ok(())
    }

    /// The forms of `source`, as far as they can be made out.
    pub fn read(
        &mut self,
        cx: Cx<'gc>,
        source: Source<'gc>,
        named_at: Option<Span<'gc>>,
        folding: bool,
    ) -> Outcome<'gc, Vec<Value<'gc>>> {
        self.sources.push((source, named_at));
        let reader::Recovered { forms, faults, damaged } =
            reader::read_recovering(cx, source, folding)?;
        self.mistakes.extend(faults);
        self.damaged.extend(damaged);
        Ok(forms)
    }

    pub fn mention(&mut self, identifier: Value<'gc>, meaning: Meaning<'gc>) {
        if let Some(span) = identifier.span() {
            self.mentions.insert((span.source.into(), span.start), (span, meaning));
        }
    }

    pub(super) fn bind(
        &mut self,
        identifier: Value<'gc>,
        meaning: Meaning<'gc>,
        form: Option<Span<'gc>>,
    ) {
        // A name that a macro inserts may have been given the place of that macro's use.
        let is_written = |span: &Span| !span.text().starts_with(['(', '[']);
        let Some(name) = identifier.span().filter(is_written) else { return };
        let scope = self.scopes.last().copied().flatten();
        self.bindings.push(Binding { name, meaning, form: form.unwrap_or(name), scope });
        self.mention(identifier, meaning);
    }
}
