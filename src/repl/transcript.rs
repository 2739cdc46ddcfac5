//! Keeping the screen valid Scheme: in a transcript, whatever the program prints is a comment.

use std::io::{self, Write};

use crate::port::{Port, Standard};
use crate::value::Cx;

pub const COMMENT: &str = "; ";

pub fn comment_out_output(cx: Cx<'_>) {
    for which in [Standard::Output, Standard::Error] {
        if let Some(mut output) = which.outermost(cx).and_then(Port::output) {
            output.wrap_stream(|inner| Box::new(Commented { inner, at_line_start: true }));
        }
    }
}

struct Commented {
    inner: Box<dyn Write>,
    at_line_start: bool,
}

impl Write for Commented {
    /// Takes one line at most. The port comes back with the rest, and looks for Ctrl-C in between.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(line) = bytes.split_inclusive(|&byte| byte == b'\n').next() else { return Ok(0) };
        if self.at_line_start {
            self.inner.write_all(COMMENT.as_bytes())?;
            self.at_line_start = false;
        }
        let written = self.inner.write(line)?;
        self.at_line_start = line[..written].ends_with(b"\n");
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}
