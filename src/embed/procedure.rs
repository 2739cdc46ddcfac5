//! Calls across the boundary: Scheme procedures from Rust, and Rust closures from Scheme.
//!
//! A closure gets copies and handles, never the interpreter. So it cannot run the machine on the
//! Rust stack, and `call/cc`, fuel and deep recursion work the same around it.

use std::cell::RefCell;
use std::rc::Rc;

use super::arguments::Seal;
use super::guard::{AnyError, guarded};
use super::interpreter::define;
use super::transfer::{Shape, copy_all_in, copy_all_out, copy_in};
use super::{
    Arguments, Coroutine, FromScheme, Handle, Interpreter, IntoScheme, Result, Value, Variadic,
};
use crate::machine::engine::Engine;
use crate::value as heap;
use crate::value::builtin::Arity;
use crate::value::foreign::{Callable, Reply};
use crate::value::{Cx, HostProcedure, Outcome};
use sealed::{Parameter, Returned, Work};

impl Interpreter {
    /// Calls a procedure, by its global name or through a [`Handle`](crate::Handle), with a
    /// tuple of arguments.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.run("(define (repeat item n) (make-list n item))")?;
    /// assert_eq!(scheme.call::<Vec<char>>("repeat", ('x', 2))?, ['x', 'x']);
    /// assert_eq!(scheme.call::<usize>("length", ([1, 2, 3],))?, 3);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn call<T: FromScheme>(
        &mut self,
        procedure: impl Callee,
        arguments: impl Arguments,
    ) -> Result<T> {
        let procedure = procedure.find(self, Seal)?;
        let arguments = arguments.into_values(Seal);
        let begin = |engine: &mut Engine| {
            engine.begin_call(|cx| {
                let arguments = copy_all_in(cx, arguments)?;
                cx.poll()?;
                Ok((procedure.value(cx)?, arguments))
            })
        };
        self.complete(begin, T::SHAPE).and_then(T::from_scheme)
    }

    /// Defines a global procedure that runs a Rust closure.
    ///
    /// The closure's types give the checks and the messages: see [`HostFn`]. Its `Err` is raised
    /// as an error that `guard` can catch. A panic ends the evaluation with an error of kind
    /// [`Panic`](crate::ErrorKind::Panic). A library or a [program](crate::Script::program) gets
    /// the procedure by `(import (cekko host))`.
    ///
    /// ```
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.define("hypot", f64::hypot)?;
    /// scheme.define("parse", |text: String| text.parse::<i64>())?;
    /// assert_eq!(scheme.eval::<f64>(r#"(hypot 3 (parse "4"))"#)?, 5.0);
    ///
    /// let caught = r#"(guard (e (#t (error-object-message e))) (parse "four"))"#;
    /// assert_eq!(scheme.eval::<String>(caught)?, "parse: invalid digit found in string");
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn define<Signature>(&mut self, name: &str, closure: impl HostFn<Signature>) -> Result<()> {
        let procedure = Rc::new(Procedure { name: name.into(), body: closure.into_body() });
        self.visit(|cx| define(cx, name, HostProcedure::new(cx, procedure).into()))
    }
}

/// A closure or function that can be a Scheme procedure.
///
/// It takes up to eight parameters that are [`FromScheme`]. `Option`s at the end may be left out
/// of a call, and a last one that is [`Variadic`] takes all remaining arguments. It returns
/// something that is [`IntoScheme`], or a `Result` of that whose error converts into
/// `Box<dyn Error + Send + Sync>`, as a string does. Or it returns a [`Coroutine`].
///
/// ```
/// let mut scheme = cekko::Interpreter::new();
/// let mut total = 0_u32;
/// scheme.define("count!", move |step: Option<u32>| -> Result<u32, &str> {
///     total = total.checked_add(step.unwrap_or(1)).ok_or("too many")?;
///     Ok(total)
/// })?;
/// assert_eq!(scheme.eval::<u32>("(count!) (count! 10)")?, 11);
/// # Ok::<(), cekko::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    note = "the closure must own what it captures, and its parameters need types that are \
            `FromScheme`: `String`, not `&str`"
)]
pub trait HostFn<Signature>: 'static {
    /// Other crates cannot name the result, so they cannot implement this.
    #[doc(hidden)]
    fn into_body(self) -> sealed::Body;
}

/// What [`Interpreter::call`] can call: the name of a global, or a [`Handle`].
pub trait Callee {
    #[doc(hidden)]
    fn find(&self, interpreter: &mut Interpreter, _: Seal) -> Result<Handle>;
}

impl Callee for str {
    fn find(&self, interpreter: &mut Interpreter, _: Seal) -> Result<Handle> {
        interpreter.get(self)
    }
}

impl Callee for String {
    fn find(&self, interpreter: &mut Interpreter, _: Seal) -> Result<Handle> {
        interpreter.get(self)
    }
}

