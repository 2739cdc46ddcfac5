//! The flags that pace the collector and log what it does.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::error::ErrorKind;

use super::size::size;
use crate::heap::Log;
use crate::heap::stats::Pacing;
use crate::machine::engine::Engine;
use crate::port::file::is_scheme_file;
use crate::process::signals;
use crate::process::streams::{self, complain};
use crate::profile;

#[derive(Args)]
pub struct CollectorSettings {
    /// Write a line of JSON to FILE for each increment and cycle
    #[arg(long, global = true, help_heading = "Collector", value_name = "FILE")]
    #[arg(value_parser = PathBufValueParser::new().try_map(log_path), value_hint = clap::ValueHint::FilePath)]
    pub gc_log: Option<PathBuf>,

    /// Start a cycle when the heap has grown by this fraction of the live data
    #[arg(long, global = true, help_heading = "Collector", value_name = "FRACTION")]
    #[arg(value_parser = growth)]
    gc_growth: Option<f64>,

    /// Let the heap grow by at least this much between cycles
    #[arg(long, global = true, help_heading = "Collector", value_name = "SIZE")]
    #[arg(value_parser = size)]
    gc_min_sleep: Option<usize>,

    /// Aim to mark or sweep this many objects in one increment
    #[arg(long, global = true, help_heading = "Collector", value_name = "N")]
    #[arg(value_parser = increment)]
    gc_increment: Option<usize>,

    /// Record where objects are made, for ,sites, ,since and ,why
    #[arg(long, global = true, help_heading = "Collector")]
    track_allocations: bool,
}

impl CollectorSettings {
    /// Sets the pacing and opens the log. A log that cannot be opened is wrong usage, and ends
    /// the process before the program has done anything.
    pub fn apply(&self, engine: &mut Engine) {
        engine.host.gauges.pacing.update(|pacing| Pacing {
            growth: self.gc_growth.unwrap_or(pacing.growth),
            min_sleep: self.gc_min_sleep.unwrap_or(pacing.min_sleep),
            increment: self.gc_increment.unwrap_or(pacing.increment),
            ..pacing
        });
        if self.track_allocations {
            // Only an interrupt can fail this, and the program will meet that too.
            let _ = profile::track_allocations(engine, true);
        }
        let Some(path) = &self.gc_log else { return };
        let file = streams::create(path).unwrap_or_else(|error| {
            signals::die_if_caught();
            let message = format!("cannot write {} (--gc-log): {error}\n", path.display());
            clap::Error::raw(ErrorKind::Io, message).exit()
        });
        engine.heap.log = Some(Log::new(file));
    }

    /// Ends the log, and returns the exit status that its fate calls for.
    pub fn close_log(&self, engine: &mut Engine) -> u8 {
        let (Some(path), Some(Err(error))) = (&self.gc_log, engine.heap.log.take().map(Log::close))
        else {
            return 0;
        };
        complain(&format_args!("error: cannot write {} (--gc-log): {error}", path.display()));
        1
    }
}

/// `cekko --gc-log program.scm` must not wipe the program.
fn log_path(path: PathBuf) -> Result<PathBuf, String> {
    if is_scheme_file(&path) {
        return Err("expected a file for the log, such as gc.jsonl, not a Scheme file".into());
    }
    Ok(path)
}

fn growth(text: &str) -> Result<f64, String> {
    Pacing::check_growth(text.parse().ok()).map_err(|noun| format!("expected {noun}"))
}

fn increment(text: &str) -> Result<usize, String> {
    Pacing::check_increment(text.parse().ok()).map_err(|noun| format!("expected {noun}"))
}
