//! What the figures of a script at several sizes mean.
//!
//! Something leaks only if it has grown from each size to the next. Growth that stops is a cache.

use serde::Serialize;

use super::measure::Figures;

/// Code that is compiled only in a longer run may account for this much.
const LIVE_SLACK: usize = 16 << 10;

/// The allocator takes memory from the system in large pieces.
const RESIDENT_SLACK: usize = 4 << 20;

/// Less growth than this is not worth calling a cache.
const LEAST_CACHE: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Ok,
    LevelsOff,
    Leak,
    GrowingStack,
    Fragmentation,
    Failed,
}

impl Verdict {
    pub fn is_bad(self) -> bool {
        !matches!(self, Verdict::Ok | Verdict::LevelsOff)
    }

    pub fn name(self) -> &'static str {
        match self {
            Verdict::Ok => "ok",
            Verdict::LevelsOff => "ok, levels off",
            Verdict::Leak => "LEAK",
            Verdict::GrowingStack => "GROWING STACK",
            Verdict::Fragmentation => "FRAGMENTATION",
            Verdict::Failed => "FAILED",
        }
    }
}

/// A figure that should be the same at every size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signal {
    Peak,
    /// This shows a small leak beside a large passing need.
    Floor,
    /// What is resident after a full collection, beyond the live data.
    Waste,
    Resident,
}

use Signal::{Floor, Peak, Resident, Waste};

impl Signal {
    fn of(self, run: &Figures) -> usize {
        match self {
            Peak => run.peak.live,
            Floor => run.floor,
            Waste => run.most_wasted.wasted(),
            Resident => run.peak_resident_bytes,
        }
    }

    fn growth(self, [small, large]: &[Figures; 2]) -> usize {
        self.of(large).saturating_sub(self.of(small))
    }

    fn rate(self, pair: &[Figures; 2]) -> f64 {
        self.growth(pair) as f64 / (pair[1].size - pair[0].size) as f64
    }

    /// Whether it has grown by more than chance, and than the bytes that the script `keeps` a unit.
    fn grows(self, pair: &[Figures; 2], keeps: u64) -> bool {
        let kept = keeps.saturating_mul(pair[1].size - pair[0].size).min(1 << 60) as usize;
        self.growth(pair)
            > match self {
                // Checkpoints may miss the top of a swing.
                Peak => kept + LIVE_SLACK + pair[0].swing / 4,
                Floor => kept + LIVE_SLACK,
                Waste | Resident => 3 * kept + RESIDENT_SLACK + self.of(&pair[0]) / 4,
            }
    }
}

/// The runs of a script so far, smallest first. There are at least two.
pub struct Trend<'a> {
    pub runs: &'a [Figures],
    pub keeps: u64,
}

impl Trend<'_> {
    pub fn last_pair(&self) -> &[Figures; 2] {
        self.runs.last_chunk().expect("there are two runs")
    }

    fn keeps_growing(&self, signal: Signal) -> bool {
        self.runs.array_windows().all(|pair| signal.grows(pair, self.keeps))
    }

    pub fn is_growing(&self) -> bool {
        [Peak, Floor, Waste, Resident].into_iter().any(|signal| self.keeps_growing(signal))
    }

    pub fn wastes(&self) -> bool {
        self.keeps_growing(Waste)
    }

    /// Whether something has grown twice at much the same rate, so that there is no doubt of it.
    pub fn is_steady(&self) -> bool {
        let mut pairs = self.runs.array_windows().rev();
        let Some((later, earlier)) = pairs.next().zip(pairs.next()) else { return false };
        let within = |signal: Signal, most: f64| {
            self.keeps_growing(signal)
                && (0.75..most).contains(&(signal.rate(later) / signal.rate(earlier)))
        };
        within(Peak, f64::MAX) || within(Floor, 1.33) || within(Waste, f64::MAX)
    }

    /// Whether the growth is best seen at the end of a run, and not at its peak.
    pub fn shows_at_end(&self) -> bool {
        let pair @ [small, large] = self.last_pair();
        let at_end = large.end.live.saturating_sub(small.end.live);
        self.keeps_growing(Floor) && (!self.keeps_growing(Peak) || at_end >= Peak.growth(pair) / 4)
    }

    pub fn verdict(&self) -> Verdict {
        let pair @ [small, large] = self.last_pair();
        let (peak, waste) = (Peak.growth(pair), Waste.growth(pair));
        let stack = large.peak.stack.saturating_sub(small.peak.stack);
        let has_grown = self.runs.first_chunk().is_some_and(|it| Peak.grows(it, self.keeps));
        if self.keeps_growing(Peak) && stack > LIVE_SLACK && !self.shows_at_end() {
            Verdict::GrowingStack
        } else if self.wastes() && waste > 4 * Floor.growth(pair) && waste > peak / 2 {
            Verdict::Fragmentation
        } else if self.keeps_growing(Peak) || self.keeps_growing(Floor) {
            Verdict::Leak
        } else if self.is_growing() {
            Verdict::Fragmentation
        } else if has_grown && large.peak.live > self.runs[0].peak.live + LEAST_CACHE {
            Verdict::LevelsOff
        } else {
            Verdict::Ok
        }
    }
}
