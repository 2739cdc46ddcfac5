//! A view of the machine's registers, for the tools that show them.

use super::control::Control;
use super::kont;
use super::state::Machine;
use crate::code::Code;
use crate::value::{Cx, Segment, Symbol, Value};

impl<'gc> Machine<'gc> {
    /// The running procedure's control and slots.
    pub fn running(&self) -> (Control<'gc>, &[Value<'gc>]) {
        let slots = self.env.slots().get(self.env.base..).unwrap_or_default();
        (self.control, &slots[..slots.len().min(self.control.code().frame_size)])
    }

    /// The waiting frames that are not yet on the heap, newest first.
    pub fn active_frames(&self) -> impl Iterator<Item = (Control<'gc>, &[Value<'gc>])> {
        self.kont.frames(&self.env)
    }

    /// How many frames are active.
    pub fn height(&self) -> usize {
        self.kont.active.len()
    }

    /// The rest of the continuation, below the active frames.
    pub fn frozen_frames(&self) -> Option<Segment<'gc>> {
        self.kont.frozen()
    }

    /// As [`Machine::blank_dead_slots`], but numbers, symbols and the like are left for a trace to
    /// show. They keep nothing else alive.
    pub fn blank_dead_objects(&mut self, cx: Cx<'gc>) {
        let in_use = self.env.base + self.running().1.len();
        let before = self.env.slots()[..in_use].to_vec();
        self.blank_dead_slots(cx);
        for (slot, value) in self.env.slots_mut().iter_mut().zip(before) {
            if !value.is_object() || value.is::<Symbol>() || value.as_number().is_some() {
                *slot = value;
            }
        }
    }

    /// Makes a call that has just been entered go on in `twin`, its unoptimised code.
    pub fn enter_instead(&mut self, cx: Cx<'gc>, twin: Code<'gc>) {
        assert_eq!(self.control.position(), 0, "the call is already under way");
        super::dispatch::thread(cx, twin);
        self.env.make_room(cx, self.env.base);
        self.control = Control::start(twin);
    }
}

/// The frames of one frozen segment with their slots, oldest first.
pub fn frames_of<'gc>(
    segment: Segment<'gc>,
) -> impl Iterator<Item = (Control<'gc>, impl ExactSizeIterator<Item = Value<'gc>>)> {
    kont::unpack(segment)
}
