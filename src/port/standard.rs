//! The three standard ports. The host reaches them through the functions here, so that it shares
//! their buffers with the program.

use std::cell::RefMut;
use std::io::{self, Read, Write};

use super::wait::Timeout;
use super::{Buffering, Content, Endpoint, Input, OpenFiles, Output, Port, Standard, encoding};
use crate::value::{Cx, Fault, FaultKind, Outcome, Parameter, Value, Vector};

impl Standard {
    /// The parameter that holds the current port of this kind, once the host has given streams.
    #[inline]
    pub fn parameter<'gc>(self, cx: Cx<'gc>) -> Option<Parameter<'gc>> {
        cx.roots.current_ports.get::<Vector>()?.get(self as usize)?.to()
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

/// What the standard ports are connected to.
pub struct Streams {
    pub input: Box<dyn Read>,
    pub output: Box<dyn Write>,
    pub error: Box<dyn Write>,
    /// Whether output is passed on at each line end, as a terminal's user expects.
    pub line_buffered: bool,
}

impl Streams {
    /// No input, and output that goes nowhere.
    pub fn none() -> Self {
        let (input, output) = (Box::new(io::empty()), Box::new(io::sink()));
        Streams { input, error: output.clone(), output, line_buffered: false }
    }
}

/// Makes the standard ports and their parameters.
pub fn install(cx: Cx<'_>, streams: Streams) {
    let parameters = ports(cx, streams).map(|port| Parameter::new(cx, port, Value::FALSE).into());
    cx.roots.current_ports.set(cx, Some(Vector::new(cx, &parameters)));
}

/// Makes `ports` the standard ones, and leaves those that were in their place.
pub fn exchange<'gc>(cx: Cx<'gc>, ports: &mut [Value<'gc>; 3]) {
    for which in [Standard::Input, Standard::Output, Standard::Error] {
        if let Some(parameter) = which.parameter(cx) {
            let earlier = parameter.outermost.get();
            parameter.outermost.set(cx, std::mem::replace(&mut ports[which as usize], earlier));
        }
    }
}

/// An input, an output and an error port on `streams`.
pub fn ports(cx: Cx<'_>, streams: Streams) -> [Value<'_>; 3] {
    let output = |which, stream, buffering| {
        let output = Output::to_stream(Endpoint::Standard(which), stream, buffering);
        Port::from_output(cx, Content::Both, output)
    };
    let input = Input::from_stream(Endpoint::Standard(Standard::Input), streams.input);
    let buffering = if streams.line_buffered { Buffering::Line } else { Buffering::Block };
    let ports = [
        Port::from_input(cx, Content::Both, input),
        output(Standard::Output, streams.output, buffering),
        output(Standard::Error, streams.error, Buffering::None),
    ];
    ports.map(Value::from)
}

/// Gives `char-ready?` a way to tell whether the standard input can be read without waiting.
pub fn probe_input_with(cx: Cx<'_>, is_ready: fn() -> bool) {
    if let Ok(mut input) = standard_input(cx) {
        input.probe = Some(is_ready);
    }
}

/// Flushes the standard output and error ports.
pub fn flush_standard(cx: Cx<'_>) -> Outcome<'_, ()> {
    Standard::Output.flush(cx).and(Standard::Error.flush(cx))
}

/// Flushes the standard output if anything waits in it.
pub fn pass_on_output(cx: Cx<'_>) -> Outcome<'_, ()> {
    let output = Standard::Output.outermost(cx).and_then(Port::output);
    output.filter(|output| !output.is_flushed()).map_or(Ok(()), |mut output| output.flush(cx))
}

/// Flushes every file port and the standard ones, even if some fail.
pub fn flush_all(cx: Cx<'_>) -> Outcome<'_, ()> {
    OpenFiles::flush(cx).and(flush_standard(cx))
}

/// The same at the end of the process, where only `timeout` ends a wait.
pub fn drain_all<'gc>(cx: Cx<'gc>, timeout: Timeout) -> Outcome<'gc, ()> {
    let drain = |which: Standard| {
        which.outermost(cx).and_then(Port::output).map_or(Ok(()), |mut it| it.drain(timeout))
    };
    let files = OpenFiles::for_each(cx, |output| output.drain(timeout));
    files.and(drain(Standard::Output)).and(drain(Standard::Error))
}

/// Writes to the standard output, whatever the current output port is.
pub fn write_standard<'gc>(cx: Cx<'gc>, text: &str) -> Outcome<'gc, ()> {
    let output = Standard::Output.outermost(cx).and_then(Port::output);
    output.map_or(Ok(()), |mut output| output.write(cx, text.as_bytes()))
}

/// Whether nothing has been written to the standard output since the last line end.
pub fn at_line_start(cx: Cx<'_>) -> bool {
    Standard::Output.outermost(cx).and_then(Port::output).is_none_or(|it| it.at_line_start())
}

pub fn standard_input(cx: Cx<'_>) -> Outcome<'_, RefMut<'_, Input>> {
    let input = Standard::Input.outermost(cx).and_then(Port::input);
    input.ok_or_else(|| Fault::new(FaultKind::File, "there is no standard input"))
}

/// The next line on the standard input, or `None` at its end.
pub fn read_line(cx: Cx<'_>) -> Outcome<'_, Option<String>> {
    let mut input = standard_input(cx)?;
    let Some((len, with_end)) = input.measure_line(cx)? else { return Ok(None) };
    let line = encoding::decode(&input.unread()[..len]).into_owned();
    input.consume(with_end);
    Ok(Some(line))
}
