//! Source text and values, cut down to fit in one line.

use super::columns;
use crate::printer;
use crate::value::{Cx, Value};
use crate::view::View;

/// The most characters of a value that stands inside an expression or a sentence.
const VALUE_CHARS: usize = 32;

pub fn written<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> String {
    abridged(cx, value, VALUE_CHARS)
}

/// The written form of `value` in about `most` characters, with its outer bracket closed.
pub fn abridged<'gc>(cx: Cx<'gc>, value: Value<'gc>, most: usize) -> String {
    let text = printer::brief(cx, value, most);
    let closer = match value.view() {
        _ if text.chars().count() <= most => return text,
        View::Pair(_) | View::Vector(_) | View::Bytevector(_) => ")",
        View::Str(_) => "\"",
        _ if text.starts_with("#<") => ">",
        _ => return text,
    };
    head(&text, most) + closer
}

/// `value` as an expression, so that a list does not look like a call.
pub fn quoted<'gc>(cx: Cx<'gc>, value: Value<'gc>) -> String {
    let needs_quote = matches!(value.view(), View::Pair(_) | View::Symbol(_) | View::Nil);
    format!("{}{}", if needs_quote { "'" } else { "" }, written(cx, value))
}

/// `source` without its line comments, and with one space for each run of blanks. It must not
/// start inside a token.
pub fn one_line(source: &str) -> String {
    let mut line = String::new();
    let mut chars = source.chars();
    let mut closer = None;
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    while let Some(mut c) = chars.next() {
        if c == ';' && closer.is_none() && !line.ends_with('#') {
            chars.find(|&c| c == '\n');
            c = ' ';
        }
        match c {
            '\\' => line.extend([c].into_iter().chain(chars.next().map(printable))),
            '"' | '|' if closer.is_none_or(|closer| closer == c) => {
                closer = closer.xor(Some(c));
                line.push(c);
            }
            _ if closer.is_none() && printable(c).is_whitespace() => {
                line.extend((!line.ends_with(' ')).then_some(' '));
            }
            _ => line.push(printable(c)),
        }
    }
    line
}

/// The word that a form starts with.
pub fn keyword(form: &str) -> Option<&str> {
    let is_delimiter = |c: char| c.is_whitespace() || "()[]".contains(c);
    let words = form.strip_prefix(['(', '['])?.trim_start();
    words.split(is_delimiter).next().filter(|word| !word.is_empty())
}

/// The start of `text`, and an ellipsis if there is more than `most` characters of it.
pub fn head(text: &str, most: usize) -> String {
    let Some((end, _)) = text.char_indices().nth(most) else { return text.to_owned() };
    let whole_words = text[..end].rfind(' ').filter(|&space| space > end / 2);
    format!("{} ...", &text[..whole_words.unwrap_or(end)])
}

/// The same for the end of `text`.
pub fn tail(text: &str, most: usize) -> String {
    let Some((start, _)) = text.char_indices().nth_back(most) else { return text.to_owned() };
    let rest = &text[start..];
    format!("... {}", rest.split_once(' ').map_or(rest, |(_, whole_words)| whole_words))
}

/// `a`, `a and b`, or `a, b and c`, with a count in the place of a long tail.
pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    const MOST: usize = 5;
    let mut items: Vec<_> = items.into_iter().collect();
    if items.len() > MOST {
        let more = items.split_off(MOST - 1).len();
        items.push(format!("{more} more"));
    }
    columns::listed(&items)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_true_comments_and_blanks_are_dropped() {
        let source = "(f ; why\n   \"a ;  b\\\"\" #\\; |x  y|\n\t#;z)";
        assert_eq!(one_line(source), r#"(f "a ;  b\"" #\; |x  y| #;z)"#);
    }

    #[test]
    fn long_text_is_cut_between_words() {
        assert_eq!(head("(list één twee drie)", 12), "(list één ...");
        assert_eq!(tail("(list één twee drie)", 12), "... twee drie)");
    }
}
