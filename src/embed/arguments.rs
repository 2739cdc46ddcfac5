//! Rust tuples as the arguments of a call.

use super::{IntoScheme, Value};

/// Any number of arguments: the last parameter of a [`HostFn`](crate::HostFn), or the [`Arguments`] of a call.
///
/// ```
/// use cekko::{Interpreter, Variadic};
///
/// let mut scheme = Interpreter::new();
/// scheme.define("join", |glue: String, Variadic(words): Variadic<String>| words.join(&glue))?;
/// assert_eq!(scheme.eval::<String>(r#"(join "-" "a" "b")"#)?, "a-b");
/// assert_eq!(scheme.call::<i64>("+", Variadic(vec![1, 2, 3]))?, 6);
/// # Ok::<(), cekko::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Variadic<T>(pub Vec<T>);

/// The arguments of [`Interpreter::call`](crate::Interpreter::call): `()`, a tuple of up to eight, or a [`Variadic`].
#[diagnostic::on_unimplemented(note = "one argument is a tuple of one: `(argument,)`")]
pub trait Arguments {
    #[doc(hidden)]
    fn into_values(self, _: Seal) -> Vec<Value>;
}

impl<T: IntoScheme> Arguments for Variadic<T> {
    fn into_values(self, _: Seal) -> Vec<Value> {
        self.0.into_iter().map(T::into_scheme).collect()
    }
}

/// Only this crate can make one, so a method that takes it is not for others to call or write.
pub struct Seal;

macro_rules! tuples {
    () => { tuples!(@each); };
    ($head:ident $first:ident $($type:ident $name:ident)*) => {
        tuples!(@each $head $first $($type $name)*);
        tuples!($($type $name)*);
    };
    (@each $($type:ident $name:ident)*) => {
        impl<$($type: IntoScheme),*> Arguments for ($($type,)*) {
            fn into_values(self, _: Seal) -> Vec<Value> {
                let ($($name,)*) = self;
                vec![$($name.into_scheme()),*]
            }
        }
    };
}

tuples!(A a B b C c D d E e F f G g H h);
