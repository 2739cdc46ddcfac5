//! A user's text inside XML: in an SVG, or in one of Graphviz's HTML-like labels.

/// `text` as character data or an attribute's value. XML has no way at all to write most control
/// characters, U+FFFE or U+FFFF, so those are replaced. Graphviz needs square brackets escaped.
pub fn escape(text: &str) -> String {
    let escaped = |c: char| match c {
        '&' | '<' | '>' | '"' | '[' | ']' => format!("&#{};", u32::from(c)),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.into(),
        _ => c.into(),
    };
    text.chars().map(escaped).collect()
}
