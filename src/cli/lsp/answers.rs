//! The answers to the client's requests. The lexer finds the word or the call at the cursor, since
//! that works on any text, and the dry run says what it means.

use std::ops::Range;

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, Documentation, Hover, HoverContents,
    Location, MarkupContent, MarkupKind, ParameterInformation, ParameterLabel, SignatureHelp,
    SignatureInformation, SymbolInformation, SymbolKind, TextEdit, Uri,
};

use super::positions::{Lines, uri_of};
use crate::check::dry_run::DryRun;
use crate::cli::editor::outline::{Outline, Role, is_number};
use crate::inspect::docs::{Doc, Sort};
use crate::options::ReaderOptions;
use crate::reader;
use crate::value::{Source, Span};

/// The most completions that come with their docs. The client asks again as the word grows.
const MAX_DOCUMENTED: usize = 100;

pub struct Cursor<'a, 'gc> {
    pub run: &'a DryRun<'gc>,
    pub uri: &'a Uri,
    pub source: Source<'gc>,
    pub lines: Lines<'gc>,
    pub offset: usize,
}

impl<'gc> Cursor<'_, 'gc> {
    fn span(&self, bytes: &Range<usize>) -> Span<'gc> {
        Span { source: self.source, start: bytes.start as u32, end: bytes.end as u32 }
    }

    fn outline_to(&self, end: usize) -> Outline<'gc> {
        Outline::new(&self.source.text()[..end], reader::options_for(self.run.cx, self.source))
    }

    /// The name that the cursor is in, or else just after.
    fn word(&self) -> Option<Span<'gc>> {
        let pieces = self.outline_to(self.source.text().len()).pieces;
        let mut atoms = pieces.iter().filter(|piece| piece.role == Role::Atom);
        let atom = atoms.rfind(|it| (it.place.start..=it.place.end).contains(&self.offset))?;
        Some(self.span(&atom.place))
    }
}

pub fn hover(cursor: &Cursor) -> Option<Hover> {
    let word = cursor.word()?;
    let doc = cursor.run.doc(word.text(), word)?;
    // Plain text, since a comment is not Markdown: it may well say `*total*` or `<node>`.
    let value = format!("{}\n\n{}", doc.headings().join("\n"), description(&doc));
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value });
    Some(Hover { contents, range: Some(cursor.lines.range(bytes(word))) })
}

fn description(doc: &Doc) -> String {
    let sort = match doc.sort {
        Sort::Procedure => "Procedure",
        Sort::Syntax => "Syntax",
        Sort::Variable => "Variable",
    };
    format!("{}\n\n{sort} {}.", doc.text, doc.origin).trim_start().to_owned()
}

/// The signatures of the innermost call around the cursor that has any.
pub fn signature(cursor: &Cursor) -> Option<SignatureHelp> {
    let outline = cursor.outline_to(cursor.offset);
    let last = outline.pieces.last()?;
    let mut is_in_operand = last.place.end == cursor.offset && last.role != Role::Open;
    outline.open.iter().rev().find_map(|list| {
        let begun = list.elements.len() - usize::from(is_in_operand && !list.elements.is_empty());
        is_in_operand = true;
        let operand = begun.checked_sub(1)?;
        let operator = cursor.span(&outline.pieces[list.elements[0]].place);
        let doc = cursor.run.doc(outline.operator(list)?, operator)?;
        let signatures: Vec<_> =
            doc.signatures.iter().map(|label| signature_at(label, &doc, operand)).collect();
        let fitting = signatures.iter().position(|it| it.active_parameter.is_some());
        let active_parameter = signatures.get(fitting.unwrap_or(0))?.active_parameter;
        let active_signature = Some(fitting.unwrap_or(0) as u32);
        Some(SignatureHelp { signatures, active_signature, active_parameter })
    })
}

