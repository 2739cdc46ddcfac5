//! A program that listens, and clients of it that a test can hold half way.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::UnixStream;
use std::path::PathBuf;
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::TempDir;

use crate::pipe::{CEKKO, Ended, session_in};

/// Counts for as long as `going` is true, and then prints what `step` gives.
pub const JOB: &str = "\
(define going #t)
(define turns 0)
(define (step) 'old)
(define (work hoard)
  (let loop ()
    (set! turns (+ turns 1))
    (step)
    (if going (loop) (vector-length hoard))))
(write (list (work (make-vector 100000 0)) (step)))";

/// A cekko process with pipes for its streams. It is killed when this is dropped.
pub struct Process {
    pub child: Child,
    output: BufReader<ChildStdout>,
}

pub struct Listening {
    pub process: Process,
    pub folder: TempDir,
}

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "waited for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

impl Process {
    pub fn start(folder: &TempDir, flags: &[&str]) -> Self {
        crate::inherited_signals::stop_ignoring();
        let mut command = Command::new(CEKKO);
        command.args(flags).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        Process { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    pub fn send(&mut self, text: &str) -> &mut Self {
        self.child.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    pub fn says(&mut self, expected: &str) -> &mut Self {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        assert_eq!(line.trim_end(), expected);
        self
    }

    /// Sends `form`, and waits until it is being evaluated.
    #[track_caller]
    pub fn begins(&mut self, form: &str) -> &mut Self {
        self.send(&format!("(begin (display \"begun\n\") (flush-output-port) {form})\n"))
            .says("begun")
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
        self
    }

    /// Closes the input, and returns the status with all that went to the standard error.
    pub fn end(&mut self) -> (ExitStatus, String) {
        self.child.stdin.take();
        let errors = std::io::read_to_string(self.child.stderr.take().unwrap()).unwrap();
        (self.child.wait().unwrap(), errors)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Listening {
    pub fn start_in(folder: TempDir, flags: &[&str]) -> Self {
        let process = Process::start(&folder, &[&["--listen", "socket"], flags].concat());
        let listening = Listening { process, folder };
        eventually("the socket", || UnixStream::connect(listening.socket()).is_ok());
        listening
    }

    pub fn server(flags: &[&str]) -> Self {
        Self::start_in(tempfile::tempdir().unwrap(), flags)
    }

    /// Runs `source` as `job.scm`, and waits until that has defined `last`.
    pub fn program(flags: &[&str], source: &str, last: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("job.scm"), source).unwrap();
        let listening = Self::start_in(folder, &[flags, &["job.scm"]].concat());
        eventually(last, || listening.attach(last).status == 0);
        listening
    }

    pub fn job(flags: &[&str]) -> Self {
        let job = Self::program(flags, JOB, "work");
        job.is_working();
        job
    }

    pub fn socket(&self) -> PathBuf {
        self.folder.path().join("socket")
    }

    pub fn attach(&self, input: &str) -> Ended {
        session_in(self.folder.path(), &["attach", "socket"], input)
    }

    #[track_caller]
    pub fn ask(&self, input: &str) -> String {
        self.attach(input).success()
    }

    pub fn client(&self) -> Process {
        Process::start(&self.folder, &["attach", "socket"])
    }

    #[track_caller]
    pub fn is_working(&self) {
        let before = self.ask("turns");
        eventually("the job to go on", || self.ask("turns") != before);
    }

    /// Lets [`JOB`] end, and checks that nothing has disturbed it.
    #[track_caller]
    pub fn finish(mut self, step: &str) {
        self.is_working();
        self.attach("(set! going #f)");
        let (status, errors) = self.process.says(&format!("(100000 {step})")).end();
        assert_eq!((status.code(), &*errors), (Some(0), ""));
        assert!(!self.socket().exists());
    }
}
