//! Reading text that has mistakes in it, such as a file that is half typed.
//!
//! A bad token spoils only itself. When brackets or quotes do not balance, the damage is taken to end
//! at the next line that starts with `(`, and whatever is open there is closed. So the forms after it
//! are read as they were meant, and the damaged one still shows what it defines.

use std::ops::Range;

use super::balance;
use super::error::{Failure, ReadError};
use super::parser::Parser;
use crate::options::ReaderOptions;
use crate::value::{Cx, Fault, Outcome, Source, Span, Value};

#[derive(Default)]
pub struct Recovered<'gc> {
    pub forms: Vec<Value<'gc>>,
    pub faults: Vec<Fault<'gc>>,
    /// The parts of the text whose forms are a guess.
    pub damaged: Vec<Span<'gc>>,
}

pub(super) fn read<'gc>(
    cx: Cx<'gc>,
    source: Source<'gc>,
    mut options: ReaderOptions,
) -> Outcome<'gc, Recovered<'gc>> {
    let span = |part: Range<usize>| Span { source, start: part.start as u32, end: part.end as u32 };
    let text = source.text();
    let (mut all, mut start) = (Recovered::default(), 0);
    while start < text.len() {
        let mut parser = Parser::over(cx, source, start..text.len(), options);
        let (mut forms, mut errors) = (Vec::new(), Vec::new());
        let imbalance = read_to_imbalance(&mut parser, &mut forms, &mut errors)?
            .map(|error| balance::fault_in(source, error, start, options));
        options = parser.lexer.options;
        let damage = match imbalance.as_ref().and_then(|fault| fault.span) {
            Some(cause) => drop_damaged(&mut forms, start, cause),
            None => text.len()..text.len(),
        };
        // What an open string has turned inside out is not worth a message.
        for error in errors.into_iter().filter(|error| error.place.start < damage.start) {
            let place = span(error.place.clone());
            all.damaged.push(place);
            all.faults.push(error.at(place));
        }
        all.forms.extend(forms);
        if let Some(fault) = imbalance {
            cx.count_bytes(text.len())?;
            all.faults.push(fault);
            all.damaged.push(span(damage.clone()));
            let mut parser = Parser::over(cx, source, damage.clone(), options);
            while read_to_imbalance(&mut parser, &mut all.forms, &mut Vec::new())?.is_some() {
                all.forms.extend(parser.recover()?);
            }
        }
        start = damage.end;
    }
    Ok(all)
}

/// Reads past bad tokens, to the end of the text or to an error in its brackets or quotes.
fn read_to_imbalance<'gc>(
    parser: &mut Parser<'gc, &'gc [u8]>,
    forms: &mut Vec<Value<'gc>>,
    errors: &mut Vec<ReadError>,
) -> Outcome<'gc, Option<ReadError>> {
    loop {
        match parser.datum() {
            Ok(Some(form)) => forms.push(form),
            Ok(None) => return Ok(None),
            Err(Failure::Fault(fault)) => return Err(fault),
            Err(Failure::ReadError(error)) => {
                if error.wants_more() || matches!(&*parser.lexer.lexeme(), ")" | "]" | "}") {
                    return Ok(Some(error));
                }
                errors.push(error);
                forms.extend(parser.recover()?);
            }
        }
    }
}

/// Takes from `forms`, which were read from byte `start`, those that `cause` has spoilt. Returns the
/// part of the text to read again. A bracket too many leaves the rest of its form indented.
fn drop_damaged<'gc>(forms: &mut Vec<Value<'gc>>, start: usize, cause: Span<'gc>) -> Range<usize> {
    let text = cause.source.text().as_bytes();
    let is_sound = |form: &Span| {
        form.end <= cause.start && matches!(text[..form.start as usize], [] | [.., b'\n'])
    };
    let last = forms.iter().rposition(|form| form.span().as_ref().is_some_and(is_sound));
    forms.truncate(last.map_or(0, |last| last + 1));
    let start = forms.last().and_then(|form| form.span()).map_or(start, |it| it.end as usize);
    let rest = memchr::memmem::find(&text[cause.start as usize..], b"\n(");
    start..rest.map_or(text.len(), |rest| cause.start as usize + rest + 1)
}
