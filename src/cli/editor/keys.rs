//! The keys that mean more in Lisp than they do to rustyline.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::history::MemHistory;
use rustyline::{
    Cmd, ConditionalEventHandler, Editor, Event, EventContext, EventHandler, KeyCode, KeyEvent,
    Modifiers, Movement, RepeatCount,
};

use super::indent;
use super::outline::{Outline, Role};
use crate::options::ReaderOptions;

#[derive(Clone)]
struct Keys {
    options: ReaderOptions,
    margin: usize,
    interrupt: Arc<AtomicBool>,
}

/// Gets the entry and the cursor's position in it. `None` leaves the key its usual meaning.
type Action = fn(&Keys, &str, usize) -> Option<Cmd>;

struct Binding(Keys, Action);

impl ConditionalEventHandler for Binding {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, entry: &EventContext) -> Option<Cmd> {
        self.1(&self.0, entry.line(), entry.pos())
    }
}

pub(super) fn bind(
    editor: &mut Editor<impl rustyline::Helper, MemHistory>,
    options: ReaderOptions,
    margin: usize,
    interrupt: Arc<AtomicBool>,
) {
    let keys = Keys { options, margin, interrupt };
    let bindings: [(KeyEvent, Action); 6] = [
        (KeyEvent(KeyCode::Enter, Modifiers::NONE), Keys::enter),
        // An Enter that was typed during an evaluation arrives as this.
        (KeyEvent::ctrl('J'), Keys::enter),
        (KeyEvent(KeyCode::Enter, Modifiers::ALT), Keys::new_line),
        (KeyEvent(KeyCode::Tab, Modifiers::NONE), Keys::tab),
        (KeyEvent::from(' '), Keys::space),
        (KeyEvent::ctrl('C'), Keys::clear),
    ];
    for (key, action) in bindings {
        editor
            .bind_sequence(key, EventHandler::Conditional(Box::new(Binding(keys.clone(), action))));
    }
}

impl Keys {
    fn enter(&self, entry: &str, at: usize) -> Option<Cmd> {
        if !Outline::new(entry, self.options).is_complete() {
            return self.new_line(entry, at);
        }
        // A signal that came before this moment was not meant for this entry.
        self.interrupt.store(false, Ordering::Relaxed);
        Some(Cmd::AcceptLine)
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

    /// Ctrl-Y brings the entry back.
    fn clear(&self, entry: &str, _: usize) -> Option<Cmd> {
        (!entry.is_empty()).then_some(Cmd::Kill(Movement::WholeBuffer))
    }
}
