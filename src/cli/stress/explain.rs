//! What is alive at one moment of a run, and what of that is more than at another.

use serde::{Deserialize, Serialize};

use super::measure::Checkpoint;
use super::run::{Run, Stage};
use crate::expand::catalog;
use crate::inspect::holdings::{self, Gain, Holding};
use crate::inspect::reachable::Reachable;
use crate::inspect::sites;
use crate::machine::Stop;
use crate::machine::engine::Failure;
use crate::profile::{self, flame};
use crate::value::Value;

/// The most causes that are given, and the least part of the growth that one must have.
const MOST_CAUSES: usize = 8;
const LEAST_SHARE: usize = 100;

const HOLDER_ROWS: usize = 20;

#[derive(Default, Serialize, Deserialize)]
pub struct Census {
    pub holdings: Vec<Holding>,
    /// What has grown, largest first.
    pub causes: Vec<Cause>,
    /// The largest of all that is alive.
    pub largest: Vec<Gain>,
    pub flame: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Cause {
    pub gain: Gain,
    pub path: Vec<String>,
}

/// Tracks allocation with a sample about every `gap` bytes, up to a `moment` that an earlier run had
/// or else to the end. Tells whether an evaluation is still under way then.
pub fn replay(run: &mut Run, moment: Option<Checkpoint>, gap: usize) -> Result<bool, Failure> {
    profile::track_allocations(run.engine(), true)?;
    run.engine().enter(|_, machine| machine.sampler.get_or_insert_default().widest_gap = gap);
    let (steps, live) = moment.map_or((u64::MAX, 0), |it| (it.steps, it.live));
    loop {
        let left = steps.saturating_sub(run.steps());
        let stage = run.advance(left)?;
        // One step may allocate any amount, and the moment may have been after that. The same frames
        // take more room or less, by how they were frozen.
        let (active, _) = run.engine().enter(|_, machine| machine.stack_bytes());
        let has_come =
            run.steps() >= steps && run.engine().heap.size().bytes + active >= live / 4 * 3;
        if has_come || stage == Stage::Ended {
            return Ok(stage == Stage::Running);
        }
    }
}

/// Counts what is alive, and compares that with `before`. An evaluation that `is_running` can go on.
pub fn census(
    run: &mut Run,
    is_running: bool,
    before: &[Holding],
    draws: bool,
) -> Result<Census, Failure> {
    run.engine().collect_fully();
    let calls =
        run.engine().enter(|cx, machine| match is_running.then(|| machine.suspend(cx)) {
            Some(Ok(calls)) => {
                let resume = catalog::builtin(cx, "%resume").into();
                machine.start(cx, resume, &[calls.into(), Value::UNSPECIFIED]);
                Ok(Some(crate::value::pin::Pin::new(cx, calls.into())))
            }
            Some(Err(Stop::Failed(failure))) => Err(failure),
            // All that was left to do was to end.
            Some(Err(_)) => {
                machine.start(cx, catalog::builtin(cx, "list").into(), &[]);
                Ok(None)
            }
            None => Ok(None),
        })?;
    run.engine().attempt(|cx, _| {
        // While it is pinned, the host would count as a holder of all that the calls hold.
        let calls = calls.and_then(|pin| pin.get(cx)?.to());
        cx.forget_released_pins();
        let reach = Reachable::new(cx, calls)?;
        let holdings = holdings::count(&reach, &|_| true)?;
        let gains = holdings::gains(before, &holdings);
        let least = gains.iter().map(|gain| gain.bytes).sum::<usize>() / LEAST_SHARE;
        let gains = gains.into_iter().take(MOST_CAUSES).filter(|gain| gain.bytes > least);
        let causes = gains.map(|gain| gain.path(&reach).map(|path| Cause { gain, path }));
        let largest = holdings::gains(&[], &holdings).into_iter().take(HOLDER_ROWS).collect();
        let tally = draws.then(|| sites::tally(&reach)).transpose()?;
        let flame = tally.and_then(|tally| flame::still(&tally, "bytes").ok());
        Ok(Census { causes: causes.collect::<Result<_, _>>()?, holdings, largest, flame })
    })
}
