//! The protocol's ways to name a file and a place in it: a URI, and a line with a count of UTF-16 units.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

use crate::cli::workspace::identity;
use crate::port::{encoding, os_string};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

/// A document that is in no file gets a name in the working directory.
pub fn path_of(uri: &Uri) -> PathBuf {
    let bytes = Vec::from_iter(percent_decode_str(uri.path().as_str()));
    let text = encoding::decode(&bytes);
    let text = if cfg!(windows) { text.trim_start_matches('/') } else { &text };
    identity(os_string::from_text(text).as_ref())
}

pub fn uri_of(path: &Path) -> Option<Uri> {
    let mut path = identity(path).into_os_string().into_encoded_bytes();
    if cfg!(windows) {
        path.insert(0, b'/');
        path.iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
    }
    format!("file://{}", percent_encode(&path, ESCAPED)).parse().ok()
}

/// A text, with where each of its lines starts.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let later = memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1);
        Lines { text, starts: [0].into_iter().chain(later).collect() }
    }

    /// A position beyond the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return self.text.len() };
        let mut units = 0;
        let is_past = |c: char| {
            units += c.len_utf16();
            c == '\n' || units > position.character as usize
        };
        self.text[start..].find(is_past).map_or(self.text.len(), |column| start + column)
    }

    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let column = self.text[self.starts[line]..offset].encode_utf16().count();
        Position::new(line as u32, column as u32)
    }
}
