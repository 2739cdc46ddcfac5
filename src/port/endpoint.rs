//! What is at the far end of a port, and the words for its failures.

use std::io;
use std::path::Path;

use crate::value::{Fault, FaultKind};

/// What an open descriptor counts as. It is far more than the memory involved, so that dropped
/// ports are collected before the system runs out of descriptors.
const DESCRIPTOR_WEIGHT: usize = 64 << 10;

#[derive(Clone, PartialEq, Eq)]
pub enum Endpoint {
    Memory,
    File(Box<Path>),
    Standard(Standard),
}

/// The three streams that the host provides, in their order in `current_ports`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    Input,
    Output,
    Error,
}

impl Endpoint {
    pub fn name(&self) -> Option<String> {
        Some(match self {
            Endpoint::Memory => return None,
            Endpoint::File(path) => path.display().to_string(),
            Endpoint::Standard(Standard::Input) => "<stdin>".into(),
            Endpoint::Standard(Standard::Output) => "<stdout>".into(),
            Endpoint::Standard(Standard::Error) => "<stderr>".into(),
        })
    }

    pub(super) fn weight(&self) -> usize {
        if matches!(self, Endpoint::File(_)) { DESCRIPTOR_WEIGHT } else { 0 }
    }

    pub(super) fn failure(&self, verb: &str, error: &io::Error) -> String {
        format!("cannot {verb} {}: {}", self.name().unwrap_or_default(), cause(error))
    }
}

/// The fault for a failure to `verb` the file at `path`.
#[cold]
pub fn file_fault<'gc>(verb: &str, path: &Path, error: &io::Error) -> Fault<'gc> {
    // ENFILE and EMFILE, which have these numbers on every Unix and no `ErrorKind`.
    let out_of_descriptors = cfg!(unix) && matches!(error.raw_os_error(), Some(23 | 24));
    let message = format!("cannot {verb} {}: {}", path.display(), cause(error));
    let fault = Fault::new(FaultKind::File, message);
    if out_of_descriptors { fault.unless_collection_helps() } else { fault }
}

/// Why a system call failed, in words that can end a sentence.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}
