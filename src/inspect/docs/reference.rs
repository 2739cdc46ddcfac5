//! The reference page, `docs/reference.md`, which is made from the declarations.

use std::collections::HashMap;

use super::lookup::{definition, exported, exports, libraries};
use crate::expand::catalog::Library;
use crate::expand::globals;
use crate::expand::other_schemes::STANDARD;
use crate::value::{Cx, Fault, Outcome};

const INTRODUCTION: &str = "\
# Reference

Every name in the built-in libraries. `,doc NAME` in the REPL shows the same. A parameter in
brackets is optional, and one after a dot takes the remaining arguments. A star marks the libraries
that the REPL, and a file with no `import`, see. A dialect's library is not imported: choosing the
dialect brings it in.

This page is made from the declarations by `cekko reference > docs/reference.md`.
";

/// The page. Fails if some export has no definition that loads, or no doc.
pub fn page(cx: Cx<'_>) -> Outcome<'_, String> {
    let links = libraries(cx).map(|library| {
        let star = if STANDARD.contains(&&*library.name) { "\\*" } else { "" };
        format!("[({})](#{}){star}", library.name, library.name.replace(' ', "-"))
    });
    let mut page = format!("{INTRODUCTION}\n{}\n", links.collect::<Vec<_>>().join(",\n"));
    let mut described = HashMap::new();
    let mut flaws = Vec::new();
    for library in libraries(cx) {
        let mut rows = String::new();
        // The names that an earlier library has described, under that library.
        let mut shared: Vec<(&Library, Vec<String>)> = Vec::new();
        for name in exports(library) {
            globals::first_export(cx, [library].into_iter(), cx.symbol(name))?;
            let home = library.export(name).and_then(|inner| definition(cx, library, inner));
            let doc = exported(cx, library, name).filter(|doc| !doc.text.is_empty());
            let (Some((home, inner)), Some(doc)) = (home, doc) else {
                let lack = if home.is_some() { "doc" } else { "definition" };
                flaws.push(format!("{name} in ({}) has no {lack}", library.name));
                continue;
            };
            let first = *described.entry((&home.name, inner, name)).or_insert(library);
            if first.name == library.name {
                let headings = doc.headings().into_iter().map(|heading| format!("`{heading}`"));
                let cells = [headings.collect::<Vec<_>>().join("<br>"), doc.text];
                rows += &format!("| {} |\n", cells.map(|it| it.replace('|', "\\|")).join(" | "));
            } else if let Some((_, names)) = shared.iter_mut().find(|it| it.0.name == first.name) {
                names.push(format!("`{name}`"));
            } else {
                shared.push((first, vec![format!("`{name}`")]));
            }
        }
        page += &format!("\n## ({})\n", library.name);
        if !rows.is_empty() {
            page += &format!("\n| name | what it is |\n|---|---|\n{rows}");
        } else if shared.is_empty() {
            page += "\nThis library exports no name. Its feature is always there.\n";
        }
        for (first, names) in shared {
            page += &format!("\nAs in `({})`: {}.\n", first.name, names.join(", "));
        }
    }
    if flaws.is_empty() { Ok(page) } else { Err(Fault::error(flaws.join("\n"))) }
}
