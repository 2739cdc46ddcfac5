//! What was found, as text and as JSON.
//!
//! `docs/leaks.md` describes the JSON. A field may be added within a version, but none may be removed
//! or change its meaning.

use serde_json::{Value, json};

use super::explain::{Cause, Census};
use super::measure::{Figures, Period};
use super::verdict::Verdict;
use crate::heap::stats::Bytes;
use crate::inspect::columns::{self, Align, grouped};
use crate::inspect::growth::{held_through, per_unit};
use crate::inspect::sites::ESTIMATE;

const VERSION: u32 = 1;

/// How many holders have their paths shown.
const MOST_PATHS: usize = 3;

pub struct Finding {
    pub name: String,
    pub verdict: Verdict,
    pub runs: Vec<Figures>,
    pub periods: Vec<Period>,
    /// What `growth` is counted in.
    pub unit: &'static str,
    pub growth: Option<Growth>,
    pub census: Census,
    pub chart: Option<String>,
    pub error: Option<String>,
}

/// The two moments that the causes lie between, and the bytes at each.
pub struct Growth {
    pub from: f64,
    pub to: f64,
    pub live: [usize; 2],
    pub resident: [usize; 2],
}

impl Growth {
    pub fn bytes(&self) -> usize {
        self.live[1].saturating_sub(self.live[0])
    }

    fn rate(&self, bytes: usize) -> f64 {
        bytes as f64 / (self.to - self.from)
    }
}

impl Finding {
    pub fn new(name: String, unit: &'static str) -> Self {
        let (runs, periods, growth, census, chart, error) = Default::default();
        Finding { name, verdict: Verdict::Ok, runs, periods, unit, growth, census, chart, error }
    }

    /// The verdict in a sentence or two.
    pub fn summary(&self) -> Option<String> {
        let (growth, unit) = (self.growth.as_ref()?, self.unit);
        let [from, to] = [growth.from, growth.to].map(|it| grouped(it.round() as usize));
        let at = if unit == "unit of size" { "size" } else { unit };
        let span =
            |[a, b]: [usize; 2]| format!("{} at {at} {from}, {} at {to}", Bytes(a), Bytes(b));
        let (rate, live) = (per_unit(growth.rate(growth.bytes())), span(growth.live));
        Some(match self.verdict {
            Verdict::LevelsOff => {
                format!("live data grows and then levels off, as a cache does: {live}")
            }
            Verdict::GrowingStack => {
                format!("a call that is no tail call keeps {rate} for each {unit}: {live}")
            }
            Verdict::Fragmentation => format!(
                "resident memory grows far more than live data: {}\n\
                 live data is {live}; a few survivors can keep many pages from being given back",
                span(growth.resident)
            ),
            _ => format!("{rate} for each {unit}: {live}"),
        })
    }

    pub fn causes(&self) -> &[Cause] {
        if self.growth.is_some() { &self.census.causes } else { &[] }
    }

    /// A cause's share of the growth. A cache has a size, and not a rate.
    pub fn amount(&self, cause: &Cause) -> String {
        match &self.growth {
            Some(growth) if self.verdict.is_bad() => per_unit(growth.rate(cause.gain.bytes)),
            _ => Bytes(cause.gain.bytes).to_string(),
        }
    }

