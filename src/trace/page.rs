//! The page: one HTML file with the trace, the style and the scripts inside it.

use std::io::{self, Write};

use foldhash::HashMap;

use super::record::{Frame, Record};

const TEMPLATE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/style.css");

/// Each may use what those before it define.
const SCRIPTS: &[&str] = &[
    include_str!("page/dom.js"),
    include_str!("page/history.js"),
    include_str!("page/shapes.js"),
    include_str!("page/layout.js"),
    include_str!("page/arrows.js"),
    include_str!("page/panels.js"),
    include_str!("page/heap.js"),
    include_str!("page/chart.js"),
    include_str!("page/player.js"),
];

/// Writes the page round the records. A frame waits through many steps, so it is written only the
/// first time, and by its number after that.
pub fn write(records: impl Iterator<Item = Record>, out: &mut impl Write) -> io::Result<()> {
    let page = TEMPLATE.replacen("/* style */", STYLE, 1);
    let page = page.replacen("/* scripts */", &SCRIPTS.concat(), 1);
    let (head, tail) = page.split_once("/* trace */").expect("the template has a place for it");
    out.write_all(head.as_bytes())?;
    let mut numbers = HashMap::<Frame, usize>::default();
    for mut record in records {
        let mut frames = Vec::new();
        if let Record::Step(step) = &mut record {
            for frame in step.registers.kontinuation.frames.drain(..) {
                frames.push(match numbers.get(&frame) {
                    Some(&number) => serde_json::Value::from(number),
                    None => {
                        let written = serde_json::to_value(&frame)?;
                        numbers.insert(frame, numbers.len());
                        written
                    }
                });
            }
        }
        // With no `<` in it, nothing that the program says can end the element that holds it.
        let line = serde_json::to_string(&(record, frames))?.replace('<', "\\u003c");
        writeln!(out, "{line}")?;
    }
    out.write_all(tail.as_bytes())
}
