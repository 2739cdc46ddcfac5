//! The figures of one run.
//!
//! Live data is read at *checkpoints*, after a full collection, so it is exact and the same in every
//! run. They thin out as the steps add up, and so cost a bounded multiple of the last of them.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::run::{Run, Stage};
use crate::cli::plot::timeline::Timeline;
use crate::cli::plot::{chart, records};
use crate::heap::{Log, resident};
use crate::machine::engine::{Engine, Failure};

/// The steps between two checkpoints are this part of the steps so far, or of the live objects, give
/// or take a half so that no loop can keep step with them.
const SPACING: u64 = 24;
const LEAST_STEPS: u64 = 200;

/// A heap that is this much over three times the most live data must have gained some in one step.
const SUDDEN_BYTES: usize = 6 << 20;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Checkpoint {
    pub steps: u64,
    /// On the heap, and with the frames that are not.
    pub heap: usize,
    pub live: usize,
    pub stack: usize,
    pub resident: usize,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Figures {
    pub size: u64,
    pub seconds: f64,
    pub steps: u64,
    pub allocated_bytes: u64,
    pub peak_heap_bytes: usize,
    pub peak_resident_bytes: usize,
    /// Half of the increments, 99%, 99.9% and all of them took no longer than these.
    pub pauses_ns: [u64; 4],
    /// Where most was alive, and where most was resident beyond that.
    pub peak: Checkpoint,
    pub most_wasted: Checkpoint,
    pub end: Checkpoint,
    /// The least that was alive in the last quarter of the steps.
    pub floor: usize,
    /// The furthest that the live data fell.
    pub swing: usize,
    pub chart: Option<String>,
}

/// One stretch of a soak.
#[derive(Serialize)]
pub struct Period {
    pub seconds: f64,
    pub rounds: u64,
    pub cycles: u64,
    pub least_live_bytes: usize,
    pub resident_bytes: usize,
    pub longest_pause_ns: u64,
    #[serde(skip)]
    pub least_stack_bytes: usize,
}

impl Checkpoint {
    pub fn take(engine: &mut Engine) -> Self {
        engine.collect_fully();
        let (active, frozen) = engine.enter(|_, machine| machine.stack_bytes());
        let (steps, heap) = (engine.host.gauges.steps.get(), engine.heap.size().bytes);
        let resident = resident::bytes().unwrap_or_default();
        Checkpoint { steps, heap, live: heap + active, stack: active + frozen, resident }
    }

    pub fn wasted(&self) -> usize {
        self.resident.saturating_sub(self.live)
    }
}

/// The collector's log, boiled down as it is written.
#[derive(Clone, Default)]
pub struct Recorder(pub Rc<RefCell<Timeline>>);

impl Recorder {
    pub fn attach(engine: &mut Engine) -> Self {
        let recorder = Recorder::default();
        engine.heap.log = Some(Log::new(recorder.clone()));
        recorder
    }

    pub fn chart(&self, title: &str) -> String {
        chart::draw(title, &self.0.borrow())
    }
}

/// The log writes only whole lines.
impl Write for Recorder {
    fn write(&mut self, lines: &[u8]) -> io::Result<usize> {
        let read = records::read(lines, |record| self.0.borrow_mut().add(record));
        read.map(|_| lines.len()).map_err(|_| io::ErrorKind::InvalidData.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Runs to the end. With a `title`, the figures come with a chart.
pub fn measure(run: &mut Run, size: u64, title: Option<&str>) -> Result<Figures, Failure> {
    let (started, recorder) = (Instant::now(), Recorder::attach(run.engine()));
    let (mut checkpoints, mut random) = (Vec::new(), fastrand::Rng::with_seed(1));
    let (mut due, mut most, mut swing) = (LEAST_STEPS, 0, 0);
    let end = loop {
        let left = due.saturating_sub(run.steps());
        let has_ended = run.advance(left)? == Stage::Ended;
        let is_sudden = run.engine().heap.size().bytes > 3 * most + SUDDEN_BYTES;
        if !has_ended && !is_sudden && run.steps() < due {
            continue;
        }
        let now = Checkpoint::take(run.engine());
        // The engine notices the limit when one of its own cycles ends, and checkpoints forestall those.
        run.engine().attempt(|cx, _| match now.heap > cx.options().limits.heap {
            true => Err(cx.heap_exhausted()),
            false => Ok(()),
        })?;
        most = now.live.max(most);
        swing = swing.max(most - now.live);
        checkpoints.push(now);
        if has_ended {
            break now;
        }
        let gap = LEAST_STEPS.max(now.steps.max(run.engine().heap.size().objects as u64) / SPACING);
        due = now.steps + gap / 2 + random.u64(..=gap);
    };
    run.flush()?;

    let (stats, timeline) = (run.engine().host.gauges.collector.borrow(), recorder.0.borrow());
    let most_by = |key: fn(&Checkpoint) -> usize| checkpoints.iter().copied().max_by_key(key);
    let late = checkpoints.iter().filter(|it| it.steps >= end.steps / 4 * 3);
    Ok(Figures {
        size,
        seconds: started.elapsed().as_secs_f64(),
        steps: end.steps,
        allocated_bytes: stats.freed_bytes + end.heap as u64,
        peak_heap_bytes: stats.peak_bytes,
        peak_resident_bytes: most_by(|it| it.resident).unwrap_or(end).resident,
        pauses_ns: [500, 990, 999, 1000].map(|it| timeline.increment_quantile(it).unwrap_or(0)),
        peak: most_by(|it| it.live).unwrap_or(end),
        most_wasted: most_by(Checkpoint::wasted).unwrap_or(end),
        end,
        floor: late.map(|it| it.live).min().unwrap_or(end.live),
        swing,
        chart: title.map(|title| recorder.chart(title)),
    })
}
