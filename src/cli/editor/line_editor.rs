//! Editing one entry.
//!
//! rustyline blocks while it waits for a key, so each entry is edited on a thread of its own. The
//! heap stays with the main thread, which collects garbage meanwhile and answers the editor's
//! questions about names between increments.

use std::borrow::Cow;
use std::cell::Cell;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use rustyline::completion::{Completer, Pair};
use rustyline::config::BellStyle;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context};

use super::history::{self, HistoryFile};
use super::names::{Message, Names};
use super::outline::Outline;
use super::{complete, highlight, hint, indent, keys};
use crate::cli::diagnostic::complain;
use crate::machine::engine::Engine;
use crate::options::ReaderOptions;
use crate::repl::idle::{IDLE_DELAY, IdleCollection};
use crate::repl::transcript::COMMENT;
use crate::value::context::Host;

pub struct Editor {
    editor: rustyline::Editor<Lisp, MemHistory>,
    messages: Receiver<Message>,
    prompt: &'static str,
    /// `None` once it has failed, so that the user is warned only once.
    history_file: Option<HistoryFile>,
}

/// What rustyline asks about the text as it is typed.
struct Lisp {
    options: ReaderOptions,
    names: Names,
    /// Whether the entry is still being edited. Once it is not, no bracket stays lit.
    editing: Cell<bool>,
}

impl Editor {
    pub fn new(host: &Host, prompt: &'static str) -> rustyline::Result<Self> {
        let (sender, messages) = mpsc::channel();
        let options = host.options.reader;
        let mut editor = line_editor()?;
        editor.set_helper(Some(Lisp { options, names: Names::new(sender), editing: true.into() }));
        keys::bind(&mut editor, options, prompt.len(), host.interrupt.clone());
        let mut editor = Editor { editor, messages, prompt, history_file: None };
        match HistoryFile::open() {
            Ok((file, entries)) => {
                editor.history_file = Some(file);
                for entry in entries {
                    editor.editor.add_history_entry(entry)?;
                }
            }
            Err(error) => editor.give_up_history(&error),
        }
        Ok(editor)
    }

    /// The next entry, which may be many forms, or `None` at the end of the input.
    pub fn read(&mut self, engine: &mut Engine) -> Option<String> {
        let entry = loop {
            match self.edit(engine, self.prompt, IdleCollection::new(engine)) {
                Ok(entry) => break entry,
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.warn("error: the terminal sent text that is not UTF-8");
                }
                Err(_) => return None,
            }
        };
        self.remember(entry.trim_end());
        Some(indent::without_margin(&entry, engine.host.options.reader, self.prompt.len()))
    }

    /// The answer to a command's question. The command may be watching the heap, so the collector
    /// rests.
    pub fn ask(&mut self, engine: &mut Engine, prompt: &str) -> Option<String> {
        let margin = if self.prompt.is_empty() { COMMENT } else { "" };
        self.edit(engine, &format!("{margin}{prompt}"), IdleCollection::NONE).ok()
    }

    fn edit(
        &mut self,
        engine: &mut Engine,
        prompt: &str,
        collection: IdleCollection,
    ) -> rustyline::Result<String> {
        let Editor { editor, messages, .. } = self;
        let entry = std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().spawn_scoped(scope, || {
                // Even after a panic, the main thread must hear that the entry is over.
                let entry = catch_unwind(AssertUnwindSafe(|| editor.readline(prompt)));
                editor.helper().into_iter().for_each(|lisp| lisp.names.finish());
                entry
            })?;
            leaving_ctrl_z_to_the_editor(|| serve(engine, messages, collection));
            io::Result::Ok(thread.join().flatten())
        });
        entry?.unwrap_or_else(|panic| resume_unwind(panic))
    }

    /// An entry reaches the file before it runs, so it is there even if it brings the end.
    fn remember(&mut self, entry: &str) {
        if let Ok(true) = self.editor.add_history_entry(entry)
            && let Some(Err(error)) = self.history_file.as_ref().map(|file| file.append(entry))
        {
            self.give_up_history(&error);
        }
    }

    fn give_up_history(&mut self, error: &io::Error) {
        self.history_file = None;
        self.warn(&format!("warning: the history will not be kept: {error}"));
    }

    fn warn(&self, message: &str) {
        complain(&format!("{}{message}", if self.prompt.is_empty() { COMMENT } else { "" }));
    }
}

fn line_editor() -> rustyline::Result<rustyline::Editor<Lisp, MemHistory>> {
    let config = Config::builder()
        .max_history_size(history::KEPT_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .bell_style(BellStyle::None)
        .build();
    let history = MemHistory::with_config(&config);
    rustyline::Editor::with_history(config, history)
}

/// On Ctrl-Z rustyline signals the process, and takes the terminal back as soon as that call
/// returns. Only if its own thread gets the signal has the process stopped and gone on by then.
#[cfg(unix)]
fn leaving_ctrl_z_to_the_editor(wait: impl FnOnce()) {
    let stop = nix::sys::signal::SigSet::from(nix::sys::signal::SIGTSTP);
    let _ = stop.thread_block();
    wait();
    let _ = stop.thread_unblock();
}

#[cfg(not(unix))]
fn leaving_ctrl_z_to_the_editor(wait: impl FnOnce()) {
    wait();
}

/// Answers questions and collects garbage, until the entry is finished.
fn serve(engine: &mut Engine, messages: &Receiver<Message>, mut collection: IdleCollection) {
    let mut delay = IDLE_DELAY;
    loop {
        match messages.recv_timeout(if collection.is_pending() { delay } else { Duration::MAX }) {
            Ok(Message::Question(answer)) => answer(engine),
            Ok(Message::Finished) | Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                collection.advance(engine);
                delay = Duration::ZERO;
            }
        }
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
        Ok(complete::candidates(&Outline::new(&text[..at], self.options), &self.names))
    }
}

impl Hinter for Lisp {
    type Hint = hint::Hint;

    fn hint(&self, text: &str, at: usize, _: &Context) -> Option<hint::Hint> {
        // A hint stands after the entry, where it would be far from a cursor in the middle.
        let at_end = text[at..].chars().all(|c| matches!(c, ')' | ']'));
        at_end.then(|| hint::signature(&Outline::new(&text[..at], self.options), &self.names))?
    }
}

impl Highlighter for Lisp {
    fn highlight<'l>(&self, text: &'l str, at: usize) -> Cow<'l, str> {
        let cursor = self.editing.get().then_some(at);
        highlight::coloured(&Outline::new(text, self.options), cursor, &self.names).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        highlight::faint(hint).into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        self.editing.set(kind != CmdKind::ForcedRefresh);
        true
    }
}
