//! Ports.
//!
//! Every port is a buffer of bytes, with or without a stream behind it. Text is UTF-8 in that
//! buffer, so the standard ports can carry both characters and bytes.

pub mod encoding;
pub mod file;
mod input;
mod output;

use std::cell::{RefCell, RefMut};
use std::io;
use std::path::Path;
use std::rc::Rc;

use gc_arena::Collect;

pub use input::Input;
pub use output::{Buffering, OpenFiles, Output};

use super::{Cx, Fault, FaultKind, Outcome, Parameter, Port, Value, Vector};

/// What an open descriptor counts as. It is far more than the memory involved, so that dropped
/// ports are collected before the system runs out of descriptors.
const DESCRIPTOR_WEIGHT: usize = 64 << 10;

#[derive(Collect)]
#[collect(require_static)]
pub struct Fields {
    pub content: Content,
    channel: Channel,
}

/// What may be read from a port or written to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Text,
    Bytes,
    Both,
}

enum Channel {
    Input(RefCell<Input>),
    /// Shared with [`OpenFiles`], which must reach a port that is garbage but not yet freed.
    Output(Rc<RefCell<Output>>),
}

/// What is at the far end of a port.
#[derive(Clone, PartialEq, Eq)]
pub enum Endpoint {
    Memory,
    File(Box<Path>),
    Standard(Standard),
}

/// The three streams that the host provides, in their order in `current_ports`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    Input,
    Output,
    Error,
}

impl<'gc> Port<'gc> {
    pub fn from_input(cx: Cx<'gc>, content: Content, input: Input) -> Self {
        Port(cx.allocate(Fields { content, channel: Channel::Input(RefCell::new(input)) }))
    }

    pub fn from_output(cx: Cx<'gc>, content: Content, output: Output) -> Self {
        let output = cx.host.open_files.adopt(output);
        Port(cx.allocate(Fields { content, channel: Channel::Output(output) }))
    }

    #[inline]
    pub fn input(self) -> Option<RefMut<'gc, Input>> {
        match &self.0.as_ref().channel {
            Channel::Input(input) => Some(input.borrow_mut()),
            Channel::Output(_) => None,
        }
    }

    #[inline]
    pub fn output(self) -> Option<RefMut<'gc, Output>> {
        match &self.0.as_ref().channel {
            Channel::Output(output) => Some(output.borrow_mut()),
            Channel::Input(_) => None,
        }
    }

    /// Whether the port serves for `content`. `Both` asks for either.
    #[inline]
    pub fn carries(self, content: Content) -> bool {
        self.content == content || self.content == Content::Both || content == Content::Both
    }

    pub fn is_input(self) -> bool {
        matches!(self.channel, Channel::Input(_))
    }

    /// The bytes that the port counts as, beyond its own fields.
    pub fn weight(self) -> usize {
        match &self.channel {
            Channel::Input(input) => input.borrow().weight.get(),
            Channel::Output(output) => output.borrow().weight.get(),
        }
    }

    /// Flushes the port and lets go of its stream. A standard port is only flushed: it belongs
    /// to the host, and a REPL could not go on without it.
    pub fn close(self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        match &self.channel {
            Channel::Input(input) => input.borrow_mut().close(),
            Channel::Output(output) => output.borrow_mut().close(cx)?,
        }
        Ok(())
    }

    /// The name of the port's file or stream, unless the port is being written to just now.
    pub fn name(self) -> Option<String> {
        match &self.channel {
            Channel::Input(input) => input.try_borrow().ok()?.endpoint.name(),
            Channel::Output(output) => output.try_borrow().ok()?.endpoint.name(),
        }
    }
}

impl Standard {
    /// The parameter that holds the current port of this kind, once the host has given streams.
    #[inline]
    pub fn parameter<'gc>(self, cx: Cx<'gc>) -> Option<Parameter<'gc>> {
        cx.current_ports.get().to::<Vector>()?.get(self as usize)?.to()
    }

    /// The port that `parameterize` has made current.
    #[inline]
    pub fn current<'gc>(self, cx: Cx<'gc>) -> Value<'gc> {
        self.parameter(cx).map_or(Value::FALSE, |parameter| parameter.get(cx))
    }

    /// The port on the host's stream.
    pub fn outermost<'gc>(self, cx: Cx<'gc>) -> Option<Port<'gc>> {
        self.parameter(cx)?.outermost.get().to()
    }

    pub fn flush<'gc>(self, cx: Cx<'gc>) -> Outcome<'gc, ()> {
        self.outermost(cx).and_then(Port::output).map_or(Ok(()), |mut output| output.flush(cx))
    }
}

impl Endpoint {
    pub fn name(&self) -> Option<String> {
        Some(match self {
            Endpoint::Memory => return None,
            Endpoint::File(path) => path.display().to_string(),
            Endpoint::Standard(Standard::Input) => "<stdin>".into(),
            Endpoint::Standard(Standard::Output) => "<stdout>".into(),
            Endpoint::Standard(Standard::Error) => "<stderr>".into(),
        })
    }

    fn weight(&self) -> usize {
        if matches!(self, Endpoint::File(_)) { DESCRIPTOR_WEIGHT } else { 0 }
    }

    fn failure(&self, verb: &str, error: &io::Error) -> String {
        format!("cannot {verb} {}: {}", self.name().unwrap_or_default(), cause(error))
    }
}

/// The fault for a failure to `verb` the file at `path`.
#[cold]
pub fn file_fault<'gc>(verb: &str, path: &Path, error: &io::Error) -> Fault<'gc> {
    // ENFILE and EMFILE, which have these numbers on every Unix and no `ErrorKind`.
    let out_of_descriptors = cfg!(unix) && matches!(error.raw_os_error(), Some(23 | 24));
    let message = format!("cannot {verb} {}: {}", path.display(), cause(error));
    let fault = Fault::new(FaultKind::File, message);
    if out_of_descriptors { fault.unless_collection_helps() } else { fault }
}

/// Why a system call failed, in words that can end a sentence.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}
