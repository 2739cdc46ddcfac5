//! The results, as a Markdown table that is printed a row at a time.

use crate::measure::Sample;
use crate::schemes::Scheme;

pub struct Table {
    heading: Option<String>,
    /// For each peer, cekko's time and peak memory over that peer's, for each program.
    ratios: Vec<Vec<(f64, f64)>>,
    all_right: bool,
}

impl Table {
    pub fn new(title: &str, schemes: &[Scheme]) -> Table {
        let peers = &schemes[1..];
        let columns: String =
            peers.iter().map(|it| format!(" time / {0} | memory / {0} |", it.name)).collect();
        let rule = "--:|".repeat(2 * schemes.len() + 1);
        let heading = format!(
            "\n## {title}\n\n| program | cekko, s | cekko, MB | in the collector |{columns}\n|---|{rule}"
        );
        Table { heading: Some(heading), ratios: vec![Vec::new(); peers.len()], all_right: true }
    }

    pub fn add(&mut self, name: &str, samples: Vec<Option<Sample>>) {
        if let Some(heading) = self.heading.take() {
            println!("{heading}");
        }
        let Some(ours) = &samples[0] else {
            self.all_right = false;
            return println!("| {name} | FAILED |");
        };
        let share = ours.collecting.map(|it| format!("{:.0}% ", 100.0 * it / ours.seconds));
        let (megabytes, share) = (ours.peak_bytes >> 20, share.unwrap_or_default());
        let mut row = format!("| {name} | {:.3} | {megabytes} | {share}|", ours.seconds);
        for (peer, ratios) in samples[1..].iter().zip(&mut self.ratios) {
            let ratio = peer.as_ref().map(|it| {
                (ours.seconds / it.seconds, ours.peak_bytes as f64 / it.peak_bytes as f64)
            });
            ratios.extend(ratio);
            row += &ratio.map_or(" failed | |".into(), |(time, memory)| {
                format!(" {time:.2} | {memory:.2} |")
            });
        }
        println!("{row}");
    }

    /// Prints the means, and tells whether cekko got every answer right.
    pub fn finish(self) -> bool {
        let means = self.ratios.iter().map(|ratios| {
            let mean = |part: fn(&(f64, f64)) -> f64| {
                (ratios.iter().map(|ratio| part(ratio).ln()).sum::<f64>() / ratios.len() as f64)
                    .exp()
            };
            format!(" **{:.2}** | **{:.2}** |", mean(|it| it.0), mean(|it| it.1))
        });
        if self.heading.is_none() {
            println!("| **geometric mean** | | | |{}", means.collect::<String>());
        }
        self.all_right
    }
}
