//! Results on a terminal.

use std::fs;

use crate::pipe::session_in;
use crate::terminal::{COLUMNS, CTRL_C, Terminal};

#[test]
fn a_value_is_laid_out_to_the_terminals_width() {
    let mut terminal = Terminal::new();
    terminal.enter("(map (lambda (n) (list (list (iota n)))) (iota 12 20))", "29 30))))");
    assert!((0..100).all(|row| !terminal.screen().row_wrapped(row)), "{}", terminal.text());
    assert!(terminal.text().lines().any(|line| line.len() > usize::from(COLUMNS) - 4));
    terminal.enter("(circular-list 1 2)", "#0=(1 2 . #0#)");
}

#[test]
fn a_huge_value_is_cut_short_and_print_shows_all() {
    let note = "...\n; cut short; ,print shows all of it";
    let mut terminal = Terminal::new();
    terminal.enter("(iota 5000)", note).enter(",print", "4999)");
    terminal.enter("(make-string 100000 #\\a)", &format!("aaa{note}"));
    terminal.enter("(do ((n 0 (+ n 1)) (l '() (list l l))) ((= n 99) l))", note);
}

#[test]
fn output_with_no_line_end_stays_above_the_prompt() {
    Terminal::new().enter("(display 'hello)", "\nhello");
}

#[test]
fn a_program_can_read_from_the_terminal() {
    let mut terminal = Terminal::new();
    terminal.press("(begin (display (* 11 11)) (read-line))\r").ends_with("121");
    terminal.enter("Ada", "\"Ada\"").enter("(+ 1 2)", "3");
}

#[test]
fn the_screen_of_a_transcript_runs_as_a_file() {
    let mut terminal = Terminal::start(&["--transcript"], &[]);
    terminal.press("(define (fact n)\r(if (= n 0) 1 (* n (fact (- n 1)))))\r(fact 6)\r");
    terminal.ends_with("\n  (if (= n 0) 1 (* n (fact (- n 1)))))\n(fact 6)\n; => 720");
    terminal.wait_for_editor().press("(iota 60)\r").ends_with(" 59)");
    terminal.wait_for_editor().press("(display (fact 3))\r").ends_with("\n; 6");
    fs::write(terminal.folder.path().join("screen.scm"), terminal.text()).unwrap();
    assert_eq!(session_in(terminal.folder.path(), &["screen.scm"], "").success(), "6");
    terminal.wait_for_editor().press("(car 0)\r").shows("\n; error: car: expected a pair");
}

#[test]
fn a_dumb_terminal_gets_a_prompt_and_no_escape_sequence() {
    let mut terminal = Terminal::start(&[], &[("TERM", "dumb")]);
    terminal.ends_with(">").enter("(+ 1\n2)", "\n3").enter(",print $1", "$1\n3");
    terminal.press("(begin (display 'go) (newline) (let loop () (loop)))\r").shows("\ngo");
    terminal.press(CTRL_C).shows("error: interrupted").ends_with("\n>").enter("'alive", "\nalive");
    assert!(!terminal.bytes.contains(&0x1b));
    assert_eq!(terminal.leave().code(), Some(0));
}

#[test]
fn garbage_is_collected_while_the_repl_waits() {
    for name in ["xterm", "dumb"] {
        let mut terminal = Terminal::start(&[], &[("TERM", name)]);
        terminal.ends_with(">");
        terminal.enter("(define big (make-list 500000 0)) (gc) (set! big #f) 'done", "\ndone");
        let heap_bytes = "(cdr (assq 'heap-bytes (gc-stats)))";
        // Asking allocates too little to wake the collector, so only a wait can free the list.
        let freed = (0..300).any(|round| {
            std::thread::sleep(std::time::Duration::from_millis(200));
            terminal.enter(
                &format!("(list (< {heap_bytes} 4000000) (- {round} 1000))"),
                &format!(" {})", round - 1000),
            );
            terminal.text().contains("(#t ")
        });
        assert!(freed, "{}", terminal.text());
    }
}
