//! The REPL on the process's own streams: a pipe, a dumb terminal or the line editor.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::editor::{Editor, Local};
use super::{folders, terminal};
use crate::Dialect;
use crate::machine::engine::{Engine, Failure};
use crate::port::standard;
use crate::port::wait;
use crate::process::signals;
use crate::process::streams::{self, complain};
use crate::repl::Repl;
use crate::repl::console::{Console, Mode};
use crate::repl::idle::IdleCollection;
use crate::value::FaultKind;

/// Output is laid out for at least this many columns.
pub const LEAST_WIDTH: usize = 20;

#[derive(Args)]
pub struct TranscriptSettings {
    /// Show no prompt, and print results and errors as comments (the default for heist)
    #[arg(long, help_heading = "REPL", overrides_with = "no_transcript")]
    transcript: bool,

    /// Show a prompt and plain results, in any dialect
    #[arg(long, help_heading = "REPL", overrides_with = "transcript")]
    no_transcript: bool,
}

impl TranscriptSettings {
    /// What the user has asked for, if anything.
    pub fn choice(&self) -> Option<bool> {
        (self.transcript || self.no_transcript).then_some(self.transcript)
    }
}

pub fn is_transcript(choice: Option<bool>, dialect: Dialect) -> bool {
    choice.unwrap_or(dialect == Dialect::Heist)
}

pub fn prompt(transcript: bool) -> &'static str {
    if transcript { "" } else { "> " }
}

#[derive(Args)]
pub struct ReplSettings {
    #[command(flatten)]
    transcript: TranscriptSettings,

    /// Let `cekko attach SOCKET` open a REPL in this process while it runs
    #[arg(long, help_heading = "REPL", value_name = "SOCKET", value_hint = clap::ValueHint::FilePath)]
    pub listen: Option<PathBuf>,

    /// Do not load init.scm from the user's configuration folder
    #[arg(long, help_heading = "REPL")]
    no_init: bool,
}

/// Runs `load`, which evaluates `file` if there is one, and then the REPL. Returns the exit status.
pub fn run(
    engine: &mut Engine,
    settings: &ReplSettings,
    dialect: Dialect,
    file: Option<&Path>,
    load: impl FnOnce(&mut Engine) -> Result<(), Failure>,
) -> Result<u8, Failure> {
    let transcript = is_transcript(settings.transcript.choice(), dialect);
    let mut console = Stdio::new(engine, prompt(transcript));
    if settings.listen.is_some() && file.is_none() && console.mode() == Mode::Batch {
        console = Stdio::Server;
    } else {
        signals::survive_ctrl_c();
    }
    let is_batch = console.mode() == Mode::Batch;
    let mut repl = Repl::new(engine, Box::new(console), dialect, transcript);
    let wants_init = !is_batch && !settings.no_init && engine.host.options.grants.files;
    repl.greet(engine, wants_init.then(init_file).flatten().as_deref())?;
    repl.start(engine, file.filter(|&file| file != "-"), load)?;
    while repl.run_entry(engine)? {}
    let failed = is_batch && repl.has_failed();
    if failed {
        // A shell that runs one piped session after another should stop at Ctrl-C.
        signals::recall_ctrl_c();
    }
    Ok(failed.into())
}

/// The user's `init.scm`. A link to nothing counts, so that the user hears of it.
fn init_file() -> Option<PathBuf> {
    Some(folders::configuration()?.join("init.scm")).filter(|it| it.symlink_metadata().is_ok())
}

enum Stdio {
    /// Nobody is there to be prompted.
    Pipe,
    /// The same, but the end of the input is not that of the session, which waits for clients.
    Server,
    /// The terminal, or Emacs, does the editing and sends whole lines.
    Dumb {
        prompt: &'static str,
    },
    Editing(Box<Editor>),
}

impl Stdio {
    fn new(engine: &Engine, prompt: &'static str) -> Self {
        let mode = terminal::mode();
        if mode == Mode::Batch {
            return Stdio::Pipe;
        }
        match (mode == Mode::Entries).then(|| Editor::new(engine.host.options.reader, prompt)) {
            Some(Ok(editor)) => Stdio::Editing(Box::new(editor)),
            _ => Stdio::Dumb { prompt },
        }
    }
}

impl Console for Stdio {
    fn mode(&self) -> Mode {
        match self {
            Stdio::Pipe | Stdio::Server => Mode::Batch,
            Stdio::Dumb { .. } => Mode::Lines,
            Stdio::Editing(_) => Mode::Entries,
        }
    }

    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        match self {
            Stdio::Editing(editor) => {
                let collection = IdleCollection::new(engine);
                let entry = edit(engine, collection, |backend| editor.read(backend))?;
                let Some(entry) = entry else { return Ok(false) };
                let entry = entry + "\n";
                engine.attempt(|cx, _| standard::standard_input(cx)?.supply(cx, &entry))?;
                return Ok(true);
            }
            // Emacs sends a region at once, which should not come back as a row of prompts.
            Stdio::Dumb { prompt } if !streams::input_is_ready() => show(prompt),
            _ => {}
        }
        let mut collection = IdleCollection::new(engine);
        while (collection.is_pending() || engine.sharing.scheduler.is_some())
            && !wait::can_read_within(io::stdin(), collection.wait())
        {
            engine.attempt(|cx, _| cx.check_interrupt())?;
            collection.advance(engine)?;
        }
        let more =
            engine.waiting(|it| it.attempt(|cx, _| standard::standard_input(cx)?.fetch_text(cx)));
        // `nohup` leaves an input that cannot be read.
        let has_ended = more.as_ref().map_or_else(|it| it.kind == FaultKind::File, |more| !more);
        while has_ended && matches!(self, Stdio::Server) && !self.is_closed() {
            std::thread::sleep(collection.wait());
            collection.advance(engine)?;
        }
        let more = more?;
        if !more && self.mode() != Mode::Batch {
            show("\n");
        }
        Ok(more)
    }

    fn ask(&mut self, engine: &mut Engine, prompt: &str) -> Result<Option<String>, Failure> {
        let waits =
            engine.attempt(|cx, _| Ok(standard::standard_input(cx)?.unread().is_empty()))?;
        match self {
            // The command may be watching the heap, so the collector rests.
            Stdio::Editing(editor) if waits => {
                return edit(engine, IdleCollection::NONE, |backend| editor.ask(backend, prompt));
            }
            Stdio::Dumb { .. } => show(prompt),
            _ => {}
        }
        engine.waiting(|engine| engine.attempt(|cx, _| standard::read_line(cx)))
    }

    fn is_closed(&self) -> bool {
        signals::is_caught()
    }

    fn warn(&mut self, text: &str) {
        complain(&text);
    }

    fn width(&self) -> usize {
        terminal::width().max(LEAST_WIDTH)
    }

    fn is_styled(&self) -> bool {
        terminal::is_styled()
    }
}

fn edit(
    engine: &mut Engine,
    collection: IdleCollection,
    read: impl FnOnce(&mut Local) -> Option<String>,
) -> Result<Option<String>, Failure> {
    let mut backend = Local { engine, collection, outcome: Ok(()) };
    let entry = read(&mut backend);
    backend.outcome.map(|()| entry)
}

/// Puts `text` before the user's eyes, and not into output that has been redirected. It goes past
/// the port, for which the user's Enter leaves the cursor at the start of a line.
pub fn show(text: &str) {
    let screen: &mut dyn Write =
        if io::stdout().is_terminal() { &mut streams::output() } else { &mut streams::error() };
    let _ = screen.write_all(text.as_bytes());
}
