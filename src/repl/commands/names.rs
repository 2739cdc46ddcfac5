//! `,doc`, `,apropos` and `,forget`

use unicode_width::UnicodeWidthStr;

use crate::code::Namespace;
use crate::expand::{globals, suggest};
use crate::inspect::docs::{self, Doc, Sort};
use crate::machine::engine::Failure;
use crate::printer;
use crate::repl::session::Session;
use crate::value::{Cx, Fault, FaultKind, Outcome};

pub fn namespace(cx: Cx<'_>) -> Outcome<'_, Namespace<'_>> {
    cx.interaction().ok_or_else(|| Fault::error("there is no main environment"))
}

pub fn doc(session: &mut Session, name: &str) -> Result<(), Failure> {
    let width = session.width();
    let text = session.engine.attempt(|cx, _| {
        if let Some(library) = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            return library_listing(cx, library, width);
        }
        let namespace = namespace(cx)?;
        if let Some(doc) = docs::in_scope(cx, namespace, name) {
            return Ok(description(&doc, "", width));
        }
        if let Some(library) = docs::public_libraries(cx).find(|it| it.export(name).is_some())
            && let Some(doc) = docs::exported(cx, library, name)
        {
            return Ok(description(&doc, ", which has not been imported", width));
        }
        let fault = Fault::new(FaultKind::Unbound, format!("nothing is named {name}"));
        let advice = suggest::advice(cx, cx.symbol(name), Some(namespace), None);
        Err(fault.with_help(advice.unwrap_or_else(|| ",apropos TEXT searches the names".into())))
    })?;
    session.say(&text)
}

fn description(doc: &Doc, caveat: &str, width: usize) -> String {
    let noun = match doc.sort {
        Sort::Procedure => "A procedure",
        Sort::Syntax => "Syntax",
        Sort::Variable => "A variable",
    };
    let origin = format!("{noun} {}{caveat}.", doc.origin);
    let paragraphs = [&doc.text, &origin].map(|paragraph| wrapped(paragraph, width));
    format!("{}\n{}", doc.headings().join("\n"), paragraphs.concat())
}

/// `text` in indented lines of at most `width` columns.
fn wrapped(text: &str, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut().filter(|line| line.width() + word.width() < width) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("  {word}")),
        }
    }
    lines.into_iter().map(|line| line + "\n").collect()
}

fn library_listing<'gc>(cx: Cx<'gc>, name: &str, width: usize) -> Outcome<'gc, String> {
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
    let library = docs::libraries(cx).find(|library| library.name == name);
    let library =
        library.ok_or_else(|| Fault::error(format!("({name}) is no built-in library")))?;
    Ok(format!("({name}) exports\n{}", wrapped(&docs::exports(library).join(" "), width)))
}

/// Names in scope come first. If no name contains `text`, the docs are searched.
pub fn apropos(session: &mut Session, text: &str) -> Result<(), Failure> {
    let wanted = text.trim_matches('"').to_lowercase();
    let matches = |name: &str| name.to_lowercase().contains(&wanted);
    let lines = session.engine.attempt(|cx, _| {
        let namespace = namespace(cx)?;
        let described = |name: String| cx.poll().map(|()| docs::in_scope(cx, namespace, &name));
        let in_scope = |wanted: &dyn Fn(&str) -> bool| -> Outcome<Vec<Doc>> {
            let names = docs::names_in_scope(cx, namespace, wanted).into_iter();
            names.map(described).filter_map(Result::transpose).collect()
        };
        let mut found = in_scope(&matches)?;
        let mut elsewhere = Vec::new();
        for library in docs::public_libraries(cx) {
            for name in docs::exports(library).into_iter().filter(|name| matches(name)) {
                if !found.iter().chain(&elsewhere).any(|doc| doc.name == name) {
                    elsewhere.extend(docs::exported(cx, library, name));
                }
            }
        }
        if found.is_empty() && elsewhere.is_empty() {
            found = in_scope(&|_| true)?;
            found.retain(|doc| matches(&doc.text));
        }
        let heading = |doc: &Doc| doc.headings().swap_remove(0);
        let unimported = elsewhere.iter().map(|doc| format!("{}  ; {}", heading(doc), doc.origin));
        Ok(found.iter().map(heading).chain(unimported).collect::<Vec<_>>())
    })?;
    match lines.is_empty() {
        true => session.say(&format!("No name or description contains {text}.")),
        false => session.say(&lines.join("\n")),
    }
}

pub fn forget(session: &mut Session, names: &str) -> Result<(), Failure> {
    for name in names.split_whitespace() {
        session.engine.attempt(|cx, _| forget_one(cx, name))?;
        session.state.journal.borrow_mut().forget(name);
    }
    Ok(())
}

/// A standard name that the user's definition hid comes back.
fn forget_one<'gc>(cx: Cx<'gc>, name: &str) -> Outcome<'gc, ()> {
    let namespace = namespace(cx)?;
    let name = globals::key(cx, namespace, cx.symbol(name));
    let global = globals::resolve(cx, namespace, name)?;
    let standard = globals::offered(cx, globals::libraries_seen(cx, namespace), name)?;
    let written = printer::brief(cx, name.into(), 100);
    match standard {
        Some(standard) if global.root() == standard.root() => {
            Err(Fault::error(format!("{written} is built in, and has not been redefined")))
        }
        Some(standard) => {
            global.follow(cx, standard);
            Ok(())
        }
        None if namespace.forget(cx, name) => Ok(()),
        None => Err(Fault::new(FaultKind::Unbound, format!("nothing is named {written}"))),
    }
}
