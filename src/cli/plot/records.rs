//! Reading what `heap::log` writes.
//!
//! A field or an event that is not known here is passed over, since the format may gain both
//! within a version.

use std::io::{self, BufRead, Read};

use serde_json::Value;

/// The newest version of the log that can be read.
const VERSION: u64 = 1;

/// No record comes near this length. It keeps a file without line ends from filling the memory.
const LONGEST_LINE: u64 = 64 << 10;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

const NOT_A_RECORD: &str = "this is not a record of a --gc-log";

pub struct Record {
    pub time_ns: u64,
    pub heap_bytes: u64,
    pub allocated_bytes: u64,
    pub event: Event,
}

pub enum Event {
    Increment { pause_ns: u64 },
    Full { pause_ns: u64 },
    Cycle { live_bytes: u64, resident_bytes: Option<u64>, cycles: u64 },
}

pub enum Ending {
    Whole,
    /// The log stops inside this line, as it may if it is still being written or the disk filled.
    CutShort(usize),
}

pub enum Problem {
    Unreadable(io::Error),
    Line(usize, String),
}

/// Calls `each` with every record, in order of time.
pub fn read(mut input: impl BufRead, mut each: impl FnMut(Record)) -> Result<Ending, Problem> {
    let (mut line, mut latest) = (Vec::new(), 0);
    for number in 1.. {
        line.clear();
        let read = input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line);
        if read.map_err(Problem::Unreadable)? == 0 {
            break;
        }
        let text = line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&line).trim_ascii();
        if text.is_empty() {
            continue;
        }
        let is_last = !line.ends_with(b"\n") && (line.len() as u64) < LONGEST_LINE;
        let record = match serde_json::from_slice(text) {
            Ok(json) => parse(&json),
            Err(error) if is_last && error.is_eof() => return Ok(Ending::CutShort(number)),
            Err(_) => Err(NOT_A_RECORD.into()),
        };
        let Some(record) = record.map_err(|what| Problem::Line(number, what))? else { continue };
        if record.time_ns < latest {
            let what = "time goes backwards here, as if two logs had been joined";
            return Err(Problem::Line(number, what.into()));
        }
        latest = record.time_ns;
        each(record);
    }
    Ok(Ending::Whole)
}

fn parse(json: &Value) -> Result<Option<Record>, String> {
    let (Some(version), Some(event)) = (json["version"].as_u64(), json["event"].as_str()) else {
        return Err(NOT_A_RECORD.into());
    };
    if version != VERSION {
        return Err(format!("the log is of version {version}, and this cekko reads {VERSION}"));
    }
    let count = |name| json[name].as_u64().ok_or_else(|| format!("expected a count in \"{name}\""));
    let event = match event {
        "increment" => Event::Increment { pause_ns: count("pause_ns")? },
        "full" => Event::Full { pause_ns: count("pause_ns")? },
        "cycle" => Event::Cycle {
            // An older log tells only what survived, with whatever was allocated during the cycle.
            live_bytes: count("reachable_bytes").or_else(|_| count("live_bytes"))?,
            resident_bytes: count("resident_bytes").ok(),
            cycles: count("cycles")?,
        },
        _ => return Ok(None),
    };
    Ok(Some(Record {
        time_ns: count("time_ns")?,
        heap_bytes: count("heap_bytes")?,
        allocated_bytes: count("allocated_bytes")?,
        event,
    }))
}
