//! `cekko --debug FILE` on a terminal: the program runs as usual, and the REPL starts if it stops short.

use std::io::{self, IsTerminal};

use super::arguments::Arguments;
use super::repl;
use crate::Dialect;
use crate::expand::globals;
use crate::machine::engine::{Engine, Failure};
use crate::process::signals;

/// Has the machine keep a program that stops short, if somebody is there to debug it.
pub fn prepare(engine: &mut Engine) {
    if engine.host.options.compiler.debug && io::stdin().is_terminal() {
        signals::survive_ctrl_c();
        engine.enter(|_, machine| machine.keep_stopped(true));
    }
}

/// Runs the REPL with the program that has ended with `failure` at hand, if that has been kept.
pub fn enter(
    engine: &mut Engine,
    arguments: &Arguments,
    dialect: Dialect,
    failure: Failure,
) -> Result<u8, Failure> {
    if signals::is_caught() || !engine.enter(|_, machine| machine.has_stopped()) {
        return Err(failure);
    }
    engine.host.budget.close();
    // The program may have imported little, but its user needs the usual names.
    engine.enter(|cx, _| {
        cx.interaction()
            .inspect(|&namespace| globals::also_see(cx, namespace, globals::standard(cx)));
    });
    repl::run(engine, &arguments.repl, dialect, arguments.file(), None, |_| Err(failure))
}
