//! `,backtrace`

use crate::machine::engine::Failure;
use crate::machine::report::Report;
use crate::repl::session::Session;

pub fn show(session: &mut Session, _: &str) -> Result<(), Failure> {
    let failure = session.state.last_failure.as_deref();
    let failure = failure
        .map(|it| text((!it.message.is_empty()).then(|| format!("error: {}", it.message)), it));
    let program = session.engine.backtrace_of_program();
    let program = program.map(|it| text(Some("The program is running:".into()), &it));
    let text = failure.into_iter().chain(program).reduce(|first, second| first + "\n\n" + &second);
    session.say(text.as_deref().unwrap_or("There has been no error."))
}

fn text(heading: Option<String>, report: &Report) -> String {
    let mut lines = Vec::from_iter(heading);
    if report.calls.is_empty() {
        lines.push("No call was under way.".into());
    }
    for (row, call) in report.calls.iter().enumerate() {
        if row + 1 == report.calls.len() && report.omitted > 0 {
            lines.push(format!("    ... {} more calls", report.omitted));
        }
        let name = call.procedure.as_ref().map_or(String::new(), |name| format!("{name} "));
        let times = if call.count > 1 { format!(", {} times", call.count) } else { String::new() };
        let left = if call.has_left { ", a tail call" } else { "" };
        lines.push(format!("{:>2}: {name}at {}{left}{times}", call.number, call.location));
        lines.extend(call.locals.iter().map(|(name, value)| match value {
            Some(value) => format!("      {name} = {value}"),
            None => format!("      {name} was no longer needed"),
        }));
    }
    lines.join("\n")
}
