//! Reading characters, bytes and data from ports.
//!
//! Each procedure fetches all that it needs, makes its result, and only then consumes. So it can
//! be interrupted, or run again after a collection, without losing input.

use std::cell::RefMut;

use super::convert::range;
use super::declare::builtins;
use super::ports::unfit;
use super::sequence::new_string;
use crate::port::{Content, Input, Port, Standard};
use crate::reader;
use crate::value::{Bytevector, Cx, Outcome, Value};

builtins! {
    "scheme base" {
        "read-char" ([port]) => read_char, "The next character of `port`, or the end of file.";
        "peek-char" ([port]) => peek_char, "What `read-char` would return, left in `port`.";
        "read-line" ([port]) => read_line,
            "The next line of `port` without its line end, or the end of file.";
        "read-string" (k [port]) => read_string,
            "The next `k` characters of `port`, or as many as are left, or the end of file.";
        "char-ready?" ([port]) => |cx, port| is_ready(cx, port, Content::Text),
            "Whether `read-char` would return without waiting.";
        "read-u8" ([port]) => read_u8, "The next byte of `port`, or the end of file.";
        "peek-u8" ([port]) => peek_u8, "What `read-u8` would return, left in `port`.";
        "u8-ready?" ([port]) => |cx, port| is_ready(cx, port, Content::Bytes),
            "Whether `read-u8` would return without waiting.";
        "read-bytevector" (k [port]) => read_bytevector,
            "The next `k` bytes of `port`, or as many as are left, or the end of file.";
        "read-bytevector!" (bytevector [port] [start] [end]) => read_into,
            "Fills `bytevector` from `port`. Returns the number of bytes, or the end of file.";
        "eof-object" () => |_| Value::EOF, "The object that marks the end of a file.";
        "eof-object?" (object) => |_, object: Value| object == Value::EOF,
            "Whether `object` marks the end of a file.";
    }
    "scheme read" {
        "read" ([port]) => read, "The next datum written in `port`, or the end of file.";
    }
}

type PortArgument<'gc> = Option<Value<'gc>>;

/// The given port or else the current one, which must be open and carry `content`.
#[inline(always)]
fn open<'gc>(
    cx: Cx<'gc>,
    port: PortArgument<'gc>,
    content: Content,
) -> Outcome<'gc, RefMut<'gc, Input>> {
    let object = port.unwrap_or_else(|| Standard::Input.current(cx));
    let input = object.to::<Port>().filter(|port| port.carries(content)).and_then(Port::input);
    input.filter(|input| input.is_open()).ok_or_else(|| unfit(object, "input", content))
}

fn end_of_file<'gc>(input: &mut Input) -> Outcome<'gc> {
    input.consume_end();
    Ok(Value::EOF)
}

fn is_ready<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>, content: Content) -> Outcome<'gc, bool> {
    Ok(open(cx, port, content)?.is_ready())
}

fn read<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>) -> Outcome<'gc> {
    reader::read_datum(cx, &mut *open(cx, port, Content::Text)?)
}

#[inline]
fn read_char<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>) -> Outcome<'gc> {
    let mut input = open(cx, port, Content::Text)?;
    let Some((c, size)) = input.char_at(cx, 0)? else { return end_of_file(&mut input) };
    input.consume(size);
    Ok(c.into())
}

#[inline]
fn peek_char<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>) -> Outcome<'gc> {
    Ok(open(cx, port, Content::Text)?.char_at(cx, 0)?.map_or(Value::EOF, |(c, _)| c.into()))
}

fn read_line<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>) -> Outcome<'gc> {
    let mut input = open(cx, port, Content::Text)?;
    let Some((len, with_end)) = input.measure_line(cx)? else { return end_of_file(&mut input) };
    let line = new_string(cx, &input.unread()[..len])?;
    input.consume(with_end);
    Ok(line.into())
}

fn read_string<'gc>(cx: Cx<'gc>, k: usize, port: PortArgument<'gc>) -> Outcome<'gc> {
    let mut input = open(cx, port, Content::Text)?;
    let mut len = 0;
    for turn in 0..k {
        cx.poll_at(turn)?;
        match input.char_at(cx, len)? {
            Some((_, size)) => len += size,
            None if len == 0 => return end_of_file(&mut input),
            None => break,
        }
    }
    let string = new_string(cx, &input.unread()[..len])?;
    input.consume(len);
    Ok(string.into())
}

/// Fetches `wanted` bytes, and returns how many of them there are. `None` is the end of file.
#[inline]
fn available<'gc>(cx: Cx<'gc>, input: &mut Input, wanted: usize) -> Outcome<'gc, Option<usize>> {
    while input.unread().len() < wanted && input.fetch(cx)? {}
    let len = input.unread().len().min(wanted);
    Ok((len > 0 || wanted == 0).then_some(len))
}

fn read_u8<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>) -> Outcome<'gc> {
    let mut input = open(cx, port, Content::Bytes)?;
    let Some(len) = available(cx, &mut input, 1)? else { return end_of_file(&mut input) };
    let byte = input.unread()[0];
    input.consume(len);
    Ok(byte.into())
}

fn peek_u8<'gc>(cx: Cx<'gc>, port: PortArgument<'gc>) -> Outcome<'gc> {
    let mut input = open(cx, port, Content::Bytes)?;
    Ok(available(cx, &mut input, 1)?.map_or(Value::EOF, |_| input.unread()[0].into()))
}

fn read_bytevector<'gc>(cx: Cx<'gc>, k: usize, port: PortArgument<'gc>) -> Outcome<'gc> {
    let mut input = open(cx, port, Content::Bytes)?;
    let Some(len) = available(cx, &mut input, k)? else { return end_of_file(&mut input) };
    cx.reserve(len, 1)?;
    let bytevector = Bytevector::new(cx, cx.copied(&input.unread()[..len])?);
    input.consume(len);
    Ok(bytevector.into())
}

fn read_into<'gc>(
    cx: Cx<'gc>,
    bytevector: Bytevector<'gc>,
    port: PortArgument<'gc>,
    start: Option<usize>,
    end: Option<usize>,
) -> Outcome<'gc> {
    let mut input = open(cx, port, Content::Bytes)?;
    let part = range(start, end, bytevector.bytes().len())?;
    let Some(len) = available(cx, &mut input, part.len())? else { return end_of_file(&mut input) };
    cx.count_bytes(len)?;
    bytevector.bytes_mut()[part][..len].copy_from_slice(&input.unread()[..len]);
    input.consume(len);
    Ok(len.into())
}
