//! A program's streams and files, seen from outside the process.

use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Command};

use crate::{CEKKO, finish, start};

fn evaluate(program: &str) -> Child {
    start(Command::new(CEKKO).args(["-e", program]))
}

/// Waits for the child to print `text`.
fn expect(child: &mut Child, text: &str) {
    let mut bytes = vec![0; text.len()];
    child.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
    assert_eq!(String::from_utf8_lossy(&bytes), text);
}

#[test]
fn a_question_appears_before_its_answer_is_awaited() {
    let mut child = evaluate("(display (char-ready?)) (read-char) (display (char-ready?)) (read)");
    expect(&mut child, "#f");
    child.stdin.as_mut().unwrap().write_all(b"x(1 2)").unwrap();
    expect(&mut child, "#t\n(1 2)\n");
    assert_eq!(finish(child).0, 0);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = evaluate("(let loop () (guard (e (#t #f)) (display 'y)) (loop))");
    expect(&mut child, "yyy");
    child.stdout = None;
    assert_eq!(finish(child), (0, String::new(), String::new()));
}

#[test]
fn bytes_pass_through_the_standard_ports_unchanged() {
    let mut child = evaluate("(write-bytevector (read-bytevector 9))");
    child.stdin.take().unwrap().write_all(b"\xff\xfe\0\r\n").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"\xff\xfe\0\r\n");
}

#[test]
fn only_exit_runs_the_after_thunks() {
    for (call, status, output) in [
        ("(exit)", 0, "in out"),
        ("(exit #f)", 1, "in out"),
        ("(exit 256)", 1, "in out"),
        ("(emergency-exit 7)", 7, "in "),
    ] {
        let program = format!(
            "(dynamic-wind (lambda () (display \"in \"))
                           (lambda () (guard (e (#t 'caught)) {call}))
                           (lambda () (display 'out)))"
        );
        assert_eq!(finish(evaluate(&program)), (status, output.into(), String::new()), "{call}");
    }
}

#[test]
fn a_file_left_open_is_complete_however_the_program_ends() {
    let folder = tempfile::tempdir().unwrap();
    for (name, ending) in [("a", "#t"), ("b", "(emergency-exit)"), ("c", "(car 0)")] {
        let path = folder.path().join(name);
        finish(evaluate(&format!("(display 'kept (open-output-file {path:?})) {ending}")));
        assert_eq!(fs::read_to_string(path).unwrap(), "kept");
    }
}

#[test]
fn dropped_ports_give_their_descriptors_back() {
    let program = "(do ((i 0 (+ i 1))) ((= i 2000) 'done) (open-input-file \"/dev/null\"))";
    let script = "ulimit -n 20 && exec \"$0\" -e \"$1\"";
    let child = start(Command::new("sh").args(["-c", script, CEKKO, program]));
    assert_eq!(finish(child), (0, "done\n".into(), String::new()));
}
