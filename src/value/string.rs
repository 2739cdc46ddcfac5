//! Strings.
//!
//! Every character of a string takes the same room, so indexing takes constant time: one byte
//! while all of them are Latin-1, and four from the first one that is not.

use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::ops::Range;

use gc_arena::{Collect, Gc};

use super::buffer::{Buffer, INLINE};
use super::handle::handle;
use super::{Cx, Outcome};
use crate::heap::meter::Metered;

handle! {
    /// A mutable string of Unicode characters.
    Str(Gc<'gc, Fields>)
}

#[derive(Collect)]
#[collect(require_static)]
pub struct Fields {
    text: RefCell<Text>,
}

/// The characters of a string. A wide text may hold only narrow characters.
pub enum Text {
    Narrow(Buffer),
    Wide(Metered<char>),
}

impl Text {
    #[inline]
    pub fn narrow(bytes: Box<[u8]>) -> Self {
        Text::Narrow(bytes.into())
    }

    pub fn wide(chars: Box<[char]>) -> Self {
        Text::Wide(Metered::new(chars))
    }

    /// A copy of `bytes`, each of which is a character. It answers Ctrl-C.
    #[inline]
    pub fn of_latin1<'gc>(cx: Cx<'gc>, bytes: &[u8]) -> Outcome<'gc, Text> {
        if bytes.len() <= INLINE {
            Ok(Text::Narrow(bytes.into()))
        } else {
            cx.copied(bytes).map(Text::narrow)
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Text::Narrow(bytes) => bytes.len(),
            Text::Wide(chars) => chars.len(),
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<char> {
        match self {
            Text::Narrow(bytes) => bytes.get(index).map(|&byte| byte.into()),
            Text::Wide(chars) => chars.get(index).copied(),
        }
    }

    pub fn chars(&self) -> impl DoubleEndedIterator<Item = char> + ExactSizeIterator + Clone {
        (0..self.len()).map(|index| self.get(index).unwrap_or_default())
    }

    /// The memory that this takes outside its string.
    pub fn weight(&self) -> usize {
        match self {
            Text::Narrow(bytes) => bytes.weight(),
            Text::Wide(chars) => chars.weight(),
        }
    }

    /// Like `from`, but answers Ctrl-C.
    #[inline]
    pub fn copy_of<'gc>(cx: Cx<'gc>, text: &str) -> Outcome<'gc, Text> {
        if text.is_ascii() {
            return Text::of_latin1(cx, text.as_bytes());
        }
        cx.count_bytes(text.len())?;
        let (len, mut chars) = (text.chars().count(), text.chars());
        // These are the first bytes of the characters beyond Latin-1.
        Ok(if text.bytes().any(|byte| byte >= 0xc4) {
            Text::wide(cx.build(len, |text, block| text.extend(chars.by_ref().take(block.len())))?)
        } else {
            let mut bytes = chars.map(|c| c as u8);
            Text::narrow(
                cx.build(len, |text, block| text.extend(bytes.by_ref().take(block.len())))?,
            )
        })
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Text::Narrow(a), Text::Narrow(b)) => **a == **b,
            _ => self.len() == other.len() && self.chars().eq(other.chars()),
        }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        if text.is_ascii() { Text::Narrow(text.as_bytes().into()) } else { text.chars().collect() }
    }
}

impl FromIterator<char> for Text {
    fn from_iter<I: IntoIterator<Item = char>>(chars: I) -> Self {
        let mut chars = chars.into_iter();
        let mut narrow = Vec::with_capacity(chars.size_hint().0);
        while let Some(c) = chars.next() {
            let Ok(byte) = u8::try_from(c) else {
                let so_far = narrow.into_iter().map(char::from);
                return Text::wide(so_far.chain([c]).chain(chars).collect());
            };
            narrow.push(byte);
        }
        Text::Narrow(narrow.into())
    }
}

impl<'gc> Str<'gc> {
    pub fn new(cx: Cx<'gc>, text: impl Into<Text>) -> Self {
        Str(cx.allocate(Fields { text: RefCell::new(text.into()) }))
    }

    #[inline]
    pub fn text(self) -> Ref<'gc, Text> {
        self.0.as_ref().text.borrow()
    }

    /// The text, to have characters stored in it.
    #[inline]
    pub fn text_mut(self) -> RefMut<'gc, Text> {
        self.0.as_ref().text.borrow_mut()
    }

    /// Gives each character four bytes.
    pub fn widen(self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        let mut text = self.text_mut();
        let chars =
            cx.build(text.len(), |chars, it| chars.extend(it.filter_map(|k| text.get(k))))?;
        *text = Text::wide(chars);
        Ok(())
    }

    /// The characters at `part` in UTF-8.
    pub fn encode(self, cx: Cx<'gc>, part: Range<usize>) -> Outcome<'gc, String> {
        let (text, mut encoded) = (self.text(), String::new());
        let mut bytes = part.len();
        if let Text::Wide(chars) = &*text {
            cx.in_blocks(part.clone(), |block| {
                bytes += chars[block].iter().map(|c| c.len_utf8() - 1).sum::<usize>()
            })?;
        }
        encoded.try_reserve_exact(bytes).map_err(|_| cx.heap_exhausted())?;
        cx.in_blocks(part, |block| match &*text {
            Text::Narrow(bytes) => match str::from_utf8(&bytes[block.clone()]) {
                Ok(ascii) if ascii.is_ascii() => encoded += ascii,
                _ => encoded.extend(bytes[block].iter().copied().map(char::from)),
            },
            Text::Wide(chars) => encoded.extend(&chars[block]),
        })?;
        Ok(encoded)
    }

    #[inline]
    pub fn len(self) -> usize {
        self.text().len()
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<char> {
        self.text().get(index)
    }

    /// Stores `c`, or returns `None` if there is no such position.
    #[inline]
    pub fn set(self, index: usize, c: char) -> Option<()> {
        let mut text = self.text.borrow_mut();
        match (&mut *text, u8::try_from(c)) {
            (Text::Narrow(bytes), Ok(byte)) => *bytes.get_mut(index)? = byte,
            (Text::Wide(chars), _) => *chars.get_mut(index)? = c,
            (Text::Narrow(_), Err(_)) => {
                let mut chars: Box<[char]> = text.chars().collect();
                *chars.get_mut(index)? = c;
                *text = Text::wide(chars);
            }
        }
        Some(())
    }
}

impl fmt::Display for Str<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.text();
        if let Text::Narrow(bytes) = &*text
            && bytes.is_ascii()
            && let Ok(ascii) = str::from_utf8(bytes)
        {
            return f.write_str(ascii);
        }
        text.chars().try_for_each(|c| fmt::Write::write_char(f, c))
    }
}

const _: () = assert!(size_of::<Fields>() <= 32);
