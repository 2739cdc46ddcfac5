//! The profilers: switching them on and off, and their reports.
//!
//! The samples are taken in `machine/sampler.rs`. `clock` ticks for it, `table` and `flame` show
//! what it found, and `inspect/sites.rs` shows the sites of the objects that are still alive.

#[cfg_attr(target_family = "wasm", path = "polled_clock.rs")]
mod clock;
pub mod flame;
pub mod table;

use crate::heap::sites::Tally;
use crate::heap::stats::Probes;
use crate::inspect::tracking;
use crate::machine::engine::{Engine, Failure};
use crate::machine::report::Report;
use crate::machine::sampler::Sampler;
use crate::value::FaultKind;
use clock::Clock;
use web_time::{Duration, Instant};

/// What a profile counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Time,
    Allocation,
}

pub struct Profile {
    pub measure: Measure,
    /// Ticks, or bytes.
    pub tally: Tally,
    pub elapsed: Duration,
}

/// Runs `work` under a profiler. There is a profile even if that fails: it may have been stopped for
/// being slow.
pub fn record<T>(
    engine: &mut Engine,
    measure: Measure,
    work: impl FnOnce(&mut Engine) -> T,
) -> Result<(T, Profile), Failure> {
    fn tally(sampler: &mut Sampler, measure: Measure) -> &mut Option<Tally> {
        match measure {
            Measure::Time => &mut sampler.time,
            Measure::Allocation => &mut sampler.allocated,
        }
    }

    let ready = adjust(engine, |sampler| *tally(sampler, measure) = Some(Tally::default()));
    let clock = ready.and_then(|()| {
        (measure == Measure::Time).then(Clock::start).transpose().map_err(|error| {
            let message = format!("cannot start a thread for the profiler's clock: {error}");
            Box::new(Report::plain(FaultKind::Error, message))
        })
    });
    let started = Instant::now();
    let outcome = clock.map(|_ticking| work(engine));
    let (elapsed, mut taken) = (started.elapsed(), None);
    // If this is interrupted some probes stay, which does no harm to what the code does.
    let _ = adjust(engine, |sampler| taken = tally(sampler, measure).take());
    Ok((outcome?, Profile { measure, tally: taken.unwrap_or_default(), elapsed }))
}

/// Starts or stops recording where objects are made.
pub fn track_allocations(engine: &mut Engine, is_on: bool) -> Result<(), Failure> {
    engine.attempt(|cx, machine| {
        tracking::switch(cx, None, is_on).map(|()| machine.drop_idle_sampler(cx))
    })
}

/// Changes what the sampler tallies, and gives all code the probes for that.
fn adjust(engine: &mut Engine, change: impl FnOnce(&mut Sampler)) -> Result<(), Failure> {
    engine.attempt(|cx, machine| {
        let sampler = machine.sampler.get_or_insert_default();
        sampler.catch_up(cx);
        change(sampler);
        let bytes = sampler.allocated.as_ref().map(|_| Probes::Allocations);
        cx.host.gauges.profiling.set(bytes.or(sampler.time.as_ref().map(|_| Probes::Builtins)));
        let placed = tracking::place_probes(cx, None);
        machine.drop_idle_sampler(cx);
        placed
    })
}
