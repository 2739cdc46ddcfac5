//! Evaluations that run a little at a time.
//!
//! A paused task is a continuation behind a handle. So the machine is free in between, any number
//! of tasks can wait, and one that is dropped is garbage like any other.

use std::marker::PhantomData;

use super::coroutine::Suspension;
use super::transfer::{Shape, copy_in, copy_out};
use super::{Error, FromScheme, Handle, Interpreter, IntoScheme, Result, Script, Value};
use crate::expand::catalog;
use crate::limits::Quota;
use crate::machine::Stop;
use crate::machine::engine::{Failure, Progress};
use crate::value as heap;
use crate::value::{FaultKind, Foreign, Pair};

/// An evaluation that runs only when it is given fuel, and ends with a `T`.
///
/// Between turns the interpreter is free for anything, other tasks included. Dropping a task
/// abandons it, without running its `dynamic-wind` thunks.
///
/// ```
/// use cekko::{Interpreter, Task};
///
/// let mut scheme = Interpreter::new();
/// scheme.set("stop?", false)?;
/// let mut task: Task<u64> = scheme.start("(do ((turns 0 (+ turns 1))) (stop? turns))")?;
/// assert_eq!(scheme.resume(&mut task, 1000)?, None);
/// scheme.set("stop?", true)?;
/// assert!(scheme.resume(&mut task, 1000)?.is_some_and(|turns| turns > 900));
/// assert!(task.is_finished());
/// # Ok::<(), cekko::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a task runs only when it is resumed"]
pub struct Task<T = ()> {
    state: State,
    result: PhantomData<fn() -> T>,
}

#[derive(Debug)]
struct State {
    /// A list of the procedure to call for going on, and its arguments.
    next: Option<Handle>,
    /// What it has asked of the host, if it is suspended, and the answer once there is one.
    request: Option<Value>,
    answer: Option<Value>,
    steps: u64,
    /// What it has left of the limits.
    quota: Quota,
}

impl<T> Task<T> {
    /// Whether the task has returned its value or failed.
    pub fn is_finished(&self) -> bool {
        self.state.next.is_none()
    }

    /// The steps that the task has taken. The step limit applies to this total, and the limits
    /// on work, time and output to its totals of those.
    pub fn steps(&self) -> u64 {
        self.state.steps
    }

    /// What the task waits for the host to [answer](Self::answer), if a
    /// [coroutine has suspended it](crate::Caller::suspend). Until then, to resume it does nothing.
    ///
    /// ```
    /// let task: cekko::Task = cekko::Interpreter::new().start("(+ 1 2)")?;
    /// assert_eq!(task.request(), None);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn request(&self) -> Option<&Value> {
        self.state.request.as_ref().filter(|_| self.state.answer.is_none())
    }

    /// Gives a suspended task the value that it goes on with when it is next resumed. Tells whether it
    /// was waiting for one.
    ///
    /// ```
    /// let mut task: cekko::Task = cekko::Interpreter::new().start("(+ 1 2)")?;
    /// assert!(!task.answer("unasked"));
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn answer(&mut self, value: impl IntoScheme) -> bool {
        let is_waiting = self.request().is_some();
        if is_waiting {
            self.state.answer = Some(value.into_scheme());
        }
        is_waiting
    }
}

