//! What a user can do in a running program, and what that leaves alone.

use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;

use crate::listening::{Listening, eventually};
use crate::pipe::{session, session_in};
use crate::terminal::{CTRL_C, Terminal};

const FOR_EVER: &str = "(let loop () (loop))";

#[test]
fn a_running_job_can_be_examined_and_mended() {
    let job = Listening::job(&[]);
    let retained = job.ask(",retained");
    assert!(retained.lines().nth(1).unwrap().contains("the calls in progress"), "{retained}");
    let backtrace = job.ask(",backtrace");
    assert!(
        backtrace.contains("at job.scm:") && backtrace.contains("hoard = #(0 0"),
        "{backtrace}"
    );
    job.ask("(define (step) 'new)");
    job.finish("new");
}

#[test]
fn a_loop_that_never_returns_sees_a_redefinition() {
    let source = "(import (scheme base) (scheme write)) (define (done?) #f)
                  (write (let loop () (if (done?) 'mended (loop))))";
    let mut job = Listening::program(&[], source, "done?");
    job.attach("(define (done?) #t)");
    job.process.says("mended");
}

#[test]
fn piped_input_is_treated_as_the_piped_repl_treats_it() {
    let inputs = [
        "(define (f x)\n  (* x 2))\n(f 4) $1 (display \"no line end\") 'next",
        "(car 5)\n,backtrace\n(+ 1 2)\n,doc car\n,nonsense\n",
        "(read) datum\n(read-line)\nthe next line\n(write-u8 65)\n(read-line)",
        "(write 1 (current-error-port))\n,expand (let ((x 1))\n x)\n(unclosed",
        "1\n,quit\n2",
        "(display (make-string 3000000 #\\x))\n(iota 100000)",
        ",step (+ 1 2)\n\n\nq\n'after",
        "'before (exit 3) 'after",
        "\u{feff}(define (deep n) (if (= n 0) 0 (+ 1 (deep (- n 1))))) (deep 300000)",
        &format!("{}0{}", "(+ 1 ".repeat(3000), ")".repeat(3000)),
    ];
    for input in inputs {
        let (piped, attached) = (session(&[], input), Listening::server(&[]).attach(input));
        assert_eq!((attached.status, attached.err), (piped.status, piped.err));
        assert!(attached.out == piped.out, "{input}:\n{:.500}", attached.out);
    }
}

#[test]
fn a_client_gets_the_dialect_of_the_program() {
    let (flags, input) = (["--dialect", "heist"], "(+ 1 2)");
    assert_eq!(Listening::server(&flags).ask(input), session(&flags, input).success());
}

#[test]
fn a_program_answers_while_it_sleeps() {
    let source = "(define n 1) (define (nap) (sleep 1000) n) (nap)";
    let mut job = Listening::program(&[], source, "nap");
    eventually("the sleep", || job.ask(",backtrace").contains("nap at job.scm:1:28"));
    assert_eq!(job.process.signal(Signal::TERM).end().0.signal(), Some(Signal::TERM.as_raw()));
    assert!(!job.socket().exists());
}

#[test]
fn a_program_answers_while_it_waits_for_input_and_loses_none() {
    let source = "(define (call f x) (f x)) (define port (current-input-port))
                  (write (list (read) (call read-line port) (apply read-string 3 (list port))))";
    for flags in [&[][..], &["--no-optimize"], &["--gc-stress"]] {
        let mut job = Listening::program(flags, source, "port");
        for piece in ["(a ", "b)", "half ", "a line\nx"] {
            job.process.send(piece);
            assert_eq!(job.ask("(+ 1 2)"), "3\n");
        }
        job.process.send("yz").says("((a b) \"half a line\" \"xyz\")");
    }
}

#[test]
fn a_client_has_its_own_ports_handlers_and_parameters() {
    let source = "(define p (make-parameter 'outer)) (define going #t) (define inside #f)
                  (write (guard (e (#t 'caught))
                           (parameterize ((p 'inner) (current-output-port (open-output-string)))
                             (set! inside #t)
                             (let loop () (if going (loop) (p))))))";
    let mut job = Listening::program(&[], source, "(assert inside)");
    let ended = job.attach("(display (p)) (raise 'mine)");
    assert_eq!((&*ended.out, ended.errors()), ("outer", vec!["uncaught exception: mine"]));
    job.attach("(set! going #f)");
    job.process.says("inner");
}

#[test]
fn ctrl_c_and_a_dropped_connection_stop_only_that_evaluation() {
    let job = Listening::job(&[]);
    job.ask("(define spins 0)");
    let (mut first, mut second) = (job.client(), job.client());
    first.begins(FOR_EVER);
    second.begins("(let loop () (set! spins (+ spins 1)) (loop))");
    job.is_working();

    first.signal(Signal::INT).send("'again\n").says("again");
    for waiting in ["(sleep 1000)", "(read-line)", "(expt 7 (expt 10 8))"] {
        first.begins(waiting).signal(Signal::INT);
        // Input that overtook the signal would be what `read-line` gets.
        job.is_working();
    }
    first.send("'last\n").says("last");
    let (status, errors) = first.end();
    assert_eq!(errors.matches("error: interrupted").count(), 4, "{errors}");
    assert_eq!(status.signal(), Some(Signal::INT.as_raw()));

    let is_spinning = || job.ask("(let ((before spins)) (sleep 0.05) (> spins before))") == "#t\n";
    assert!(is_spinning());
    drop(second);
    eventually("the evaluation to stop", || !is_spinning());
    job.finish("old");
}

#[test]
fn a_signal_to_the_program_reaches_it_while_a_client_is_busy() {
    let mut job = Listening::job(&[]);
    let mut client = job.client();
    client.begins(FOR_EVER);
    let (status, errors) = job.process.signal(Signal::INT).end();
    assert_eq!(status.signal(), Some(Signal::INT.as_raw()));
    assert!(errors.starts_with("error: interrupted\n --> job.scm:"), "{errors}");
    assert!(client.end().1.ends_with("error: the program has ended\n"));
}

#[test]
fn a_client_that_reaches_a_limit_is_the_one_to_fail() {
    let job = Listening::job(&["--max-heap", "8M", "--max-stack", "1M"]);
    for runaway in ["(let loop ((l '())) (loop (cons l l)))", "(let loop () (+ 1 (loop)))"] {
        let ended = job.attach(&format!("{runaway} 'after"));
        assert_eq!((ended.status, &*ended.out), (1, "after\n"), "{}", ended.err);
    }
    job.finish("old");

    let source = "(define (wait) (read-line)) (display (wait))";
    let mut job = Listening::program(&["--max-steps", "50000"], source, "wait");
    assert!(job.attach(FOR_EVER).errors()[0].contains("--max-steps"));
    job.process.send("unspent\n").says("unspent");
}

#[test]
fn a_server_keeps_its_definitions_until_it_is_told_to_exit() {
    let mut server = Listening::server(&[]);
    server.process.send("(define from-input 1) 'read\n").says("read").child.stdin.take();
    server.ask("(define n (+ from-input 41))\n,quit");
    assert_eq!(server.ask("n"), "42\n");
    assert_eq!(server.attach("(exit 7)").status, 7);
    assert_eq!(server.process.end().0.code(), Some(7));
    assert!(!server.socket().exists());
}

#[test]
fn a_client_can_save_what_the_program_has_defined() {
    let source = "(define (twice x) (* 2 x)) (define line (read-line)) (define going (read-line))";
    let mut job = Listening::program(&[], source, "twice");
    job.attach("(car 0) (define mine 5)");
    job.process.send("text\n");
    eventually("the line", || job.attach("line").status == 0);
    job.ask(",save saved.scm");
    let opened =
        session_in(job.folder.path(), &["-i", "saved.scm"], "text\n(list (twice mine) line)");
    assert!(opened.out.ends_with("(10 \"text\")\n"), "{}{}", opened.out, opened.err);
}

fn on_terminal(job: &Listening, environment: &[(&str, &str)]) -> Terminal {
    Terminal::start(&["attach", job.socket().to_str().unwrap()], environment)
}

#[test]
fn a_terminal_gets_the_editor_with_the_names_of_the_program() {
    let job = Listening::job(&[]);
    let mut terminal = on_terminal(&job, &[]);
    terminal.press("(work ").shows("; (work hoard)").press(CTRL_C);
    terminal.enter("(define (triple x)\r(* x 3))", "    (* x 3))");
    terminal.press("(tripl\t").shows("> (triple").enter(" 5)", "15");
    terminal
        .press("(begin (display \"who? \") (read-line))\r")
        .ends_with("\nwho?")
        .enter("me", "\"me\"");
    terminal.press(&format!("(begin (display \"spin\\n\") {FOR_EVER})\r")).ends_with("\nspin");
    terminal.press(CTRL_C).shows("error: interrupted").wait_for_editor().enter("(+ $2 1)", "16");
    assert!(terminal.leave().success());
    job.finish("old");
}

#[test]
fn a_dumb_terminal_gets_a_prompt() {
    let server = Listening::server(&[]);
    let mut terminal = on_terminal(&server, &[("TERM", "dumb")]);
    terminal.ends_with(">").enter("(+ 1\r2)", "3");
    assert!(!terminal.bytes.contains(&0x1b) && terminal.leave().success());
}

#[test]
fn the_end_of_the_program_gives_a_client_its_terminal_back() {
    let job = Listening::job(&[]);
    let mut terminal = on_terminal(&job, &[]);
    job.finish("old");
    terminal.shows("error: the program has ended");
    assert!(!terminal.is_raw() && terminal.child.wait().unwrap().code() == Some(1));
}

#[test]
fn a_repl_on_a_terminal_can_be_attached_to_in_the_middle_of_an_entry() {
    let mut terminal = Terminal::start(&["--listen", "socket"], &[]);
    let folder = terminal.folder.path().to_owned();
    terminal.enter("(define n 1) n", "1").press("(list n").shows("(list n");
    assert_eq!(session_in(&folder, &["attach", "socket"], "(set! n (+ n 1)) n").success(), "2\n");
    terminal.enter(")", "(2)");
    assert_eq!(session_in(&folder, &["attach", "socket"], "(exit 4)").status, 4);
    assert_eq!(terminal.child.wait().unwrap().code(), Some(4));
    assert!(!terminal.is_raw());
}
