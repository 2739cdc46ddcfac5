//! Writing characters, bytes and data to ports.

use std::fmt;

use super::convert::range;
use super::declare::builtins;
use super::ports::unfit;
use crate::port::{Content, Output, Port, Standard};
use crate::printer::{self, Style};
use crate::value::string::Text;
use crate::value::{Bytevector, Cx, Fault, Outcome, Str, Value};

builtins! {
    "scheme base" {
        "newline" ([port]) => |cx, port| write_char(cx, '\n', port), "Ends a line on `port`.";
        "write-char" (char [port]) => write_char, "Writes `char` itself to `port`.";
        "write-string" (string [port] [start] [end]) => write_string,
            "Writes the characters of `string` to `port`.";
        "write-u8" (byte [port]) => write_u8, "Writes `byte` to `port`.";
        "write-bytevector" (bytevector [port] [start] [end]) => write_bytevector,
            "Writes the bytes of `bytevector` to `port`.";
        "flush-output-port" ([port]) => flush, "Passes on all that is waiting in `port`.";
    }
    "scheme write" {
        "display" (object [port]) => |cx, it, port| print(cx, it, port, Style::Display),
            "Prints `object` for people: strings and characters appear without quotes.";
        "write" (object [port]) => |cx, it, port| print(cx, it, port, Style::Write),
            "Prints `object` so that `read` can read it, with labels on cycles.";
        "write-shared" (object [port]) => |cx, it, port| print(cx, it, port, Style::WriteShared),
            "Like `write`, with a label on every pair, vector or record that appears twice.";
        "write-simple" (object [port]) => |cx, it, port| print(cx, it, port, Style::WriteSimple),
            "Like `write`, without labels: a circular `object` prints for ever.";
    }
}

type PortArgument<'gc> = Option<Value<'gc>>;

/// Does one `operation` on the given port or else the current one, which must be open and carry
/// `content`.
#[inline(always)]
pub(super) fn with_output<'gc>(
    cx: Cx<'gc>,
    port: PortArgument<'gc>,
    content: Content,
    operation: impl FnOnce(&mut Output) -> Outcome<'gc, ()>,
) -> Outcome<'gc, ()> {
    let object = port.unwrap_or_else(|| Standard::Output.current(cx));
    let output = object.to::<Port>().filter(|port| port.carries(content)).and_then(Port::output);
    let Some(mut output) = output.filter(|output| output.is_open()) else {
        return Err(unfit(object, "output", content));
    };
    operation(&mut output)?;
    output.settle(cx)
}

#[inline]
fn write_char<'gc>(cx: Cx<'gc>, c: char, port: PortArgument<'gc>) -> Outcome<'gc, ()> {
    with_output(cx, port, Content::Text, |output| output.write_char(cx, c))
}

fn write_string<'gc>(
    cx: Cx<'gc>,
    string: Str<'gc>,
    port: PortArgument<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, ()> {
    let part = range(start, end, string.len())?;
    with_output(cx, port, Content::Text, |output| match &*string.text() {
        Text::Narrow(bytes) => match &bytes[part] {
            ascii if ascii.is_ascii() => output.write(cx, ascii),
            latin => latin.iter().try_for_each(|&byte| output.write_char(cx, byte.into())),
        },
        Text::Wide(chars) => chars[part].iter().try_for_each(|&c| output.write_char(cx, c)),
    })
}

fn write_u8<'gc>(cx: Cx<'gc>, byte: u8, port: PortArgument<'gc>) -> Outcome<'gc, ()> {
    with_output(cx, port, Content::Bytes, |output| output.write(cx, &[byte]))
}

fn write_bytevector<'gc>(
    cx: Cx<'gc>,
    bytevector: Bytevector<'gc>,
    port: PortArgument<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc, ()> {
    let bytes = bytevector.bytes();
    let part = range(start, end, bytes.len())?;
    with_output(cx, port, Content::Bytes, |output| output.write(cx, &bytes[part]))
}

fn flush<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>) -> Outcome<'gc, ()> {
    with_output(cx, port, Content::Both, |output| output.flush(cx))
}

fn print<'gc>(
    cx: Cx<'gc>,
    object: Value<'gc>,
    port: PortArgument<'gc>,
    style: Style,
) -> Outcome<'gc, ()> {
    match object.to::<Str>() {
        Some(string) if style == Style::Display => write_string(cx, string, port, None, None),
        _ => with_output(cx, port, Content::Text, |output| print_to(cx, object, style, output)),
    }
}

/// Prints `object` to an open textual port.
pub fn print_to<'gc>(
    cx: Cx<'gc>,
    object: Value<'gc>,
    style: Style,
    output: &mut Output,
) -> Outcome<'gc, ()> {
    let mut writer = Writer { cx, output, fault: None };
    printer::print(cx, object, style, &mut writer).map_err(|fault| writer.fault.unwrap_or(fault))
}

/// A port as a `fmt::Write`, which keeps the fault that `fmt::Error` cannot carry.
struct Writer<'a, 'gc> {
    cx: Cx<'gc>,
    output: &'a mut Output,
    fault: Option<Fault<'gc>>,
}

impl fmt::Write for Writer<'_, '_> {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.output.write(self.cx, text.as_bytes()).map_err(|fault| {
            self.fault = Some(fault);
            fmt::Error
        })
    }
}
