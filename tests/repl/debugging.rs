//! The debugger, and tracing calls.

use crate::pipe::{Ended, output, session};

const ORDERS: &str = "examples/tour/orders.scm";

fn with_orders(flags: &[&str], input: &str) -> Ended {
    session(&[flags, &["-i", ORDERS]].concat(), input)
}

/// The procedure and the line of each stop.
fn stops(out: &str) -> Vec<String> {
    let stops = out.lines().filter_map(|line| line.strip_prefix("Stopped in frame 0: "));
    stops.map(|stop| stop.replace(&format!("at {ORDERS}:"), "")).collect()
}

#[test]
fn the_frames_of_a_failed_computation_can_be_looked_into() {
    let input = "(total '((apple 2) (plum 1)))\n,locals\n,up\n,in (list item count)\n,frame 3
        ,in (length orders)\n,down 9\n,frame 9\n,abort\n,locals";
    for flags in [&[][..], &["--debug"]] {
        let ended = with_orders(flags, input);
        let values = ended.out.lines().filter(|it| !it.contains('|') && !it.starts_with("frame"));
        assert_eq!(Vec::from_iter(values), ["item = plum", "(plum 1)", "2"], "{flags:?}");
        assert_eq!(
            ended.errors()[1..],
            [
                "there is no such frame: the innermost is 0",
                "there is no frame 9: the outermost is 4",
                "no computation is stopped",
            ]
        );
    }
}

#[test]
fn any_failed_call_can_be_given_a_value() {
    let calls = [
        "(car 0)",
        "(error \"no\")",
        "(raise 1)",
        "missing",
        "(missing 1)",
        "((lambda ()  0) 1)",
        "(5 5)",
        "(map car '(1))",
        "(vector-ref #() 0)",
    ];
    for call in calls {
        let input = format!("(define (f x) (+ x {call})) (list (f 1))\n,return (* x 10)");
        assert_eq!(session(&[], &input).out, "(11)\n", "{call}");
    }
    assert!(
        with_orders(&[], "(total '((plum 1) (pear 1)))\n,up 2\n,return 100").out.ends_with("104\n")
    );
}

