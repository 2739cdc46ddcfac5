//! The time profiler's clock where there are no threads: the probes read the time themselves.

use std::io;

use web_time::Instant;

use crate::machine::sampler::NEXT_TICK;

/// It ticks until it is dropped.
pub struct Clock(());

impl Clock {
    pub fn start() -> io::Result<Self> {
        NEXT_TICK.lock().iter_mut().for_each(|due| **due = Some(Instant::now()));
        Ok(Clock(()))
    }
}

impl Drop for Clock {
    fn drop(&mut self) {
        NEXT_TICK.lock().iter_mut().for_each(|due| **due = None);
    }
}