    pub fn amount_head(&self) -> &'static str {
        if self.verdict.is_bad() { "each" } else { "in all" }
    }

    fn explanation(&self) -> Option<String> {
        let mut body = self.summary().or_else(|| self.error.clone())? + "\n";
        let causes = self.causes();
        if !causes.is_empty() {
            let rows = causes.iter().map(|cause| {
                let [kind, site, holder] = cause.gain.cells();
                [self.amount(cause), kind, if site.is_empty() { "?".into() } else { site }, holder]
            });
            let [kind, site, holder] = ["type", "made at", "held by"].map(|it| (it, Align::Left));
            body += &columns::table([(self.amount_head(), Align::Right), kind, site, holder], rows);
            let is_first = |&(at, cause): &(usize, &Cause)| {
                causes[..at].iter().all(|it| it.gain.holder != cause.gain.holder)
            };
            let firsts = causes.iter().enumerate().filter(is_first).take(MOST_PATHS);
            body.extend(firsts.map(|(_, cause)| held_through(&cause.path)));
            body += &format!("the split by place is {ESTIMATE}\n");
        }
        body.extend(
            self.error.iter().filter(|_| self.growth.is_some()).map(|it| it.clone() + "\n"),
        );
        let body: String = body.lines().map(|line| format!("  {line}\n")).collect();
        Some(format!("\n{}: {}\n{body}", self.name, self.verdict.name()))
    }

    /// Its line in the table, from the first two runs.
    fn row(&self) -> [String; 11] {
        let mut row = <[String; 11]>::default();
        if let [small, large, ..] = &self.runs[..] {
            let sizes = [small.peak_resident_bytes, large.peak_resident_bytes];
            let sizes = sizes.into_iter().chain([small.peak.live, large.peak.live]);
            let megabytes = |bytes: f64| bytes / f64::from(1 << 20);
            let cells = sizes
                .map(|bytes| format!("{:.1}", megabytes(bytes as f64)))
                .chain([format!("{:.0}", megabytes(large.allocated_bytes as f64) / large.seconds)])
                .chain(large.pauses_ns.map(|ns| match ns {
                    0 => "-".into(),
                    _ => format!("{:.3}", ns as f64 / 1e6),
                }));
            row[1..].iter_mut().zip(cells).for_each(|(place, cell)| *place = cell);
        }
        (row[0], row[10]) = (self.name.clone(), self.verdict.name().into());
        row
    }

    fn json(&self) -> Value {
        let runs = self.runs.iter().map(|run| {
            let [median, p99, p999, longest] = run.pauses_ns;
            json!({
                "size": run.size, "seconds": run.seconds, "steps": run.steps,
                "allocated_bytes": run.allocated_bytes, "peak_live_bytes": run.peak.live,
                "final_live_bytes": run.end.live, "peak_heap_bytes": run.peak_heap_bytes,
                "peak_resident_bytes": run.peak_resident_bytes,
                "pause_ns": { "median": median, "p99": p99, "p999": p999, "longest": longest },
            })
        });
        let growth = self.growth.as_ref().map(|growth| {
            let causes = self.causes().iter().map(|Cause { gain, path }| {
                let (place, procedure) = gain.site.clone().unzip();
                json!({
                    "type": gain.kind, "objects": gain.objects, "bytes": gain.bytes,
                    "bytes_per_unit": growth.rate(gain.bytes), "made_at": place,
                    "procedure": procedure, "holder": gain.holder, "path": path,
                })
            });
            json!({
                "unit": self.unit, "from": growth.from, "to": growth.to, "live_bytes": growth.live,
                "resident_bytes": growth.resident, "bytes_per_unit": growth.rate(growth.bytes()),
                "causes": Value::from_iter(causes),
            })
        });
        json!({
            "name": self.name, "verdict": self.verdict, "runs": Value::from_iter(runs),
            "periods": self.periods, "growth": growth, "error": self.error,
        })
    }
}

pub fn text(findings: &[Finding]) -> String {
    let mut text = String::new();
    if findings.iter().any(|it| it.runs.len() > 1) {
        let heads = [
            ["", "resident", "MB", "live", "MB", "allocated", "pause", "ms", "", "", ""],
            ["script", "1x", "10x", "1x", "10x", "MB/s", "50%", "99%", "99.9%", "max", ""],
        ];
        let mut aligns = [Align::Right; 11];
        (aligns[0], aligns[10]) = (Align::Left, Align::Left);
        let rows = heads.map(|row| row.map(String::from)).into_iter();
        text += &columns::lay_out(aligns, rows.chain(findings.iter().map(Finding::row)).collect());
    }
    text.extend(findings.iter().filter_map(Finding::explanation));
    for it in findings.iter().filter(|it| it.unit == "load" && it.verdict == Verdict::Ok) {
        text += &format!(
            "\n{} has no `;; size:` line, so it was only loaded again and again\n",
            it.name
        );
    }
    let bad = findings.iter().filter(|it| it.verdict.is_bad()).count();
    format!(
        "{}\n{} ok, {bad} leaked or failed\n",
        text.trim_start_matches('\n'),
        findings.len() - bad
    )
}

pub fn json(findings: &[Finding]) -> String {
    let scripts = Value::from_iter(findings.iter().map(Finding::json));
    let is_ok = !findings.iter().any(|it| it.verdict.is_bad());
    format!("{:#}\n", json!({ "version": VERSION, "ok": is_ok, "scripts": scripts }))
}
