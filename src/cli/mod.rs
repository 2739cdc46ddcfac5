//! The command line.
//!
//! `arguments` has the commands and `settings` the flags that they share. Each command has a file
//! or a folder of its own, and ends through `outcome`.

mod arguments;
mod attach;
mod build;
mod check;
mod collector;
mod completions;
mod debug;
mod editor;
mod folders;
mod gc_stats;
mod help;
mod keeping;
mod language;
mod lsp;
mod outcome;
mod plot;
mod profile;
mod program;
mod reference;
mod repl;
mod run;
mod settings;
mod size;
mod stdio;
mod stress;
mod terminal;
mod trace;
mod workspace;

use std::process::ExitCode;

use crate::heap::allocator;
pub use crate::heap::allocator::Allocator;
use crate::process::signals;
use arguments::Command;

pub fn main() -> ExitCode {
    let arguments = match help::parse() {
        Ok(arguments) => arguments,
        Err(error) if error.use_stderr() => error.exit(),
        Err(help) => return outcome::after_writing("to <stdout>", help.print()).into(),
    };
    allocator::take_over_purging();
    allocator::reserve::refill();
    let status = match &arguments.command {
        None => run::main(&arguments),
        Some(Command::Attach(attach)) => attach::main(attach),
        Some(Command::Trace(trace)) => trace::main(trace, &arguments.settings),
        Some(Command::Profile(profile)) => profile::main(profile, &arguments.settings),
        Some(Command::Stress(stress)) => stress::main(stress, &arguments.settings),
        Some(Command::Plot(plot)) => plot::main(plot),
        Some(Command::Build(build)) => build::main(build, &arguments.settings),
        Some(Command::Check(check)) => check::main(check, &arguments.settings),
        Some(Command::Lsp { .. }) => lsp::main(&arguments.settings),
        Some(Command::Completions { shell }) => completions::main(*shell),
        Some(Command::Reference) => reference::main(),
    };
    signals::die_if_caught();
    status.into()
}
