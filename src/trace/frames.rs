//! Walking the frames of a continuation that wait on the program's behalf.

use super::step_filter::is_driver;
use crate::machine::Machine;
use crate::machine::control::Control;
use crate::machine::observe::frames_of;
use crate::value::{Segment, Value};

/// Whether a frame is the program's doing. The oldest may only note which file is running.
fn is_programs(frame: Control<'_>, is_oldest: bool) -> bool {
    let is_internal = || frame.code().name().is_some_and(|name| name.name().starts_with('%'));
    !(is_driver(frame.code()) || is_oldest && frame.code().is_builtin() && is_internal())
}

/// Calls `visit` with the frames that wait on the program's behalf, newest first, until it
/// returns false.
pub(super) fn for_each_frame<'gc>(
    machine: &Machine<'gc>,
    mut visit: impl FnMut(Control<'gc>, &[Value<'gc>]) -> bool,
) {
    let oldest = machine.height().checked_sub(1).filter(|_| machine.frozen_frames().is_none());
    let active = machine.active_frames().enumerate();
    let mut active =
        active.filter(|&(at, (it, _))| is_programs(it, Some(at) == oldest)).map(|it| it.1);
    if active.all(|(control, slots)| visit(control, slots)) {
        for_each_frozen_frame(machine.frozen_frames(), visit);
    }
}

pub(super) fn for_each_frozen_frame<'gc>(
    newest: Option<Segment<'gc>>,
    mut visit: impl FnMut(Control<'gc>, &[Value<'gc>]) -> bool,
) {
    for segment in std::iter::successors(newest, |segment| segment.below()) {
        let frames = frames_of(segment).enumerate();
        let frames =
            frames.filter(|(at, (it, _))| is_programs(*it, *at == 0 && segment.below().is_none()));
        let frames: Vec<_> =
            frames.map(|(_, (control, it))| (control, Vec::from_iter(it))).collect();
        if !frames.iter().rev().all(|(control, slots)| visit(*control, slots)) {
            return;
        }
    }
}
