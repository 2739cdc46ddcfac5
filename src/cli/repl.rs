//! The REPL of the command: its flags, and what comes before its first entry and after its last.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;

use super::folders;
use super::keeping::{Keeper, recovery};
use super::stdio::Stdio;
use crate::Dialect;
use crate::machine::engine::{Engine, Failure};
use crate::process::signals;
use crate::repl::console::{Console, Mode};
use crate::repl::{Journal, Repl};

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

    /// Open the session in FILE if there is one, and keep FILE current
    #[arg(long, help_heading = "REPL", value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    pub session: Option<PathBuf>,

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
    keeper: Option<&Keeper>,
    load: impl FnOnce(&mut Engine) -> Result<(), Failure>,
) -> Result<u8, Failure> {
    let transcript = is_transcript(settings.transcript.choice(), dialect);
    let may_serve = settings.listen.is_some() && file.is_none();
    let mut console = Stdio::new(engine, prompt(transcript), may_serve, keeper.cloned());
    let is_batch = console.mode() == Mode::Batch;
    if !(may_serve && is_batch) {
        signals::survive_ctrl_c();
    }
    let is_personal = !is_batch && engine.host.options.grants.files;
    if is_personal {
        console.news = recovery::news();
    }
    let mut repl = Repl::new(engine, Box::new(console), dialect, transcript);
    // To evaluate the file would cost a program that has stopped for the debugger.
    let wants_init = is_personal && !settings.no_init && !engine.enter(|_, it| it.has_stopped());
    repl.greet(engine, wants_init.then(init_file).flatten().as_deref())?;
    keeper.map_or(Ok(()), |keeper| keeper.open(engine))?;
    let ended = repl.start(engine, file.filter(|&file| file != "-"), load).and_then(|()| {
        while repl.run_entry(engine)? {}
        Ok(())
    });
    // A terminal that has been closed may end the input before its signal comes.
    let is_cut_off = || signals::is_terminated() || !io::stdin().is_terminal();
    let has_work = file.is_some() || Journal::kept_of(engine).borrow().entered > 0;
    if is_personal && keeper.is_none() && has_work && is_cut_off() {
        recovery::leave(engine);
    }
    ended?;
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
