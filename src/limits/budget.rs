//! The running account of an evaluation.
//!
//! *Work* is counted so that a unit takes some nanoseconds whatever it is spent on: a few
//! instructions, a pair that is walked, a few bytes that are copied. It depends on the program
//! alone, and not on the clock or on when the collector happens to run.

use std::cell::Cell;
use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use web_time::{Duration, Instant};

use super::alarm::Alarm;
use crate::options::Limits;

/// How long output may take to be flushed, once the time is up.
const GRACE: Duration = Duration::from_millis(20);

/// An amount of each thing that can be used up. `None` is without limit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quota {
    pub work: Option<u64>,
    pub time: Option<Duration>,
    pub output: Option<u64>,
}

impl From<Limits> for Quota {
    fn from(Limits { work, time, output, .. }: Limits) -> Self {
        Quota { work, time, output }
    }
}

/// While it is closed, nothing is limited.
#[derive(Default)]
pub struct Budget {
    is_open: Cell<bool>,
    pub steps: Counter,
    pub work: Counter,
    pub output: Counter,
    deadline: Cell<Option<Instant>>,
    alarm: Alarm,
}

/// A budget that has been set aside while another is in force. Its time runs on.
#[derive(Clone, Copy, Default)]
pub struct Account {
    is_open: bool,
    /// Steps, work and output. An account that was never used has no limits.
    left: Option<[i64; 3]>,
    deadline: Option<Instant>,
}

impl Budget {
    /// Fails if there is a time limit, and no thread can be had to keep it.
    pub fn open(&self, quota: Quota, interrupt: &Arc<AtomicBool>) -> io::Result<()> {
        self.is_open.set(true);
        self.work.set(quota.work);
        self.output.set(quota.output);
        self.deadline.set(quota.time.and_then(|time| Instant::now().checked_add(time)));
        self.deadline.get().map_or(Ok(()), |deadline| self.alarm.set(deadline, interrupt))
    }

    /// Once a limit has ended the evaluation, leaves room to pass on what it has written.
    pub fn allow_cleanup(&self, interrupt: &Arc<AtomicBool>) {
        [&self.steps, &self.work, &self.output].iter().for_each(|counter| counter.set(None));
        if self.is_out_of_time() {
            // The alarm's thread is there, so this cannot fail.
            let _ = self.alarm.set(Instant::now() + GRACE, interrupt);
        }
    }

    pub fn is_open(&self) -> bool {
        self.is_open.get()
    }

    /// Returns what was left.
    pub fn close(&self) -> Quota {
        self.is_open.set(false);
        self.alarm.cancel();
        self.steps.set(None);
        let time = self.deadline.take().map(|it| it.saturating_duration_since(Instant::now()));
        Quota { work: self.work.take(), time, output: self.output.take() }
    }

    /// Closes the budget, and returns what it takes to go on with it.
    pub fn set_aside(&self) -> Account {
        let left = Some([&self.steps, &self.work, &self.output].map(|counter| counter.0.get()));
        let account = Account { is_open: self.is_open(), left, deadline: self.deadline.get() };
        self.close();
        account
    }

    pub fn take_up(&self, account: Account, interrupt: &Arc<AtomicBool>) {
        self.is_open.set(account.is_open);
        let counters = [&self.steps, &self.work, &self.output].into_iter();
        counters.zip(account.left.into_iter().flatten()).for_each(|(it, left)| it.0.set(left));
        self.deadline.set(account.deadline);
        if let Some(deadline) = account.deadline {
            // The alarm's thread is there, so this cannot fail.
            let _ = self.alarm.set(deadline, interrupt);
        }
    }

    pub fn is_out_of_time(&self) -> bool {
        self.alarm.has_rung()
    }
}

/// What is left of one thing. Without a limit it is too much to use up, so that to spend is always
/// one subtraction and one test.
pub struct Counter(Cell<i64>);

const UNLIMITED: i64 = i64::MAX;

impl Default for Counter {
    fn default() -> Self {
        Counter(Cell::new(UNLIMITED))
    }
}

impl Counter {
    pub fn set(&self, limit: Option<u64>) {
        self.0.set(limit.and_then(|limit| limit.try_into().ok()).unwrap_or(UNLIMITED));
    }

    fn take(&self) -> Option<u64> {
        let left = self.0.replace(UNLIMITED);
        (left < UNLIMITED / 2).then_some(left.max(0) as u64)
    }

    pub fn left(&self) -> u64 {
        self.0.get().max(0) as u64
    }

    /// Spends `amount`, and tells whether that was too much.
    #[inline(always)]
    pub fn overspend(&self, amount: u64) -> bool {
        self.0.set(self.0.get().wrapping_sub_unsigned(amount));
        self.is_overspent()
    }

    /// Spends `amount`, and returns as much of it as there was.
    #[inline(always)]
    pub fn spend(&self, amount: usize) -> usize {
        let granted = self.left().min(amount as u64);
        self.overspend(amount as u64);
        granted as usize
    }

    #[inline(always)]
    pub fn is_overspent(&self) -> bool {
        self.0.get() < 0
    }
}
