//! Taking an evaluation out of the machine, so that it can run others meanwhile.

use super::call::Position;
use super::state::{Machine, Stop};
use crate::code::op::Slot;
use crate::value::{Continuation, Cx, Value};

impl<'gc> Machine<'gc> {
    /// The procedure and arguments given to [`Machine::start`], if it has not run since.
    pub fn take_start(&mut self) -> Option<Vec<Value<'gc>>> {
        Some([self.starting.take()?].into_iter().chain(self.args.drain(..)).collect())
    }

    /// The rest of the paused evaluation, as if it had called `call/cc` where it stopped and had
    /// no use for the value. Fails with how the evaluation ended, if it ends first.
    pub fn suspend(&mut self, cx: Cx<'gc>) -> Result<Continuation<'gc>, Stop> {
        loop {
            let stop = if self.control == self.kont.active.bottom() {
                // A value is on its way to a frozen frame, and no frame holds it yet.
                self.underflow(cx)
            } else {
                let past_frame = self.control.code().frame_size as Slot;
                match self.capture(cx, Position::Waiting(past_frame)) {
                    Ok(continuation) => return Ok(continuation),
                    Err(overflow) => self.interrupt(cx, overflow),
                }
            };
            stop.map_or(Ok(()), Err)?;
        }
    }
}
