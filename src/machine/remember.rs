//! Remembering a tail call, in the history frame that `tail_calls` describes.

use super::control::Control;
use super::dispatch;
use super::dispatch::frames::Frame;
use super::kont;
use super::state::Machine;
use super::tail_calls::{COPIES, KEPT, RESULT, is_history};
use crate::code::Code;
use crate::code::chunk::Description;
use crate::code::form::{Expr, Lambda};
use crate::code::op::{Op, Slot};
use crate::value::{Cx, Value};

fn history_code(cx: Cx<'_>) -> Code<'_> {
    let nothing = Description::of(Lambda::thunk(cx, Expr::constant(cx, Value::UNSPECIFIED)));
    let description = Description { frame_size: RESULT + 1, is_debuggable: true, ..nothing };
    // The first instruction never runs. No other code has it in front of a second.
    let code = Code::new(cx, vec![Op::Underflow, Op::Return { a: RESULT as Slot }], description);
    dispatch::thread(cx, code);
    code
}

impl<'gc> Machine<'gc> {
    /// Copies the running frame into the history frame under it, which is made if there is none.
    #[cold]
    pub(super) fn remember_tail_call(&mut self, cx: Cx<'gc>) {
        let slots = self.running().1.to_vec();
        let copy = kont::segment_of(cx, None, self.control, &slots);
        if self.kont.active.len() == 0 {
            self.kont.thaw(cx, &mut self.env);
        }
        let under = self.kont.active.len().checked_sub(1).and_then(|it| self.kont.active.get(it));
        if let Some(history) = under.filter(|under| is_history(under.control)) {
            let copies = &mut self.env.slots_mut()[history.base + COPIES];
            *copies = cx.cons(copy, *copies);
            copies.pairs().nth(KEPT - 1).inspect(|last| last.set_cdr(cx, Value::NIL));
        } else {
            let code = *self.history_code.get_or_insert_with(|| history_code(cx));
            self.env.make_room(cx, self.env.base);
            self.env.frame()[..RESULT].copy_from_slice(&[Value::BLANK, cx.cons(copy, Value::NIL)]);
            self.kont.active.push(Frame { control: Control::at(code, 1), base: self.env.base });
            self.env.base += RESULT;
        }
        let base = self.env.base;
        if base > self.env.ceiling() {
            self.kont.freeze(cx, &mut self.env, base);
        }
        self.env.make_room(cx, self.env.base);
        self.env.frame()[..slots.len()].copy_from_slice(&slots);
    }
}
