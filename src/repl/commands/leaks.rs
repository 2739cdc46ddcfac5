//! `,sites`, `,mark` and `,since`

use crate::heap::stats::Bytes;
use crate::inspect::reachable::Reachable;
use crate::inspect::retained::USUAL_ROWS;
use crate::inspect::{growth, sites};
use crate::machine::engine::Failure;
use crate::profile::track_allocations;
use crate::repl::session::Session;

pub fn sites(session: &mut Session, argument: &str) -> Result<(), Failure> {
    if let "on" | "off" = argument {
        track_allocations(session.engine, argument == "on")?;
        return session.remark(&format!("tracking of allocations is {argument}"));
    }
    let most = rows(session, argument, ",sites takes on, off or")?;
    session.engine.collect_fully();
    let report = session.engine.attempt(|cx, _| sites::report(&Reachable::new(cx, None)?, most))?;
    session.say(&report)
}

pub fn mark(session: &mut Session, _: &str) -> Result<(), Failure> {
    session.engine.collect_fully();
    session.engine.attempt(|cx, _| cx.check_interrupt().map(|()| growth::mark(cx)))?;
    session.remark(&format!("marked, with {} live", Bytes(session.engine.heap.size().bytes)))
}

pub fn since(session: &mut Session, argument: &str) -> Result<(), Failure> {
    let most = rows(session, argument, ",since takes")?;
    session.engine.collect_fully();
    let report =
        session.engine.attempt(|cx, _| growth::report(&Reachable::new(cx, None)?, most))?;
    session.say(&report)
}

fn rows(session: &mut Session, count: &str, takes: &str) -> Result<usize, Failure> {
    let most = if count.is_empty() { Ok(USUAL_ROWS) } else { count.parse() };
    most.map_err(|_| session.error(format!("{takes} a number of rows, not {count}")))
}
