//! The test for leaks: a script must keep no more alive at a larger size.
//!
//! It runs at its size and at ten times that. If something has grown, larger sizes tell whether that
//! goes on. Two of the runs are then made again with tracking, up to the moments that differed.

use super::explain::Census;
use super::measure::Figures;
use super::progress::Progress;
use super::report::{Finding, Growth};
use super::script::Script;
use super::verdict::{Trend, Verdict};
use super::worker::{Count, Job, Trouble};
use crate::inspect::columns::grouped;
use crate::machine::sampler::USUAL_GAP;

/// What a script's size is multiplied by for as long as there is doubt, or the runs are cheap.
const FURTHER_SCALES: [u64; 3] = [20, 50, 100];

/// After a run within these, a larger size costs little.
const CHEAP_STEPS: u64 = 2_000_000;
const CHEAP_BYTES: u64 = 32 << 20;
const CHEAP_LIVE: usize = 8 << 20;

/// The samples that should fall on what has grown, and the most that a run should take.
const SAMPLES_WANTED: usize = 1000;
const MOST_SAMPLES: u64 = 1_000_000;

pub fn examine(script: &Script, draws: bool, progress: &Progress) -> Finding {
    let mut finding = Finding::new(script.to_string(), script.unit());
    let examiner = Examiner { script, draws, progress };
    if let Err(message) = examiner.climb(&mut finding.runs) {
        return Finding { verdict: Verdict::Failed, error: Some(message), ..finding };
    }
    let trend = Trend { runs: &finding.runs, keeps: script.keeps };
    finding.verdict = trend.verdict();
    if finding.verdict != Verdict::Ok || draws {
        let (growth, census) = examiner.explain(&trend, finding.verdict);
        finding.growth = Some(growth).filter(|_| finding.verdict != Verdict::Ok);
        match census {
            Ok(census) => finding.census = census,
            Err(message) => finding.error = Some(message),
        }
    }
    finding.chart = finding.runs.last_mut().and_then(|run| run.chart.take());
    finding
}

struct Examiner<'a> {
    script: &'a Script,
    draws: bool,
    progress: &'a Progress,
}

impl Examiner<'_> {
    fn job(&self, size: u64, count: Option<Count>) -> Job {
        Job { script: self.script.clone(), size, draws: self.draws, count }
    }

    fn measure(&self, size: u64) -> Result<Figures, Trouble> {
        self.job(size, None).run(self.progress).map(|answer| answer.figures)
    }

    /// Adds runs of ever larger sizes, until their trend is clear.
    fn climb(&self, runs: &mut Vec<Figures>) -> Result<(), String> {
        let size = self.script.size;
        runs.push(self.measure(size).map_err(at(size))?);
        match self.measure(size * 10) {
            Ok(large) => runs.push(large),
            // What has filled the heap can be seen to grow at a smaller size too.
            Err(trouble) => {
                let smaller = (trouble.is_out_of_memory && size >= 10).then_some(size / 10);
                runs.splice(..0, smaller.and_then(|size| self.measure(size).ok()));
                let trend = Trend { runs, keeps: self.script.keeps };
                let is_explained = runs.len() == 2 && trend.is_growing();
                return if is_explained { Ok(()) } else { Err(at(size * 10)(trouble)) };
            }
        }
        loop {
            let trend = Trend { runs, keeps: self.script.keeps };
            let [_, last] = trend.last_pair();
            let is_cheap = last.steps < CHEAP_STEPS
                && last.allocated_bytes < CHEAP_BYTES
                && last.peak.live < CHEAP_LIVE;
            let is_clear = !trend.is_growing() || (trend.is_steady() && !is_cheap);
            let next = FURTHER_SCALES.into_iter().find(|scale| size * scale > last.size);
            let Some(scale) = next.filter(|_| !is_clear) else { return Ok(()) };
            // The script was not written for this size, so a failure is not held against it.
            let Ok(run) = self.measure(size * scale) else { return Ok(()) };
            runs.push(run);
        }
    }

    fn explain(&self, trend: &Trend, verdict: Verdict) -> (Growth, Result<Census, String>) {
        let [before, large] = trend.last_pair();
        let small = if verdict.is_bad() { before } else { &trend.runs[0] };
        let moment = |run: &Figures| match verdict {
            Verdict::Fragmentation => run.most_wasted,
            _ if trend.shows_at_end() => run.end,
            _ => run.peak,
        };
        let growth = Growth {
            from: small.size as f64,
            to: large.size as f64,
            live: [small, large].map(|run| moment(run).live),
            resident: [small, large].map(|run| match verdict {
                Verdict::Fragmentation if !trend.wastes() => run.peak_resident_bytes,
                _ => moment(run).resident,
            }),
        };
        let wanted = if verdict == Verdict::Ok { growth.live[1] } else { growth.bytes() };
        let least = (large.allocated_bytes / MOST_SAMPLES) as usize;
        let gap = (wanted / SAMPLES_WANTED).max(least).min(USUAL_GAP);
        let count = |run: &Figures, before| {
            let moment =
                Some(moment(run)).filter(|it| it.steps < run.end.steps || it.live > run.end.live);
            let job = self.job(run.size, Some(Count { moment, gap, before }));
            job.run(self.progress).map(|answer| answer.census).map_err(at(run.size))
        };
        let before = match verdict {
            Verdict::Ok => Ok(Vec::new()),
            _ => count(small, Vec::new()).map(|census| census.holdings),
        };
        let census = before.and_then(|before| count(large, before));
        (growth, census)
    }
}

fn at(size: u64) -> impl Fn(Trouble) -> String {
    move |trouble| format!("at size {}:\n{}", grouped(size as usize), trouble.message)
}
