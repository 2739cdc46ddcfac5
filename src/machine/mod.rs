//! The CEK machine.
//!
//! | register  | what it holds                                              | file         |
//! |-----------|------------------------------------------------------------|--------------|
//! | `control` | the code that is running, and the next instruction         | `value::control` |
//! | `env`     | the slots of the running procedure                         | `env`        |
//! | `kont`    | the frames that wait for a result                          | `kont`       |
//!
//! `step` has the transitions. `thread` strings them together. Whatever is rare is dealt
//! with here or in `call`. The machine runs until its fuel is spent and then returns, with all of
//! its state in these registers, so that the collector can take a turn.

mod arithmetic;
pub mod backtrace;
mod call;
pub mod control;
mod dispatch;
pub mod engine;
mod env;
mod frames;
mod fuel;
mod heap_limit;
mod kont;
pub mod observe;
mod operands;
mod raise;
mod registers;
pub mod report;
mod slots;
mod state;
mod step;
mod suspend;

pub use fuel::Fuel;
use state::Next;
pub use state::{Machine, ROUTER, Stop};
