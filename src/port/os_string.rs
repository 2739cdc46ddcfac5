//! File names, arguments and environment variables as Scheme strings, and back.
//!
//! On Unix these are any bytes, and a Scheme string holds only characters. So a byte that is not
//! UTF-8 becomes one of the last 128 characters of Unicode, which are for private use.
//!
//! Invariant: `from_text(&to_text(name)) == name`. For that, a name that has one of those
//! characters has each of its bytes escaped too.

use std::ffi::{OsStr, OsString};

/// The byte `b` is escaped as the character `ESCAPES + b`.
#[cfg(unix)]
const ESCAPES: u32 = 0x10_FF00;

#[cfg(unix)]
fn escaped_byte(c: char) -> Option<u8> {
    u32::from(c).checked_sub(ESCAPES).map(|byte| byte as u8).filter(|byte| !byte.is_ascii())
}

#[cfg(unix)]
pub fn to_text(name: impl AsRef<OsStr>) -> String {
    let escape = |byte: &u8| char::from_u32(ESCAPES + u32::from(*byte));
    let mut text = String::new();
    for chunk in name.as_ref().as_encoded_bytes().utf8_chunks() {
        for c in chunk.valid().chars() {
            match escaped_byte(c) {
                Some(_) => text.extend(c.to_string().as_bytes().iter().filter_map(escape)),
                None => text.push(c),
            }
        }
        text.extend(chunk.invalid().iter().filter_map(escape));
    }
    text
}

#[cfg(unix)]
pub fn from_text(text: &str) -> OsString {
    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        match escaped_byte(c) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    std::os::unix::ffi::OsStringExt::from_vec(bytes)
}

#[cfg(not(unix))]
pub fn to_text(name: impl AsRef<OsStr>) -> String {
    name.as_ref().to_string_lossy().into_owned()
}

#[cfg(not(unix))]
pub fn from_text(text: &str) -> OsString {
    text.into()
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::ffi::OsStringExt;

    use super::*;

    #[test]
    fn any_bytes_come_back() {
        let parts: [&[u8]; 7] =
            [b"a", b"\xff", b"\x80", b"\xf4\x8f", b"\xbf", "é".as_bytes(), "\u{10ffe9}".as_bytes()];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let bytes = (0..5).flat_map(|_| parts[random.usize(..parts.len())].to_vec());
            let name = OsString::from_vec(bytes.collect());
            assert_eq!(from_text(&to_text(&name)), name);
        }
        assert_eq!(to_text("café λ"), "café λ");
    }
}
