//! The findings as one HTML page, which has no script and loads nothing.
//!
//! Invariant: a user's text gets into the page only through `escape`, or inside a drawing that has
//! escaped it.

use super::report::Finding;
use crate::heap::stats::Bytes;
use crate::inspect::columns::grouped;
use crate::inspect::sites::ESTIMATE;
use crate::inspect::xml::escape;

const STYLE: &str = include_str!("page.css");

pub fn html(findings: &[Finding]) -> String {
    let entry = |(at, it): (usize, &Finding)| {
        format!("<li><a href=\"#script-{at}\">{}</a> {}</li>\n", escape(&it.name), badge(it))
    };
    let entries: String = findings.iter().enumerate().map(entry).collect();
    let index = if findings.len() > 1 { format!("<ul>\n{entries}</ul>\n") } else { String::new() };
    let sections: String = findings.iter().enumerate().map(section).collect();
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>cekko stress</title>
<style>
{STYLE}</style>
<h1>cekko stress</h1>
{index}{sections}</html>
"#
    )
}

fn badge(finding: &Finding) -> String {
    let class = if finding.verdict.is_bad() { "bad" } else { "good" };
    format!("<span class=\"{class}\">{}</span>", finding.verdict.name())
}

fn section((at, finding): (usize, &Finding)) -> String {
    let mut html =
        format!("<h2 id=\"script-{at}\">{} {}</h2>\n", escape(&finding.name), badge(finding));
    html.extend(finding.summary().map(|it| format!("<p>{}</p>\n", lines(&it, "<br>"))));
    html.extend(finding.error.iter().map(|it| format!("<pre>{}</pre>\n", lines(it, "\n"))));

    let causes = finding.causes().iter().map(|cause| {
        let [kind, site, _] = cause.gain.cells();
        [finding.amount(cause), kind, site, cause.path.join(" > ")]
    });
    html +=
        &table("What grows", [finding.amount_head(), "type", "made at", "held through"], 1, causes);
    let runs = finding.runs.iter().map(|run| {
        let sizes =
            [run.peak.live, run.end.live, run.peak_resident_bytes, run.allocated_bytes as _];
        let [peak, end, resident, allocated] = sizes.map(|bytes| Bytes(bytes).to_string());
        [grouped(run.size as usize), peak, end, resident, allocated]
    });
    html += &table(
        "Runs",
        ["size", "most live", "live at the end", "most resident", "allocated"],
        5,
        runs,
    );

    let note = "Most full collections here are the checkpoints at which live data was read.";
    html += &drawing("Memory and pauses", note, &finding.chart);
    let note = format!("Callers are below what they call. The widths are {ESTIMATE}.");
    html += &drawing("Live bytes by the place that made them", &note, &finding.census.flame);
    let holders = finding.census.largest.iter().map(|it| {
        let [kind, site, holder] = it.cells();
        [Bytes(it.bytes).to_string(), grouped(it.objects), holder, kind, site]
    });
    html + &table("Holders", ["bytes", "objects", "held by", "type", "made at"], 2, holders)
}

fn lines(text: &str, between: &str) -> String {
    Vec::from_iter(text.lines().map(escape)).join(between)
}

/// The first columns are `numbers`. Without rows there is no table.
fn table<const N: usize>(
    title: &str,
    heads: [&str; N],
    numbers: usize,
    rows: impl Iterator<Item = [String; N]>,
) -> String {
    let row = |tag: &str, cells: [String; N]| {
        let cell = |(at, text): (usize, &String)| {
            let class = if at < numbers { " class=\"number\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        format!("<tr>{}</tr>\n", String::from_iter(cells.iter().enumerate().map(cell)))
    };
    match String::from_iter(rows.map(|cells| row("td", cells))) {
        rows if rows.is_empty() => rows,
        rows => format!(
            "<h3>{title}</h3>\n<table>\n{}{rows}</table>\n",
            row("th", heads.map(Into::into))
        ),
    }
}

/// A shadow root keeps the drawing's own style to itself.
fn drawing(title: &str, note: &str, svg: &Option<String>) -> String {
    let Some(svg) = svg.as_ref().and_then(|svg| Some(&svg[svg.find("<svg")?..])) else {
        return String::new();
    };
    format!(
        "<h3>{title}</h3>\n<div><template shadowrootmode=\"open\">\
         <style>:host > svg {{ max-width: 100%; height: auto }}</style>{svg}</template></div>\n\
         <p class=\"note\">{note}</p>\n"
    )
}
