//! `cekko completions SHELL`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::Arguments;
use super::outcome;

pub fn main(shell: Shell) -> u8 {
    // clap_complete panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cekko", &mut script);
    outcome::after_writing("the completions", io::stdout().write_all(&script))
}
