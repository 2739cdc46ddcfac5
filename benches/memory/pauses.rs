//! The pause benchmark: `stress/pause.scm` beside each shape of live heap, in cekko and in Guile.
//!
//! The program times itself, so a pause is whatever it would feel, whoever is to blame.

use std::fs;
use std::time::{Duration, Instant};

use crate::measure::Job;
use crate::schemes::Scheme;
use crate::{Arguments, Bench, Result, suite_file};

const SHAPES: [(&str, u64); 7] = [
    ("list", 5_000_000),
    ("vector", 5_000_000),
    ("hash-table", 5_000_000),
    ("continuation", 1_000_000),
    ("symbols", 1_000_000),
    ("weak-boxes", 1_000_000),
    ("weak-table", 1_000_000),
];

/// The passes that the program makes, in order.
const PASSES: [&str; 2] = ["left alone", "written to"];

/// For each pass, the 99.9th percentile and the longest gap, in microseconds.
type Gaps = [[u64; 2]; PASSES.len()];

/// Prints the table, and tells whether cekko finished every run.
pub fn report(bench: &Bench, arguments: &Arguments) -> Result<bool> {
    let names = SHAPES.map(|(name, _)| name);
    if let Some(name) = arguments.names.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no shape is called {name}; there are {}", names.join(", ")).into());
    }
    let peers = if arguments.alone { vec![] } else { vec!["guile".to_owned()] };
    let schemes = Scheme::available(&bench.cekko, Some(&peers));
    println!(
        "| shape | size | heap | cekko 99.9%, ms | cekko longest | Guile 99.9% | Guile longest \
         | ratio of longest |\n|---|--:|---|--:|--:|--:|--:|--:|"
    );
    let mut finished = true;
    for (shape, size) in SHAPES {
        if !arguments.names.is_empty() && !arguments.names.iter().any(|name| name == shape) {
            continue;
        }
        for scale in &arguments.scales {
            let size = arguments.size.unwrap_or(size).saturating_mul(*scale);
            let gaps = best_gaps(bench, &schemes, shape, size, arguments.runs)?;
            finished &= gaps[0].is_some();
            for (pass, title) in PASSES.iter().enumerate() {
                let of = |scheme: usize| Some(gaps.get(scheme).copied()??[pass]);
                let ratio = of(0).zip(of(1)).map(|(ours, theirs)| theirs[1] / ours[1].max(1));
                let ratio = ratio.map_or("-".into(), |ratio| ratio.to_string());
                let (ours, theirs) = (cells(of(0)), cells(of(1)));
                println!("| {shape} | {size} | {title} | {ours} | {theirs} | {ratio} |");
            }
        }
    }
    let stall = (0..arguments.runs).map(|_| longest_stall()).min().unwrap_or_default();
    println!("\nA loop that only reads the clock was stopped for {stall:.2?}.");
    Ok(finished)
}

/// The longest gap in a pass of about the usual length that does nothing: the machine's own share.
fn longest_stall() -> Duration {
    let started = Instant::now();
    let (mut before, mut longest) = (started, Duration::ZERO);
    while before - started < Duration::from_secs(2) {
        let now = Instant::now();
        (before, longest) = (now, longest.max(now - before));
    }
    longest
}

/// The least of each figure over all runs, for each Scheme. They take turns, so that a busy spell
/// falls on both.
fn best_gaps(
    bench: &Bench,
    schemes: &[Scheme],
    shape: &str,
    size: u64,
    runs: usize,
) -> Result<Vec<Option<Gaps>>> {
    // A round makes 100 pairs, so each pass makes garbage enough for a few cycles.
    let rounds = (size / 16).max(200_000);
    let input = bench.work.join("pause.input");
    fs::write(&input, format!("{shape} {size} {rounds}\n"))?;
    let mut best = vec![None::<Gaps>; schemes.len()];
    for _ in 0..runs {
        for (scheme, best) in schemes.iter().zip(&mut best) {
            let job = Job {
                scheme: scheme.clone(),
                work: bench.work.clone(),
                file: suite_file("pause.scm"),
                input: Some(input.clone()),
                is_right: Box::new(|output| parse(output).is_some()),
                warm: true,
                first: Default::default(),
            };
            let Some(gaps) = job.run().and_then(|sample| parse(&sample.output)) else {
                eprintln!("{} failed beside {shape} of size {size}", scheme.name);
                continue;
            };
            let least = best.get_or_insert(gaps).as_flattened_mut();
            least.iter_mut().zip(gaps.as_flattened()).for_each(|(old, &new)| *old = new.min(*old));
        }
    }
    Ok(best)
}

fn parse(output: &str) -> Option<Gaps> {
    let mut numbers = output.split_whitespace().map(str::parse);
    let mut pass = || Some([numbers.next()?.ok()?, numbers.next()?.ok()?]);
    Some([pass()?, pass()?])
}

fn cells(gaps: Option<[u64; 2]>) -> String {
    let milliseconds = |gap| format!("{:.2}", gap as f64 / 1e3);
    gaps.map_or("- | -".into(), |gaps| gaps.map(milliseconds).join(" | "))
}
