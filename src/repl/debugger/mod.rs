//! The debugger. It has no prompt of its own: an evaluation that stops short is kept as data, and
//! commands look into it or go on with it.
//!
//! | file          | job                                                              |
//! |---------------|------------------------------------------------------------------|
//! | `state`       | what a session keeps: the stopped computation and the breakpoints |
//! | `frame`       | that computation's frames, as the user counts them               |
//! | `scope`       | a frame's variables, and evaluating among them                   |
//! | `call_site`   | from a place in code to the call there, and where its value goes |
//! | `resume`      | the continuations for `,return`, `,retry` and `,continue`        |
//! | `breakpoint`  | the instructions at which to stop                                |
//! | `watch`       | running until a breakpoint or the end of a step, and `,trace`    |

pub mod breakpoint;
mod call_site;
pub mod frame;
pub mod resume;
pub mod scope;
pub mod state;
pub mod watch;
