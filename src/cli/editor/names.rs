//! The editor's questions about names, which only the thread that has the heap can answer.

use std::cell::RefCell;
use std::sync::mpsc::{self, Sender};

use foldhash::HashMap;

use crate::code::Namespace;
use crate::inspect::docs::{self, Doc};
use crate::machine::engine::Engine;
use crate::value::Cx;

pub enum Message {
    Question(Box<dyn FnOnce(&mut Engine) + Send>),
    /// The entry is finished, and there will be no more questions about it.
    Finished,
}

pub struct Names {
    messages: Sender<Message>,
    /// Nothing is evaluated during an entry, so an answer holds until that is finished.
    known: RefCell<HashMap<String, Option<Doc>>>,
}

impl Names {
    pub fn new(messages: Sender<Message>) -> Self {
        Names { messages, known: RefCell::default() }
    }

    /// The names in scope that begin with `prefix`, in order.
    pub fn starting_with(&self, prefix: &str) -> Vec<String> {
        let prefix = prefix.to_owned();
        self.ask(move |cx, namespace| {
            docs::names_in_scope(cx, namespace, |name| name.starts_with(&prefix))
        })
    }

    pub fn doc(&self, name: &str) -> Option<Doc> {
        let mut known = self.known.borrow_mut();
        let doc = known.entry(name.to_owned()).or_insert_with_key(|name| {
            let name = name.clone();
            self.ask(move |cx, namespace| docs::in_scope(cx, namespace, &name))
        });
        doc.clone()
    }

    pub fn finish(&self) {
        self.known.take();
        let _ = self.messages.send(Message::Finished);
    }

    fn ask<T: Default + Send + 'static>(
        &self,
        question: impl for<'gc> FnOnce(Cx<'gc>, Namespace<'gc>) -> T + Send + 'static,
    ) -> T {
        let (reply, answer) = mpsc::channel();
        let _ = self.messages.send(Message::Question(Box::new(move |engine| {
            let found = engine.enter(|cx, _| cx.interaction().map(|it| question(cx, it)));
            let _ = reply.send(found);
        })));
        answer.recv().ok().flatten().unwrap_or_default()
    }
}
