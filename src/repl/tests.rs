//! The REPL on a console that is only memory.

use std::cell::RefCell;
use std::rc::Rc;

use super::Repl;
use super::console::{Console, Mode};
use crate::machine::engine::{Engine, Failure};
use crate::port::standard;
use crate::{Dialect, Interpreter, OutputBuffer};

struct Scripted {
    entries: std::array::IntoIter<&'static str, 4>,
    warnings: Rc<RefCell<String>>,
}

impl Console for Scripted {
    fn mode(&self) -> Mode {
        Mode::Entries
    }

    fn read(&mut self, engine: &mut Engine) -> Result<bool, Failure> {
        let Some(entry) = self.entries.next() else { return Ok(false) };
        engine.attempt(|cx, _| standard::standard_input(cx)?.supply(cx, entry)).map(|()| true)
    }

    fn ask(&mut self, _: &mut Engine, _: &str) -> Result<Option<String>, Failure> {
        Ok(None)
    }

    fn is_closed(&self) -> bool {
        false
    }

    fn warn(&mut self, text: &str) {
        self.warnings.borrow_mut().push_str(text);
    }

    fn width(&self) -> usize {
        20
    }

    fn is_styled(&self) -> bool {
        false
    }
}

#[test]
fn the_engine_is_free_between_entries() {
    let (output, warnings) = (OutputBuffer::new(), Rc::<RefCell<String>>::default());
    let mut scheme = Interpreter::builder().output(output.clone()).build();
    let entries = ["(define n 0)\n", "n\n", "(car n)\n", ",print (iota 12 n)\n"].into_iter();
    let console = Box::new(Scripted { entries, warnings: warnings.clone() });
    let mut repl = Repl::new(scheme.engine(), console, Dialect::Standard, false);
    while repl.run_entry(scheme.engine()).unwrap() {
        scheme.run("(set! n (+ n 1))").unwrap();
    }
    let output = output.take();
    assert!(output.starts_with("1\n(3 4 5") && output.ends_with("14)\n"), "{output}");
    assert!(output.lines().all(|line| line.len() <= 20), "{output}");
    assert!(warnings.borrow().starts_with("error: car: expected a pair, got 2"));
    assert!(repl.has_failed());
}

#[test]
fn an_idle_collection_ends_whoever_finishes_its_cycle() {
    let mut scheme = Interpreter::new();
    let mut collection = super::idle::IdleCollection::new(scheme.engine());
    for _ in 0..1000 {
        scheme.engine().attempt(|cx, _| cx.check_interrupt()).unwrap();
        collection.advance(scheme.engine()).unwrap();
    }
    assert!(!collection.is_pending());
    assert_eq!(scheme.heap_stats().cycles, 1);
}
