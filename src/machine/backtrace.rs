//! How the program got to where it is: the user's calls, with repeats folded.

use foldhash::HashMap;

use super::control::Control;
use super::tail_calls;
use crate::code::chunk::{Place, Position};
use crate::code::op::{Access, Op, Slot};
use crate::printer;
use crate::value::{Cell, Cx, Record, Span, Symbol, Value};

/// The most distinct calls that a backtrace keeps. The outermost takes the last place.
const MAX_CALLS: usize = 40;

/// The most variables that are shown for a call, and the most characters of each value.
const MAX_LOCALS: usize = 30;
const MAX_VALUE_CHARS: usize = 70;

/// The most variables that are looked up in one frame, which takes quadratic time.
const MAX_VARIABLES: usize = 1000;

/// One place in the program at which calls are waiting.
pub struct Call<'gc> {
    pub procedure: Option<Symbol<'gc>>,
    pub span: Span<'gc>,
    /// How many calls wait at this place.
    pub count: usize,
    /// The number of the innermost one's frame.
    pub number: usize,
    /// Whether that has made a tail call, and is only remembered.
    pub has_left: bool,
    /// The names and printed values of the variables of the innermost one. A variable that is
    /// not needed any more may already have lost its value.
    pub locals: Vec<(String, Option<String>)>,
}

pub struct Backtrace<'gc> {
    cx: Cx<'gc>,
    /// Innermost first.
    pub calls: Vec<Call<'gc>>,
    /// The calls that there was no room for.
    pub omitted: usize,
    frames: usize,
    positions: HashMap<(Value<'gc>, u32, u32), usize>,
}

impl<'gc> Backtrace<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        Backtrace { cx, calls: Vec::new(), omitted: 0, frames: 0, positions: HashMap::default() }
    }

    /// Adds the next frame out, with the calls that were inlined into it or that it remembers.
    pub fn add(&mut self, control: Control<'gc>, slots: &[Value<'gc>]) {
        for (control, slots) in tail_calls::remembered(control, slots) {
            self.add_places(control, &slots, true);
        }
        self.add_places(control, slots, false);
    }

    fn add_places(&mut self, control: Control<'gc>, slots: &[Value<'gc>], has_left: bool) {
        for (place, span) in users_places(control) {
            let number = self.frames;
            self.frames += 1;
            let key = (span.source.into(), span.start, span.end);
            if let Some(&position) = self.positions.get(&key) {
                self.calls[position].count += 1;
                continue;
            }
            let mut locals = Vec::new();
            if self.calls.len() < MAX_CALLS - 1 {
                self.positions.insert(key, self.calls.len());
                let variables = variables(control, place, slots).into_iter().take(MAX_LOCALS);
                locals.extend(variables.map(|(name, slot)| {
                    (name.to_string(), value_in(slot).map(|it| shown(self.cx, it, MAX_VALUE_CHARS)))
                }));
            } else if self.calls.len() == MAX_CALLS {
                self.calls.pop();
                self.omitted += 1;
            }
            let procedure = procedure_at(control, place);
            self.calls.push(Call { procedure, span, count: 1, number, has_left, locals });
        }
    }
}

/// The places in the user's program at which a frame stands, innermost first. Each is a frame to the
/// user, who knows nothing of inlining.
pub fn users_places(control: Control<'_>) -> impl Iterator<Item = (Place<'_>, Span<'_>)> {
    let places = control.place().outwards().filter(move |_| !tail_calls::is_remembered(control));
    places.filter_map(|place| Some((place, place.span.filter(|it| !it.source.is_builtin())?)))
}

pub fn procedure_at<'gc>(control: Control<'gc>, place: Place<'gc>) -> Option<Symbol<'gc>> {
    place.within.map_or(control.code().name(), |call| call.callee)
}

/// The variables of the procedure that `place` is in, which may be an inlined one, and what their
/// slots hold.
pub fn variables<'gc>(
    control: Control<'gc>,
    place: Place<'gc>,
    slots: &[Value<'gc>],
) -> Vec<(Symbol<'gc>, Value<'gc>)> {
    let (writes, depth) = (recent_writes(control), place.depth());
    let mut variables: Vec<_> =
        place.within.iter().flat_map(|call| call.constants.iter().copied()).collect();
    let locals = control.code().locals_at(control.position());
    for local in locals.filter(|local| local.depth == depth).take(MAX_VARIABLES) {
        let reused = writes.iter().any(|&(at, slot)| slot == local.slot && at >= local.from);
        let value = slots.get(usize::from(local.slot)).filter(|_| !reused);
        variables.retain(|&(hidden, _)| hidden != local.name);
        variables.push((local.name, value.copied().unwrap_or(Value::BLANK)));
    }
    variables
}

/// The value of the variable whose slot holds this, unless it is gone.
pub fn value_in(slot: Value<'_>) -> Option<Value<'_>> {
    Some(slot.to::<Cell>().map_or(slot, |cell| cell.get())).filter(|&it| it != Value::BLANK)
}

/// The text of a variable's value. Under lazy evaluation that may be a thunk, which is left as it is.
pub fn shown<'gc>(cx: Cx<'gc>, value: Value<'gc>, max_chars: usize) -> String {
    let thunk = value.to::<Record>().filter(|it| it.record_type().name.name() == "<%thunk>");
    match thunk.and_then(|thunk| thunk.get(0).zip(thunk.get(1))) {
        Some((code, _)) if code.is_true() => "#<unevaluated>".into(),
        known => printer::brief(cx, known.map_or(value, |(_, value)| value), max_chars),
    }
}

/// The slots that were written on the way to `control`, and by which instructions. The arguments
/// of a tail call are put over the variables, which then no longer hold what their names say.
pub fn recent_writes(control: Control<'_>) -> Vec<(Position, Slot)> {
    let code = control.code();
    let last = control.position().saturating_sub(1) as Position;
    let (slow_path, at) = code.slow_path_at(last).unwrap_or((last, last));
    let op = |position: Position| Some((position, code.op(position as usize)?));
    let leads_here =
        |(_, op): &(_, Op)| op.falls_through() || op.offset().is_some_and(|it| it >= 0);
    let before = (0..at).rev().filter_map(op).take_while(leads_here);
    // Of the instructions that can fail, only a tail call has written anything by then.
    let leaving = op(last).filter(|(_, op)| !op.falls_through());
    let (mut writes, mut accesses) = (Vec::new(), Vec::new());
    let in_slow_path = (slow_path..last).filter_map(op).filter(|_| leaving.is_some());
    for (position, op) in before.chain(in_slow_path).chain(leaving) {
        op.accesses(&mut accesses);
        writes.extend(accesses.drain(..).filter_map(|access| match access {
            Access::Write(slot) => Some((position, slot)),
            Access::Read(_) => None,
        }));
    }
    writes
}
