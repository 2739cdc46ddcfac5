//! What the editor needs of the interpreter, which may be in this process or behind a socket.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::cli::keeping::Keeper;
use crate::inspect::docs::{self, Sort};
use crate::machine::engine::{Engine, Failure};
use crate::repl::idle::IdleCollection;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Question {
    /// Which names in scope begin so?
    Complete(String),
    /// How is this name used?
    Describe(String),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Answer {
    /// The names in order, or the signatures.
    pub texts: Vec<String>,
    pub is_keyword: bool,
}

pub trait Backend {
    fn answer(&mut self, question: &Question) -> Answer;

    /// How long to wait for the editor before calling [`Backend::idle`].
    fn patience(&self) -> Duration;

    /// Does a little of whatever there is to do while the user types. Work that is not little
    /// stops once the backend `is_wanted`.
    fn idle(&mut self, is_wanted: &dyn Fn() -> bool);

    /// Whether the entry is of no use any more.
    fn has_ended(&self) -> bool;
}

impl Question {
    pub fn answer(&self, engine: &mut Engine) -> Answer {
        let answer = engine.enter(|cx, _| match self {
            Question::Complete(prefix) => {
                let texts =
                    docs::names_in_scope(cx, cx.interaction()?, |it| it.starts_with(prefix));
                Some(Answer { texts, is_keyword: false })
            }
            Question::Describe(name) => {
                let doc = docs::in_scope(cx, cx.interaction()?, name)?;
                Some(Answer { texts: doc.signatures, is_keyword: doc.sort == Sort::Syntax })
            }
        });
        answer.unwrap_or_default()
    }
}

/// An interpreter in this process.
pub struct Local<'a> {
    pub engine: &'a mut Engine,
    pub collection: IdleCollection,
    pub keeper: Option<&'a Keeper>,
    /// This fails if an attached client has called `exit`.
    pub outcome: Result<(), Failure>,
}

impl Backend for Local<'_> {
    fn answer(&mut self, question: &Question) -> Answer {
        question.answer(self.engine)
    }

    fn patience(&self) -> Duration {
        self.collection.wait()
    }

    fn idle(&mut self, is_wanted: &dyn Fn() -> bool) {
        if self.outcome.is_ok() {
            self.outcome = self.collection.advance(self.engine);
        }
        if let Some(keeper) = self.keeper.filter(|_| !self.collection.has_busy_guests()) {
            keeper.while_idle(self.engine, is_wanted);
        }
    }

    fn has_ended(&self) -> bool {
        self.outcome.is_err()
    }
}
