//! The commands that look into the machine: `,step` and `,code`.

use crate::code::form::Form;
use crate::inspect::listing::listing;
use crate::machine::engine::{Failure, Progress};
use crate::repl::input;
use crate::repl::session::Session;
use crate::trace::record::{Ending, Record};
use crate::trace::stepper::{Stepper, TEXT_STEPS, Window};
use crate::trace::text;
use crate::value::Fault;
use crate::{compile, expand, reader};

/// The steps that a terminal shows before it waits for a key.
const SCREENFUL: usize = 25;

const STEP_USAGE: &str = ",step [--from N] [--steps N] [--library] FORM";

/// Splits `text` into the flags at its start and the form after them.
fn flags(mut text: &str) -> Result<(Window, &str), String> {
    let mut window = Window { from: 0, steps: TEXT_STEPS, library: false };
    while text.starts_with("--") {
        let word = take_word(&mut text);
        let (flag, attached) = word.split_once('=').map_or((word, None), |it| (it.0, Some(it.1)));
        let mut number = |least: u64| {
            let value = attached.unwrap_or_else(|| take_word(&mut text));
            let number = value.parse().ok().filter(|&number| number >= least);
            number.ok_or_else(|| format!("{flag} takes a number from {least} up, not '{value}'"))
        };
        match flag {
            "--from" => window.from = number(0)?,
            "--steps" => window.steps = number(1)?,
            "--library" if attached.is_none() => window.library = true,
            "--" => break,
            _ => return Err(format!("unexpected argument '{word}' found")),
        }
    }
    if text.is_empty() {
        Err("there is no form to step through".into())
    } else {
        Ok((window, text))
    }
}

fn take_word<'a>(text: &mut &'a str) -> &'a str {
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    *text = rest.trim_start();
    word
}

pub fn step(session: &mut Session, argument: &str) -> Result<(), Failure> {
    let (window, form) =
        flags(argument).map_err(|why| session.error(format!("{why}: {STEP_USAGE}")))?;
    session.begin(form)?;
    let mut stepper = Stepper::new(window);
    let shown = show_steps(session, &mut stepper);
    match stepper.close(session.engine).and_then(|progress| shown.map(|()| progress))? {
        Progress::Finished => session.show_result(),
        Progress::Paused => Ok(()),
    }
}

fn show_steps(session: &mut Session, stepper: &mut Stepper) -> Result<(), Failure> {
    let (mut pages, styled) = (session.is_interactive(), session.state.console.is_styled());
    let mut count = 0;
    while let Some(record) = stepper.next(session.engine) {
        match record {
            Record::Step(step) => {
                session.say(&text::lines(&step, styled))?;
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
        let source = input::source(cx, argument);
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
