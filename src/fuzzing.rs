//! The bodies of the targets in `.fuzz/`, which need more than the public interface.

use std::io;

use crate::machine::engine::{self, Engine, Program, Scope};
use crate::options::{Limits, Options};
use crate::port::Input;
use crate::port::standard::Streams;
use crate::printer::{self, Style};
use crate::reader;
use crate::value::equal::equal;
use crate::value::source::Origin;
use crate::value::{Cx, Outcome, Source, Value};

/// An engine with no grants and no streams, and limits that end any input soon.
fn confined() -> Engine {
    let limits = Limits { heap: 8 << 20, stack: 1 << 20, steps: Some(5000), ..Limits::default() };
    let (output, error) = (Box::new(io::sink()), Box::new(io::sink()));
    let streams = Streams { input: Box::new(io::empty()), output, error, line_buffered: false };
    Engine::new(
        Options { limits, ..Options::default() },
        streams,
        Default::default(),
        crate::builtins::ALL,
    )
}

/// Reads `bytes` as a file and as a port. Any error must have a report, and any datum must read
/// back from its written form.
pub fn read(bytes: &[u8]) {
    confined().enter(|cx, _| {
        let show = |fault| engine::report(cx, fault).to_string();
        if let Ok(text) = reader::decode(bytes.to_vec()) {
            reader::is_incomplete(&text, cx.options().reader);
            let source = Source::new(cx, Origin::Input("<fuzz>".into()), 1, text);
            let _ = reader::read_all(cx, source).map_err(show);
        }
        let _ = read_back(cx, Input::from_bytes(bytes.to_vec())).map_err(show);
    });
}

fn read_back(cx: Cx<'_>, mut input: Input) -> Outcome<'_, ()> {
    loop {
        let datum = reader::read_datum(cx, &mut input)?;
        if datum == Value::EOF {
            return Ok(());
        }
        let mut text = String::new();
        printer::print(cx, datum, Style::WriteShared, &mut text)?;
        let again = reader::read_datum(cx, &mut Input::from_bytes(text.clone().into()));
        assert!(again.is_ok_and(|again| equal(datum, again)), "{text} does not read back");
    }
}

/// Expands, compiles and runs each paragraph of `text`, going on after an error as the REPL does.
pub fn evaluate(text: &str) {
    let mut engine = confined();
    for text in text.split("\n\n") {
        let program = Program::Text { name: "<fuzz>", first_line: 1, text };
        let _ = engine.run(program, Scope::Interactive).map_err(|failure| failure.to_string());
    }
    engine.collect_fully();
}
