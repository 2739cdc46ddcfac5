//! Error objects.

use gc_arena::{Collect, Gc};

use super::fault::{Cause, Details};
use super::handle::handle;
use super::{Cx, Fault, FaultKind, Span, Str, Value};
use crate::heap::Mutable;

handle! {
    /// What `error` raises.
    Condition(Gc<'gc, Fields<'gc>>)
}

#[derive(Collect)]
#[collect(no_drop)]
pub struct Fields<'gc> {
    pub kind: FaultKind,
    /// A string, unless the program gave `error` something else.
    pub message: Mutable<Value<'gc>>,
    /// A list of the values that the message is about.
    pub irritants: Mutable<Value<'gc>>,
    /// The place in the source, when that is not simply where the error was raised.
    pub span: Option<Span<'gc>>,
    /// A hint on how to mend it.
    pub help: Option<Box<str>>,
    #[collect(require_static)]
    pub cause: Option<Cause>,
}

impl<'gc> Condition<'gc> {
    pub fn new(cx: Cx<'gc>, fields: Fields<'gc>) -> Self {
        Condition(cx.allocate(fields))
    }
}

impl<'gc> Fault<'gc> {
    pub fn into_condition(self, cx: Cx<'gc>) -> Condition<'gc> {
        let Details { kind, who, message, irritants, span, help, cause, .. } = self.into_details();
        let message = match who {
            Some(who) if !who.is_empty() => format!("{who}: {message}"),
            _ => message,
        };
        let [message, irritants] =
            [Str::new(cx, &*message).into(), cx.list(irritants)].map(Mutable::new);
        let help = help.map(String::into_boxed_str);
        Condition::new(cx, Fields { kind, message, irritants, span, help, cause })
    }
}
