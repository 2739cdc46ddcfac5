//! Clocks.

use std::sync::LazyLock;

use web_time::{Duration, Instant, SystemTime};

use super::declare::builtins;
use crate::limits::Activity;
use crate::port::wait::TICK;
use crate::value::{Cx, Fault, Outcome, Value};

builtins! {
    "scheme time" {
        "current-second" () => |_| current_second(), "The seconds since 1970 began, as a float.";
        "current-jiffy" () => |_| elapsed().as_micros() as i64,
            "The microseconds since a moment in this run. It never goes back.";
        "jiffies-per-second" () => |_| 1_000_000_i64, "The number of jiffies in a second.";
    }
    "cekko classic" {
        "runtime" () => |_| elapsed().as_secs_f64(),
            "The seconds since a moment in this run, as a float.";
    }
    "cekko internal" {
        "%deadline" (seconds) => deadline, "The jiffy at which a sleep of `seconds` ends.";
        "%sleep-until" (jiffy) => sleep_until, "Waits until `current-jiffy` has reached `jiffy`.";
    }
}

/// A sleep counts as the work that could have been done meanwhile, so that `--max-work` bounds it.
const WORK_PER_JIFFY: usize = 100;

const LONGEST_SLEEP: f64 = 1e9;

fn deadline<'gc>(cx: Cx<'gc>, seconds: Value<'gc>) -> Outcome<'gc, i64> {
    cx.require(|grants| grants.programs, "sleeping")?;
    let seconds = seconds.as_float().ok_or_else(|| Fault::expected("a float", seconds))?;
    let jiffies = (seconds.min(LONGEST_SLEEP) * 1e6).ceil() as i64;
    cx.count_work((jiffies as usize).saturating_mul(WORK_PER_JIFFY))?;
    Ok(elapsed().as_micros() as i64 + jiffies)
}

fn sleep_until<'gc>(cx: Cx<'gc>, jiffy: Value<'gc>) -> Outcome<'gc, ()> {
    let jiffy = jiffy.as_fixnum().unwrap_or_default().max(0);
    while let Some(left) = Duration::from_micros(jiffy as u64).checked_sub(elapsed()) {
        cx.poll_while_waiting()?;
        cx.give_way(Activity::Waiting)?;
        std::thread::sleep(left.min(TICK));
    }
    Ok(())
}

fn current_second() -> f64 {
    match SystemTime::UNIX_EPOCH.elapsed() {
        Ok(since) => since.as_secs_f64(),
        Err(before) => -before.duration().as_secs_f64(),
    }
}

/// The time since this was first called.
fn elapsed() -> Duration {
    static EPOCH: LazyLock<Instant> = LazyLock::new(Instant::now);
    EPOCH.elapsed()
}
