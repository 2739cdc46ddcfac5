//! Runs cekko beside the other Schemes that are on PATH. `docs/performance.md` has the method.
//!
//!     cargo bench --bench compare -- [--suite PATH] [NAME...]

mod measure;
mod programs;
mod scaling;
mod schemes;
mod suite;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use schemes::Scheme;
use table::Table;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Arguments {
    /// Run only the programs with these names
    names: Vec<String>,

    /// Also run this copy of github.com/ecraven/r7rs-benchmarks
    #[arg(long, value_name = "PATH")]
    suite: Option<PathBuf>,

    /// How long each program of that suite should take on the first peer
    #[arg(long, default_value_t = 1.0)]
    seconds: f64,

    /// How often to run each program; the fastest run counts
    #[arg(long, default_value_t = 3)]
    runs: usize,

    /// Compare only with these peers
    #[arg(long, value_delimiter = ',')]
    peers: Option<Vec<String>>,

    /// The binary to measure
    #[arg(long, default_value = env!("CARGO_BIN_EXE_cekko"))]
    cekko: PathBuf,

    /// `cargo bench` passes this
    #[arg(long, hide = true)]
    bench: bool,
}

impl Arguments {
    fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|wanted| wanted == name)
    }
}

fn main() -> ExitCode {
    measure::exit_status(run(&Arguments::parse()))
}

/// Tells whether cekko got every answer right.
fn run(arguments: &Arguments) -> Result<bool> {
    let work = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compare");
    std::fs::create_dir_all(&work)?;
    let schemes = Scheme::available(&arguments.cekko.canonicalize()?, arguments.peers.as_deref());

    let mut right = true;
    for (title, folder) in [("Our programs", "programs"), ("Large heaps", "large")] {
        let mut table = Table::new(title, &schemes);
        for program in programs::all(folder)?.iter().filter(|it| arguments.wants(&it.name)) {
            let jobs = schemes.iter().map(|scheme| program.job(scheme, &work));
            let jobs = jobs.collect::<Result<Vec<_>>>()?;
            table.add(&program.name, measure::interleaved(&jobs, arguments.runs));
        }
        right &= table.finish();
    }

    if arguments.wants("scaling") {
        scaling::report(&schemes[0], &work, arguments.runs)?;
    }

    if let Some(path) = &arguments.suite {
        let suite = suite::Suite::open(path, &work)?;
        let mut table = Table::new("r7rs-benchmarks", &schemes);
        for name in suite.names()?.iter().filter(|name| arguments.wants(name)) {
            if let Some(jobs) = suite.jobs(name, &schemes, arguments.seconds)? {
                table.add(name, measure::interleaved(&jobs, arguments.runs));
            }
        }
        right &= table.finish();
    }
    Ok(right)
}
