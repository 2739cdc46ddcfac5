//! A Rust stack of its own for each attached REPL.
//!
//! The REPL and its commands are written as if they could wait. On a coroutine they can: wherever
//! the engine gives way, the whole call is set aside until the client's next turn.

#![allow(unsafe_code, reason = "the engine's scheduler must keep a yielder, which is only lent")]

use std::cell::Cell;
use std::io;
use std::ptr::NonNull;
use std::rc::Rc;

use corosensei::stack::DefaultStack;
use corosensei::{CoroutineResult, Yielder};

/// `code::scratch` moves a recursion to a new segment before it has used half of this.
const STACK: usize = 2 << 20;

/// Runs a function that can suspend itself with a `Y`, and in the end returns an `R`.
pub struct Coroutine<Y: 'static, R: 'static> {
    inner: corosensei::Coroutine<(), Y, R>,
}

/// Suspends one coroutine, from anywhere inside it.
pub struct Suspender<Y> {
    /// This is `Some` only while the coroutine's own code is what runs.
    yielder: Cell<Option<NonNull<Yielder<(), Y>>>>,
}

impl<Y, R> Coroutine<Y, R> {
    pub fn new(body: impl FnOnce(Rc<Suspender<Y>>) -> R + 'static) -> io::Result<Self> {
        struct Revoke<Y>(Rc<Suspender<Y>>);

        impl<Y> Drop for Revoke<Y> {
            fn drop(&mut self) {
                self.0.yielder.set(None);
            }
        }

        let inner = corosensei::Coroutine::with_stack(DefaultStack::new(STACK)?, |yielder, ()| {
            let lent = Revoke(Rc::new(Suspender { yielder: Cell::new(Some(yielder.into())) }));
            body(lent.0.clone())
        });
        Ok(Coroutine { inner })
    }

    pub fn resume(&mut self) -> CoroutineResult<Y, R> {
        self.inner.resume(())
    }
}

impl<Y> Suspender<Y> {
    pub fn suspend(&self, value: Y) {
        let yielder = self.yielder.take().expect("only a running coroutine suspends itself");
        // SAFETY: the yielder lives until the coroutine's function ends, by a return or by
        // unwinding, and `Revoke` takes the pointer away before that. It is taken away while the
        // coroutine is suspended too, so this call is on the coroutine that it belongs to.
        unsafe { yielder.as_ref() }.suspend(value);
        self.yielder.set(Some(yielder));
    }
}
