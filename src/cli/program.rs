//! The program that a command was given: a file, or `-` for the standard input.

use std::ffi::OsString;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::Path;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::settings::Settings;
use crate::limits::Quota;
use crate::machine::engine::{Engine, Failure};
use crate::machine::report::Report;
use crate::options::Limits;
use crate::process::{signals, streams};
use crate::value::FaultKind;
use crate::{Builder, Dialect, Script, reader};

/// The program that `command_line` starts with, if any, and the interpreter for it.
///
/// The standard input is read here, since its first line can choose the dialect.
pub fn prepare(
    settings: &Settings,
    command_line: &[OsString],
) -> Result<(Builder, Option<Script<'static>>), Failure> {
    let file = command_line.first().map(Path::new);
    let builder = settings.builder(file, command_line);
    if file != Some("-".as_ref()) {
        return Ok((builder, file.map(Script::file)));
    }
    let text = read_standard_input(builder.options.limits)?;
    let dialect = settings.language.dialect.or_else(|| Dialect::detect(None, &text));
    Ok((builder.dialect(dialect.unwrap_or_default()), Some(Script::named("<stdin>", text))))
}

/// Holds the whole of the run that began at `started` to the limits on work, time and output.
pub fn start_limits(engine: &Engine, started: Instant) -> Result<(), Failure> {
    let quota = Quota::from(engine.host.options.limits);
    let time = quota.time.map(|time| time.saturating_sub(started.elapsed()));
    engine.open_budget(Quota { time, ..quota }).map(drop)
}

/// Lets the first line of the first expression, or else of the REPL's piped input, choose the
/// dialect of a command that has no file.
pub fn heed_first_line(mut builder: Builder, expression: Option<&String>) -> Builder {
    let mut start = Vec::new();
    if expression.is_none() && !io::stdin().is_terminal() {
        // Like the REPL that it is about to be, the process outlives a Ctrl-C while it waits.
        signals::survive_ctrl_c();
        let mut input = io::BufReader::new(builder.streams.input);
        let is_waiting = |error: io::Error| error.kind() == io::ErrorKind::Interrupted;
        while input.fill_buf().is_err_and(is_waiting) && !signals::is_caught() {}
        signals::interrupt().store(false, Ordering::Relaxed);
        start.extend(input.buffer());
        builder.streams.input = Box::new(io::Cursor::new(start.clone()).chain(input.into_inner()));
    }
    let text = expression.map_or(String::from_utf8_lossy(&start), Into::into);
    builder.dialect(Dialect::detect(None, &text).unwrap_or_default())
}

pub fn read_standard_input(limits: Limits) -> Result<String, Failure> {
    let failure = |kind, message| Box::new(Report::plain(kind, message));
    let unreadable =
        |why| failure(FaultKind::File, format!("cannot read the standard input: {why}"));

    // `read_to_end` would go back to waiting after an interrupt.
    let (mut input, mut bytes) = (streams::standard().input, Vec::new());
    let (mut block, started) = ([0; 16 << 10], Instant::now());
    while bytes.len() <= reader::LARGEST_SOURCE {
        match input.read(&mut block) {
            _ if signals::interrupt().load(Ordering::Relaxed) => {
                return Err(failure(FaultKind::Interrupt, "interrupted".into()));
            }
            _ if limits.time.is_some_and(|time| started.elapsed() > time) => {
                return Err(failure(FaultKind::TimeLimit, limits.out_of_time()));
            }
            Ok(0) => break,
            Ok(count) => bytes.extend_from_slice(&block[..count]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(error.to_string())),
        }
    }
    reader::decode(bytes).map_err(|why| unreadable(why.to_string()))
}
