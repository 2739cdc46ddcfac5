//! Soak mode: the scripts take turns in one interpreter until the time is up.
//!
//! The time is cut into periods. Live data swings within each, but its floor, the least that any
//! checkpoint found, stays level unless something leaks. The first round through the scripts loads the
//! library procedures that they use, so the floor is judged only after that.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use super::explain::{self, Census};
use super::measure::{Checkpoint, Period, Recorder};
use super::progress::{self, Progress};
use super::report::{Finding, Growth};
use super::run::{Run, Stage};
use super::script::{Kind, Script};
use super::verdict::Verdict;
use super::worker::Trouble;
use crate::cli::settings::Settings;
use crate::heap::stats::Bytes;
use crate::inspect::columns::counted;
use crate::machine::engine::Failure;
use crate::profile;

const PERIODS: u32 = 10;

/// A period has this many checkpoints, besides one after each script.
const CHECKPOINTS: u32 = 8;

/// How far the floor may rise without a leak.
const RISE_ALLOWED: usize = 256 << 10;

const HEADS: &str = "seconds   rounds   cycles    least live      resident  longest pause, ms\n";

/// A census, and when it was taken.
struct Look {
    seconds: f64,
    rounds: u64,
    at: Checkpoint,
    census: Census,
}

struct Soak {
    run: Run,
    started: Instant,
    stage: Stage,
    /// The last look in the first half of the time, and the last of all.
    middle: Option<Look>,
    last: Option<Look>,
    progress: Progress,
}

/// Unless it `is_quiet`, this prints a line for each period as that ends.
pub fn examine(scripts: &[Script], time: Duration, settings: &Settings, is_quiet: bool) -> Finding {
    let name = match scripts {
        [only] => only.to_string(),
        _ => counted(scripts.len(), "script"),
    };
    let mut finding = Finding::new(name, "round");
    let say = |line: &str| drop((!is_quiet).then(|| io::stdout().write_all(line.as_bytes())));
    let soaked = Run::new(scripts, u64::MAX, settings).and_then(|mut run| {
        let recorder = Recorder::attach(run.engine());
        profile::track_allocations(run.engine(), true)?;
        let progress = Progress::new(finding.name.clone());
        let (started, stage) = (Instant::now(), Stage::BetweenScripts);
        let mut soak = Soak { run, started, stage, middle: None, last: None, progress };
        say(HEADS);
        for number in 1..=PERIODS {
            let period = soak.period(number, time / PERIODS, scripts[0].kind)?;
            soak.progress.hide();
            say(&period.line());
            finding.periods.push(period);
        }
        finding.chart = Some(recorder.chart(&finding.name));
        soak.run.flush().map(|()| soak.judge(&mut finding))
    });
    if let Err(failure) = soaked {
        (finding.verdict, finding.error) = (Verdict::Failed, Some(Trouble::from(failure).message));
    }
    finding
}

impl Soak {
    fn period(&mut self, number: u32, length: Duration, kind: Kind) -> Result<Period, Failure> {
        let end = length.saturating_mul(number);
        let (rounds, gauges) = (self.run.rounds(), self.run.engine().host.gauges.clone());
        let cycles = gauges.collector.borrow().cycles;
        gauges.collector.borrow_mut().longest_pause = Duration::ZERO;

        let (mut floor, mut has_looked) = (None::<Checkpoint>, false);
        let (mut due, mut shown) = (self.started.elapsed(), Duration::ZERO);
        let latest = loop {
            let round = self.run.rounds();
            if self.stage != Stage::Ended {
                self.stage = self.run.advance(u64::MAX)?;
            }
            let (now, is_new_round) = (self.started.elapsed(), self.run.rounds() > round);
            let is_over = now >= end || self.stage == Stage::Ended;
            if now >= shown + progress::INTERVAL {
                self.progress.show(&format!("period {number} of {PERIODS}, round {}", round + 1));
                shown = now;
            }
            // A script that never ends is looked at while it runs.
            if !has_looked && (is_new_round || (is_over && self.run.rounds() == 0)) {
                self.look(number)?;
                has_looked = true;
            }
            if is_over || now >= due || (kind != Kind::Session && self.stage != Stage::Running) {
                let at = Checkpoint::take(self.run.engine());
                floor = floor.filter(|it| it.live < at.live).or(Some(at));
                due = self.started.elapsed() + length / CHECKPOINTS;
                if is_over {
                    break at;
                }
            }
        };
        let rounds = self.run.rounds() - rounds;
        let (floor, stats) = (floor.unwrap_or(latest), gauges.collector.borrow());
        Ok(Period {
            seconds: self.started.elapsed().as_secs_f64(),
            rounds,
            cycles: stats.cycles - cycles,
            least_live_bytes: floor.live,
            least_stack_bytes: floor.stack,
            resident_bytes: latest.resident,
            longest_pause_ns: stats.longest_pause.as_nanos() as u64,
        })
    }

