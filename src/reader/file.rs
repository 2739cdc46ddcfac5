//! Source files as they really arrive: any usual encoding, and any line ends.
//!
//! Invariant: the text of a [`Source`] is UTF-8 with `\n` line ends, and a span's 32 bits can
//! reach all of it.

use std::fmt;
use std::io::{ErrorKind, Read};
use std::path::Path;

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::code::scratch::{Scratch, vec_footprint};
use crate::port::{encoding, file, file_fault};
use crate::value::source::Origin;
use crate::value::{Cx, Fault, FaultKind, Outcome, Source};

/// Decoding makes a text at most three times as long.
pub const LARGEST: usize = 1 << 30;

/// Why some bytes are not source text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NotText {
    Binary,
    UnmarkedUtf16,
    Utf32,
    Damaged(&'static Encoding),
    TooLarge,
}

impl fmt::Display for NotText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NotText::Binary => write!(f, "it is a binary file, not Scheme source"),
            NotText::UnmarkedUtf16 => {
                write!(f, "it looks like UTF-16 without a byte-order mark; save it as UTF-8")
            }
            NotText::Utf32 => write!(f, "it is in UTF-32; save it as UTF-8"),
            NotText::Damaged(encoding) => {
                write!(f, "it is marked as {} but is not valid in that encoding", encoding.name())
            }
            NotText::TooLarge => write!(f, "it is larger than 1 GB"),
        }
    }
}

/// The text of the file at `path`. The caller has checked that files may be read.
pub fn open<'gc>(cx: Cx<'gc>, path: &Path) -> Outcome<'gc, Source<'gc>> {
    let failed = |error| file_fault("read", path, &error);
    let mut file = file::open(path).map_err(failed)?;
    let (mut bytes, mut part) = (Vec::new(), [0; 16 << 10]);
    let scratch = Scratch::new(cx);
    // In parts, because a device or a pipe may never end.
    while bytes.len() <= LARGEST && !bytes.starts_with(&[0, 0]) {
        match file.read(&mut part) {
            Ok(0) => break,
            Ok(len) => bytes.extend_from_slice(&part[..len]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(failed(error)),
        }
        cx.reserve(bytes.len(), 1)?;
        scratch.set_held(vec_footprint(&bytes));
        scratch.check()?;
    }
    let text = decode(bytes).map_err(|why| {
        Fault::new(FaultKind::File, format!("cannot read {}: {why}", path.display()))
    })?;
    Ok(Source::new(cx, Origin::File(path.into()), 1, text))
}

/// Decodes by the byte-order mark if there is one, else as UTF-8 if that is mostly valid, else
/// as Windows-1252. Every line end becomes `\n`.
pub fn decode(bytes: Vec<u8>) -> Result<String, NotText> {
    if bytes.len() > LARGEST {
        return Err(NotText::TooLarge);
    }
    if let [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] = *bytes {
        return Err(NotText::Utf32);
    }
    let text = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .ok_or(NotText::Damaged(encoding))?
            .into_owned(),
        None if is_unmarked_utf16(&bytes) => return Err(NotText::UnmarkedUtf16),
        None => String::from_utf8(bytes).or_else(|error| decode_legacy(error.as_bytes()))?,
    };
    if text.contains('\0') { Err(NotText::Binary) } else { Ok(with_plain_line_ends(text)) }
}

/// Any bytes are valid Windows-1252, so control characters are what gives a binary file away.
fn decode_legacy(bytes: &[u8]) -> Result<String, NotText> {
    if bytes.iter().any(|byte| matches!(byte, 0..=6 | 0x0E..=0x19)) {
        return Err(NotText::Binary);
    }
    // A UTF-8 file into which a legacy character was pasted must keep its other characters.
    let non_ascii = |text: &str| text.chars().filter(|c| !c.is_ascii()).count();
    let valid: usize = bytes.utf8_chunks().map(|chunk| non_ascii(chunk.valid())).sum();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    if valid >= invalid {
        return Ok(encoding::decode(bytes).into_owned());
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

/// Scheme starts with ASCII, which in UTF-16 has a zero in every other byte.
fn is_unmarked_utf16(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [1..=127, 0, 1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, 0, 1..=127, ..]
    )
}

pub fn with_plain_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}
