//! One run in a process of its own, so that its resident size is its own and a crash is only a finding.
//!
//! The worker is this command again, with the same flags. It gets a line of JSON and answers with one.
//! Invariant: it does not outlive the command, since it ends when its standard input does.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{self, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::{env, thread};

use serde::{Deserialize, Serialize};
use wait4::Wait4;

use super::explain::{self, Census};
use super::measure::{self, Checkpoint, Figures};
use super::progress::{self, Progress};
use super::run::Run;
use super::script::Script;
use crate::cli::settings::Settings;
use crate::inspect::columns::grouped;
use crate::inspect::holdings::Holding;
use crate::machine::engine::Failure;
use crate::value::FaultKind;

const VARIABLE: &str = "CEKKO_STRESS_WORKER";

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub script: Script,
    pub size: u64,
    pub draws: bool,
    /// Without this, the run is measured.
    pub count: Option<Count>,
}

#[derive(Serialize, Deserialize)]
pub struct Count {
    pub moment: Option<Checkpoint>,
    pub gap: usize,
    pub before: Vec<Holding>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Answer {
    pub figures: Figures,
    pub census: Census,
}

#[derive(Serialize, Deserialize)]
pub struct Trouble {
    pub message: String,
    pub is_out_of_memory: bool,
}

impl From<Failure> for Trouble {
    fn from(failure: Failure) -> Self {
        let message = match failure.kind {
            FaultKind::Exit(status) => {
                format!("error: the script called exit, with status {status}")
            }
            _ => failure.to_string(),
        };
        let is_out_of_memory = matches!(failure.kind, FaultKind::HeapLimit | FaultKind::StackLimit);
        Trouble { message, is_out_of_memory }
    }
}

pub fn is_this_process() -> bool {
    env::var_os(VARIABLE).is_some()
}

/// Does the job that the standard input has, and returns the exit status.
pub fn serve(settings: &Settings) -> u8 {
    let mut line = String::new();
    let job = io::stdin().read_line(&mut line).ok().and_then(|_| serde_json::from_str(&line).ok());
    let Some(job) = job else { return 2 };
    let _ = thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(1)
    });
    let answer = Job::carry_out(job, settings).map_err(Trouble::from);
    let line = serde_json::to_string(&answer).unwrap_or_default();
    // The script may have opened this stream as a file, and left a line unfinished.
    writeln!(io::stdout(), "\n{line}").is_err().into()
}

impl Job {
    fn carry_out(self, settings: &Settings) -> Result<Answer, Failure> {
        // The system takes the heap back faster than a sweep could.
        let run = Box::leak(Box::new(Run::sized(&self.script, self.size, settings)?));
        let Some(Count { moment, gap, before }) = self.count else {
            let title = format!("{} at size {}", self.script, grouped(self.size as usize));
            let figures = measure::measure(run, self.size, self.draws.then_some(&title))?;
            return Ok(Answer { figures, ..Answer::default() });
        };
        let is_running = explain::replay(run, moment, gap)?;
        let census = explain::census(run, is_running, &before, self.draws)?;
        Ok(Answer { census, ..Answer::default() })
    }

    pub fn run(&self, progress: &Progress) -> Result<Answer, Trouble> {
        self.start_and_wait(progress).unwrap_or_else(|error| {
            Err(Trouble { message: format!("error: {error}"), is_out_of_memory: false })
        })
    }

    fn start_and_wait(&self, progress: &Progress) -> io::Result<Result<Answer, Trouble>> {
        let mut command = Command::new(env::current_exe()?);
        command.args(env::args_os().skip(1)).env(VARIABLE, "1");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (Some(mut input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(io::Error::other("there is no pipe to the run"));
        };
        writeln!(input, "{}", serde_json::to_string(self)?)?;

        let (sender, receiver) = mpsc::channel();
        let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
        thread::Builder::new().spawn(move || sender.send(lines.last()))?;
        let verb = if self.count.is_some() { "looking for the cause" } else { "measuring" };
        let line = loop {
            progress.show(&format!("{verb} at size {}", grouped(self.size as usize)));
            match receiver.recv_timeout(progress::INTERVAL) {
                Err(RecvTimeoutError::Timeout) => {}
                ended => break ended.ok().flatten().unwrap_or_default(),
            }
        };
        let ended = child.wait4()?;
        let mut answer: Result<Answer, Trouble> = serde_json::from_slice(&line)
            .map_err(|_| io::Error::other(format!("the run ended early, with {}", ended.status)))?;
        if let Ok(Answer { figures, .. }) = &mut answer {
            figures.peak_resident_bytes = figures.peak_resident_bytes.max(ended.rusage.maxrss as _);
        }
        Ok(answer)
    }
}
