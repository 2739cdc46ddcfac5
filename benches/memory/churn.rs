//! Loops that make and drop values of any size, and fragmentation, in cekko, Guile and Chez.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use wait4::Wait4;

use crate::measure::{Job, interleaved};
use crate::schemes::Scheme;
use crate::{Arguments, Bench, Result, megabytes, suite_file};

#[rustfmt::skip]
const MAKERS: [&str; 13] = [
    "make-list", "append", "reverse", "map", "vector->list", "make-vector", "vector-copy",
    "list->vector", "make-string", "string-append", "make-bytevector", "big-number", "string-port",
];

const SIZES: [u64; 3] = [2_000, 100_000, 1_000_000];

/// The elements that a loop makes in all.
const ELEMENTS: u64 = 10_000_000;

/// What `phases.scm` may leave resident, in megabytes.
const MOST_AFTER_PHASES: u64 = 320;

/// Prints the tables, and tells whether cekko kept within its targets for memory.
pub fn report(bench: &Bench, arguments: &Arguments) -> Result<bool> {
    if let Some(name) = arguments.names.iter().find(|name| !MAKERS.contains(&name.as_str())) {
        return Err(format!("no maker is called {name}; there are {}", MAKERS.join(", ")).into());
    }
    let peers = if arguments.alone { vec![] } else { vec!["guile".into(), "chez".into()] };
    let schemes = Scheme::available(&bench.cekko, Some(&peers));
    let headings = schemes[1..].iter().map(|it| format!(" {0}, MB | time / {0} |", it.name));
    println!(
        "| maker | size | allowed, MB | cekko, MB | at ten times the turns |{}",
        headings.collect::<String>()
    );
    println!("|---|--:|--:|--:|--:|{}", "--:|--:|".repeat(schemes.len() - 1));

    let (mut is_within, mut ratios) = (true, vec![Vec::new(); schemes.len()]);
    let is_wanted =
        |maker: &&str| arguments.names.is_empty() || arguments.names.iter().any(|it| it == maker);
    for maker in MAKERS.into_iter().filter(is_wanted) {
        for size in arguments.size.map_or(SIZES.into(), |size| vec![size]) {
            let turns = (ELEMENTS / size).max(10);
            let input = bench.work.join("churn.input");
            fs::write(&input, format!("{maker} {size} {turns}\n"))?;
            let job = |scheme| {
                Ok(Job { input: Some(input.clone()), ..job(bench, scheme, "churn.scm", "done")? })
            };
            let samples =
                interleaved(&schemes.iter().map(job).collect::<Result<Vec<_>>>()?, arguments.runs);
            let ours =
                samples[0].as_ref().ok_or_else(|| format!("{maker} failed at size {size}"))?;
            let (longer, allowed) = peak_and_allowance(bench, maker, size, turns * 10)?;
            is_within &= ours.peak_bytes.max(longer) <= allowed;
            let peaks =
                [allowed, ours.peak_bytes, longer].map(|it| format!(" {:.0} |", megabytes(it)));
            print!("| {maker} | {size} |{}", peaks.concat());
            for (sample, ratios) in samples.iter().zip(&mut ratios).skip(1) {
                let Some(theirs) = sample else {
                    print!(" failed | |");
                    continue;
                };
                ratios.push((ours.seconds / theirs.seconds).ln());
                print!(
                    " {:.0} | {:.2} |",
                    megabytes(theirs.peak_bytes),
                    ours.seconds / theirs.seconds
                );
            }
            println!();
        }
    }
    let mean = |logs: &Vec<f64>| {
        format!(" | {:.2} |", (logs.iter().sum::<f64>() / logs.len() as f64).exp())
    };
    println!("| **geometric mean** | | | | |{}", ratios[1..].iter().map(mean).collect::<String>());
    Ok((!arguments.names.is_empty() || report_phases(bench, &schemes)?) && is_within)
}

/// cekko's peak resident bytes, and three times the live data and one value, plus 32 MB.
fn peak_and_allowance(bench: &Bench, maker: &str, size: u64, turns: u64) -> Result<(u64, u64)> {
    let input = bench.work.join("churn.input");
    fs::write(&input, format!("{maker} {size} {turns}\n"))?;
    let mut child = Command::new(&bench.cekko)
        .args(["--gc-log", "/dev/stderr", "-e", "(gc)"])
        .arg(suite_file("churn.scm"))
        .stdin(fs::File::open(input)?)
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()?;
    // Linux counts a parent's peak memory into that of its child, so the log is not kept.
    let log = BufReader::new(child.stderr.take().ok_or("no pipe from the standard error")?);
    let last = log.lines().map_while(|line| line.ok()).last().unwrap_or_default();
    let ended = child.wait4()?;
    if !ended.status.success() {
        return Err(format!("{maker} failed at size {size}, with {}: {last}", ended.status).into());
    }
    let record: serde_json::Value = serde_json::from_str(&last)?;
    let [live, allocated] =
        ["live_bytes", "allocated_bytes"].map(|name| record[name].as_u64().unwrap_or_default());
    Ok((ended.rusage.maxrss, 3 * (live + (allocated - live) / turns) + (32 << 20)))
}

fn report_phases(bench: &Bench, schemes: &[Scheme]) -> Result<bool> {
    println!("\n| Scheme | resident after phases.scm, MB |\n|---|--:|");
    let mut is_within = true;
    for scheme in schemes {
        let sample = job(bench, scheme, "phases.scm", "survivors")?.run();
        let resident: Option<u64> = sample.and_then(|it| it.output.split(' ').next()?.parse().ok());
        is_within &= scheme.name != "cekko" || resident.is_some_and(|it| it <= MOST_AFTER_PHASES);
        println!("| {} | {} |", scheme.name, resident.map_or("failed".into(), |it| it.to_string()));
    }
    Ok(is_within)
}

/// A job for one of the suite's scripts, whose output must have `ending` at its end.
fn job(bench: &Bench, scheme: &Scheme, script: &str, ending: &'static str) -> Result<Job> {
    let file = bench.work.join(format!("{}.{script}", scheme.name));
    let text = scheme.adapt(&fs::read_to_string(suite_file(script))?);
    // An unchanged file keeps its date, so Guile need not compile it again.
    if fs::read_to_string(&file).ok().as_ref() != Some(&text) {
        fs::write(&file, text)?;
    }
    let is_right = Box::new(move |output: &str| output.trim_end().ends_with(ending));
    Ok(Job { is_right, ..Job::printing("", scheme, &bench.work, file) })
}
