//! Where the REPL's input comes from: a pipe, a dumb terminal or the line editor.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::editor::Editor;
use super::idle::{Chores, PATIENCE};
use crate::cli::streams;
use crate::machine::engine::{Engine, Failure, evaluation};
use crate::port::standard;
use crate::value::{Cx, FaultKind, Outcome};

pub enum Console {
    /// Nobody is there to be prompted.
    Pipe,
    /// The terminal, or Emacs, does the editing and sends whole lines.
    Dumb {
        prompt: &'static str,
    },
    Editing(Box<Editor>),
}

/// What the unread input begins with.
pub enum Start {
    Form,
    Command,
}

impl Console {
    pub fn new(engine: &Engine, prompt: &'static str) -> Self {
        if !io::stdin().is_terminal() {
            return Console::Pipe;
        }
        let terminal = std::env::var("TERM").unwrap_or_default().to_lowercase();
        let capable =
            io::stdout().is_terminal() && !["dumb", "emacs", "cons25"].contains(&&*terminal);
        match capable.then(|| Editor::new(&engine.host, prompt)) {
            Some(Ok(editor)) => Console::Editing(Box::new(editor)),
            _ => Console::Dumb { prompt },
        }
    }

    pub fn is_interactive(&self) -> bool {
        !matches!(self, Console::Pipe)
    }

    pub fn is_editing(&self) -> bool {
        matches!(self, Console::Editing(_))
    }

    /// Waits until the port holds the start of a form or a command, or the input ends.
    pub fn next(&mut self, engine: &mut Engine) -> Result<Option<Start>, Failure> {
        let mut collected = false;
        loop {
            if let Some(start) = engine.attempt(|cx, _| skip_to_entry(cx))? {
                return Ok(Some(start));
            }
            match self.refill(engine) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(failure) if failure.kind == FaultKind::Interrupt => {
                    self.recover(engine, true)?
                }
                // The engine answers that with a full collection, which may be all that it takes.
                Err(failure) if failure.kind == FaultKind::HeapLimit && !collected => {
                    collected = true
                }
                Err(failure) => return Err(failure),
            }
        }
    }

    /// Adds to the port's unread text. Returns false at the end of the input.
    fn refill(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        if self.is_interactive() {
            engine.attempt(|cx, _| end_line(cx).and_then(|()| standard::flush_standard(cx)))?;
        }
        match self {
            Console::Editing(editor) => {
                let Some(entry) = editor.read(engine) else { return Ok(false) };
                engine
                    .attempt(|cx, _| standard::standard_input(cx)?.supply(cx, &(entry + "\n")))?;
                return Ok(true);
            }
            // Emacs sends a region at once, which should not come back as a row of prompts.
            Console::Dumb { prompt } if !streams::input_is_ready() => show(prompt),
            _ => {}
        }
        let mut chores = Chores::new(engine);
        let mut patience = PATIENCE;
        while chores.remain() && !streams::input_arrives_within(patience) {
            engine.attempt(|cx, _| cx.check_interrupt())?;
            chores.advance(engine);
            patience = Duration::ZERO;
        }
        let more = engine.attempt(|cx, _| standard::standard_input(cx)?.fetch_text(cx))?;
        if !more && self.is_interactive() {
            show("\n");
        }
        Ok(more)
    }

    /// Reads a form and gets the engine ready to evaluate it. Returns false if what looked like
    /// one was only a comment.
    pub fn begin_form(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        let mut found = false;
        engine.begin_call(|cx| {
            let form = self.within_entry(cx, |cx| {
                crate::reader::read_form(cx, &mut *standard::standard_input(cx)?)
            })?;
            found = form.is_some();
            evaluation(cx, Vec::from_iter(form), None)
        })?;
        Ok(found)
    }

    /// The next line of the entry that is being read.
    pub fn line(&mut self, engine: &mut Engine) -> Result<Option<String>, Failure> {
        engine.attempt(|cx, _| self.within_entry(cx, standard::read_line))
    }

    /// The editor hands over whole entries, so `read` must not go to the terminal for more.
    fn within_entry<'gc, T>(
        &self,
        cx: Cx<'gc>,
        read: impl FnOnce(Cx<'gc>) -> Outcome<'gc, T>,
    ) -> Outcome<'gc, T> {
        if !self.is_editing() {
            return read(cx);
        }
        standard::standard_input(cx)?.pretend_end();
        let outcome = read(cx);
        standard::standard_input(cx)?.consume_end();
        outcome
    }

    /// Reads the answer to a command's question, which is no part of the history.
    pub fn ask(&mut self, engine: &mut Engine, prompt: &str) -> Result<Option<String>, Failure> {
        let waiting = engine.attempt(|cx, _| {
            standard::flush_standard(cx)?;
            Ok(standard::standard_input(cx)?.unread().is_empty())
        })?;
        match self {
            Console::Editing(editor) if waiting => return Ok(editor.ask(engine, prompt)),
            Console::Dumb { .. } => show(prompt),
            _ => {}
        }
        engine.attempt(|cx, _| standard::read_line(cx))
    }

    /// Gets the streams in order after a failure. On a terminal, Ctrl-C also drops whatever was
    /// typed or printed ahead.
    pub fn recover(&mut self, engine: &mut Engine, interrupted: bool) -> Result<(), Failure> {
        // A second Ctrl-C has nothing left to stop.
        engine.host.interrupt.store(false, Ordering::Relaxed);
        let recovered = engine.attempt(|cx, _| {
            if self.is_interactive() && interrupted {
                let mut input = standard::standard_input(cx)?;
                let unread = input.unread().len();
                input.consume(unread);
                // The terminal has echoed ^C.
                standard::write_standard(cx, "\n")?;
            } else if self.is_interactive() {
                end_line(cx)?;
            }
            standard::flush_standard(cx)
        });
        recovered.or_else(|it| if it.kind == FaultKind::Interrupt { Ok(()) } else { Err(it) })
    }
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

/// Writes `text` as whole lines, the first after `first` and the others after `later`.
pub fn write_lines<'gc>(cx: Cx<'gc>, text: &str, first: &str, later: &str) -> Outcome<'gc, ()> {
    end_line(cx)?;
    for (number, line) in text.split('\n').enumerate() {
        let margin = if number == 0 { first } else { later };
        [margin, line, "\n"].iter().try_for_each(|part| standard::write_standard(cx, part))?;
    }
    Ok(())
}

fn end_line(cx: Cx<'_>) -> Outcome<'_, ()> {
    if standard::at_line_start(cx) { Ok(()) } else { standard::write_standard(cx, "\n") }
}

/// Puts `text` before the user's eyes, and not into output that has been redirected. It goes past
/// the port, for which the user's Enter leaves the cursor at the start of a line.
fn show(text: &str) {
    let screen: &mut dyn Write =
        if io::stdout().is_terminal() { &mut io::stdout() } else { &mut io::stderr() };
    let _ = screen.write_all(text.as_bytes()).and_then(|()| screen.flush());
}

/// The width of the terminal just now.
pub fn width() -> usize {
    streams::terminal_columns().map_or(80, |columns| columns.max(20))
}
