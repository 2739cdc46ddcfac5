//! Running one instruction at a time, for a debugger that looks in between.
//!
//! No code is changed and the usual loop tests nothing, so only a watched evaluation pays.

use super::control::Control;
use super::engine::{Engine, Failure, Progress};
use super::fuel::Fuel;
use super::state::{Cause, Machine, Stop};
use super::{kont, tail_calls};
use crate::value::{Cx, Outcome, Segment};

impl Engine {
    /// As [`Engine::finish`], but `watch` runs each slice, by calling [`Slice::run`].
    pub fn finish_watched(
        &mut self,
        mut watch: impl for<'gc> FnMut(Cx<'gc>, Slice<'_, 'gc>) -> Stop,
    ) -> Result<(), Failure> {
        while self.slice_by(u64::MAX, |cx, machine, fuel| watch(cx, Slice { cx, machine, fuel }))?
            == Progress::Paused
        {}
        Ok(())
    }
}

/// One of the machine's turns between two of the collector's.
pub struct Slice<'a, 'gc> {
    cx: Cx<'gc>,
    machine: &'a mut Machine<'gc>,
    fuel: &'a mut Fuel,
}

impl<'gc> Slice<'_, 'gc> {
    /// Asks before each instruction whether the evaluation is to pause there.
    pub fn run(self, mut pauses: impl FnMut(&mut Machine<'gc>) -> Outcome<'gc, bool>) -> Stop {
        let Slice { cx, machine, fuel } = self;
        loop {
            let stop = match machine.starting {
                // The first call spends this fuel, so no instruction runs unseen.
                Some(_) => machine.run::<true>(cx, &mut Fuel::new(1, usize::MAX)),
                None => machine.run::<true>(cx, fuel),
            };
            if matches!(stop, Stop::Finished | Stop::Failed(_)) {
                return stop;
            }
            let stopped = match pauses(machine) {
                Ok(pauses) => pauses.then(|| machine.pause(cx, Cause::Pause)),
                Err(fault) => machine.interrupt(cx, fault.fatal()),
            };
            if stopped.is_some() || matches!(stop, Stop::Collect) || fuel.is_spent(cx) {
                return stopped.unwrap_or(stop);
            }
        }
    }
}

/// Frozen frames and their number, from which the number of others near them is quick to find.
#[derive(Clone, Copy, Default)]
pub struct Counted<'gc> {
    pub frames: Option<Segment<'gc>>,
    pub count: usize,
}

impl<'gc> Counted<'gc> {
    /// Walks both chains only down to where they meet.
    pub fn move_to(&mut self, frames: Option<Segment<'gc>>) {
        let (mut old, mut new) = (std::mem::replace(&mut self.frames, frames), frames);
        let bytes = |frames: Option<Segment>| frames.map_or(0, Segment::stack_bytes);
        while old != new {
            if let Some(segment) = old.filter(|_| bytes(old) >= bytes(new)) {
                self.count -= kont::unpack(segment).count();
                old = segment.below();
            } else if let Some(segment) = new {
                self.count += kont::unpack(segment).count();
                new = segment.below();
            }
        }
    }

    /// The depth of a call that returns to these frames.
    pub fn depth(self) -> usize {
        self.count - usize::from(self.newest().is_some_and(tail_calls::is_history))
    }

    fn newest(self) -> Option<Control<'gc>> {
        Some(kont::unpack(self.frames?).last()?.0)
    }
}

impl<'gc> Machine<'gc> {
    /// How many frames wait.
    pub fn waiting(&self, frozen: &mut Counted<'gc>) -> usize {
        frozen.move_to(self.frozen_frames());
        frozen.count + self.height()
    }

    /// As [`Machine::waiting`], less a history frame just under the running one. So a tail call
    /// leaves the depth as it is, and the call has returned once fewer frames than this wait.
    pub fn depth(&self, frozen: &mut Counted<'gc>) -> usize {
        let waiting = self.waiting(frozen);
        match self.active_frames().next() {
            Some((newest, _)) => waiting - usize::from(tail_calls::is_history(newest)),
            None => frozen.depth(),
        }
    }
}
