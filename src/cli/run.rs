//! `cekko FILE`, `-e` and `-i`: running programs, and then perhaps the REPL.

use std::time::Instant;

use super::arguments::Arguments;
use super::attach::Server;
use super::keeping::Keeper;
use super::{debug, outcome, program, repl};
use crate::machine::engine::{Engine, Failure};
use crate::port::os_string;
use crate::process::exit::conclude;
use crate::{Handle, Interpreter, Script};

pub fn main(arguments: &Arguments) -> u8 {
    let (settings, started) = (&arguments.settings, Instant::now());
    let (mut builder, file) = match program::prepare(settings, &arguments.program) {
        Ok(prepared) => prepared,
        Err(failure) => return conclude(&failure),
    };
    let expressions = Vec::from_iter(arguments.expressions.iter().map(os_string::to_text));
    // A server cannot wait for a first line that may never come.
    let socket = arguments.repl.listen.as_deref();
    let has_first_line = socket.is_none() || !expressions.is_empty();
    let session = arguments.repl.session.as_deref();
    if let Some(saved) = session.filter(|it| it.is_file()) {
        builder = builder.dialect(settings.language.dialect_of(Some(saved)));
    } else if file.is_none()
        && settings.language.dialect.is_none()
        && has_first_line
        && session.is_none()
    {
        builder = program::heed_first_line(builder, expressions.first());
    }
    let expressions = expressions.iter().map(|text| Script::named("<-e>", text));
    let scripts: Vec<_> = file.into_iter().chain(expressions).collect();
    let shows_value = !arguments.expressions.is_empty();
    let wants_repl = arguments.interactive || scripts.is_empty();

    builder.options.compiler.keep_forms = wants_repl || socket.is_some() || settings.debug;
    let dialect = builder.dialect;
    let mut interpreter = settings.start(builder);
    let server = socket.map(|path| Server::start(interpreter.engine(), path, dialect));
    let _server = match server.transpose() {
        Ok(server) => server,
        Err(failure) => return conclude(&failure),
    };
    let keeper = match session.map(|path| Keeper::new(interpreter.engine(), path)).transpose() {
        Ok(keeper) => keeper,
        Err(failure) => return conclude(&failure),
    };
    let ended = if wants_repl {
        let load = |engine: &mut Engine| load(engine, scripts, shows_value);
        let (file, keeper) = (arguments.file(), keeper.as_ref());
        repl::run(interpreter.engine(), &arguments.repl, dialect, file, keeper, load)
    } else {
        debug::prepare(interpreter.engine());
        program::start_limits(interpreter.engine(), started)
            .and_then(|()| keeper.as_ref().map_or(Ok(()), |it| it.open(interpreter.engine())))
            .and_then(|()| run(&mut interpreter, scripts, shows_value, keeper.is_none()))
            .map(|()| 0)
            .or_else(|failure| debug::enter(interpreter.engine(), arguments, dialect, failure))
    };
    let kept = keeper.map_or(Ok(()), |keeper| keeper.close(interpreter.engine()));
    let status = kept.map_or_else(|failure| conclude(&failure), |()| 0);
    outcome::finish(interpreter, ended, settings).max(status)
}

/// Runs the scripts as any host would.
fn run(
    interpreter: &mut Interpreter,
    mut scripts: Vec<Script>,
    shows_value: bool,
    is_fresh: bool,
) -> Result<(), Failure> {
    let Some(last) = scripts.pop() else { return Ok(()) };
    // Only a file that runs alone is held to what it imports.
    let last = if is_fresh && scripts.is_empty() && !shows_value { last.program() } else { last };
    scripts.into_iter().try_for_each(|script| interpreter.run(script)).map_err(|it| it.0)?;
    let value: Handle = interpreter.eval(last).map_err(|it| it.0)?;
    if !shows_value {
        return Ok(());
    }
    interpreter.engine().attempt(|cx, _| outcome::write_values(cx, value.value(cx)?))
}

/// Runs the scripts on the engine that the REPL has taken over.
fn load(engine: &mut Engine, scripts: Vec<Script>, shows_value: bool) -> Result<(), Failure> {
    for script in scripts {
        script.begin(engine)?;
        engine.finish()?;
    }
    if !shows_value {
        return Ok(());
    }
    engine.attempt(|cx, machine| outcome::write_values(cx, machine.take_result()))
}
