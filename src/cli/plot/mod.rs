//! `cekko plot LOG -o OUT.svg`: the heap's size over time, and the collector's pauses.
//!
//! `records` reads the log, `timeline` boils it down to a fixed size, and `chart` draws that on
//! the scales of `axis`. So a log of any length takes the same memory and makes a small file.

mod axis;
pub mod chart;
pub mod records;
pub mod timeline;

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use crate::port::file::is_scheme_file;
use crate::port::file_fault;
use crate::process::streams::complain;
use records::{Ending, Problem};
use timeline::Timeline;

#[derive(Args)]
pub struct Plot {
    /// A file that --gc-log wrote (`-` for standard input)
    #[arg(value_hint = ValueHint::FilePath)]
    log: PathBuf,

    /// Where the SVG goes, if not to standard output
    #[arg(short, long, value_name = "OUT.svg", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
}

pub fn main(plot: &Plot) -> u8 {
    let Err((status, message)) =
        plot.check().map_err(|it| (2, it)).and_then(|()| plot.run().map_err(|it| (1, it)))
    else {
        return 0;
    };
    complain(&format_args!("error: {message}"));
    status
}

impl Plot {
    /// Refuses an output that cannot be what was meant.
    fn check(&self) -> Result<(), String> {
        let Some(output) = &self.output else {
            return match io::stdout().is_terminal() {
                true => Err("name a file for the chart, as in -o heap.svg".into()),
                false => Ok(()),
            };
        };
        let is_log = |output| fs::canonicalize(&self.log).is_ok_and(|log| log == output);
        if is_scheme_file(output) || fs::canonicalize(output).is_ok_and(is_log) {
            return Err(format!("the chart would overwrite {}: try -o heap.svg", output.display()));
        }
        Ok(())
    }

    fn run(&self) -> Result<(), String> {
        let (name, input): (_, Box<dyn BufRead>) = if self.log == Path::new("-") {
            ("<stdin>".into(), Box::new(io::stdin().lock()))
        } else {
            let file = File::open(&self.log).map_err(|error| cannot("open", &self.log, &error))?;
            (self.log.to_string_lossy(), Box::new(BufReader::new(file)))
        };
        let mut timeline = Timeline::default();
        let ending = records::read(input, |record| timeline.add(record));
        let ending = ending.map_err(|problem| match problem {
            Problem::Unreadable(error) => cannot("read", &self.log, &error),
            Problem::Line(line, what) => format!("{name}:{line}: {what}"),
        })?;
        if let Ending::CutShort(line) = ending {
            complain(&format_args!("warning: {name}:{line}: the last line is cut short"));
        }
        if timeline.is_empty() {
            return Err(format!(
                "{name} has no records\n  = help: the program may have ended before its first \
                 collection; --gc-min-sleep 64K makes that come sooner"
            ));
        }
        self.write(&chart::draw(&name, &timeline))
    }

    fn write(&self, svg: &str) -> Result<(), String> {
        match &self.output {
            Some(path) => fs::write(path, svg).map_err(|error| cannot("write", path, &error)),
            None => match io::stdout().write_all(svg.as_bytes()) {
                Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                    Err(cannot("write", "the chart".as_ref(), &error))
                }
                _ => Ok(()),
            },
        }
    }
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    file_fault(verb, path, error).message.clone()
}
