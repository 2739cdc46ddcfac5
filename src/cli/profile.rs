//! `cekko profile`: where a program's time goes, or where it allocates.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, ValueHint};

use super::settings::Settings;
use super::{outcome, program};
use crate::machine::engine::Engine;
use crate::port::{cause, standard};
use crate::process::exit::conclude;
use crate::process::signals;
use crate::process::streams::complain;
use crate::profile::flame::Outputs;
use crate::profile::{self, Measure, Profile, table};

#[derive(Args)]
pub struct Arguments {
    /// The program to profile (`-` for standard input)
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,

    /// The program's arguments
    #[arg(value_name = "ARG")]
    arguments: Vec<OsString>,

    /// Count the bytes that each line allocates, instead of time
    #[arg(long)]
    allocations: bool,

    /// Draw a flame graph
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, value_parser = report_path())]
    svg: Option<PathBuf>,

    /// Write folded stacks, for other tools
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, value_parser = report_path())]
    folded: Option<PathBuf>,

    /// Show at most N rows
    #[arg(long, value_name = "N", default_value_t = table::USUAL_ROWS)]
    rows: usize,
}

pub fn report_path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(Outputs::check)
}

pub fn main(arguments: &Arguments, settings: &Settings) -> u8 {
    let started = Instant::now();
    let command_line = [&[arguments.file.clone().into()], &arguments.arguments[..]].concat();
    let (builder, script) = match program::prepare(settings, &command_line) {
        Ok(prepared) => prepared,
        Err(failure) => return conclude(&failure),
    };
    let mut interpreter = settings.start(builder);
    let engine = interpreter.engine();
    let measure = if arguments.allocations { Measure::Allocation } else { Measure::Time };
    let recorded = program::start_limits(engine, started)
        .and_then(|()| script.map_or(Ok(()), |script| script.program().begin(engine)))
        .and_then(|()| profile::record(engine, measure, Engine::finish));
    let mut status = 0;
    let ended = recorded.and_then(|(ended, profile)| {
        status = report(engine, &profile, arguments);
        ended.map(|()| 0)
    });
    outcome::finish(interpreter, ended, settings).max(status)
}

/// Shows the profile after the program's own output, and returns the exit status for that.
fn report(engine: &mut Engine, profile: &Profile, arguments: &Arguments) -> u8 {
    // A loss of output is reported when the program ends.
    let is_mid_line = engine.enter(|cx, _| {
        let _ = standard::drain_all(cx, &signals::write_timeout);
        !standard::at_line_start(cx)
    });
    let text = "\n".repeat(is_mid_line.into()) + &table::text(profile, arguments.rows);
    let shown = outcome::after_writing("the profile", io::stdout().write_all(text.as_bytes()));
    let outputs = Outputs { svg: arguments.svg.clone(), folded: arguments.folded.clone() };
    let files = outputs.contents(profile, &arguments.file.to_string_lossy()).into_iter();
    let written = files.map(|(path, text)| write_report(path, text, &[&arguments.file]));
    written.fold(shown, u8::max)
}

/// Writes a report on `programs`, and returns the exit status for that.
pub fn write_report(path: &Path, text: io::Result<String>, programs: &[&Path]) -> u8 {
    let is_path =
        |it: &&Path| it.canonicalize().is_ok_and(|it| path.canonicalize().ok() == Some(it));
    let written = match programs.iter().any(is_path) {
        true => Err(io::Error::other("that is the program itself")),
        false => {
            text.and_then(|it| crate::process::streams::create(path)?.write_all(it.as_bytes()))
        }
    };
    let Err(error) = written else { return 0 };
    complain(&format_args!("error: cannot write {}: {}", path.display(), cause(&error)));
    1
}
