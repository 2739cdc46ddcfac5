//! The command line, environment variables, and ending the program.
//!
//! Exiting is a fault that no handler sees. The host decides what it means for the process.

use std::env;
use std::ffi::OsStr;

use super::declare::builtins;
use crate::port::os_string;
use crate::value::{Cx, Fault, FaultKind, Outcome, Str, Value};
use crate::view::View;

builtins! {
    "scheme process-context" {
        "command-line" () => command_line, "The program's name and its arguments, as strings.";
        "get-environment-variable" (name) => environment_variable,
            "The value of the environment variable `name`, or `#f` if it is not set.";
        "get-environment-variables" () => environment_variables,
            "All environment variables, as pairs of a name and a value.";
        "emergency-exit" ([status]) => exit,
            "Ends the program with `status`, without running any `dynamic-wind` thunks.";
    }
    "cekko internal" {
        "%exit" ([status]) => exit, "Ends the program with `status`.";
    }
}

fn string<'gc>(cx: Cx<'gc>, text: impl AsRef<OsStr>) -> Value<'gc> {
    Str::new(cx, &*os_string::to_text(text)).into()
}

fn command_line(cx: Cx<'_>) -> Outcome<'_> {
    cx.require(|grants| grants.process, "the command line")?;
    Ok(cx.list(cx.options().command_line.iter().map(|word| Value::from(Str::new(cx, &**word)))))
}

fn environment_variable(cx: Cx<'_>, name: String) -> Outcome<'_, Option<Value<'_>>> {
    cx.require(|grants| grants.environment, "environment variables")?;
    Ok(env::var_os(os_string::from_text(&name)).map(|value| string(cx, value)))
}

fn environment_variables(cx: Cx<'_>) -> Outcome<'_> {
    cx.require(|grants| grants.environment, "environment variables")?;
    let pairs = env::vars_os().map(|(name, value)| cx.cons(string(cx, name), string(cx, value)));
    Ok(cx.list(pairs.collect::<Vec<_>>()))
}

fn exit<'gc>(_: Cx<'gc>, status: Option<Value<'gc>>) -> Outcome<'gc> {
    let code = match status.map(Value::view) {
        None | Some(View::Bool(true) | View::Fixnum(0)) => 0,
        // The system keeps eight bits, and a failure must not wrap round to success.
        Some(View::Fixnum(n)) => i32::from(n as u8).max(1),
        Some(_) => 1,
    };
    Err(Fault::new(FaultKind::Exit(code), format!("the program exited with status {code}")).by(""))
}
