//! A profile as a table: self and total time by procedure, or bytes by place.

use std::collections::BTreeMap;

use super::{Measure, Profile};
use crate::heap::sites::Frame;
use crate::heap::stats::Bytes;
use crate::inspect::columns::{self, Align, counted, grouped};

/// How many rows a table has unless it is told otherwise.
pub const USUAL_ROWS: usize = 20;

#[derive(Clone, Copy, Default)]
struct Shares {
    own: f64,
    total: f64,
}

pub fn text(profile: &Profile, most: usize) -> String {
    let (all, seconds) = (profile.tally.total(), profile.elapsed.as_secs_f64());
    let (summary, heads) = match profile.measure {
        Measure::Time if all == 0.0 => {
            return format!("no samples: the run took only {:.3} ms\n", seconds * 1e3);
        }
        Measure::Time => {
            let samples = counted(grouped(all as usize), "sample");
            (format!("{seconds:.3} s by the clock, in {samples}"), ["procedure", "defined at"])
        }
        Measure::Allocation => {
            let bytes = Bytes(all as usize);
            (format!("{bytes} allocated, estimated by sampling"), ["in", "at"])
        }
    };
    let amount = |part: f64| match profile.measure {
        Measure::Time => format!("{:.3} s", seconds * part / all),
        Measure::Allocation => Bytes(part as usize).to_string(),
    };
    let percent = |part: f64| format!("{:.1}%", 100.0 * part / all);
    let row = |(frame, Shares { own, total }): &(&Frame, Shares)| {
        let place = frame.place.as_deref().unwrap_or(match frame.name.starts_with('(') {
            true => "",
            false => "built in",
        });
        let [name, place] = [&*frame.name, place].map(columns::printable);
        [percent(*own), amount(*own), percent(*total), amount(*total), name, place]
    };

    // The callers that matter have little time of their own, so they get in by their totals.
    let mut rows = shares(profile);
    rows.sort_by(|(_, a), (_, b)| b.total.total_cmp(&a.total));
    let callers = most.min(rows.len()) / 4;
    rows[callers..].sort_by(|(_, a), (_, b)| b.own.total_cmp(&a.own));
    let rest = rows.split_off(most.min(rows.len()));
    rows.sort_by(|(_, a), (_, b)| b.own.total_cmp(&a.own));
    let own: f64 = rest.iter().map(|(_, shares)| shares.own).sum();
    let rest = (!rest.is_empty()).then(|| {
        let more = format!("({} more)", grouped(rest.len()));
        [percent(own), amount(own), String::new(), String::new(), more, String::new()]
    });

    use Align::{Left, Right};
    let [name, place] = heads.map(|head| (head, Left));
    let heads = [("self", Right), ("", Right), ("total", Right), ("", Right), name, place];
    format!("{summary}\n{}", columns::table(heads, rows.iter().map(row).chain(rest)))
}

fn shares(profile: &Profile) -> Vec<(&Frame, Shares)> {
    let mut shares = BTreeMap::<&Frame, Shares>::new();
    for (stack, amount) in &profile.tally.0 {
        // What a built-in procedure allocates, it allocates for the line that has called it.
        let is_hidden =
            profile.measure == Measure::Allocation && stack.len() > 1 && stack[0].place.is_none();
        for (depth, frame) in stack.iter().skip(is_hidden.into()).enumerate() {
            let shares = shares.entry(frame).or_default();
            shares.own += if depth == 0 { *amount } else { 0.0 };
            shares.total += amount;
        }
    }
    shares.into_iter().collect()
}
