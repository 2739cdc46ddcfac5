//! The traced program's output, kept for the step that wrote it.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

/// The most bytes that are kept of one step's output, or of all that comes before the first step.
const MAX_BYTES: usize = 64 << 10;

#[derive(Clone, Default)]
pub struct Capture(Rc<RefCell<Vec<u8>>>);

/// A stream that writes to a [`Capture`], and to another stream too.
pub struct Tap(Capture, Box<dyn Write>);

impl Capture {
    pub fn tap(&self, also: Box<dyn Write>) -> Box<dyn Write> {
        Box::new(Tap(self.clone(), also))
    }

    /// What has been written since the last call. Of a flood, only the end is left.
    pub fn take(&self) -> String {
        let bytes = self.0.take();
        let start = bytes.len().saturating_sub(MAX_BYTES);
        let cut = if start > 0 { "[...]" } else { "" };
        format!("{cut}{}", String::from_utf8_lossy(&bytes[start..]))
    }
}

impl Write for Tap {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.1.write(bytes)?;
        let mut kept = self.0.0.borrow_mut();
        kept.extend(&bytes[..count]);
        if kept.len() > 4 * MAX_BYTES {
            let excess = kept.len() - 2 * MAX_BYTES;
            kept.drain(..excess);
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.1.flush()
    }
}
