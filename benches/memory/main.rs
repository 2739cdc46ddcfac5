//! Pauses and memory use, beside other Schemes. `docs/memory.md` has the method.
//!
//!     cargo bench --bench memory -- --pauses [SHAPE]...
//!     cargo bench --bench memory -- --churn [MAKER]...

#[path = "../compare/measure.rs"]
pub mod measure;
#[path = "../compare/schemes.rs"]
pub mod schemes;

mod churn;
mod pauses;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Measures pauses or memory use, beside other Schemes.
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench memory --")]
struct Arguments {
    /// Shapes, or makers [default: all]
    names: Vec<String>,

    /// The size, in place of each shape's or maker's own
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..1 << 40))]
    size: Option<u64>,

    /// Measure pauses beside large live heaps, in cekko and in Guile
    #[arg(long, group = "what")]
    pauses: bool,

    /// Measure loops that make and drop values, and fragmentation, in cekko, Guile and Chez
    #[arg(long, group = "what")]
    churn: bool,

    /// How often to measure each shape or loop; the best run counts
    #[arg(long, default_value_t = 5)]
    runs: usize,

    /// The multiples of each shape's size to measure at
    #[arg(long, requires = "pauses", value_delimiter = ',', default_value = "1,10")]
    scales: Vec<u64>,

    /// Leave the other Schemes out
    #[arg(long)]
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

/// Tells whether every run ended, and cekko kept within its targets.
fn run(arguments: &Arguments) -> Result<bool> {
    let work = Path::new(env!("CARGO_TARGET_TMPDIR")).join("memory");
    std::fs::create_dir_all(&work)?;
    let bench = Bench { cekko: given_file(&arguments.cekko)?, work };
    let paused = arguments.churn || pauses::report(&bench, arguments)?;
    Ok((arguments.pauses || churn::report(&bench, arguments)?) && paused)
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
