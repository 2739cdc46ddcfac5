//! The promises of `docs/memory.md`, checked on the binary by counts of bytes and of work.

#![cfg(all(feature = "cli", unix))]

mod bound;
mod budgets;
mod cekko;
mod circular;
mod code;
mod costs;
mod depth;
mod fragmentation;
mod increments;
mod limits;
mod log;
mod mutator;
mod ports;
mod requests;
mod space;
