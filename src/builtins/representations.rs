//! What R6RS and the SRFIs ask about the representation of numbers and characters, and keywords.

use unicode_normalization::UnicodeNormalization;
use unicode_properties::UnicodeGeneralCategory;

use super::declare::builtins;
use crate::value::{Bytevector, Cx, Fault, Keyword, Outcome, Symbol, Value};

builtins! {
    "cekko keywords" {
        "keyword?" (object) => |_, object: Value| object.is::<Keyword>(), "Whether `object` is a keyword, such as `#:name`.";
        "keyword->symbol" (keyword) => |_, keyword| Keyword::symbol(keyword), "The symbol of the same name.";
        "symbol->keyword" (symbol) => |cx, symbol: Symbol| Keyword::new(cx, symbol.name()), "The keyword of the same name.";
    }
    "srfi 143" {
        "fixnum?" (object) => |_, object: Value| object.as_fixnum().is_some(), "Whether `object` is an exact integer of at most 62 bits.";
    }
    "srfi 144" {
        "flonum?" (object) => |_, object: Value| object.as_float().is_some(), "Whether `object` is an inexact real number.";
    }
    "cekko internal" {
        "%float->bytes" (x size) => float_to_bytes, "The 4 or 8 bytes of a float, most significant first.";
        "%bytes->float" (bytes) => bytes_to_float, "The float that has those bytes.";
        "%general-category" (char) => |_, c: char| c.general_category() as usize, "The position of a character's category in Unicode's list.";
        "%normalize" (string composes compatibly) => normalize, "One of Unicode's four normal forms.";
    }
}

fn float_to_bytes<'gc>(cx: Cx<'gc>, x: Value<'gc>, size: usize) -> Outcome<'gc, Bytevector<'gc>> {
    let x = x.as_float().ok_or_else(|| Fault::expected("a float", x))?;
    let bytes: Box<[u8]> =
        if size == 4 { (x as f32).to_be_bytes().into() } else { x.to_be_bytes().into() };
    Ok(Bytevector::new(cx, bytes))
}

fn bytes_to_float<'gc>(_: Cx<'gc>, bytevector: Bytevector<'gc>) -> Option<f64> {
    let bytes = &*bytevector.bytes();
    let single = || Some(f32::from_be_bytes(bytes.try_into().ok()?).into());
    bytes.try_into().ok().map(f64::from_be_bytes).or_else(single)
}

fn normalize<'gc>(
    cx: Cx<'gc>,
    text: String,
    composes: Value<'gc>,
    compatibly: Value<'gc>,
) -> Outcome<'gc, String> {
    let chars: &mut dyn Iterator<Item = char> = match (composes.is_true(), compatibly.is_true()) {
        (false, false) => &mut text.nfd(),
        (false, true) => &mut text.nfkd(),
        (true, false) => &mut text.nfc(),
        (true, true) => &mut text.nfkc(),
    };
    let mut normal = Vec::new();
    for (turn, c) in chars.enumerate() {
        cx.poll_at(turn)?;
        cx.grow(&mut normal, 1)?;
        normal.push(c);
    }
    Ok(String::from_iter(normal))
}
