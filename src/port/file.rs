//! Opening files so that Ctrl-C is answered, even if one is a named pipe or a device.
//!
//! The system restarts a wait that a signal interrupts. So such a file is waited for a little at
//! a time, and each vain wait shows as [`io::ErrorKind::Interrupted`], which makes a port poll.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::file_fault;
use crate::value::{Cx, Outcome};

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    let file = system::options(path).read(true).open(path)?;
    match file.metadata()? {
        // Unix opens a folder, and fails only at the first read.
        about if about.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        about if about.is_file() => Ok(Box::new(file)),
        _ => Ok(Box::new(Slow(file))),
    }
}

pub fn create<'gc>(cx: Cx<'gc>, path: &Path) -> Outcome<'gc, Box<dyn Write>> {
    loop {
        match system::options(path).write(true).create(true).truncate(true).open(path) {
            Ok(file) if file.metadata().is_ok_and(|it| it.is_file()) => return Ok(Box::new(file)),
            Ok(file) => return Ok(Box::new(Slow(file))),
            Err(error) if system::has_no_reader(path, &error) => std::thread::sleep(system::WAIT),
            Err(error) => return Err(file_fault("create", path, &error)),
        }
        cx.check_interrupt()?;
    }
}

/// Whether `name` looks like that of a program, which no report should be written over.
pub fn is_scheme_file(name: &str) -> bool {
    [".scm", ".sld", ".sls", ".ss"].iter().any(|ending| name.ends_with(ending))
}

/// A file that may keep us waiting for ever.
struct Slow(File);

/// Another process may have got to the pipe between our wait and our turn.
fn tried(result: io::Result<usize>) -> io::Result<usize> {
    result.map_err(|error| match error.kind() {
        io::ErrorKind::WouldBlock => io::ErrorKind::Interrupted.into(),
        _ => error,
    })
}

impl Read for Slow {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        tried(system::wait(&self.0, false).and_then(|()| self.0.read(into)))
    }
}

impl Write for Slow {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        tried(system::wait(&self.0, true).and_then(|()| self.0.write(bytes)))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
mod system {
    use std::fs::{File, OpenOptions};
    use std::io;
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    use std::path::Path;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::OFlags;
    use rustix::io::Errno;

    pub const WAIT: Duration = Duration::from_millis(20);

    fn is_named_pipe(path: &Path) -> bool {
        path.metadata().is_ok_and(|about| about.file_type().is_fifo())
    }

    /// To open a named pipe is to wait for its other end, unless one asks not to.
    pub fn options(path: &Path) -> OpenOptions {
        let mut options = OpenOptions::new();
        if is_named_pipe(path) {
            options.custom_flags(OFlags::NONBLOCK.bits() as i32);
        }
        options
    }

    pub fn has_no_reader(path: &Path, error: &io::Error) -> bool {
        Errno::from_io_error(error) == Some(Errno::NXIO) && is_named_pipe(path)
    }

    pub fn wait(file: &File, to_write: bool) -> io::Result<()> {
        let wanted = if to_write { PollFlags::OUT } else { PollFlags::IN };
        match poll(&mut [PollFd::new(file, wanted)], Timespec::try_from(WAIT).ok().as_ref())? {
            0 => Err(io::ErrorKind::Interrupted.into()),
            _ => Ok(()),
        }
    }
}

#[cfg(not(unix))]
mod system {
    use std::fs::{File, OpenOptions};
    use std::io;
    use std::path::Path;
    use std::time::Duration;

    pub const WAIT: Duration = Duration::ZERO;

    pub fn options(_: &Path) -> OpenOptions {
        OpenOptions::new()
    }

    pub fn has_no_reader(_: &Path, _: &io::Error) -> bool {
        false
    }

    pub fn wait(_: &File, _: bool) -> io::Result<()> {
        Ok(())
    }
}
