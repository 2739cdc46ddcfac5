//! What one session keeps for debugging.
//!
//! Invariant: it holds at most one stopped computation, by a pin, which it lets go of to resume it.

use super::breakpoint::Breakpoint;
use super::frame::{self, Frame};
use crate::machine::Cause;
use crate::machine::engine::Engine;
use crate::machine::stopped::Stopped;
use crate::value::pin::Pin;
use crate::value::{Cx, Fault, FaultKind, Outcome};

/// A computation that has taken this many steps is not given up for a slip at the prompt.
const MANY_STEPS: u64 = 100_000;

#[derive(Default)]
pub struct Debugger {
    pub kept: Option<Kept>,
    pub breakpoints: Vec<Breakpoint>,
    /// What the engine's count of steps was when the running computation began, had it never stopped.
    began: u64,
}

pub struct Kept {
    pin: Pin,
    pub cause: Cause,
    /// Whether it has failed, and so needs a value or a second try.
    pub has_failed: bool,
    /// The number of the frame that commands are about.
    pub selected: usize,
    steps: u64,
}

/// What has become of an evaluation that did not finish.
#[derive(PartialEq, Eq)]
pub enum Fate {
    /// It was never under way, or could not be kept.
    Lost,
    /// An earlier one was worth more.
    PassedOver,
    Kept,
    /// It is kept, and has stopped because it was asked to.
    Paused,
}

impl Debugger {
    /// From now until [`Debugger::close`], an evaluation that stops short is this session's.
    pub fn open(&mut self, engine: &mut Engine) {
        self.began = engine.host.gauges.steps.get();
        engine.enter(|_, machine| machine.keep_stopped(true));
    }

    /// Takes over the evaluation that has ended with a failure of this kind, if one has.
    pub fn close(&mut self, engine: &mut Engine, failure: Option<FaultKind>) -> Fate {
        let steps = engine.host.gauges.steps.get() - self.began;
        engine.enter(|cx, machine| {
            machine.keep_stopped(false);
            let Some((stopped, kind)) = machine.take_stopped().zip(failure) else {
                // Its backtrace is now the one of interest, and the memory is needed.
                if matches!(failure, Some(FaultKind::HeapLimit | FaultKind::StackLimit)) {
                    self.kept.take_if(|old| !old.is_precious());
                }
                return Fate::Lost;
            };
            let has_failed = kind != FaultKind::Interrupt && !kind.is_end_of_budget();
            let is_slip =
                || steps < MANY_STEPS && frame::all(stopped).all(|it| it.procedure().is_none());
            if has_failed && frame::all(stopped).next().is_none() {
                return Fate::Lost;
            } else if has_failed && self.kept.as_ref().is_some_and(Kept::is_precious) && is_slip() {
                return Fate::PassedOver;
            }
            let (pin, cause) = (Pin::new(cx, stopped.to_value(cx)), stopped.cause);
            self.kept = Some(Kept { pin, cause, has_failed, selected: 0, steps });
            cx.forget_released_pins();
            if matches!(cause, Cause::Break | Cause::Pause) { Fate::Paused } else { Fate::Kept }
        })
    }

    pub fn kept<'gc>(&self) -> Outcome<'gc, &Kept> {
        self.kept.as_ref().ok_or_else(|| {
            Fault::error("no computation is stopped")
                .with_help("one is kept after an error, Ctrl-C or a breakpoint")
        })
    }

    /// Lets go of the stopped computation, which is about to run again or is not wanted.
    pub fn release(&mut self, cx: Cx<'_>) {
        self.began = self.began.saturating_sub(self.kept.take().map_or(0, |kept| kept.steps));
        cx.forget_released_pins();
    }
}

impl Kept {
    fn is_precious(&self) -> bool {
        self.steps >= MANY_STEPS || matches!(self.cause, Cause::Break | Cause::Pause)
    }

    pub fn stopped<'gc>(&self, cx: Cx<'gc>) -> Stopped<'gc> {
        let stopped = self.pin.get(cx).and_then(|value| Stopped::from_value(value, self.cause));
        stopped.expect("the pin is on the session's heap")
    }

    pub fn frame<'gc>(&self, cx: Cx<'gc>, number: usize) -> Outcome<'gc, Frame<'gc>> {
        let mut count = 0;
        for frame in frame::all(self.stopped(cx)) {
            cx.poll_at(count)?;
            if count == number {
                return Ok(frame);
            }
            count += 1;
        }
        Err(Fault::error(match count.checked_sub(1) {
            Some(last) => format!("there is no frame {number}: the outermost is {last}"),
            None => "the computation has stopped outside the program's own code".into(),
        }))
    }
}
