//! `--session FILE`: opening the file, and saving to it while the REPL is idle and at the end.
//!
//! Invariant: a file that could not be opened is never saved over.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::entries::EntryLog;
use crate::machine::engine::{self, Engine, Failure, Program, Scope};
use crate::port::seal::{self, Seal};
use crate::port::{cause, file_fault};
use crate::process::signals;
use crate::process::streams::complain;
use crate::repl::Journal;
use crate::session::file::{self, Draft, Saved};

/// How long the REPL must have been left alone before an idle save.
const QUIET: Duration = Duration::from_millis(500);

/// An idle save that has failed is tried again after this long.
const RETRY: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct Keeper(Rc<RefCell<State>>);

struct State {
    path: PathBuf,
    log: EntryLog,
    /// The entries that an earlier process made and did not save.
    lost: Vec<String>,
    is_open: bool,
    /// The engine's count of steps when the file was last current, unless there has been an entry.
    current_at: Option<u64>,
    /// The same count at the last look, and when a save is due if it stays so.
    steps: u64,
    due: Instant,
    /// A save that only waits for the disk.
    committing: Option<JoinHandle<io::Result<()>>>,
    last_warning: Option<String>,
    /// What to tell the user, once the line editor has let go of the terminal.
    news: Vec<String>,
}

impl Keeper {
    /// Takes the lock on `path`.
    pub fn new(engine: &mut Engine, path: &Path) -> Result<Self, Failure> {
        engine.attempt(|cx, _| cx.require(|grants| grants.files, "saved sessions"))?;
        let (log, lost) = lock(path).map_err(|error| {
            engine.enter(|cx, _| engine::report(cx, file_fault("open the session", path, &error)))
        })?;
        let (is_open, current_at, steps, committing, last_warning, news) = Default::default();
        let (path, due) = (path.to_owned(), Instant::now());
        let state = State {
            path,
            log,
            lost,
            is_open,
            current_at,
            steps,
            due,
            committing,
            last_warning,
            news,
        };
        let keeper = Keeper(Rc::new(RefCell::new(state)));
        let listener = keeper.clone();
        Journal::kept_of(engine).borrow_mut().listener =
            Some(Box::new(move |text| listener.0.borrow_mut().note_entry(text)));
        Ok(keeper)
    }

    /// Brings the session back, if there is one, and shows what it lacks.
    pub fn open(&self, engine: &mut Engine) -> Result<(), Failure> {
        let path = self.0.borrow().path.clone();
        if has_content(&path) {
            engine.limited(|it| it.run(Program::File(&path), Scope::Interactive))?;
            Journal::kept_of(engine).borrow_mut().confirm();
            self.0.borrow_mut().current_at = Some(engine.host.gauges.steps.get());
        }
        let mut state = self.0.borrow_mut();
        state.is_open = true;
        if !state.lost.is_empty() {
            let entries = std::mem::take(&mut state.lost).join("\n");
            let entries = entries.replace(|c: char| c.is_control() && !"\n\t".contains(c), "?");
            let path = path.display();
            complain(&format!(
                "note: these entries were made after {path} was last saved, and have not been run:\n{entries}"
            ));
        }
        Ok(())
    }

    /// Saves if that is due, but gives up as soon as the REPL `is_wanted`.
    pub fn while_idle(&self, engine: &mut Engine, is_wanted: &dyn Fn() -> bool) {
        let (mut state, steps) = (self.0.borrow_mut(), engine.host.gauges.steps.get());
        if std::mem::replace(&mut state.steps, steps) != steps {
            state.due = Instant::now() + QUIET;
        }
        if state.committing.as_ref().is_some_and(|it| !it.is_finished()) {
            return;
        }
        state.await_commit();
        if state.current_at == Some(steps) || Instant::now() < state.due {
            return;
        }
        let host = engine.host.clone();
        let stop = || is_wanted() || signals::is_caught() || host.turn.is_wanted();
        match state.draft(engine, &stop) {
            Ok(Draft { replacement, saved }) => {
                state.note_save(&saved);
                state.current_at = Some(steps);
                match thread::Builder::new().spawn(|| replacement.commit()) {
                    Ok(thread) => state.committing = Some(thread),
                    Err(error) => state.note_failure(&cause(&error)),
                }
            }
            Err(_) if stop() => state.due = Instant::now() + QUIET,
            Err(failure) => state.note_failure(&failure.message),
        }
    }

    /// What has gone wrong, or been left out, since the last time.
    pub fn take_news(&self) -> Vec<String> {
        std::mem::take(&mut self.0.borrow_mut().news)
    }

    /// The last save.
    pub fn close(&self, engine: &mut Engine) -> Result<(), Failure> {
        let closed = self.0.borrow_mut().close(engine);
        self.take_news().iter().for_each(complain);
        closed
    }
}

impl State {
    fn note_entry(&mut self, text: &str) {
        (self.current_at, self.due) = (None, Instant::now() + QUIET);
        // A disk that is full will fail the next save too, and that is reported.
        let _ = self.log.note_entry(text);
    }

    fn draft(&self, engine: &mut Engine, stop: &dyn Fn() -> bool) -> Result<Draft, Failure> {
        engine.attempt(|cx, _| file::save(cx, &self.path, stop))
    }

    fn note_save(&mut self, saved: &Saved) {
        let _ = self.log.note_save(saved.checksum);
        let (path, warning) = (self.path.display(), saved.unsaved.warning("cannot be saved"));
        let kept = |it: &PathBuf| format!("note: what {path} held before is in {}", it.display());
        self.news.extend(saved.backup.as_ref().map(kept));
        if warning != self.last_warning {
            self.news.extend(warning.clone());
            self.last_warning = warning;
        }
    }

    fn note_failure(&mut self, why: &str) {
        (self.current_at, self.due) = (None, Instant::now() + RETRY);
        let warning = format!("warning: the session has not been saved: {why}");
        self.news.retain(|it| *it != warning);
        self.news.push(warning);
    }

    fn await_commit(&mut self) {
        match self.committing.take().and_then(|it| it.join().ok()) {
            Some(Ok(())) => _ = self.log.trim(),
            Some(Err(error)) => self.note_failure(&cause(&error)),
            None => {}
        }
    }

    fn close(&mut self, engine: &mut Engine) -> Result<(), Failure> {
        signals::extend_grace();
        self.await_commit();
        if self.is_open && self.current_at != Some(engine.host.gauges.steps.get()) {
            let draft = self.draft(engine, &keep_going)?;
            self.note_save(&draft.saved);
            engine.attempt(|_, _| draft.commit())?;
        }
        self.log.close();
        Ok(())
    }
}

/// What the last save asks whether to stop. A fatal signal waits for as long as that goes forward.
pub fn keep_going() -> bool {
    signals::extend_grace();
    false
}

fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|about| about.len() > 0 || !about.is_file())
}

/// The log of the session in `path`, and the entries that the file lacks.
fn lock(path: &Path) -> io::Result<(EntryLog, Vec<String>)> {
    if has_content(path) && seal::version_of_file(path).is_none() {
        return Err(io::Error::other("it is not a saved session"));
    }
    let mut log = EntryLog::lock(path)?;
    let checksum = match seal::check(path, &|| false) {
        Ok(Seal::Intact(checksum)) => Some(checksum),
        _ => None,
    };
    log.read(checksum).map(|lost| (log, lost))
}
