//! Saving all that a session's names reach, and opening it again. docs/sessions.md has the format.
//!
//! Invariant: a file holds no instruction and no address. A procedure is its core form and what it
//! captured, and what is built in goes by its name. Opening runs none of the session's code, and
//! changes no binding until the whole file has been read.
//!
//! | saving     | opening   | what                                                         |
//! |------------|-----------|--------------------------------------------------------------|
//! | `file`     |           | replacing a file, and keeping what it held                   |
//! | `survey`   | `restore` | the records: which name has which value                      |
//! | `write`    | `read`    | the text of a graph of objects, with its sharing and cycles  |
//! | `parts`    | `objects` | what each kind of object is made of                          |
//! | `describe` | `rebuild` | core forms as data                                           |

mod describe;
mod expect;
pub mod file;
mod objects;
mod parts;
mod read;
mod rebuild;
mod restore;
mod survey;
mod unsaved;
pub mod vocabulary;
mod write;

#[cfg(feature = "tools")]
pub use restore::flags_for;
pub use restore::{prepare, restore};
