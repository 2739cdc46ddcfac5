//! Ephemerons, as SRFI 124 has them, and guardians. `crate::heap::weak` says how they are collected.

use super::declare::builtins;
use crate::value::{Ephemeron, Guardian, Value};

builtins! {
    "srfi 124" {
        "ephemeron?" (object) => |_, object: Value| object.is::<Ephemeron>(),
            "Whether `object` is an ephemeron.";
        "make-ephemeron" (key datum) => Ephemeron::new,
            "A new ephemeron, which keeps `datum` only while something else keeps `key`.";
        "ephemeron-broken?" (ephemeron) => |cx, ephemeron| Ephemeron::get(ephemeron, cx).is_none(),
            "Whether the key of `ephemeron` has been collected.";
        "ephemeron-key" (ephemeron) =>
            |cx, ephemeron| Ephemeron::get(ephemeron, cx).map(|(key, _)| key),
            "The key of `ephemeron`, or `#f` if it is broken.";
        "ephemeron-datum" (ephemeron) =>
            |cx, ephemeron| Ephemeron::get(ephemeron, cx).map(|(_, datum)| datum),
            "The datum of `ephemeron`, or `#f` if it is broken.";
        // The call is a use of the variable, and the machine keeps a variable until its last use.
        "reference-barrier" (key) => |_, _: Value| (), "Keeps `key` alive until this call.";
    }
    "cekko internal" {
        "%make-guardian" () => Guardian::new, "A guardian with no entries.";
        "%guard!" (guardian object representative) =>
            |cx, guardian, object, representative| Guardian::add(guardian, cx, Some(object), representative),
            "Has `guardian` hand back `representative` once `object` has died.";
        "%guardian-take!" (guardian) => |cx, guardian| Guardian::take(guardian, cx),
            "One such representative, or `#f`.";
    }
}
