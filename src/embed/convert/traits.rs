//! The two traits of conversion, and the types that need no more than a `match`.

use std::any::Any;

use crate::embed::handle::short_name;
use crate::embed::transfer::Shape;
use crate::embed::{Error, Handle, Opaque, Result, Value};

/// A type that can be given to Scheme.
///
/// | Rust | Scheme |
/// |---|---|
/// | `()` | the unspecified value |
/// | `bool`, `char`, `String`, `&str` | the same |
/// | integers, floats | exact integers, inexact reals |
/// | `Option<T>` | `#f` for `None` |
/// | `Vec<T>`, slices, arrays, tuples | lists |
/// | `HashMap`, `BTreeMap` | hash tables |
/// | [`Value`], [`Handle`], [`Opaque`] | what they hold |
///
/// ```
/// use cekko::{Interpreter, IntoScheme, Value};
///
/// struct Point { x: f64, y: f64 }
///
/// impl IntoScheme for Point {
///     fn into_scheme(self) -> Value {
///         (self.x, self.y).into_scheme()
///     }
/// }
///
/// let mut scheme = Interpreter::new();
/// scheme.set("target", Point { x: 1.5, y: 2.0 })?;
/// assert_eq!(scheme.eval::<f64>("(apply + target)")?, 3.5);
/// # Ok::<(), cekko::Error>(())
/// ```
#[diagnostic::on_unimplemented(note = "any value can be passed as `cekko::Opaque::new(value)`")]
pub trait IntoScheme {
    /// This as Scheme data.
    fn into_scheme(self) -> Value;
}

/// A type that can be taken from Scheme.
///
/// | Rust | Scheme |
/// |---|---|
/// | `()` | anything, which is ignored |
/// | `bool`, `char` | the same, and nothing else |
/// | `String` | strings, the names of symbols |
/// | integers | exact integers in the type's range |
/// | floats | real numbers that do not overflow the type |
/// | `Option<T>` | `None` for `#f`, the unspecified value or a missing argument |
/// | `Vec<T>`, tuples | lists, vectors, bytevectors, multiple values; a pair for two |
/// | `HashMap`, `BTreeMap` | hash tables, association lists |
/// | [`Opaque<T>`] | an opaque object that holds a `T` |
/// | [`Value`] | anything, copied |
/// | [`Handle`] | anything, not copied |
///
/// ```
/// use cekko::{Error, FromScheme, Interpreter, Result, Value};
///
/// #[derive(Debug, PartialEq)]
/// enum Side { Left, Right }
///
/// impl FromScheme for Side {
///     fn from_scheme(value: Value) -> Result<Side> {
///         match &value {
///             Value::Symbol(name) if name == "left" => Ok(Side::Left),
///             Value::Symbol(name) if name == "right" => Ok(Side::Right),
///             _ => Err(Error::expected("left or right", &value)),
///         }
///     }
/// }
///
/// let sides: Vec<Side> = Interpreter::new().eval("'(right left)")?;
/// assert_eq!(sides, [Side::Right, Side::Left]);
/// # Ok::<(), cekko::Error>(())
/// ```
#[diagnostic::on_unimplemented(note = "only owned types can be taken: `String`, not `&str`")]
pub trait FromScheme: Sized {
    /// How much of a value to copy for `from_scheme`. Other crates cannot name its type.
    #[doc(hidden)]
    const SHAPE: Shape = Shape::Whole;

    /// `value` as this type, or an error made by [`Error::expected`].
    fn from_scheme(value: Value) -> Result<Self>;
}

/// The types that are one case of [`Value`].
macro_rules! cases {
    ($($type:ty: $case:ident, $noun:literal, $shape:ident;)*) => {$(
        impl IntoScheme for $type {
            fn into_scheme(self) -> Value {
                Value::$case(self)
            }
        }

        impl FromScheme for $type {
            const SHAPE: Shape = Shape::$shape;

            fn from_scheme(value: Value) -> Result<Self> {
                match value {
                    Value::$case(it) => Ok(it),
                    other => Err(Error::expected($noun, &other)),
                }
            }
        }
    )*};
}

cases! {
    bool: Bool, "a boolean", Whole;
    char: Char, "a character", Whole;
    Handle: Handle, "a handle", Held;
    Opaque<dyn Any>: Opaque, "an opaque object", Whole;
}

impl IntoScheme for Value {
    fn into_scheme(self) -> Value {
        self
    }
}

impl FromScheme for Value {
    fn from_scheme(value: Value) -> Result<Self> {
        Ok(value)
    }
}

impl IntoScheme for () {
    fn into_scheme(self) -> Value {
        Value::Unspecified
    }
}

impl FromScheme for () {
    const SHAPE: Shape = Shape::Ignored;

    fn from_scheme(_: Value) -> Result<Self> {
        Ok(())
    }
}

impl IntoScheme for String {
    fn into_scheme(self) -> Value {
        Value::String(self)
    }
}

impl FromScheme for String {
    fn from_scheme(value: Value) -> Result<Self> {
        match value {
            Value::String(text) | Value::Symbol(text) => Ok(text),
            other => Err(Error::expected("a string", &other)),
        }
    }
}

impl IntoScheme for &str {
    fn into_scheme(self) -> Value {
        Value::String(self.to_owned())
    }
}

impl<T: IntoScheme + Clone> IntoScheme for &T {
    fn into_scheme(self) -> Value {
        self.clone().into_scheme()
    }
}

impl<T: IntoScheme> IntoScheme for Option<T> {
    fn into_scheme(self) -> Value {
        self.map_or(Value::Bool(false), T::into_scheme)
    }
}

impl<T: FromScheme> FromScheme for Option<T> {
    const SHAPE: Shape = Shape::Optional(&T::SHAPE);

    fn from_scheme(value: Value) -> Result<Self> {
        match value {
            Value::Bool(false) | Value::Unspecified => Ok(None),
            value => T::from_scheme(value).map(Some),
        }
    }
}

impl<T: 'static> IntoScheme for Opaque<T> {
    fn into_scheme(self) -> Value {
        Value::Opaque(self.erase())
    }
}

impl<T: 'static> FromScheme for Opaque<T> {
    fn from_scheme(value: Value) -> Result<Self> {
        let opaque = if let Value::Opaque(opaque) = &value { opaque.downcast() } else { None };
        opaque.ok_or_else(|| Error::expected(&format!("an opaque {}", short_name::<T>()), &value))
    }
}