impl Interpreter {
    /// Reads a script, and returns the [`Task`] of evaluating it. None of it runs yet.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// let mut task = scheme.start::<()>("(define started #t)")?;
    /// assert_eq!(scheme.get::<Option<bool>>("started")?, None);
    /// scheme.resume(&mut task, 1000)?;
    /// assert_eq!(scheme.get::<Option<bool>>("started")?, Some(true));
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn start<'a, T: FromScheme>(&mut self, script: impl Into<Script<'a>>) -> Result<Task<T>> {
        self.engine.limited(|engine| script.into().begin(engine)).map_err(Error)?;
        let next = self.set_aside().map_err(Error)?;
        Ok(Task {
            state: State {
                next,
                request: None,
                answer: None,
                steps: 0,
                quota: self.engine.host.options.limits.into(),
            },
            result: PhantomData,
        })
    }

    /// Runs `task` for about `fuel` steps, and returns its value if it has ended.
    ///
    /// A step is a procedure call or a turn of a loop. A builtin, or the expansion of one form, is
    /// not cut in two, so a turn can run over. Resuming a finished task is an error.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// let mut task = scheme.start("(fold + 0 (iota 10000))")?;
    /// let sum: i64 = loop {
    ///     if let Some(sum) = scheme.resume(&mut task, 500)? {
    ///         break sum;
    ///     }
    ///     // The host draws a frame here.
    /// };
    /// assert_eq!(sum, 49_995_000);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn resume<T: FromScheme>(&mut self, task: &mut Task<T>, fuel: u64) -> Result<Option<T>> {
        if task.request().is_some() {
            return Ok(None);
        }
        self.engine.open_budget(task.state.quota).map_err(Error)?;
        self.engine.host.is_in_task.set(true);
        let outcome = self.give_turn(&mut task.state, fuel, T::SHAPE);
        self.engine.host.is_in_task.set(false);
        let outcome = self.flushed(outcome);
        task.state.quota = self.engine.host.budget.close();
        outcome?.map(T::from_scheme).transpose()
    }

    fn give_turn(
        &mut self,
        task: &mut State,
        fuel: u64,
        shape: Shape,
    ) -> Result<Option<Value>, Failure> {
        let Some(next) = &task.next else {
            return Err(Error::plain(FaultKind::TaskFinished, "this task has finished".into()).0);
        };
        self.engine.begin_call(|cx| {
            let mut call = next.value(cx)?.list_to_vec()?;
            if let Some(answer) = task.answer.take() {
                call.push(copy_in(cx, answer)?);
            }
            Ok((call.remove(0), call))
        })?;
        (task.next, task.request) = (None, None);

        // The call that goes on with the task is not one of its steps.
        let host = self.engine.host.clone();
        let began = host.gauges.steps.get() + 1;
        let limit = host.options.limits.steps;
        host.budget.steps.set(limit.map(|it| it.saturating_add(1).saturating_sub(task.steps)));
        let progress = self.engine.resume(fuel.saturating_add(1));
        task.steps += host.gauges.steps.get().saturating_sub(began);

        if progress? == Progress::Paused {
            task.next = self.set_aside()?;
        }
        if task.next.is_some() {
            return Ok(None);
        }
        self.engine.attempt(|cx, machine| {
            let result = machine.take_result();
            let Some((request, continuation)) = suspension(result) else {
                return copy_out(cx, result, shape).map(Some);
            };
            let call = cx.list([catalog::builtin(cx, "%resume").into(), continuation]);
            (task.next, task.request) = (Some(Handle::new(cx, call)), Some(request));
            Ok(None)
        })
    }

    /// Takes the evaluation out of the machine, as the call that would go on with it. There is
    /// none if all that it had left to do was to end.
    fn set_aside(&mut self) -> Result<Option<Handle>, Failure> {
        self.engine.enter(|cx, machine| {
            let call = match machine.take_start() {
                Some(call) => call,
                None => match machine.suspend(cx) {
                    Ok(continuation) => {
                        let resume = catalog::builtin(cx, "%resume");
                        vec![resume.into(), continuation.into(), heap::Value::UNSPECIFIED]
                    }
                    Err(Stop::Failed(failure)) => return Err(failure),
                    Err(_) => return Ok(None),
                },
            };
            machine.reset(cx);
            Ok(Some(Handle::new(cx, cx.list(call))))
        })
    }
}

/// The request and the continuation, if `result` is that of an evaluation that has been suspended.
fn suspension(result: heap::Value<'_>) -> Option<(Value, heap::Value<'_>)> {
    let pair = result.to::<Pair>()?;
    let marker = pair.car().to::<Foreign>()?;
    let Suspension(request) = marker.content.shared().downcast_ref()?;
    Some((request.clone(), pair.cdr()))
}
