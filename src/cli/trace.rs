//! `cekko trace`: a program's run, step by step, as text, JSON Lines or a page.

use std::ffi::OsString;
use std::io::{self, BufWriter, LineWriter, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint, value_parser};

use super::settings::Settings;
use super::{outcome, program, terminal};
use crate::machine::engine::{Engine, Failure};
use crate::port::cause;
use crate::process::exit::conclude;
use crate::process::streams::{self, complain};
use crate::trace::capture::Capture;
use crate::trace::record::{Ending, Record};
use crate::trace::schedule::Schedule;
use crate::trace::stepper::{PAGE_STEPS, Stepper, TEXT_STEPS, Window};
use crate::trace::{page, text};
use crate::value::{Fault, FaultKind};

#[derive(Args)]
pub struct Arguments {
    /// The program to trace (`-` for standard input)
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,

    /// The program's arguments
    #[arg(value_name = "ARG")]
    arguments: Vec<OsString>,

    /// Write one page that plays the trace and draws the heap
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, conflicts_with = "json")]
    html: Option<PathBuf>,

    /// Write JSON Lines instead of text
    #[arg(long)]
    json: bool,

    /// Start at step N
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    from: u64,

    /// Stop after N steps [default: 1000, or 10000 for a page]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    steps: Option<u64>,

    /// Step through the standard library's procedures too
    #[arg(long)]
    library: bool,

    /// Show the program's objects and the collector's steps, as the page always does
    #[arg(long)]
    heap: bool,

    /// Start a collection after every N new objects; implies --heap
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    collect_every: Option<u32>,
}

pub fn main(arguments: &Arguments, settings: &Settings) -> u8 {
    let started = std::time::Instant::now();
    let command_line = [&[arguments.file.clone().into()], &arguments.arguments[..]].concat();
    let (mut builder, script) = match program::prepare(settings, &command_line) {
        Ok(prepared) => prepared,
        Err(failure) => return conclude(&failure),
    };
    builder.options.compiler.unoptimised = true;
    builder.options.compiler.unoptimised_library = arguments.library;

    // The trace has the standard output to itself, unless it goes to a file.
    let (output, is_page) = (Capture::default(), arguments.html.is_some());
    for stream in [&mut builder.streams.output, &mut builder.streams.error] {
        let usual = std::mem::replace(stream, Box::new(io::sink()));
        *stream = output.tap(if is_page { usual } else { Box::new(io::sink()) });
    }
    let steps = arguments.steps.unwrap_or(if is_page { PAGE_STEPS } else { TEXT_STEPS });
    let mut stepper =
        Stepper::new(Window { from: arguments.from, steps, library: arguments.library });
    stepper.watch_output(output);
    if is_page || arguments.heap || arguments.collect_every.is_some() {
        stepper.watch_heap(Schedule::new(arguments.collect_every.map(|count| count as usize)));
    }

    let mut interpreter = settings.start(builder);
    let begun = program::start_limits(interpreter.engine(), started).and_then(|()| {
        script.map_or(Ok(()), |script| script.program().begin(interpreter.engine()))
    });
    let ended = begun.and_then(|()| trace(interpreter.engine(), stepper, arguments));
    outcome::finish(interpreter, ended, settings)
}

fn trace(engine: &mut Engine, mut stepper: Stepper, arguments: &Arguments) -> Result<u8, Failure> {
    let (mut note, mut is_empty) = (None, true);
    let records = stepper.records(engine, arguments.file.display().to_string());
    let records = records.inspect(|record| match record {
        Record::Step(_) => is_empty = false,
        Record::End { outcome, message } if is_empty || *outcome == Ending::Cut => {
            note = Some(message.clone());
        }
        _ => {}
    });
    let (written, destination) = match &arguments.html {
        Some(path) => (write_page(records, path, &arguments.file), path.display().to_string()),
        None => (write_lines(records, arguments.json), "the standard output".into()),
    };
    let ended = stepper.close(engine);
    engine.attempt(|cx, _| {
        written.map_err(|error| {
            // A write that was given up is no fault of its own.
            if let Err(interrupt) = cx.check_interrupt() {
                return interrupt;
            }
            let closed = error.kind() == io::ErrorKind::BrokenPipe;
            let kind = if closed { FaultKind::OutputClosed } else { FaultKind::File };
            Fault::new(kind, format!("cannot write the trace to {destination}: {}", cause(&error)))
        })
    })?;
    note.inspect(|note| complain(&format!("note: {note}")));
    ended.map(|_| 0)
}

fn write_page(
    records: impl Iterator<Item = Record>,
    path: &Path,
    program: &Path,
) -> io::Result<()> {
    if path.canonicalize().is_ok_and(|it| program.canonicalize().ok() == Some(it)) {
        return Err(io::Error::other("that is the program itself"));
    }
    let mut out = BufWriter::new(streams::create(path)?);
    page::write(records, &mut out)?;
    out.flush()
}

fn write_lines(records: impl Iterator<Item = Record>, json: bool) -> io::Result<()> {
    let (mut out, styled) = (LineWriter::new(streams::output()), terminal::is_styled());
    for record in records {
        match record {
            _ if json => writeln!(out, "{}", serde_json::to_string(&record)?)?,
            Record::Step(step) => out.write_all(text::lines(&step, styled).as_bytes())?,
            _ => {}
        }
    }
    out.flush()
}
