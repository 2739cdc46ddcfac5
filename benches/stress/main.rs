//! The stress suite: looks for leaks and long pauses. `docs/memory.md` has the method.
//!
//!     cargo bench --bench stress -- [NAME | FILE]...
//!     cargo bench --bench stress -- --soak 1h [NAME | FILE]...
//!     cargo bench --bench stress -- --pauses [SHAPE]...
//!     cargo bench --bench stress -- --churn [MAKER]...

#[path = "../compare/measure.rs"]
pub mod measure;
#[path = "../compare/schemes.rs"]
pub mod schemes;

mod churn;
mod pauses;
mod run;
mod scripts;
mod soak;
mod space;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs each script at its size and at ten times that, and fails if its memory grows.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench stress --")]
struct Arguments {
    /// Scripts of the suite by name, or files of your own; or shapes, or makers [default: all]
    names: Vec<String>,

    /// The smaller size, in place of each script's or shape's own
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..1 << 40))]
    size: Option<u64>,

    /// Repeat the scripts in one interpreter for this long, as in 90s or 8h
    #[arg(long, value_name = "TIME", value_parser = humantime::parse_duration)]
    soak: Option<Duration>,

    /// Measure pauses beside large live heaps, in cekko and in Guile
    #[arg(long, group = "beside_peers", conflicts_with = "soak")]
    pauses: bool,

    /// Measure loops that make and drop values, and fragmentation, in cekko, Guile and Chez
    #[arg(long, group = "beside_peers", conflicts_with = "soak")]
    churn: bool,

    /// How often to measure each shape or loop; the best run counts
    #[arg(long, requires = "beside_peers", default_value_t = 5)]
    runs: usize,

    /// The multiples of each shape's size to measure at
    #[arg(long, requires = "pauses", value_delimiter = ',', default_value = "1,10")]
    scales: Vec<u64>,

    /// Leave the other Schemes out
    #[arg(long, requires = "beside_peers")]
    alone: bool,

    /// The binary to measure
    #[arg(long, value_name = "BIN", default_value = env!("CARGO_BIN_EXE_cekko"))]
    cekko: PathBuf,

    /// `cargo bench` passes this
    #[arg(long, hide = true)]
    bench: bool,
}

/// What is measured, and the folder in which it may make files.
struct Bench {
    cekko: PathBuf,
    work: PathBuf,
}

fn main() -> ExitCode {
    measure::exit_status(run(&Arguments::parse()))
}

/// Tells whether every script ran, and none leaked.
fn run(arguments: &Arguments) -> Result<bool> {
    let work = Path::new(env!("CARGO_TARGET_TMPDIR")).join("stress");
    std::fs::create_dir_all(&work)?;
    let bench = Bench { cekko: given_file(&arguments.cekko)?, work };
    if arguments.pauses {
        return pauses::report(&bench, arguments);
    }
    if arguments.churn {
        return churn::report(&bench, arguments);
    }
    let scripts = scripts::select(&arguments.names, arguments.size)?;
    match arguments.soak {
        Some(time) => soak::report(&bench, &scripts, time),
        None => space::report(&bench, &scripts),
    }
}

fn suite_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("stress").join(name)
}

/// The folder in which the command was typed. Cargo has moved to the package's since.
fn user_folder() -> PathBuf {
    std::env::var_os("PWD").map_or(".".into(), PathBuf::from)
}

fn given_file(path: &Path) -> Result<PathBuf> {
    let found = user_folder().join(path).canonicalize();
    Ok(found.map_err(|error| format!("{}: {error}", path.display()))?)
}

fn megabytes(bytes: u64) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}
