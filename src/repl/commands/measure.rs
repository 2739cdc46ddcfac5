//! `,time` and `,gc`

use web_time::{Duration, Instant};

use crate::heap::stats::Bytes;
use crate::inspect::columns::counted;
use crate::machine::engine::{Engine, Failure};
use crate::repl::debugger::watch::Watch;
use crate::repl::session::Session;

/// Figures that only grow, so that two readings tell what happened between them.
struct Reading {
    at: Instant,
    steps: u64,
    objects: u64,
    bytes: u64,
    cycles: u64,
    collecting: Duration,
}

impl Reading {
    fn of(engine: &Engine) -> Self {
        let (size, collector) = (engine.heap.size(), engine.host.gauges.collector.borrow());
        Reading {
            at: Instant::now(),
            steps: engine.host.gauges.steps.get(),
            objects: collector.freed_objects + size.objects as u64,
            bytes: collector.freed_bytes + size.bytes as u64,
            cycles: collector.cycles,
            collecting: collector.total_pause,
        }
    }
}

/// The figures are shown even if the form fails: it may have been stopped for being slow.
pub fn time(session: &mut Session, form: &str) -> Result<(), Failure> {
    session.begin(form)?;
    let before = Reading::of(session.engine);
    session.conclude_with(Watch::default(), Box::new(|session, ran| show(session, before, ran)))
}

fn show(
    session: &mut Session,
    before: Reading,
    outcome: Result<(), Failure>,
) -> Result<(), Failure> {
    let after = Reading::of(session.engine);
    let outcome = outcome.and_then(|()| session.show_result());
    session.say(&format!(
        "time       {}\nsteps      {}\nallocated  {} in {}\ncollector  {}, {}",
        span(after.at - before.at),
        after.steps - before.steps,
        Bytes(after.bytes.saturating_sub(before.bytes) as usize),
        counted(after.objects - before.objects, "object"),
        span(after.collecting - before.collecting),
        counted(after.cycles - before.cycles, "cycle"),
    ))?;
    outcome
}

pub fn collect(session: &mut Session, _: &str) -> Result<(), Failure> {
    let (started, before) = (Instant::now(), session.engine.heap.size());
    session.engine.collect_fully();
    session.engine.attempt(|cx, _| cx.check_interrupt())?;
    let (taken, live) = (started.elapsed(), session.engine.heap.size());
    session.say(&format!(
        "freed {} in {}; {} live in {}",
        Bytes(before.bytes.saturating_sub(live.bytes)),
        span(taken),
        Bytes(live.bytes),
        counted(live.objects as u64, "object"),
    ))
}

fn span(time: Duration) -> String {
    match time.as_secs_f64() {
        seconds @ 1.0.. => format!("{seconds:.3} s"),
        seconds => format!("{:.3} ms", seconds * 1000.0),
    }
}
