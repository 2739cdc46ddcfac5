//! The REPL, driven as its users drive it: through pipes, and through a pseudo-terminal.

#[cfg(unix)]
mod attaching;
mod commands;
mod debugging;
#[cfg(unix)]
mod drawing;
#[path = "../common/generator.rs"]
mod generator;
#[cfg(unix)]
mod history;
#[cfg(unix)]
#[path = "../common/signals.rs"]
mod inherited_signals;
#[cfg(unix)]
mod interrupts;
#[cfg(unix)]
mod keeping;
#[cfg(unix)]
mod listening;
mod memory;
mod pipe;
mod piped;
mod random;
mod reference;
mod saving;
mod saving_source;
#[cfg(unix)]
mod screen;
#[cfg(unix)]
mod setup;
#[cfg(unix)]
mod sockets;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod typing;
