//! The tour, and the pages on leaks, debugging and sessions, tell the truth.
//!
//! - In a `console` block, `$ cekko ...` is run, and the lines after it that start with `> ` are
//!   its input. The others are its output, spacing aside. `...` in a line stands for any text, and
//!   on a line of its own for any number of lines. A number after `~` must be right to within
//!   a factor of two, so that the pages need not follow each change to the pacer.
//! - A `scheme` block is a part of an example that the page runs.
//! - A link leads to a file, and one whose text is code leads to the file that defines that.

use std::fs;
use std::path::{Path, PathBuf};

use crate::run::{REPOSITORY, cekko, feed, squeezed};

fn files(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(REPOSITORY).join(folder).read_dir().unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

fn read(file: &Path) -> String {
    fs::read_to_string(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()))
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let others = ["leaks", "debugging", "sessions"].map(|it| format!("{REPOSITORY}/docs/{it}.md"));
    let all = files("docs/tour").into_iter().chain(others.map(PathBuf::from));
    all.map(|page| (page.clone(), read(&page)))
}

/// The insides of the fenced blocks in this language.
fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// The words of a command. Only single quotes group them.
fn words(command: &str) -> Vec<&str> {
    let part = |(index, part)| match index % 2 {
        0 => str::split_whitespace(part).collect(),
        _ => vec![part],
    };
    command.split('\'').enumerate().flat_map(part).collect()
}

fn word_matches((pattern, word): (&str, &str)) -> bool {
    let number = |text: &str| text.replace(',', "").parse::<f64>().ok();
    match pattern.strip_prefix('~').and_then(number).zip(number(word)) {
        Some((shown, actual)) => (shown / 2.0..=shown * 2.0).contains(&actual),
        None => pattern == word,
    }
}

fn line_matches(pattern: &str, line: &str) -> bool {
    if pattern.contains('~') {
        let (patterns, words) = (pattern.split(' '), line.split(' '));
        return patterns.clone().count() == words.clone().count()
            && patterns.zip(words).all(word_matches);
    }
    let Some((before, after)) = pattern.split_once("...") else { return pattern == line };
    let Some(rest) = line.strip_prefix(before) else { return false };
    (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|rest| line_matches(after, rest))
}

fn lines_match(patterns: &[String], lines: &[String]) -> bool {
    match (patterns, lines) {
        ([gap, rest @ ..], _) if gap == "..." => {
            (0..=lines.len()).any(|skipped| lines_match(rest, &lines[skipped..]))
        }
        ([pattern, patterns @ ..], [line, lines @ ..]) => {
            line_matches(pattern, line) && lines_match(patterns, lines)
        }
        _ => patterns.is_empty() && lines.is_empty(),
    }
}

/// Runs one command of a `console` block, and says what is wrong with the output shown for it.
fn fault_in(session: &str, folder: &Path) -> Option<String> {
    let (command, rest) = session.split_once('\n').unwrap_or((session, ""));
    let (input, shown): (Vec<_>, Vec<_>) = rest.lines().partition(|line| line.starts_with("> "));
    let input: String = input.iter().map(|line| format!("{}\n", &line[2..])).collect();
    let arguments = words(command.strip_prefix("cekko").expect("only cekko is run"));
    let ran = feed(cekko(&arguments).current_dir(folder), input);

    let printed = ran.output + &ran.errors;
    let shown: Vec<_> = shown.into_iter().map(squeezed).collect();
    let is_right = lines_match(&shown, &printed.lines().map(squeezed).collect::<Vec<_>>());
    let is_failure_shown =
        shown.iter().any(|line| line.starts_with("error") || line.ends_with("LEAK"));
    let is_fine = is_right && (ran.status != 0) == is_failure_shown;
    (!is_fine).then(|| format!("$ {session}\nends with {} and prints\n{printed}", ran.status))
}

#[test]
fn every_session_prints_what_its_page_shows() {
    // The commands write files, so they run beside a copy of the examples.
    let folder = tempfile::tempdir().unwrap();
    let copies = folder.path().join("examples/tour");
    fs::create_dir_all(&copies).unwrap();
    for example in files("examples/tour") {
        fs::copy(&example, copies.join(example.file_name().unwrap())).unwrap();
    }
    let mut faults = Vec::new();
    for (page, text) in pages() {
        let sessions = blocks(&text, "console").flat_map(|block| block[2..].split("\n$ "));
        let found = sessions.filter_map(|session| fault_in(session, folder.path()));
        faults.extend(found.map(|fault| format!("in {}:\n{fault}", page.display())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn output_that_differs_is_noticed() {
    let is_fine =
        |shown| fault_in(&format!("cekko\n> 12\n> 34\n{shown}"), Path::new(".")).is_none();
    assert!(["12\n34", "...\n34", "1...\n34\n...", "~20\n34"].into_iter().all(is_fine));
    assert!(
        !["12", "34\n12", "...\n12", "12\n...5", "12\n34\n56", "~30\n34"].into_iter().any(is_fine)
    );
}

#[test]
fn every_listing_is_from_an_example_and_every_example_is_run() {
    let is_run = |page: &str, example: &Path| {
        let name = format!("examples/tour/{}", example.file_name().unwrap().display());
        blocks(page, "console").any(|block| block.contains(&name))
    };
    let examples = files("examples/tour");
    for (page, text) in pages() {
        let own: Vec<_> =
            examples.iter().filter(|it| is_run(&text, it)).map(|it| read(it)).collect();
        for listing in blocks(&text, "scheme") {
            assert!(own.iter().any(|it| it.contains(listing)), "{}:\n{listing}", page.display());
        }
    }
    for example in examples {
        assert!(pages().any(|(_, text)| is_run(&text, &example)), "{}", example.display());
    }
}

#[test]
fn every_pointer_leads_to_what_it_names() {
    for (page, text) in pages() {
        for (at, _) in text.match_indices("](") {
            let label = text[..at].rsplit('[').next().unwrap();
            let target = text[at + 2..].split([')', '#']).next().unwrap();
            if target.starts_with("https://") {
                continue;
            }
            let file = page.with_file_name(target);
            assert!(file.exists(), "{}: there is no {target}", page.display());

            let Some(code) = label.strip_prefix('`').and_then(|it| it.strip_suffix('`')) else {
                continue;
            };
            if file.extension().is_none_or(|it| it != "rs") {
                continue;
            }
            let (name, source) = (code.rsplit("::").next().unwrap(), read(&file));
            let words: Vec<_> =
                source.split(|c: char| c.is_whitespace() || "()<:{".contains(c)).collect();
            let defines = |pair: &[&str]| {
                pair[1] == name && ["fn", "struct", "enum", "const"].contains(&pair[0])
            };
            let words: Vec<_> = words.into_iter().filter(|word| !word.is_empty()).collect();
            assert!(words.windows(2).any(defines), "{}: {target} has no {name}", page.display());
        }
    }
}

#[test]
fn every_lesson_has_its_parts_and_is_in_the_index() {
    let index = read(&Path::new(REPOSITORY).join("docs/tour/README.md"));
    for lesson in files("docs/tour").iter().filter(|file| !file.ends_with("README.md")) {
        let (name, text) = (lesson.file_name().unwrap().display(), read(lesson));
        assert!(index.contains(&format!("]({name})")), "{name} is not in the index");
        for part in ["```console\n", "## In the source\n", "](../../src/", "## Exercise\n"] {
            assert!(text.contains(part), "{name} has no {part}");
        }
    }
}
