//! What the terminal on the standard output is like.

use std::io::{self, IsTerminal};

use crate::repl::console::Mode;

/// How a REPL on the standard streams gets its input.
pub fn mode() -> Mode {
    let name = std::env::var("TERM").unwrap_or_default().to_lowercase();
    let is_capable = io::stdout().is_terminal() && !["dumb", "emacs", "cons25"].contains(&&*name);
    match (io::stdin().is_terminal(), is_capable) {
        (false, _) => Mode::Batch,
        (true, false) => Mode::Lines,
        (true, true) => Mode::Entries,
    }
}

/// The width just now.
pub fn width() -> usize {
    terminal_size::terminal_size_of(io::stdout()).map_or(80, |(width, _)| width.0.into())
}

/// Whether the standard output should get escape sequences for colour and style.
pub fn is_styled() -> bool {
    io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
}
