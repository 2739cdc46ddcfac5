//! The process's standard streams, with waits that an interrupt can end.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use super::signals;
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
pub struct Direct<T>(Polled<T>);

pub fn output() -> Direct<io::Stdout> {
    Direct(Polled::new(io::stdout()))
}

pub fn error() -> Direct<io::Stderr> {
    Direct(Polled::new(io::stderr()))
}

impl<T> Write for Direct<T>
where
    Polled<T>: Write,
{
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
