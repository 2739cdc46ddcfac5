//! The tracer: running the real machine and collector one step at a time, and recording each.
//!
//! Between visits to the heap only text and numbers are kept, so a trace keeps nothing alive.
//!
//! | file                 | job                                                       |
//! |----------------------|-----------------------------------------------------------|
//! | `stepper`            | drives the machine, and yields the records; start here    |
//! | `schedule`           | drives the collector                                      |
//! | `record`             | the records, which are also the JSON format               |
//! | `step_filter`        | which code is shown, and which is stepped over            |
//! | `redex`              | what the next instruction will do                         |
//! | `transition`         | where the machine goes from there                         |
//! | `explanation`        | the rule and the sentence for a step                      |
//! | `registers`          | Control, the Environment and the Kontinuation             |
//! | `frames`             | the program's own frames in a continuation                |
//! | `evaluation_context` | what one frame has left to do, as source text             |
//! | `object_graph`       | the program's objects, and the collector's marks on them  |
//! | `roots`, `fields`    | that graph's roots, and one object's edges                |
//! | `capture`            | the program's output, step by step                        |
//! | `text`, `page`       | the records as text, and as a page that plays them        |

pub mod capture;
mod evaluation_context;
mod explanation;
mod fields;
mod frames;
mod object_graph;
pub mod page;
pub mod record;
mod redex;
mod registers;
mod roots;
pub mod schedule;
mod step_filter;
pub mod stepper;
pub mod text;
mod transition;
