//! The quick form of the stress suite, which looks at live bytes and not at resident memory.

use std::fs;
use std::path::Path;

use crate::cekko::{FIGURES, cekko, in_repository};

/// Cycles come often and are done in one increment, so each finds exactly what is live.
const EXACT: &str = "--gc-log log --gc-min-sleep 16K --gc-growth 0.2 --gc-increment 1000000000";

/// The runs are at a hundredth and at a tenth of a script's own size.
const DIVISORS: [u64; 2] = [100, 10];

/// What a peak may differ by. Cycles fall at different points of a script's loop, and each counts
/// the remains of the weak keys and symbols that have died since the last.
const SLACK: u64 = 96 << 10;

/// The peaks of live bytes at the two sizes, if the second is the higher by more than chance.
fn growth(script: &Path) -> Option<[u64; 2]> {
    let text = fs::read_to_string(script).unwrap();
    let size = text.lines().find_map(|line| line.strip_prefix(";; size: ")).unwrap();
    let size: u64 = size.parse().unwrap();
    let [small, large] = DIVISORS.map(|divisor| {
        let ended = cekko(EXACT).file(script, &(size / divisor).max(3).to_string());
        ended.success();
        ended.most("live_bytes")
    });
    (large > small + SLACK).then_some([small, large])
}

#[test]
fn no_script_of_the_stress_suite_keeps_more_at_ten_times_the_size() {
    let entries = in_repository("stress/space").read_dir().unwrap();
    let scripts: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    assert!(scripts.len() > 40);
    let leaks = scripts.iter().filter_map(|script| Some((script.file_name()?, growth(script)?)));
    assert_eq!(leaks.collect::<Vec<_>>(), []);
}

#[test]
fn a_leak_of_one_pair_a_turn_would_be_noticed() {
    let script = tempfile::NamedTempFile::new().unwrap();
    let leak = ";; size: 60000
                (define kept '())
                (do ((i (read) (- i 1))) ((= i 0)) (set! kept (cons (make-vector 100) kept))
                  (set-car! kept i))";
    fs::write(&script, leak).unwrap();
    assert!(growth(script.path()).is_some());
}

#[test]
fn a_live_pair_costs_32_bytes() {
    let [bytes] = cekko("")
        .program(&format!(
            "{FIGURES}
             (define (cost length)
               (let* ((before (live)) (list (make-list length 0)) (after (live)))
                 (- after before (car list))))
             (cost 1)
             (show (cost 100000))"
        ))
        .numbers();
    assert_eq!(bytes, 3_200_000);
}

#[test]
fn the_heap_stays_within_two_and_a_half_times_the_live_data_plus_3_mb() {
    for garbage in ["(make-list 100 i)", "(make-vector 20000 i)", "(make-string 3000)"] {
        let [live, peak] = cekko("")
            .program(&format!(
                "{FIGURES}
                 (define kept (make-list 100000 0))
                 (do ((i 0 (+ i 1))) ((> (figure 'cycles) 5)) {garbage})
                 (show (live) (figure 'peak-bytes))"
            ))
            .numbers();
        assert!(
            peak <= live * 5 / 2 + (3 << 20),
            "{garbage}: a peak of {peak} beside {live} live bytes"
        );
    }
}

#[test]
fn a_spike_is_freed_although_the_program_has_stopped_allocating() {
    let [heap] = cekko("")
        .program(&format!(
            "{FIGURES}
             (define spike (make-vector 4000000 0))
             (gc)
             (set! spike #f)
             (do ((i 0 (+ i 1))) ((= i 30000000)))
             (show (figure 'heap-bytes))"
        ))
        .numbers();
    assert!(heap < 1 << 20, "{heap} bytes are left");
}

#[test]
fn loops_through_prompts_take_no_space() {
    let loops = [
        "(reset (do ((i 0 (+ i 1))) ((= i 50000)) (shift k (k #f))))",
        "(let again ((i 0))
           (when (< i 50000) (call-with-prompt 't (lambda () (abort-to-prompt 't)) (lambda (k) (again (+ i 1))))))",
        "(let again ((rest (lambda () (do ((i 0 (+ i 1))) ((= i 50000)) (abort-to-prompt 't)))))
           (call-with-prompt 't rest again))",
        // A continuation holds nothing that is outside its prompt.
        "(define kept
           (map (lambda (i) (let* ((large (make-vector 100000)) (k (reset (shift k k)))) (vector-set! large 0 k) k))
                (iota 50)))",
    ];
    for source in loops {
        let program = format!("{FIGURES} {source} (show (figure 'peak-bytes))");
        let [peak] = cekko("").program(&program).numbers();
        assert!(peak < 8 << 20, "{source}: {peak} bytes");
    }
}
