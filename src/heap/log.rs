//! The collector's log: one line of JSON for each increment, full collection and cycle.
//!
//! `docs/memory.md` describes the format. A field may be added within a version, but none may be
//! removed or change its meaning.

use std::io::{self, BufWriter, Write};

use web_time::{Duration, Instant};

use super::resident;
use super::stats::{CollectorStats, Phase, Size};

const VERSION: u32 = 1;

pub enum Event {
    /// The program waited while an increment did `work`, starting in `phase`.
    Increment { phase: Phase, work: usize, pause: Duration },
    /// The program waited for a full collection.
    Full { pause: Duration },
    /// A cycle has ended.
    Cycle,
}

pub struct Log {
    /// After a failure, the error in place of the output. The program goes on regardless.
    output: io::Result<BufWriter<Box<dyn Write>>>,
    opened: Instant,
}

impl Log {
    pub fn new(output: impl Write + 'static) -> Self {
        Log { output: Ok(BufWriter::new(Box::new(output))), opened: Instant::now() }
    }

    /// Adds a record. `heap` and `stats` are as they stand after the event.
    pub(super) fn record(&mut self, event: Event, heap: Size, stats: &CollectorStats) {
        let Ok(output) = &mut self.output else { return };
        if let Err(error) = write_record(output, self.opened.elapsed(), event, heap, stats) {
            self.output = Err(error);
        }
    }

    /// Writes out what is left, and tells whether every record was written.
    pub fn close(self) -> io::Result<()> {
        self.output?.flush()
    }
}

fn write_record(
    output: &mut impl Write,
    time: Duration,
    event: Event,
    heap: Size,
    stats: &CollectorStats,
) -> io::Result<()> {
    let mut line = format!(r#"{{"version":{VERSION},"time_ns":{},"#, time.as_nanos());
    line += &match event {
        Event::Increment { phase, work, pause } => format!(
            r#""event":"increment","phase":"{}","work":{work},"pause_ns":{}"#,
            if phase == Phase::Sweeping { "sweep" } else { "mark" },
            pause.as_nanos(),
        ),
        Event::Full { pause } => format!(r#""event":"full","pause_ns":{}"#, pause.as_nanos()),
        Event::Cycle => format!(
            r#""event":"cycle","live_objects":{},"live_bytes":{},"reachable_bytes":{}"#,
            stats.live_objects, stats.live_bytes, stats.reachable_bytes,
        ),
    };
    if let Event::Cycle = event
        && let Some(bytes) = resident::bytes()
    {
        line += &format!(r#","resident_bytes":{bytes}"#);
    }
    line += &format!(
        r#","cycles":{},"heap_objects":{},"heap_bytes":{},"allocated_bytes":{}}}"#,
        stats.cycles,
        heap.objects,
        heap.bytes,
        stats.freed_bytes + heap.bytes as u64,
    );
    line.push('\n');
    // A line goes to the buffer in one piece, so the log of a killed process ends with a whole one.
    output.write_all(line.as_bytes())?;
    if let Event::Cycle = event { output.flush() } else { Ok(()) }
}
