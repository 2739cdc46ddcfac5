//! Sessions that are saved without being asked.
//!
//! | file       | job                                                           |
//! |------------|---------------------------------------------------------------|
//! | `keeper`   | `--session FILE`: opening the file, and keeping it current    |
//! | `entries`  | the entries made since its last save, and the lock on it      |
//! | `recovery` | the file that a plain REPL leaves if it is hung up on         |

mod entries;
mod keeper;
pub mod recovery;

pub use keeper::Keeper;
