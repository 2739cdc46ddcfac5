//! The three equivalence predicates, and booleans.

use super::declare::builtins;
use crate::value::equal::{counted_eqv, polled_equal};
use crate::value::{Cx, Fault, Outcome, Value};

builtins! {
    "scheme base" {
        "eq?" (a b) => is_eq, "Whether `a` and `b` are the same object.";
        "eqv?" (a b) => counted_eqv,
            "Whether `a` and `b` are the same object, or numbers that nothing tells apart.";
        "equal?" (a b) => polled_equal,
            "Whether `a` and `b` have the same shape and contents. Cycles are allowed.";
        "not" (object) => |_, object: Value| !object.is_true(), "Whether `object` is `#f`.";
        "boolean?" (object) => |_, object| is_boolean(object), "Whether `object` is `#t` or `#f`.";
        "boolean=?" (a b . more) => same_booleans, "Whether the booleans are all the same.";
    }
}

fn is_eq<'gc>(_: Cx<'gc>, a: Value<'gc>, b: Value<'gc>) -> bool {
    a == b
}

fn is_boolean(object: Value<'_>) -> bool {
    object == Value::TRUE || object == Value::FALSE
}

fn same_booleans<'gc>(
    _: Cx<'gc>,
    a: Value<'gc>,
    b: Value<'gc>,
    more: &[Value<'gc>],
) -> Outcome<'gc, bool> {
    match [a, b].iter().chain(more).find(|&&object| !is_boolean(object)) {
        Some(&stranger) => Err(Fault::expected("a boolean", stranger)),
        None => Ok(a == b && more.iter().all(|&other| other == a)),
    }
}
