//! `cekko stress`: whether a script leaks, and if so where.
//!
//! | file      | job                                                                  |
//! |-----------|----------------------------------------------------------------------|
//! | `script`  | a script, and what its comments say of it                            |
//! | `run`     | running scripts a slice at a time                                    |
//! | `measure` | the figures of one run; `explain` counts what is alive at one moment |
//! | `worker`  | doing either in a process of its own                                 |
//! | `verdict` | what the figures of several sizes mean                               |
//! | `sizes`, `soak` | the two ways to look for a leak                                |
//! | `report`, `page` | the findings as text, JSON and HTML                           |

mod explain;
mod measure;
mod page;
mod progress;
mod report;
mod run;
mod script;
mod sizes;
mod soak;
mod verdict;
mod worker;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueHint};

use super::outcome::after_writing;
use super::profile::{report_path, write_report};
use super::settings::Settings;
use crate::process::streams::complain;
use progress::Progress;
use script::{MOST_SIZE, Script};

#[derive(Args)]
pub struct Arguments {
    /// Scripts, or folders of them. One with a line `;; size: N` reads its size with (read)
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::AnyPath)]
    files: Vec<PathBuf>,

    /// The smallest size, in place of each script's own
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MOST_SIZE))]
    size: Option<u64>,

    /// Repeat the scripts in one interpreter for this long, as in 90s or 8h
    #[arg(long, value_name = "TIME", value_parser = humantime::parse_duration)]
    soak: Option<Duration>,

    /// Write the findings as JSON
    #[arg(long)]
    json: bool,

    /// Write a page with charts, a flame graph and the holders
    #[arg(long, value_name = "OUT", value_hint = ValueHint::FilePath, value_parser = report_path())]
    html: Option<PathBuf>,
}

pub fn main(arguments: &Arguments, settings: &Settings) -> u8 {
    if worker::is_this_process() {
        return worker::serve(settings);
    }
    let scripts = match arguments.scripts(settings) {
        Ok(scripts) => scripts,
        Err(message) => {
            complain(&format_args!("error: {message}"));
            return 2;
        }
    };
    let draws = arguments.html.is_some();
    let findings = match arguments.soak {
        Some(time) => vec![soak::examine(&scripts, time, settings, arguments.json)],
        None => Vec::from_iter(scripts.iter().enumerate().map(|(index, script)| {
            let progress = Progress::new(format!("[{}/{}] {}", index + 1, scripts.len(), script));
            sizes::examine(script, draws, &progress)
        })),
    };
    let text = if arguments.json { report::json(&findings) } else { report::text(&findings) };
    let shown = after_writing("the findings", io::stdout().write_all(text.as_bytes()));
    let paths = Vec::from_iter(scripts.iter().map(Script::path));
    let write = |path| write_report(path, Ok(page::html(&findings)), &paths);
    let written = arguments.html.as_deref().map_or(0, write);
    shown.max(written).max(findings.iter().any(|it| it.verdict.is_bad()).into())
}

impl Arguments {
    /// The scripts to run, unless something is wrong that had better be said before they do.
    fn scripts(&self, settings: &Settings) -> Result<Vec<Script>, String> {
        if settings.collector.gc_log.is_some() {
            return Err("stress keeps the collector's log itself, and --html OUT draws it".into());
        }
        if let Some(folder) = self.html.as_ref().and_then(|path| path.parent())
            && !folder.join(".").is_dir()
        {
            return Err(format!("there is no folder {} for --html", folder.display()));
        }
        let scripts = script::open_all(&self.files, self.size)?;
        match scripts.iter().find(|it| it.kind == script::Kind::Session) {
            Some(session) if self.soak.is_some() && scripts.len() > 1 => {
                Err(format!("{session} is typed at a REPL, so it can soak only alone"))
            }
            _ => Ok(scripts),
        }
    }
}
