//! Opening files so that an interrupt is noticed, even if one is a named pipe or a device.

use std::io::{self, Read, Write};
use std::path::Path;

use super::file_fault;
use super::wait::{self, Polled, TICK};
use crate::value::{Cx, Outcome};

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    let file = system::options(path).read(true).open(path)?;
    match file.metadata()? {
        // Unix opens a folder, and fails only at the first read.
        about if about.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        about if about.is_file() => Ok(Box::new(file)),
        _ => Ok(Box::new(Polled::new(file))),
    }
}

/// A named pipe is waited for until it has a reader, or else `gives_up` is true.
pub fn create(path: &Path, gives_up: impl Fn() -> bool) -> io::Result<Box<dyn Write>> {
    loop {
        match system::options(path).write(true).create(true).truncate(true).open(path) {
            Ok(file) if file.metadata().is_ok_and(|it| it.is_file()) => return Ok(Box::new(file)),
            Ok(file) => return Ok(Box::new(Polled::new(file))),
            Err(error) if !system::has_no_reader(path, &error) => return Err(error),
            Err(_) if gives_up() => return Err(wait::timed_out()),
            Err(_) => std::thread::sleep(TICK),
        }
    }
}

/// Makes `text` the content of the file at `path`, unless an interrupt comes first.
pub fn write<'gc>(cx: Cx<'gc>, path: &Path, text: &str) -> Outcome<'gc, ()> {
    let timeout = || cx.is_interrupted().then_some(TICK);
    let file = create(path, || cx.is_interrupted());
    let written = file.and_then(|mut file| wait::write_all(&mut file, text.as_bytes(), &timeout));
    cx.check_interrupt()?;
    written.map_err(|error| file_fault("write", path, &error))
}

/// Whether `name` looks like that of a program, which no report should be written over.
pub fn is_scheme_file(name: &Path) -> bool {
    let name = name.to_string_lossy();
    [".scm", ".sld", ".sls", ".ss"].iter().any(|ending| name.ends_with(ending))
}

#[cfg(unix)]
mod system {
    use std::fs::OpenOptions;
    use std::io;
    use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
    use std::path::Path;

    use rustix::fs::OFlags;
    use rustix::io::Errno;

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
}

#[cfg(not(unix))]
mod system {
    use std::fs::OpenOptions;
    use std::io;
    use std::path::Path;

    pub fn options(_: &Path) -> OpenOptions {
        OpenOptions::new()
    }

    pub fn has_no_reader(_: &Path, _: &io::Error) -> bool {
        false
    }
}
