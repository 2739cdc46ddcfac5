//! The time profiler's clock: a thread that ticks, so that the machine never has to read the time.

use std::io;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crate::machine::sampler::TICKS;

/// The time between two ticks varies, so that no loop can keep step with them.
const MICROSECONDS: std::ops::Range<u64> = 700..1200;

/// It ticks until it is dropped.
pub struct Clock(Option<(Sender<()>, JoinHandle<()>)>);

impl Clock {
    pub fn start() -> io::Result<Self> {
        let (running, stopped) = mpsc::channel();
        let tick = move || {
            let period = || Duration::from_micros(fastrand::u64(MICROSECONDS));
            while stopped.recv_timeout(period()) == Err(RecvTimeoutError::Timeout) {
                TICKS.fetch_add(1, Ordering::Relaxed);
            }
        };
        let thread = thread::Builder::new().stack_size(128 << 10).spawn(tick)?;
        Ok(Clock(Some((running, thread))))
    }
}

impl Drop for Clock {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.0.take() {
            drop(running);
            let _ = thread.join();
        }
    }
}
