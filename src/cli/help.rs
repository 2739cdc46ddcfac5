//! Parsing the command line, with help that shows each command only its own flags.
//!
//! The shared flags are accepted before and after any command's name, even where they do nothing.

use clap::error::ErrorKind;
use clap::{Arg, CommandFactory, FromArgMatches};

use super::arguments::Arguments;
use crate::port::seal;

/// The commands that the first release lacked. It ran a program of such a name, so that still wins.
const LATER_COMMANDS: [&str; 5] = ["attach", "check", "lsp", "profile", "stress"];

/// The error may also be the text for `--help` or `--version`.
pub fn parse() -> Result<Arguments, clap::Error> {
    let mut command = Arguments::command();
    let words = Vec::from_iter(std::env::args_os());
    for name in LATER_COMMANDS.into_iter().filter(|it| words.contains(&it.into()) && is_program(it))
    {
        command = command.mut_subcommand(name, |it| it.name("\0").hide(true));
    }
    let parsed = command.try_get_matches_from(words);
    parsed.and_then(|mut it| Arguments::from_arg_matches_mut(&mut it)).map_err(|error| match error
        .kind()
    {
        // Hiding takes every command to be built, which a run should not have to wait for.
        ErrorKind::DisplayHelp => with_flags_hidden().try_get_matches().err().unwrap_or(error),
        _ => error,
    })
}

/// Whether there is a file of this name that starts as Scheme does, and not as another tool's script.
fn is_program(name: &str) -> bool {
    let start = seal::start_of_file(name.as_ref()).unwrap_or_default();
    let first = start.trim_start().lines().next().unwrap_or_default();
    match first.strip_prefix("#!") {
        Some(command) if command.trim_start().starts_with('/') => command.contains("cekko"),
        _ => ["(", ";", "#!", "#|", "#;", "#lang"].iter().any(|it| first.starts_with(it)),
    }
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
