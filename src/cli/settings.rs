//! The flags that set up an interpreter. They go before or after a command's name.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::collector::CollectorSettings;
use super::folders;
use super::language::LanguageSettings;
use super::size::size;
use crate::heap::stats::Pacing;
use crate::{Builder, Interpreter};

#[derive(Args)]
pub struct Settings {
    /// Add to the library path: (a b) is DIR/a/b.sld
    #[arg(short = 'I', global = true, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    pub library_path: Vec<PathBuf>,

    #[command(flatten)]
    pub language: LanguageSettings,

    /// Give the program no files, environment variables or command line
    #[arg(long, global = true, help_heading = "Limits")]
    pub sandbox: bool,

    /// Limit live data, as in 64M or 2G
    #[arg(long, global = true, help_heading = "Limits", value_name = "SIZE", value_parser = size)]
    pub max_heap: Option<usize>,

    /// Limit the stack of waiting calls
    #[arg(long, global = true, help_heading = "Limits", value_name = "SIZE", value_parser = size)]
    pub max_stack: Option<usize>,

    /// Limit the calls and loop turns of a program, or of each form in the REPL
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    pub max_steps: Option<u64>,

    /// Limit the work, in which a builtin costs in proportion to what it touches
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    pub max_work: Option<u64>,

    /// Limit the time by the clock, waiting included
    #[arg(long, global = true, help_heading = "Limits", value_name = "SECONDS", value_parser = seconds)]
    pub max_time: Option<Duration>,

    /// Limit all that is written to the standard streams and to files
    #[arg(long, global = true, help_heading = "Limits", value_name = "SIZE", value_parser = size)]
    pub max_output: Option<usize>,

    /// Report the collector's figures at the end
    #[arg(long, global = true, help_heading = "Collector")]
    pub gc_stats: bool,

    /// Collect after every step
    #[arg(long, global = true, help_heading = "Collector")]
    pub gc_stress: bool,

    #[command(flatten)]
    pub collector: CollectorSettings,

    /// Compile with no optimisation
    #[arg(long, global = true)]
    pub no_optimize: bool,

    /// Keep every variable and the last few tail calls; on a terminal, enter the REPL at an error
    #[arg(long, global = true, conflicts_with = "no_optimize")]
    pub debug: bool,
}

impl Settings {
    /// The interpreter that the flags describe, for running `file` with `command_line`.
    pub fn builder(&self, file: Option<&Path>, command_line: &[OsString]) -> Builder {
        let mut builder = self.language.apply(Interpreter::builder(), file);
        for folder in self.library_folders(file) {
            builder = builder.library_path(folder);
        }
        if let Some(bytes) = self.max_heap {
            builder = builder.max_heap(bytes);
        }
        if let Some(bytes) = self.max_stack {
            builder = builder.max_stack(bytes);
        }
        if let Some(steps) = self.max_steps {
            builder = builder.max_steps(steps);
        }
        if let Some(units) = self.max_work {
            builder = builder.max_work(units);
        }
        if let Some(time) = self.max_time {
            builder = builder.max_time(time);
        }
        if let Some(bytes) = self.max_output {
            builder = builder.max_output(bytes);
        }
        if !self.sandbox {
            let words = if command_line.is_empty() { &["cekko".into()] } else { command_line };
            builder = builder
                .allow_files(true)
                .allow_environment(true)
                .allow_programs(true)
                .command_line_os(words);
        }
        builder.options.compiler.unoptimised = self.no_optimize;
        builder.options.compiler.debug = self.debug;
        builder.standalone()
    }

    /// The library path for running `file`: each `-I`, the file's own folder, and `CEKKO_PATH`.
    pub fn library_folders(&self, file: Option<&Path>) -> Vec<PathBuf> {
        let beside = file.and_then(Path::parent).unwrap_or(Path::new(""));
        let users = if self.sandbox { Vec::new() } else { folders::libraries() };
        [&self.library_path[..], &[beside.to_owned()], &users].concat()
    }

    /// Makes the interpreter, and sets its collector's pacing and log.
    pub fn start(&self, builder: Builder) -> Interpreter {
        let mut interpreter = builder.build();
        let engine = interpreter.engine();
        engine.host.gauges.pacing.set(Pacing { stress: self.gc_stress, ..Pacing::default() });
        self.collector.apply(engine);
        interpreter
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().trim_end_matches('s').parse().ok().filter(|&it| it > 0.0);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a number of seconds above 0, such as 10 or 0.5")
}
