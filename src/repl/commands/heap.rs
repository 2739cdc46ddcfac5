//! The commands for finding leaks: `,heap`, `,retained`, `,why`, `,graph` and `,snapshot`.

use std::path::PathBuf;

use crate::inspect::columns::grouped;
use crate::inspect::reachable::Reachable;
use crate::inspect::{census, dot, path, retained, snapshot};
use crate::machine::engine::Failure;
use crate::port::file::{self, is_scheme_file};
use crate::port::os_string;
use crate::reader;
use crate::repl::input;
use crate::repl::session::Session;
use crate::syntax::Syntax;
use crate::value::{Cx, Outcome};

pub fn heap(session: &mut Session, _: &str) -> Result<(), Failure> {
    session.engine.collect_fully();
    let report = session.engine.attempt(|cx, _| census::report(&Reachable::new(cx, None)?))?;
    session.say(&report)
}

pub fn retained(session: &mut Session, count: &str) -> Result<(), Failure> {
    let most = if count.is_empty() { Ok(retained::USUAL_ROWS) } else { count.parse() };
    let Ok(most) = most else {
        return Err(session.error(format!(",retained takes a number of rows, not {count}")));
    };
    let report =
        session.engine.attempt(|cx, _| retained::report(&Reachable::new(cx, None)?, most))?;
    session.say(&report)
}

pub fn why(session: &mut Session, expression: &str) -> Result<(), Failure> {
    session.evaluate(expression)?;
    let report = session
        .engine
        .attempt(|cx, machine| path::report(&Reachable::new(cx, None)?, machine.take_result()))?;
    session.say(&report)
}

pub fn graph(session: &mut Session, argument: &str) -> Result<(), Failure> {
    let end = session.engine.attempt(|cx, _| end_of_first_form(cx, argument))?;
    let (expression, file) = argument.split_at(end);
    let file = file.split(" ;").next().unwrap_or_default().trim();
    let file = file.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(file);
    let path = PathBuf::from(os_string::from_text(file));
    if is_scheme_file(&path) {
        let message = format!("expected a file for the graph, such as heap.dot, not {file}");
        return Err(session.error(message));
    }

    session.evaluate(expression)?;
    let drawing = session
        .engine
        .attempt(|cx, machine| dot::draw(cx, machine.take_result(), dot::USUAL_OBJECTS))?;
    if file.is_empty() {
        return session.say(&drawing.to_string());
    }
    session.engine.attempt(|cx, _| {
        cx.require(|grants| grants.files, "files")?;
        file::write(cx, &path, &drawing.to_string())
    })?;
    session.say(&format!("wrote {file}: {}", drawing.caption()))
}

pub fn snapshot(session: &mut Session, file: &str) -> Result<(), Failure> {
    let path = super::files::path(file);
    session.engine.collect_fully();
    let objects = session.engine.attempt(|cx, _| snapshot::write(cx, None, &path))?;
    session.say(&format!("wrote {}: {} objects", path.display(), grouped(objects)))
}

fn end_of_first_form<'gc>(cx: Cx<'gc>, text: &str) -> Outcome<'gc, usize> {
    let source = input::source(cx, text);
    let form = reader::read_first(cx, source)?.and_then(|form| form.to::<Syntax>());
    Ok(form.map_or(text.len(), |form| form.span.end as usize))
}
