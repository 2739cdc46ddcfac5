//! The public face of an engine: evaluating, and globals.
//!
//! Invariant: between two calls of the host's the machine is idle and its output is flushed.

use std::path::Path;

use super::transfer::{Shape, copy_in, copy_out};
use super::{Error, FromScheme, IntoScheme, Result, Script, Value};
use crate::code::Global;
use crate::expand::{globals, hosted};
use crate::machine::engine::{Engine, Failure};
use crate::port::standard;
use crate::printer::{self, Style};
use crate::syntax::Macro;
use crate::value as heap;
use crate::value::{Cx, Fault, FaultKind, Outcome};

/// A Scheme with its own heap and its own definitions.
///
/// Interpreters share no state, and dropping one frees all of its memory. One stays on the
/// thread that made it. After any error it is ready for more, with every definition kept.
///
/// ```
/// let mut scheme = cekko::Interpreter::new();
/// scheme.define("shout", |text: String| text.to_uppercase())?;
/// scheme.run(r#"(define (greet name) (shout (string-append "hello, " name)))"#)?;
/// assert_eq!(scheme.call::<String>("greet", ("world",))?, "HELLO, WORLD");
/// # Ok::<(), cekko::Error>(())
/// ```
pub struct Interpreter {
    pub(super) engine: Engine,
}

