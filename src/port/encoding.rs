//! From the bytes of a textual port to characters.
//!
//! Text is UTF-8. A stream cannot be looked at as a whole, so each byte that is not part of
//! valid UTF-8 stands for its Windows-1252 character. Nothing is dropped or replaced.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{Decoder, Encoding, WINDOWS_1252};

/// The characters of `bytes`, which do not end in the middle of one.
#[inline]
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| decode_mixed(bytes).into(), Cow::from)
}

#[cold]
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// The first character of `bytes`, and the number of bytes that it takes.
pub fn first_char(bytes: &[u8]) -> Option<(char, usize)> {
    let chunk = bytes[..bytes.len().min(4)].utf8_chunks().next()?;
    match chunk.valid().chars().next() {
        Some(c) => Some((c, c.len_utf8())),
        None => decode_mixed(&bytes[..1]).chars().next().map(|c| (c, 1)),
    }
}

/// Whether more bytes are needed to tell what the first character of `bytes` is.
pub fn is_partial(bytes: &[u8]) -> bool {
    match str::from_utf8(&bytes[..bytes.len().min(4)]) {
        Ok(text) => text.is_empty(),
        Err(error) => error.valid_up_to() == 0 && error.error_len().is_none(),
    }
}

/// Whether more bytes are needed to tell if a stream begins with a byte-order mark.
pub(super) fn is_partial_mark(bytes: &[u8]) -> bool {
    matches!(bytes, [0xEF | 0xFE | 0xFF] | [0xEF, 0xBB])
}

/// A stream in another encoding, read as UTF-8.
pub(super) struct Transcoder {
    stream: Box<dyn Read>,
    /// `None` once the stream has ended.
    decoder: Option<Decoder>,
    decoded: Cursor<String>,
}

impl Transcoder {
    pub fn new(encoding: &'static Encoding, stream: impl Read + 'static) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Transcoder { stream: Box::new(stream), decoder, decoded: Cursor::default() }
    }
}

impl Read for Transcoder {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(into)?;
            let (0, Some(decoder)) = (count, &mut self.decoder) else { return Ok(count) };
            let mut raw = [0; 4096];
            let len = self.stream.read(&mut raw)?;
            let room = decoder.max_utf8_buffer_length(len).unwrap_or_default();
            let mut text = String::with_capacity(room);
            // With that much room the decoder takes all of its input.
            let _ = decoder.decode_to_string(&raw[..len], &mut text, len == 0);
            self.decoded = Cursor::new(text);
            self.decoder.take_if(|_| len == 0);
        }
    }
}
