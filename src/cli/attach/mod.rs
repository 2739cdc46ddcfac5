//! `--listen` and `cekko attach`: a REPL inside a running program.
//!
//! | file         | job                                                                    |
//! |--------------|------------------------------------------------------------------------|
//! | `protocol`   | the messages                                                           |
//! | `socket`     | the socket's file, and who may use it                                  |
//! | `connection` | the program's end of one connection: two threads and bounded queues    |
//! | `remote`     | the REPL of one client, which runs in the program's process            |
//! | `coroutine`  | the Rust stack on which that REPL waits between its turns              |
//! | `server`     | whose turn it is                                                       |
//! | `client`     | `cekko attach`, which has the terminal and the line editor, but no heap |

#[cfg(unix)]
mod client;
#[cfg(unix)]
mod connection;
#[cfg(unix)]
mod coroutine;
#[cfg(unix)]
mod protocol;
#[cfg(unix)]
mod remote;
#[cfg(unix)]
mod server;
#[cfg(unix)]
mod socket;

use std::path::PathBuf;

use clap::Args;
#[cfg(not(unix))]
pub use unsupported::{Server, run};
#[cfg(unix)]
pub use {client::run, server::Server};

use super::repl::TranscriptSettings;

#[derive(Args)]
pub struct Attach {
    /// The socket that was given to --listen
    #[arg(value_hint = clap::ValueHint::FilePath)]
    socket: PathBuf,

    #[command(flatten)]
    transcript: TranscriptSettings,
}

pub fn main(arguments: &Attach) -> u8 {
    run(&arguments.socket, &arguments.transcript)
        .unwrap_or_else(|failure| crate::process::exit::conclude(&failure))
}

#[cfg(not(unix))]
mod unsupported {
    use std::path::Path;

    use crate::Dialect;
    use crate::cli::repl::TranscriptSettings;
    use crate::machine::engine::{Engine, Failure};
    use crate::machine::report::Report;
    use crate::value::FaultKind;

    pub struct Server;

    impl Server {
        pub fn start(_: &mut Engine, _: &Path, _: Dialect) -> Result<Self, Failure> {
            Err(refusal())
        }
    }

    pub fn run(_: &Path, _: &TranscriptSettings) -> Result<u8, Failure> {
        Err(refusal())
    }

    fn refusal() -> Failure {
        Box::new(Report::plain(FaultKind::File, "--listen and attach need a Unix system".into()))
    }
}
