//! A port as an object on the heap.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;

use gc_arena::{Collect, Gc};

use super::input::Input;
use super::output::{OpenFiles, Output};
use crate::value::handle::handle;
use crate::value::{Cx, Outcome};

handle!(Port(Gc<'gc, Fields>));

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

impl<'gc> Port<'gc> {
    pub fn from_input(cx: Cx<'gc>, content: Content, input: Input) -> Self {
        Port(cx.allocate(Fields { content, channel: Channel::Input(RefCell::new(input)) }))
    }

    pub fn from_output(cx: Cx<'gc>, content: Content, output: Output) -> Self {
        let output = OpenFiles::adopt(cx, output);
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
