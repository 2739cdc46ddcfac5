//! Scheme data as plain Rust data, which belongs to no interpreter.

use std::any::Any;
use std::borrow::Borrow;
use std::fmt::{self, Write};

use super::{Handle, Opaque};
use crate::code::form::with_stack;
use crate::number;
use crate::reader::spelling::{CHARACTER_NAMES, ESCAPES, needs_bars};

/// A copy of some Scheme data, or code to evaluate. [`sexp!`](crate::sexp) builds one.
///
/// It displays as standard Scheme writes it.
///
/// ```
/// use cekko::{Interpreter, Value};
///
/// let mut scheme = Interpreter::new();
/// let value: Value = scheme.eval(r#"(list 'a 1 "two")"#)?;
/// assert_eq!(value.to_string(), r#"(a 1 "two")"#);
///
/// let sum = Value::List(vec![Value::symbol("+"), Value::Integer(1), Value::Integer(2)]);
/// assert_eq!(scheme.eval::<i64>(sum)?, 3);
/// # Ok::<(), cekko::Error>(())
/// ```
///
/// A copy is a tree. Data that is circular, or nested more than 500 deep, cannot be copied out
/// of an interpreter: ask for a [`Handle`] to it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The value of a definition, or of `(if #f #f)`.
    #[default]
    Unspecified,
    /// `#t` or `#f`.
    Bool(bool),
    /// An exact integer that fits in 64 bits.
    Integer(i64),
    /// An inexact real.
    Float(f64),
    /// Any other number.
    Number(Number),
    /// A character.
    Char(char),
    /// A string.
    String(String),
    /// A symbol.
    Symbol(String),
    /// A bytevector.
    Bytes(Vec<u8>),
    /// A proper list. Multiple values are copied out as one, too.
    List(Vec<Value>),
    /// The elements of a list that does not end in `()`, and what it ends in.
    Dotted(Vec<Value>, Box<Value>),
    /// A vector.
    Vector(Vec<Value>),
    /// The entries of a hash table. It is copied in as one that compares keys with `equal?`.
    Table(Vec<(Value, Value)>),
    /// A Rust value that Scheme only passes on.
    Opaque(Opaque<dyn Any>),
    /// What cannot be copied, such as a procedure, a record or a port.
    Handle(Handle),
}

impl Value {
    /// The symbol with this name.
    ///
    /// ```
    /// assert_eq!(cekko::Value::symbol("two words").to_string(), "|two words|");
    /// ```
    pub fn symbol(name: impl Into<String>) -> Value {
        Value::Symbol(name.into())
    }

    /// A list of `items` whose last `cdr` is `tail`.
    pub(super) fn list_onto(mut items: Vec<Value>, tail: Value) -> Value {
        match tail {
            tail if items.is_empty() => tail,
            Value::List(rest) => {
                items.extend(rest);
                Value::List(items)
            }
            Value::Dotted(rest, end) => {
                items.extend(rest);
                Value::Dotted(items, end)
            }
            tail => Value::Dotted(items, Box::new(tail)),
        }
    }
}

/// A big integer, a ratio or a complex number. It converts to a Rust number if it fits, and
/// displays in full.
///
/// ```
/// use cekko::{FromScheme, Interpreter, Value};
///
/// let quarter: Value = Interpreter::new().eval("(/ 2 8)")?;
/// assert!(matches!(&quarter, Value::Number(number) if number.to_string() == "1/4"));
/// assert_eq!(f64::from_scheme(quarter)?, 0.25);
/// # Ok::<(), cekko::Error>(())
/// ```
#[derive(Clone)]
pub struct Number(pub(super) Box<number::Number>);

impl From<number::Number> for Value {
    fn from(number: number::Number) -> Value {
        let small = number.as_i64().map(Value::Integer).or(number.as_float().map(Value::Float));
        small.unwrap_or_else(|| Value::Number(Number(Box::new(number))))
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.0.eqv(&other.0)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Writer { out: f, longest_number: usize::MAX }.value(self)
    }
}

/// The start of a value's text, for a message. The work does not depend on the value's size.
pub(super) fn brief(value: &Value) -> String {
    struct Limited(String);

    impl Write for Limited {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|c| {
                self.0.push(c);
                if self.0.len() < 200 { Ok(()) } else { Err(fmt::Error) }
            })
        }
    }

    let mut text = Limited(String::new());
    let cut = Writer { out: &mut text, longest_number: 1024 }.value(value).is_err();
    text.0 + if cut { "..." } else { "" }
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    /// The size, in bytes, above which a number's digits are not worked out.
    longest_number: usize,
}

impl Writer<'_> {
    fn value(&mut self, value: &Value) -> fmt::Result {
        let out = &mut *self.out;
        match value {
            Value::Unspecified => out.write_str("#<unspecified>"),
            Value::Bool(b) => out.write_str(if *b { "#t" } else { "#f" }),
            Value::Integer(n) => write!(out, "{n}"),
            Value::Float(x) => write!(out, "{}", number::Number::from(*x)),
            Value::Number(n) if n.0.heap_bytes() > self.longest_number => {
                out.write_str("#<huge number>")
            }
            Value::Number(n) => write!(out, "{n}"),
            Value::Char(c) => match CHARACTER_NAMES.iter().find(|(_, named)| named == c) {
                Some((name, _)) => write!(out, "#\\{name}"),
                None if c.is_control() => write!(out, "#\\x{:x}", u32::from(*c)),
                None => write!(out, "#\\{c}"),
            },
            Value::String(text) => self.quoted('"', text),
            Value::Symbol(name) if needs_bars(name) => self.quoted('|', name),
            Value::Symbol(name) => out.write_str(name),
            Value::Bytes(bytes) => {
                self.sequence("#u8(", bytes.iter().map(|&byte| Value::Integer(byte.into())), None)
            }
            Value::List(items) => self.sequence("(", items, None),
            Value::Dotted(items, tail) => self.sequence("(", items, Some(tail)),
            Value::Vector(items) => self.sequence("#(", items, None),
            Value::Table(entries) => write!(out, "#<hash-table size: {}>", entries.len()),
            Value::Opaque(opaque) => write!(out, "{opaque:?}"),
            Value::Handle(handle) => write!(out, "{handle:?}"),
        }
    }

    fn quoted(&mut self, quote: char, text: &str) -> fmt::Result {
        let escapes = ESCAPES.into_iter().chain([(quote, quote), ('\\', '\\')]);
        self.out.write_char(quote)?;
        text.chars().try_for_each(|c| match escapes.clone().find(|&(_, meant)| meant == c) {
            Some((letter, _)) => write!(self.out, "\\{letter}"),
            None if c.is_control() => write!(self.out, "\\x{:x};", u32::from(c)),
            None => self.out.write_char(c),
        })?;
        self.out.write_char(quote)
    }

    fn sequence(
        &mut self,
        opening: &str,
        items: impl IntoIterator<Item: Borrow<Value>>,
        tail: Option<&Value>,
    ) -> fmt::Result {
        self.out.write_str(opening)?;
        for (index, item) in items.into_iter().enumerate() {
            self.out.write_str(if index == 0 { "" } else { " " })?;
            with_stack(|| self.value(item.borrow()))?;
        }
        if let Some(tail) = tail {
            self.out.write_str(" . ")?;
            with_stack(|| self.value(tail))?;
        }
        self.out.write_str(")")
    }
}
