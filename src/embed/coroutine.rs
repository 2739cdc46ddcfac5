//! Procedures of the host's that call back into Scheme, or wait for the host.
//!
//! Such a procedure is a future. To make a call it leaves a request and returns to the machine, which
//! makes the call and then polls the future again. So it never runs the machine on the Rust stack.

use std::cell::Cell;
use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::arguments::{Arguments, Seal};
use super::guard::{AnyError, guarded};
use super::transfer::{Shape, copy_all_in, copy_in, copy_out};
use super::{FromScheme, Handle, IntoScheme, Result, Value};
use crate::heap::meter::Weight;
use crate::value as heap;
use crate::value::builtin::Arity;
use crate::value::foreign::{Callable, Reply};
use crate::value::{Cx, Fault, FaultKind, Foreign, HostProcedure, Outcome};

/// What a closure for [`Interpreter::define`](crate::Interpreter::define) returns if it has to call
/// Scheme procedures, or to wait for the host.
///
/// ```
/// use cekko::{Coroutine, Handle, Interpreter};
///
/// let mut scheme = Interpreter::new();
/// scheme.define("sum-of", |f: Handle, items: Vec<i64>| {
///     Coroutine::new(async move |scheme| {
///         let mut sum = 0;
///         for item in items {
///             sum += scheme.call::<i64>(&f, (item,)).await?;
///         }
///         Ok(sum)
///     })
/// })?;
/// assert_eq!(scheme.eval::<i64>("(sum-of square '(3 4))")?, 25);
/// # Ok::<(), cekko::Error>(())
/// ```
#[must_use = "a coroutine runs only if it is returned to the interpreter"]
pub struct Coroutine {
    future: Pin<Box<dyn Future<Output = Result<Value, AnyError>>>>,
    mailbox: Rc<Mailbox>,
}

/// A [`Coroutine`]'s way to the interpreter that runs it.
pub struct Caller(Rc<Mailbox>);

#[derive(Default)]
struct Mailbox {
    request: Cell<Option<(Request, Shape)>>,
    answer: Cell<Option<Value>>,
    is_taken: Cell<bool>,
}

enum Request {
    Call(Handle, Vec<Value>),
    Suspend(Value),
}

/// A task that has been suspended ends with a pair of this, which holds the request, and its continuation.
pub(super) struct Suspension(pub Value);

impl Coroutine {
    /// `body` may await only what its [`Caller`] gives it. An `Err` is raised in Scheme.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.define("one", || cekko::Coroutine::new(async |_| Ok(1)))?;
    /// assert_eq!(scheme.eval::<i64>("(one)")?, 1);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn new<T: IntoScheme>(
        body: impl AsyncFnOnce(Caller) -> Result<T, AnyError> + 'static,
    ) -> Self {
        let mailbox = Rc::<Mailbox>::default();
        let caller = Caller(mailbox.clone());
        let future = Box::pin(async move { body(caller).await.map(T::into_scheme) });
        Coroutine { future, mailbox }
    }

    /// Runs the procedure `name` up to its next request, or its end.
    pub(super) fn advance<'gc>(mut self, cx: Cx<'gc>, name: &Rc<str>) -> Outcome<'gc, Reply<'gc>> {
        let mut context = Context::from_waker(Waker::noop());
        let polled = guarded(cx, || match self.future.as_mut().poll(&mut context) {
            Poll::Ready(result) => result.map(Some),
            Poll::Pending => Ok(None),
        })?;
        if let Some(value) = polled {
            return copy_in(cx, value).map(Reply::Value);
        }
        let refusal = |message| Fault::new(FaultKind::Host, message);
        let (request, shape) = (self.mailbox.request.take())
            .ok_or_else(|| refusal("a coroutine can await only its Caller"))?;
        let (driver, mut args) = match request {
            Request::Call(procedure, args) => {
                let args = copy_all_in(cx, args)?;
                ("%call-for-host", vec![procedure.value(cx)?, cx.list(args)])
            }
            Request::Suspend(_) if !cx.host.is_in_task.get() => {
                return Err(refusal("cannot wait for the host outside a task"));
            }
            Request::Suspend(request) => {
                let suspension = Foreign::intern(cx, Rc::new(Suspension(request)), "Suspension", 0);
                ("%wait-for-host", vec![suspension.into()])
            }
        };
        let _weight = Weight::new(size_of_val(&*self.future) + size_of::<Mailbox>());
        let rest = Rest { name: name.clone(), shape, coroutine: Cell::new(Some(self)), _weight };
        args.push(HostProcedure::new(cx, Rc::new(rest)).into());
        Ok(Reply::Call(driver, args))
    }
}

