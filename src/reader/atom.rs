//! Telling numbers from symbols: a token that is not a number is a symbol, such as `1+`.

use super::error::Failure;
use super::lexer::{Feed, Lexer};
use super::spelling::may_be_number;
use crate::number::{Literal, ParseError};
use crate::options::Numbers;
use crate::value::{Cx, Value};

/// Whether `token` is made of what these numbers are made of.
fn is_among(numbers: Numbers, token: &str) -> bool {
    match numbers {
        Numbers::All => true,
        Numbers::Decimals => token.chars().all(|c| c.is_ascii_digit() || "+-.eE".contains(c)),
        Numbers::Integers => {
            token.strip_prefix('-').unwrap_or(token).bytes().all(|it| it.is_ascii_digit())
        }
    }
}

/// The value of the [`Token::Atom`](super::lexer::Token::Atom) that `lexer` has just passed.
#[inline]
pub(super) fn value<'gc>(
    cx: Cx<'gc>,
    lexer: &Lexer<impl Feed>,
) -> Result<Value<'gc>, Failure<'gc>> {
    let text = lexer.lexeme();
    if may_be_number(text.as_bytes()) && is_among(lexer.options.numbers, &text) {
        if let Ok(n) = text.parse() {
            return Ok(Value::integer(cx, n));
        }
        match Literal::scan(&text, 10) {
            Ok(literal) => return Ok(Value::number(cx, literal.value(cx)?)),
            Err(ParseError::NotANumber)
                if !text.starts_with('#') || lexer.options.liberal_symbols => {}
            Err(ParseError::NotANumber) => {
                return Err(lexer.error(format!("bad number {}", lexer.excerpt())).into());
            }
            Err(why) => {
                return Err(lexer.error(format!("bad number {}: {why}", lexer.excerpt())).into());
            }
        }
    }
    let name =
        if lexer.options.fold_case { caseless::default_case_fold_str(&text).into() } else { text };
    Ok(cx.symbol(&name).into())
}
