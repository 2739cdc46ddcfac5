//! References that cross the boundary: the host's to a Scheme value, and Scheme's to a Rust one.

use std::any::{self, Any};
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use crate::value as heap;
use crate::value::pin::Pin;
use crate::value::{Cx, Fault, FaultKind, Foreign, Outcome};

/// Keeps a Scheme value alive across collections, until its last clone is dropped.
///
/// Ask for one in place of a copy, to keep a procedure or to keep an object's identity. It may
/// outlive its interpreter. Giving it to another interpreter is an error of kind
/// [`WrongInterpreter`](crate::ErrorKind::WrongInterpreter). Two handles are equal when their
/// values are `eq?`.
///
/// ```
/// use cekko::{Handle, Interpreter};
///
/// let mut scheme = Interpreter::new();
/// let counter: Handle = scheme.eval("(let ((n 0)) (lambda () (set! n (+ n 1)) n))")?;
/// scheme.collect_garbage();
/// assert_eq!(scheme.call::<i64>(&counter, ())?, 1);
/// assert_eq!(scheme.call::<i64>(&counter, ())?, 2);
/// assert!(Interpreter::new().call::<i64>(&counter, ()).is_err());
/// # Ok::<(), cekko::Error>(())
/// ```
#[derive(Clone)]
pub struct Handle(Rc<Held>);

struct Held {
    pin: Pin,
    /// The heap does not move objects, so this stays true while the pin holds.
    identity: u64,
    noun: &'static str,
}

impl Handle {
    pub(crate) fn new<'gc>(cx: Cx<'gc>, value: heap::Value<'gc>) -> Self {
        let noun = match value.kind() {
            _ if value.is_procedure() => "a procedure",
            Some(kind) => kind.noun(),
            None if value == heap::Value::EOF => "an eof",
            None => "an atom",
        };
        Handle(Rc::new(Held { pin: Pin::new(cx, value), identity: value.identity(), noun }))
    }

    pub(crate) fn value<'gc>(&self, cx: Cx<'gc>) -> Outcome<'gc> {
        self.0.pin.get(cx).ok_or_else(|| {
            Fault::new(FaultKind::WrongHeap, "this value belongs to another interpreter")
        })
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        self.0.pin.is_on_heap_of(&other.0.pin) && self.0.identity == other.0.identity
    }
}

impl Eq for Handle {}

impl fmt::Debug for Handle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = self.0.noun;
        let name = noun.strip_prefix("a ").or(noun.strip_prefix("an ")).unwrap_or(noun);
        write!(f, "#<{}>", name.replace(' ', "-"))
    }
}

/// Any Rust value, as an object that Scheme can hold and pass on but not look into.
///
/// Clones share the value, as those of an [`Rc`] do, so use a `Cell` or a `RefCell` for what must
/// change. The value is dropped when the host has no clone left and the collector has freed the
/// object. Two are equal, and `eq?`, when they share a value.
///
/// ```
/// use std::cell::Cell;
/// use cekko::{Interpreter, Opaque};
///
/// struct Door { open: Cell<bool> }
///
/// let mut scheme = Interpreter::new();
/// let door = Opaque::new(Door { open: Cell::new(false) });
/// scheme.set("door", door.clone())?;
/// scheme.define("open!", |door: Opaque<Door>| door.open.set(true))?;
/// scheme.run("(open! door)")?;
/// assert!(door.open.get());
/// # Ok::<(), cekko::Error>(())
/// ```
pub struct Opaque<T: ?Sized> {
    shared: Rc<T>,
    type_name: &'static str,
    owned_bytes: usize,
}

impl<T: 'static> Opaque<T> {
    /// Wraps `value`.
    pub fn new(value: T) -> Self {
        Opaque { shared: Rc::new(value), type_name: short_name::<T>(), owned_bytes: 0 }
    }

    /// Tells the collector that the value owns this many `bytes` beyond its own size, as a `Vec`
    /// does. They count towards the heap limit, and make a dropped object be freed the sooner.
    ///
    /// ```
    /// let pixels = vec![0_u8; 1 << 20];
    /// let mut scheme = cekko::Interpreter::new();
    /// scheme.set("image", cekko::Opaque::new(pixels).owning(1 << 20))?;
    /// assert!(scheme.heap_stats().bytes > 1 << 20);
    /// # Ok::<(), cekko::Error>(())
    /// ```
    pub fn owning(self, bytes: usize) -> Self {
        Opaque { owned_bytes: bytes, ..self }
    }

    pub(super) fn erase(self) -> Opaque<dyn Any> {
        Opaque { shared: self.shared, type_name: self.type_name, owned_bytes: self.owned_bytes }
    }
}

impl Opaque<dyn Any> {
    pub(super) fn of(object: Foreign<'_>) -> Self {
        Opaque {
            shared: object.content.shared().clone(),
            type_name: object.type_name,
            owned_bytes: object.owned_bytes,
        }
    }

    pub(super) fn into_object(self, cx: Cx<'_>) -> Foreign<'_> {
        Foreign::intern(cx, self.shared, self.type_name, self.owned_bytes)
    }

    pub(super) fn downcast<T: 'static>(&self) -> Option<Opaque<T>> {
        Some(Opaque {
            shared: self.shared.clone().downcast().ok()?,
            type_name: self.type_name,
            owned_bytes: self.owned_bytes,
        })
    }
}

/// The name of `T` without the path in front of it.
pub(super) fn short_name<T>() -> &'static str {
    let name = any::type_name::<T>();
    let head = name.find(['<', '(', '[', '&', ' ']).unwrap_or(name.len());
    &name[name[..head].rfind("::").map_or(0, |colons| colons + 2)..]
}

impl<T: ?Sized> Deref for Opaque<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.shared
    }
}

impl<T: ?Sized> Clone for Opaque<T> {
    fn clone(&self) -> Self {
        Opaque {
            shared: self.shared.clone(),
            type_name: self.type_name,
            owned_bytes: self.owned_bytes,
        }
    }
}

impl<T: ?Sized> PartialEq for Opaque<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.shared, &other.shared)
    }
}

impl<T: ?Sized> Eq for Opaque<T> {}

impl<T: ?Sized> fmt::Debug for Opaque<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#<opaque {}>", self.type_name)
    }
}
