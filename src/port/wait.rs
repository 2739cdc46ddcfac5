//! Waiting for a pipe, a terminal or a device, a little at a time.
//!
//! Invariant: no read or write here blocks for much longer than [`TICK`]. A vain wait shows as
//! [`io::ErrorKind::Interrupted`], which makes a port look at the interrupt flag and try again. So
//! the flag is noticed whether a signal or another thread has set it.

use std::io::{self, Write};

use web_time::{Duration, Instant};

pub use system::{Polled, can_read_within};

pub const TICK: Duration = Duration::from_millis(20);

/// How long a write may stall before it is given up. `None` is for ever.
pub type Timeout<'a> = &'a dyn Fn() -> Option<Duration>;

pub fn timed_out() -> io::Error {
    io::Error::new(io::ErrorKind::TimedOut, "nothing is reading it")
}

/// Writes and flushes `bytes`, for a caller that cannot come back later with the rest.
pub fn write_all(stream: &mut dyn Write, mut bytes: &[u8], timeout: Timeout) -> io::Result<()> {
    let mut stalled = None;
    loop {
        let result =
            if bytes.is_empty() { stream.flush().map(|()| 0) } else { stream.write(bytes) };
        match result {
            Ok(_) if bytes.is_empty() => return Ok(()),
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => (bytes, stalled) = (&bytes[count..], None),
            Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            Err(_) => {
                if timeout()
                    .is_some_and(|it| stalled.get_or_insert_with(Instant::now).elapsed() >= it)
                {
                    return Err(timed_out());
                }
            }
        }
    }
}

#[cfg(unix)]
mod system {
    use std::cell::OnceCell;
    use std::io::{self, Read, Write};
    use std::os::fd::{AsFd, AsRawFd, OwnedFd};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::{self, FileType, Mode, OFlags};
    use rustix::io::Errno;

    use super::TICK;

    /// What a pipe that `poll` calls writable is sure to take.
    const PIPE_BUF: usize = if cfg!(target_os = "linux") { 4096 } else { 512 };

    /// A descriptor that is read and written with no buffer, which would hide input from `poll`.
    ///
    /// It cannot simply be made non-blocking, since other processes may share that setting.
    pub struct Polled<T> {
        stream: T,
        sink: OnceCell<Sink>,
    }

    enum Sink {
        File,
        /// `poll` promises a terminal room for only one byte, so it is opened again, non-blocking.
        Terminal(OwnedFd),
        /// On Linux a pipe is opened again too, once there is more to write than it is sure to take.
        Pipe(OnceCell<Option<OwnedFd>>),
        Other,
    }

    impl<T> Polled<T> {
        pub fn new(stream: T) -> Self {
            Polled { stream, sink: OnceCell::new() }
        }
    }

    impl Sink {
        fn of(stream: impl AsFd) -> Sink {
            match fs::fstat(&stream).map(|about| FileType::from_raw_mode(about.st_mode)) {
                Ok(FileType::RegularFile) => Sink::File,
                Ok(FileType::CharacterDevice) => {
                    reopen_terminal(stream).map_or(Sink::Other, Sink::Terminal)
                }
                Ok(FileType::Fifo) if cfg!(target_os = "linux") => Sink::Pipe(OnceCell::new()),
                _ => Sink::Other,
            }
        }
    }

    fn reopen_terminal(terminal: impl AsFd) -> Option<OwnedFd> {
        let name = rustix::termios::ttyname(terminal, Vec::new()).ok()?;
        // To open the master side of a pseudo-terminal is to make a new one.
        reopen(Some(name).filter(|name| !name.as_bytes().ends_with(b"ptmx"))?)
    }

    fn reopen(name: impl rustix::path::Arg) -> Option<OwnedFd> {
        let flags = OFlags::WRONLY | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
        fs::open(name, flags, Mode::empty()).ok()
    }

    fn wait(stream: impl AsFd, wanted: PollFlags, time: Duration) -> Result<(), Errno> {
        let mut polled = [PollFd::new(&stream, wanted)];
        match poll(&mut polled, Timespec::try_from(time).ok().as_ref())? {
            0 => Err(Errno::INTR),
            #[cfg(target_os = "macos")]
            _ if polled[0].revents().contains(PollFlags::NVAL) => select(&stream, wanted, time),
            _ => Ok(()),
        }
    }

    /// On macOS `poll` refuses devices, /dev/tty among them.
    #[cfg(target_os = "macos")]
    fn select(stream: impl AsFd, wanted: PollFlags, time: Duration) -> Result<(), Errno> {
        use nix::sys::select::{FD_SETSIZE, FdSet};
        use nix::sys::time::{TimeVal, TimeValLike};

        if stream.as_fd().as_raw_fd() as usize >= FD_SETSIZE {
            return Ok(());
        }
        let (mut set, mut time) = (FdSet::new(), TimeVal::microseconds(time.as_micros() as i64));
        set.insert(stream.as_fd());
        let (reads, writes) =
            if wanted == PollFlags::IN { (Some(&mut set), None) } else { (None, Some(&mut set)) };
        match nix::sys::select::select(None, reads, writes, None, &mut time) {
            Ok(0) | Err(nix::Error::EINTR) => Err(Errno::INTR),
            _ => Ok(()),
        }
    }

    /// Another process may have got to the stream between our wait and our turn.
    fn retried(error: Errno) -> io::Error {
        if error == Errno::AGAIN { Errno::INTR } else { error }.into()
    }

    pub fn can_read_within(stream: impl AsFd, time: Duration) -> bool {
        wait(stream, PollFlags::IN, time) != Err(Errno::INTR)
    }

    impl<T: AsFd> Read for Polled<T> {
        fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
            wait(&self.stream, PollFlags::IN, TICK)?;
            rustix::io::read(&self.stream, into).map_err(retried)
        }
    }

    impl<T: AsFd> Write for Polled<T> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let shared = self.stream.as_fd();
            let own = match self.sink.get_or_init(|| Sink::of(shared)) {
                Sink::File => return Ok(rustix::io::write(shared, bytes)?),
                Sink::Terminal(own) => Some(own),
                Sink::Pipe(own) if bytes.len() > PIPE_BUF => own
                    .get_or_init(|| reopen(format!("/proc/self/fd/{}", shared.as_raw_fd())))
                    .as_ref(),
                _ => None,
            };
            let (stream, bytes) = match own {
                Some(own) => (own.as_fd(), bytes),
                None => (shared, &bytes[..bytes.len().min(PIPE_BUF)]),
            };
            wait(stream, PollFlags::OUT, TICK)?;
            rustix::io::write(stream, bytes).map_err(retried)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
}

/// There is no `poll` here, so a wait lasts as long as the stream makes it.
#[cfg(not(unix))]
mod system {
    use std::io::{self, Read, Write};

    pub struct Polled<T>(T);

    impl<T> Polled<T> {
        pub fn new(stream: T) -> Self {
            Polled(stream)
        }
    }

    pub fn can_read_within<T>(_: T, _: std::time::Duration) -> bool {
        true
    }

    impl<T: Read> Read for Polled<T> {
        fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
            self.0.read(into)
        }
    }

    impl<T: Write> Write for Polled<T> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            self.0.flush()
        }
    }
}
