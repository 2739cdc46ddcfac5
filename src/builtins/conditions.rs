//! Error objects.

use super::declare::builtins;
use crate::heap::Mutable;
use crate::machine::report;
use crate::session::vocabulary;
use crate::value::{Condition, Cx, Fault, FaultKind, Outcome, Str, Symbol, Value, condition};

builtins! {
    "scheme base" {
        "error-object?" (object) => |_, object: Value| object.is::<Condition>(), "Whether `object` was made by `error`, or by a standard procedure that failed.";
        "error-object-message" (error) => message, "The message of `error`.";
        "error-object-irritants" (error) => irritants, "The list of the objects that `error` is about.";
        "read-error?" (object) => |_, object| is_kind(object, FaultKind::Read), "Whether `object` was raised because some text could not be read.";
        "file-error?" (object) => |_, object| is_kind(object, FaultKind::File), "Whether `object` was raised because a file could not be opened or deleted.";
    }
    "cekko internal" {
        "%make-error" (message irritants) => make_error, "A new error object.";
        "%expected" (who noun object) => expected, "Raises the error for an argument of the wrong type.";
        "%handler-returned" (raised) => handler_returned, "The error for a handler that returned from `raise`.";
        "%error-kind" (error) => kind, "A symbol for the sort of failure that `error` is.";
        "%describe" (raised) => report::describe, "What a report would say of `raised`.";
    }
}

fn message<'gc>(_: Cx<'gc>, error: Condition<'gc>) -> Value<'gc> {
    error.message.get()
}

fn irritants<'gc>(_: Cx<'gc>, error: Condition<'gc>) -> Value<'gc> {
    error.irritants.get()
}

fn kind<'gc>(cx: Cx<'gc>, error: Condition<'gc>) -> Value<'gc> {
    vocabulary::word(cx, vocabulary::FAULTS, error.kind)
}

fn is_kind(object: Value<'_>, kind: FaultKind) -> bool {
    object.to::<Condition>().is_some_and(|condition| condition.kind == kind)
}

fn make_error<'gc>(cx: Cx<'gc>, message: Value<'gc>, irritants: Value<'gc>) -> Condition<'gc> {
    Condition::new(
        cx,
        condition::Fields {
            kind: FaultKind::Error,
            message: Mutable::new(message),
            irritants: Mutable::new(irritants),
            span: None,
            help: None,
            cause: None,
        },
    )
}

fn expected<'gc>(_: Cx<'gc>, who: Symbol<'gc>, noun: Str<'gc>, object: Value<'gc>) -> Outcome<'gc> {
    Err(Fault::expected(&noun.to_string(), object).by(who.name()))
}

fn handler_returned<'gc>(cx: Cx<'gc>, raised: Value<'gc>) -> Condition<'gc> {
    let fault = Fault::error("an exception handler returned from raise of").about(raised);
    fault.with_help("a handler must escape; guard does that").into_condition(cx)
}
