//! The socket's file, and who may use it.
//!
//! Invariant: the file has mode 0600 from its first moment, and the only file that is ever removed
//! is a socket on which nothing listens.

use std::fs::{self, Metadata};
use std::io;
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::os::unix::net::{SocketAddr, UnixListener, UnixStream};
use std::path::{self, Path, PathBuf};

use rustix::fs::Mode;
use rustix::io::Errno;
use rustix::net::{self, AddressFamily, SocketAddrUnix, SocketType};
use rustix::process::{geteuid, umask};

/// Removes the file when it is dropped, unless another has taken its place.
pub struct SocketFile {
    path: PathBuf,
    identity: (u64, u64),
}

pub fn listen(path: &Path) -> io::Result<(UnixListener, SocketFile)> {
    check_length(path)?;
    match path.symlink_metadata() {
        Ok(about) if !about.file_type().is_socket() => {
            return Err(io::Error::other("a file is there that is not a socket"));
        }
        Ok(_) if is_live(path)? => return Err(io::Error::other("a program is listening on it")),
        Ok(_) => fs::remove_file(path)?,
        Err(_) => {}
    }
    let usual = umask(Mode::from_raw_mode(0o177));
    let listener = UnixListener::bind(path);
    umask(usual);
    let (listener, identity) = (listener?, identity(&path.symlink_metadata()?));
    Ok((listener, SocketFile { path: path::absolute(path)?, identity }))
}

pub fn connect(path: &Path) -> io::Result<UnixStream> {
    check_length(path)?;
    if !path.metadata()?.file_type().is_socket() {
        return Err(io::Error::other("it is not a socket"));
    }
    let stream = UnixStream::connect(path).map_err(|error| match error.kind() {
        io::ErrorKind::ConnectionRefused => io::Error::other("no program is listening on it"),
        _ => error,
    })?;
    check_peer(&stream).map(|()| stream)
}

/// Fails unless the process at the other end is this user's.
pub fn check_peer(stream: &UnixStream) -> io::Result<()> {
    #[cfg(any(target_os = "linux", target_os = "android"))]
    let peer =
        nix::sys::socket::getsockopt(stream, nix::sys::socket::sockopt::PeerCredentials)?.uid();
    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    let peer = nix::unistd::getpeereid(stream)?.0.as_raw();
    match peer == geteuid().as_raw() {
        true => Ok(()),
        false => Err(io::Error::other("the program and the client belong to different users")),
    }
}

fn check_length(path: &Path) -> io::Result<()> {
    let too_long = |_| io::Error::other("the path is too long for a socket");
    SocketAddr::from_pathname(path).map(drop).map_err(too_long)
}

/// A plain `connect` would wait for a program that is stopped and has a full backlog.
fn is_live(path: &Path) -> io::Result<bool> {
    let probe = net::socket(AddressFamily::UNIX, SocketType::STREAM, None)?;
    rustix::io::ioctl_fionbio(&probe, true)?;
    match net::connect(&probe, &SocketAddrUnix::new(path)?) {
        Err(Errno::CONNREFUSED) => Ok(false),
        Ok(()) | Err(Errno::AGAIN | Errno::INPROGRESS | Errno::PROTOTYPE) => Ok(true),
        Err(error) => Err(error.into()),
    }
}

fn identity(about: &Metadata) -> (u64, u64) {
    (about.dev(), about.ino())
}

impl Drop for SocketFile {
    fn drop(&mut self) {
        if self.path.symlink_metadata().is_ok_and(|about| identity(&about) == self.identity) {
            let _ = fs::remove_file(&self.path);
        }
    }
}
