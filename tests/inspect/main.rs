//! The tools for finding leaks, `cekko plot`, and the pages that show them at work.

#![cfg(feature = "cli")]

mod commands;
mod culprits;
mod graph;
#[cfg(unix)]
#[path = "../common/signals.rs"]
mod inherited_signals;
mod model;
mod pages;
mod plot;
mod profile;
mod run;
mod sites;
mod snapshots;
mod stress;
