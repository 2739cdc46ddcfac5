//! Plain text for the reports on the heap: columns, long numbers and lists of names.

use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// `rows` under a line of heads.
pub fn table<const N: usize>(
    heads: [(&str, Align); N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let names = heads.map(|(name, _)| name.to_owned());
    lay_out(heads.map(|(_, align)| align), [names].into_iter().chain(rows).collect())
}

/// A line for each row, with each column as wide as its widest cell.
pub fn lay_out<const N: usize>(aligns: [Align; N], rows: Vec<[String; N]>) -> String {
    let widths: [_; N] =
        std::array::from_fn(|i| rows.iter().map(|row| row[i].width()).max().unwrap_or_default());
    let line = |row: &[String; N]| {
        let cells: [_; N] = std::array::from_fn(|i| {
            let padding = " ".repeat(widths[i] - row[i].width());
            match aligns[i] {
                Align::Left => row[i].clone() + &padding,
                Align::Right => padding + &row[i],
            }
        });
        cells.join("  ").trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// `1234567` as `1,234,567`.
pub fn grouped(n: usize) -> String {
    if n < 1000 { n.to_string() } else { format!("{},{:03}", grouped(n / 1000), n % 1000) }
}

/// `a`, `a and b`, or `a, b and c`.
pub fn listed(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

/// `1 step` or `2 steps`.
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A user's `text` with nothing in it that would break a line, steer a terminal or be refused in XML.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}