/// `label` is like `(f a [b] . rest)` or `(let ((name value) ...) body ...)`.
fn signature_at(label: &str, doc: &Doc, operand: usize) -> SignatureInformation {
    let pieces = Outline::new(label, ReaderOptions::default()).pieces;
    let (mut places, mut repeated, mut next) = (Vec::new(), None, 2);
    while let Some(piece) = pieces.get(next).filter(|piece| piece.role != Role::Close) {
        let last = piece.partner.unwrap_or(next);
        match &label[piece.place.clone()] {
            "." => repeated = repeated.or(Some(places.len())),
            "..." => repeated = repeated.or(places.len().checked_sub(1)),
            _ => places.push([piece.place.start, pieces[last].place.end]),
        }
        next = last + 1;
    }
    let active = repeated.map_or(operand, |repeated| repeated.min(operand));
    let parameter = |place: &[usize; 2]| ParameterInformation {
        label: ParameterLabel::LabelOffsets(
            place.map(|at| label[..at].encode_utf16().count() as u32),
        ),
        documentation: None,
    };
    SignatureInformation {
        label: label.to_owned(),
        documentation: (!doc.text.is_empty()).then(|| Documentation::String(doc.text.clone())),
        parameters: Some(places.iter().map(parameter).collect()),
        active_parameter: (active < places.len()).then_some(active as u32),
    }
}

pub fn completions(cursor: &Cursor) -> Option<CompletionList> {
    let outline = cursor.outline_to(cursor.offset);
    let (role, last) =
        outline.pieces.last().map_or((None, 0..0), |it| (Some(it.role), it.place.clone()));
    let gap = &outline.text[last.end..];
    let typed = match role {
        Some(Role::Atom) if gap.is_empty() => last,
        Some(Role::Unfinished | Role::Constant | Role::Mistake) if gap.is_empty() => return None,
        _ if gap.rsplit('\n').next().is_some_and(|line| line.contains(';')) => return None,
        _ => cursor.offset..cursor.offset,
    };
    let place = cursor.span(&typed);
    let prefix = Some(place.text()).filter(|it| !is_number(it))?;
    let (names, range) = (cursor.run.completions(prefix, place), cursor.lines.range(typed));
    let is_incomplete = names.len() > MAX_DOCUMENTED;
    let item = |name: String| {
        let doc = if is_incomplete { None } else { cursor.run.doc(&name, place) };
        CompletionItem {
            kind: doc.as_ref().map(|doc| match doc.sort {
                Sort::Procedure => CompletionItemKind::FUNCTION,
                Sort::Syntax => CompletionItemKind::KEYWORD,
                Sort::Variable => CompletionItemKind::VARIABLE,
            }),
            detail: doc.as_ref().and_then(|doc| doc.signatures.first().cloned()),
            documentation: doc.as_ref().map(|doc| Documentation::String(description(doc))),
            // An editor's own idea of a word may stop at a hyphen.
            text_edit: Some(TextEdit::new(range, name.clone()).into()),
            label: name,
            ..CompletionItem::default()
        }
    };
    Some(CompletionList { is_incomplete, items: names.into_iter().map(item).collect() })
}

/// Where the name at the cursor is bound, or the file that a string or a library's name stands for.
pub fn definitions(cursor: &Cursor) -> Option<Vec<Location>> {
    let places = match cursor.run.file_named_at(cursor.span(&(cursor.offset..cursor.offset))) {
        Some(source) => vec![Span { source, start: 0, end: 0 }],
        None => {
            let word = cursor.word()?;
            let bindings = cursor.run.definitions(cursor.run.meaning(word.text(), word)?);
            bindings.iter().map(|binding| binding.name).collect()
        }
    };
    let location = |place: Span| {
        let is_here = place.source.path() == cursor.source.path();
        let uri = if is_here { cursor.uri.clone() } else { uri_of(place.source.path()?)? };
        Some(Location::new(uri, Lines::new(place.source.text()).range(bytes(place))))
    };
    places.into_iter().map(location).collect()
}

/// A flat list, which every client understands.
pub fn symbols(cursor: &Cursor) -> Option<Vec<SymbolInformation>> {
    let symbols = cursor.run.outline(cursor.source).into_iter().map(|binding| {
        let kind = match cursor.run.signatures(binding.name.text(), binding.meaning).sort {
            Sort::Procedure => SymbolKind::FUNCTION,
            Sort::Syntax => SymbolKind::OPERATOR,
            Sort::Variable => SymbolKind::VARIABLE,
        };
        let place = if binding.form.source == cursor.source { binding.form } else { binding.name };
        let location = Location::new(cursor.uri.clone(), cursor.lines.range(bytes(place)));
        let (name, tags, container_name) = (binding.name.text().to_owned(), None, None);
        #[allow(deprecated, reason = "the field has no default")]
        SymbolInformation { name, kind, location, tags, container_name, deprecated: None }
    });
    Some(symbols.collect())
}

fn bytes(span: Span<'_>) -> Range<usize> {
    span.start as usize..span.end as usize
}
