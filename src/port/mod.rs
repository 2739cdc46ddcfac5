//! Ports.
//!
//! Every port is a buffer of bytes, with or without a stream behind it. Text is UTF-8 in that
//! buffer, so the standard ports can carry both characters and bytes.

pub mod atomic;
pub mod encoding;
mod endpoint;
pub mod file;
mod input;
mod object;
pub mod os_string;
mod output;
pub mod seal;
pub mod standard;
pub mod wait;

pub use endpoint::{Endpoint, Standard, cause, file_fault};
pub use input::Input;
pub use object::{Content, Port};
pub use output::{Buffering, OpenFiles, Output};
