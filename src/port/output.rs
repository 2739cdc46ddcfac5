//! The writing side of a port.
//!
//! Invariant: what is written reaches the stream, or someone is told that it did not. A port is
//! flushed when it is closed, when it is freed, and by [`OpenFiles::flush`] at a program's end.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use gc_arena::{Collect, Gc};

use super::wait::{self, TICK, Timeout};
use super::{Endpoint, Standard};
use crate::heap::meter::Weight;
use crate::heap::stats::Bytes;
use crate::limits::SYSTEM_CALL_WORK;
use crate::value::handle::handle;
use crate::value::{Cx, Fault, FaultKind, Outcome};

/// How many bytes may wait for a stream.
const BLOCK: usize = 32 << 10;

/// When waiting bytes go to the stream, besides when there is a block of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Buffering {
    Block,
    /// After an operation that wrote a line end.
    Line,
    /// After every operation.
    None,
}

pub struct Output {
    pub endpoint: Endpoint,
    buffer: Vec<u8>,
    /// The length at which the buffer is next flushed or, without a stream, weighed.
    threshold: usize,
    stream: Option<Box<dyn Write>>,
    buffering: Buffering,
    open: bool,
    last_flushed: u8,
    /// Where to report a failure that happens while the port is being freed.
    late_failure: Option<Rc<Cell<Option<String>>>>,
    /// The interpreter's flag, which also ends a wait while the port is being freed.
    interrupt: Option<Arc<AtomicBool>>,
    pub(super) weight: Weight,
}

impl Output {
    pub fn to_memory() -> Self {
        Self::new(Endpoint::Memory, None, Buffering::Block)
    }

    pub fn to_stream(endpoint: Endpoint, stream: Box<dyn Write>, buffering: Buffering) -> Self {
        Self::new(endpoint, Some(stream), buffering)
    }

    fn new(endpoint: Endpoint, stream: Option<Box<dyn Write>>, buffering: Buffering) -> Self {
        Output {
            weight: Weight::new(size_of::<Self>() + endpoint.weight()),
            endpoint,
            buffer: Vec::new(),
            threshold: if stream.is_some() { BLOCK } else { 0 },
            stream,
            buffering,
            open: true,
            last_flushed: b'\n',
            late_failure: None,
            interrupt: None,
        }
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.open
    }

    /// All that has been written, if this is a port to memory.
    pub fn accumulated(&self) -> Option<&[u8]> {
        (self.endpoint == Endpoint::Memory).then_some(&self.buffer)
    }

    pub fn is_flushed(&self) -> bool {
        self.buffer.is_empty()
    }

    /// Puts a filter between the port and its stream.
    pub fn wrap_stream(&mut self, wrap: impl FnOnce(Box<dyn Write>) -> Box<dyn Write>) {
        self.stream = self.stream.take().map(wrap);
    }

    pub fn at_line_start(&self) -> bool {
        *self.buffer.last().unwrap_or(&self.last_flushed) == b'\n'
    }

