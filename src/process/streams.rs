//! The process's standard streams, with waits that an interrupt can end.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::Duration;

use super::signals;
use crate::port::file;

use crate::port::standard::Streams;
use crate::port::wait::{self, Polled};

/// What the standard ports are connected to.
pub fn standard() -> Streams {
    Streams {
        input: Box::new(Polled::new(io::stdin())),
        output: Box::new(Polled::new(io::stdout())),
        error: Box::new(Polled::new(io::stderr())),
        line_buffered: io::stdout().is_terminal(),
    }
}

/// Whether the standard input can be read without waiting.
pub fn input_is_ready() -> bool {
    wait::can_read_within(io::stdin(), Duration::ZERO)
}

/// A stream for text that goes past the ports. A write waits until it is whole, unless the process
/// has been told to stop.
struct Direct<W>(W);

/// Creates a file for a report. If that is a named pipe, an interrupt ends the wait for its reader.
pub fn create(path: &Path) -> io::Result<impl Write + use<>> {
    file::create(path, || signals::write_timeout().is_some()).map(Direct)
}

pub fn output() -> impl Write {
    Direct(Polled::new(io::stdout()))
}

pub fn error() -> impl Write {
    Direct(Polled::new(io::stderr()))
}

impl<W: Write> Write for Direct<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        wait::write_all(&mut self.0, bytes, &signals::write_timeout).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a diagnostic. If the standard error is closed there is nobody left to tell.
pub fn complain(message: &impl Display) {
    let _ = error().write_all(format!("{message}\n").as_bytes());
}
