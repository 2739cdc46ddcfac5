//! `,backtrace`

use crate::machine::engine::Failure;
use crate::machine::report::Report;
use crate::repl::session::Session;

pub fn show(session: &mut Session, _: &str) -> Result<(), Failure> {
    let failure = session.state.last_failure.as_deref();
    let failure = failure.map(|it| text(format!("error: {}", it.message), it));
    let program = session.engine.backtrace_of_program();
    let program = program.map(|it| text("The program is running:".into(), &it));
    let text = failure.into_iter().chain(program).reduce(|first, second| first + "\n\n" + &second);
    session.say(text.as_deref().unwrap_or("There has been no error."))
}

fn text(heading: String, report: &Report) -> String {
    let mut lines = vec![heading];
    if report.calls.is_empty() {
        lines.push("No call was under way.".into());
    }
    for (number, call) in report.calls.iter().enumerate() {
        if number + 1 == report.calls.len() && report.omitted > 0 {
            lines.push(format!("    ... {} more calls", report.omitted));
        }
        let name = call.procedure.as_ref().map_or(String::new(), |name| format!("{name} "));
        let times = if call.count > 1 { format!(", {} times", call.count) } else { String::new() };
        lines.push(format!("{number:>2}: {name}at {}{times}", call.location));
        lines.extend(call.locals.iter().map(|(name, value)| match value {
            Some(value) => format!("      {name} = {value}"),
            None => format!("      {name} was no longer needed"),
        }));
    }
    lines.join("\n")
}
