//! Keeping the screen valid Scheme: in a transcript, whatever the program prints is a comment.

use std::io::{self, Write};

use crate::port::{Port, Standard};
use crate::value::Cx;

pub const COMMENT: &str = "; ";

pub fn comment_out_output(cx: Cx<'_>) {
    for which in [Standard::Output, Standard::Error] {
        if let Some(mut output) = which.outermost(cx).and_then(Port::output) {
            output.wrap_stream(|inner| Box::new(Commented { inner, margin: COMMENT.as_bytes() }));
        }
    }
}

struct Commented {
    inner: Box<dyn Write>,
    /// What must still be written before the next byte.
    margin: &'static [u8],
}

impl Write for Commented {
    /// Takes one line at most. The port comes back with the rest, and looks for Ctrl-C in between.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(line) = bytes.split_inclusive(|&byte| byte == b'\n').next() else { return Ok(0) };
        while !self.margin.is_empty() {
            match self.inner.write(self.margin)? {
                0 => return Ok(0),
                written => self.margin = &self.margin[written..],
            }
        }
        let written = self.inner.write(line)?;
        if line[..written].ends_with(b"\n") {
            self.margin = COMMENT.as_bytes();
        }
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
