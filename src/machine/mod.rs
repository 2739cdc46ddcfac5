//! The CEK machine.
//!
//! | file       | job                                                                   |
//! |------------|-----------------------------------------------------------------------|
//! | `run`      | the loop: run a slice, collect, check the limits                      |
//! | `control`  | C: the code that is running, and the next instruction                 |
//! | `env`      | E: the slots of the running procedure                                 |
//! | `kont`     | K: the frames that wait for a result                                  |
//! | `step`     | the transitions                                                       |
//! | `dispatch` | how one transition leads to the next, quickly                         |
//! | `trap`     | the rare work that a transition leaves undone; `call` and `raise` are most of it |
//! | `stopped`  | a failed evaluation as data, for the debugger; `watch` steps it, and `tail_calls` are remembered |
//! | `guest`    | the turns of attached REPLs                                           |
//! | `sampled_run` | the same run under a profiler; `sampler` takes the samples, and reads `stacks` |
//!
//! The machine runs until its fuel is spent and then returns, with all of its state in the three
//! registers, so that the collector can run.

mod arithmetic;
pub mod backtrace;
mod call;
pub mod control;
mod dispatch;
pub mod engine;
mod env;
mod fuel;
pub mod guest;
mod heap_limit;
mod kont;
pub mod observe;
mod operands;
mod raise;
mod remember;
pub mod report;
mod run;
pub mod sampled_run;
pub mod sampler;
pub mod stacks;
mod state;
mod step;
pub mod stopped;
mod suspend;
pub mod tail_calls;
mod trap;
pub mod watch;

pub use state::{Cause, Machine, Stop};
