//! Looking into a running interpreter without changing what it does.

#[cfg(feature = "tools")]
pub mod abbreviate;
pub mod address_map;
pub mod call_trace;
pub mod census;
pub mod columns;
pub mod culprits;
#[cfg(feature = "tools")]
pub mod docs;
pub mod dot;
pub mod edges;
pub mod growth;
pub mod holders;
pub mod holdings;
#[cfg(feature = "tools")]
pub mod listing;
mod owners;
pub mod path;
pub mod reachable;
pub mod retained;
mod shape;
pub mod sites;
pub mod snapshot;
pub mod tracking;
pub mod xml;
