//! What the profilers record, as plain data that keeps nothing on the heap alive.
//!
//! Invariant: no table here grows past [`MOST_ENTRIES`]. A full one is thinned at random, and what
//! stays is weighted up, so that every sum over it is still an unbiased estimate.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;
use foldhash::HashMap;

const MOST_ENTRIES: usize = 1 << 15;

/// A procedure, with the line that defines it or the line that it has come to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frame {
    pub name: String,
    /// `file:line`. What is a part of cekko has none.
    pub place: Option<String>,
}

impl Frame {
    pub fn built_in(name: &str) -> Rc<Self> {
        Rc::new(Frame { name: name.into(), place: None })
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        self.place.iter().try_for_each(|place| write!(f, " ({place})"))
    }
}

/// The user's frames, innermost first and each only once. Before them may stand the built-in
/// procedure that the innermost has called. It is never empty.
pub type Stack = Rc<[Rc<Frame>]>;

/// An amount of time or memory for each stack.
#[derive(Default)]
pub struct Tally(pub HashMap<Stack, f64>);

impl Tally {
    pub fn add(&mut self, stack: Stack, amount: f64, random: &mut Rng) {
        *self.0.entry(stack).or_default() += amount;
        if self.0.len() > MOST_ENTRIES {
            let least = self.total() / (MOST_ENTRIES / 2) as f64;
            self.0.retain(|_, it| thin(*it, least, random).map(|factor| *it *= factor).is_some());
        }
    }

    pub fn total(&self) -> f64 {
        self.0.values().sum()
    }
}

/// Where one object was made.
pub struct Sample {
    pub stack: Stack,
    /// How many objects it stands for: the inverse of its chance of being sampled.
    pub objects: f64,
    /// Its share of the bytes that its instruction allocated.
    pub bytes: f64,
}

/// The sampled objects that have not been freed, by address.
#[derive(Default)]
pub struct Samples(pub HashMap<usize, Sample>);

impl Samples {
    pub fn is_full(&self) -> bool {
        self.0.len() > MOST_ENTRIES
    }

    /// Leaves at most half of a full table.
    pub fn thin(&mut self, random: &mut Rng) {
        let weight = |sample: &Sample| sample.objects * sample.bytes;
        let least = self.0.values().map(weight).sum::<f64>() / (MOST_ENTRIES / 2) as f64;
        self.0.retain(|_, sample| {
            thin(weight(sample), least, random).map(|factor| sample.objects *= factor).is_some()
        });
    }
}

/// Whether an entry stays if each is to weigh at `least` so much, and by what factor it then grows.
fn thin(weight: f64, least: f64, random: &mut Rng) -> Option<f64> {
    (random.f64() * least < weight).then(|| (least / weight).max(1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tally_of_ever_new_stacks_stays_bounded_and_keeps_its_sums() {
        let (mut tally, mut random) = (Tally::default(), Rng::with_seed(1));
        let heavy: Stack = [Frame::built_in("heavy")].into();
        for turn in 0..200_000 {
            tally.add([Frame::built_in(&turn.to_string())].into(), 1.0, &mut random);
            tally.add(heavy.clone(), 1.0, &mut random);
        }
        assert!(tally.0.len() <= MOST_ENTRIES);
        assert_eq!(tally.0[&heavy], 200_000.0);
        assert!((tally.total() / 400_000.0 - 1.0).abs() < 0.02, "{}", tally.total());
    }
}
