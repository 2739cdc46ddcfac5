//! Taking entries from the standard input port, which the console refills.

use std::sync::atomic::Ordering;

use super::console::{Console, Mode};
use super::journal::Journal;
use super::output::end_line;
use crate::machine::engine::{Engine, Failure, evaluation};
use crate::port::standard;
use crate::value::source::Origin;
use crate::value::{Cx, FaultKind, Outcome, Source};

/// What the unread input begins with.
pub enum Start {
    Form,
    Command,
}

/// Waits until the port holds the start of a form or a command, or the input ends.
pub fn next(engine: &mut Engine, console: &mut dyn Console) -> Result<Option<Start>, Failure> {
    let mut collected = false;
    while !console.is_closed() {
        if let Some(start) = engine.attempt(|cx, _| skip_to_entry(cx))? {
            return Ok(Some(start));
        }
        match refill(engine, console) {
            Ok(true) => {}
            Ok(false) => return Ok(None),
            Err(failure) if failure.kind == FaultKind::Interrupt => {
                recover(engine, console.mode(), true)?
            }
            // The engine answers that with a full collection, which may be all that it takes.
            Err(failure) if failure.kind == FaultKind::HeapLimit && !collected => collected = true,
            Err(failure) => return Err(failure),
        }
    }
    Ok(None)
}

fn refill(engine: &mut Engine, console: &mut dyn Console) -> Result<bool, Failure> {
    if console.mode() != Mode::Batch {
        engine.attempt(|cx, _| end_line(cx).and_then(|()| standard::flush_standard(cx)))?;
    }
    console.read(engine)
}

/// Reads a form and gets the engine ready to evaluate it. Returns false if what looked like one
/// was only a comment.
pub fn begin_form(engine: &mut Engine, mode: Mode) -> Result<bool, Failure> {
    let journal = Journal::kept_of(engine);
    let mut found = false;
    engine.waiting(|engine| {
        engine.begin_call(|cx| {
            let form = within_entry(cx, mode, |cx| {
                crate::reader::read_form(cx, &mut *standard::standard_input(cx)?)
            })?;
            found = form.is_some();
            form.and_then(|it| it.span()).inspect(|it| journal.borrow_mut().enter(it.text()));
            evaluation(cx, Vec::from_iter(form), None)
        })
    })?;
    Ok(found)
}

/// The next line of the entry that is being read.
pub fn line(engine: &mut Engine, mode: Mode) -> Result<Option<String>, Failure> {
    engine.waiting(|it| it.attempt(|cx, _| within_entry(cx, mode, standard::read_line)))
}

/// An editor hands over whole entries, so `read` must not go to the stream for more.
fn within_entry<'gc, T>(
    cx: Cx<'gc>,
    mode: Mode,
    read: impl FnOnce(Cx<'gc>) -> Outcome<'gc, T>,
) -> Outcome<'gc, T> {
    if mode != Mode::Entries {
        return read(cx);
    }
    standard::standard_input(cx)?.pretend_end();
    let outcome = read(cx);
    standard::standard_input(cx)?.consume_end();
    outcome
}

/// Gets the ports in order after a failure. A person's Ctrl-C also drops what was typed ahead.
pub fn recover(engine: &mut Engine, mode: Mode, interrupted: bool) -> Result<(), Failure> {
    // A second Ctrl-C has nothing left to stop.
    engine.host.interrupt.store(false, Ordering::Relaxed);
    let recovered = engine.attempt(|cx, _| {
        if mode != Mode::Batch && interrupted {
            let mut input = standard::standard_input(cx)?;
            let unread = input.unread().len();
            input.consume(unread);
            // The terminal has echoed ^C.
            standard::write_standard(cx, "\n")?;
        } else if mode != Mode::Batch {
            end_line(cx)?;
        }
        standard::flush_standard(cx)
    });
    recovered.or_else(|it| if it.kind == FaultKind::Interrupt { Ok(()) } else { Err(it) })
}

/// The length of the blanks and whole comments at the start of `text`.
pub fn blank_len(text: &[u8]) -> usize {
    let mut rest = text.trim_ascii_start();
    while let Some(len) = comment_len(rest) {
        rest = rest[len..].trim_ascii_start();
    }
    text.len() - rest.len()
}

fn comment_len(text: &[u8]) -> Option<usize> {
    if text.starts_with(b";") {
        return memchr::memchr2(b'\n', b'\r', text);
    }
    let (mut rest, mut depth) = (text.strip_prefix(b"#|")?, 1);
    while depth > 0 {
        (rest, depth) = match rest {
            [b'#', b'|', rest @ ..] => (rest, depth + 1),
            [b'|', b'#', rest @ ..] => (rest, depth - 1),
            _ => (rest.get(1..)?, depth),
        };
    }
    Some(text.len() - rest.len())
}

/// Consumes what is blank, without waiting, and tells what follows if anything does.
fn skip_to_entry(cx: Cx<'_>) -> Outcome<'_, Option<Start>> {
    let mut input = standard::standard_input(cx)?;
    let blank = blank_len(input.unread());
    input.consume(blank);
    Ok(match input.unread().first() {
        // The rest of a comment is still to come.
        None | Some(b';') => None,
        Some(b',') => Some(Start::Command),
        Some(_) => Some(Start::Form),
    })
}

/// A command's argument, for the reader.
pub fn source<'gc>(cx: Cx<'gc>, text: &str) -> Source<'gc> {
    Source::new(cx, Origin::Input("<repl>".into()), 1, text.to_owned())
}
