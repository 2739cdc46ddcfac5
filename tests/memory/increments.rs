//! The work of one increment is bounded, whatever is on the heap.

use crate::cekko::{FIGURES, cekko, in_repository};

/// The default `increment` is 3,000 units. One may stretch to three times that to keep up with
/// allocation, and then finishes the few objects that it has begun.
const MOST_WORK: u64 = 40_000;

/// One object of this size, traced in one piece, would be far over the bound.
const SIZE: u64 = 150_000;

#[test]
fn no_shape_of_the_pause_benchmark_makes_a_long_increment() {
    let shapes =
        ["list", "vector", "hash-table", "continuation", "symbols", "weak-boxes", "weak-table"];
    for shape in shapes {
        let input = format!("{shape} {SIZE} 8000");
        let ended = cekko("--gc-log log").file(&in_repository("stress/pause.scm"), &input);
        ended.success();
        assert!(ended.log().iter().all(|record| record["event"] != "full"));
        let work = ended.most("work");
        assert!(work <= MOST_WORK, "{shape}: an increment did {work} units of work");
    }
}

#[test]
fn nor_does_any_other_large_structure() {
    let structures = [
        "(do ((i 0 (+ i 1)) (nest '() (cons nest (list i)))) ((= i size) nest))",
        "(do ((i 0 (+ i 1)) (chain list (lambda () (list chain)))) ((= i size) chain))",
        "(call-with-values (lambda () (apply values (map list (iota size)))) list)",
        "(let ((guardian (make-guardian)) (all (map list (iota size))))
           (for-each guardian all)
           (list guardian (list-tail all (quotient size 2))))",
        // Ephemerons that share a key, which marking reaches only through another ephemeron.
        "(let ((first (list 1)) (key (list 2)))
           (list (make-ephemeron first key) first
                 (map (lambda (i) (make-ephemeron key (list i))) (iota size))))",
    ];
    for structure in structures {
        let ended = cekko("--gc-log log").program(&format!(
            "(import (scheme base) (scheme write) (srfi 1) (srfi 124) (cekko gc) (cekko weak))
                 {FIGURES} (define size {SIZE}) (define kept {structure}) (gc)
                 (do ((last (+ (figure 'cycles) 2))) ((>= (figure 'cycles) last)) (make-list 100))"
        ));
        ended.success();
        // Building may make large allocations, which pay their own way.
        let once_built = ended.log().into_iter().skip_while(|record| record["event"] != "full");
        let work = once_built.filter_map(|record| record["work"].as_u64()).max().unwrap();
        assert!(work <= MOST_WORK, "{structure}: an increment did {work} units of work");
    }
}

#[test]
fn weak_entries_cannot_outrun_the_collector() {
    let turns = [
        "(hash-table-set! table key #t)",
        "(hash-table-set! table key (list key))",
        "(set! last (make-ephemeron key (cons key last)))",
        "(for-each guardian (map list (iota 4))) (do () ((not (guardian))))",
        "(when (zero? (modulo i 50)) (guardian (make-bytevector 20000))) (do () ((not (guardian))))",
    ];
    for turn in turns {
        let [peak, work] = cekko("")
            .program(&format!(
                "(import (scheme base) (scheme write) (srfi 1) (srfi 69) (srfi 124) (cekko gc) (cekko weak))
                 {FIGURES} (define table (make-weak-key-hash-table)) (define last #f)
                 (define guardian (make-guardian))
                 (do ((i 0 (+ i 1))) ((= i 200000)) (let ((key (list i))) {turn}))
                 (show (figure 'peak-bytes) (figure 'most-work))"
            ))
            .numbers();
        // What a guardian hands back lives through one more cycle.
        let most = if turn.contains("guardian") { 20 << 20 } else { 4 << 20 };
        assert!(peak < most && work <= MOST_WORK, "{turn}: {peak} bytes, {work} units");
    }
}

#[test]
fn pacing_can_be_set_from_scheme_and_from_the_command_line() {
    let churn = "(do ((i 0 (+ i 1))) ((= i 2000)) (make-list 100))
                 (show (figure 'cycles) (figure 'increments))";
    let run =
        |flags, setting| cekko(flags).program(&format!("{FIGURES} {setting} {churn}")).numbers();
    let [cycles, increments] = run("", "");
    assert!(cycles > 2);
    assert_eq!(run("--gc-min-sleep 64M", ""), [0, 0]);
    assert_eq!(run("", "(set-gc-pacing! 'min-sleep 64000000)"), [0, 0]);
    assert!(run("--gc-increment 100", "")[1] > increments * 3);
    assert!(run("--gc-min-sleep 1", "(set-gc-pacing! 'growth 0.1)")[0] > cycles * 3);
}
