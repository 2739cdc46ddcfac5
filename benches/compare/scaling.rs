//! Costs that must not grow with the size of the problem: cekko against itself.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use crate::Result;
use crate::measure::{self, Job};
use crate::schemes::Scheme;

const DEEP: usize = 1_000_000;

pub fn report(cekko: &Scheme, work: &Path, runs: usize) -> Result<()> {
    // A child's peak memory is reported as at least this process's, so no long text is held.
    let job = |name: &str, pieces: &mut dyn Iterator<Item = String>| -> Result<Job> {
        let file = work.join(format!("scaling-{name}.scm"));
        let mut writer = BufWriter::new(File::create(&file)?);
        for piece in pieces {
            writer.write_all(piece.as_bytes())?;
        }
        writer.flush()?;
        Ok(Job {
            is_right: Box::new(|output| output.parse::<f64>().is_ok()),
            ..Job::printing("", cekko, work, file)
        })
    };
    println!("\n## Scaling\n\n| measure | small | large | ratio |\n|---|--:|--:|--:|");
    let row = |name: &str, seconds: Vec<Option<f64>>| match seconds[..] {
        [Some(small), Some(large)] => {
            println!("| {name} | {small:.3} s | {large:.3} s | {:.2} |", large / small);
            Ok(())
        }
        _ => Err(format!("{name}: a program failed")),
    };

    for (name, turn) in [("call/cc", "(call/cc (lambda (k) (k i)))"), ("a generator", "(next)")] {
        // A deep stack is also a large live heap, which makes all allocation dearer. The second
        // row gives both programs that heap, and so leaves only the depth.
        for (kept, beside) in [(0, ""), (DEEP, ", beside as much live data")] {
            let at = |name, depth, kept| job(name, &mut [at_depth(depth, kept, turn)].into_iter());
            let jobs = [at("shallow", 10, kept)?, at("deep", DEEP, 0)?];
            let own_time = |job: &Job| {
                (0..runs).filter_map(|_| job.run()?.output.parse().ok()).reduce(f64::min)
            };
            let title = format!("{name} at depth 10 and 1,000,000{beside}");
            row(&title, jobs.iter().map(own_time).collect())?;
        }
    }
    let jobs =
        [10, 1000].map(|size| job(&format!("{size}mb"), &mut [collection(size)].into_iter()));
    let own_time = |job: Result<Job>| job.ok()?.run()?.output.parse().ok();
    row("collect 100 million objects, in heaps of 10 MB and 1 GB", jobs.map(own_time).into())?;
    let jobs = [job("short", &mut definitions(5_000))?, job("long", &mut definitions(50_000))?];
    let seconds = measure::interleaved(&jobs, runs).into_iter().map(|sample| Some(sample?.seconds));
    Ok(row("read and compile 5,000 and 50,000 procedures", seconds.collect())?)
}

/// A program that prints the seconds that `turn` takes 3 million times, `depth` calls deep,
/// while a continuation of `kept` frames is alive.
fn at_depth(depth: usize, kept: usize, turn: &str) -> String {
    format!(
        "(define (measure)
           (define consumer #f)
           (define (producer ignored)
             (let loop () (call/cc (lambda (k) (set! producer k) (consumer 0))) (loop)))
           (define (next) (call/cc (lambda (k) (set! consumer k) (producer #f))))
           (let ((start (current-jiffy)))
             (do ((i 0 (+ i 1))) ((= i 3000000)) {turn})
             (/ (- (current-jiffy) start) (inexact (jiffies-per-second)))))
         (define (nest depth last) (if (= depth 0) (last) (+ 0.0 (nest (- depth 1) last))))
         (define kept (call/cc (lambda (leave) (nest {kept} (lambda () (call/cc leave))))))
         (display (nest {depth} measure))"
    )
}

/// A program that keeps a tree of this size, and prints the seconds that full collections take for 100 million
/// of its objects.
fn collection(megabytes: usize) -> String {
    let (pairs, cycles) = (megabytes * 31_250, 3200 / megabytes);
    format!(
        "(define (tree n) (and (> n 0) (cons (tree (quotient n 2)) (tree (quotient (- n 1) 2)))))
         (define kept (tree {pairs}))
         (gc)
         (define start (current-jiffy))
         (do ((i 0 (+ i 1))) ((= i {cycles})) (gc))
         (display (/ (* 1e8 (- (current-jiffy) start)) (jiffies-per-second) {pairs} {cycles}))"
    )
}

/// A program that defines `count` procedures and calls each once, which makes it compile.
fn definitions(count: usize) -> impl Iterator<Item = String> {
    let procedures = (0..count).map(|n| {
        format!(
            "(define (f{n} items)
               (let loop ((items items) (sum {n}))
                 (cond ((null? items) sum)
                       ((odd? (car items)) (loop (cdr items) (+ sum (car items))))
                       (else (loop (cdr items) (* sum 2))))))
             (set! total (+ total (f{n} '(1 2 3))))\n"
        )
    });
    ["(define total 0)\n".into()].into_iter().chain(procedures).chain(["(display total)".into()])
}
