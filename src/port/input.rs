//! The reading side of a port.
//!
//! Invariant: bytes stay in the buffer until [`Input::consume`] is called, however many more are
//! fetched. So a caller looks ahead as far as it needs and consumes at the end, and an interrupt
//! or a retry in between loses no input.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8};

use super::encoding::{self, Transcoder};
use super::{Endpoint, Standard};
use crate::heap::meter::Weight;
use crate::limits::Activity;
use crate::value::{Cx, Fault, FaultKind, Outcome};

/// The first request to a stream is small, and each one that is met in full doubles the next.
const REQUESTS: std::ops::Range<usize> = 1 << 10..64 << 10;

/// The most consumed bytes that are kept, so that a message can show the whole of a line.
const CONTEXT: usize = 256;

pub struct Input {
    pub endpoint: Endpoint,
    /// What the last `#!fold-case` or `#!no-fold-case` on this port asked for.
    pub fold_case: Option<bool>,
    /// Tells whether the stream can be read without waiting. Without one, it is assumed so.
    pub probe: Option<fn() -> bool>,
    buffer: Vec<u8>,
    consumed: usize,
    /// How many bytes have left the front of the buffer.
    dropped: u64,
    stream: Option<Box<dyn Read>>,
    request: usize,
    /// How the last read went, unless others have had their turns since.
    last_read: Option<Activity>,
    open: bool,
    /// Nothing has been read yet, so a byte-order mark may come.
    fresh: bool,
    /// The stream has reported an end that the program has not been told of. A terminal can go
    /// on after that.
    ended: bool,
    /// A position in the buffer, and the number of its line.
    line_mark: (usize, usize),
    pub(super) weight: Weight,
}

impl Input {
    pub fn from_bytes(buffer: Vec<u8>) -> Self {
        Input {
            endpoint: Endpoint::Memory,
            fold_case: None,
            probe: None,
            weight: Weight::new(buffer.capacity()),
            buffer,
            consumed: 0,
            dropped: 0,
            stream: None,
            request: REQUESTS.start,
            last_read: None,
            open: true,
            fresh: false,
            ended: false,
            line_mark: (0, 1),
        }
    }

    pub fn from_stream(endpoint: Endpoint, stream: Box<dyn Read>) -> Self {
        let weight = Weight::new(endpoint.weight());
        Input { endpoint, stream: Some(stream), fresh: true, weight, ..Self::from_bytes(vec![]) }
    }

    #[inline]
    pub fn is_open(&self) -> bool {
        self.open
    }

    pub(super) fn close(&mut self) {
        if !matches!(self.endpoint, Endpoint::Standard(_)) {
            let endpoint = self.endpoint.clone();
            *self = Input { endpoint, open: false, ..Self::from_bytes(vec![]) };
        }
    }

    /// Whether a read would return without waiting.
    pub fn is_ready(&self) -> bool {
        self.ended || !self.unread().is_empty() || self.probe.is_none_or(|probe| probe())
    }

    /// What has been fetched and not consumed.
    #[inline]
    pub fn unread(&self) -> &[u8] {
        &self.buffer[self.consumed..]
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.consumed += count;
    }

    /// How many bytes have been consumed in all.
    pub fn position(&self) -> u64 {
        self.dropped + self.consumed as u64
    }

