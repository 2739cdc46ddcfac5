//! The differences between `display`, `write` and their kin.

/// Which of the standard procedures to print as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Strings, characters and symbols as they are, and labels on cycles.
    Display,
    /// Text that reads back, with labels on cycles.
    Write,
    /// Labels on everything that appears twice.
    WriteShared,
    /// No labels, so a cycle prints for ever.
    WriteSimple,
}
