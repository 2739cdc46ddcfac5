//! A log of any length, in a bounded amount of memory.
//!
//! Invariant: thinning never loses an extreme. The highest and the lowest point of each short
//! stretch of time stay, so one long pause among millions is still on the chart.

use std::collections::BTreeMap;

use super::records::{Event, Record};

/// The most stretches of time in a series. There are at least half as many, if there are points
/// enough, which is more than the chart has pixels.
const STRETCHES: u64 = 2048;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Point {
    pub time_ns: u64,
    pub value: u64,
}

#[derive(Clone, Copy)]
struct Stretch {
    low: Point,
    high: Point,
}

/// Points in order of time.
#[derive(Default)]
pub struct Series {
    /// A stretch lasts two to the power of this many nanoseconds.
    scale: u32,
    stretches: Vec<Stretch>,
    /// The number of points, before any thinning.
    pub count: usize,
    pub last: Point,
}

impl Series {
    fn add(&mut self, time_ns: u64, value: u64) {
        while time_ns >> self.scale >= STRETCHES {
            self.scale += 1;
            std::mem::take(&mut self.stretches).into_iter().for_each(|it| self.absorb(it));
        }
        self.last = Point { time_ns, value };
        self.absorb(Stretch { low: self.last, high: self.last });
        self.count += 1;
    }

    fn absorb(&mut self, new: Stretch) {
        match self.stretches.last_mut() {
            Some(old) if old.low.time_ns >> self.scale == new.low.time_ns >> self.scale => {
                old.low = std::cmp::min_by_key(old.low, new.low, |point| point.value);
                old.high = std::cmp::max_by_key(old.high, new.high, |point| point.value);
            }
            _ => self.stretches.push(new),
        }
    }

    /// The points that are left, for a line through them.
    pub fn outline(&self) -> Vec<Point> {
        let in_order = |&Stretch { low, high }: &Stretch| {
            if low.time_ns < high.time_ns { [low, high] } else { [high, low] }
        };
        let mut points: Vec<_> = self.stretches.iter().flat_map(in_order).collect();
        points.dedup();
        points
    }

    /// The highest point of each stretch.
    pub fn peaks(&self) -> impl Iterator<Item = Point> {
        self.stretches.iter().map(|stretch| stretch.high)
    }

    pub fn highest(&self) -> Option<u64> {
        self.peaks().map(|point| point.value).max()
    }
}

#[derive(Default)]
pub struct Timeline {
    /// Bytes, garbage included.
    pub heap: Series,
    /// The bytes that survived each cycle.
    pub live: Series,
    pub resident: Series,
    /// There may be more than `live` has points, since one full collection can run several.
    pub cycles: usize,
    /// Pauses in nanoseconds.
    pub increments: Series,
    pub full_collections: Series,
    /// How many increments took each time, to three digits.
    durations: BTreeMap<u64, usize>,
    allocated_bytes: u64,
}

impl Timeline {
    pub fn add(&mut self, Record { time_ns, heap_bytes, allocated_bytes, event }: Record) {
        if self.is_empty() {
            self.heap.add(0, 0);
        }
        if let Event::Increment { pause_ns } | Event::Full { pause_ns } = event {
            // A record has the size after the pause. Up to the pause, the heap only grew.
            let before = self.heap.last;
            let grown = allocated_bytes.saturating_sub(self.allocated_bytes);
            let start = time_ns.saturating_sub(pause_ns).max(before.time_ns);
            self.heap.add(start, before.value.saturating_add(grown));
        }
        self.heap.add(time_ns, heap_bytes);
        self.allocated_bytes = allocated_bytes;
        match event {
            Event::Increment { pause_ns } => {
                self.increments.add(time_ns, pause_ns);
                let unit = 10_u64.pow(pause_ns.max(100).ilog10() - 2);
                *self.durations.entry(pause_ns / unit * unit).or_default() += 1;
            }
            Event::Full { pause_ns } => self.full_collections.add(time_ns, pause_ns),
            Event::Cycle { live_bytes, resident_bytes, cycles } => {
                resident_bytes.into_iter().for_each(|bytes| self.resident.add(time_ns, bytes));
                self.live.add(time_ns, live_bytes);
                self.cycles = cycles.try_into().unwrap_or(usize::MAX);
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.heap.count == 0
    }

    /// The time that so many thousandths of the increments stayed within.
    pub fn increment_quantile(&self, thousandths: usize) -> Option<u64> {
        let mut wanted = (self.increments.count * thousandths).div_ceil(1000);
        self.durations.iter().find_map(|(&duration, &count)| {
            wanted = wanted.saturating_sub(count);
            (wanted == 0).then_some(duration)
        })
    }
}
