//! Parsing the command line, with help that shows each command only its own flags.
//!
//! The shared flags are accepted before and after any command's name, even where they do nothing.

use clap::error::ErrorKind;
use clap::{Arg, CommandFactory, Parser};

use super::arguments::Arguments;

/// The error may also be the text for `--help` or `--version`.
pub fn parse() -> Result<Arguments, clap::Error> {
    Arguments::try_parse().map_err(|error| match error.kind() {
        // Hiding takes every command to be built, which a run should not have to wait for.
        ErrorKind::DisplayHelp => with_flags_hidden().try_get_matches().err().unwrap_or(error),
        _ => error,
    })
}

fn with_flags_hidden() -> clap::Command {
    let mut all = Arguments::command();
    all.build();
    all.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        command.mut_args(|flag| match flag.is_global_set() && !applies(&flag, &name) {
            true => flag.hide(true),
            false => flag,
        })
    })
}

/// Whether one of the shared flags does anything in `command`.
fn applies(flag: &Arg, command: &str) -> bool {
    match command {
        // A trace is never optimised.
        "trace" => flag.get_id() != "no_optimize",
        "profile" => true,
        "stress" => !["gc_log", "gc_stats", "track_allocations"].contains(&flag.get_id().as_str()),
        "build" => flag.get_id() != "no_optimize" && flag.get_help_heading() != Some("Collector"),
        "check" | "lsp" => {
            flag.get_help_heading() != Some("Collector")
                && !["no_optimize", "lazy", "max_stack", "max_output"]
                    .contains(&flag.get_id().as_str())
        }
        _ => false,
    }
}