impl Interpreter {
    /// The way in for the REPL and the tracer, which look at more than a host may.
    pub(crate) fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    /// Evaluates text, a [`Value`] or a [`Script`], and returns the value of its last form.
    /// Nothing runs if any of a text cannot be read.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// let squares: Vec<i64> = scheme.eval("(map square (iota 4))")?;
    /// assert_eq!(squares, [0, 1, 4, 9]);
    /// let (quotient, remainder): (i64, i64) = scheme.eval("(floor/ 7 2)")?;
    /// assert_eq!((quotient, remainder), (3, 1));
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn eval<'a, T: FromScheme>(&mut self, script: impl Into<Script<'a>>) -> Result<T> {
        self.complete(|engine| script.into().begin(engine), T::SHAPE).and_then(T::from_scheme)
    }

    /// As [`eval`](Self::eval), for the effects alone.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.run("(define width 80) (define height 24)")?;
    /// assert_eq!(scheme.get::<u16>("height")?, 24);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn run<'a>(&mut self, script: impl Into<Script<'a>>) -> Result<()> {
        self.eval(script)
    }

    /// Evaluates the forms of a file. The host chooses this file, so it needs no grant.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("settings.scm");
    /// std::fs::write(&path, "(define width 80)")?;
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.run_file(&path)?;
    /// assert_eq!(scheme.get::<u16>("width")?, 80);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.run(Script::file(path.as_ref()))
    }

    /// The value of a global variable. An unbound one is an error, or `None` for an `Option`.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.run(r#"(define title "cekko")"#)?;
    /// assert_eq!(scheme.get::<String>("title")?, "cekko");
    /// assert_eq!(scheme.get::<Option<String>>("subtitle")?, None);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn get<T: FromScheme>(&mut self, name: &str) -> Result<T> {
        self.global(name, T::SHAPE).and_then(T::from_scheme)
    }

    /// Defines or assigns a global variable. The library `(cekko host)` exports it too.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.set("prices", [3, 4, 5])?;
    /// assert_eq!(scheme.eval::<i64>("(apply + prices)")?, 12);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn set(&mut self, name: &str, value: impl IntoScheme) -> Result<()> {
        let value = value.into_scheme();
        self.visit(|cx| define(cx, name, copy_in(cx, value)?))
    }

    /// Passes a value through the heap: from a [`Handle`](crate::Handle) to a copy of what it
    /// holds now, or from Rust data to a handle.
    ///
    /// ```
    /// use cekko::{Handle, Interpreter};
    ///
    /// let mut scheme = Interpreter::new();
    /// let list: Handle = scheme.convert([1, 2])?;
    /// scheme.call::<()>("set-car!", (&list, 7))?;
    /// assert_eq!(scheme.convert::<Vec<i64>>(&list)?, [7, 2]);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn convert<T: FromScheme>(&mut self, value: impl IntoScheme) -> Result<T> {
        let value = value.into_scheme();
        self.visit(|cx| copy_out(cx, copy_in(cx, value)?, T::SHAPE)).and_then(T::from_scheme)
    }

    /// The text that `write` prints for a value, in the interpreter's dialect. Through a
    /// [`Handle`](crate::Handle) this shows anything, records and cycles included.
    ///
    /// ```
    /// use cekko::{Handle, Interpreter};
    ///
    /// let mut scheme = Interpreter::new();
    /// let ring: Handle = scheme.eval("(circular-list 1 2)")?;
    /// assert_eq!(scheme.written(&ring)?, "#0=(1 2 . #0#)");
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn written(&mut self, value: impl IntoScheme) -> Result<String> {
        let value = value.into_scheme();
        self.visit(|cx| {
            let mut text = super::output::Bounded::new(cx.options().limits.heap);
            let printed = printer::print(cx, copy_in(cx, value)?, Style::Write, &mut text);
            text.into_text().ok_or_else(|| cx.heap_exhausted()).and_then(|it| printed.map(|()| it))
        })
    }

    fn global(&mut self, name: &str, shape: Shape) -> Result<Value> {
        let at_hand = self.visit(|cx| {
            let value = resolve(cx, name)?.get().filter(|value| !value.is::<Macro>());
            let value = value.filter(|_| cx.unevaluated().next().is_none());
            value.map(|value| copy_out(cx, value, shape)).transpose()
        })?;
        // Evaluating the name loads a library's definition, or explains why there is none.
        let evaluate =
            || self.complete(|engine| Script::from(Value::symbol(name)).begin(engine), shape);
        match (at_hand.map_or_else(evaluate, Ok), shape) {
            (Err(error), Shape::Optional(_)) if error.0.kind == FaultKind::Unbound => {
                Ok(Value::Unspecified)
            }
            (outcome, _) => outcome,
        }
    }

    /// Visits the heap for the host.
    pub(super) fn visit<T>(
        &mut self,
        visit: impl for<'gc> FnOnce(Cx<'gc>) -> Outcome<'gc, T>,
    ) -> Result<T> {
        self.engine.limited(|engine| engine.attempt(|cx, _| visit(cx))).map_err(Error)
    }

    /// Runs the evaluation that `begin` sets up to its end, and copies its value.
    pub(super) fn complete(
        &mut self,
        begin: impl FnOnce(&mut Engine) -> Result<(), Failure>,
        shape: Shape,
    ) -> Result<Value> {
        let opened =
            self.engine.open_budget(self.engine.host.options.limits.into()).map_err(Error)?;
        let outcome = begin(&mut self.engine).and_then(|()| self.engine.finish()).and_then(|()| {
            self.engine.attempt(|cx, machine| copy_out(cx, machine.take_result(), shape))
        });
        let outcome = self.flushed(outcome);
        if opened {
            self.engine.host.budget.close();
        }
        outcome
    }

    /// `outcome`, once the script's output has been passed on. A loss is never silent.
    pub(super) fn flushed<T>(&mut self, outcome: Result<T, Failure>) -> Result<T> {
        if outcome.as_ref().is_err_and(|failure| failure.kind == FaultKind::Interrupt) {
            // The interrupt may have ended a wait for the very stream that would be flushed.
            return outcome.map_err(Error);
        }
        let Err(loss) = self.engine.attempt(|cx, _| standard::flush_all(cx)) else {
            return outcome.map_err(Error);
        };
        Err(Error(match outcome {
            Ok(_) => loss,
            Err(failure) if loss.kind == FaultKind::OutputClosed => failure,
            Err(failure) if failure.kind == FaultKind::TimeLimit => failure,
            Err(failure) if failure.message.ends_with(&loss.message) => failure,
            Err(failure) if matches!(failure.kind, FaultKind::Exit(_)) => loss,
            Err(mut failure) => {
                failure.message = format!("{}; also, {}", failure.message, loss.message);
                failure
            }
        }))
    }
}

/// The global that `name` means to scripts.
fn resolve<'gc>(cx: Cx<'gc>, name: &str) -> Outcome<'gc, Global<'gc>> {
    let main = cx.interaction().ok_or_else(|| Fault::error("there is no main environment"))?;
    globals::resolve(cx, main, cx.symbol(name))
}

/// Gives `name` a value, for scripts and for whatever imports `(cekko host)`.
pub(super) fn define<'gc>(cx: Cx<'gc>, name: &str, value: heap::Value<'gc>) -> Outcome<'gc, ()> {
    let global = resolve(cx, name)?;
    global.define(cx, value);
    hosted::export(cx, global);
    Ok(())
}

impl std::fmt::Debug for Interpreter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Interpreter").finish_non_exhaustive()
    }
}
