//! When an evaluation must give way to others that share its heap, such as an attached REPL's.
//!
//! The run loop asks between slices. A builtin that waits asks too, and then fails in a way that has
//! the machine call it again later.

use std::cell::{Cell, OnceCell};

/// What an evaluation is doing when it is asked to give way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Activity {
    Working,
    /// A REPL is about to read its next entry.
    BetweenEntries,
    /// It has nothing to do until input comes or time passes.
    Waiting,
    /// It is about to fail, unless the others let go of some memory.
    OutOfMemory,
}

#[derive(Default)]
pub struct Turn {
    /// Tells whether the turn is over. Without it, the evaluation has the heap to itself.
    pub referee: OnceCell<Box<dyn Fn(Activity) -> bool>>,
    /// Set from when a builtin has failed in order to give way, until the others have had their turns.
    pub given_up: Cell<Option<Activity>>,
}

impl Turn {
    /// Whether another evaluation has something to do.
    #[cfg(feature = "cli")]
    pub fn is_wanted(&self) -> bool {
        self.is_over(Activity::Waiting)
    }

    #[inline]
    pub fn is_over(&self, activity: Activity) -> bool {
        self.referee.get().is_some_and(|is_over| is_over(activity))
    }
}
