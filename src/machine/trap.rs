//! Running the machine: transitions, for as long as `step` can make them, and traps for what is
//! too rare to be worth a place there.

use super::call::{self, Position};
use super::dispatch;
use super::dispatch::registers::Flow;
use super::fuel::Fuel;
use super::state::{Machine, Next, Stop};
use crate::code::op::{Op, Transfer};
use crate::value::{Cx, Value};

impl<'gc> Machine<'gc> {
    /// Runs until the fuel is spent or the evaluation ends. With `SINGLE`, makes one transition.
    pub fn run<const SINGLE: bool>(&mut self, cx: Cx<'gc>, fuel: &mut Fuel) -> Stop {
        let mut next = self
            .starting
            .take()
            .map_or(Ok(None), |callee| self.call(cx, callee, Position::Tail, fuel));
        loop {
            match next {
                Ok(Some(stop)) => return stop,
                Err(fault) => next = self.fail(cx, fault, fuel),
                Ok(None) if fuel.is_spent(cx) => break,
                Ok(None) => {
                    let state = (&mut self.control, &mut self.env, &mut self.kont.active);
                    next = match dispatch::run::<SINGLE>(cx, state, fuel) {
                        Ok(Flow::Trap) => self.trap(cx, fuel),
                        outcome => outcome.map(|_| None),
                    };
                    if SINGLE && matches!(next, Ok(None)) {
                        break;
                    }
                }
            }
        }
        self.retrying = None;
        Stop::OutOfFuel
    }

    /// Carries out the instruction just fetched, which its arm in `step` could not.
    #[inline(always)]
    pub(super) fn trap(&mut self, cx: Cx<'gc>, fuel: &mut Fuel) -> Next<'gc> {
        let env = self.env.frame();
        let op = self.control.fetched();
        let position = match op {
            Op::Call { base, .. } | Op::CallGlobal { base, .. } => Position::Waiting(base),
            _ => Position::Tail,
        };
        match op {
            Op::Call { argc, callee, last, .. } | Op::TailCall { argc, callee, last } => {
                let callee = env[usize::from(callee)];
                transfer(env, last);
                self.call_from_slots(cx, callee, argc, position, fuel)
            }
            Op::CallGlobal { argc, last, global, .. }
            | Op::TailCallGlobal { argc, last, global } => {
                transfer(env, last);
                let callee = global.get().ok_or_else(|| self.unbound(cx, global))?;
                if callee.is_object() {
                    call::remember_entry(cx, global, callee, argc);
                }
                self.call_from_slots(cx, callee, argc, position, fuel)
            }
            Op::GetGlobal { global, .. } | Op::SetGlobal { global, .. }
                if global.get().is_none() =>
            {
                Err(self.unbound(cx, global))
            }
            // Others may need to hear of the new value.
            Op::SetGlobal { a, global } | Op::Define { a, global } => {
                global.define(cx, env[usize::from(a)]);
                Ok(None)
            }
            Op::GetCell { a, .. } => Err(self.undefined(a)),
            _ => Ok(self.underflow(cx)),
        }
    }
}

fn transfer(env: &mut [Value<'_>], Transfer { dst, src }: Transfer) {
    env[usize::from(dst)] = env[usize::from(src)];
}
