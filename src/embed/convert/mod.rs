//! The Rust types that can cross into Scheme and back.

mod collections;
mod numbers;
mod traits;

pub use traits::{FromScheme, IntoScheme};