impl Callee for Handle {
    fn find(&self, _: &mut Interpreter, _: Seal) -> Result<Handle> {
        Ok(self.clone())
    }
}

impl<C: Callee + ?Sized> Callee for &C {
    fn find(&self, interpreter: &mut Interpreter, seal: Seal) -> Result<Handle> {
        C::find(self, interpreter, seal)
    }
}

/// These must be `pub` to stand in the bounds of public impls, and no other crate can name them.
mod sealed {
    use super::{
        AnyError, Coroutine, FromScheme, IntoScheme, RefCell, Result, Shape, Value, Variadic,
    };

    pub type Copies = std::vec::IntoIter<Value>;
    pub type Run = dyn FnMut(Copies) -> Result<Work, AnyError>;

    /// A closure with its types forgotten.
    pub struct Body {
        pub shapes: &'static [Shape],
        pub variadic: bool,
        pub run: RefCell<Box<Run>>,
    }

    pub trait Parameter: Sized {
        const SHAPE: Shape;
        const VARIADIC: bool = false;

        fn take(arguments: &mut Copies) -> Result<Self>;
    }

    impl<T: FromScheme> Parameter for T {
        const SHAPE: Shape = T::SHAPE;

        fn take(arguments: &mut Copies) -> Result<Self> {
            T::from_scheme(arguments.next().unwrap_or_default())
        }
    }

    impl<T: FromScheme> Parameter for Variadic<T> {
        const SHAPE: Shape = T::SHAPE;
        const VARIADIC: bool = true;

        fn take(arguments: &mut Copies) -> Result<Self> {
            arguments.map(T::from_scheme).collect::<Result<_>>().map(Variadic)
        }
    }

    pub enum Work {
        Done(Value),
        Begun(Coroutine),
    }

    pub trait Returned {
        fn into_result(self) -> Result<Work, AnyError>;
    }

    impl<T: IntoScheme> Returned for T {
        fn into_result(self) -> Result<Work, AnyError> {
            Ok(Work::Done(self.into_scheme()))
        }
    }

    impl Returned for Coroutine {
        fn into_result(self) -> Result<Work, AnyError> {
            Ok(Work::Begun(self))
        }
    }

    impl<T: IntoScheme, E: Into<AnyError>> Returned for Result<T, E> {
        fn into_result(self) -> Result<Work, AnyError> {
            self.map_err(E::into)?.into_result()
        }
    }
}

/// Implements the traits for these parameters, and for each shorter tail of them.
macro_rules! arities {
    () => { arities!(@each); };
    ($head:ident $($type:ident)*) => {
        arities!(@each $head $($type)*);
        arities!($($type)*);
    };
    (@each $($type:ident)*) => {
        impl<Closure, R, $($type),*> HostFn<fn($($type),*) -> R> for Closure
        where
            Closure: FnMut($($type),*) -> R + 'static,
            R: Returned,
            $($type: Parameter,)*
        {
            fn into_body(mut self) -> sealed::Body {
                let run = move |mut _copies| self($($type::take(&mut _copies)?),*).into_result();
                sealed::Body {
                    shapes: const { &[$($type::SHAPE),*] },
                    variadic: const { ends_variadic(&[$($type::VARIADIC),*]) },
                    run: RefCell::new(Box::new(run)),
                }
            }
        }
    };
}

arities!(A B C D E F G H);

/// This runs while the host is compiled, so a misplaced [`Variadic`] is an error then.
const fn ends_variadic(parameters: &[bool]) -> bool {
    match parameters {
        [] => false,
        [last] => *last,
        [true, ..] => panic!("only the last parameter can be Variadic"),
        [false, rest @ ..] => ends_variadic(rest),
    }
}

struct Procedure {
    name: Rc<str>,
    body: sealed::Body,
}

impl Callable for Procedure {
    fn name(&self) -> &str {
        &self.name
    }

    fn arity(&self) -> Arity {
        let sealed::Body { shapes, variadic, .. } = self.body;
        let single = &shapes[..shapes.len() - usize::from(variadic)];
        let last_required = single.iter().rposition(|shape| !matches!(shape, Shape::Optional(_)));
        let min = last_required.map_or(0, |index| index + 1);
        if variadic { Arity::at_least(min) } else { Arity { min, max: single.len() } }
    }

    fn call<'gc>(&self, cx: Cx<'gc>, args: &[heap::Value<'gc>]) -> Outcome<'gc, Reply<'gc>> {
        let shapes = self.body.shapes;
        let shapes = shapes.iter().chain(shapes.last().into_iter().cycle());
        let copies = copy_all_out(cx, args.iter().copied().zip(shapes.copied()))?;
        match guarded(cx, || self.body.run.borrow_mut()(copies.into_iter()))? {
            Work::Done(value) => copy_in(cx, value).map(Reply::Value),
            Work::Begun(coroutine) => coroutine.advance(cx, &self.name),
        }
    }
}
