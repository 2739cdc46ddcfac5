//! Saving a session, and the Rust half of opening one.

use super::declare::builtins;
use crate::code::Closure;
use crate::code::form::Expr;
use crate::port::{Port, Standard, os_string};
use crate::value::{Cx, Fault, Outcome, Value};
use crate::{compile, reader, session};

builtins! {
    "cekko session" {
        "save-session" (file) => save_session,
            "Saves all that the program's names reach, for `load` or `cekko -i` to bring back. \
             What cannot be saved is listed on the error port.";
    }
    "cekko internal" {
        "%session-port" (file) => session_port, "A port on `file` if that is a saved session, or `#f`.";
        "%prepare-session" (port) => prepare_session, "Loads the built-in definitions that a session needs.";
        "%restore-session" (port) => restore_session, "Reads a session's objects, and binds its names.";
    }
}

fn save_session(cx: Cx<'_>, file: String) -> Outcome<'_, ()> {
    let saved = session::file::save_now(cx, os_string::from_text(&file).as_ref())?;
    warn(cx, saved.unsaved.warning("cannot be saved"))
}

fn session_port(cx: Cx<'_>, file: String) -> Outcome<'_, Option<Port<'_>>> {
    match cx.options().grants.files {
        true => reader::saved::open(cx, os_string::from_text(&file).as_ref()),
        false => Ok(None),
    }
}

fn prepare_session<'gc>(cx: Cx<'gc>, port: Port<'gc>) -> Outcome<'gc, Closure<'gc>> {
    let mut input = port.input().ok_or_else(|| Fault::expected("an input port", port.into()))?;
    session::prepare(cx, &mut input).map(|()| pending_definitions(cx))
}

fn restore_session<'gc>(cx: Cx<'gc>, port: Port<'gc>) -> Outcome<'gc, Closure<'gc>> {
    let mut input = port.input().ok_or_else(|| Fault::expected("an input port", port.into()))?;
    let unsaved = session::restore(cx, &mut input);
    drop(input);
    port.close(cx)?;
    warn(cx, unsaved?.warning("could not be saved"))?;
    Ok(pending_definitions(cx))
}

fn pending_definitions(cx: Cx<'_>) -> Closure<'_> {
    compile::top_level(cx, Expr::constant(cx, Value::UNSPECIFIED))
}

fn warn(cx: Cx<'_>, text: Option<String>) -> Outcome<'_, ()> {
    let Some(text) = text else { return Ok(()) };
    Standard::Output.flush(cx)?;
    let port = Standard::Error.current(cx).to::<Port>().and_then(Port::output);
    let Some(mut port) = port.filter(|port| port.is_open()) else { return Ok(()) };
    port.write(cx, format!("{text}\n").as_bytes()).and_then(|()| port.settle(cx))
}
