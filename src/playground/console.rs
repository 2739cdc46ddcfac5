//! The page as the REPL's console, and as the program's standard streams.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io::{self, Read};
use std::rc::Rc;

use super::news::{Mistake, Text};
use crate::machine::engine::{Engine, Failure};
use crate::port::standard::{self, Streams};
use crate::repl::console::{Console, Mode};
use crate::trace::capture::Capture;

/// Output is laid out for at least this many columns.
const LEAST_WIDTH: usize = 20;

#[derive(Default)]
pub struct Page {
    /// What the user has entered, and neither the REPL nor the program has taken.
    pub typed: RefCell<VecDeque<u8>>,
    /// Whether the user has ended the input, for one read.
    pub has_ended: Cell<bool>,
    /// Whether the evaluation can be left while it waits for input. If not, it finds the end.
    pub may_wait: Cell<bool>,
    /// Whether the REPL has asked for an entry in vain.
    pub is_drained: Cell<bool>,
    pub columns: Cell<usize>,
    pub failure: Cell<Option<Mistake>>,
    output: Capture,
    text: RefCell<Vec<Text>>,
}

impl Page {
    pub fn streams(self: &Rc<Self>) -> Streams {
        let screen = || self.output.tap(Box::new(io::sink()));
        let input = Box::new(Keyboard(self.clone()));
        Streams { input, output: screen(), error: screen(), line_buffered: false }
    }

    pub fn type_line(&self, line: &str) {
        self.typed.borrow_mut().extend(line.bytes().chain(*b"\n"));
    }

    pub fn warn(&self, message: &str) {
        let mut text = self.take_text();
        text.push(Text::Warning(format!("{message}\n")));
        self.text.replace(text);
    }

    pub fn take_text(&self) -> Vec<Text> {
        let output = Some(self.output.take()).filter(|it| !it.is_empty());
        self.text.take().into_iter().chain(output.map(Text::Output)).collect()
    }
}

struct Keyboard(Rc<Page>);

impl Read for Keyboard {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let Keyboard(page) = self;
        match page.typed.borrow_mut().read(into)? {
            0 if page.may_wait.get() && !page.has_ended.take() => {
                Err(io::ErrorKind::Interrupted.into())
            }
            count => Ok(count),
        }
    }
}

impl Console for Rc<Page> {
    fn mode(&self) -> Mode {
        Mode::Entries
    }

    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        let typed = Vec::from(self.typed.take());
        self.is_drained.set(typed.is_empty());
        let entry = String::from_utf8_lossy(&typed);
        engine.attempt(|cx, _| standard::standard_input(cx)?.supply(cx, &entry))?;
        Ok(!typed.is_empty())
    }

    /// A command cannot be left in its middle. The one question is how much more `,step` is to show.
    fn ask(&mut self, _: &mut Engine, _: &str) -> Result<Option<String>, Failure> {
        Ok(Some("a".into()))
    }

    fn is_closed(&self) -> bool {
        false
    }

    fn warn(&mut self, text: &str) {
        Page::warn(self, text);
    }

    fn note_failure(&mut self, failure: &Failure) {
        self.failure.set(Some(Mistake::of(failure)));
    }

    fn width(&self) -> usize {
        self.columns.get().max(LEAST_WIDTH)
    }

    fn runs_slices(&self) -> bool {
        true
    }

    fn is_styled(&self) -> bool {
        false
    }
}
