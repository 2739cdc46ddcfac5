//! What can be known of a program without running it.
//!
//! | file       | job                                                              |
//! |------------|------------------------------------------------------------------|
//! | `dry_run`  | expands a program and the files that it needs                    |
//! | `uses`     | what the expanded code defines, reads and calls                  |
//! | `guesses`  | telling a mistake's consequences from further mistakes           |
//! | `findings` | the mistakes that `cekko check` reports                          |
//! | `lookup`   | what the name at a place means, for the language server          |

pub mod dry_run;
pub mod findings;
mod guesses;
pub mod lookup;
mod uses;
