//! The SVG: two panels over one axis of time. Series differ in shape as well as in colour.

use super::axis::{Axis, duration};
use super::timeline::{Point, Series, Timeline};
use crate::heap::stats::Bytes;
use crate::inspect::columns::{self, grouped};
use crate::inspect::xml;

const STYLE: &str = include_str!("chart.css");

const WIDTH: f64 = 960.0;
const HEIGHT: f64 = 640.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 36.0;

/// The most characters of the log's name that the title shows.
const TITLE_CHARS: usize = 70;

/// With more cycles than this, a mark on each would only thicken their line.
const MOST_MARKED_CYCLES: usize = 120;

/// What a path does at each point, to leave a mark there.
const DOT: &str = "h0";
const SQUARE: &str = "m-3-3h6v6h-6z";
const DIAMOND: &str = "m0-5l5 5-5 5-5-5z";

pub fn draw(name: &str, timeline: &Timeline) -> String {
    let hidden = name.chars().count().saturating_sub(TITLE_CHARS);
    let title =
        xml::escape(&String::from_iter(name.chars().skip(hidden).filter(|c| !c.is_control())));
    let time = Axis::time(timeline.heap.last.time_ns);
    let (heap, pauses) = (heap_panel(timeline, &time), pause_panel(timeline, &time));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" role="img">
<title>Heap size and collector pauses in {title}</title>
<style>
{STYLE}</style>
<rect class="paper" width="100%" height="100%"/>
<text class="title" x="{LEFT}" y="30">{}{title}</text>
{heap}{pauses}</svg>
"#,
        if hidden > 0 { "..." } else { "" },
    )
}

fn heap_panel(timeline: &Timeline, time: &Axis) -> String {
    let Timeline { heap, live, resident, .. } = timeline;
    let peak = heap.highest().max(live.highest()).unwrap_or_default();
    let size = |bytes: u64| Bytes(bytes.try_into().unwrap_or(usize::MAX));
    let mut facts = vec![format!("peak {}", size(peak)), counted(timeline.cycles, "cycle")];
    facts.extend(live.highest().map(|_| format!("{} live after the last", size(live.last.value))));

    let mut panel =
        Panel::new(92.0, 340.0, time, Axis::bytes(resident.highest().unwrap_or(0).max(peak)));
    panel.heading("Heap size", &facts);
    let line = panel.line(&heap.outline());
    panel.path("area", &format!("{line}V{}H{LEFT}z", panel.bottom));
    panel.path("heap", &line);
    panel.path("live", &panel.line(&live.outline()));
    if live.count <= MOST_MARKED_CYCLES {
        panel.path("cycle", &panel.marks(live, SQUARE));
    }
    panel.key(0, "heap", "m-10 0h20", "in use, with garbage");
    panel.key(1, "live", "m-10 0h20", "live in a cycle");
    if resident.count > 0 {
        panel.path("resident", &panel.line(&resident.outline()));
        panel.key(-1, "resident", "m-10 0h20", "resident");
    }
    panel.svg
}

fn pause_panel(timeline: &Timeline, time: &Axis) -> String {
    let Timeline { increments, full_collections: full, .. } = timeline;
    let figures = [
        ("median", timeline.increment_quantile(500)),
        ("99.9% within", timeline.increment_quantile(999)),
        ("longest", increments.highest()),
    ];
    let figure = |(name, ns): (&str, Option<u64>)| Some(format!("{name} {}", duration(ns? as f64)));
    let mut facts = vec![counted(increments.count, "increment")];
    facts.extend(figures.into_iter().filter_map(figure));
    let longest_full = full.highest().map(|ns| duration(ns as f64));
    facts.extend(
        longest_full.map(|it| format!("{}, longest {it}", counted(full.count, "full collection"))),
    );

    let shown = || increments.peaks().chain(full.peaks()).map(|point| point.value);
    let axis = Axis::pauses(shown().min().unwrap_or(1000), shown().max().unwrap_or(1000));
    let mut panel = Panel::new(432.0, 604.0, time, axis);
    panel.heading("Pauses", &facts);
    panel.path("increment", &panel.marks(increments, DOT));
    panel.path("full", &panel.marks(full, DIAMOND));
    panel.key(0, "increment", DOT, "increment");
    if full.count > 0 {
        panel.key(1, "full", DIAMOND, "full collection");
    }
    panel.svg
}

struct Panel<'a> {
    top: f64,
    bottom: f64,
    across: &'a Axis,
    up: Axis,
    svg: String,
}

impl<'a> Panel<'a> {
    /// An empty panel, with its grid and its numbers.
    fn new(top: f64, bottom: f64, across: &'a Axis, mut up: Axis) -> Self {
        let levels = std::mem::take(&mut up.ticks);
        let mut panel = Panel { top, bottom, across, up, svg: String::new() };
        for (value, label) in &levels {
            let y = panel.y(*value);
            panel.path("grid", &format!("M{LEFT} {y:.1}H{RIGHT}"));
            panel.text("level", LEFT - 8.0, y + 4.0, label);
        }
        for (value, label) in &across.ticks {
            let x = panel.x(*value);
            panel.path("grid", &format!("M{x:.1} {top}V{}", bottom + 4.0));
            panel.text("moment", x, bottom + 20.0, label);
        }
        panel
    }

    fn x(&self, time_ns: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * self.across.fraction(time_ns)
    }

    fn y(&self, value: f64) -> f64 {
        self.bottom - (self.bottom - self.top) * self.up.fraction(value)
    }

    fn place(&self, point: Point) -> String {
        format!("{:.1} {:.1}", self.x(point.time_ns as f64), self.y(point.value as f64))
    }

    fn line(&self, points: &[Point]) -> String {
        let command = |index| if index == 0 { "M" } else { "L" };
        points.iter().enumerate().map(|(i, &it)| command(i).to_owned() + &self.place(it)).collect()
    }

    fn marks(&self, series: &Series, shape: &str) -> String {
        series.peaks().map(|point| format!("M{}{shape}", self.place(point))).collect()
    }

    fn heading(&mut self, title: &str, facts: &[String]) {
        self.text("heading", LEFT, self.top - 32.0, title);
        self.text("facts", LEFT, self.top - 13.0, &facts.join(" · "));
    }

    /// The legend's entry at `index`, on the line of the heading.
    fn key(&mut self, index: i8, class: &str, shape: &str, meaning: &str) {
        let (x, y) = (
            RIGHT - 320.0 + f64::from(index) * if index < 0 { 110.0 } else { 190.0 },
            self.top - 36.0,
        );
        self.path(class, &format!("M{x} {y}{shape}"));
        self.text("facts", x + 16.0, y + 4.0, meaning);
    }

    fn path(&mut self, class: &str, data: &str) {
        if !data.is_empty() {
            self.svg += &format!("<path class=\"{class}\" d=\"{data}\"/>\n");
        }
    }

    fn text(&mut self, class: &str, x: f64, y: f64, text: &str) {
        self.svg += &format!("<text class=\"{class}\" x=\"{x:.1}\" y=\"{y:.1}\">{text}</text>\n");
    }
}

fn counted(count: usize, noun: &str) -> String {
    columns::counted(grouped(count), noun)
}
