//! What a session tells the page. Both are built together, so this JSON has no version.

use serde::Serialize;

use crate::machine::engine::Engine;
use crate::machine::report::Report;
use crate::value::FaultKind;

/// The name that messages give the text in the editor.
pub const PROGRAM: &str = "program.scm";

pub fn json(news: &impl Serialize) -> String {
    serde_json::to_string(news).expect("news is plain data")
}

#[derive(Serialize)]
pub struct News {
    pub state: State,
    pub text: Vec<Text>,
    pub failure: Option<Mistake>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    Idle,
    Running,
    /// The program waits for a line of input.
    Reading,
    /// It has called `exit`.
    Ended,
}

#[derive(Serialize)]
#[serde(tag = "kind", content = "text", rename_all = "lowercase")]
pub enum Text {
    Output(String),
    Warning(String),
}

#[derive(Serialize)]
pub struct Mistake {
    message: String,
    /// Where the editor is to mark it.
    place: Option<Place>,
}

/// Lines and columns start at 1. Columns and the length count characters.
#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
    length: usize,
}

impl Mistake {
    pub fn of(report: &Report) -> Self {
        let excerpt = report.excerpt.as_ref().filter(|it| it.location.file == PROGRAM);
        let place = excerpt.filter(|_| report.kind != FaultKind::Interrupt).map(|it| Place {
            line: it.location.line,
            column: it.location.column,
            length: it.blamed.chars().count(),
        });
        Mistake { message: report.message.clone(), place }
    }
}

/// One point of the chart.
#[derive(Serialize)]
pub struct HeapSample {
    bytes: usize,
    /// As of the last cycle.
    live: usize,
    cycles: u64,
    /// The program may have changed this.
    growth: f64,
    /// The milliseconds that the collector has taken so far.
    paused: f64,
}

impl HeapSample {
    pub fn of(engine: &Engine) -> Self {
        let stats = engine.host.gauges.collector.borrow();
        HeapSample {
            bytes: engine.heap.size().bytes,
            live: stats.reachable_bytes,
            cycles: stats.cycles,
            growth: engine.host.gauges.pacing.get().growth,
            paused: stats.total_pause.as_secs_f64() * 1000.0,
        }
    }
}
