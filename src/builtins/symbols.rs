//! Symbols.

use super::declare::builtins;
use super::sequence::chain;
use crate::value::string::Text;
use crate::value::{Cx, Outcome, Str, Symbol, Value};

builtins! {
    "scheme base" {
        "symbol?" (object) => |_, object: Value| object.is::<Symbol>(),
            "Whether `object` is a symbol.";
        "symbol=?" (a b . more) => |_, a, b, more| chain::<Symbol>(a, b, more, |a, b| a == b),
            "Whether the symbols are all the same.";
        "symbol->string" (symbol) => symbol_to_string, "The name of `symbol`, as a new string.";
        "string->symbol" (string) => string_to_symbol, "The symbol whose name is `string`.";
    }
    "cekko internal" {
        "%uninterned-symbol" (name) => |cx, name: String| Symbol::uninterned(cx, &name),
            "A symbol with this name that is `eq?` to no other.";
    }
}

fn symbol_to_string<'gc>(cx: Cx<'gc>, symbol: Symbol<'gc>) -> Outcome<'gc, Str<'gc>> {
    cx.reserve(symbol.name().len(), 1)?;
    Ok(Str::new(cx, Text::copy_of(cx, symbol.name())?))
}

fn string_to_symbol<'gc>(cx: Cx<'gc>, string: Str<'gc>) -> Outcome<'gc, Symbol<'gc>> {
    let name = string.encode(cx, 0..string.len())?;
    cx.reserve(name.len(), 1)?;
    Ok(cx.symbol(&name))
}
