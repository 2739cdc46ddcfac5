//! Evaluations that take turns on one heap: a program, and the REPLs that are attached to it.
//!
//! Each REPL has a *guest* engine, to which the program's engine lends its heap for a turn. The
//! registers, the dynamic environment, the standard ports and the budget change hands with it, so
//! all that the evaluations share is the heap and its names.
//!
//! Invariant: a guest's seat holds its own state between its turns, and the program's during them.

use std::mem::swap;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use web_time::{Duration, Instant};

use super::backtrace::Backtrace;
use super::control::Control;
use super::engine::{Engine, Failure};
use super::report::Report;
use super::state::{Machine, Seat};
use crate::limits::{Account, Activity};
use crate::port::standard::{self, Streams};
use crate::value::context::Dynamic;
use crate::value::{Continuation, Cx, Value};

/// How long a turn may overrun so that a built-in library's definitions run to their end. Another
/// evaluation would run them a second time.
const LOADING_GRACE: Duration = Duration::from_millis(50);

/// A guest, as the program's engine knows it.
pub struct Guest {
    seat: usize,
    account: Account,
}

impl Engine {
    /// Makes room for a guest whose standard ports are on `streams`.
    pub fn admit(&mut self, streams: Streams) -> (Guest, Engine) {
        let seat = self.heap.visit(|mc, root| {
            let cx = Cx::new(mc, root.world);
            let (machine, ports) = (Machine::new(cx), standard::ports(cx, streams));
            let free = root.seats.iter().position(Option::is_none).unwrap_or(root.seats.len());
            root.seats.resize_with(root.seats.len().max(free + 1), || None);
            root.seats[free] =
                Some(Seat { machine, dynamic: Dynamic::EMPTY, ports, is_in_builtin: false });
            free
        });
        let mut engine = self.stand_in();
        engine.host = self.host.clone();
        engine.sharing.seat = Some(seat);
        (Guest { seat, account: Account::default() }, engine)
    }

    /// An engine whose heap is only there to be exchanged for this one's.
    pub fn stand_in(&self) -> Engine {
        Engine::new(self.host.options.clone(), Streams::none(), Arc::default(), self.host.builtins)
    }

    pub fn dismiss(&mut self, guest: Guest) {
        self.heap.visit(|_, root| root.seats[guest.seat] = None);
    }

    /// Readies the heap for `guest`, and calls `turn`, which must lend it and get it back.
    pub fn host_turn<T>(&mut self, guest: &mut Guest, turn: impl FnOnce(&mut Engine) -> T) -> T {
        let host = self.host.clone();
        let (account, given_up) = (host.budget.set_aside(), host.turn.given_up.take());
        let was_interrupted = host.interrupt.swap(false, SeqCst);
        self.change_seats(guest.seat, Some(given_up.is_some()));
        host.budget.take_up(guest.account, &host.interrupt);

        let outcome = turn(self);

        guest.account = host.budget.set_aside();
        self.change_seats(guest.seat, None);
        host.interrupt.store(was_interrupted, SeqCst);
        host.budget.take_up(account, &host.interrupt);
        host.turn.given_up.set(given_up);
        outcome
    }

    /// If it is the program that sits down, `program_is_in_builtin` is given.
    fn change_seats(&mut self, seat: usize, program_is_in_builtin: Option<bool>) {
        self.heap.visit(|mc, root| {
            let (cx, machine) = (Cx::new(mc, root.world), &mut root.machine);
            let seat = root.seats[seat].as_mut().expect("a guest has a seat");
            // The collector traces a seat in one piece, as it does the machine.
            while machine.freeze_oldest(cx) {}
            machine.blank_dead_slots(cx);
            let calls = program_is_in_builtin.and_then(|_| machine.copy_of_calls(cx));
            cx.roots.paused_calls.set(cx, calls);
            seat.is_in_builtin = program_is_in_builtin.unwrap_or_default();

            swap(machine, &mut seat.machine);
            let dynamic = cx.dynamic.get();
            cx.dynamic.set(cx, std::mem::replace(&mut seat.dynamic, dynamic));
            standard::exchange(cx, &mut seat.ports);
            // Code with wider frames may have been compiled meanwhile.
            machine.blank_dead_slots(cx);
        });
    }

    /// For a guest, the calls that the program is in the middle of.
    pub fn backtrace_of_program(&mut self) -> Option<Report> {
        let seat = self.sharing.seat?;
        self.heap.visit(|mc, root| {
            let cx = Cx::new(mc, root.world);
            cx.roots.paused_calls.get::<Continuation>()?;
            let Seat { machine, is_in_builtin, .. } = root.seats[seat].as_ref()?;
            let (control, mut backtrace) = (machine.control, Backtrace::new(cx));
            let position = control.position() + usize::from(*is_in_builtin);
            let running = &machine.env.slots()[machine.env.base..];
            backtrace.add(Control::at(control.code(), position), running);
            machine.kont.for_each_frame(cx, &machine.env, |at, slots| backtrace.add(at, slots));
            Some(Report::new(cx, Value::FALSE, backtrace))
        })
    }

    /// Lets the others have their turns if this one is over, and tells whether any did. Fails if
    /// one of them has called `exit`.
    #[inline]
    pub fn give_way(&mut self, activity: Activity) -> Result<bool, Failure> {
        if self.sharing.scheduler.is_none() { Ok(false) } else { self.give_way_if_due(activity) }
    }

    fn give_way_if_due(&mut self, activity: Activity) -> Result<bool, Failure> {
        let turn = &self.host.turn;
        let due = turn.given_up.get().or_else(|| turn.is_over(activity).then_some(activity));
        let Some(activity) = due else { return Ok(false) };
        if activity == Activity::Working && turn.given_up.get().is_none() && self.may_overrun() {
            return Ok(false);
        }
        self.sharing.overrun_since = None;
        let outcome = self.sharing.scheduler.clone().map_or(Ok(false), |it| it(self, activity));
        self.host.turn.given_up.set(None);
        outcome
    }

    fn may_overrun(&mut self) -> bool {
        self.enter(|cx, _| cx.unevaluated().any(|it| it.global.get().is_none()))
            && self.sharing.overrun_since.get_or_insert_with(Instant::now).elapsed() < LOADING_GRACE
    }

    /// Does `read`, which may wait for input, and does it again whenever it has had to give way.
    pub fn waiting<T>(
        &mut self,
        mut read: impl FnMut(&mut Engine) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        loop {
            match read(self) {
                Err(_) if self.host.turn.given_up.get().is_some() => {
                    self.give_way(Activity::Waiting)?;
                }
                outcome => return outcome,
            }
        }
    }
}

impl<'gc> Machine<'gc> {
    /// The calls in progress, if there are any, as a continuation that is only for looking at.
    fn copy_of_calls(&mut self, cx: Cx<'gc>) -> Option<Continuation<'gc>> {
        let running = Some(self.control).filter(|&it| it != self.kont.active.bottom());
        let frames = self.kont.copy(cx, &mut self.env, running)?;
        Some(Continuation::new(cx, Some(frames)))
    }
}
