//! Ctrl-C. These tests show that an evaluation stops; how soon is for `cargo bench --bench interrupt`.

use std::os::unix::process::ExitStatusExt;

use rustix::fs::{CWD, Mode, mkfifoat};
use rustix::process::{Pid, Signal, kill_process};

use crate::terminal::{CTRL_C, Terminal};

/// Starts `form`, interrupts it, and checks that the session is whole.
#[track_caller]
fn stop(terminal: &mut Terminal, form: &str) {
    terminal.press("\x0c").wait_until("a clear screen", |it| it.text() == ">");
    terminal.press(&format!("(begin (write (* 111 111)) (newline) {form})\r")).shows("\n12321");
    terminal.press(CTRL_C).shows("error: interrupted").ends_with("\n>");
    terminal.enter("(display (kept))", "\nouter");
}

fn terminal() -> Terminal {
    let mut terminal = Terminal::new();
    terminal.enter("(define kept (make-parameter 'outer))", "'outer))");
    terminal
}

#[test]
fn an_evaluation_stops_and_the_session_is_whole() {
    let mut terminal = terminal();
    for form in [
        "(parameterize ((kept 0) (current-output-port (open-output-string))) (do () (#f)))",
        "(let retry () (guard (e (#t (retry))) (do () (#f))))",
        "(let deeper () (+ 1 (deeper)))",
        "(do () (#f) (eval '(let* ((a 1) (b a)) b)))",
        "(expt 7 1000000000)",
        "(read-line)",
        "(write-simple (circular-list 1) (open-output-string))",
    ] {
        stop(&mut terminal, form);
    }
}

#[test]
fn the_rest_of_a_pasted_block_is_dropped() {
    let mut terminal = terminal();
    terminal.paste("(* 111 111) (do () (#f)) (set! kept list)").press("\r").shows("\n12321");
    terminal.press(CTRL_C).shows("error: interrupted").ends_with("\n>").enter("(kept)", "outer");
}

#[cfg(target_os = "linux")]
#[test]
fn a_wait_for_a_named_pipe_stops() {
    let mut terminal = terminal();
    mkfifoat(CWD, terminal.folder.path().join("pipe"), Mode::RWXU).unwrap();
    for form in
        ["(open-output-file \"pipe\")", "(load \"pipe\")", "(read-char (open-input-file \"pipe\"))"]
    {
        stop(&mut terminal, form);
    }
}

#[test]
fn a_terminated_repl_restores_the_terminal_and_flushes_its_files() {
    for signal in [Signal::TERM, Signal::HUP] {
        let mut terminal = Terminal::new();
        terminal.enter("(write 'kept (open-output-file \"log\")) 'done", "\ndone");
        terminal.press("(half an entry").shows("entry");
        kill_process(Pid::from_child(&terminal.child), signal).unwrap();
        terminal.wait_until("plain pastes", |it| !it.screen().bracketed_paste());
        assert_eq!(terminal.child.wait().unwrap().signal(), Some(signal.as_raw()));
        assert!(!terminal.is_raw());
        assert_eq!(std::fs::read(terminal.folder.path().join("log")).unwrap(), b"kept");
    }
}
