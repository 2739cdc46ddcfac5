//! The keys that mean more in Lisp than they do to rustyline.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, Movement,
    RepeatCount,
};

use super::indent;
use super::modes::{self, Modes};
use super::outline::{Outline, Role};
use super::paste::{Paste, Verdict};
use crate::options::ReaderOptions;
use crate::process::signals;

/// Sees every key before rustyline does.
#[derive(Clone)]
pub struct Keys {
    pub options: ReaderOptions,
    /// The width of the prompt.
    margin: usize,
    entry: Arc<Mutex<Entry>>,
}

/// What lasts for one entry.
#[derive(Default)]
struct Entry {
    paste: Paste,
    modes_before: Modes,
}

impl ConditionalEventHandler for Keys {
    /// `None` leaves the key its usual meaning.
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, it: &EventContext) -> Option<Cmd> {
        let (key, entry, at) = (*event.get(0)?, it.line(), it.pos());
        if key == KeyEvent::ctrl('C') {
            self.entry().paste.abandon();
            // Ctrl-Y brings the entry back.
            return (!entry.is_empty()).then_some(Cmd::Kill(Movement::WholeBuffer));
        }
        let text = text_of(key);
        let appended = text.filter(|_| at == entry.len());
        let verdict = self.entry().paste.key(appended, entry, modes::has_input(), self.options);
        match (verdict, text) {
            (Verdict::Held, _) => Some(Cmd::Noop),
            (Verdict::Release(text), _) => Some(Cmd::Insert(1, text)),
            (Verdict::Pasted, Some('\n')) => {
                self.accept(entry).or(Some(Cmd::Insert(1, "\n".into())))
            }
            (Verdict::Pasted, Some('\t')) => Some(Cmd::Insert(1, "\t".into())),
            (Verdict::Pasted, _) => None,
            (_, Some('\n')) => self.accept(entry).or_else(|| self.new_line(entry, at)),
            (_, Some('\t')) => self.tab(entry, at),
            (_, Some(' ')) => self.space(entry, at),
            _ if key == KeyEvent(KeyCode::Enter, Modifiers::ALT) => self.new_line(entry, at),
            _ if key == KeyEvent::ctrl('Z') && cfg!(unix) => {
                let modes = self.entry().modes_before.clone();
                modes.suspend();
                Some(Cmd::Repaint)
            }
            _ => None,
        }
    }
}

fn text_of(key: KeyEvent) -> Option<char> {
    match key {
        KeyEvent(KeyCode::Char(c), Modifiers::NONE) => Some(c),
        KeyEvent(KeyCode::Tab, Modifiers::NONE) => Some('\t'),
        KeyEvent(KeyCode::Enter, Modifiers::NONE) => Some('\n'),
        // An Enter that was typed during an evaluation arrives as this.
        _ => (key == KeyEvent::ctrl('J')).then_some('\n'),
    }
}

impl Keys {
    pub fn new(options: ReaderOptions, margin: usize) -> Self {
        Keys { options, margin, entry: Arc::default() }
    }

    /// Starts an entry, on a terminal that has these modes.
    pub fn begin(&self, modes_before: Modes) {
        *self.entry() = Entry { paste: Paste::default(), modes_before };
    }

    pub fn is_pasting(&self) -> bool {
        self.entry().paste.is_under_way()
    }

    fn entry(&self) -> MutexGuard<'_, Entry> {
        self.entry.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn accept(&self, entry: &str) -> Option<Cmd> {
        Outline::new(entry, self.options).is_complete().then(|| {
            // A signal that came before this moment was not meant for this entry.
            signals::interrupt().store(false, Ordering::Relaxed);
            Cmd::AcceptLine
        })
    }

    fn new_line(&self, entry: &str, at: usize) -> Option<Cmd> {
        let columns = indent::next_line(&Outline::new(&entry[..at], self.options), self.margin);
        Some(Cmd::Insert(1, format!("\n{:columns$}", "")))
    }

    /// How many columns the cursor is short of its line's indentation, if only spaces precede it.
    fn short_of_indentation(&self, entry: &str, at: usize) -> Option<isize> {
        let (above, line) = entry[..at].rsplit_once('\n')?;
        let blank = line.bytes().all(|byte| byte == b' ');
        let above = blank.then(|| Outline::new(above, self.options))?;
        let in_code = above.last_role() != Some(Role::Unfinished);
        in_code.then(|| indent::next_line(&above, self.margin) as isize - line.len() as isize)
    }

    /// At the start of a line Tab indents, and elsewhere it completes.
    fn tab(&self, entry: &str, at: usize) -> Option<Cmd> {
        let missing = usize::try_from(self.short_of_indentation(entry, at)?).unwrap_or(0);
        Some(if missing == 0 { Cmd::Noop } else { Cmd::Insert(1, " ".repeat(missing)) })
    }

    /// Indentation that is typed from habit, or pasted as keys, would come on top of ours.
    fn space(&self, entry: &str, at: usize) -> Option<Cmd> {
        (self.short_of_indentation(entry, at)? == 0).then_some(Cmd::Noop)
    }
}