    /// Adds `text` to the unread bytes, as if the stream had given it.
    pub fn supply<'gc>(&mut self, cx: Cx<'gc>, text: &str) -> Outcome<'gc, ()> {
        self.fresh = false;
        self.make_room(cx).map(|()| self.buffer.extend(text.bytes()))
    }

    /// Keeps the stream from being read until [`Input::consume_end`].
    pub fn pretend_end(&mut self) {
        self.ended = true;
    }

    /// Notes that the program has been given the end of file.
    pub fn consume_end(&mut self) {
        self.ended = false;
    }

    /// The number of the line that the first unread byte is on.
    pub fn line(&mut self) -> usize {
        let (from, line) = self.line_mark;
        let passed = self.buffer[from..self.consumed].iter().filter(|&&byte| byte == b'\n');
        self.line_mark = (self.consumed, line + passed.count());
        self.line_mark.1
    }

    /// The consumed part of the current line, or the end of that if it is long.
    pub fn line_so_far(&self) -> &[u8] {
        let recent = &self.buffer[self.consumed.saturating_sub(CONTEXT)..self.consumed];
        recent.rsplit(|&byte| byte == b'\n').next().unwrap_or_default()
    }

    /// Adds to the unread bytes, waiting if need be. Returns false at the end of the input.
    pub fn fetch<'gc>(&mut self, cx: Cx<'gc>) -> Outcome<'gc, bool> {
        self.fresh = false;
        if self.stream.is_none() || self.ended {
            return Ok(false);
        }
        if self.endpoint == Endpoint::Standard(Standard::Input) {
            // The program may have asked a question.
            Standard::Output.flush(cx)?;
        }
        self.make_room(cx)?;
        let len = self.buffer.len();
        loop {
            cx.poll_while_waiting()?;
            self.last_read.take().map_or(Ok(()), |activity| cx.give_way(activity))?;
            self.buffer.resize(len + self.request, 0);
            let result = self.stream.as_mut().map_or(Ok(0), |it| it.read(&mut self.buffer[len..]));
            self.buffer.truncate(len + result.as_ref().map_or(0, |&count| count));
            self.last_read =
                Some(if result.is_ok() { Activity::Working } else { Activity::Waiting });
            match result {
                Ok(count) => {
                    if count == self.request {
                        self.request = REQUESTS.end.min(count * 2);
                    }
                    self.ended = count == 0;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Fault::new(FaultKind::File, self.endpoint.failure("read", &error)));
                }
            }
        }
    }

    /// Like [`Input::fetch`], but obeys a byte-order mark at the start of the stream.
    pub fn fetch_text<'gc>(&mut self, cx: Cx<'gc>) -> Outcome<'gc, bool> {
        if !self.fresh {
            return self.fetch(cx);
        }
        while self.fetch(cx).inspect_err(|_| self.fresh = self.buffer.is_empty())?
            && encoding::is_partial_mark(&self.buffer)
        {}
        if let Some((encoding, mark)) = Encoding::for_bom(&self.buffer) {
            self.buffer.drain(..mark);
            if let Some(stream) = self.stream.take_if(|_| encoding != UTF_8) {
                let whole = Cursor::new(std::mem::take(&mut self.buffer)).chain(stream);
                self.stream = Some(Box::new(Transcoder::new(encoding, whole)));
            }
        }
        Ok(!self.buffer.is_empty() || self.fetch(cx)?)
    }

    /// Drops what has been consumed, and grows the buffer to take one more request.
    fn make_room<'gc>(&mut self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        let (line, kept) = (self.line(), self.line_so_far().len());
        self.buffer.drain(..self.consumed - kept);
        self.dropped += (self.consumed - kept) as u64;
        self.consumed = kept;
        self.line_mark = (kept, line);
        let needed = self.buffer.len() + self.request;
        if needed > self.buffer.capacity() {
            // A REPL whose heap is full must still be able to read the form that empties it.
            cx.reserve(needed.saturating_sub(4 * REQUESTS.end), 1)?;
            cx.grow(&mut self.buffer, self.request)?;
        } else {
            self.buffer.shrink_to(needed * 4);
        }
        self.weight.set(self.endpoint.weight() + self.buffer.capacity());
        Ok(())
    }

    /// The character that starts `offset` bytes into the unread input, and its size in bytes.
    #[inline]
    pub fn char_at<'gc>(
        &mut self,
        cx: Cx<'gc>,
        offset: usize,
    ) -> Outcome<'gc, Option<(char, usize)>> {
        match self.buffer.get(self.consumed + offset) {
            Some(&byte) if byte.is_ascii() => Ok(Some((byte.into(), 1))),
            _ => self.fetch_char_at(cx, offset),
        }
    }

    fn fetch_char_at<'gc>(
        &mut self,
        cx: Cx<'gc>,
        offset: usize,
    ) -> Outcome<'gc, Option<(char, usize)>> {
        while encoding::is_partial(&self.unread()[offset..]) && self.fetch_text(cx)? {}
        Ok(encoding::first_char(&self.unread()[offset..]))
    }

    /// Fetches a whole line. Returns its size in bytes without and with its line end, or `None`
    /// at the end of the input.
    pub fn measure_line<'gc>(&mut self, cx: Cx<'gc>) -> Outcome<'gc, Option<(usize, usize)>> {
        let mut searched = 0;
        let len = loop {
            if let Some(found) = memchr::memchr2(b'\n', b'\r', &self.unread()[searched..]) {
                break searched + found;
            }
            searched = self.unread().len();
            if !self.fetch_text(cx)? {
                return Ok((searched > 0).then_some((searched, searched)));
            }
        };
        let crlf = self.unread()[len] == b'\r' && self.char_at(cx, len + 1)? == Some(('\n', 1));
        Ok(Some((len, len + 1 + usize::from(crlf))))
    }
}
