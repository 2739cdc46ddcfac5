//! Describing a run of the machine and the collector, one step at a time.
//!
//! Nothing here runs either of them: `cli::trace` does that, and asks what there is to see.
//! Between visits to the heap only text and numbers are kept, so a trace keeps nothing alive.
//!
//! | file         | what it describes                                          |
//! |--------------|------------------------------------------------------------|
//! | `viewpoint`  | which code is shown, and which is stepped over             |
//! | `registers`  | Control, the Environment and the Kontinuation              |
//! | `residue`    | what one frame has left to do, as source text              |
//! | `intent`     | what the next instruction will do                          |
//! | `transition` | where the machine goes from there                          |
//! | `narration`  | the rule and the sentence for a step                       |
//! | `scene`      | the program's objects, and the collector's marks on them   |
//! | `shape`      | the fields of one object                                   |
//! | `roots`      | the places from which the program reaches its objects      |

pub mod intent;
pub mod narration;
pub mod record;
mod registers;
mod residue;
mod roots;
pub mod scene;
mod shape;
pub mod spelling;
pub mod transition;
mod viewpoint;

pub use viewpoint::Viewpoint;