    fn look(&mut self, period: u32) -> Result<(), Failure> {
        let (seconds, at) =
            (self.started.elapsed().as_secs_f64(), Checkpoint::take(self.run.engine()));
        let before = self.middle.as_ref().map_or(&[][..], |it| &it.census.holdings);
        let census = explain::census(&mut self.run, self.stage == Stage::Running, before, true)?;
        let rounds = self.run.rounds();
        // What was seen in the middle of the first round is not to be compared with the end of one.
        let is_base = period <= PERIODS / 2
            || self.middle.as_ref().is_none_or(|it| it.rounds == 0 && rounds > 0);
        let look = Some(Look { seconds, rounds, at, census });
        if is_base {
            (self.middle, self.last) = (look, None)
        } else {
            self.last = look
        }
        Ok(())
    }

    /// Compares the floor of the last quarter of the periods with that of the middle ones.
    fn judge(self, finding: &mut Finding) {
        let periods = &finding.periods;
        let warm = periods.iter().position(|it| it.rounds > 0).map_or(1, |first| first + 1);
        let (early, late) = periods[warm..].split_at((periods.len() - warm) * 3 / 4);
        let floors = [&early[early.len() / 2..], late]
            .map(|periods| periods.iter().min_by_key(|it| it.least_live_bytes));
        let ([Some(before), Some(after)], false) = (floors, self.stage == Stage::Ended) else {
            let why = match self.stage {
                Stage::Ended => "the session has ended itself",
                _ => "too few rounds have ended to tell; soak for longer",
            };
            (finding.verdict, finding.error) = (Verdict::Failed, Some(format!("error: {why}")));
            return;
        };
        let rises = |of: fn(&Period) -> usize, slack| of(after) > of(before) + slack;
        finding.verdict = match rises(|it| it.least_live_bytes, RISE_ALLOWED) {
            true if rises(|it| it.least_stack_bytes, RISE_ALLOWED / 4) => Verdict::GrowingStack,
            true => Verdict::Leak,
            false => Verdict::Ok,
        };
        let (Some(middle), Some(last)) = (&self.middle, &self.last) else {
            finding.census = self.middle.map(|it| it.census).unwrap_or_default();
            return;
        };
        let [from, to] =
            [middle, last].map(|it| if last.rounds > 0 { it.rounds as f64 } else { it.seconds });
        let [live, resident] =
            [[middle.at.live, last.at.live], [middle.at.resident, last.at.resident]];
        finding.growth = finding.verdict.is_bad().then_some(Growth { from, to, live, resident });
        finding.unit = if last.rounds > 0 { "round" } else { "second" };
        finding.census = self.last.map(|it| it.census).unwrap_or_default();
    }
}

impl Period {
    fn line(&self) -> String {
        let [live, resident] =
            [self.least_live_bytes, self.resident_bytes].map(|it| Bytes(it).to_string());
        let Period { seconds, rounds, cycles, .. } = self;
        let pause = self.longest_pause_ns as f64 / 1e6;
        format!("{seconds:7.1}{rounds:9}{cycles:9}{live:>14}{resident:>14}{pause:19.3}\n")
    }
}
