//! An interpreter that is the whole of its process, as the `cekko` command's is.

use std::process::ExitCode;

use super::{Builder, Interpreter, Result};
use crate::process::{exit, signals, streams};

impl Builder {
    /// Gives the interpreter the process's signals and standard streams, as the `cekko` command
    /// does. Ctrl-C, SIGTERM and SIGHUP then interrupt it, even while it waits for a stream, and
    /// end the process within three seconds. So `main` should go on to [`Interpreter::finish`].
    ///
    /// This needs the feature `process`, and replaces any streams that were chosen before it.
    ///
    /// ```no_run
    /// fn main() -> std::process::ExitCode {
    ///     let mut scheme = cekko::Interpreter::builder().standalone().build();
    ///     let ended = scheme.run("(display (read-line))");
    ///     scheme.finish(ended)
    /// }
    /// ```
    pub fn standalone(mut self) -> Self {
        signals::catch();
        self.interrupt = signals::interrupt().clone();
        self.streams = streams::standard();
        self.input_probe = Some(streams::input_is_ready);
        self
    }
}

impl Interpreter {
    /// Ends a [standalone](Builder::standalone) program as the `cekko` command would. It flushes
    /// every port, reports an error on the standard error, and returns the exit status. If a signal
    /// stopped the program, the process dies of that signal instead.
    pub fn finish(mut self, ended: Result<()>) -> ExitCode {
        let status = exit::finish(&mut self.engine, ended.map(|()| 0).map_err(|error| error.0));
        signals::die_if_caught();
        status.into()
    }
}
