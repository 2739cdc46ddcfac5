//! The commands that look into the machine: `,step` and `,code`.

use std::io::{self, IsTerminal};

use clap::Parser;

use crate::cli::repl::session::Session;
use crate::cli::trace::stepper::Stepper;
use crate::cli::trace::{TEXT_STEPS, Window, text};
use crate::code::form::Form;
use crate::inspect::listing::listing;
use crate::inspect::trace::record::{Ending, Record};
use crate::machine::engine::{Failure, Progress};
use crate::value::source::Origin;
use crate::value::{Fault, Source};
use crate::{compile, expand, reader};

/// The steps that a terminal shows before it waits for a key.
const SCREENFUL: usize = 25;

const STEP_USAGE: &str = ",step [--from N] [--steps N] [--library] FORM";

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct Flags {
    #[command(flatten)]
    window: Window,
}

/// Splits `text` into the flags at its start and the form after them.
fn flags(mut text: &str) -> Result<(Window, &str), String> {
    let mut words = Vec::new();
    while text.starts_with("--")
        || words.last().is_some_and(|&it| it == "--from" || it == "--steps")
    {
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        words.push(word);
        text = rest.trim_start();
    }
    match Flags::try_parse_from(words) {
        Ok(_) if text.is_empty() => Err(format!("there is no form to step through: {STEP_USAGE}")),
        Ok(flags) => Ok((flags.window, text)),
        Err(error) => {
            let error = error.to_string();
            let cause = error.lines().next().unwrap_or_default().trim_start_matches("error: ");
            Err(format!("{cause}: {STEP_USAGE}"))
        }
    }
}

pub fn step(session: &mut Session, argument: &str) -> Result<(), Failure> {
    let (window, form) = flags(argument).map_err(|message| session.error(message))?;
    session.begin(form)?;
    let mut stepper = Stepper::new(&window, TEXT_STEPS);
    let shown = show_steps(session, &mut stepper);
    match stepper.close(session.engine).and_then(|progress| shown.map(|()| progress))? {
        Progress::Finished => session.show_result(),
        Progress::Paused => Ok(()),
    }
}

fn show_steps(session: &mut Session, stepper: &mut Stepper) -> Result<(), Failure> {
    let mut pages = io::stdin().is_terminal();
    let mut count = 0;
    while let Some(record) = stepper.next(session.engine) {
        match record {
            Record::Step(step) => {
                session.say(&text::lines(&step, text::wants_style()))?;
                count += 1;
                if pages && count % SCREENFUL == 0 && step.registers.control.is_some() {
                    let answer = session.ask("Enter for more, a for all, q to stop: ")?;
                    match answer.as_deref().map(str::trim) {
                        None | Some("q") => break,
                        answer => pages = answer != Some("a"),
                    }
                }
            }
            Record::End { outcome: Ending::Cut, message } => {
                session.say(&format!("; {message}"))?
            }
            _ => {}
        }
    }
    Ok(())
}

/// Lists the procedure that a name holds. Any other form is compiled, and does not run.
pub fn code(session: &mut Session, argument: &str) -> Result<(), Failure> {
    let text = session.engine.attempt(|cx, _| {
        let source = Source::new(cx, Origin::Input("<repl>".into()), 1, argument.to_owned());
        let forms = reader::read_all(cx, source)?;
        let (&[form], Some(namespace)) = (&forms[..], cx.interaction()) else {
            return Err(Fault::error(",code takes one form, or the name of a procedure"));
        };
        let expr = expand::expand(cx, form, namespace)?;
        // This gives a library's procedure its value, if the form is the first to mention it.
        compile::define_builtin_procedures(cx);
        let Form::Global(global) = *expr.form() else {
            return listing(cx, compile::top_level(cx, expr).into());
        };
        let value =
            global.get().ok_or_else(|| Fault::error("unbound variable:").about(global.name))?;
        match listing(cx, value)? {
            text if !text.is_empty() => Ok(text),
            _ if value.is_procedure() => {
                Ok(format!("{} is built in, and has no code", global.name))
            }
            _ => Err(Fault::expected("a procedure", value).by(",code")),
        }
    })?;
    session.say(&text)
}
