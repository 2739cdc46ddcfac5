//! The process's standard streams, as the standard ports need them.
//!
//! The system restarts a `read` or `write` that a signal interrupts, but never a `poll`. So each
//! waits in `poll` first, and Ctrl-C can end the wait. They bypass Rust's buffers, which would
//! hide waiting input from `poll`; the ports have their own.

use std::io::{self, IsTerminal};
use std::time::Duration;

use crate::port::standard::Streams;
pub use system::input_arrives_within;
use system::interruptible;

/// Whether the standard input can be read without waiting.
pub fn input_is_ready() -> bool {
    input_arrives_within(Duration::ZERO)
}

pub fn standard() -> Streams {
    Streams {
        input: Box::new(interruptible(io::stdin())),
        output: Box::new(interruptible(io::stdout())),
        error: Box::new(interruptible(io::stderr())),
        line_buffered: io::stdout().is_terminal(),
    }
}

#[cfg(unix)]
mod system {
    use std::io::{self, Read, Write};
    use std::os::fd::AsFd;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    pub struct Descriptor<T>(T);

    pub fn interruptible<T: AsFd>(stream: T) -> Descriptor<T> {
        Descriptor(stream)
    }

    /// A signal ends the wait as input does.
    pub fn input_arrives_within(time: Duration) -> bool {
        let time = Timespec::try_from(time).unwrap_or_default();
        poll(&mut [PollFd::new(&io::stdin(), PollFlags::IN)], Some(&time)) != Ok(0)
    }

    impl<T: AsFd> Read for Descriptor<T> {
        fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
            poll(&mut [PollFd::new(&self.0, PollFlags::IN)], None)?;
            Ok(rustix::io::read(&self.0, into)?)
        }
    }

    impl<T: AsFd> Write for Descriptor<T> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            poll(&mut [PollFd::new(&self.0, PollFlags::OUT)], None)?;
            Ok(rustix::io::write(&self.0, bytes)?)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub fn interruptible<T>(stream: T) -> T {
        stream
    }

    pub fn input_arrives_within(_: std::time::Duration) -> bool {
        true
    }
}
