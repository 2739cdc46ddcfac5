//! The REPL's commands, such as `,doc car`.
//!
//! A command is a function and one line in [`COMMANDS`]. `,help`, completion and the check that
//! there is an argument all come from that line.

mod backtrace;
mod debug;
mod expand;
pub mod files;
mod heap;
mod leaks;
mod measure;
mod names;
mod profile;
mod stepping;

use super::console::Mode;
use super::journal;
use super::results::{Extent, NAMES};
use super::session::Session;
use crate::machine::engine::Failure;
use crate::reader;

pub struct Command {
    /// The name, without its comma.
    pub name: &'static str,
    pub argument: Argument,
    pub doc: &'static str,
    /// Gets the text after the name, trimmed.
    run: fn(&mut Session, &str) -> Result<(), Failure>,
}

/// What follows a command's name. The text is how `,help` shows it; in brackets, it is optional.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Nothing,
    /// The rest of the line. Tab completes names.
    Text(&'static str),
    /// The rest of the line. Tab completes file names.
    File(&'static str),
    /// Scheme text, which goes on over lines until its brackets close.
    Form(&'static str),
}

use Argument::{File, Form, Nothing, Text};

const fn command(
    name: &'static str,
    argument: Argument,
    run: fn(&mut Session, &str) -> Result<(), Failure>,
    doc: &'static str,
) -> Command {
    Command { name, argument, doc, run }
}

/// In the order in which `,help` lists them.
#[rustfmt::skip]
pub static COMMANDS: &[Command] = &[
    command("help", Text("[COMMAND]"), help, "List the commands"),
    command("doc", Text("NAME"), names::doc, "Describe a name, or a library such as (srfi 1)"),
    command("apropos", Text("TEXT"), names::apropos, "List the names that contain TEXT"),
    command("load", File("FILE"), files::load, "Evaluate a file"),
    command("reload", Nothing, files::reload, "Load the last file again"),
    command("save", File("[--source] FILE"), files::save, "Save the whole session, or only its source"),
    command("forget", Text("NAME"), names::forget, "Take a definition away"),
    command("print", Form("[FORM]"), print, "Show all of a value, or of the last result"),
    command("backtrace", Nothing, backtrace::show, "Show the last error's calls and their variables"),
    command("expand", Form("FORM"), expand::show, "Show a form with its macros expanded"),
    command("time", Form("FORM"), measure::time, "Evaluate, and report time, steps and allocation"),
    command("profile", Form("FORM"), profile::profile, "Evaluate, and report time by procedure; takes --svg OUT"),
    command("gc", Nothing, measure::collect, "Collect all garbage now"),

    // The debugger's commands.
    command("frame", Text("[N]"), debug::frame, "Select a frame of the stopped computation"),
    command("up", Text("[N]"), debug::up, "Select the frame that called this one"),
    command("down", Text("[N]"), debug::down, "Select the frame that this one called"),
    command("locals", Nothing, debug::locals, "Show the frame's variables"),
    command("in", Form("EXPR"), debug::evaluate, "Evaluate with the frame's variables"),
    command("return", Form("EXPR"), debug::give, "Give the frame's call a value, and go on"),
    command("retry", Nothing, debug::retry, "Make the frame's call again, and go on"),
    command("continue", Nothing, debug::go_on, "Go on after Ctrl-C or a breakpoint"),
    command("abort", Nothing, debug::abort, "Drop the stopped computation"),
    command("break", Text("[PLACE]"), debug::set_breakpoint, "Stop at NAME or FILE:LINE, or list the breakpoints"),
    command("unbreak", Text("[PLACE]"), debug::remove_breakpoint, "Remove a breakpoint, or all"),
    command("next", Nothing, debug::next, "Step to the frame's next expression"),
    command("into", Form("[FORM]"), debug::into, "Step into the call, or start on FORM"),
    command("finish", Nothing, debug::finish, "Go on until the frame returns"),
    command("trace", Form("FORM"), debug::trace, "Evaluate, and print each call and its result"),

    // Commands that look into the heap.
    command("heap", Nothing, heap::heap, "Count live objects by type, and the change since last time"),
    command("retained", Text("[N]"), heap::retained, "List the names that keep most memory alive"),
    command("why", Form("EXPR"), heap::why, "Show a shortest path from a root to a value"),
    command("sites", Text("[N]"), leaks::sites, "List live bytes by the place that made them; also on or off"),
    command("mark", Nothing, leaks::mark, "Note the present, for ,since"),
    command("since", Text("[N]"), leaks::since, "Show what was made after ,mark and is still alive"),
    command("graph", Form("EXPR [FILE]"), heap::graph, "Draw a value as boxes and arrows, in Graphviz DOT"),
    command("snapshot", File("FILE"), heap::snapshot, "Write the heap for the Memory panel of Chrome's DevTools"),

    // Commands that look into the machine.
    command("step", Form("FORM"), stepping::step, "Evaluate a form, and show each step of the machine"),
    command("code", Form("FORM"), stepping::code, "Show the A-normal code of a form or a procedure"),

    command("quit", Nothing, quit, "Leave, as Ctrl-D does"),
];

const KEYS: &str = "\
Enter runs a whole form, or starts a new line; Alt-Enter always starts one.
Tab completes. Up and Ctrl-R bring back earlier entries.
Ctrl-C stops an evaluation, or clears the entry.";

impl Command {
    pub fn usage(&self) -> String {
        match self.argument {
            Nothing => format!(",{}", self.name),
            Text(shown) | File(shown) | Form(shown) => format!(",{} {shown}", self.name),
        }
    }

    fn accepts(&self, argument: &str) -> bool {
        match self.argument {
            Nothing => argument.is_empty(),
            Text(shown) | File(shown) | Form(shown) => {
                shown.starts_with('[') || !argument.is_empty()
            }
        }
    }
}

/// The commands of the first release. What was short for one of them keeps its meaning, whatever
/// other names begin the same way.
#[rustfmt::skip]
const FIRST_COMMANDS: &[&str] = &[
    "help", "doc", "apropos", "load", "reload", "save", "forget", "print", "backtrace", "expand",
    "time", "gc", "heap", "retained", "why", "graph", "step", "code", "quit",
];

/// The command that `name` is the name of, or is short for.
pub fn find(name: &str) -> Option<&'static Command> {
    let name = match name {
        "?" | "h" => "help",
        "bt" => "backtrace",
        "exit" => "quit",
        "t" => "time",
        other => other,
    };
    let only = |is_candidate: &dyn Fn(&str) -> bool| {
        let mut found = COMMANDS.iter().filter(|command| is_candidate(command.name));
        found.next().filter(|_| found.next().is_none())
    };
    only(&|it| it == name)
        .or_else(|| only(&|it| it.starts_with(name) && FIRST_COMMANDS.contains(&it)))
        .or_else(|| only(&|it| it.starts_with(name)))
}

/// Reads the command that the input begins with, and runs it.
pub fn read_and_run(session: &mut Session) -> Result<(), Failure> {
    let line = session.line()?.unwrap_or_default();
    let line = line.strip_prefix(',').unwrap_or(&line);
    let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let command = find(name).ok_or_else(|| unknown(session, name))?;
    let mut argument = argument.trim_start().to_owned();
    match command.argument {
        Form(_) => {
            while reader::is_incomplete(&argument, session.engine.host.options.reader)
                && let Some(line) = session.line()?
            {
                argument = argument + "\n" + &line;
            }
        }
        _ if argument.starts_with(';') => argument.clear(),
        _ => argument.truncate(argument.find(" ;").unwrap_or(argument.len())),
    }
    if !command.accepts(argument.trim()) {
        return Err(session.error(format!("the command is used as {}", command.usage())));
    }
    session.state.journal.borrow_mut().enter(format!(",{name} {argument}").trim_end());
    (command.run)(session, argument.trim())
}

fn unknown(session: &mut Session, name: &str) -> Failure {
    let close = COMMANDS.iter().filter(|command| {
        !name.is_empty()
            && (command.name.starts_with(name) || strsim::osa_distance(command.name, name) == 1)
    });
    let close: Vec<_> = close.map(|command| format!(",{}", command.name)).collect();
    let mut failure = session.error(format!("there is no command ,{name}"));
    failure.help = Some(match close.is_empty() {
        true => ",help lists the commands".to_owned(),
        false => format!("did you mean {}?", close.join(" or ")),
    });
    failure
}

fn help(session: &mut Session, name: &str) -> Result<(), Failure> {
    let column = COMMANDS.iter().map(|command| command.usage().len()).max().unwrap_or(0) + 2;
    let line = |command: &Command| format!("{:column$}{}\n", command.usage(), command.doc);
    if !name.is_empty() {
        return match find(name.trim_start_matches(',')) {
            Some(command) => session.say(&line(command)),
            None => names::doc(session, name),
        };
    }
    let mut text: String = COMMANDS.iter().map(line).collect();
    text += "\nA command may be shortened. $1, $2 and $3 are the last results, newest first.\n";
    let is_line_editor = session.mode() == Mode::Entries && !session.state.console.runs_slices();
    session.say(&(text + if is_line_editor { KEYS } else { "" }))
}

fn print(session: &mut Session, form: &str) -> Result<(), Failure> {
    let last = NAMES[0];
    if form.is_empty() && session.engine.enter(|cx, _| journal::value_of(cx, last).is_none()) {
        return Err(session.error("there has been no result to print"));
    }
    session.evaluate(if form.is_empty() { last } else { form })?;
    session.show(Extent::Whole, !form.is_empty())
}

fn quit(session: &mut Session, _: &str) -> Result<(), Failure> {
    session.state.over = true;
    Ok(())
}
