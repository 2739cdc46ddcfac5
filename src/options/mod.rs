//! The settings of one interpreter: plain data that every layer may read.

mod language;
mod memory;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::Duration;

pub use language::*;
pub use memory::{address_space_left, address_space_limit};

/// Everything that is chosen before an interpreter starts.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub dialect: Option<DialectName>,
    pub reader: ReaderOptions,
    pub printer: PrinterOptions,
    pub expander: ExpanderOptions,
    pub compiler: CompilerOptions,
    pub limits: Limits,
    pub grants: Grants,
    /// Folders in which the library `(a b)` is looked for, as `a/b.sld`.
    pub library_path: Vec<PathBuf>,
    /// Source files that are in memory, under the paths that `expand::files::tidy` gives.
    pub embedded: BTreeMap<PathBuf, Cow<'static, str>>,
    /// What `(command-line)` returns.
    pub command_line: Vec<String>,
}

/// How core forms are compiled.
#[derive(Clone, Copy, Debug, Default)]
pub struct CompilerOptions {
    /// Skip every optimisation, so that each call in the source is a call in the machine.
    pub unoptimised: bool,
    /// The same for the built-in libraries.
    pub unoptimised_library: bool,
    /// Keep the core form of each of the user's procedures, so that it can be stepped through.
    pub keep_forms: bool,
    /// Keep every variable of the user's procedures, and their last few tail calls.
    pub debug: bool,
}

/// What a program may use before it is stopped.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Bytes of live data.
    pub heap: usize,
    /// Bytes of waiting frames.
    pub stack: usize,
    /// Steps in one evaluation.
    pub steps: Option<u64>,
    /// The same for units of work, for time, and for bytes written to files and streams.
    pub work: Option<u64>,
    pub time: Option<Duration>,
    pub output: Option<u64>,
}

impl Limits {
    /// The message for a program that has passed its time limit.
    pub fn out_of_time(self) -> String {
        let seconds = self.time.unwrap_or_default().as_secs_f64();
        format!("the program ran for more than {seconds} s (--max-time)")
    }
}

impl Default for Limits {
    /// The heap may take half of the available memory, in whole megabytes. The stack has room for
    /// ten million frames of ten slots each, and a runaway recursion fills it in seconds.
    fn default() -> Self {
        let heap = (memory::available() >> 21).max(1) << 20;
        Limits { heap, stack: 1280 << 20, steps: None, work: None, time: None, output: None }
    }
}

/// The parts of the outside world that a program may touch. The default grants none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grants {
    pub files: bool,
    /// Regular files may be included, loaded and imported, even without `files`.
    pub sources: bool,
    /// Other programs may be run, and the working folder changed.
    pub programs: bool,
    pub environment: bool,
    pub process: bool,
}
