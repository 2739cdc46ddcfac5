//! A profile as folded stacks, and as the flame graph that inferno draws from those.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use inferno::flamegraph;

use super::{Measure, Profile};
use crate::heap::sites::{Frame, Tally};
use crate::inspect::columns::printable;
use crate::port::file::is_scheme_file;

/// The files that a profile is to be written to.
#[derive(Default)]
pub struct Outputs {
    pub svg: Option<PathBuf>,
    pub folded: Option<PathBuf>,
}

impl Outputs {
    /// `cekko profile --svg program.scm` must not wipe the program.
    pub fn check(path: PathBuf) -> Result<PathBuf, String> {
        match is_scheme_file(&path) {
            true => Err(format!("expected a file for the report, not {}", path.display())),
            false => Ok(path),
        }
    }

    /// Each file, and what is to be in it.
    pub fn contents(&self, profile: &Profile, subject: &str) -> Vec<(&Path, io::Result<String>)> {
        let (title, unit) = match profile.measure {
            Measure::Time => (format!("Time in {subject}"), "samples"),
            Measure::Allocation => (format!("Bytes allocated by {subject}"), "bytes"),
        };
        let drawn = |path| (path, svg(&profile.tally, options(&title, unit)));
        let folded = self.folded.as_deref().map(|path| (path, Ok(folded(&profile.tally))));
        self.svg.as_deref().map(drawn).into_iter().chain(folded).collect()
    }
}

/// A line for each stack: its frames from the outermost, with semicolons between, and its amount.
pub fn folded(tally: &Tally) -> String {
    // A line that starts with `# ` would be a comment.
    let name = |frame: &Frame| printable(&frame.to_string()).replace(';', ":").replace("# ", "#");
    let mut lines = BTreeMap::<String, f64>::new();
    for (stack, amount) in &tally.0 {
        let names: Vec<_> = stack.iter().rev().map(|frame| name(frame)).collect();
        *lines.entry(names.join(";")).or_default() += amount;
    }
    lines.iter().map(|(stack, amount)| format!("{stack} {amount:.0}\n")).collect()
}

/// A flame graph for a page to hold: of a fixed width, with no script and no title.
pub fn still(tally: &Tally, unit: &str) -> io::Result<String> {
    let mut options = options(" ", unit);
    (options.no_javascript, options.image_width) = (true, Some(960));
    // Even so inferno writes its settings as a script, before any text of the user's.
    let svg = svg(tally, options)?;
    let parts =
        svg.split_once("<script").and_then(|(a, rest)| Some([a, rest.split_once("</script>")?.1]));
    Ok(parts.map_or_else(|| svg.clone(), |parts| parts.concat()))
}

fn options(title: &str, unit: &str) -> flamegraph::Options<'static> {
    let mut options = flamegraph::Options::default();
    (options.title, options.count_name) = (printable(title), unit.into());
    (options.name_type, options.deterministic) = ("Procedure:".into(), true);
    options.text_truncate_direction = flamegraph::TextTruncateDirection::Right;
    options
}

fn svg(tally: &Tally, mut options: flamegraph::Options) -> io::Result<String> {
    let lines = if tally.total() < 1.0 { "(no samples) 1".into() } else { folded(tally) };
    let mut svg = Vec::new();
    flamegraph::from_lines(&mut options, lines.lines(), &mut svg)?;
    String::from_utf8(svg).map_err(io::Error::other)
}
