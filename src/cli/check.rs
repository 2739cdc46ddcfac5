//! `cekko check`: the mistakes in some programs, none of which is run.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum, ValueHint};

use super::settings::Settings;
use super::workspace::{Workspace, identity};
use super::{outcome, program};
use crate::check::findings::Finding;
use crate::options::Limits;
use crate::process::exit::conclude;

const EXAMPLES: &str = "\
The files that a program loads, includes or imports are checked with it. The exit status is 1 if
there is a finding. The comment `; check: ignore` hides those on its line.

Examples:
  cekko check game.scm
  cekko check -I lib --format short src/*.scm";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The programs and libraries (`-` for standard input)
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<PathBuf>,

    /// How to show each finding
    #[arg(long, value_enum, default_value = "full")]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// With its line of source, as a run shows an error
    Full,
    /// file:line:column: message
    Short,
}

pub fn main(arguments: &Arguments, settings: &Settings) -> u8 {
    let mut workspace = Workspace::new(settings);
    let mut files = arguments.files.clone();
    files.iter().for_each(|file| workspace.consider(file));
    if files.iter().any(|file| file == "-") {
        match program::read_standard_input(Limits::default()) {
            Ok(text) => workspace.unsaved.insert("<stdin>".into(), text),
            Err(failure) => return conclude(&failure),
        };
        files.iter_mut().filter(|file| *file == "-").for_each(|file| *file = "<stdin>".into());
    }
    // Several of the files may need one library.
    let mut shown = HashSet::new();
    let written = files.iter().try_for_each(|file| {
        workspace.check(file).findings.into_iter().try_for_each(|finding| {
            let (path, bytes) = finding.place.clone().unwrap_or_else(|| (file.clone(), 0..0));
            let is_first = shown.is_empty();
            if !shown.insert((identity(&path), bytes, finding.report.message.clone())) {
                return Ok(());
            }
            match arguments.format {
                Format::Full if is_first => writeln!(io::stdout(), "{}", finding.report),
                Format::Full => writeln!(io::stdout(), "\n{}", finding.report),
                Format::Short => writeln!(io::stdout(), "{}", short(file, &finding)),
            }
        })
    });
    outcome::after_writing("to <stdout>", written).max(u8::from(!shown.is_empty()))
}

/// One line, whatever the names in it.
fn short(file: &Path, finding: &Finding) -> String {
    let place = match &finding.report.excerpt {
        Some(excerpt) => excerpt.location.to_string(),
        None => format!("{}:1:1", file.display()),
    };
    format!("{place}: {}", finding.summary()).replace(char::is_control, " ")
}
