//! Reading a saved session: checking its file, and cutting that into tokens.
//!
//! `session::read` builds the objects. Text is dropped as soon as it has been passed, so a file may
//! be far larger than the heap limit.

use std::path::Path;

use super::atom;
use super::error::Failure;
use super::lexer::{Lexer, Shape, Token};
use super::port::Unread;
use crate::options::ReaderOptions;
use crate::port::seal::{self, Seal};
use crate::port::{Content, Endpoint, Input, Port, file_fault};
use crate::value::{Bytevector, Cx, Fault, FaultKind, Outcome, Source, Str, Value};

/// The version of the format that holds objects. Version 1 is plain source.
pub const VERSION: u32 = 2;

/// A port on the file at `path`, if that is a saved session which is not plain source.
pub fn open<'gc>(cx: Cx<'gc>, path: &Path) -> Outcome<'gc, Option<Port<'gc>>> {
    let Some(version) = seal::version_of_file(path).filter(|&it| it > 1) else { return Ok(None) };
    cx.require(|grants| grants.files, "saved sessions")?;
    let refusal = |why: &str| {
        Fault::new(FaultKind::File, format!("cannot open {}: {why}", path.display())).by("")
    };
    if version > VERSION {
        return Err(refusal(&format!("it is in version {version} of the format"))
            .with_help("a later cekko saved it; upgrade to open it"));
    }
    let checked = seal::check(path, &|| cx.is_interrupted());
    cx.check_interrupt()?;
    let failed = |error| file_fault("read", path, &error);
    match checked.map_err(failed)? {
        Seal::Intact(checksum) => cx.host.sessions.know(checksum),
        Seal::Removed => {}
        Seal::Broken => {
            return Err(refusal("it has been changed or damaged since it was saved")
                .with_help("if you edited it, delete `CRC-32: ...` from its last line"));
        }
        Seal::Missing => return Err(refusal("it has been cut short: its last line is missing")),
    }
    let input = Input::from_stream(Endpoint::File(path.into()), seal::open(path).map_err(failed)?);
    Ok(Some(Port::from_input(cx, Content::Text, input)))
}

/// Fails if `source` is such a session, which means nothing as a program.
pub(super) fn refuse_as_source(source: Source<'_>) -> Outcome<'_, ()> {
    if seal::version(source.text()).is_none_or(|version| version < VERSION) {
        return Ok(());
    }
    let message = format!("{} is a saved session, not a program", source.name());
    Err(Fault::new(FaultKind::Read, message)
        .with_help("open it from an ordinary file, with cekko -i FILE, ,load or load"))
}

/// A token, in the small part of Scheme's syntax that a saved session uses.
pub enum Item<'gc> {
    Open,
    OpenVector,
    Close,
    Dot,
    Label(usize),
    Reference(usize),
    Atom(Value<'gc>),
    End,
}

/// Consumes one token.
#[inline]
pub fn next<'gc>(cx: Cx<'gc>, input: &mut Input) -> Outcome<'gc, Item<'gc>> {
    let mut lexer = Lexer::new(Unread { cx, input, fault: None }, ReaderOptions::default());
    // The first line may name a dialect.
    lexer.starts_file = true;
    let item = item(cx, &mut lexer);
    lexer.feed.input.consume(lexer.at);
    lexer.feed.fault.map_or(Ok(()), Err)?;
    item.map_err(|failure| failure.into_fault(|it| Fault::new(FaultKind::Read, &*it.message)))
}

#[inline]
fn item<'gc>(cx: Cx<'gc>, lexer: &mut Lexer<Unread<'_, 'gc>>) -> Result<Item<'gc>, Failure<'gc>> {
    Ok(match lexer.token()? {
        Token::Open(Shape::List) => Item::Open,
        Token::Open(Shape::Vector) => Item::OpenVector,
        Token::Close(')') => Item::Close,
        Token::Dot => Item::Dot,
        Token::Label(number) => Item::Label(number as usize),
        Token::Reference(number) => Item::Reference(number as usize),
        Token::End => Item::End,
        Token::Bool(truth) => Item::Atom(truth.into()),
        Token::Char(c) => Item::Atom(c.into()),
        Token::String => Item::Atom(Str::new(cx, &*lexer.unescaped).into()),
        Token::BarredSymbol => Item::Atom(cx.symbol(&lexer.unescaped).into()),
        Token::Atom => Item::Atom(atom::value(cx, lexer)?),
        Token::Open(Shape::Bytevector) => {
            let mut bytes = Vec::new();
            while lexer.token()? != Token::Close(')') {
                cx.grow(&mut bytes, 1)?;
                bytes.push(lexer.lexeme().parse().map_err(|_| lexer.error("expected a byte"))?);
                lexer.feed.input.consume(std::mem::take(&mut lexer.at));
            }
            Item::Atom(Bytevector::new(cx, bytes.into_boxed_slice()).into())
        }
        _ => return Err(lexer.error(format!("unexpected {}", lexer.excerpt())).into()),
    })
}
