//! `--session`, and recovery files.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};

use crate::listening::{Process, eventually};
use crate::pipe::session_in;
use crate::terminal::Terminal;

const SESSION: &[&str] = &["--session", "s.scm"];
const COUNTER: &str = "(define next (let ((n 0)) (lambda () (set! n (+ n 1)) n)))";

fn holds(file: &Path, text: &str) -> bool {
    fs::read_to_string(file).is_ok_and(|content| content.contains(text))
}

#[test]
fn a_session_is_saved_however_it_ends() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        |flags: &[&str], input: &str| session_in(folder.path(), &[SESSION, flags].concat(), input);
    assert_eq!(run(&[], &format!("{COUNTER} (next)")).success(), "1\n");
    assert_eq!(run(&["-e", "(next)"], "").success(), "2\n");
    assert_eq!(run(&[], "(next) (exit 7)").status, 7);
    for (signal, count) in [(Signal::TERM, "4"), (Signal::HUP, "5")] {
        let mut process = Process::start(&folder, SESSION);
        process.send("(next)\n").says(count).begins("(let loop () (loop))").signal(signal);
        assert_eq!(process.end().0.signal(), Some(signal.as_raw()));
    }
    assert_eq!(run(&[], "(next)").success(), "6\n");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn after_a_kill_it_opens_at_the_idle_save_and_shows_the_later_entries() {
    let folder = tempfile::tempdir().unwrap();
    let mut process = Process::start(&folder, SESSION);
    process.send(&format!("{COUNTER} (next)\n")).says("1");
    eventually("the idle save", || holds(&folder.path().join("s.scm"), "#(cell 1)"));
    let second = session_in(folder.path(), SESSION, "1");
    assert_eq!(second.errors(), ["cannot open the session s.scm: another cekko has it open"]);

    process.send("(next) (begin (write 'begun) (newline) (flush-output-port)\n (do () (#f)))\n");
    process.says("2").says("begun").signal(Signal::KILL).end();
    let ended = session_in(folder.path(), SESSION, "(next)");
    let shown: Vec<_> = ended.err.lines().skip(1).map(|line| &line[..6]).collect();
    assert_eq!((&*ended.out, shown), ("2\n", vec!["(next)", "(begin", " (do ("]));
    assert_eq!(session_in(folder.path(), SESSION, "(next)").success(), "3\n");
}

#[test]
fn version_1_of_the_entries_is_read() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.scm.entries"), include_str!("samples/entries-1.jsonl"))
        .unwrap();
    let shown = session_in(folder.path(), SESSION, "").err;
    assert!(shown.ends_with("have not been run:\n(define x\n  \"1\")\n,forget x\n"), "{shown}");
}

#[test]
fn a_kill_at_any_moment_of_a_save_leaves_a_whole_file() {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(1));
    session_in(folder.path(), SESSION, "(define all (make-vector 20000 0))").success();
    let saves = "(vector-fill! all (+ 1 (vector-ref all 0)))\n,save s.scm\n".repeat(500);
    for _ in 0..10 {
        let mut process = Process::start(&folder, SESSION);
        process.send("(apply = (vector->list all))\n").says("#t").send(&saves);
        std::thread::sleep(Duration::from_micros(random.u64(..60_000)));
        process.signal(Signal::KILL).child.wait().unwrap();
    }
    assert_eq!(session_in(folder.path(), SESSION, "(vector-length all)").out, "20000\n");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_file_that_cannot_be_opened_is_not_saved_over() {
    let folder = tempfile::tempdir().unwrap();
    for text in ["(display 'program)", ";;; A cekko session, version 2\n(language)"] {
        fs::write(folder.path().join("s.scm"), text).unwrap();
        let ended = session_in(folder.path(), SESSION, "(define x 1) x");
        assert_eq!((ended.status, &*ended.out, ended.errors().len()), (1, "", 1));
        assert_eq!(fs::read_to_string(folder.path().join("s.scm")).unwrap(), text);
    }
}

#[test]
fn a_terminal_saves_in_the_middle_of_an_entry() {
    let mut terminal = Terminal::start(SESSION, &[]);
    terminal.enter("(define x (list 1 2)) x", "(1 2)").press("(car ");
    eventually("the idle save", || holds(&terminal.folder.path().join("s.scm"), "(define x #"));
    terminal.enter("x)", "1");
}

fn recovery_files(state: &Path) -> Vec<PathBuf> {
    let entries = state.join("cekko/recovery").read_dir().into_iter().flatten();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().unwrap() == "scm").collect()
}

#[test]
fn a_repl_that_is_cut_off_leaves_a_private_file_that_the_next_one_tells_of_once() {
    let state = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::with_state_in(state.path());
    terminal.enter(&format!("{COUNTER} (next)"), "1");
    kill_process(Pid::from_child(&terminal.child), Signal::HUP).unwrap();
    assert_eq!(terminal.child.wait().unwrap().signal(), Some(Signal::HUP.as_raw()));

    let [file] = &recovery_files(state.path())[..] else { panic!("expected one file") };
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    assert_eq!(
        session_in(state.path(), &["-i", file.to_str().unwrap()], "(next)").success(),
        "2\n"
    );
    let mut next = Terminal::with_state_in(state.path());
    assert!(next.shows("cekko -i /").enter("1", "1").leave().success());
    assert!(!Terminal::with_state_in(state.path()).enter("1", "1").text().contains("cut off"));
    assert_eq!(recovery_files(state.path()).len(), 1);
}

#[test]
fn only_the_newest_recovery_files_are_kept() {
    let state = tempfile::tempdir().unwrap();
    let folder = state.path().join("cekko/recovery");
    fs::create_dir_all(&folder).unwrap();
    (1980..2000).for_each(|year| fs::write(folder.join(format!("{year}.scm")), "").unwrap());
    let mut terminal = Terminal::with_state_in(state.path());
    terminal.enter("1", "1");
    kill_process(Pid::from_child(&terminal.child), Signal::TERM).unwrap();
    terminal.child.wait().unwrap();
    assert_eq!(recovery_files(state.path()).len(), 10);
    assert!(folder.join("1991.scm").exists() && !folder.join("1990.scm").exists());
}
