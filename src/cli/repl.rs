//! The REPL on the process's own streams: a pipe, a dumb terminal or the line editor.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::editor::Editor;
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

/// Output is laid out for at least this many columns.
const LEAST_WIDTH: usize = 20;

#[derive(Args)]
pub struct ReplSettings {
    /// Show no prompt, and print results and errors as comments (the default for heist)
    #[arg(long, help_heading = "REPL", overrides_with = "no_transcript")]
    transcript: bool,

    /// Show a prompt and plain results, in any dialect
    #[arg(long, help_heading = "REPL", overrides_with = "transcript")]
    no_transcript: bool,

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
    let transcript = settings.transcript || (dialect == Dialect::Heist && !settings.no_transcript);
    signals::survive_ctrl_c();
    let console = Stdio::new(engine, if transcript { "" } else { "> " });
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
    /// The terminal, or Emacs, does the editing and sends whole lines.
    Dumb {
        prompt: &'static str,
    },
    Editing(Box<Editor>),
}

impl Stdio {
    fn new(engine: &Engine, prompt: &'static str) -> Self {
        if !io::stdin().is_terminal() {
            return Stdio::Pipe;
        }
        let name = std::env::var("TERM").unwrap_or_default().to_lowercase();
        let capable = io::stdout().is_terminal() && !["dumb", "emacs", "cons25"].contains(&&*name);
        match capable.then(|| Editor::new(engine.host.options.reader, prompt)) {
            Some(Ok(editor)) => Stdio::Editing(Box::new(editor)),
            _ => Stdio::Dumb { prompt },
        }
    }
}

impl Console for Stdio {
    fn mode(&self) -> Mode {
        match self {
            Stdio::Pipe => Mode::Batch,
            Stdio::Dumb { .. } => Mode::Lines,
            Stdio::Editing(_) => Mode::Entries,
        }
    }

    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        match self {
            Stdio::Editing(editor) => {
                let Some(entry) = editor.read(engine) else { return Ok(false) };
                let entry = entry + "\n";
                engine.attempt(|cx, _| standard::standard_input(cx)?.supply(cx, &entry))?;
                return Ok(true);
            }
            // Emacs sends a region at once, which should not come back as a row of prompts.
            Stdio::Dumb { prompt } if !streams::input_is_ready() => show(prompt),
            _ => {}
        }
        let mut collection = IdleCollection::new(engine);
        while collection.is_pending() && !wait::can_read_within(io::stdin(), collection.wait()) {
            engine.attempt(|cx, _| cx.check_interrupt())?;
            collection.advance(engine);
        }
        let more = engine.attempt(|cx, _| standard::standard_input(cx)?.fetch_text(cx))?;
        if !more && self.mode() != Mode::Batch {
            show("\n");
        }
        Ok(more)
    }

    fn ask(&mut self, engine: &mut Engine, prompt: &str) -> Result<Option<String>, Failure> {
        let waits =
            engine.attempt(|cx, _| Ok(standard::standard_input(cx)?.unread().is_empty()))?;
        match self {
            Stdio::Editing(editor) if waits => return Ok(editor.ask(engine, prompt)),
            Stdio::Dumb { .. } => show(prompt),
            _ => {}
        }
        engine.attempt(|cx, _| standard::read_line(cx))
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

/// Puts `text` before the user's eyes, and not into output that has been redirected. It goes past
/// the port, for which the user's Enter leaves the cursor at the start of a line.
fn show(text: &str) {
    let screen: &mut dyn Write =
        if io::stdout().is_terminal() { &mut streams::output() } else { &mut streams::error() };
    let _ = screen.write_all(text.as_bytes());
}
