//! The heap and its collector. Nothing here knows what a Scheme value is.
//!
//! gc-arena marks and sweeps. The rest is here:
//!
//! | file        | job                                                     |
//! |-------------|---------------------------------------------------------|
//! | `collector` | the phases of a cycle, an increment at a time           |
//! | `pacer`     | when a cycle starts, and how much each increment does   |
//! | `arena`     | gc-arena itself, driven a quantum of work at a time     |
//! | `object`    | allocation                                              |
//! | `barrier`   | assignment, and the write barrier                       |
//! | `weak`      | weak references and ephemerons                          |
//! | `meter`     | the count of bytes                                      |
//! | `stats`, `log` | what the collector tells of its work                 |
//! | `stepping`, `watch` | an object at a time, for the tracer             |
//! | `header`, `lookahead` | gc-arena's list of objects, and prefetching along it |
//! | `age`, `sites` | which objects are new, and where they were made      |
//! | `allocator`, `resident` | where objects lie in memory, and giving that back |

pub mod age;
#[cfg(feature = "cli")]
pub mod allocator;
mod arena;
pub mod barrier;
mod blocks;
mod collector;
mod header;
mod log;
mod lookahead;
pub mod meter;
pub mod object;
mod pacer;
pub mod resident;
pub mod sites;
pub mod stats;
mod stepping;
pub mod watch;
pub mod weak;

pub use barrier::Mutable;
pub use collector::Heap;
pub use log::Log;
pub use object::Mutator;
pub use stats::Phase;
