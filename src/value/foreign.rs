//! What a host program puts on the heap: its procedures and its Rust values.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use gc_arena::{Collect, Gc};

use super::builtin::Arity;
use super::handle::handle;
use super::hash::hash_of;
use super::table::{Equivalence, Strength};
use super::{Cx, Outcome, Value};
use crate::heap::meter::Weight;

handle! {
    /// A Rust closure that the host has defined.
    HostProcedure(Gc<'gc, Share<dyn Callable>>)
}

handle! {
    /// A Rust value that the host has passed in.
    Foreign(Gc<'gc, Fields>)
}

/// The host's side of a procedure.
pub trait Callable {
    fn name(&self) -> &str;

    fn arity(&self) -> Arity;

    /// The machine has already checked the number of arguments.
    fn call<'gc>(&self, cx: Cx<'gc>, args: &[Value<'gc>]) -> Outcome<'gc, Reply<'gc>>;
}

pub enum Reply<'gc> {
    Value(Value<'gc>),
    /// The machine is to call this procedure of `(cekko internal)` in its place.
    Call(&'static str, Vec<Value<'gc>>),
}

/// A share in something of the host's.
#[derive(Collect)]
#[collect(require_static)]
pub struct Share<T: ?Sized + 'static> {
    /// Only `drop` takes this out.
    shared: Option<Rc<T>>,
    weight: Weight,
}

impl<T: ?Sized> Share<T> {
    fn new(shared: Rc<T>, owned_bytes: usize) -> Self {
        Share { weight: Weight::new(size_of_val(&*shared) + owned_bytes), shared: Some(shared) }
    }

    pub fn shared(&self) -> &Rc<T> {
        self.shared.as_ref().expect("the object has not been freed")
    }

    /// The size of what is shared, with as much of what it points to as the host has told of.
    pub fn shared_bytes(&self) -> usize {
        self.weight.get()
    }
}

impl<T: ?Sized> Drop for Share<T> {
    /// A destructor that panics must not cut a sweep short. The panic hook has reported it.
    fn drop(&mut self) {
        let shared = self.shared.take();
        let _ = panic::catch_unwind(AssertUnwindSafe(|| drop(shared)));
    }
}

impl<'gc> HostProcedure<'gc> {
    pub fn new(cx: Cx<'gc>, callable: Rc<dyn Callable>) -> Self {
        HostProcedure(cx.allocate(Share::new(callable, 0)))
    }

    pub fn callable(self) -> &'gc dyn Callable {
        &**self.0.as_ref().shared()
    }
}

#[derive(Collect)]
#[collect(require_static)]
pub struct Fields {
    pub type_name: &'static str,
    /// The memory that the host says the content points to.
    pub owned_bytes: usize,
    pub content: Share<dyn Any>,
}

impl<'gc> Foreign<'gc> {
    /// The one object for `content`, so that a value that is passed in twice is `eq?` to itself.
    pub fn intern(
        cx: Cx<'gc>,
        content: Rc<dyn Any>,
        type_name: &'static str,
        owned_bytes: usize,
    ) -> Self {
        let hash = hash_of(Rc::as_ptr(&content).addr());
        let holds = |key: Value<'gc>| {
            key.to::<Foreign>().is_some_and(|it| Rc::ptr_eq(it.content.shared(), &content))
        };
        let all = cx.roots.foreign.table(cx, Equivalence::Eqv, Strength::Weak);
        let known = all.find(cx, hash, holds);
        known.and_then(|(key, _)| key.to()).unwrap_or_else(|| {
            let object = Foreign(cx.allocate(Fields {
                type_name,
                owned_bytes,
                content: Share::new(content, owned_bytes),
            }));
            all.add(cx, hash, object.into(), Value::TRUE);
            object
        })
    }
}
