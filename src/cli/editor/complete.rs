//! What Tab offers: names in scope, commands, and file names inside strings.

use std::collections::BTreeSet;
use std::path::is_separator;

use rustyline::completion::Pair;

use super::names::Names;
use super::outline::{Outline, Role, is_number};
use crate::port::os_string;
use crate::repl::commands::{Argument, COMMANDS, files};

/// Where the word before the cursor starts, and what could replace it. `outline` ends there.
pub fn candidates(outline: &Outline, names: &Names) -> (usize, Vec<Pair>) {
    let end = outline.text.len();
    let Some(last) = outline.pieces.last().filter(|last| last.place.end == end) else {
        return (end, Vec::new());
    };
    let (start, word) = (last.place.start, &outline.text[last.place.clone()]);
    match last.role {
        Role::Unfinished | Role::Argument(Argument::File(_)) if word.starts_with('"') => (
            start + 1,
            file_names(&word[1..], |name| name.replace('\\', "\\\\").replace('"', "\\\"")),
        ),
        Role::Argument(Argument::File(_)) => (start, file_names(word, str::to_owned)),
        Role::Command => {
            let all = COMMANDS.iter().map(|command| format!(",{}", command.name));
            (start, plain(all.filter(|name| name.starts_with(word))))
        }
        Role::Argument(Argument::Text(_)) => (start, plain(names.starting_with(word))),
        Role::Atom => {
            let mut all = BTreeSet::from_iter(names.starting_with(word));
            all.extend(typed_names(outline).filter(|it| it.starts_with(word)).map(str::to_owned));
            (start, plain(all))
        }
        _ => (end, Vec::new()),
    }
}

/// The names earlier in the entry, among which are its local variables.
fn typed_names<'a>(outline: &Outline<'a>) -> impl Iterator<Item = &'a str> {
    let atoms = (0..outline.pieces.len() - 1).filter(|&it| outline.pieces[it].role == Role::Atom);
    atoms.map(|position| outline.spelling(position)).filter(|atom| !is_number(atom))
}

fn plain(words: impl IntoIterator<Item = String>) -> Vec<Pair> {
    words.into_iter().map(|word| Pair { display: word.clone(), replacement: word }).collect()
}

/// The files whose paths begin with `typed`. Hidden ones are offered only after a dot.
fn file_names(typed: &str, escaped: fn(&str) -> String) -> Vec<Pair> {
    let (folder, prefix) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
    let entries = files::path(if folder.is_empty() { "." } else { folder }).read_dir();
    let names = entries.into_iter().flatten().flatten().filter_map(|entry| {
        let name = os_string::to_text(entry.file_name());
        let wanted = name.starts_with(prefix) && (!name.starts_with('.') || !prefix.is_empty());
        wanted.then(|| name + if entry.path().is_dir() { "/" } else { "" })
    });
    let pair =
        |name: String| Pair { replacement: folder.to_owned() + &escaped(&name), display: name };
    BTreeSet::from_iter(names).into_iter().map(pair).collect()
}
