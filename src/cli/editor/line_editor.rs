//! Editing one entry.
//!
//! rustyline blocks while it waits for a key, so each entry is edited on a thread of its own. The
//! heap stays with the main thread, which collects garbage meanwhile and answers the editor's
//! questions about names between increments.

use std::cell::RefCell;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};

use rustyline::config::BellStyle;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{ColorMode, CompletionType, Config, Event, EventHandler};

use super::backend::Backend;
use super::helper::Lisp;
use super::history::{self, HistoryFile};
use super::keys::Keys;
use super::modes::{self, Modes};
use super::names::{Message, Names};
use super::{indent, rows};
use crate::options::ReaderOptions;
use crate::process::signals;
use crate::process::streams::complain;
use crate::repl::transcript::COMMENT;

type Rustyline = rustyline::Editor<Lisp, MemHistory>;

pub struct Editor {
    /// `None` if it has been left behind on its thread, because the process is ending.
    editor: Option<Rustyline>,
    keys: Keys,
    messages: Receiver<Message>,
    prompt: &'static str,
    /// `None` once it has failed, so that the user is warned only once.
    history_file: Option<HistoryFile>,
}

impl Editor {
    pub fn new(options: ReaderOptions, prompt: &'static str) -> rustyline::Result<Self> {
        let (sender, messages) = mpsc::channel();
        let (mut inner, keys) = (rustyline()?, Keys::new(options, prompt.len()));
        inner.set_helper(Some(Lisp::new(keys.clone(), Names::new(sender))));
        inner.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        let mut editor = Editor { editor: None, keys, messages, prompt, history_file: None };
        match HistoryFile::open() {
            Ok((file, entries)) => {
                editor.history_file = Some(file);
                for entry in entries {
                    inner.add_history_entry(entry)?;
                }
            }
            Err(error) => editor.give_up_history(&error),
        }
        Ok(Editor { editor: Some(inner), ..editor })
    }

    /// The next entry, which may be many forms, or `None` at the end of the input.
    pub fn read(&mut self, backend: &mut dyn Backend) -> Option<String> {
        let entry = loop {
            match self.edit(backend, self.prompt) {
                Ok(entry) => break entry,
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    self.warn("error: the terminal sent text that is not UTF-8");
                }
                Err(_) => return None,
            }
        };
        self.remember(entry.trim_end());
        Some(indent::without_margin(&entry, self.keys.options, self.prompt.len()))
    }

    /// The answer to a command's question.
    pub fn ask(&mut self, backend: &mut dyn Backend, prompt: &str) -> Option<String> {
        let margin = if self.prompt.is_empty() { COMMENT } else { "" };
        self.edit(backend, &format!("{margin}{prompt}")).ok()
    }

    fn edit(&mut self, backend: &mut dyn Backend, prompt: &str) -> rustyline::Result<String> {
        let editor = self.editor.take().filter(|_| wait_for_foreground(backend));
        let (mut editor, prompt) = (editor.ok_or(ReadlineError::Eof)?, prompt.to_owned());
        let modes = Modes::current();
        self.keys.begin(modes.clone());
        let thread = std::thread::Builder::new().spawn(move || {
            // Even after a panic, the main thread must hear that the entry is over.
            let entry = catch_unwind(AssertUnwindSafe(|| editor.readline(&prompt)));
            editor.helper().into_iter().for_each(Lisp::finish);
            entry.map(|entry| (editor, entry))
        })?;
        serve(backend, &self.messages, &modes)?;
        let (editor, entry) = thread.join().flatten().unwrap_or_else(|panic| resume_unwind(panic));
        self.editor = Some(editor);
        entry
    }

    /// An entry reaches the file before it runs, so it is there even if it brings the end.
    fn remember(&mut self, entry: &str) {
        if let Some(Ok(true)) = self.editor.as_mut().map(|it| it.add_history_entry(entry))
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

fn rustyline() -> rustyline::Result<Rustyline> {
    let config = Config::builder()
        .max_history_size(history::KEPT_ENTRIES)?
        .completion_type(CompletionType::List)
        .completion_show_all_if_ambiguous(true)
        .bell_style(BellStyle::None)
        // `rows` must count as rustyline does, and see the text even if it gets no colour.
        .tab_stop(rows::TAB_STOP as u8)
        .color_mode(ColorMode::Forced)
        .build();
    let history = MemHistory::with_config(&config);
    rustyline::Editor::with_history(config, history)
}

fn must_end(backend: &dyn Backend) -> bool {
    signals::is_caught() || backend.has_ended()
}

/// Returns false if the session must end first. To touch the terminal from the background would
/// stop the process, and then `kill` could not end it.
fn wait_for_foreground(backend: &mut dyn Backend) -> bool {
    while modes::is_in_background() && !must_end(backend) {
        std::thread::sleep(backend.patience());
        backend.idle(&|| !modes::is_in_background());
    }
    !must_end(backend)
}

/// Answers questions and lets the backend work, until the entry is finished. Nothing can make rustyline
/// return, so if the session must end this takes the terminal from it, and gives the end of input.
fn serve(
    backend: &mut dyn Backend,
    messages: &Receiver<Message>,
    modes: &Modes,
) -> rustyline::Result<()> {
    let early = RefCell::new(None);
    let is_wanted = || {
        let mut early = early.borrow_mut();
        *early = early.take().or_else(|| messages.try_recv().ok());
        early.is_some()
    };
    while !(must_end(backend) && modes.try_restore()) {
        match early.take().map_or_else(|| messages.recv_timeout(backend.patience()), Ok) {
            Ok(Message::Question(question, reply)) => _ = reply.send(backend.answer(&question)),
            Ok(Message::Finished) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => backend.idle(&is_wanted),
        }
    }
    Err(ReadlineError::Eof)
}
