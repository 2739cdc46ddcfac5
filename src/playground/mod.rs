//! The interpreter as a browser's worker sees it. The page round it is in `playground/`.
//!
//! A worker hears of Stop, and of a line of input, only when it is in its event loop. So nothing here
//! waits: the worker asks for a few milliseconds of work at a time, and gets the news as JSON.

mod console;
mod news;
mod settings;
mod stepping;

use std::rc::Rc;
use std::sync::atomic::Ordering;

use wasm_bindgen::prelude::wasm_bindgen;
use web_time::{Duration, Instant};

use crate::limits::Activity;
use crate::machine::engine::{Engine, Failure, Progress};
use crate::port::standard;
use crate::repl::Repl;
use crate::value::FaultKind;
use crate::{Interpreter, Script};
use console::Page;
use news::{HeapSample, News, PROGRAM, State};
use settings::Settings;

/// How many slices run between two looks at the clock, which is a call out of WebAssembly.
const SLICES_PER_LOOK: usize = 8;

/// One interpreter, and a REPL on it.
#[wasm_bindgen]
pub struct Session {
    interpreter: Interpreter,
    repl: Repl,
    page: Rc<Page>,
    state: State,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(settings: &str) -> Result<Session, String> {
        let (settings, page) = (Settings::parse(settings)?, Rc::<Page>::default());
        let mut builder = settings.builder()?;
        builder.streams = page.streams();
        builder.options.compiler.keep_forms = true;
        let dialect = builder.dialect;
        let mut interpreter = builder.build();
        let engine = interpreter.engine();
        engine.host.turn.referee.get_or_init(|| Box::new(|activity| activity == Activity::Waiting));
        let repl = Repl::new(engine, Box::new(page.clone()), dialect, false);
        Ok(Session { interpreter, repl, page, state: State::Idle })
    }

    /// Takes up the pacing and the width in `settings`, even in the middle of an evaluation.
    pub fn adjust(&mut self, settings: &str) -> Result<(), String> {
        let settings = Settings::parse(settings)?;
        self.page.columns.set(settings.columns);
        settings.pace(self.interpreter.engine())
    }

    /// Starts on the editor's program. The session must be idle.
    pub fn run(&mut self, text: &str) {
        let begin = |engine: &mut Engine| Script::named(PROGRAM, text).program().begin(engine);
        let goes_on = self.repl.run_program(self.interpreter.engine(), begin);
        self.settle(goes_on);
    }

    /// Gives a line to the program if it is running, and otherwise to the REPL.
    pub fn enter(&mut self, line: &str) {
        self.page.type_line(line);
        self.wake();
    }

    /// Lets the program's next read find the end of the input.
    pub fn end_input(&mut self) {
        self.page.has_ended.set(self.state == State::Reading);
        self.wake();
    }

    /// Does what Ctrl-C does at a terminal.
    pub fn stop(&mut self) {
        self.page.typed.take();
        if self.repl.is_evaluating() {
            self.interpreter.engine().host.interrupt.store(true, Ordering::Relaxed);
            self.wake();
        }
    }

    /// Works for about this long, and tells whether there is more to do.
    pub fn work(&mut self, milliseconds: f64) -> bool {
        let until = Instant::now() + Duration::from_secs_f64(milliseconds / 1000.0);
        while self.state == State::Running && Instant::now() < until {
            if self.repl.is_evaluating() {
                self.evaluate();
            } else {
                self.next_entry();
            }
        }
        self.state == State::Running
    }

    /// The heap just now, as a [`HeapSample`].
    pub fn sample(&mut self) -> String {
        news::json(&HeapSample::of(self.interpreter.engine()))
    }

    /// What has happened since the last call, as [`News`].
    pub fn news(&mut self) -> String {
        // Output that is over its limit ends the program at its next write.
        self.interpreter.engine().enter(|cx, _| _ = standard::flush_standard(cx));
        let (text, failure) = (self.page.take_text(), self.page.failure.take());
        news::json(&News { state: self.state, text, failure })
    }
}

impl Session {
    fn wake(&mut self) {
        if self.state != State::Ended {
            self.state = State::Running;
        }
    }

    fn next_entry(&mut self) {
        self.page.is_drained.set(false);
        let goes_on = self.repl.run_entry(self.interpreter.engine());
        if self.page.is_drained.get() {
            self.state = State::Idle;
        } else {
            self.settle(goes_on);
        }
    }

    fn evaluate(&mut self) {
        let engine = self.interpreter.engine();
        for _ in 0..SLICES_PER_LOOK {
            self.page.may_wait.set(true);
            let progress = engine.slice::<false>(u64::MAX);
            self.page.may_wait.set(false);
            let is_reading = engine.host.turn.given_up.take().is_some();
            match progress {
                Ok(Progress::Paused) if is_reading => return self.state = State::Reading,
                Ok(Progress::Paused) => {}
                outcome => {
                    let goes_on = self.repl.end_entry(engine, outcome.map(drop));
                    return self.settle(goes_on);
                }
            }
        }
    }

    fn settle(&mut self, goes_on: Result<bool, Failure>) {
        self.state = if matches!(goes_on, Ok(true)) { State::Running } else { State::Ended };
        let Err(failure) = goes_on else { return };
        self.interpreter.engine().enter(|cx, _| _ = standard::flush_standard(cx));
        match failure.kind {
            FaultKind::Exit(0) => {}
            FaultKind::Exit(status) => self.page.warn(&format!("exited with status {status}")),
            _ => self.page.warn(&failure.to_string()),
        }
    }
}