impl Caller {
    /// Calls a Scheme procedure. It fails only if the result is not a `T`. If the procedure raises an
    /// error or calls a continuation, it never returns, and the collector drops the coroutine.
    ///
    /// ```
    /// use cekko::{Coroutine, Handle, Interpreter, Value};
    ///
    /// let mut scheme = Interpreter::new();
    /// scheme.define("with-ten", |f: Handle| {
    ///     Coroutine::new(async move |scheme| Ok(scheme.call::<Value>(&f, (10,)).await?))
    /// })?;
    /// assert_eq!(scheme.eval::<i64>("(call/cc with-ten)")?, 10);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub async fn call<T: FromScheme>(
        &self,
        procedure: &Handle,
        arguments: impl Arguments,
    ) -> Result<T> {
        self.ask(Request::Call(procedure.clone(), arguments.into_values(Seal))).await
    }

    /// Suspends the [`Task`](crate::Task) until the host answers `request`. Outside a task it raises an
    /// error in Scheme.
    ///
    /// ```
    /// use cekko::{Coroutine, Interpreter, Task, Value};
    ///
    /// let mut scheme = Interpreter::new();
    /// scheme.define("fetch", |key: String| {
    ///     Coroutine::new(async |scheme| Ok(scheme.suspend::<i64>(key).await?))
    /// })?;
    /// let mut task: Task<i64> = scheme.start(r#"(* 2 (fetch "answer"))"#)?;
    /// assert_eq!(scheme.resume(&mut task, 1000)?, None);
    /// assert_eq!(task.request(), Some(&Value::String("answer".into())));
    /// task.answer(21);
    /// assert_eq!(scheme.resume(&mut task, 1000)?, Some(42));
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub async fn suspend<T: FromScheme>(&self, request: impl IntoScheme) -> Result<T> {
        self.ask(Request::Suspend(request.into_scheme())).await
    }

    /// Requests that are awaited together take turns.
    async fn ask<T: FromScheme>(&self, request: Request) -> Result<T> {
        let Caller(mailbox) = self;
        let once = |is_ready: bool| if is_ready { Poll::Ready(()) } else { Poll::Pending };
        poll_fn(|_| once(!mailbox.is_taken.replace(true))).await;
        let _turn = Turn(mailbox);
        mailbox.request.set(Some((request, T::SHAPE)));
        T::from_scheme(poll_fn(|_| mailbox.answer.take().map_or(Poll::Pending, Poll::Ready)).await)
    }
}

/// One request's hold on the mailbox, which ends even if its future is dropped half way.
struct Turn<'a>(&'a Mailbox);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.request.take();
        self.0.answer.take();
        self.0.is_taken.set(false);
    }
}

impl std::fmt::Debug for Coroutine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Coroutine").finish_non_exhaustive()
    }
}

impl std::fmt::Debug for Caller {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Caller").finish_non_exhaustive()
    }
}

/// A coroutine that waits, as the procedure that takes the answer.
struct Rest {
    name: Rc<str>,
    shape: Shape,
    coroutine: Cell<Option<Coroutine>>,
    _weight: Weight,
}

impl Callable for Rest {
    fn name(&self) -> &str {
        &self.name
    }

    fn arity(&self) -> Arity {
        Arity::exactly(1)
    }

    fn call<'gc>(&self, cx: Cx<'gc>, args: &[heap::Value<'gc>]) -> Outcome<'gc, Reply<'gc>> {
        let answer = copy_out(cx, args[0], self.shape)?;
        let coroutine = self.coroutine.take().ok_or_else(|| {
            Fault::new(FaultKind::Host, "a continuation cannot return to the host a second time")
        })?;
        coroutine.mailbox.answer.set(Some(answer));
        coroutine.advance(cx, &self.name)
    }
}
