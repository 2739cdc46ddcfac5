//! Looking names up in the main environment, without loading or defining anything.

use crate::code::Global;
use crate::expand::globals;
use crate::number::Literal;
use crate::reader::lexer::{Lexer, Token};
use crate::value::{Cx, Symbol, Value};

/// The global for `name`, unless it is unbound or has since been imported.
pub(super) fn own<'gc>(cx: Cx<'gc>, name: &str) -> Option<Global<'gc>> {
    let global = find(cx, name)?;
    (global.get().is_some() && global.root() == global).then_some(global)
}

pub fn value_of<'gc>(cx: Cx<'gc>, name: &str) -> Option<Value<'gc>> {
    find(cx, name)?.get()
}

fn find<'gc>(cx: Cx<'gc>, name: &str) -> Option<Global<'gc>> {
    cx.interaction()?.find(cx, key(cx, name))
}

fn key<'gc>(cx: Cx<'gc>, name: &str) -> Symbol<'gc> {
    let name = cx.symbol(name);
    cx.interaction().map_or(name, |namespace| globals::key(cx, namespace, name))
}

/// The names that `source` mentions, as the main environment keeps them.
pub(super) fn atoms<'gc>(cx: Cx<'gc>, source: &str) -> Vec<&'gc str> {
    let (mut lexer, mut atoms) = (Lexer::new(source.as_bytes(), cx.options().reader), Vec::new());
    while let Ok(token) = lexer.token()
        && token != Token::End
    {
        if token == Token::Atom && Literal::scan(&lexer.lexeme(), 10).is_err() {
            atoms.push(key(cx, &lexer.lexeme()).name());
        }
    }
    atoms
}
