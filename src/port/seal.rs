//! The first and last lines of a saved session, which give its version and its checksum.
//!
//! The checksum is the CRC-32 of all before the last line, as UTF-8 with no byte-order mark and no
//! carriage returns. So a file stays whole when a tool changes its encoding or its line ends.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::Path;

use crc32fast::Hasher;
use encoding_rs::{Encoding, UTF_8};

use super::encoding::Transcoder;

pub const FIRST_LINE: &str = ";;; A cekko session, version ";
const LAST_LINE: &str = ";;; End of the session.";
const CHECKSUM: &str = "CRC-32:";

/// How near to its end of the file each of those lines must lie.
const MARGIN: usize = 256;

/// What the last line of a file says about the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Seal {
    Intact(u32),
    /// The checksum has been deleted, which allows edits.
    Removed,
    Broken,
    Missing,
}

/// The version of the format, if `text` is the start of a saved session.
pub fn version(text: &str) -> Option<u32> {
    let text = &text[..text.floor_char_boundary(MARGIN)];
    text.lines().find(|line| !line.starts_with("#!"))?.strip_prefix(FIRST_LINE)?.trim().parse().ok()
}

/// The same for a file.
pub fn version_of_file(path: &Path) -> Option<u32> {
    version(&start_of_file(path)?)
}

/// Only an ordinary file is looked at, since a pipe can be read only once.
pub fn start_of_file(path: &Path) -> Option<String> {
    let mut start = Vec::new();
    let file = path.is_file().then(|| open(path))?.ok()?;
    file.take(MARGIN as u64).read_to_end(&mut start).ok()?;
    Some(String::from_utf8_lossy(&start).into_owned())
}

/// The text of a file, as UTF-8.
pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    let mut file = BufReader::new(File::open(path)?);
    let (encoding, mark) = Encoding::for_bom(file.fill_buf()?).unwrap_or((UTF_8, 0));
    file.consume(mark);
    Ok(if encoding == UTF_8 { Box::new(file) } else { Box::new(Transcoder::new(encoding, file)) })
}

/// Reads the whole of a file, unless `stop` comes true first.
pub fn check(path: &Path, stop: &dyn Fn() -> bool) -> io::Result<Seal> {
    let (mut file, mut hasher, mut tail) = (open(path)?, Hasher::new(), Vec::new());
    while file.by_ref().take(256 << 10).read_to_end(&mut tail)? > 0 {
        if stop() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        hash(&mut hasher, tail.drain(..tail.len().saturating_sub(MARGIN)).as_slice());
    }
    let tail = tail.trim_ascii_end();
    let (before, line) = tail.split_at(memchr::memrchr(b'\n', tail).map_or(0, |end| end + 1));
    hash(&mut hasher, before);
    let checksum = hasher.finalize();
    Ok(match String::from_utf8_lossy(line).strip_prefix(LAST_LINE) {
        Some("") => Seal::Removed,
        Some(rest) if rest == format!(" {CHECKSUM} {checksum:08x}") => Seal::Intact(checksum),
        Some(_) => Seal::Broken,
        None => Seal::Missing,
    })
}

fn hash(hasher: &mut Hasher, bytes: &[u8]) {
    let mut start = 0;
    for end in memchr::memchr_iter(b'\r', bytes).chain([bytes.len()]) {
        hasher.update(&bytes[start..end]);
        start = end + 1;
    }
}

/// A writer that can end with the last line.
pub struct Sealer<W> {
    inner: W,
    hasher: Hasher,
}

impl<W: Write> Sealer<W> {
    pub fn new(inner: W) -> Self {
        Sealer { inner, hasher: Hasher::new() }
    }

    /// Returns the checksum.
    pub fn seal(mut self) -> io::Result<u32> {
        let checksum = self.hasher.finalize();
        self.inner.write_all(format!("{LAST_LINE} {CHECKSUM} {checksum:08x}\n").as_bytes())?;
        Ok(checksum)
    }
}

impl<W: Write> Write for Sealer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).inspect(|&count| hash(&mut self.hasher, &bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