    #[inline]
    pub fn write<'gc>(&mut self, cx: Cx<'gc>, bytes: &[u8]) -> Outcome<'gc, ()> {
        let budget = &cx.host.budget;
        budget.work.overspend(bytes.len() as u64 / 4 + 1);
        let allowed =
            if self.stream.is_some() { budget.output.spend(bytes.len()) } else { bytes.len() };
        if allowed < bytes.len() {
            return self.write_last(cx, &bytes[..allowed]);
        }
        if self.buffer.len() + bytes.len() > self.threshold {
            return self.write_in_blocks(cx, bytes);
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    #[inline]
    pub fn write_char<'gc>(&mut self, cx: Cx<'gc>, c: char) -> Outcome<'gc, ()> {
        if c.is_ascii() {
            self.write(cx, &[c as u8])
        } else {
            self.write(cx, c.encode_utf8(&mut [0; 4]).as_bytes())
        }
    }

    /// Writes what the limit on output leaves room for, and fails.
    #[cold]
    fn write_last<'gc>(&mut self, cx: Cx<'gc>, mut bytes: &[u8]) -> Outcome<'gc, ()> {
        if let Err(cut) = str::from_utf8(bytes)
            && cut.error_len().is_none()
        {
            bytes = &bytes[..cut.valid_up_to()];
        }
        self.write_in_blocks(cx, bytes)?;
        let limit = Bytes(cx.options().limits.output.unwrap_or_default() as usize);
        let message = format!("the program wrote more than {limit} (--max-output)");
        Err(Fault::new(FaultKind::OutputLimit, message).by(""))
    }

    #[cold]
    fn write_in_blocks<'gc>(&mut self, cx: Cx<'gc>, bytes: &[u8]) -> Outcome<'gc, ()> {
        for block in bytes.chunks(BLOCK) {
            cx.grow(&mut self.buffer, block.len())?;
            self.buffer.extend_from_slice(block);
            if self.stream.is_some() {
                self.flush(cx)?;
            } else {
                self.threshold = self.buffer.capacity();
                self.weight.set(size_of::<Self>() + self.threshold);
            }
            cx.poll()?;
        }
        Ok(())
    }

    /// Ends one operation of the program, which may have been many writes.
    #[inline]
    pub fn settle<'gc>(&mut self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        match self.buffering {
            Buffering::Block => Ok(()),
            Buffering::Line if memchr::memchr(b'\n', &self.buffer).is_none() => Ok(()),
            Buffering::Line | Buffering::None => self.flush(cx),
        }
    }

    pub fn flush<'gc>(&mut self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        if self.endpoint == Endpoint::Standard(Standard::Error) && !self.buffer.is_empty() {
            // The two often go to one place, where they must keep their order.
            Standard::Output.flush(cx)?;
        }
        if self.stream.is_some() && !self.buffer.is_empty() {
            cx.host.budget.work.overspend(SYSTEM_CALL_WORK);
        }
        loop {
            match self.send() {
                Ok(()) => return Ok(()),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {
                    cx.poll_while_waiting()?
                }
                Err(error) => {
                    // The loss is reported once, not again by every later flush.
                    self.buffer.clear();
                    return Err(self.fault(&error));
                }
            }
        }
    }

    /// Hands the buffer to the stream. A short write shows as `Interrupted`, so that the caller
    /// looks at the interrupt flag between the parts.
    fn send(&mut self) -> io::Result<()> {
        let Some(stream) = &mut self.stream else { return Ok(()) };
        if let Some(&last) = self.buffer.last() {
            self.last_flushed = last;
            match stream.write(&self.buffer)? {
                0 => return Err(io::ErrorKind::WriteZero.into()),
                count => self.buffer.drain(..count),
            };
        }
        if self.buffer.is_empty() { stream.flush() } else { Err(io::ErrorKind::Interrupted.into()) }
    }

    /// Flushes for the last time. An interrupt does not stop that, but `timeout` can.
    pub fn drain<'gc>(&mut self, timeout: Timeout) -> Outcome<'gc, ()> {
        self.write_out(timeout).map_err(|error| self.fault(&error))
    }

    fn write_out(&mut self, timeout: Timeout) -> io::Result<()> {
        let Some(stream) = &mut self.stream else { return Ok(()) };
        wait::write_all(stream, &std::mem::take(&mut self.buffer), timeout)
    }

    fn fault<'gc>(&self, error: &io::Error) -> Fault<'gc> {
        // Only the results are something that a reader can have had enough of.
        let standard = self.endpoint == Endpoint::Standard(Standard::Output);
        let gone = standard && error.kind() == io::ErrorKind::BrokenPipe;
        let kind = if gone { FaultKind::OutputClosed } else { FaultKind::File };
        Fault::new(kind, self.endpoint.failure("write to", error))
    }

    pub(super) fn close<'gc>(&mut self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        let flushed = self.flush(cx);
        if let (Endpoint::File(_), true) = (&self.endpoint, self.buffer.is_empty()) {
            (self.stream, self.buffer, self.open) = (None, Vec::new(), false);
            self.weight.set(size_of::<Self>());
        } else if self.endpoint == Endpoint::Memory {
            self.open = false;
        }
        flushed
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        let flag = self.interrupt.take();
        let timeout = || flag.as_ref()?.load(Ordering::Relaxed).then_some(TICK);
        if let Err(error) = self.write_out(&timeout)
            && let Some(late_failure) = &self.late_failure
        {
            late_failure.set(Some(self.endpoint.failure("write to", &error)));
        }
    }
}

handle! {
    /// The output files of one interpreter that have not been freed.
    OpenFiles(Gc<'gc, Files>)
}

#[derive(Default, Collect)]
#[collect(require_static)]
pub struct Files {
    outputs: RefCell<Vec<Weak<RefCell<Output>>>>,
    late_failure: Rc<Cell<Option<String>>>,
}

impl<'gc> OpenFiles<'gc> {
    pub fn adopt(cx: Cx<'gc>, mut output: Output) -> Rc<RefCell<Output>> {
        if !matches!(output.endpoint, Endpoint::File(_)) {
            return Rc::new(RefCell::new(output));
        }
        let files =
            cx.roots.open_files.get_or_init(cx, || OpenFiles(cx.allocate(Files::default())));
        output.interrupt = Some(cx.host.interrupt.clone());
        output.late_failure = Some(Rc::clone(&files.late_failure));
        let output = Rc::new(RefCell::new(output));
        let mut outputs = files.outputs.borrow_mut();
        if outputs.len() == outputs.capacity() {
            outputs.retain(|output| output.upgrade().is_some_and(|it| it.borrow().open));
        }
        outputs.push(Rc::downgrade(&output));
        output
    }

    /// Flushes every file, and reports the first that failed, now or when it was freed.
    pub fn flush(cx: Cx<'gc>) -> Outcome<'gc, ()> {
        Self::for_each(cx, |output| output.flush(cx))
    }

    pub(super) fn for_each(
        cx: Cx<'gc>,
        flush: impl Fn(&mut Output) -> Outcome<'gc, ()>,
    ) -> Outcome<'gc, ()> {
        let Some(files) = cx.roots.open_files.get::<Self>() else { return Ok(()) };
        let earlier = files.late_failure.take().map(|why| Fault::new(FaultKind::File, why));
        let mut outcome = earlier.map_or(Ok(()), Err);
        for output in files.outputs.borrow().iter().filter_map(Weak::upgrade) {
            outcome = outcome.and(flush(&mut output.borrow_mut()));
        }
        outcome
    }
}
