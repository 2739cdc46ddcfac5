//! `(cekko host)`: the library of the globals that a Rust host has defined or set.
//!
//! It exports the main environment's own globals and no copies of them. So an importer sees each
//! later value, and the library keeps nothing alive that a script has let go of.

use crate::code::{Global, Namespace};
use crate::value::{Cx, Pair, Value};

pub const NAME: &str = "cekko host";

/// The inside of the library, which is empty until the host defines something.
pub fn inside(cx: Cx<'_>) -> Namespace<'_> {
    let key = cx.symbol(NAME).into();
    cx.libraries().get(cx, key).and_then(Value::to).unwrap_or_else(|| {
        let inside = Namespace::new(cx, None);
        cx.libraries().set(cx, key, inside.into());
        inside
    })
}

/// Adds `global` to the library's exports.
pub fn export<'gc>(cx: Cx<'gc>, global: Global<'gc>) {
    let (inside, name) = (inside(cx), Value::from(global.name));
    let mut exports = inside.exports.get();
    match inside.find(cx, global.name) {
        Some(earlier) if earlier == global => return,
        // A program has brought a main environment of its own since.
        Some(earlier) => {
            earlier.hand_over(cx, global);
            let is_other = |it: &Value<'gc>| it.to::<Pair>().is_some_and(|it| it.car() != name);
            exports = cx.list(exports.items().filter(is_other).collect::<Vec<_>>());
        }
        None => {}
    }
    inside.bind(cx, global.name, global);
    inside.exports.set(cx, cx.cons(cx.cons(name, global), exports));
}
