//! How the program got to where it is: the user's calls, with repeats folded.

use foldhash::HashMap;

use super::control::Control;
use crate::code::chunk::{Place, Position};
use crate::code::op::{Access, Op, Slot};
use crate::printer;
use crate::value::{Cell, Cx, Span, Symbol, Value};

/// The most distinct calls that a backtrace keeps. The outermost takes the last place.
const MAX_CALLS: usize = 40;

/// The most variables that are shown for a call, and the most characters of each value.
const MAX_LOCALS: usize = 30;
const MAX_VALUE_CHARS: usize = 70;

/// One place in the program at which calls are waiting.
pub struct Call<'gc> {
    pub procedure: Option<Symbol<'gc>>,
    pub span: Span<'gc>,
    /// How many calls wait at this place.
    pub count: usize,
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
    positions: HashMap<(Value<'gc>, u32, u32), usize>,
}

impl<'gc> Backtrace<'gc> {
    pub fn new(cx: Cx<'gc>) -> Self {
        Backtrace { cx, calls: Vec::new(), omitted: 0, positions: HashMap::default() }
    }

    /// Adds the next frame out, and the calls that were inlined into it.
    pub fn add(&mut self, control: Control<'gc>, slots: &[Value<'gc>]) {
        for place in control.place().outwards() {
            let Place { span, within } = place;
            let Some(span) = span.filter(|span| !span.source.is_builtin()) else { continue };
            let key = (span.source.into(), span.start, span.end);
            if let Some(&position) = self.positions.get(&key) {
                self.calls[position].count += 1;
                continue;
            }
            let mut locals = Vec::new();
            if self.calls.len() < MAX_CALLS - 1 {
                self.positions.insert(key, self.calls.len());
                locals = self.locals(control, place, slots);
            } else if self.calls.len() == MAX_CALLS {
                self.calls.pop();
                self.omitted += 1;
            }
            let procedure = within.map_or(control.code().name(), |call| call.callee);
            self.calls.push(Call { procedure, span, count: 1, locals });
        }
    }

    /// The variables of the procedure that `place` is in, which may be an inlined one.
    fn locals(
        &self,
        control: Control<'gc>,
        place: Place<'gc>,
        slots: &[Value<'gc>],
    ) -> Vec<(String, Option<String>)> {
        let (writes, depth) = (recent_writes(control), place.depth());
        let mut variables: Vec<_> =
            place.within.iter().flat_map(|call| call.constants.iter().copied()).collect();
        let locals = control.code().locals_at(control.position());
        for local in locals.filter(|local| local.depth == depth).take(MAX_LOCALS) {
            let reused = writes.iter().any(|&(at, slot)| slot == local.slot && at >= local.from);
            let value = slots.get(usize::from(local.slot)).filter(|_| !reused);
            variables.retain(|&(hidden, _)| hidden != local.name);
            variables.push((local.name, value.copied().unwrap_or(Value::BLANK)));
        }
        let shown = |(name, value): (Symbol, Value<'gc>)| {
            let value = Some(value.to::<Cell>().map_or(value, |cell| cell.get()))
                .filter(|&it| it != Value::BLANK);
            (name.to_string(), value.map(|it| printer::brief(self.cx, it, MAX_VALUE_CHARS)))
        };
        variables.into_iter().map(shown).collect()
    }
}

/// The slots that were written on the way to `control`, and by which instructions. The arguments
/// of a tail call are put over the variables, which then no longer hold what their names say.
fn recent_writes(control: Control<'_>) -> Vec<(Position, Slot)> {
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
