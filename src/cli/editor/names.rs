//! The editor's questions about names, which only the thread that has the backend can answer.

use std::cell::RefCell;
use std::sync::mpsc::{self, Sender};

use foldhash::HashMap;

use super::backend::{Answer, Question};

pub enum Message {
    Question(Question, Sender<Answer>),
    /// The entry is finished, and there will be no more questions about it.
    Finished,
}

pub struct Names {
    messages: Sender<Message>,
    /// An answer is kept until the entry is finished.
    known: RefCell<HashMap<String, Answer>>,
}

impl Names {
    pub fn new(messages: Sender<Message>) -> Self {
        Names { messages, known: RefCell::default() }
    }

    /// The names in scope that begin with `prefix`, in order.
    pub fn starting_with(&self, prefix: &str) -> Vec<String> {
        self.ask(Question::Complete(prefix.to_owned())).texts
    }

    pub fn signatures(&self, name: &str) -> Vec<String> {
        self.describe(name).texts
    }

    pub fn is_keyword(&self, name: &str) -> bool {
        self.describe(name).is_keyword
    }

    pub fn finish(&self) {
        self.known.take();
        let _ = self.messages.send(Message::Finished);
    }

    fn describe(&self, name: &str) -> Answer {
        let mut known = self.known.borrow_mut();
        let ask = |name: &String| self.ask(Question::Describe(name.clone()));
        known.entry(name.to_owned()).or_insert_with_key(ask).clone()
    }

    fn ask(&self, question: Question) -> Answer {
        let (reply, answer) = mpsc::channel();
        let _ = self.messages.send(Message::Question(question, reply));
        answer.recv().unwrap_or_default()
    }
}
