//! Ports as objects: the standard ones, those on strings and bytevectors, and closing.

#[cfg(test)]
mod tests;

use super::declare::builtins;
use crate::port::{Content, Input, Output, Port, Standard};
use crate::value::{Bytevector, Cx, Fault, FaultKind, Outcome, Parameter, Str, Value};

builtins! {
    "scheme base" {
        "port?" (object) => |_, it| is(it, |_| true), "Whether `object` is a port.";
        "input-port?" (object) => |_, it| is(it, Port::is_input),
            "Whether `object` is a port to read from.";
        "output-port?" (object) => |_, it| is(it, |port| !port.is_input()),
            "Whether `object` is a port to write to.";
        "textual-port?" (object) => |_, it| is(it, |port| port.content != Content::Bytes),
            "Whether `object` is a port that carries characters.";
        "binary-port?" (object) => |_, it| is(it, |port| port.content != Content::Text),
            "Whether `object` is a port that carries bytes.";
        "input-port-open?" (port) => |_, port: Port| port.input().is_some_and(|it| it.is_open()),
            "Whether `port` can still be read from.";
        "output-port-open?" (port) => |_, port: Port| port.output().is_some_and(|it| it.is_open()),
            "Whether `port` can still be written to.";
        "close-port" (port) => |cx, port| Port::close(port, cx),
            "Closes `port`, unless it is closed already.";
        "close-input-port" (port) => close_input_port, "Closes the input port `port`.";
        "close-output-port" (port) => close_output_port,
            "Flushes and closes the output port `port`.";
        "open-input-string" (string) => open_input_string,
            "A port that reads the characters of `string`.";
        "open-input-bytevector" (bytevector) => open_input_bytevector,
            "A port that reads the bytes of `bytevector`.";
        "open-output-string" () => |cx| Port::from_output(cx, Content::Text, Output::to_memory()),
            "A port that gathers characters for `get-output-string`.";
        "open-output-bytevector" ()
            => |cx| Port::from_output(cx, Content::Bytes, Output::to_memory()),
            "A port that gathers bytes for `get-output-bytevector`.";
        "get-output-string" (port) => get_output_string,
            "A new string of all that has been written to `port`.";
        "get-output-bytevector" (port) => get_output_bytevector,
            "A new bytevector of all that has been written to `port`.";
    }
    "cekko internal" {
        "%port-parameter" (k) => port_parameter,
            "The parameter for the current input (0), output (1) or error (2) port.";
    }
}

fn is<'gc>(object: Value<'gc>, test: impl FnOnce(Port<'gc>) -> bool) -> bool {
    object.to().is_some_and(test)
}

fn port_parameter(cx: Cx<'_>, k: usize) -> Option<Parameter<'_>> {
    [Standard::Input, Standard::Output, Standard::Error].get(k)?.parameter(cx)
}

fn close_input_port<'gc>(cx: Cx<'gc>, port: Port<'gc>) -> Outcome<'gc, ()> {
    if port.is_input() {
        port.close(cx)
    } else {
        Err(Fault::expected("an input port", port.into()))
    }
}

fn close_output_port<'gc>(cx: Cx<'gc>, port: Port<'gc>) -> Outcome<'gc, ()> {
    if port.is_input() {
        Err(Fault::expected("an output port", port.into()))
    } else {
        port.close(cx)
    }
}

fn open_input_string<'gc>(cx: Cx<'gc>, string: Str<'gc>) -> Outcome<'gc, Port<'gc>> {
    cx.reserve(string.len(), 1)?;
    Ok(Port::from_input(
        cx,
        Content::Text,
        Input::from_bytes(string.encode(cx, 0..string.len())?.into()),
    ))
}

fn open_input_bytevector<'gc>(cx: Cx<'gc>, bytes: Bytevector<'gc>) -> Outcome<'gc, Port<'gc>> {
    cx.reserve(bytes.bytes().len(), 1)?;
    Ok(Port::from_input(cx, Content::Bytes, Input::from_bytes(cx.copied(&bytes.bytes())?.into())))
}

fn get_output_string<'gc>(cx: Cx<'gc>, port: Port<'gc>) -> Outcome<'gc, Str<'gc>> {
    let output = port.output().filter(|_| port.content == Content::Text);
    match output.as_deref().and_then(Output::accumulated) {
        Some(bytes) => super::sequence::new_string(cx, bytes),
        None => Err(Fault::expected("a port made by open-output-string", port.into())),
    }
}

fn get_output_bytevector<'gc>(cx: Cx<'gc>, port: Port<'gc>) -> Outcome<'gc, Bytevector<'gc>> {
    let output = port.output().filter(|_| port.content == Content::Bytes);
    match output.as_deref().and_then(Output::accumulated) {
        Some(bytes) => {
            cx.reserve(bytes.len(), 1)?;
            Ok(Bytevector::new(cx, cx.copied(bytes)?))
        }
        None => Err(Fault::expected("a port made by open-output-bytevector", port.into())),
    }
}

/// Why `object` will not do as an open port in this `direction` for this `content`.
#[cold]
pub(super) fn unfit<'gc>(object: Value<'gc>, direction: &str, content: Content) -> Fault<'gc> {
    let fits = |port: Port| port.is_input() == (direction == "input") && port.carries(content);
    let noun = match content {
        _ if is(object, fits) => {
            return Fault::new(FaultKind::File, "the port is closed:").about(object);
        }
        Content::Text => "a textual",
        Content::Bytes => "a binary",
        Content::Both => "an",
    };
    Fault::expected(&format!("{noun} {direction} port"), object)
}
