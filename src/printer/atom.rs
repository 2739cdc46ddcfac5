//! The text of values that have no parts to print.

use std::fmt;

use super::notation::{self, opaque};
use super::sink::Sink;
use super::style::Style;
use crate::port::{Content, Port};
use crate::reader::spelling::{CHARACTER_NAMES, ESCAPES, NULL_ESCAPE, is_blank, needs_bars};
use crate::value::{Cx, Symbol, Value};
use crate::view::View;

pub(super) fn print<'gc>(
    cx: Cx<'gc>,
    value: Value<'gc>,
    style: Style,
    out: &mut dyn Sink,
) -> fmt::Result {
    let plain = style == Style::Display;
    match value.view() {
        View::Fixnum(n) => write!(out, "{n}"),
        View::Float(_) | View::BigNumber(_) => {
            value.as_number().map_or(Ok(()), |number| out.number(&number))
        }
        View::Bool(b) => out.write_str(if b { "#t" } else { "#f" }),
        View::Nil => out.write_str("()"),
        View::Char(c) if plain => out.write_char(c),
        View::Char(c) => character(c, out),
        View::Str(string) if plain => write!(out, "{string}"),
        View::Str(string) => quoted(cx, '"', string.text().chars(), out),
        View::Symbol(name) => symbol(cx, name, plain, out),
        View::Keyword(it) => out.write_str("#:").and_then(|()| symbol(cx, it.symbol(), plain, out)),
        View::Alias(alias) => symbol(cx, alias.symbol, plain, out),
        View::Bytevector(bytevector) => {
            out.write_str("#u8(")?;
            for (index, byte) in bytevector.bytes().iter().enumerate() {
                write!(out, "{}{byte}", if index == 0 { "" } else { " " })?;
            }
            out.write_str(")")
        }
        View::Eof => out.write_str("#<eof>"),
        View::Unspecified => out.write_str(notation::unspecified(cx)),
        View::Blank => out.write_str("#<unassigned>"),
        View::Builtin(_) | View::Closure(_) | View::CaseLambda(_) | View::HostProcedure(_) => {
            notation::procedure(cx, value, out)
        }
        View::Foreign(it) => opaque("opaque", Some(it.type_name), out),
        View::RecordType(of) => opaque("record-type", Some(of.plain_name()), out),
        View::Macro(keyword) => opaque("macro", Some(keyword.name.name()), out),
        View::Global(global) => opaque("variable", Some(global.name.name()), out),
        View::Table(table) => write!(out, "#<hash-table size: {}>", table.len(cx)),
        View::Port(it) => port(it, out),
        _ => {
            let noun = value.kind().map_or("object", |kind| kind.noun());
            let noun = noun.strip_prefix("a ").or(noun.strip_prefix("an ")).unwrap_or(noun);
            opaque(&noun.replace(' ', "-"), None, out)
        }
    }
}

fn port(port: Port<'_>, out: &mut dyn Sink) -> fmt::Result {
    let content = if port.content == Content::Bytes { "binary-" } else { "" };
    let direction = if port.is_input() { "input" } else { "output" };
    opaque(&format!("{content}{direction}-port"), port.name().as_deref(), out)
}

fn symbol(cx: Cx<'_>, symbol: Symbol<'_>, plain: bool, out: &mut dyn Sink) -> fmt::Result {
    let name = symbol.name();
    let bare = plain || cx.options().reader.liberal_symbols || !needs_bars(name);
    if bare { out.write_str(name) } else { quoted(cx, '|', name.chars(), out) }
}

/// Whether `c` would be invisible, or be mistaken for a space, if it were written as itself.
fn is_hidden(c: char) -> bool {
    c.is_control() || c != ' ' && is_blank(c)
}

fn character(c: char, out: &mut dyn Sink) -> fmt::Result {
    match CHARACTER_NAMES.iter().find(|it| it.1 == c) {
        Some((name, _)) => write!(out, "#\\{name}"),
        None if is_hidden(c) => write!(out, "#\\x{:x}", u32::from(c)),
        None => write!(out, "#\\{c}"),
    }
}

fn quoted(
    cx: Cx<'_>,
    quote: char,
    chars: impl Iterator<Item = char>,
    out: &mut dyn Sink,
) -> fmt::Result {
    let null = cx.options().reader.only_escapes.filter(|letters| letters.contains(NULL_ESCAPE.0));
    let escapes = || ESCAPES.into_iter().chain(null.map(|_| NULL_ESCAPE));
    out.write_char(quote)?;
    for c in chars {
        if c == quote || c == '\\' {
            write!(out, "\\{c}")?;
        } else if !is_hidden(c) {
            out.write_char(c)?;
        } else if let Some((letter, _)) = escapes().find(|it| it.1 == c) {
            write!(out, "\\{letter}")?;
        } else {
            write!(out, "\\x{:x};", u32::from(c))?;
        }
    }
    out.write_char(quote)
}
