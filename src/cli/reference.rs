//! `cekko reference`, which prints the reference page.

use crate::Interpreter;
use crate::inspect::docs::reference;
use crate::port::standard;
use crate::process::exit::conclude;

pub fn main() -> u8 {
    let printed = Interpreter::new().engine().attempt(|cx, _| {
        standard::write_standard(cx, &reference::page(cx)?)?;
        standard::flush_standard(cx)
    });
    printed.map_or_else(|failure| conclude(&failure), |()| 0)
}
