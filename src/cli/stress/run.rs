//! Scripts in an interpreter, run a slice at a time so that the heap can be looked at in between.
//! What they write is thrown away.

use std::cell::Cell;
use std::io;
use std::rc::Rc;
use std::time::Instant;

use super::script::{Kind, Script};
use crate::Interpreter;
use crate::cli::program::start_limits;
use crate::cli::settings::Settings;
use crate::code::Namespace;
use crate::machine::engine::{Engine, Failure, Program, Progress, Scope};
use crate::port::standard;
use crate::repl::Repl;
use crate::repl::console::{Console, Mode};
use crate::value::FaultKind;
use crate::value::pin::Pin;

pub struct Run {
    interpreter: Interpreter,
    work: Work,
    /// The rounds through the scripts that have ended.
    rounds: Rc<Cell<u64>>,
}

enum Work {
    Loads(Loads),
    Session(Repl),
}

struct Loads {
    scripts: Vec<Script>,
    most_rounds: u64,
    /// The script that runs, or is about to.
    at: usize,
    is_running: bool,
    /// The environment that scripts share, unless they start with `import`.
    shared: Pin,
}

/// Where a run stands after a slice.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// An evaluation is under way.
    Running,
    BetweenForms,
    BetweenScripts,
    Ended,
}

impl Run {
    /// A run of one script at `size`.
    pub fn sized(script: &Script, size: u64, settings: &Settings) -> Result<Run, Failure> {
        let rounds = if script.kind == Kind::Sized { 1 } else { size };
        Run::new(&[Script { size, ..script.clone() }], rounds, settings)
    }

    /// There must be a script, and a session must be the only one.
    pub fn new(scripts: &[Script], most_rounds: u64, settings: &Settings) -> Result<Run, Failure> {
        let first = &scripts[0];
        let mut builder = settings.builder(Some(first.path()), &[first.path().into()]);
        for folder in scripts[1..].iter().filter_map(|script| script.path().parent()) {
            builder = builder.library_path(folder);
        }
        builder.options.compiler.keep_forms = first.kind == Kind::Session;
        let dialect = builder.dialect;
        let mut interpreter =
            settings.start(builder.input(io::empty()).output(io::sink()).error_output(io::sink()));
        let (engine, rounds) = (interpreter.engine(), Rc::<Cell<u64>>::default());
        let work = if first.kind == Kind::Session {
            let text = first.text.clone();
            let typist = Typist { text, typed: 0, most_rounds, rounds: rounds.clone() };
            Work::Session(Repl::new(engine, Box::new(typist), dialect, false))
        } else {
            start_limits(engine, Instant::now())?;
            let shared = engine.enter(|cx, _| {
                Pin::new(cx, cx.interaction().expect("an engine has an environment").into())
            });
            let scripts = scripts.to_vec();
            Work::Loads(Loads { scripts, most_rounds, at: 0, is_running: false, shared })
        };
        Ok(Run { interpreter, work, rounds })
    }

    pub fn engine(&mut self) -> &mut Engine {
        self.interpreter.engine()
    }

    pub fn steps(&mut self) -> u64 {
        self.engine().host.gauges.steps.get()
    }

    pub fn rounds(&self) -> u64 {
        self.rounds.get()
    }

    /// Runs one slice of at most `steps` steps, or one whole entry of a session.
    pub fn advance(&mut self, steps: u64) -> Result<Stage, Failure> {
        let engine = self.interpreter.engine();
        match &mut self.work {
            Work::Loads(loads) => loads.advance(engine, steps.max(1), &self.rounds),
            Work::Session(repl) => match repl.run_entry(engine) {
                Ok(true) => Ok(Stage::BetweenForms),
                Err(failure) if failure.kind != FaultKind::Exit(0) => Err(failure),
                _ => Ok(Stage::Ended),
            },
        }
    }

    /// Writes out what the scripts have left in the buffers of their files.
    pub fn flush(&mut self) -> Result<(), Failure> {
        self.engine().attempt(|cx, _| standard::flush_all(cx))
    }
}

impl Loads {
    fn advance(
        &mut self,
        engine: &mut Engine,
        steps: u64,
        rounds: &Cell<u64>,
    ) -> Result<Stage, Failure> {
        if !std::mem::replace(&mut self.is_running, true) {
            let script = &self.scripts[self.at];
            engine.attempt(|cx, _| {
                let mut input = standard::standard_input(cx)?;
                let unread = input.unread().len();
                input.consume(unread);
                let is_sized = script.kind == Kind::Sized;
                if is_sized { input.supply(cx, &format!("{}\n", script.size)) } else { Ok(()) }
            })?;
            engine.begin(Program::File(script.path()), Scope::Main)?;
        }
        match engine.slice::<false>(steps) {
            Ok(Progress::Paused) => return Ok(Stage::Running),
            Err(failure) if failure.kind != FaultKind::Exit(0) => return Err(failure),
            _ => engine.enter(|cx, machine| machine.reset(cx)),
        }
        (self.at, self.is_running) = ((self.at + 1) % self.scripts.len(), false);
        rounds.update(|so_far| so_far + u64::from(self.at == 0));
        if rounds.get() == self.most_rounds {
            return Ok(Stage::Ended);
        }
        engine.enter(|cx, _| {
            cx.roots.interaction.set(cx, self.shared.get(cx).and_then(|it| it.to::<Namespace>()));
        });
        Ok(Stage::BetweenScripts)
    }
}

/// Types a session's text again and again, with the round's number in place of `ROUND`.
struct Typist {
    text: String,
    typed: u64,
    most_rounds: u64,
    rounds: Rc<Cell<u64>>,
}

impl Console for Typist {
    fn mode(&self) -> Mode {
        Mode::Batch
    }

    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        self.rounds.set(self.typed);
        if self.typed == self.most_rounds {
            return Ok(false);
        }
        let text = self.text.replace("ROUND", &self.typed.to_string());
        self.typed += 1;
        engine.attempt(|cx, _| standard::standard_input(cx)?.supply(cx, &text)).map(|()| true)
    }

    fn ask(&mut self, _: &mut Engine, _: &str) -> Result<Option<String>, Failure> {
        Ok(None)
    }

    fn is_closed(&self) -> bool {
        crate::process::signals::is_caught()
    }

    /// A session's errors are a part of it.
    fn warn(&mut self, _: &str) {}

    fn width(&self) -> usize {
        80
    }

    fn is_styled(&self) -> bool {
        false
    }
}
