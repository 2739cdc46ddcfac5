//! The time limit's alarm clock: a thread that sets the interrupt flag. So whatever answers Ctrl-C
//! answers the time limit too, and nothing has to read a clock as it runs.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::{io, thread};

use web_time::Instant;

/// The thread is started when the alarm is first set, and ends when this is dropped.
#[derive(Default)]
pub struct Alarm(OnceCell<Arc<Shared>>);

struct Shared {
    state: Mutex<State>,
    changed: Condvar,
    interrupt: Arc<AtomicBool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Off,
    Set(Instant),
    Rung,
    Dropped,
}

impl Alarm {
    pub fn set(&self, deadline: Instant, interrupt: &Arc<AtomicBool>) -> io::Result<()> {
        if self.0.get().is_none() {
            let (state, changed, interrupt) =
                (State::Off.into(), Condvar::new(), interrupt.clone());
            let shared = Arc::new(Shared { state, changed, interrupt });
            let theirs = shared.clone();
            thread::Builder::new().stack_size(128 << 10).spawn(move || theirs.wait_and_ring())?;
            self.0.get_or_init(|| shared);
        }
        self.change(State::Set(deadline));
        // A task's turn may be over before the thread could wake.
        self.0.get().filter(|_| deadline <= Instant::now()).inspect(|it| it.ring(&mut it.lock()));
        Ok(())
    }

    /// Also takes back the interrupt, if the alarm has rung.
    pub fn cancel(&self) {
        self.change(State::Off);
    }

    pub fn has_rung(&self) -> bool {
        self.0.get().is_some_and(|shared| *shared.lock() == State::Rung)
    }

    fn change(&self, state: State) {
        let Some(shared) = self.0.get() else { return };
        if std::mem::replace(&mut *shared.lock(), state) == State::Rung {
            shared.interrupt.store(false, Ordering::Relaxed);
        }
        if state != State::Off {
            shared.changed.notify_one();
        }
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        self.change(State::Dropped);
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn ring(&self, state: &mut State) {
        *state = State::Rung;
        self.interrupt.store(true, Ordering::Relaxed);
    }

    fn wait_and_ring(&self) {
        let mut state = self.lock();
        loop {
            state = match *state {
                State::Dropped => return,
                State::Set(deadline)
                    if let Some(left) = deadline.checked_duration_since(Instant::now()) =>
                {
                    self.changed.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner).0
                }
                State::Set(_) => {
                    self.ring(&mut state);
                    state
                }
                State::Off | State::Rung => {
                    self.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
                }
            };
        }
    }
}