#[test]
fn a_long_computation_outlives_a_typo_in_its_last_step_and_slips_at_the_prompt() {
    let program = "(define turns 0) (define (report n) (lsit n))
        (do ((n 0 (+ n 1))) ((= n 200000) (cons 'done (report n))) (set! turns (+ turns 1)))\n";
    for mending in ["(define lsit list)", "(car 0) (define (report n) (list n))"] {
        let ended = session(&[], &format!("{program}{mending}\n,retry\nturns"));
        assert_eq!(ended.out, "(done 200000)\n200000\n", "{}", ended.err);
    }
}

#[test]
fn winders_and_parameters_are_right_before_and_after() {
    let program = "(define p (make-parameter 1))
        (define (inside) (parameterize ((p 2)) (list (car 0) (p))))
        (define (f) (dynamic-wind (lambda () (display 'in)) inside (lambda () (display 'out))))
        (list (f) (p))\n(p)\n,in (p)\n";
    assert_eq!(session(&[], &format!("{program},return 9")).out, "in\n1\n2\nout\n((9 2) 1)\n");
    let out = session(&[], &format!("{program},up\n,return (p)")).out;
    assert!(out.ends_with("out\n(1 1)\n") && out.matches("in\n").count() == 1, "{out}");
}

#[test]
fn breakpoints_and_steps_show_each_place() {
    let input = ",break cost\n(total '((apple 2)))\n,next\n,next\n,into\n,finish\n,continue
        ,unbreak\n,break orders.scm:4\n(price 'pear)\n,continue\n,unbreak\n(price 'pear)";
    let out = with_orders(&[], input).success();
    assert_eq!(
        stops(&out),
        ["cost 7:15", "cost 8:16", "cost 9:14", "price 4:8", "cost 9:5", "price 4:8"]
    );
    assert!(out.contains("returned 3\n") && out.contains("\n6\n") && out.ends_with("\n4\n4\n"));
}

#[test]
fn break_stops_in_the_repl_and_nowhere_else() {
    let program = "(define (f x) (let ((y (* x 2))) (break) (set! x (+ x y)) x)) (f 4)";
    let out = output(&format!("{program}\n,locals\n,in (set! x 1)\n,continue"));
    assert!(out.ends_with("x = 4\ny = 8\n9\n"), "{out}");
    assert_eq!(session(&["-e", program], "").success(), "12\n");
}

#[test]
fn debug_keeps_every_variable_and_the_last_few_tail_calls() {
    let input = "(define (f big) (let ((n (vector-length big))) (+ 1 (g n))))
        (define (g n) (gc) (if (= n 0) (car n) (g (- n 1))))
        (f (make-vector 20 0))\n,backtrace";
    let (plain, kept) = (session(&[], input).out, session(&["--debug"], input).out);
    assert!(
        plain.contains("big was no longer needed") && !plain.contains("a tail call"),
        "{plain}"
    );
    assert!(kept.contains("big = #(0 0") && kept.contains("a tail call, 8 times"), "{kept}");
    let forever = "(let loop ((n 0)) (if (< n 300000) (loop (+ n 1)) n))";
    assert_eq!(session(&["--debug", "--max-heap", "2M"], forever).success(), "300000\n");
}

#[test]
fn a_stopped_computation_holds_its_data_until_it_is_dropped() {
    let input = "(define (f big) (+ (car 0) (vector-length big))) (f (make-vector 100000 0))\n";
    let holder =
        |then| session(&[], &format!("{input}{then}\n,retained 1")).out.contains("stopped");
    assert!(holder("") && !holder(",abort"));
}

#[test]
fn traced_calls_are_indented_by_depth_and_tail_calls_are_not() {
    let program = "(define (f n) (if (= n 0) 1 (* n (f (- n 1))))) (define (g n) (if (= n 0) (f 1) (g (- n 1))))";
    let calls = "|(g 1)\n|(g 0)\n|(f 1)\n| (f 0)\n| 1\n|1\n1\n";
    assert_eq!(output(&format!("{program}\n,trace (g 1)")), calls);
    let out = output(&format!("{program} (trace f g) (g 1) (untrace f g) (g 1) (pp f)"));
    assert_eq!(
        out,
        format!("(f g)\n{calls}(f g)\n1\n(define (f n) (if (= n 0) 1 (* n (f (- n 1)))))\n")
    );
    let long = format!("{program} (trace g) (g 30000)");
    assert!(session(&["--max-heap", "2M"], &long).success().ends_with("|(g 0)\n|1\n1\n"));
}

#[test]
fn each_language_can_be_debugged() {
    let input = "(define f (lambda (x) (+ x missing))) (f 2)\n,return (* x 10)";
    let dialects = ["heist", "gosch", "rusch"].map(|name| vec!["--dialect", name]);
    for flags in dialects.into_iter().chain([vec!["--lazy"]]) {
        let ended = session(&flags, input);
        assert!(ended.out.ends_with("22\n"), "{flags:?}: {}{}", ended.out, ended.err);
    }
}

#[cfg(unix)]
mod on_a_terminal {
    use crate::terminal::{CTRL_C, Terminal};

    #[test]
    fn an_interrupted_computation_goes_on() {
        let mut terminal = Terminal::new();
        terminal.press(
            "(define go #t) (do ((n 0 1)) ((not go) 'ended) (if (= n 0) (display \"b\\n\")))\r",
        );
        terminal.ends_with("\nb").press(CTRL_C).shows("interrupted").wait_for_editor();
        terminal.enter("(set! go #f) go", "#f").enter(",continue", "ended");
    }

    #[test]
    fn debug_enters_the_repl_at_an_uncaught_error() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("p.scm");
        let program =
            "(import (scheme base) (scheme write)) (define (f x) (+ 1 (car x))) (write (f 5))
            (write 'later)";
        std::fs::write(&file, program).unwrap();
        let mut terminal = Terminal::start(&["--debug", file.to_str().unwrap()], &[]);
        terminal.shows("expected a pair").enter(",return x", "6later");
    }
}
