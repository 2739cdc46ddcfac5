//! Timing whole processes.

use std::cell::Cell;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{ExitCode, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use wait4::Wait4;

use crate::schemes::{PAUSES, Scheme};

/// A program that is quicker than this is run this many times as often.
const BRIEF_SECONDS: f64 = 0.05;
const BRIEF_RUNS: usize = 20;

/// A program that is slower than this is run only once.
const LONG_SECONDS: f64 = 3.0;

/// A run that takes longer than this has failed.
const PATIENCE: Duration = Duration::from_secs(90);

/// One program, for one Scheme.
pub struct Job {
    pub scheme: Scheme,
    pub work: PathBuf,
    pub file: PathBuf,
    pub input: Option<PathBuf>,
    pub is_right: Box<dyn Fn(&str) -> bool>,
    /// Whether the Scheme has already seen the file.
    pub warm: bool,
    /// The outcome of a run that has been made already, and counts as the first.
    pub first: Cell<Option<Option<Sample>>>,
}

pub struct Sample {
    pub seconds: f64,
    pub peak_bytes: u64,
    /// The part of `seconds` that went to the collector, if the program has told.
    pub collecting: Option<f64>,
    pub output: String,
}

impl Job {
    /// A job that reads no input and must print `answer`.
    pub fn printing(answer: &str, scheme: &Scheme, work: &Path, file: PathBuf) -> Job {
        let answer = answer.to_owned();
        let is_right = Box::new(move |output: &str| output.trim() == answer);
        let (input, warm, first) = Default::default();
        Job { scheme: scheme.clone(), work: work.into(), file, input, is_right, warm, first }
    }

    /// `None` if the program fails, takes too long, or gives the wrong answer.
    pub fn run(&self) -> Option<Sample> {
        let input = self.input.as_ref().map(File::open).transpose().ok()?;
        let mut command = self.scheme.command(&self.file, &self.work);
        command
            .stdin(input.map_or(Stdio::null(), Stdio::from))
            .stdout(Stdio::piped())
            .stderr(Stdio::null());

        let started = Instant::now();
        let mut child = command.spawn().ok()?;
        let (mut pipe, (sender, receiver)) = (child.stdout.take()?, mpsc::channel());
        std::thread::spawn(move || sender.send(std::io::read_to_string(&mut pipe)));
        let output = receiver.recv_timeout(PATIENCE).inspect_err(|_| drop(child.kill()));
        let ended = child.wait4().ok()?;
        let seconds = started.elapsed().as_secs_f64();
        let mut output = output.ok()?.ok()?;
        let collecting = output.rfind(PAUSES).and_then(|at| {
            let milliseconds = output.split_off(at)[PAUSES.len()..].parse::<f64>();
            Some(milliseconds.ok()? / 1000.0)
        });
        let right = ended.status.success() && (self.is_right)(&output);
        right.then_some(Sample { seconds, peak_bytes: ended.rusage.maxrss, collecting, output })
    }
}

/// Each job's fastest run. The jobs take turns, so that a busy spell falls on all of them.
pub fn interleaved(jobs: &[Job], runs: usize) -> Vec<Option<Sample>> {
    jobs.iter().filter(|job| job.scheme.caches() && !job.warm).for_each(|job| drop(job.run()));
    let mut best: Vec<_> =
        jobs.iter().map(|job| job.first.take().unwrap_or_else(|| job.run())).collect();
    if best.iter().flatten().any(|sample| sample.seconds > LONG_SECONDS) {
        return best;
    }
    let brief = best.iter().flatten().all(|sample| sample.seconds < BRIEF_SECONDS);
    for _ in 1..runs * if brief { BRIEF_RUNS } else { 1 } {
        for (job, best) in jobs.iter().zip(&mut best) {
            let faster = |old: Sample| {
                job.run().map(|new| if new.seconds < old.seconds { new } else { old })
            };
            *best = best.take().and_then(faster);
        }
    }
    best
}

/// How a benchmark ends, given whether all went well. An error is printed.
pub fn exit_status(outcome: crate::Result<bool>) -> ExitCode {
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
