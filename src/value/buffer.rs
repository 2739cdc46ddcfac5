//! The bytes of a string or a bytevector. A few of them lie in the object itself, so that a short
//! string is one allocation.

use std::ops::{Deref, DerefMut};

use crate::heap::meter::Metered;

/// As many as make the two cases the same size.
pub const INLINE: usize = 22;

pub enum Buffer {
    Inline { len: u8, bytes: [u8; INLINE] },
    Boxed(Metered<u8>),
}

impl Buffer {
    /// The memory that this takes outside its object.
    pub fn weight(&self) -> usize {
        if let Buffer::Boxed(bytes) = self { bytes.weight() } else { 0 }
    }
}

impl From<&[u8]> for Buffer {
    #[inline]
    fn from(source: &[u8]) -> Self {
        let mut bytes = [0; INLINE];
        match bytes.get_mut(..source.len()) {
            Some(used) => used.copy_from_slice(source),
            None => return Buffer::Boxed(Metered::new(source.into())),
        }
        Buffer::Inline { len: source.len() as u8, bytes }
    }
}

impl From<Box<[u8]>> for Buffer {
    #[inline]
    fn from(bytes: Box<[u8]>) -> Self {
        if bytes.len() <= INLINE { Self::from(&*bytes) } else { Buffer::Boxed(Metered::new(bytes)) }
    }
}

impl From<Vec<u8>> for Buffer {
    #[inline]
    fn from(bytes: Vec<u8>) -> Self {
        if bytes.len() <= INLINE { Self::from(&*bytes) } else { bytes.into_boxed_slice().into() }
    }
}

impl Deref for Buffer {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Buffer::Inline { len, bytes } => &bytes[..usize::from(*len).min(INLINE)],
            Buffer::Boxed(bytes) => bytes,
        }
    }
}

impl DerefMut for Buffer {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Buffer::Inline { len, bytes } => &mut bytes[..usize::from(*len).min(INLINE)],
            Buffer::Boxed(bytes) => bytes,
        }
    }
}
