//! The numbers that an interpreter keeps about itself, and the knobs on its collector.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::time::Duration;

use super::sites::Samples;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Sleeping,
    Marking,
    Sweeping,
}

/// A number of objects, and the bytes that they take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub objects: usize,
    pub bytes: usize,
}

/// Written by the heap and the machine; read by builtins, the REPL and the host.
#[derive(Default)]
pub struct Gauges {
    /// Procedure calls and turns of loops so far.
    pub steps: Cell<u64>,
    pub collector: RefCell<CollectorStats>,
    pub pacing: Cell<Pacing>,
    /// The largest allocation that has been announced since the collector last kept pace.
    pub latest_allocation: Cell<usize>,
    /// What the last report on the heap showed, for the next to compare itself with.
    pub last_census: RefCell<Option<Vec<TypeCount>>>,
    /// The instructions that are being watched, for a profile or for `samples`.
    pub probes: Cell<Option<Probes>>,
    /// Those that a profile needs, while one is taken.
    pub profiling: Cell<Option<Probes>>,
    /// Where objects were made, while that is tracked.
    pub samples: RefCell<Option<Samples>>,
    /// The bytes that the compiler and the profilers have allocated while the program ran.
    pub unbilled_bytes: Cell<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Probes {
    Builtins,
    /// The builtins, and all else that allocates.
    Allocations,
}

/// The live objects of one type.
#[derive(Clone)]
pub struct TypeCount {
    pub name: String,
    pub objects: usize,
    pub bytes: usize,
}

/// What the collector has done so far.
#[derive(Clone, Debug, Default)]
pub struct CollectorStats {
    /// The objects that survived the last cycle.
    pub live_objects: usize,
    /// The bytes that survived the last cycle.
    pub live_bytes: usize,
    /// Those of them that were reachable when it began. The rest were allocated during it.
    pub reachable_bytes: usize,
    pub peak_bytes: usize,
    pub freed_objects: u64,
    pub freed_bytes: u64,
    pub cycles: u64,
    pub increments: u64,
    /// The time spent in increments and in full collections.
    pub total_pause: Duration,
    /// The longest wait, for one increment or for several in a row. A full collection, which the
    /// program asks for, does not count.
    pub longest_pause: Duration,
    /// The most work that one increment did, in the units of [`Pacing::increment`].
    pub most_work: usize,
    /// All work so far, in the same units.
    pub work: u64,
}

impl CollectorStats {
    pub fn note_size(&mut self, size: Size) {
        self.peak_bytes = self.peak_bytes.max(size.bytes);
    }

    pub fn note_pause(&mut self, pause: Duration) {
        self.longest_pause = self.longest_pause.max(pause);
    }
}

/// When the collector runs, and for how long.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pacing {
    /// A cycle starts when the heap has grown by this fraction of the live data...
    pub growth: f64,
    /// ...and by at least this many bytes.
    pub min_sleep: usize,
    /// The work that one increment aims at. Marking, tracing or sweeping an object is one unit.
    pub increment: usize,
    /// Collect at every point where the machine can stop.
    pub stress: bool,
    /// Whether the program has chosen any of this. It then pays for the collector out of its work.
    pub is_the_programs: bool,
}

impl Default for Pacing {
    fn default() -> Self {
        Pacing {
            growth: 0.9,
            min_sleep: 1 << 20,
            increment: 3000,
            stress: false,
            is_the_programs: false,
        }
    }
}

/// Each check gives back a setting that is fit for use, or says what was expected.
impl Pacing {
    pub fn check_growth(growth: Option<f64>) -> Result<f64, &'static str> {
        growth.filter(|it| (0.0..=100.0).contains(it)).ok_or("a number from 0 to 100")
    }

    pub fn check_increment(increment: Option<usize>) -> Result<usize, &'static str> {
        let fit = increment.filter(|it| (100..=1_000_000_000).contains(it));
        fit.ok_or("an integer from 100 to 1000000000")
    }
}

/// A size in bytes, shown in the unit that suits it.
pub struct Bytes(pub usize);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let units = [(30, "GB"), (20, "MB"), (10, "KB")];
        match units.into_iter().find(|&(shift, _)| self.0 >> shift > 0) {
            Some((shift, unit)) if self.0.is_multiple_of(1 << shift) => {
                write!(f, "{} {unit}", self.0 >> shift)
            }
            Some((shift, unit)) => write!(f, "{:.1} {unit}", self.0 as f64 / f64::from(1 << shift)),
            None => write!(f, "{} bytes", self.0),
        }
    }
}
