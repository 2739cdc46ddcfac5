//! Diagnostics.

use std::io::{self, Write};

/// Writes a diagnostic. If the standard error is closed there is nobody left to tell.
pub fn complain(message: &impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}
