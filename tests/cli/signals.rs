//! Signals, and streams that stop taking output.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};

use crate::{CEKKO, finish, start};

fn cekko() -> Command {
    crate::inherited_signals::stop_ignoring();
    Command::new(CEKKO)
}

/// Sends one signal once the child has printed a byte, and waits with its streams left open.
fn signal_of_death(child: &mut Child, signal: Signal) -> Option<i32> {
    let _kept_open = child.stdin.take();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    kill_process(Pid::from_child(child), signal).unwrap();
    child.wait().unwrap().signal()
}

#[test]
fn the_ports_are_flushed_and_the_process_dies_of_its_signal() {
    let folder = tempfile::tempdir().unwrap();
    let start_up = r#"(begin (define log (open-output-file "log")) (write 'kept log)
                             (write '?) (flush-output-port)"#;
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        for wait in ["(do () (#f))", "(read-line)", "(let l () (guard (e (#t (l))) (l)))"] {
            let program = format!("{start_up} {wait})");
            let mut child = start(cekko().current_dir(&folder).args(["-e", &program]));
            assert_eq!(signal_of_death(&mut child, signal), Some(signal.as_raw()), "{wait}");
            assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), "kept");
            let errors = child.wait_with_output().unwrap().stderr;
            assert_eq!(errors.starts_with(b"error: interrupted"), signal == Signal::INT);
        }
    }
}

#[test]
fn a_piped_repl_is_terminated_in_a_form_or_between_two() {
    let folder = tempfile::tempdir().unwrap();
    for rest in ["", "(list 1", "(do () (#f)) (do () (#f))"] {
        let mut child = start(cekko().current_dir(&folder));
        let input = format!("(define log (open-output-file \"log\")) (write 1 log) 2\n{rest}");
        child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
        assert_eq!(signal_of_death(&mut child, Signal::TERM), Some(Signal::TERM.as_raw()));
        assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), "1", "{rest}");
    }
}

#[test]
fn a_piped_repl_goes_on_after_ctrl_c_and_dies_of_it_at_the_end() {
    let mut child = start(&mut cekko());
    let input = b"(begin (write 1) (flush-output-port) (do () (#f))) (write 'next)";
    child.stdin.take().unwrap().write_all(input).unwrap();
    assert_eq!(signal_of_death(&mut child, Signal::INT), Some(Signal::INT.as_raw()));
    assert_eq!(child.wait_with_output().unwrap().stdout, b"next");
}

#[test]
fn one_signal_ends_a_write_to_a_full_pipe() {
    let folder = tempfile::tempdir().unwrap();
    let program = "(define log (open-output-file \"log\")) (write 'kept log)
                   (let loop () (write-string (make-string 5000 #\\x)) (loop))";
    fs::write(folder.path().join("main.scm"), program).unwrap();
    for command in [&["main.scm"][..], &["trace", "--steps", "99999999", "main.scm"]] {
        for signal in [Signal::INT, Signal::TERM] {
            let (_reader, writer) = std::io::pipe().unwrap();
            let stream = || writer.try_clone().unwrap();
            let mut cekko = cekko();
            cekko.current_dir(&folder).args(command).stdout(stream()).stderr(stream());
            let mut child = cekko.spawn().unwrap();
            let now = Timespec::default();
            while poll(&mut [PollFd::new(&writer, PollFlags::OUT)], Some(&now)) != Ok(0) {
                std::thread::sleep(std::time::Duration::from_millis(5));
            }
            kill_process(Pid::from_child(&child), signal).unwrap();
            assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
            assert_eq!(fs::read_to_string(folder.path().join("log")).unwrap(), "kept");
        }
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let script = "trap '' INT HUP TERM; exec \"$0\" -e \"(write '?) (read)\"";
    let mut child = start(Command::new("sh").args(["-c", script, CEKKO]));
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    for signal in [Signal::INT, Signal::HUP, Signal::TERM] {
        kill_process(Pid::from_child(&child), signal).unwrap();
    }
    child.stdin.take().unwrap().write_all(b"alive").unwrap();
    assert_eq!(finish(child), crate::success("\nalive\n"));
}

#[test]
fn a_closed_standard_error_is_an_error_like_any_other() {
    let run = |program| {
        let (_, closed) = std::io::pipe().map(|(reader, writer)| (drop(reader), writer)).unwrap();
        let output = cekko().args(["-e", program]).stderr(closed).output().unwrap();
        (output.status.code(), output.stdout)
    };
    assert_eq!(run("(write 1 (current-error-port)) 2"), (Some(1), Vec::new()));
    let guarded = "(guard (e ((file-error? e) 2)) (write 1 (current-error-port)))";
    assert_eq!(run(guarded), (Some(0), b"2\n".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn every_command_fails_on_a_full_disk() {
    let log = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/inspect/samples/log-v1.jsonl");
    for arguments in [
        &["--help"][..],
        &["--version"],
        &["plot", "-h"],
        &["plot", log],
        &["completions", "bash"],
        &["reference"],
        &["trace", "-"],
        &["-e", "1"],
    ] {
        let full = fs::File::create("/dev/full").unwrap();
        let mut cekko = cekko();
        let output = cekko.args(arguments).stdin(Stdio::null()).stdout(full).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(1), "{arguments:?}");
        assert!(errors.contains("no space left on device"), "{arguments:?}: {errors}");
    }
}
