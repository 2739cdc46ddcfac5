//! `,profile`

use crate::machine::engine::Failure;
use crate::port::{file, file_fault, os_string};
use crate::profile::flame::Outputs;
use crate::profile::{self, Measure, table};
use crate::repl::session::Session;

const USAGE: &str =
    "the command is used as ,profile [--allocations] [--svg OUT] [--folded OUT] FORM";

/// The profile is shown even if the form fails: it may have been stopped for being slow.
pub fn profile(session: &mut Session, argument: &str) -> Result<(), Failure> {
    let (measure, outputs, form) = parse(argument).map_err(|message| session.error(message))?;
    if outputs.svg.is_some() || outputs.folded.is_some() {
        session.engine.attempt(|cx, _| cx.require(|grants| grants.files, "files"))?;
    }
    session.begin(form)?;
    let (outcome, profile) = profile::record(session.engine, measure, |engine| engine.finish())?;
    let outcome = outcome.and_then(|()| session.show_result());
    session.say(&table::text(&profile, table::USUAL_ROWS))?;
    for (path, text) in outputs.contents(&profile, form.lines().next().unwrap_or_default()) {
        session.engine.attempt(|cx, _| {
            file::write(cx, path, &text.map_err(|error| file_fault("write", path, &error))?)
        })?;
        session.say(&format!("wrote {}", path.display()))?;
    }
    outcome
}

/// The flags, and the form after them.
fn parse(mut text: &str) -> Result<(Measure, Outputs, &str), String> {
    let (mut measure, mut outputs) = (Measure::Time, Outputs::default());
    while text.starts_with("--") {
        let output = match word(&mut text) {
            "--allocations" => {
                measure = Measure::Allocation;
                continue;
            }
            "--svg" => &mut outputs.svg,
            "--folded" => &mut outputs.folded,
            _ => return Err(USAGE.into()),
        };
        *output = Some(Outputs::check(os_string::from_text(word(&mut text)).into())?);
    }
    if text.is_empty() { Err(USAGE.into()) } else { Ok((measure, outputs, text)) }
}

/// Takes a word, or a name in double quotes, off the front of `text`.
fn word<'a>(text: &mut &'a str) -> &'a str {
    let quoted = text.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let (word, rest) = quoted.or(text.split_once(char::is_whitespace)).unwrap_or((text, ""));
    *text = rest.trim_start();
    word
}
