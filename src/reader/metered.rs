//! Holding the lexer to the limits, although one token or comment may be of any length.

use super::lexer::Feed;
use crate::code::scratch::Scratch;
use crate::heap::meter::Weight;
use crate::value::{Fault, Outcome};

/// The most bytes that the lexer passes between two checks.
pub(super) const WINDOW: usize = 32 << 10;

/// A feed that shows its text a window at a time, and checks the limits before each. To the lexer
/// a fault looks like the end of the text, so whoever runs that calls [`Metered::take_fault`].
pub(super) struct Metered<'gc, F> {
    pub inner: F,
    pub scratch: Scratch<'gc>,
    shown: usize,
    lexer_buffer: Weight,
    fault: Option<Fault<'gc>>,
}

impl<'gc, F: Feed> Metered<'gc, F> {
    /// A feed for a lexer that starts at byte `start`.
    pub fn new(inner: F, start: usize, scratch: Scratch<'gc>) -> Self {
        let shown = inner.bytes().len().min(start + WINDOW);
        Metered { inner, scratch, shown, lexer_buffer: Weight::default(), fault: None }
    }

    #[inline]
    pub fn take_fault(&mut self) -> Outcome<'gc, ()> {
        self.fault.take().map_or(Ok(()), Err)
    }
}

impl<F: Feed> Feed for Metered<'_, F> {
    #[inline]
    fn bytes(&self) -> &[u8] {
        &self.inner.bytes()[..self.shown]
    }

    fn extend(&mut self) -> bool {
        if self.fault.is_some() || self.shown == self.inner.bytes().len() && !self.inner.extend() {
            return false;
        }
        let added = (self.inner.bytes().len() - self.shown).min(WINDOW);
        self.fault = self.scratch.check().err();
        self.shown += added;
        self.fault.is_none()
    }

    fn weigh(&mut self, bytes: usize) {
        self.lexer_buffer.set(bytes);
    }
}
